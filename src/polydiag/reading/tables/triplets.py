"""Lines `i j M_ij`, counted from 1, as in BLIS's wam.txt and in Matrix Market."""

from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.reading.exact.numbers import is_entry, shown, whole_number
from polydiag.reading.graphs.edges import Edges
from polydiag.reading.request import Reading, Request, at_line, counted
from polydiag.reading.tables.plain_lines import Block
from polydiag.reading.tables.rows import Rows


def read(rows: Rows, request: Request) -> Reading:
    request.used.add("input_format")
    while (row := rows.peek()) and not any(map(is_entry, row.cells)):
        rows.pop()
    stated = None
    if row and len(row.cells) == 1 and (stated := whole_number(row.cells[0])):
        request.check_cells(stated)
        rows.pop()
    edges = entries(rows, stated, 3, request)
    edges.state(directed=True)
    n = stated or 1 + max(edges.sources + edges.targets, default=-1)
    return Reading(Network([edges.matrix(n, None, request)]), "triplets", "by index")


def entries(rows: Rows, n: int | None, width: int, request: Request) -> Edges:
    """A pair with no stated direction for each row. In rows of width 2, every entry is 1."""
    edges, last = Edges(target_first=True), n or request.max_cells

    def add_block(block: Block) -> bool:
        targets, sources = block.indices(0, last), block.indices(1, last)
        if targets is None or sources is None:
            return False
        if weights := block.weights(2 if width == 3 else None, request.numbers):
            edges.extend(sources, targets, weights)
        return bool(weights)

    for line, cells, _, _ in rows.declined(width, add_block):
        try:
            if len(cells) != width:
                form = "i j M_ij" if width == 3 else "i j"
                raise InputError(f"this row has {counted(len(cells), 'field')}, not `{form}`")
            i, j = whole_number(cells[0]) or 0, whole_number(cells[1]) or 0
            if not (0 < i <= last and 0 < j <= last):
                request.check_cells(n or max(i, j))
                index = shown(cells[0 < i <= last])
                raise InputError(f"{index} is not an index from 1{f' to {n:,}' if n else ''}")
            entry = request.numbers[cells[2]] if width == 3 else 1
        except InputError as error:
            raise at_line(line, error) from None
        edges.add(j - 1, i - 1, entry, None)
    return edges
