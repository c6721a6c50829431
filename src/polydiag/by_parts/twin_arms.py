"""Many arms of one cell that are alike, such as the leaves of a hub, counted by a formula.

Joining them one at a time would go through a state for each integer partition of half their number.
But a color with p cells and n opposite ones owes p − n times what one cell does, so each color has
an exponential generating function in its cells, and these multiply.
"""

import math
import random
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from polydiag.by_parts.arms import Arm
from polydiag.by_parts.states import Copy, Pattern, Place, Room, State, canonical, moved
from polydiag.by_parts.tallies.quotient_types import only_type
from polydiag.by_parts.traversal import draws

Placed = tuple[Arm, Pattern, list[Place]]  # With a place for each copy that the pattern brings.
_Series = Any  # FLINT's `fmpq_poly`.


def likeness(arm: Arm) -> Hashable:
    """The same for twins, and for no other arms. A twin may be zero, or have any color or sign."""
    part, links = arm.part, sorted(arm.terms)
    if len(part) > 1 or part.constraints or part.apart or min(links, default=-1) < 0:
        return part
    sign = 1 if arm.terms[links[0]][0] > 0 else -1
    kind = only_type(part)
    return (kind, *((link, sign * arm.terms[link][0]) for link in links)) if kind else part


class Twins:
    """Each comes with its two patterns: zero, and one color."""

    def __init__(self, twins: list[tuple[Arm, Pattern, Pattern]]) -> None:
        from flint import fmpq, fmpq_poly

        self._twins, self._size = twins, len(twins)
        self.copy: Copy = twins[0][2].brings.copies[0]  # What one of them brings.
        self._whole = math.factorial(self._size)
        self._zero = fmpq_poly([fmpq(1, math.factorial(n)) for n in range(self._size + 1)])
        self._colors: dict[int, _Series] = {}

    def counts(self, room: Room) -> Iterator[int | tuple[State, int, int]]:
        """Work, and for each state and number of free copies, how many patterns there are."""
        kind, debts = self.copy
        most = min(self._size, *(room[link] // abs(amount) for (link, _), amount in debts))
        stack = [(list[int](), self._zero)]
        while stack:
            excesses, series = stack.pop()
            for excess in range(max(excesses, default=1), most - sum(excesses) + 1):
                stack.append(([*excesses, excess], self._with_color(series, excess)))
            copies = (Copy(kind, tuple((key, k * a) for key, a in debts)) for k in excesses)
            state = canonical(State(tuple(copies)))
            orders = math.prod(map(math.factorial, Counter(excesses).values()))
            for free in range((self._size - sum(excesses)) // 2 + 1):
                yield 10 + self._size**2 // 100
                yield state, free, int(series[self._size] * self._whole) // orders
                # The free colors have no order, and no sign.
                series, orders = self._with_color(series, 0), orders * 2 * (free + 1)

    def draw(
        self, state: State, places: Sequence[Place], free: list[int], rng: random.Random
    ) -> Iterator[Placed]:
        """A pattern for each twin, given the places of the state's copies and of the free ones."""
        excesses = [*map(self._excess, state.copies), *[0] * len(free)]
        places = [*places, *((slot, (1,)) for slot in free)]
        series = [self._zero]
        for excess in excesses:
            series.append(self._with_color(series[-1], abs(excess)))
        left = rng.sample(self._twins, self._size)
        for number, excess in reversed(list(enumerate(excesses))):
            own, others, whole = self._colors[abs(excess)], series[number], self._whole
            shares = (
                (n, int(own[n] * others[len(left) - n] * whole)) for n in range(len(left) + 1)
            )
            size = next(draws(shares, rng))
            for sign in [1] * ((size + excess) // 2) + [-1] * ((size - excess) // 2):
                arm, _, pattern = left.pop()
                image = sign * self._excess(pattern.brings.copies[0])
                yield arm, pattern, [moved((number, (image,)), places)]
        yield from ((arm, zero, []) for arm, zero, _ in left)

    def _excess(self, copy: Copy) -> int:
        """How many times it owes what the first twin does."""
        return copy.debts[0][1] // self.copy.debts[0][1]

    def _with_color(self, series: _Series, excess: int) -> _Series:
        """One more color, which has so many more cells than its opposite, and at least one."""
        from flint import fmpq, fmpq_poly

        if excess not in self._colors:
            terms = [fmpq(0)] * (self._size + 1)
            for n in range(not excess, (self._size - excess) // 2 + 1):
                terms[2 * n + excess] = fmpq(1, math.factorial(n) * math.factorial(n + excess))
            self._colors[excess] = fmpq_poly(terms)
        return (series * self._colors[excess]).truncate(self._size + 1)
