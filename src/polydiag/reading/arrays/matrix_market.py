"""Matrix Market. SciPy's reader would round each entry to a float, and needs the exact banner."""

import dataclasses
import re
from collections.abc import Iterator

from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.reading.exact.numbers import shown, whole_number
from polydiag.reading.graphs.edges import Edges
from polydiag.reading.request import Item, Question, Reading, Request, at_line, counted, ready
from polydiag.reading.source import Source
from polydiag.reading.tables import layout, triplets
from polydiag.reading.tables import rows as text_rows
from polydiag.reading.tables.rows import Rows

_BANNER = re.compile(r"(?im)^[ \t]*%%? ?MatrixMarket[ \t]+(\S+)(.*)")
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(source: Source, request: Request) -> Iterator[Item]:
    banner = _BANNER.search(source.head_text())
    rows = text_rows.from_text(source.lines(), request.warnings)
    if not rows.peek():
        return
    if banner:
        yield ready(_with_banner(banner, rows, request))
    elif request.format or _has_sizes(rows):
        yield ready(_without_banner(rows, request))
    else:  # the extension misleads
        yield from map(ready, layout.read(rows, request))


def _has_sizes(rows: Rows) -> bool:
    first, *others = ([whole_number(cell) or 0 for cell in row.cells[:4]] for row in rows.sample())
    shaped = len(first) == 2 or (len(first) == 3 and first[0] == first[1])
    return shaped and all(0 < index <= first[0] for row in others for index in row[:2])


def _sizes(rows: Rows, request: Request, dense: bool) -> tuple[int, int, int]:
    """The line's number, n, and the number of entries. Some files give n only once."""
    line, cells, _, _ = rows.pop()
    numbers = [number for number in map(whole_number, cells[:4]) if number is not None]
    if len(numbers) != len(cells) or len(numbers) not in (2, 2 if dense else 3):
        form = "rows columns" if dense else "rows columns entries"
        raise at_line(line, f"{shown(' '.join(cells[:20]))} is not the line of sizes, `{form}`")
    try:
        n = request.check_square(numbers[:2] if dense or len(numbers) == 3 else numbers[:1] * 2)
    except InputError as error:
        raise at_line(line, error) from None
    return line, n, numbers[-1]


def _check_count(line: int, stated: int, found: int) -> None:
    if found != stated:
        fault = f"this announces {counted(stated, 'entry')}, but the file has {found:,}"
        raise at_line(line, f"{fault}; is it whole?")


def _coordinates(rows: Rows, request: Request, width: int | None) -> tuple[int, Edges]:
    line, n, stated = _sizes(rows, request, dense=False)
    first = rows.peek()
    width = width or (2 if first and len(first.cells) == 2 else 3)
    edges = triplets.entries(rows, n, width, request)
    _check_count(line, stated, len(edges))
    return n, edges


def _array(rows: Rows, request: Request, symmetry: str) -> tuple[int, Edges]:
    """Entries column by column; of a symmetric matrix, those of the lower triangle."""
    line, n, _ = _sizes(rows, request, dense=True)
    general, skew = symmetry == "general", symmetry == "skew-symmetric"
    places = ((i, j) for j in range(n) for i in range(0 if general else j + skew, n))
    edges, found = Edges(target_first=True), 0
    for row in rows:
        found += len(row.cells)
        for cell, (i, j) in zip(row.cells, places, strict=False):
            try:
                entry = request.numbers[cell]
            except InputError as error:
                raise at_line(row.line, f"row {i + 1}, column {j + 1}: {error}") from None
            if entry:
                edges.add(j, i, entry, None)
    _check_count(line, n * n if general else n * (n + 1) // 2 - n * skew, found)
    return n, edges


def _with_opposites(given: Edges) -> Edges:
    edges = Edges(target_first=True)
    for j, i, entry in zip(given.sources, given.targets, given.weights(), strict=True):
        if i != j:
            edges.add(j, i, entry, True)
            edges.add(i, j, -entry, True)
        elif entry:
            raise InputError(
                f"the banner says skew-symmetric, but the diagonal is not 0 in row {i + 1}"
            )
    return edges


def _with_banner(banner: re.Match[str], rows: Rows, request: Request) -> Reading:
    words = banner[2].lower().replace(",", " ").split()
    if "complex" in words:
        raise InputError("the banner says that the entries are complex; they must be real")
    symmetry = words[2] if len(words) > 2 else ""
    if (
        banner[1].lower() != "matrix"
        or symmetry not in _SYMMETRIES
        or words[0] not in ("array", "coordinate")
    ):
        if words[:1] == ["coordinate"] and len(words) == 2:
            return _without_banner(rows, request)
        raise InputError(
            f"the banner {shown(banner[0])} is not like "
            "`%%MatrixMarket matrix coordinate real general`"
        )
    if words[0] == "array":
        n, edges = _array(rows, request, symmetry)
    else:
        n, edges = _coordinates(rows, request, 2 if words[1] == "pattern" else 3)
    if symmetry == "skew-symmetric":
        edges = _with_opposites(edges)
    elif symmetry == "general":
        edges.state(directed=True)
    # A file that is called symmetric but lists both triangles is read as it stands.
    matrix = edges.matrix(n, None, dataclasses.replace(request, directed=False))
    return Reading(Network([matrix]), f"Matrix Market, {words[0]} {symmetry}", "by index")


def _without_banner(rows: Rows, request: Request) -> Reading:
    n, edges = _coordinates(rows, request, None)
    try:
        matrix = edges.matrix(n, None, request)
    except Question:
        raise InputError(
            "no Matrix Market banner says whether the matrix is symmetric: give --undirected if "
            "each line stands for both M_ij and M_ji, or --directed if only for M_ij"
        ) from None
    return Reading(Network([matrix]), "Matrix Market without a banner", "by index")
