# cython: wraparound=False
"""The loops over all pairs of cells that `Edges` needs. This module is compiled."""

from array import array

from polydiag.compressed import Compressed, Integers, add_at, without_zeros, zeros
from polydiag.deadline import backstop

_RADIX_BITS = 11
_RADIX = 1 << _RADIX_BITS


class Layout:
    """Compressed rows with a slot for each pair's entry, and if `mirrored` for the one across.

    Pair k has turn 2k, and its mirror image turn 2k + 1. The turns are dealt to their rows, and
    sorted there by a key that has the column in its high half and the turn in its low half.
    """

    def __init__(
        self, n: int, sources: "array[int]", targets: "array[int]", mirrored: bool
    ) -> None:
        self.starts = array("q", [0]) * (n + 1)
        self.slots, self.across = array("q", [0]) * len(sources), array("q", [-1]) * len(sources)
        keys = array("q", [0]) * (len(sources) << mirrored)
        self.columns = array("i", [0]) * len(keys)
        self._deal(keys, sources, targets, mirrored)
        del self.columns[self._merge(keys) :]

    def _deal(
        self, keys: "array[int]", sources: "array[int]", targets: "array[int]", mirrored: bool
    ) -> None:
        ends = self.starts
        for k in range(len(sources)):
            ends[targets[k]] += 1
            if mirrored:
                ends[sources[k]] += 1
        for i in range(1, len(ends)):
            ends[i] += ends[i - 1]
        for k in range(len(sources) - 1, -1, -1):  # Each row's end so becomes its start.
            i, j = targets[k], sources[k]
            ends[i] -= 1
            keys[ends[i]] = j << 32 | 2 * k
            if mirrored:
                ends[j] -= 1
                keys[ends[j]] = i << 32 | 2 * k + 1

    def _merge(self, keys: "array[int]") -> int:
        """Give the turns of one row and column one slot, and return the number of slots."""
        starts, columns, slots, across = self.starts, self.columns, self.slots, self.across
        count = 0
        for i in range(len(starts) - 1):
            first, last, starts[i] = starts[i], starts[i + 1], count
            _sort(keys, first, last)
            for at in range(first, last):
                j = keys[at] >> 32
                if at == first or columns[count - 1] != j:
                    columns[count] = j
                    count += 1
                turn = keys[at] - (j << 32)
                if turn & 1:
                    across[turn >> 1] = count - 1
                else:
                    slots[turn >> 1] = count - 1
        starts[len(starts) - 1] = count
        return count


def _sort(keys: "array[int]", first: int, last: int) -> None:
    """Shellsort, since most rows are short or nearly in order."""
    gap = last - first
    while gap > 1:
        if first >> 20 != last >> 20:  # This comes up once in a million keys.
            backstop().check()
        gap = 1 if gap < 12 else gap * 4 // 9 | 1
        for start in range(first + gap, last):
            key, at = keys[start], start
            while at - gap >= first and keys[at - gap] > key:
                keys[at] = keys[at - gap]
                at -= gap
            keys[at] = key


class Sums:
    """The weights added up in their slots. A loop counts once, even if it goes both ways."""

    def __init__(self, layout: Layout, weights: Integers, both_ways: bytearray) -> None:
        self.layout, self.totals = layout, zeros(len(layout.columns), weights)
        self.is_given = bytearray(len(layout.columns))
        self.repeats, self.first_repeat = 0, 0  # of the pairs that found their slot taken
        add_at(self.totals, layout.slots, weights, 1)
        add_at(self.totals, self._mark(layout.slots, layout.across, both_ways), weights, 1)

    def _mark(
        self, slots: "array[int]", across: "array[int]", both_ways: bytearray
    ) -> "array[int]":
        """Note what is given, and return the second slot of each pair that has one."""
        result = array("q", [-1]) * len(slots)
        seconds = result
        for k in range(len(slots)):
            if self.is_given[slots[k]]:
                self.first_repeat = self.first_repeat or k
                self.repeats += 1
            self.is_given[slots[k]] = True
            if both_ways[k] and across[k] != slots[k]:
                self.is_given[across[k]], seconds[k] = True, across[k]
        return result

    def lone(self) -> int | None:
        """The first pair that was given without an equal one across the diagonal."""
        slots, across, totals = self.layout.slots, self.layout.across, self.totals
        for k in range(len(slots)):
            if not self.is_given[across[k]] or totals[slots[k]] != totals[across[k]]:
                return k
        return None

    def rows(self) -> Compressed:
        return without_zeros(self.layout.starts, self.layout.columns, self.totals)


def occurrences(cells: "array[int]", cell: int) -> int:
    count = 0
    for k in range(len(cells)):
        count += cells[k] == cell
    return count


def move(cells: "array[int]", places: "array[int]") -> None:
    """Replace each cell by its place."""
    for k in range(len(cells)):
        cells[k] = places[cells[k]]


def ranked(numbers: "array[int]") -> "tuple[array[int], array[int]]":
    """The distinct ones in ascending order, and the place of each among them, by a radix sort."""
    n, shift, bits = len(numbers), 0, 0
    order, sorted_order = array("i", [0]) * n, array("i", [0]) * n
    for k in range(n):
        order[k] = k
        bits |= numbers[k]
    while shift < 63 and bits >> shift:
        starts = array("i", [0]) * (_RADIX + 1)
        for k in range(n):
            starts[(numbers[k] >> shift & _RADIX - 1) + 1] += 1
        for digit in range(_RADIX):
            starts[digit + 1] += starts[digit]
        for k in range(n):
            digit = numbers[order[k]] >> shift & _RADIX - 1
            sorted_order[starts[digit]] = order[k]
            starts[digit] += 1
        order, sorted_order, shift = sorted_order, order, shift + _RADIX_BITS
    ascending, ranks, count = array("q", [0]) * n, array("i", [0]) * n, 0
    distinct, places = ascending, ranks
    for k in range(n):
        if not count or numbers[order[k]] != distinct[count - 1]:
            distinct[count] = numbers[order[k]]
            count += 1
        places[order[k]] = count - 1
    return ascending[:count], ranks
