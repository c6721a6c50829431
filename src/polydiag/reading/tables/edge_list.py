"""Edge lists: `source target [weight or type]`, under any titles, header and line of sizes."""

import re
from array import array
from collections.abc import Iterable
from itertools import islice

from polydiag.errors import InputError
from polydiag.network import Rational
from polydiag.reading.exact.numbers import is_entry, shown, whole_number
from polydiag.reading.graphs.attributes import Attributes
from polydiag.reading.graphs.edges import Layers
from polydiag.reading.graphs.pairs import occurrences
from polydiag.reading.request import Question, Reading, Request, at_line, counted
from polydiag.reading.tables import headers
from polydiag.reading.tables.edge_cells import Sizes, arrange
from polydiag.reading.tables.edge_columns import DIRECTIONS, assign
from polydiag.reading.tables.plain_lines import Block
from polydiag.reading.tables.rows import Row, Rows, usual_width
from polydiag.reading.tables.vocabulary import Vocabulary

_NO_EDGES = "the edge list has no edges"
_ATTRIBUTE = r"""['"]([^'"]*)['"]: *(?:np\.\w+\()?(?:['"]([^'"]*)|([^,)}]+))"""


def read(rows: Rows, request: Request, doubt: str = "") -> Reading:
    """The network. `doubt` says why a table of bare numbers was not taken for a matrix."""
    header, sizes, width = _take_preamble(rows, request)
    body = rows.sample()
    # Whether a matrix with a slip is the likelier meaning, should there be a question.
    is_matrix = request.directed is None and len(body) <= width + 2
    try:
        reader = _Reader(header, rows, width, request)
        first = body[0]
        # A first row of numbers may give the sizes, which shows only once the edges are counted.
        held = not header and not sizes and Sizes.could_be(first, len(body) - 1) and rows.pop()
        reader.add_all(rows, header if header and _may_recur(header, body) else None)
        if held and not (
            sizes := Sizes.confirmed(held, body[1], reader.cells, reader.count, request)
        ):
            reader.add_in_front(held)
        if not header and not sizes:
            reader.doubt_header(first, commas=rows.delimiter == ",")
        if not header and not request.ends:
            reader.doubt_remark(rows.remark)
        is_matrix &= len(body) < width
        if doubt and request.directed is None and reader.is_trivial():
            is_matrix = True
            raise Question("give --directed or --undirected")
        return reader.reading(sizes)
    except Question as error:
        triplets = "; for lines `i j M_ij`, give --input-format triplets" * (
            width == 3 and bool(doubt)
        )
        if doubt and is_matrix:
            raise InputError(f"{doubt}\nIf this is an edge list, {error}{triplets}") from None
        matrix = f"; as a matrix, {doubt.rpartition('not square: ')[2]}" * bool(doubt)
        raise InputError(f"this is read as an edge list: {error}{triplets}{matrix}") from None


def bare(header: Row | None, rows: Rows, width: int, request: Request) -> Reading:
    """The network, where every row is known to be an edge."""
    reader = _Reader(header, rows, width, request)
    reader.add_all(rows, None)
    return reader.reading(None)


def _take_preamble(rows: Rows, request: Request) -> tuple[Row | None, Sizes | None, int]:
    """Take what stands above the edges. Gives the header, the sizes and the edges' width."""
    sample = rows.sample()
    header = known = headers.find(sample, request)
    width = len(header.cells) if header else usual_width(sample)
    sizes = None
    for index, row in enumerate(sample if known else sample[:-1]):
        below = [r.cells for r in sample[index + 1 :] if len(r.cells) == width]
        numbers = [whole_number(cell) for cell in row.cells]
        if len(row.cells) != width and None not in numbers and len(numbers) <= 3 and not sizes:
            if known and row.line > known.line and len(numbers) > 1:
                break
            sizes = Sizes.parse(row, [number or 0 for number in numbers], request)
        elif known:
            if row.line > known.line:
                break
        elif not headers.is_text(row, below):
            break
        elif len(row.cells) == width:
            header = row
        elif len(row.cells) in (2, 3) and not sample[index + 1].gap:
            request.warnings.append(f"line {row.line} was read as a title, not as an edge")
        rows.pop()
    if header and (body := rows.sample()) and all(len(row.cells) > width for row in body):
        if not request.ends or not all(map(str.isdigit, request.ends)):
            raise at_line(
                header.line,
                "the header has fewer columns than the rows; give --ends with the columns' "
                "numbers, such as 2,3 if the first numbers the rows",
            )
        return None, sizes, usual_width(body)
    return header, sizes, width


def _may_recur(header: Row, body: list[Row]) -> bool:
    """Files that were joined repeat their header, but columns a and b may hold the edge a b."""
    others = {cell for row in body if row.cells != header.cells for cell in row.cells}
    return others.isdisjoint(filter(None, header.cells[:2]))


class _Reader:
    def __init__(self, header: Row | None, rows: Rows, width: int, request: Request) -> None:
        if not (body := rows.sample()):
            raise InputError(_NO_EDGES)
        if width < 2:
            raise at_line(body[0].line, "an edge is written `source target [weight or type]`")
        self.columns, self.request = assign(header, body, width, request), request
        self.attributes = Attributes(request, ["weight"])
        self.cells = Vocabulary()
        self.in_front: list[str] = []  # cells that come first, though they were met last
        self.layers = Layers()
        self.count = 0

    def add_all(self, rows: Rows, header: Row | None) -> None:
        left = rows.declined(self.columns.width, lambda block: self._add_block(block, header))
        self._add((row for row in left if row.cells != header.cells) if header else left)

    def _add(self, rows: Iterable[Row]) -> None:
        width, source, target, weight, kind, direction, attributes = self.columns
        needed = 1 + max(k for k in self.columns[1:] if k is not None)
        layers, numbers = self.layers, self.request.numbers
        for line, cells, _, padded in rows:
            try:
                if not needed <= len(cells) <= width:
                    cells = self._padded(cells, padded)
                if attributes is not None:
                    entry, label = self._attributed(cells[attributes])
                else:
                    entry = 1 if weight is None else numbers[cells[weight]]
                    label = "" if kind is None else cells[kind]
                    if kind is not None and not label:
                        raise InputError("the edge's type is empty")
                layers[label].add(
                    self._cell(cells[source]),
                    self._cell(cells[target]),
                    entry,
                    None if direction is None else DIRECTIONS.get(cells[direction].lower()),
                )
            except InputError as error:
                raise at_line(line, error) from None
            self.count += 1

    def _add_block(self, block: Block, header: Row | None) -> bool:
        """Add many edges at once, unless they need a closer look."""
        _, source, target, weight, *others = self.columns
        if set(others) != {None} or (header and block.has_first_cell(header.cells[0])):
            return False
        if not (weights := block.weights(weight, self.request.numbers)):
            return False
        ends = self.cells.numbers(block, array("i", [source, target]))
        if len(self.cells) > self.request.max_cells:
            return False  # The cells keep their numbers, by which `_cell` finds the line at fault.
        self.layers[""].extend(ends[::2], ends[1::2], weights)
        self.count += block.count
        return True

    def _padded(self, cells: list[str], padded: int) -> list[str]:
        width = self.columns.width
        if len(cells) > width or padded < width:
            fields = counted(len(cells), "field")
            raise InputError(f"this row has {fields}, but the edge list has {width} columns")
        return cells + [""] * (width - len(cells))

    def _cell(self, name: str) -> int:
        if not name:
            raise InputError("the source or the target is empty")
        return self.request.check_cells(self.cells.number(name) + 1) - 1

    def _attributed(self, cell: str) -> tuple[Rational, str]:
        if not cell.startswith("{"):
            raise InputError(f"{shown(cell)} is not in braces like the other edges' attributes")
        return self.attributes.take({key: a or b for key, a, b in re.findall(_ATTRIBUTE, cell)})

    def _ends(self, row: Row) -> list[str]:
        return [row.cells[self.columns.source], row.cells[self.columns.target]]

    def add_in_front(self, row: Row) -> None:
        self._add([row])
        self.in_front = self._ends(row)

    def doubt_header(self, first: Row, commas: bool) -> None:
        """An unknown header looks like an edge between cells that have no other."""
        ends = self._ends(first)
        numbered = commas and first.cells == list(map(str, range(self.columns.width)))  # by pandas
        if self.request.format or (any(map(is_entry, first.cells)) and not numbered):
            return
        sides = [side for edges in self.layers.values() for side in (edges.sources, edges.targets)]
        cells = map(self.cells.number, ends)
        lone = [sum(occurrences(side, cell) for side in sides) == 1 for cell in cells]
        if not (lone[0] and (lone[1] or numbered)) or self.count == 1:
            return
        edge = f"an edge between {shown(ends[0])} and {shown(ends[1])}"
        others = (name for name in self.cells if name not in ends)
        if not numbered and headers.is_unlike(ends, islice(others, 1000)):
            import shlex

            named = shlex.quote(",".join(ends)[:80])
            raise Question(
                f"line {first.line} is a header, or {edge}: give --ends {named} "
                "if it is a header, or --input-format edges if not"
            )
        if 2 * self.count > len(self.cells):  # or else no cell has a second edge
            self.request.warnings.append(
                f"line {first.line} was read as {edge}; if it is a header, put # before it"
            )

    def doubt_remark(self, labels: list[str]) -> None:
        """A comment above the edges may be a header that has the ends elsewhere."""
        roles = list(map(headers.role, labels)) if len(labels) == self.columns.width else []
        ends = tuple(roles.index(end) for end in ("source", "target") if end in roles)
        if len(ends) == 2 and ends != self.columns[1:3]:
            self.request.warnings.append(
                "the line above the edges was read as a comment; if it is their header, give "
                f"--ends {ends[0] + 1},{ends[1] + 1}"
            )

    def is_trivial(self) -> bool:
        """Whether the lines are so poor that their symmetry does not show them to be edges."""
        loops = all(edges.sources == edges.targets for edges in self.layers.values())
        return loops or all(whole_number(name) in (0, 1) for name in self.cells)

    def reading(self, sizes: Sizes | None) -> Reading:
        if not self.count:  # since every row repeats the header
            raise InputError(_NO_EDGES)
        self.attributes.review()
        names, places, order = arrange(self.cells, self.in_front, sizes, self.count, self.request)
        network = self.layers.network(len(names), names, places, self.request)
        return Reading(network, "edge list", order, by_edges=not sizes)
