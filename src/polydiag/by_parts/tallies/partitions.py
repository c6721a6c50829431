"""Set partitions, which are the patterns of cells that nothing ties."""

import bisect
import functools
import itertools
import math
import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from polydiag import child_process
from polydiag.by_parts import traversal
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.deadline import Deadline

_WORTH_FLINT = 200  # cells
_QUICK = 8000  # cells, whose Bell number takes a fraction of a second


class Options(NamedTuple):
    """What a cell may do besides opening a color. A pattern has a *slot* for each cell: 1, 2, ...
    for the given colors, and then `signs` slots for each new one. Only new colors are counted."""

    given: int = 0
    signs: int = 1  # 2 if a cell may also take a new color's opposite.


_PLAIN = Options()


def weight(size: int, scale: Scale, deadline: Deadline, options: Options = _PLAIN) -> Weight:
    """The Bell number, or the Stirling numbers as a polynomial. With other options these are known
    as r-Dowling and r-Whitney numbers.

    >>> weight(5, Scale(), Deadline()), Scale(3).counts(weight(5, Scale(3), Deadline()))
    (52, {1: 1, 2: 15, 3: 25})
    >>> weight(3, Scale(), Deadline(), Options(given=1, signs=2))
    24
    """
    given, signs = options
    if scale.width is not None and scale.width**2 < size:
        window = scale.window(range(not given, size + 1))
        return scale.of({k: _whitney(size, k, options) for k in window})
    if scale.width is not None:
        from flint import fmpz_poly

        polynomial = fmpz_poly([1])
        for _ in range(size):
            deadline.check()
            polynomial = given * polynomial + (
                polynomial + signs * polynomial.derivative()
            ).left_shift(1)
        return scale.of(dict(enumerate(map(int, polynomial.coeffs()))))
    if size < _WORTH_FLINT or signs > 1:
        return sum(_urns(size, options, deadline)) // (signs**size * math.factorial(size))
    # One more cell takes one of k given colors or brings another, so differences add given colors.
    numbers = [_timed_bell(size + k, deadline) for k in range(given + 1)]
    for k in range(given):
        numbers = [later - k * earlier for earlier, later in itertools.pairwise(numbers)]
    return numbers[0]


def each(size: int, colors: range, options: Options = _PLAIN) -> Iterator[list[int]]:
    """Those with a number of colors in the range, which is not empty, in lexicographic order.

    >>> list(each(3, range(2, 4)))
    [[1, 1, 2], [1, 2, 1], [1, 2, 2], [1, 2, 3]]
    """
    given, signs = options
    limit = given + signs * colors[-1]

    def opening(top: int) -> int:
        """The slot that opens the next color, if this one is the greatest so far."""
        return given + 1 if top <= given else top + 1 + (given - top) % signs

    slots = [] if given else [1]
    while True:
        new = range(opening(max(slots, default=0)), given + signs * colors.start + 1, signs)
        slots = [*slots, *[1] * (size - len(slots) - len(new)), *new]
        yield slots
        before = [0, *itertools.accumulate(slots, max)]
        rising = (i for i in reversed(range(size)) if slots[i] < min(opening(before[i]), limit))
        if (cell := next(rising, None)) is None:
            return
        slots = [*slots[:cell], slots[cell] + 1]


def draws(
    size: int, rng: random.Random, deadline: Deadline, options: Options = _PLAIN
) -> Iterator[list[int]]:
    """Stam's method, with finitely many urns: pick their number, and throw each cell into one."""
    given, signs = options
    whole = weight(size, Scale(), deadline, options) * signs**size * math.factorial(size)
    terms, totals = _urns(size, options, deadline), [0]
    while True:
        rank = rng.randrange(whole)
        while totals[-1] <= rank:  # most of the weight is on few urns
            totals.append(totals[-1] + next(terms))
        slots = given + signs * (bisect.bisect(totals, rank) - 1)
        yield [rng.randrange(slots) + 1 for _ in range(size)]


def draw_with(
    size: int, colors: int, rng: random.Random, deadline: Deadline, options: Options = _PLAIN
) -> list[int]:
    """Of the cells in new colors, the last is alone in its color, or joins one of the others'."""
    given, signs = options
    cells = next(traversal.draws(_by_new_cells(size, colors, options), rng))
    slots = [rng.randrange(given) + 1 for _ in range(size - cells)]
    for left in range(cells, 0, -1):
        deadline.check()
        is_alone = rng.randrange(_stirling(left, colors)) < _stirling(left - 1, colors - 1)
        color = colors - 1 if is_alone else rng.randrange(colors)
        slots.append(given + signs * color + rng.randrange(signs) + 1)
        colors -= is_alone
    rng.shuffle(slots)
    return slots


def _whitney(size: int, colors: int, options: Options) -> int:
    """The patterns with so many new colors, by the shorter of two sums."""
    given, signs = options
    if not given or 2 * colors > size:
        return sum(count for _, count in _by_new_cells(size, colors, options))
    terms = (math.comb(colors, k) * (given + signs * k) ** size for k in range(colors + 1))
    onto = sum(-term if (colors - k) % 2 else term for k, term in enumerate(terms))
    return int(onto // (signs**colors * math.factorial(colors)))


def _by_new_cells(size: int, colors: int, options: Options) -> Iterator[tuple[int, int]]:
    """How many cells may be in so many new colors, each with its number of patterns."""
    given, signs = options
    for cells in range(colors if given else size, size + 1):
        others = math.comb(size, cells) * given ** (size - cells)
        yield cells, others * signs ** (cells - colors) * _stirling(cells, colors)


def _urns(size: int, options: Options, deadline: Deadline) -> Iterator[int]:
    """For 0, 1, ... urns: signsⁿ n! times their term in the finite form of Dobiński's formula."""
    given, signs = options
    integer: Callable[[int], Any] = int
    if size >= _WORTH_FLINT:
        from flint import fmpz

        integer = fmpz
    derangements = choices = integer(1)
    for cells in range(1, size + 1):
        derangements = signs * cells * derangements + (-1) ** cells
    for urns, spare in enumerate(range(size, -1, -1)):
        deadline.check()
        yield int(choices * derangements * integer(given + signs * urns) ** size)
        derangements = (derangements - (-1) ** spare) // (signs * spare or 1)
        choices = choices * spare // (urns + 1)


@functools.lru_cache(64)
def _timed_bell(size: int, deadline: Deadline) -> int:
    return _bell(size) if size < _QUICK else child_process.call(__name__, "_bell", size, deadline)


def _bell(size: int) -> int:
    from flint import fmpz

    return int(fmpz.bell_number(size))


@functools.lru_cache(4096)
def _stirling(size: int, colors: int) -> int:
    from flint import fmpz

    return int(fmpz.stirling_s2(size, colors))
