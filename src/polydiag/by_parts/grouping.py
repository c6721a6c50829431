"""A network's cells as parts. What only a list or a sample needs is made on demand, since a count
of a million cells looks at no more than one part of each kind."""

import dataclasses
import functools
from collections import Counter
from collections.abc import Sequence

from polydiag.by_parts import scans
from polydiag.by_parts.part import Members, Part, Product, Row
from polydiag.by_parts.splitting import split
from polydiag.coloring import Coloring
from polydiag.deadline import checked
from polydiag.network import Matrix, Network


class _Grouped(Product):
    """For each cell of each kind of part, `columns` has the network's cells in its place."""

    def __init__(self, alone: Sequence[int], columns: dict[Part, list[Sequence[int]]]) -> None:
        self._alone, self._columns = alone, columns
        self._kinds = {part: len(columns[part][0]) for part in sorted(columns, key=len)}

    @property
    def colors(self) -> int:
        return len(self._alone)

    @property
    def kinds(self) -> dict[Part, int]:
        return self._kinds

    @functools.cached_property
    def closed(self) -> list[Members]:  # type: ignore[override]
        return [[cell + 1] for cell in self._alone]

    @functools.cached_property
    def parts(self) -> list[Part]:  # type: ignore[override]
        parts = []
        for part in checked(self._kinds):
            _, *copies = zip(*self._columns[part], strict=True)
            like = functools.partial(dataclasses.replace, part)
            parts += [part, *(like(members=[[cell + 1] for cell in cells]) for cells in copies)]
        return parts


class Whole(Part):
    """All cells in one class, with a rule's cases. These stand in for the rows, which it lacks."""

    least_dimension, is_tied, work, contents = 1, True, 0, ("the whole network",)

    def __init__(self, lower: Coloring, rule: object, cases: list[Product]) -> None:
        self.classes, self.sizes = list(lower), Counter({1: len(lower)})
        self.rule, self.cases = rule, cases
        self.rows, self.constraints, self.apart, self.shared = [], [], [], {}

    @functools.cached_property
    def members(self) -> list[Members]:  # type: ignore[override]
        return [[cell + 1] for cell in range(len(self))]


def above(network: Network, lower: Coloring) -> Product:
    """The subspaces that contain an invariant one, which is of synchrony or else zero."""
    matrices = network.preserved
    if len(matrices) > 1:  # Wide matrices come last, since each widens the digits after it.
        matrices = sorted(
            matrices, key=lambda m: max(map(int.bit_length, m.integers), default=0) // 64
        )
    alone, sets = scans.connected_sets(matrices, lower)
    columns: dict[Part, list[Sequence[int]]] = {}
    for size, every in checked(sets):
        cells = every[:size]
        places = {cell: place for place, cell in enumerate(cells)}
        members, classes = [[cell + 1] for cell in cells], [lower[cell] for cell in cells]
        for part in split(Part(members, classes, _rows(matrices, cells), [])).parts:
            columns[part] = [every[places[member - 1] :: size] for (member,) in part.members]
    return _Grouped(alone, columns)


def merged(network: Network, cells: Sequence[int]) -> Product:
    """The synchrony subspaces of one matrix with equal row sums, in which these cells are merged.
    They have no input from any others."""
    members, (matrix,) = [cell + 1 for cell in cells], network.preserved
    if len(cells) == network.n:
        return Product([members], [])
    others = sorted(set(range(network.n)).difference(cells))
    places = {cell: place for place, cell in enumerate(others, 1)}
    rows = []
    for i in checked([cells[0], *others]):
        rows.append(row := Counter[int]())
        for j, weight in matrix.row(i):
            row[places.get(j, 0)] += weight
    rows_without_zeros = [{j: weight for j, weight in row.items() if weight} for row in rows]
    every = [members, *([cell + 1] for cell in others)]
    return split(Part(every, [1] * len(every), rows_without_zeros, []))


def _rows(matrices: Sequence[Matrix], cells: Sequence[int]) -> list[Row]:
    """Among these cells, with the matrices as the digits of one.

    The base is so large that two sums of ± a row's entries are equal only if all their digits are.
    """
    places = {cell: place for place, cell in enumerate(cells)}
    first, *others = matrices
    rows = [{places[j]: w for j, w in first.row(i) if j in places} for i in checked(cells)]
    for matrix in others:
        base = 2 * max((sum(map(abs, row.values())) for row in rows), default=0) + 1
        for i, row in zip(checked(cells), rows, strict=True):
            for j, weight in matrix.row(i):
                if j in places:
                    row[places[j]] = row.get(places[j], 0) + base * weight
    return rows
