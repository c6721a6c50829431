"""The adjacency matrices of named graphs."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from polydiag.errors import InputError
from polydiag.network import Matrix
from polydiag.query import check_integer


def _graph(n: int, neighbors: Callable[[int], Sequence[int]]) -> Matrix:
    return Matrix.from_sparse_rows(((j, 1) for j in sorted(neighbors(i))) for i in range(n))


def _box(sides: Sequence[int], wrap: bool) -> Matrix:
    """A product of paths or of cycles, numbered with the last coordinate running fastest."""
    strides = [math.prod(sides[axis + 1 :]) for axis in range(len(sides))]

    def neighbors(i: int) -> list[int]:
        found = []
        for side, stride in zip(sides, strides, strict=True):
            x = i // stride % side
            found += [i + (y % side - x) * stride for y in (x - 1, x + 1) if wrap or 0 <= y < side]
        return found

    return _graph(math.prod(sides), neighbors)


def _petersen() -> Matrix:
    """The outer pentagon, then the pentagram inside it."""

    def neighbors(i: int) -> list[int]:
        ring = i // 5
        return [(i + 5) % 10, *(5 * ring + (i + step) % 5 for step in (ring + 1, -ring - 1))]

    return _graph(10, neighbors)


def _buckyball() -> Matrix:
    """The truncated icosahedron: a vertex for each end (u, v) of an edge of the icosahedron."""
    ends = set()
    for k in range(5):
        upper, lower, next_upper, next_lower = 1 + k, 6 + k, 1 + (k + 1) % 5, 6 + (k + 1) % 5
        for face in (0, upper, next_upper), (upper, lower, next_upper), (11, lower, next_lower):
            ends |= set(itertools.permutations(face, 2))
    number = {end: i for i, end in enumerate(sorted(ends))}
    rows = [
        [number[v, u], *(number[u, w] for w in range(12) if {(u, w), (v, w)} <= ends)]
        for u, v in number
    ]
    return _graph(60, rows.__getitem__)


class Family(NamedTuple):
    usage: str  # its sizes: none, one, or with "..." any number of them
    least: int
    cells: Callable[[Sequence[int]], int]
    build: Callable[[Sequence[int]], Matrix]


FAMILIES = {
    "zero": Family("N", 1, math.prod, lambda s: _graph(s[0], lambda _: ())),
    "path": Family("N", 1, math.prod, lambda s: _box(s, wrap=False)),
    "cycle": Family("N", 3, math.prod, lambda s: _box(s, wrap=True)),
    "complete": Family(
        "N", 1, math.prod, lambda s: _graph(s[0], lambda i: [*range(i), *range(i + 1, s[0])])
    ),
    "grid": Family("M [N...]", 1, math.prod, lambda s: _box(s, wrap=False)),
    "torus": Family("M [N...]", 3, math.prod, lambda s: _box(s, wrap=True)),
    "hypercube": Family("D", 0, lambda s: 1 << min(s[0], 64), lambda s: _box([2] * s[0], False)),
    "petersen": Family("", 0, lambda _: 10, lambda _: _petersen()),
    "buckyball": Family("", 0, lambda _: 60, lambda _: _buckyball()),
}


def family(name: str, *sizes: int, laplacian: bool = False, max_cells: int | None = None) -> Matrix:
    """The sparse matrix of a named graph. A grid or torus with one size is a square.

    >>> family("path", 3, laplacian=True).tolist()
    [[1, -1, 0], [-1, 2, -1], [0, -1, 1]]
    """
    if name not in FAMILIES:
        raise InputError(f"unknown matrix {name!r}; choose from {', '.join(FAMILIES)}")
    usage, least, cells, build = FAMILIES[name]
    if not (sizes if "..." in usage else len(sizes) == bool(usage)):
        wanted = "one or more sizes" if "..." in usage else "one size" if usage else "no size"
        raise InputError(f"{name} takes {wanted}: generate {name} {usage}".rstrip())
    for size in sizes:
        check_integer(f"the size of a {name} graph", size, least)
    sides = [int(size) for size in sizes] * (2 if "..." in usage and len(sizes) == 1 else 1)
    if max_cells is not None and cells(sides) > max_cells:
        raise InputError(f"this {name} graph has more than {max_cells:,} cells, which is the limit")
    matrix = build(sides)
    return matrix.laplacian() if laplacian else matrix
