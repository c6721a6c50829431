"""Sets of patterns that a recurrence counts, and how they are counted, listed and drawn.

This is the decomposition in miniature. A formula is a sum of cases, and a case is a product of
smaller formulas. Unlike a part, a formula has no rows, and so making one costs next to nothing.
"""

import itertools
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from polydiag import thresholds
from polydiag.by_parts.formulas.pools import Pool
from polydiag.by_parts.part import Labels, less, meet_ranges, sum_of_ranges
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.by_parts.traversal import Call, depth_first, draws, unwound
from polydiag.coloring import Coloring
from polydiag.deadline import Deadline
from polydiag.tasks import Steps

Factors = Sequence["Formula | Pool"]


class Case(NamedTuple):
    """So many ways to choose so many colors, each of which leaves formulas like these."""

    ways: int
    colors: int
    rest: Factors
    # Paints each of the ways in turn, or with a generator a random one, and gives what it leaves.
    images: Callable[[Labels, random.Random | None], Iterator[Factors]]


class Formula(Protocol):
    @property
    def key(self) -> Hashable:
        """Formulas with one key have the same counts."""

    @property
    def span(self) -> range:
        """The dimensions that its patterns may have."""

    def cases(self, wanted: range) -> Iterable[int | Case]:
        """Work, and at least those cases that may have a wanted dimension."""


class Evaluation:
    """The weights of formulas, with a cache, and draws in proportion to them."""

    def __init__(self, scale: Scale, deadline: Deadline) -> None:
        self._scale, self._deadline = scale, deadline
        self._known: dict[Hashable, Weight] = {}

    def summands(
        self, formula: Formula, share: tuple[int, int] = (0, 1)
    ) -> Generator[int | tuple[Case, Weight]]:
        """Work, and each case with its weight. A share (k, n) has every n-th, from the k-th."""
        turns = itertools.cycle(range(share[1]))
        for case in formula.cases(self._scale.window(formula.span)):
            if isinstance(case, int):
                yield case
            elif next(turns) == share[0]:
                yield case, (yield from unwound(self._of_case(case)))

    def _of_case(self, case: Case) -> Call[Weight]:
        weight = self._scale.weight(case.ways, case.colors)
        for factor in case.rest:
            known = self._known.get(factor.key)
            weight = weight * ((yield self._weight(factor)) if known is None else known)
        yield (1 + len(case.rest)) * (5 + self._scale.size(weight) // 50)
        return weight

    def _weight(self, formula: Formula | Pool) -> Call[Weight]:
        if (weight := self._known.get(key := formula.key)) is not None:
            return weight
        if isinstance(formula, Pool):
            weight = formula.weight(self._scale, self._deadline)
        else:
            weight = 0
            for case in formula.cases(self._scale.window(formula.span)):
                if isinstance(case, int):
                    yield case
                else:
                    weight = weight + (yield from self._of_case(case))
        if len(self._known) > thresholds.MOST_HELD:
            self._known.clear()
        self._known[key] = weight
        return weight

    def draw(
        self, formula: Formula, weight: Weight, size: int, colors: list[int], rng: random.Random
    ) -> Steps[list[Coloring]]:
        """A pattern of so many cells for each of these kept dimensions. The weight is its own."""
        samples: list[tuple[Labels, int]] = [([0] * size, count) for count in colors]
        stack: list[tuple[Formula | Pool, list[tuple[Labels, int]]]] = [(formula, samples)]
        while stack:
            factor, waiting = stack.pop()
            if isinstance(factor, Pool):
                factor.draw(waiting, self._scale, rng, self._deadline)
                continue
            if factor is not formula:
                weight = yield from unwound(self._weight(factor))
            for case, labels, count in (yield from self._chosen(factor, weight, waiting, rng)):
                rest = next(case.images(labels, rng))
                shares = yield from self._shares(rest, count - self._scale.kept(case.colors), rng)
                stack += [(f, [(labels, share)]) for f, share in zip(rest, shares, strict=True)]
        return [Coloring.from_labels(labels) for labels, _ in samples]

    def _chosen(
        self,
        formula: Formula,
        weight: Weight,
        samples: list[tuple[Labels, int]],
        rng: random.Random,
    ) -> Steps[list[tuple[Case, Labels, int]]]:
        """A case for each sample. They are drawn by rank, since there may be too many to keep."""
        ranks = defaultdict(list)
        for labels, colors in samples:
            ranks[colors].append((rng.randrange(self._scale.count(weight, colors)), labels))
        for waiting in ranks.values():
            waiting.sort(key=lambda pair: -pair[0])
        chosen, passed = [], Counter[int]()
        for step in self.summands(formula):
            if isinstance(step, int):
                yield step
                continue
            for colors, waiting in ranks.items():
                passed[colors] += self._scale.count(step[1], colors)
                while waiting and waiting[-1][0] < passed[colors]:
                    chosen.append((step[0], waiting.pop()[1], colors))
            if len(chosen) == len(samples):
                break
        return chosen

    def _shares(self, factors: Factors, colors: int, rng: random.Random) -> Steps[list[int]]:
        """How many of a product's kept colors each factor has."""
        scale, weights = self._scale, []
        if scale.width is None:
            return [0] * len(factors)
        for factor in factors:
            weights.append((yield from unwound(self._weight(factor))))
        later = itertools.accumulate(weights[:0:-1], lambda a, b: a * b, initial=scale.weight())
        shares = []
        for weight, rest in zip(weights, reversed(list(later)), strict=False):
            counts = scale.counts(weight).items()
            shares.append(
                next(draws([(d, c * scale.count(rest, colors - d)) for d, c in counts], rng))
            )
            colors -= shares[-1]
        return shares


@dataclass(eq=False)
class _Chain:
    """The formulas that are still to be painted."""

    formula: Formula | Pool
    rest: "_Chain | None"
    later: range  # The dimensions that the rest may have.


_Position = tuple[_Chain | None, range]  # With the dimensions that are wanted of the chain.


def colorings(formula: Formula, size: int, wanted: range) -> Generator[int | Coloring]:
    """Work, and the patterns of so many cells that have these dimensions."""
    labels, found = [0] * size, 0

    def following(position: _Position) -> Generator[int | _Position | None]:
        chain, wanted = position
        if not chain:
            yield from [None] * (0 in wanted)
            return
        own = range(wanted.start - chain.later.stop + 1, wanted.stop - chain.later.start)
        own = meet_ranges(own, chain.formula.span)
        if isinstance(chain.formula, Pool):
            families: Iterable[int | tuple[int, Iterable[Factors]]]
            families = chain.formula.families(labels, own)
        else:
            families = (
                case if isinstance(case, int) else (case.colors, case.images(labels, None))
                for case in chain.formula.cases(own)
            )
        for family in families if own else ():
            if isinstance(family, int):
                yield family
                continue
            before = found
            for factors in family[1]:
                rest, later = chain.rest, chain.later
                for factor in factors:
                    rest, later = _Chain(factor, rest, later), sum_of_ranges([later, factor.span])
                yield 10 + 5 * len(factors)
                yield rest, less(wanted, family[0])
                if found == before:  # The other images have the same dimensions, and so fail too.
                    break

    start: _Position = _Chain(formula, None, range(1)), wanted
    for step in depth_first(start, following, lambda position: position):
        found += step is None
        yield Coloring.from_labels(labels) if step is None else step
