"""The loops over every cell that a large network's decomposition needs. This module is compiled."""

from array import array
from collections.abc import Sequence

from polydiag.network import Matrix
from polydiag.numbering import as_words

_END = -1  # Of a list of cells, of a path to a root, and of a row in a key.


def connected_sets(
    matrices: Sequence[Matrix], coloring: Sequence[int]
) -> "tuple[array[int], list[tuple[int, array[int]]]]":
    """The cells that are alone in their color, and the sets in which colors and arrows connect the
    others. Sets that are equal but for their cells' numbers come together, as their size and then
    all their cells. The colors have no signs, and the zero cells are never alone."""
    sets = _Sets(matrices, coloring)
    sets.connect()
    return sets.alone(), sets.by_kind()


class _Sets:
    def __init__(self, matrices: Sequence[Matrix], coloring: Sequence[int]) -> None:
        n = self.n = len(coloring)
        self.tables, self.colors = [_Table(matrix) for matrix in matrices], as_words(coloring)
        self.has_peers = bytearray(n)  # Whether another cell has its color.
        self.parents = array("i", [_END]) * (n + 1)  # Of the colors, in a forest of disjoint sets.
        # In a set, each cell has a place, and each color is named after the first of those.
        self.places, self.names = array("i", [0]) * n, array("i", [_END]) * (n + 1)
        self._mark()

    def _mark(self) -> None:
        sizes = bytearray(self.n + 1)
        sizes[0] = 1
        for i in range(self.n):
            sizes[self.colors[i]] += sizes[self.colors[i]] < 2
        for i in range(self.n):
            self.has_peers[i] = sizes[self.colors[i]] > 1

    def alone(self) -> "array[int]":
        found = array("i", [0]) * self.n
        cells, count = found, 0
        for i in range(self.n):
            cells[count] = i
            count += not self.has_peers[i]
        return found[:count]

    def connect(self) -> None:
        for table in self.tables:
            for i in range(self.n):
                if self.has_peers[i]:
                    for k in range(table.starts[i], table.starts[i + 1]):
                        if self.has_peers[table.columns[k]]:
                            root = self._root(i)
                            other = self._root(table.columns[k])
                            if other != root:
                                self.parents[other] = root

    def by_kind(self) -> "list[tuple[int, array[int]]]":
        # Each set becomes a linked list of its cells, in ascending order.
        firsts, nexts = array("i", [_END]) * (self.n + 1), array("i", [_END]) * self.n
        for i in range(self.n - 1, -1, -1):
            if self.has_peers[i]:
                root = self._root(i)
                nexts[i], firsts[root] = firsts[root], i
        found: dict[tuple[int, ...], tuple[int, list[int]]] = {}
        for first in range(self.n):
            if self.has_peers[first] and firsts[self._root(first)] == first:
                cells, i = [], first
                while i != _END:
                    cells.append(i)
                    i = nexts[i]
                key = self._key(cells)
                if key in found:
                    found[key][1].extend(cells)
                else:
                    found[key] = len(cells), cells
        return [(size, array("i", every)) for size, every in found.values()]

    def _key(self, cells: list[int]) -> tuple[int, ...]:
        """It lacks the diagonal, since the other entries decide how that differs within a color."""
        for place, i in enumerate(cells):
            self.places[i] = place
            if self.names[self.colors[i]] == _END:
                self.names[self.colors[i]] = place
        key = []
        for i in cells:
            key.append(self.names[self.colors[i]])
            for table in self.tables:
                for k in range(table.starts[i], table.starts[i + 1]):
                    if self.has_peers[table.columns[k]] and table.columns[k] != i:
                        key.append(self.places[table.columns[k]])
                        key.append(table.integers[k])
                key.append(_END)
        return tuple(key)

    def _root(self, cell: int) -> int:
        color = root = self.colors[cell]
        while self.parents[root] != _END:
            root = self.parents[root]
        while color != root:
            parent = self.parents[color]
            self.parents[color], color = root, parent
        return root


def degrees(matrix: Matrix) -> list[int] | None:
    """How much each cell receives from the others, without the sign. None if the signs differ."""
    table, totals, sign = _Table(matrix), [0] * matrix.n, 0
    entries = iter(matrix.integers)
    for i in range(len(totals)):
        total = 0
        for k in range(table.starts[i], table.starts[i + 1]):
            entry = next(entries)
            if table.columns[k] != i:
                own = 1 if entry > 0 else -1
                if own == -sign:
                    return None
                total, sign = total + entry, own
        totals[i] = abs(total)
    return totals


def upstream(matrix: Matrix, cell: int) -> "array[int]":
    """The cell and all from which a path of arrows leads to it."""
    table, seen, found = _Table(matrix), bytearray(matrix.n), array("i", [cell]) * matrix.n
    queue, done, count = found, 0, 1
    seen[cell] = True
    while done < count:
        for k in range(table.starts[queue[done]], table.starts[queue[done] + 1]):
            if not seen[table.columns[k]]:
                seen[table.columns[k]], queue[count] = True, table.columns[k]
                count += 1
        done += 1
    return found[:count]


class _Table:
    """A matrix, with its arrays at hand."""

    def __init__(self, matrix: Matrix) -> None:
        self.starts, self.columns, self.integers = matrix.starts, matrix.columns, matrix.integers
