"""nauty's graph6, sparse6 and digraph6: one graph a line, six bits a character."""

import re
from array import array
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, chain

from polydiag.errors import InputError
from polydiag.network import Matrix, Network
from polydiag.reading.exact.numbers import shown
from polydiag.reading.graphs.edges import Edges
from polydiag.reading.request import Item, Reading, Request, at_line
from polydiag.reading.source import Source

_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_LINE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
_HEADER = re.compile(r">>(?:graph6|sparse6|digraph6)<<")
_NAMES = {"": "graph6", ":": "sparse6", "&": "digraph6"}


def read(source: Source, request: Request) -> Iterator[Item]:
    for number, line in source.lines():
        text = line.strip()
        if text.startswith(">>"):
            text = _HEADER.sub("", text, count=1)
        if text and not text.startswith(("#", ">A ", ">Z ")):  # the last two are geng's remarks
            yield Item(partial(_graph, number, text, request))


def is_graph(text: str) -> bool:
    try:
        return _parts(text)[1] > 0
    except InputError:
        return False


def _parts(text: str) -> tuple[str, int, str]:
    """The character that marks the format, n, and the characters that hold the edges."""
    match = _LINE.fullmatch(text)
    if not match:
        raise InputError(f"{shown(text)} is not a graph in graph6, sparse6 or digraph6")
    mark, size, data = match.groups()
    n = int(size[{1: 0, 4: 1, 8: 2}[len(size)] :].translate(_BITS), 2)
    length = -(-(n * n if mark else n * (n - 1) // 2) // 6)
    if mark != ":" and len(data) != length:
        raise InputError(
            f"a graph of {n:,} vertices takes {length:,} characters after its size in "
            f"{_NAMES[mark]}, not {len(data):,}; is the line whole?"
        )
    return mark, n, data


def _graph(number: int, text: str, request: Request) -> Reading:
    try:
        mark, n, data = _parts(text)
        bits = data.translate(_BITS) if request.check_cells(n) else ""
        matrix = _sparse(n, bits, request) if mark == ":" else _dense(n, bits, directed=bool(mark))
        return Reading(Network([matrix]), _NAMES[mark], "by index")
    except InputError as error:
        raise at_line(number, error) from None


def _dense(n: int, bits: str, directed: bool) -> Matrix:
    """For each j in turn, a bit for each arrow from j; in graph6, for each edge to an i < j."""
    rows = [array("i") for _ in range(n)]
    start = 0
    for j in range(n):
        end = start + (n if directed else j)
        place = bits.find("1", start, end)
        while place >= 0:
            rows[place - start].append(j)
            if not directed:
                rows[j].append(place - start)
            place = bits.find("1", place + 1, end)
        start = end
    columns = array("i", chain.from_iterable(rows))
    return Matrix(array("q", accumulate(map(len, rows), initial=0)), columns, [1] * len(columns))


def _sparse(n: int, bits: str, request: Request) -> Matrix:
    """Each group is a bit that steps the vertex v, then a vertex to jump or to join v to."""
    edges = Edges()
    width = (n - 1).bit_length() if n else 0
    v = 0
    for start in range(0, len(bits) - width, width + 1):
        step, x = divmod(int(bits[start : start + width + 1], 2), 1 << width)
        v += step
        if x >= n or v >= n:  # padding
            break
        if x > v:
            v = x
        else:
            edges.add(x, v, 1, directed=False)
    return edges.matrix(n, None, request)
