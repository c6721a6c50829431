"""The rule of the hub: a cell of high degree, whose color can hold only a few other cells.

Within a class, the matrix is a Laplacian L plus a multiple of the identity. Every cell of the hub's
color has the same weight k of inputs from the rest of the class. If k is 0, the color holds all
that is upstream of the hub. Otherwise k is at least the hub's weight from cells that cannot have
its color, which rules out the cells of lower degree, and so raises k again. The powers of L rule
out more. If few candidates are left, the closures of their sets give a high lower bound.

This is the same split as that of the dominant component, but it needs no spectrum.
"""

import bisect
import functools
import heapq
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from polydiag import thresholds
from polydiag.by_parts import scans
from polydiag.by_parts.part import ZERO, Part, Product, Row, merges
from polydiag.by_parts.restriction import restrict
from polydiag.coloring import Coloring, meet, merges_of
from polydiag.network import Matrix
from polydiag.query import MAX_SEARCH_CELLS

_HEAVIEST = 2000  # So many cells of the highest degrees may be hubs or candidates.
_POWERS = 6


class Split(NamedTuple):
    """Each subspace either contains the lower bound, or merges all these cells, and never both."""

    lower: Coloring | None
    merged: Sequence[int]


def cases(part: Part) -> tuple[Product | None, Product | None] | None:
    """The subspaces above the lower bound and the others, if the largest class has a hub."""
    k = max(part.sizes, key=part.sizes.__getitem__)
    if k == ZERO or part.shared or part.sizes[k] <= thresholds.FEW_CELLS:
        return None
    classes = part.classes
    block = Matrix.from_sparse_rows(
        sorted(term for term in row.items() if classes[term[0]] == k) if own == k else ()
        for own, row in zip(classes, part.rows, strict=True)
    )
    if not (found := split(block, part.refined)):
        return None
    below = restrict(part, None, merges(found.merged, [1] * len(found.merged)))
    return restrict(part, found.lower) if found.lower else None, below


def split(block: Matrix, closure: Callable[[list[int]], Coloring | None]) -> Split | None:
    """For the block of one class. `closure` gives the smallest subspace around a vector, if any."""
    if not (degrees := scans.degrees(block)) or min(degrees) == max(degrees):
        return None
    for hub, colors in _Bounds(block, degrees).hubs():
        merged = scans.upstream(block, hub)
        # Hub after hub in many small components would double the cases each time.
        if len(merged) <= min(block.n // 2, MAX_SEARCH_CELLS):
            return None
        closures = []
        for color in colors:
            vector = [0] * block.n
            for cell in color:
                vector[cell] = 1
            if (lower := closure(vector)) and len({lower[cell] for cell in color}) == 1:
                closures.append(lower)
        if len(closures) > 1:
            closures = [meet(block.n, itertools.chain(*map(merges_of, closures)))]
        if not closures or any(closures[0][cell] != closures[0][hub] for cell in merged):
            return Split(closures[0] if closures else None, merged)
    return None


class _Bounds:
    """Bounds propagation for the choice of a hub's color, with a budget for all hubs together."""

    def __init__(self, block: Matrix, degrees: list[int]) -> None:
        self._block, self._degrees = block, degrees
        self._budget = 2 * thresholds.TURN + len(block.columns)
        self._row = functools.cache(self._laplacian_row)

    def hubs(self) -> Iterator[tuple[int, Iterator[tuple[int, ...]]]]:
        """Those that leave few candidates, each with the colors that it may have if k is not 0."""
        degrees = self._degrees
        light = heapq.nlargest(_HEAVIEST, degrees)[-1] if len(degrees) > _HEAVIEST else 0
        heaviest = [cell for cell, degree in enumerate(degrees) if degree > light]
        heaviest.sort(key=lambda cell: -degrees[cell])
        for hub in heaviest:
            least = self._least_input(hub)
            if self._budget < 0:
                return
            if 2 * least < degrees[hub] or least <= light:  # The propagation has stalled.
                continue
            cells = heaviest[: bisect.bisect(heaviest, -least, key=lambda cell: -degrees[cell])]
            if len(rows := self._pruned(hub, cells, least)) <= 1 + thresholds.FEW_CELLS:
                yield hub, _colors(hub, rows)

    def _least_input(self, hub: int) -> int:
        """A lower bound on k, from the hub's neighbors alone."""
        inputs = {j: abs(weight) for j, weight in self._block.row(hub) if j != hub}
        outputs = dict(self._block.transposed().row(hub))
        most = {j: self._degrees[j] - abs(outputs.get(j, 0)) for j in inputs}  # That k can be.
        least, outside = min(inputs.values()), 0
        for cell in sorted(inputs, key=most.__getitem__):
            if most[cell] >= max(least, outside):
                break
            outside += inputs[cell]
        self._budget -= len(inputs) // 4
        return max(least, outside)

    def _pruned(self, hub: int, cells: list[int], least: int) -> dict[int, Row]:
        """The candidates that are left, with their rows in some power of L. These rows have to have
        one sum over the color, so a candidate is out if its range of sums misses the hub's."""
        rows = {cell: {cell: 1} for cell in cells}
        for power in range(_POWERS):
            cost = sum(self._length(j) for row in rows.values() for j in row)
            if len(rows) == 1 or (power and cost > self._budget):
                break
            self._budget -= cost
            rows, before = {cell: self._times(row) for cell, row in rows.items()}, 0
            while before != len(rows) and self._budget >= 0:
                self._budget -= sum(map(len, rows.values()))
                spans = {cell: _span(row, {hub, cell}, rows) for cell, row in rows.items()}
                low, high = spans[hub]
                low, before = low if power else max(low, least), len(rows)
                rows = {
                    c: rows[c] for c, span in spans.items() if span[0] <= high and low <= span[1]
                }
        return rows

    def _times(self, row: Row) -> Row:
        product: Row = {}
        for i, factor in row.items():
            for j, weight in self._row(i).items():
                product[j] = product.get(j, 0) + factor * weight
        return product

    def _length(self, cell: int) -> int:
        return self._block.starts[cell + 1] - self._block.starts[cell]

    def _laplacian_row(self, cell: int) -> Row:
        return {j: -abs(weight) for j, weight in self._block.row(cell)} | {
            cell: self._degrees[cell]
        }


def _span(row: Row, inside: set[int], candidates: dict[int, Row]) -> tuple[int, int]:
    """The row's least and greatest sum over a color with these cells and any other candidates."""
    certain = sum(row.get(cell, 0) for cell in inside)
    others = [row[cell] for cell in (row.keys() & candidates.keys()) - inside]
    return certain + sum(w for w in others if w < 0), certain + sum(w for w in others if w > 0)


def _colors(hub: int, rows: dict[int, Row]) -> Iterator[tuple[int, ...]]:
    """The sets of candidates over which all their rows have one sum."""
    others = [cell for cell in rows if cell != hub]
    for size in range(len(rows)):
        for chosen in itertools.combinations(others, size):
            color = hub, *chosen
            if len({sum(rows[i].get(j, 0) for j in color) for i in color}) == 1:
                yield color
