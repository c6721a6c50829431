"""Lines `i j M_ij`, counted from 1, as in BLIS's wam.txt and in Matrix Market."""

from collections.abc import Iterable, Iterator

from polydiag.errors import InputError
from polydiag.formats.edges import Edges
from polydiag.formats.numbers import is_entry, shown, whole_number
from polydiag.formats.reading import Reading, Request, at_line, counted
from polydiag.formats.rows import Row, Rows
from polydiag.network import Network, Rational


def read(rows: Rows, request: Request) -> Reading:
    while (row := rows.peek()) and not any(map(is_entry, row.cells)):
        rows.pop()
    stated = None
    if row and len(row.cells) == 1 and (stated := whole_number(row.cells[0])):
        request.check_cells(stated)
        rows.pop()
    edges, n = Edges(target_first=True), stated or 0
    for i, j, entry in entries(rows, stated, 3, request):
        edges.add(j, i, entry, directed=True)
        n = max(n, i + 1, j + 1)
    return Reading(Network([edges.matrix(n, None, request)]), "triplets", "by index")


def entries(
    rows: Iterable[Row], n: int | None, width: int, request: Request
) -> Iterator[tuple[int, int, Rational]]:
    """Each (i, j, M_ij), counted from 0. In rows of width 2, every entry is 1."""
    last = n or request.max_cells
    for line, cells, _, _ in rows:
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
        yield i - 1, j - 1, entry
