"""Set partitions, which are the patterns of a class that nothing ties."""

import bisect
import functools
import itertools
import math
import random
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from polydiag import child_process
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.deadline import Deadline

_WORTH_FLINT = 200  # cells
_QUICK = 8000  # cells, whose Bell number takes a fraction of a second


def weight(size: int, scale: Scale, deadline: Deadline) -> Weight:
    """The Bell number, or the Stirling numbers as a polynomial.

    >>> weight(5, Scale(), Deadline()), Scale(3).counts(weight(5, Scale(3), Deadline()))
    (52, {1: 1, 2: 15, 3: 25})
    """
    if scale.width is not None and scale.width**2 < size:
        return scale.of({k: _stirling(size, k) for k in scale.window(range(1, size + 1))})
    if scale.width is not None:
        from flint import fmpz_poly

        polynomial = fmpz_poly([1])
        for _ in range(size):
            deadline.check()
            polynomial = (polynomial + polynomial.derivative()).left_shift(1)
        return scale.of(dict(enumerate(map(int, polynomial.coeffs()))))
    if size < _WORTH_FLINT:
        return sum(_urns(size)) // math.factorial(size)
    return _bell(size) if size < _QUICK else child_process.call(__name__, "_bell", size, deadline)


def beside(pinned: dict[int, int], size: int, scale: Scale, deadline: Deadline) -> Weight:
    """The partitions of so many free cells together with some others, which alone have so many
    partitions into each number of colors.

    With k colors given, one more free cell either takes one of those or brings a further one. So
    the numbers for k + 1 given colors are differences of those for k.
    """
    most = max(pinned)
    rows = [Counter(scale.counts(weight(size + j, scale, deadline))) for j in range(most + 1)]
    total, window = Counter[int](), scale.window(range(1, size + most + 1))
    for k in range(most + 1):
        total.update({d: count * pinned.get(k, 0) for d, count in rows[0].items()})
        rows = [
            Counter({d: b[d] - k * a[d] for d in {*a, *b}}) for a, b in itertools.pairwise(rows)
        ]
    return scale.of({d: count for d, count in total.items() if d in window or not scale.width})


def each(size: int, colors: range) -> Iterator[list[int]]:
    """Those with a number of colors in the range, which is not empty, in lexicographic order.

    >>> list(each(3, range(2, 4)))
    [[1, 1, 2], [1, 2, 1], [1, 2, 2], [1, 2, 3]]
    """
    labels = [1]
    while True:
        new = range(max(labels) + 1, colors.start + 1)
        labels = [*labels, *[1] * (size - len(labels) - len(new)), *new]
        yield labels
        before = [0, *itertools.accumulate(labels, max)]
        rising = (i for i in range(size - 1, 0, -1) if labels[i] < min(before[i] + 1, colors[-1]))
        if not (cell := next(rising, 0)):
            return
        labels = [*labels[:cell], labels[cell] + 1]


def draws(size: int, rng: random.Random, deadline: Deadline) -> Iterator[list[int]]:
    """Stam's method, with finitely many urns: pick their number, and throw each cell into one."""
    whole = weight(size, Scale(), deadline) * math.factorial(size)
    terms, totals = _urns(size), [0]
    while True:
        rank = rng.randrange(whole)
        while totals[-1] <= rank:  # most of the weight is on few urns
            deadline.check()
            totals.append(totals[-1] + next(terms))
        urns = bisect.bisect(totals, rank)
        yield [rng.randrange(urns) + 1 for _ in range(size)]


def draw_with(size: int, colors: int, rng: random.Random, deadline: Deadline) -> list[int]:
    """The last cell is alone in its color, or joins one that the others have."""
    labels = []
    for left in range(size, 0, -1):
        deadline.check()
        if rng.randrange(_stirling(left, colors)) < _stirling(left - 1, colors - 1):
            labels.append(colors)
            colors -= 1
        else:
            labels.append(rng.randrange(colors) + 1)
    return labels


def _urns(size: int) -> Iterator[int]:
    """For 1, 2, ... urns: n! times their term in the finite form of Dobiński's formula."""
    integer: Callable[[int], Any] = int
    if size >= _WORTH_FLINT:
        from flint import fmpz

        integer = fmpz
    derangements = choices = integer(1)
    for cells in range(1, size + 1):
        derangements = cells * derangements + (-1) ** cells
    for urns, spare in zip(range(1, size + 1), range(size, 0, -1), strict=True):
        derangements = (derangements - (-1) ** spare) // spare  # now of size − urns
        choices = choices * spare // urns
        yield int(choices * derangements * integer(urns) ** size)


def _bell(size: int) -> int:
    from flint import fmpz

    return int(fmpz.bell_number(size))


@functools.lru_cache(4096)
def _stirling(size: int, colors: int) -> int:
    from flint import fmpz

    return int(fmpz.stirling_s2(size, colors))
