"""Matrices written row by row, with any titles and labels, one after another."""

from collections.abc import Iterator

from polydiag.errors import InputError
from polydiag.reading import labels
from polydiag.reading.exact import sparse
from polydiag.reading.exact.numbers import is_entry, is_number, whole_number
from polydiag.reading.request import Reading, Request, at_line, counted
from polydiag.reading.tables.plain_lines import split
from polydiag.reading.tables.rows import Row, Rows

_GLANCE = 20  # cells that tell a row of entries from a title, and titles kept in mind


def read(rows: Rows, request: Request, counting: bool = True) -> Iterator[Reading]:
    """Each matrix. With `counting`, a spare first row or column 0, 1, 2, ... is taken as labels."""
    found = False
    while True:
        above = _titles(rows)
        first = rows.peek()
        if first is None:
            break
        yield _Block(rows, first, above, request, counting).read()
        found = True
    if above and found:
        request.warnings.append(f"line {above[0].line}: the text after the matrix was left out")
    elif above:
        _parse(above[0], above[0].cells, 1, request)
        raise at_line(above[0].line, "there is no matrix of numbers here")


def _share(cells: list[str]) -> float:
    """How much of a row looks like entries."""
    glance = cells[:_GLANCE]
    return sum(not cell or is_entry(cell) for cell in glance) / max(len(glance), 1)


def _titles(rows: Rows) -> list[Row]:
    """Take what stands above the next matrix: titles, its size, and column labels."""
    above: list[Row] = []
    while (row := rows.peek()) and not _starts_matrix(row, rows.peek(1), above):
        above = [*above[-_GLANCE:], rows.pop()]
    return above


def _starts_matrix(row: Row, below: Row | None, above: list[Row]) -> bool:
    first, width = row.cells[0], len(row.cells)
    next_width = len(below.cells) if below else 0
    if not first:
        return False
    top = above[-1].cells if above else []
    if first in top[1:] and len(top) > width and (row.width == len(top) or not top[0]):
        return _share(row.cells[1:]) == 1 or width == 1  # a labelled row that ends in blanks
    if not is_entry(first):
        if width == 2:  # a title with a number, unless it is a labelled 1 × 1 matrix
            return bool(above) and above[-1].cells[-1] == first and is_entry(row.cells[1])
        aligned = below is not None and width <= below.width and next_width <= row.width
        labelled = below is not None and not is_entry(below.cells[0])
        return width > 2 and aligned and labelled and _share(row.cells[1:]) >= 0.6
    if _share(row.cells) < 1:
        return _share(row.cells) >= 0.5 and next_width in (0, width)
    if below is None or next_width <= width:
        return True
    size = next_width - (not is_entry(below.cells[0]) and _share(below.cells[1:]) == 1)
    is_size = width <= 2 and {whole_number(cell) for cell in row.cells} == {size}
    is_header = width > 2 and next_width == width + 1 == below.width and below.cells[0] == first
    return not (is_size or (is_header and len(set(row.cells)) == width))


def _parse(row: Row, cells: list[str], index: int, request: Request) -> sparse.SparseRow:
    try:
        return sparse.parsed_row(cells, request.numbers.__getitem__, index)
    except InputError as error:
        raise at_line(row.line, error) from None


class _Block:
    """One matrix. Whether numbers at its edge are labels shows only once its rows are counted."""

    def __init__(
        self, rows: Rows, first: Row, above: list[Row], request: Request, counting: bool
    ) -> None:
        self.rows, self.first, self.request, self.counting = rows, first, request, counting
        second = rows.peek(1)
        self.width = len(first.cells)
        if second and self.width < len(second.cells) <= first.width:  # its last entry is empty
            self.width = len(second.cells)
        top = above[-1].cells if above else []
        if self.width < len(top):
            signs = len(top) <= first.width, not top[0], first.cells[0] in top
            self.width = len(top) if sum(signs) > 1 else self.width
        self.header = self._header(above, second)
        top = self.header.cells if self.header else []
        corner = len(top) == self.width and (
            not top[0] or (top[1] == first.cells[0] and not is_entry(top[0]) and self.width > 3)
        )
        self.has_row_labels = corner or not is_entry(first.cells[0])
        self.n = self.width - self.has_row_labels
        self.line = first.line
        self.firsts: list[str] = []
        self.entries: list[sparse.SparseRow] = []
        self.blanks = labels.Blanks()
        if self.n > request.max_cells + 1:
            request.check_cells(self.n)

    def _header(self, above: list[Row], second: Row | None) -> Row | None:
        """The row of column labels: one that has the first row's label, or else the last."""
        fitting = [row for row in above if abs(len(row.cells) - self.width) <= 1 < len(row.cells)]
        for row in reversed(fitting):
            if self.first.cells[0] in row.cells:
                return row
        set_off = self.first.gap and not (second and second.gap)
        if fitting and fitting[-1] is above[-1] and not (set_off and fitting[-1].cells[0]):
            return fitting[-1]
        return None

    def read(self) -> Reading:
        while len(self.entries) < self.n and not self._drop_index():
            self._take_row()
            if not self.has_row_labels:
                self.rows.offer(self.line, self._take_integers)
        if (extra := self._adjoining()) and not self._drop_first_row():
            raise at_line(extra.line, self._not_square(f"row {self.n + 1} is one too many"))
        if extra := self._adjoining():
            raise at_line(extra.line, self._not_square(f"row {self.n + 2} is two too many"))
        self.request.check_cells(self.n)
        row_labels = self.firsts if self.has_row_labels else None
        column_labels = self._column_labels()
        self._doubt_square()
        network = labels.labelled(self.entries, row_labels, column_labels, self.request)
        network = self.blanks.settled(network, self.request)
        sides = ["row"] * bool(row_labels) + ["column"] * bool(column_labels)
        return Reading(
            network, f"dense matrix with {' and '.join(sides)} labels" if sides else "dense matrix"
        )

    def _take_row(self) -> None:
        index = len(self.entries) + 1
        if self.rows.peek() is None:
            self._blame_header()
            raise at_line(self.line, self._not_square(f"it ends after row {index - 1}"))
        row = self.rows.pop()
        self.line, cells = row.line, row.cells
        if len(cells) < self.width <= row.width:
            cells = cells + [""] * (self.width - len(cells))
        entries = cells[1:] if self.has_row_labels else cells
        if len(cells) != self.width:
            if "" not in entries and ((index > 1 and _share(cells) == 1) or not row.gap):
                _parse(row, entries, index, self.request)
            other = "row 1" if index > 1 else "the header"
            fault = f"row {index} has {counted(len(entries), 'entry')}, but {other} has {self.n}"
            raise at_line(row.line, f"{fault}; a matrix must be square")
        if self.header and self.has_row_labels:
            entries = self.blanks.filled(entries)
        self.firsts.append(cells[0])
        self.entries.append(_parse(row, entries, index, self.request))

    def _take_integers(self, line: str, delimiter: str) -> bool:
        """A short cut for a plain row. The last two may show that there are labels."""
        block = len(self.entries) < self.n - 2 and split(line, self.width, delimiter)
        if not block or not (row := block.integer_row()):
            return False
        self.line += 1
        self.firsts.append(block.cell(0))
        self.entries.append(row)
        return True

    def _not_square(self, fault: str) -> str:
        return f"the matrix is not square: it has {counted(self.n, 'column')}, and {fault}"

    def _adjoining(self) -> Row | None:
        """The next row, if nothing parts it from this matrix."""
        row = self.rows.peek()
        if row is None or row.gap:
            return None
        last = self.rows.peek(1) is None and len(row.cells) == self.width
        entries = row.cells[self.has_row_labels :]
        is_row = len(row.cells) == self.width and row.cells[0] and _share(entries) > 0.5
        return row if last or is_row or all(map(is_number, row.cells[:_GLANCE])) else None

    def _may_count(self, side: str, cells: list[str]) -> bool:
        """Take a spare row or column for labels if it counts, and say so."""
        forced = self.request.format == "dense"
        narrow = self.width <= 3 and not (side == "row" and cells == ["0", "1", "2"])
        if not labels.counts(cells) or not (forced or (self.counting and not narrow)):
            return False
        if not forced:
            self.request.warnings.append(
                f"line {self.first.line}: the table is square only without its first {side}, "
                f"{cells[0]} to {cells[-1]}, so that was read as labels; "
                "--input-format dense confirms it"
            )
        return True

    def _drop_index(self) -> bool:
        """One row short of a square, see whether the first column was labels."""
        if self.has_row_labels or not 0 < len(self.entries) == self.n - 1:
            return False
        following = self.rows.peek()
        if following and len(following.cells) == self.width and is_entry(following.cells[0]):
            return False
        header = self.header.cells if self.header else []
        named = sorted(header[-len(self.firsts) :]) == sorted(self.firsts)
        beside = len(header) == len(self.firsts) > 2 and labels.counts(self.firsts)
        told = beside or (named and len(set(header)) == len(header))
        if not told and not self._may_count("column", self.firsts):
            return False
        places = range(-1, self.n - 1)
        self.entries = [sparse.moved(row, places) for row in self.entries]
        self.has_row_labels, self.n = True, self.n - 1
        return True

    def _drop_first_row(self) -> bool:
        """One row past a square, see whether the first row was labels."""
        if (
            self.header
            and self.has_row_labels
            and self.first.cells[0] in self.header.cells[-self.n :]
        ):
            return False  # the labels are there already
        if not self._may_count("row", self.first.cells[self.has_row_labels :]):
            return False
        self.header = self.first
        del self.entries[0], self.firsts[0]
        self._take_row()
        return True

    def _blame_header(self) -> None:
        """A missing row may be the first, with a slip that made it look like labels."""
        header = self.header
        fits = header and len(header.cells) == self.width and _share(header.cells) >= 0.5
        if header and fits and len(self.entries) == self.n - 1:
            _parse(header, header.cells[self.has_row_labels :], 1, self.request)

    def _column_labels(self) -> list[str] | None:
        header = self.header
        if header is None:
            return None
        cells = header.cells[-self.n :]
        spare = len(header.cells) - self.n
        if header is not self.first and all(map(is_number, cells)):
            self._check_numbers_as_labels(header, cells)
        fits = spare == 0 or (spare == 1 and (self.has_row_labels or not header.cells[0]))
        return cells if fits and all(cells) else None

    def _check_numbers_as_labels(self, header: Row, cells: list[str]) -> None:
        """Numbers above a matrix may instead be its first row, with an entry missing or spoilt."""
        if not self.has_row_labels:
            if len(header.cells) > 2 and is_number(header.cells[0]):
                fault = f"row 2 has {self.width} entries, but row 1 has {len(header.cells)}"
                raise at_line(self.first.line, f"{fault}; a matrix must be square")
        elif is_number(self.firsts[0]) and len(header.cells) > self.n:
            paired = set(map(whole_number, cells)) == set(map(whole_number, self.firsts))
            likely = len(set(cells)) == self.n and cells not in (["1"], ["1", "0"])
            if not likely or not (paired or labels.counts(self.firsts)):
                _parse(header, header.cells, 1, self.request)

    def _doubt_square(self) -> None:
        edge = self.first.cells[1:]
        if self.header or self.has_row_labels or self.request.format or len(edge) < 3:
            return
        if edge == self.firsts[1:] and labels.counts(edge):
            self.request.warnings.append(
                f"the first row and column, {edge[0]} to {edge[-1]}, were read as entries; if they "
                "are labels, empty the corner, and if not, --input-format dense confirms it"
            )
