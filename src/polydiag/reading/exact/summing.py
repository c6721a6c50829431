"""The weights of pairs of cells, added up by place: M_ij has the place i × n + j."""

from array import array
from collections.abc import Sequence

from polydiag.network import Matrix, Rational
from polydiag.reading.exact import sparse


class Sums:
    """In plain Python, so that a small file is read without importing NumPy."""

    def __init__(
        self,
        n: int,
        sources: Sequence[int],
        targets: Sequence[int],
        weights: Sequence[Rational],
        both_ways: bytearray,
    ) -> None:
        entries: dict[int, Rational] = {}
        self._n, self._entries = n, entries
        self.repeats: list[int] = []  # the place of each pair that found it taken
        for j, i, weight, mirrored in zip(sources, targets, weights, both_ways, strict=True):
            place = i * n + j
            if place in entries:
                self.repeats.append(place)
                entries[place] += weight
            else:
                entries[place] = weight
            if mirrored and i != j:
                mirror = j * n + i
                entries[mirror] = entries[mirror] + weight if mirror in entries else weight

    def lone(self) -> int | None:
        """The first place that was given without an equal one across the diagonal."""
        n, entries = self._n, self._entries
        return next((p for p, w in entries.items() if entries.get(p % n * n + p // n) != w), None)

    def matrix(self) -> Matrix:
        return sparse.from_places(self._n, self._entries)


class ArraySums:
    """The same for many pairs. NumPy sorts the places; the weights stay exact Python objects.

    Without this, reading a million edges takes about 1.5 times as long.
    """

    def __init__(
        self,
        n: int,
        sources: Sequence[int],
        targets: Sequence[int],
        weights: Sequence[Rational],
        both_ways: bytearray,
    ) -> None:
        import numpy as np

        i, j = np.array(targets, np.int64), np.array(sources, np.int64)
        # Pair k has turn 2k, and its mirror image turn 2k + 1.
        places = np.column_stack([i * n + j, j * n + i]).ravel()
        mirrored = np.frombuffer(both_ways, bool) & (i != j)
        turns = np.flatnonzero(np.column_stack([np.ones_like(mirrored), mirrored]))
        turns = turns[np.argsort(places[turns])]
        starts = np.flatnonzero(np.diff(places[turns], prepend=-1))
        self._n, self._turns = n, np.minimum.reduceat(turns, starts)  # the first at each place
        self._places = places[self._turns]
        later = np.sort(turns[turns != np.repeat(self._turns, np.diff(starts, append=len(turns)))])
        self.repeats: list[int] = places[later[later % 2 == 0]].tolist()
        terms = np.fromiter(weights, object, len(weights))[turns // 2]
        self._sums = np.add.reduceat(terms, starts) if len(later) else terms

    def lone(self) -> int | None:
        import numpy as np

        n, places = self._n, self._places
        mirrors = places % n * n + places // n
        order = np.argsort(mirrors)  # searching in order spares the cache
        across = np.searchsorted(places, mirrors[order]) % len(places)
        lone = order[(places[across] != mirrors[order]) | (self._sums[across] != self._sums[order])]
        return int(places[lone[self._turns[lone].argmin()]]) if len(lone) else None

    def matrix(self) -> Matrix:
        import numpy as np

        nonzero = self._sums.astype(bool)
        rows, columns = np.divmod(self._places[nonzero], self._n)
        starts = np.searchsorted(rows, np.arange(self._n + 1))
        return sparse.scaled(
            array("q", starts.astype("q").tobytes()),
            array("i", columns.astype("i").tobytes()),
            self._sums[nonzero].tolist(),
        )
