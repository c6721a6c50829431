"""The loops over every cell that a large network's decomposition needs. This module is compiled."""

from array import array
from collections.abc import Sequence

from polydiag.network import Matrix

_END = -1  # Of a list of cells, and of a row in a key.


def connected_sets(
    matrices: Sequence[Matrix], coloring: Sequence[int]
) -> "tuple[array[int], list[tuple[int, array[int]]]]":
    """The cells that are alone in their color, and the sets in which colors and arrows connect the
    others. Sets that are equal but for their cells' numbers come together, as their size and then
    all their cells. The colors have no signs, and the zero cells are never alone."""
    n = len(coloring)
    colors, sizes = array("i", coloring), array("i", [0]) * (n + 1)
    sizes[0] = 1
    for i in range(n):
        sizes[colors[i]] += 1
    parents = array("i", [0]) * (n + 1)
    for i in range(n + 1):
        parents[i] = i
    tables = [_Table(matrix) for matrix in matrices]
    for table in tables:
        for i in range(n):
            if sizes[colors[i]] > 1:
                for k in range(table.starts[i], table.starts[i + 1]):
                    if sizes[colors[table.columns[k]]] > 1:
                        root = _root(parents, colors[i])
                        parents[_root(parents, colors[table.columns[k]])] = root
    # Each set is a linked list of its cells, in ascending order.
    firsts, nexts = array("i", [_END]) * (n + 1), array("i", [_END]) * n
    for i in range(n - 1, -1, -1):
        if sizes[colors[i]] > 1:
            root = _root(parents, colors[i])
            nexts[i], firsts[root] = firsts[root], i
    alone = array("i")
    places, names = array("i", [0]) * n, array("i", [_END]) * (n + 1)
    found: dict[tuple[int, ...], tuple[int, array[int]]] = {}
    for first in range(n):
        if sizes[colors[first]] == 1:
            alone.append(first)
        elif firsts[_root(parents, colors[first])] == first:
            cells, i = list[int](), first
            while i != _END:
                places[i] = len(cells)
                if names[colors[i]] == _END:
                    names[colors[i]] = len(cells)
                cells.append(i)
                i = nexts[i]
            key = []
            for i in cells:
                key.append(names[colors[i]])
                for table in tables:
                    for k in range(table.starts[i], table.starts[i + 1]):
                        # The other entries decide how the diagonal differs within a color.
                        if sizes[colors[table.columns[k]]] > 1 and table.columns[k] != i:
                            key.append(places[table.columns[k]])
                            key.append(table.integers[k])
                    key.append(_END)
            found.setdefault(tuple(key), (len(cells), array("i")))[1].extend(cells)
    return alone, list(found.values())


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


def _root(parents: "array[int]", color: int) -> int:
    while parents[color] != color:
        parents[color] = parents[parents[color]]
        color = parents[color]
    return color
