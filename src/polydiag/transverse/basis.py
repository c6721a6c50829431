"""An orthonormal basis of V's complement that follows the blocks, and the matrices in it.

Each vector lies on the cells of one sort, so all is kept a sort at a time, and a large network of
small colors needs no large array.
"""

import functools
from collections.abc import Iterator

import numpy as np

from polydiag.coloring import Coloring
from polydiag.errors import InputError
from polydiag.network import Matrix, Network
from polydiag.transverse.arithmetic import Array, Double
from polydiag.transverse.cost import check_array
from polydiag.transverse.decomposition import Decomposition
from polydiag.transverse.pieces import sorts_of


class Basis:
    """Its coordinates are in the order of the blocks."""

    def __init__(self, network: Network, coloring: Coloring, decomposition: Decomposition) -> None:
        self._network, self._is_symmetric = network, decomposition.is_symmetric
        rows = decomposition.rows
        self.starts = np.cumsum([0, *(row.size for row in rows)])
        self._block_of = np.repeat(np.arange(len(rows)), np.diff(self.starts))
        self._sorts = sorts_of(network, coloring)
        # For each sort: its cells, its coordinates, and the basis vectors on those cells.
        self._cells: dict[int, list[int]] = {}
        self._coordinates: dict[int, list[int]] = {}
        self._place = []  # of each cell in its sort
        for cell, sort in enumerate(self._sorts):
            cells = self._cells.setdefault(sort, [])
            self._place.append(len(cells))
            cells.append(cell)
        flag_sorts: list[int] = []
        for k in sorted(range(len(rows)), key=lambda k: rows[k].position):
            flag_sorts += rows[k].sorts
            for coordinate, sort in enumerate(rows[k].sorts, self.starts[k]):
                self._coordinates.setdefault(sort, []).append(coordinate)
        self._vectors = self._orthonormal(coloring, decomposition, flag_sorts)

    def columns(self, start: int, end: int) -> Array:
        result = _zeros("the basis", self._network.n, end - start)
        for sort in {self._sort_of[coordinate] for coordinate in range(start, end)}:
            coordinates = np.array(self._coordinates[sort])
            wanted = (start <= coordinates) & (coordinates < end)
            at = np.ix_(self._cells[sort], coordinates[wanted] - start)
            result[at] = self._vectors[sort][:, wanted]
        return result

    def matrices(self, start: int, end: int) -> Array:
        """Each of the network's matrices on these coordinates, which are whole blocks."""
        result = _zeros("the matrices", len(self._network.preserved), end - start, end - start)
        for matrix, scale, (rows, columns, values, _) in zip(
            result, self.scales, self._transformed, strict=True
        ):
            span = slice(*np.searchsorted(rows, [start, end]))
            inside = (start <= columns[span]) & (columns[span] < end)
            matrix[rows[span][inside] - start, columns[span][inside] - start] = values[span][inside]
            matrix *= scale
        return result

    @property
    def residual(self) -> float:
        return max(residual for *_, residual in self._transformed)

    @functools.cached_property
    def scales(self) -> list[float]:
        """The largest weight of each matrix."""
        return list(map(_scale, self._network.preserved))

    @functools.cached_property
    def _sort_of(self) -> dict[int, int]:
        return {k: sort for sort, coordinates in self._coordinates.items() for k in coordinates}

    def _orthonormal(
        self, coloring: Coloring, decomposition: Decomposition, flag_sorts: list[int]
    ) -> dict[int, Array]:
        """Gram–Schmidt along the flag, starting from V."""
        vectors = {k: np.zeros((len(self._cells[k]),) * 2) for k in self._coordinates}
        filled = {sort: int(sort > 0) for sort in vectors}
        start = 0
        for piece, basis in decomposition.bases:
            sorts = np.array(flag_sorts[start : start + piece.module.n])
            start += piece.module.n
            for sort, places in piece.module.places.items():
                cells = [self._place[piece.cells[i]] for i in places]
                part = np.eye(len(places)) if basis is None else basis[places][:, sorts == sort]
                vectors[sort][cells, filled[sort] : filled[sort] + len(places)] = part
                filled[sort] += len(places)
        for sort, flag in vectors.items():
            first = int(sort > 0)
            flag[:, :first] = 1
            signs = np.array([[-1 if coloring[cell] < 0 else 1] for cell in self._cells[sort]])
            vectors[sort] = signs * Double().orthonormal(flag)[:, first:]
        return vectors

    @functools.cached_property
    def _transformed(self) -> list[tuple[Array, Array, Array, float]]:
        """For each matrix, the entries that the form allows, by row, and the largest other one."""
        result = []
        for matrix in self._network.preserved:
            kept, residual = [(np.zeros(0, int), np.zeros(0, int), np.zeros(0))], 0.0
            for a, b, part in self._parts(matrix):
                rows, columns = np.array(self._coordinates[a]), np.array(self._coordinates[b])
                below = self._block_of[rows][:, None] - self._block_of[columns]
                vanishes = below != 0 if self._is_symmetric else below > 0
                residual = max(residual, float(np.abs(part[vanishes]).max(initial=0)))
                i, j = np.nonzero(~vanishes)
                kept.append((rows[i], columns[j], part[i, j]))
            rows, columns, values = map(np.concatenate, zip(*kept, strict=True))
            order = rows.argsort()
            result.append((rows[order], columns[order], values[order], residual))
        return result

    def _parts(self, matrix: Matrix) -> Iterator[tuple[int, int, Array]]:
        """The transformed matrix between each two sorts, relative to the largest entry."""
        top = max(map(abs, matrix.integers), default=1)
        for a, vectors in self._vectors.items():
            parts: dict[int, Array] = {}
            for i, cell in enumerate(self._cells[a]):
                for j, value in matrix.row(cell):
                    if (b := self._sorts[j]) in self._vectors:
                        if b not in parts:
                            parts[b] = np.zeros((len(vectors), len(self._cells[b])))
                        parts[b][i, self._place[j]] = value / top
            for b, part in parts.items():
                yield a, b, vectors.T @ part @ self._vectors[b]


def _scale(matrix: Matrix) -> float:
    try:
        scale = max(map(abs, matrix.integers), default=1) / matrix.denominator
    except OverflowError:
        scale = 0.0
    if not 1e-300 < scale < 1e300:
        raise InputError("the weights are beyond the range of floating point; rescale them")
    return scale


def _zeros(what: str, *shape: int) -> Array:
    check_array(what, *shape)
    return np.zeros(shape)
