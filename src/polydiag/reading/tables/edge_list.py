"""Edge lists: `source target [weight or type]`, under any titles, header and line of sizes."""

import re
from collections.abc import Iterable

from polydiag.errors import InputError
from polydiag.network import Network, Rational
from polydiag.reading.exact.numbers import is_entry, is_number, shown, whole_number
from polydiag.reading.graphs.edges import Edges, NeedsDirection
from polydiag.reading.labels import doubt_spellings, normal
from polydiag.reading.limits import check_layers
from polydiag.reading.request import Reading, Request, at_line, counted
from polydiag.reading.tables import edge_columns
from polydiag.reading.tables.edge_cells import Sizes, arrange
from polydiag.reading.tables.edge_columns import DIRECTIONS, Columns
from polydiag.reading.tables.rows import Row, Rows, usual_width


def read(rows: Rows, request: Request, doubt: str = "") -> Reading:
    """The network. `doubt` says why a table of bare numbers was not taken for a matrix."""
    header, sizes, width = _take_preamble(rows, request)
    body = rows.sample()
    if not body:
        raise InputError("the edge list has no edges")
    if width < 2:
        raise at_line(body[0].line, "an edge is written `source target [weight or type]`")
    reader = _Reader(edge_columns.assign(header, body, width, request), request)
    first = body[0]
    # A first row of numbers may give the sizes, which shows only once the edges are counted.
    held = not header and not sizes and Sizes.could_be(first, len(body) - 1) and rows.pop()
    left = rows.declined(width, lambda columns: reader.add_block(columns, header))
    reader.add((row for row in left if row.cells != header.cells) if header else left)
    if held and not (sizes := Sizes.confirmed(held, body[1], reader.cells, reader.count, request)):
        reader.add_in_front(held)
    if not header and not sizes:
        reader.doubt_header(first)
    try:
        if doubt and request.directed is None and reader.is_trivial():
            raise NeedsDirection("give --directed or --undirected")
        return reader.reading(sizes)
    except NeedsDirection as error:
        if not doubt:
            raise at_line(first.line, f"this is read as an edge list, in which {error}") from None
        triplets = "; for lines `i j M_ij`, give --input-format triplets" * (width == 3)
        raise InputError(f"{doubt}\nIf this is an edge list, {error}{triplets}") from None


def _take_preamble(rows: Rows, request: Request) -> tuple[Row | None, Sizes | None, int]:
    """Take what stands above the edges. Gives the header, the sizes and the edges' width."""
    sample = rows.sample()
    header = edge_columns.find_header(sample)
    named = header is not None
    width = len(header.cells) if header else usual_width(sample)
    sizes = None
    for index, row in enumerate(sample[:-1] if not named else sample):
        below = [r.cells for r in sample[index + 1 :] if len(r.cells) == width]
        numbers = [whole_number(cell) for cell in row.cells]
        if len(row.cells) != width and None not in numbers and len(numbers) <= 3 and not sizes:
            if named and header and row.line > header.line and len(numbers) > 1:
                break
            sizes = Sizes.parse(row, [number or 0 for number in numbers], request)
        elif named and header:
            if row.line > header.line:
                break
        elif not _is_text(row, below):
            break
        elif len(row.cells) == width:
            header = row
        elif len(row.cells) in (2, 3) and not sample[index + 1].gap:
            request.warnings.append(f"line {row.line} was read as a title, not as an edge")
        rows.pop()
    return header, sizes, width


def _is_text(row: Row, below: list[list[str]]) -> bool:
    """Whether a row is a title or a header: it names no cell, and it is unlike the edges."""
    if not below:
        return False
    if len(row.cells) != len(below[0]):
        ends = {cell for cells in below for cell in cells[:2]}
        return row.cells[0] not in ends and not all(map(is_entry, row.cells))
    if any(cell in cells[:2] for cells in below for cell in row.cells[:2] if cell):
        return False
    for column, cell in enumerate(row.cells):
        numbers = sum(is_number(cells[column]) for cells in below)
        if (
            not is_entry(cell)
            and 2 * numbers > len(below)
            and (column > 1 or numbers == len(below))
        ):
            return column > 1 or not any(map(is_entry, row.cells[:2]))
    return edge_columns.names_ends(row)


class _Reader:
    def __init__(self, columns: Columns, request: Request) -> None:
        self.columns, self.request = columns, request
        self.cells: dict[str, int] = {}  # in the order in which they were met
        self.types: dict[str, Edges] = {}
        self.count = 0

    def add(self, rows: Iterable[Row]) -> None:
        width, source, target, weight, kind, direction = self.columns
        needed = 1 + max(k for k in self.columns[1:] if k is not None)
        known, types = self.cells, self.types
        for line, cells, _, padded in rows:
            try:
                if not needed <= len(cells) <= width:
                    cells = self._padded(cells, padded)
                label = "" if kind is None else cells[kind]
                (types[label] if label in types else self._new_type(label)).add(
                    known[cells[source]] if cells[source] in known else self._new(cells[source]),
                    known[cells[target]] if cells[target] in known else self._new(cells[target]),
                    1 if weight is None else self._weight(cells[weight]),
                    None if direction is None else DIRECTIONS.get(cells[direction].lower()),
                )
            except InputError as error:
                raise at_line(line, error) from None
            self.count += 1

    def add_block(self, columns: list[list[str]], header: Row | None) -> bool:
        """Add many edges at once, which is twice as fast, unless they need a closer look."""
        _, source, target, weight, kind, direction = self.columns
        known, count = self.cells, len(columns[0])
        if kind is not None or direction is not None or "" not in self.types:
            return False
        if header and header.cells[0] in columns[0]:
            return False
        ends = [""] * (2 * count)
        ends[::2], ends[1::2] = columns[source], columns[target]
        room = self.request.max_cells - len(known)
        if len(ends) > room and len(set(ends).difference(known)) > room:
            return False
        weights = self.request.numbers.each(["1"] * count if weight is None else columns[weight])
        if weights is None:
            return False
        cells = list(map(known.setdefault, ends, iter(known.__len__, None)))  # new ones count up
        self.types[""].extend(cells[::2], cells[1::2], weights)
        self.count += count
        return True

    def _padded(self, cells: list[str], padded: int) -> list[str]:
        width = self.columns.width
        if len(cells) > width or padded < width:
            fields = counted(len(cells), "field")
            raise InputError(f"this row has {fields}, but the edge list has {width} columns")
        return cells + [""] * (width - len(cells))

    def _new(self, name: str) -> int:
        if not name:
            raise InputError("the source or the target is empty")
        if len(self.cells) >= self.request.max_cells:
            self.request.check_cells(len(self.cells) + 1)
        self.cells[name] = len(self.cells)
        return len(self.cells) - 1

    def _new_type(self, label: str) -> Edges:
        if self.columns.type is not None and not label:
            raise InputError("the edge's type is empty")
        if (label := normal(label)) not in self.types:
            check_layers(len(self.types) + 1, len(self.cells))
            self.types[label] = Edges()
        return self.types[label]

    def _weight(self, cell: str) -> Rational:
        if cell.startswith("{"):  # NetworkX's attributes
            weight = re.search(r"['\"]weight['\"]: *(?:np\.\w+\()?([^,)}]+)", cell)
            cell = weight[1] if weight else "1"
        return self.request.numbers[cell]

    def add_in_front(self, row: Row) -> None:
        self.add([row])
        self.cells = {name: self.cells[name] for name in row.cells[:2]} | self.cells

    def doubt_header(self, first: Row) -> None:
        """An unknown header looks like an edge between two cells that have no other."""
        if self.columns.weight is not None or any(map(is_entry, first.cells)):
            return
        ends = [side for edges in self.types.values() for side in (edges.sources, edges.targets)]
        alone = all(
            sum(side.count(self.cells[name]) for side in ends) == 1 for name in first.cells[:2]
        )
        if alone and 3 * self.count > 2 * len(self.cells):
            self.request.warnings.append(
                f"line {first.line} was read as an edge between {shown(first.cells[0])} and "
                f"{shown(first.cells[1])}; if it is a header, put # before it"
            )

    def is_trivial(self) -> bool:
        """Whether the lines are so poor that their symmetry does not show them to be edges."""
        loops = all(edges.sources == edges.targets for edges in self.types.values())
        return loops or set(map(whole_number, self.cells)) <= {0, 1}

    def reading(self, sizes: Sizes | None) -> Reading:
        names, places, order = arrange(self.cells, sizes, self.count, self.request)
        self.cells.clear()
        check_layers(len(self.types), len(names))
        doubt_spellings(self.types, "types", self.request)
        matrices = []
        for edges in self.types.values():
            edges.renumber(places)
            matrices.append(edges.matrix(len(names), names, self.request))
        titles = () if self.columns.type is None else tuple(self.types)
        network = Network(matrices, names, edge_types=titles)
        return Reading(network, "edge list", order, by_edges=not sizes)
