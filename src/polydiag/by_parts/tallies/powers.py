"""Formulas for many copies of a part that share their types with nothing else."""

import math
from collections import Counter, deque
from collections.abc import Callable
from typing import Any

from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.tallies.tally import Tally
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.deadline import Deadline
from polydiag.tasks import Steps

_WORTH_FLINT = 200  # copies
_WIDEST = 200  # The greatest step that the recurrences take.


def weight(tally: Tally, copies: int, scale: Scale, deadline: Deadline) -> Steps[Weight | None]:
    """That of the power, or None if no formula applies."""
    if copies == 1 or not tally.types():
        return tally.alone(scale) ** copies
    if scale.width or any(sum(count for _, count in types) > 1 for types in tally.terms):
        return None
    rates = Counter[int]()
    for types, count in tally.terms.items():
        for kind, _ in types:
            rates[count * kind.symmetries] += count
    if len(tally.terms) == 1 and rates[step := max(rates)] == step:
        return step**copies * partitions.weight(copies, scale, deadline)
    if max(rates) > _WIDEST:
        return None
    return (yield from moment(copies, tally.terms.get((), 0), rates))


def moment(n: int, constant: int, rates: dict[int, int]) -> Steps[int]:
    """The mean of (constant + v)ⁿ, where v has the generating function G with G'/G = Σ a uᵐ⁻¹
    for the pairs (m, a) in `rates`.

    Let a type with g automorphisms have q labelled copies, where q has a Poisson distribution with
    mean 1/g. A term with k copies can be laid onto them in gᵏ q!/(q − k)! ways, whose mean is 1,
    and parts do so independently. So a term with one copy and count a adds m q to v, where m = a g.

    The mean depends only on the first n derivatives of G at 1. So G may be replaced by its Taylor
    polynomial P there, whose coefficients are the weights of a finite form of Dobiński's formula.
    Both sets of coefficients follow from the differential equation, and are kept times n!.

    >>> from polydiag.scheduler import finish
    >>> [finish(moment(n, 1, {2: 1}), Deadline()) for n in range(1, 7)]  # The Dowling numbers.
    [2, 6, 24, 116, 648, 4088]
    """
    integer: Callable[[int], Any] = int
    if n >= _WORTH_FLINT:
        from flint import fmpz

        integer = fmpz
    widest, whole = max(rates), integer(math.factorial(n))
    work = 5 + whole.bit_length() // 200
    slopes = [sum(a * math.comb(m - 1, j) for m, a in rates.items()) for j in range(widest)]
    taylor, first = deque([whole], widest), whole  # The latest coefficient comes first.
    for k in range(1, n + 1):
        yield work
        taylor.appendleft(sum(s * c for s, c in zip(slopes, taylor, strict=False)) // k)
        first += -taylor[0] if k % 2 else taylor[0]
    # P' lacks these multiples of (u − 1)ⁿ, (u − 1)ⁿ⁺¹, ... Each is expanded as v goes up.
    lacking = [
        (-1) ** (n + j) * sum(s * c for s, c in zip(slopes[j:], taylor, strict=False))
        for j in range(widest)
    ]
    weights, total = deque([first], widest), 0
    for v in range(n + 1):
        yield work
        total += weights[0] * integer(constant + v) ** n
        following = sum(a * weights[m - 1] for m, a in rates.items() if m <= len(weights))
        weights.appendleft((following - sum(lacking)) // (v + 1))
        lacking = [c * (v - n - j) // (v + 1) for j, c in enumerate(lacking)]
    return int(total // whole)
