# cython: wraparound=False
"""The smallest invariant subspace around a given one, by refining a signed partition.

This is Paige–Tarjan refinement. A class is split by its cells' input from one basis vector at a
time. The basis vectors of the parts add up to that of the whole, so the largest part need not be
tried again. Each of the m entries is therefore read O(log n) times. This module is compiled.
"""

from array import array
from collections.abc import Sequence

from polydiag.coloring import Coloring, trusted
from polydiag.deadline import backstop
from polydiag.network import Matrix, Network
from polydiag.numbering import as_words, renumber

_ZERO = 0  # the class of the zero cells, which has no basis vector
# A cell is idle, has input from the basis vector being tried, or is alone in its class for good.
_IDLE, _FED, _ALONE = range(3)
_BETWEEN_CHECKS = 1 << 16  # cells and entries that are read between two looks at the time

_NO_INT, _NO_WORD = array("i", [0]), array("q", [0])


def closure(network: Network, coloring: Coloring) -> Coloring:
    return refine([matrix.transposed() for matrix in network.preserved], coloring)


def coarsest(network: Network) -> Coloring:
    """The coarsest equitable partition, which every synchrony subspace contains."""
    return closure(network, trusted((1,) * network.n))


def refine(transposes: Sequence[Matrix], coloring: Coloring) -> Coloring:
    """The closure under the matrices with these transposes, whose row j says whom j feeds."""
    partition = _SignedPartition(coloring)
    partition.refine([_Outputs(transpose) for transpose in transposes])
    return trusted(renumber(partition.labels).tolist())


class _Outputs:
    """A transpose, with its arrays at hand."""

    def __init__(self, transpose: Matrix) -> None:
        self.starts, self.columns = transpose.starts, transpose.columns
        integers = transpose.integers
        self.wide = integers if isinstance(integers, list) else None
        if self.wide is None:
            self.words = integers


class _SignedPartition:
    """Class k is `cells[start[k]:end[k]]`, and a cell with the label ±k is ± its class."""

    def __init__(self, coloring: Coloring) -> None:
        n = len(coloring)
        self.labels = as_words(coloring)
        self.label = self.labels
        self.cells, self.place = _NO_INT * n, _NO_INT * n
        self.start, self.end = _NO_INT * (n + 1), _NO_INT * (n + 1)
        self.state = bytearray(n)
        self.input = _NO_WORD * n  # from the basis vector being tried
        self.fed, self.fed_count = _NO_INT * n, 0  # the cells in that state
        self.moved = _NO_INT * (n + 1)  # how many at the end of a class have input that is not 0
        self.pending, self.pending_count = _NO_INT * n, 0  # the classes yet to be tried
        self.is_pending = bytearray(n + 1)
        self.work = _BETWEEN_CHECKS  # A long run of small calls so looks at the time too.
        self.random = self.dimension = 0
        self._arrange(n)

    def _arrange(self, n: int) -> None:
        """Sort the cells by their labels, and put off every class."""
        for cell in range(n):
            k = abs(self.label[cell])
            self.end[k] += 1
            self.dimension = max(self.dimension, k)
        for k in range(self.dimension):
            self.end[k + 1] += self.end[k]
        for k in range(self.dimension + 1):
            self.start[k] = self.end[k]
        for cell in range(n - 1, -1, -1):
            k = abs(self.label[cell])
            self.start[k] -= 1
            self.cells[self.start[k]], self.place[cell] = cell, self.start[k]
        for k in range(1, self.dimension + 1):
            self._mark_if_alone(k)
            self._postpone(k)

    def refine(self, matrices: list[_Outputs]) -> None:
        while self.pending_count and self.dimension < len(self.cells):
            self.pending_count -= 1
            k = self.pending[self.pending_count]
            self.is_pending[k] = False
            first, last = self.start[k], self.end[k]  # These stay its cells, however it splits.
            for outputs in matrices:
                if outputs.wide is None:
                    self._feed(outputs, first, last)
                else:
                    self._feed_wide(outputs, outputs.wide, first, last)
                self._split()

    def _feed(self, outputs: _Outputs, first: int, last: int) -> None:
        """Set `input` to M b, where the basis vector b has `cells[first:last]`."""
        for place in range(first, last):
            j = self.cells[place]
            sign = 1 if self.label[j] > 0 else -1
            for entry in range(outputs.starts[j], outputs.starts[j + 1]):
                if self.state[outputs.columns[entry]] != _ALONE:
                    self._add(outputs.columns[entry], sign * outputs.words[entry])
            self._spend(1 + outputs.starts[j + 1] - outputs.starts[j])

    def _feed_wide(self, outputs: _Outputs, values: list[int], first: int, last: int) -> None:
        """The same with small labels for the sums, since only their pattern matters."""
        sums: dict[int, int] = {}
        for place in range(first, last):
            j = self.cells[place]
            for entry in range(outputs.starts[j], outputs.starts[j + 1]):
                i = outputs.columns[entry]
                if self.state[i] != _ALONE:
                    value = values[entry] if self.label[j] > 0 else -values[entry]
                    sums[i] = sums.get(i, 0) + value
            self._spend(1 + outputs.starts[j + 1] - outputs.starts[j])
        sizes = {0: 0}
        for i, total in sums.items():
            self._add(i, sizes.setdefault(abs(total), len(sizes)) * (-1 if total < 0 else 1))

    def _add(self, cell: int, value: int) -> None:
        if self.state[cell] == _IDLE:
            self.state[cell], self.input[cell] = _FED, value
            self.fed[self.fed_count] = cell
            self.fed_count += 1
        else:
            self.input[cell] += value

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > _BETWEEN_CHECKS:
            self.work = 0
            backstop().check()  # This is plain Python, so signals and other threads get a turn.

    def _split(self) -> None:
        """Refine just enough for the subspace to contain `input`."""
        count = 0  # of the classes to divide, which take the places in `fed` that have been read
        for index in range(self.fed_count):
            cell = self.fed[index]
            self.state[cell] = _IDLE
            if self.input[cell]:
                k = abs(self.label[cell])
                if k == _ZERO:  # The cell leaves this class, so its label only has to keep a sign.
                    self.label[cell] = 1 if self.input[cell] > 0 else -1
                if self.label[cell] < 0:
                    self.input[cell] = -self.input[cell]
                if not self.moved[k]:
                    self.fed[count] = k
                    count += 1
                self.moved[k] += 1
                self._swap(self.place[cell], self.end[k] - self.moved[k])
        self.fed_count = 0
        for index in range(count):
            self._divide(self.fed[index])

    def _divide(self, k: int) -> None:
        """Make a class of the cells with each input. Those with none, or else the first, keep k."""
        last = self.end[k]
        first = last - self.moved[k]
        self.moved[k] = 0
        self._sort(first, last)
        if k != _ZERO and first == self.start[k]:
            first = self._end_of_run(first, last)
        self.end[k] = first
        self._mark_if_alone(k)
        # Of a class that has been tried, the largest part is spared.
        must_try_all, spared = k == _ZERO or self.is_pending[k], k
        while first < last:
            self.dimension += 1
            new, end = self.dimension, self._end_of_run(first, last)
            self.start[new], self.end[new] = first, end
            for place in range(first, end):
                cell = self.cells[place]
                self.label[cell] = new if self.label[cell] > 0 else -new
            self._mark_if_alone(new)
            if must_try_all or end - first <= self.end[spared] - self.start[spared]:
                self._postpone(new)
            else:
                self._postpone(spared)
                spared = new
            first = end

    def _sort(self, first: int, last: int) -> None:
        """By input, with a three-way quicksort, which takes one pass if all inputs are equal."""
        while last - first > 1:
            self.random = (self.random * 1_664_525 + 1_013_904_223) & 0x7FFFFFFF
            pivot = self.input[self.cells[first + (self.random * (last - first) >> 31)]]
            low, place, high = first, first, last
            while place < high:
                value = self.input[self.cells[place]]
                if value > pivot:
                    high -= 1
                    self._swap(place, high)
                else:
                    if value < pivot:
                        self._swap(place, low)
                        low += 1
                    place += 1
            self._spend(last - first)
            self._sort(first, low)
            first = high

    def _end_of_run(self, first: int, last: int) -> int:
        end = first + 1
        while end < last and self.input[self.cells[end]] == self.input[self.cells[first]]:
            end += 1
        return end

    def _swap(self, place: int, other: int) -> None:
        a, b = self.cells[place], self.cells[other]
        self.cells[place], self.cells[other] = b, a
        self.place[a], self.place[b] = other, place

    def _mark_if_alone(self, k: int) -> None:
        if k != _ZERO and self.end[k] - self.start[k] == 1:
            self.state[self.cells[self.start[k]]] = _ALONE

    def _postpone(self, k: int) -> None:
        self.pending[self.pending_count], self.is_pending[k] = k, True
        self.pending_count += 1
