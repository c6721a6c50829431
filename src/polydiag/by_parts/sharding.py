"""One shard's summand of a count. A product is linear in each factor, so one part is divided.

The shards never talk, so each decision here depends on counted work on one thread alone.
"""

from collections import deque
from contextlib import closing
from typing import cast

from polydiag import thresholds
from polydiag.by_parts import rules
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.counting import Counting
from polydiag.by_parts.leaves import Searcher
from polydiag.by_parts.part import Part, Product
from polydiag.by_parts.rules import Rule
from polydiag.by_parts.tallies.tally import Tally
from polydiag.tasks import Steps

_CASES = 256  # Each shard gets about so many, so that their work evens out.


class Sharding:
    """The shard has a number from 0. `alone` searches on one thread of this process."""

    def __init__(self, counting: Counting, alone: Searcher, number: int, total: int) -> None:
        self._counting, self._alone, self._number, self._total = counting, alone, number, total

    def summand(self, node: Part | Product) -> Steps[Tally]:
        if isinstance(node, Product):
            return (yield from self._of_product(node))
        tally, rule = Tally(), rules.rule_for(node)
        if rule in rules.PLAIN_SUMS:
            for _, case in self._counting.cases(node, rule):
                assert isinstance(case, Product)
                tally.add((yield from self._of_product(case)))
            return tally
        if rule in (Rule.COLORS, Rule.SINKS):
            return (yield from self._of_race(node))
        if rule is Rule.LEAF:
            return (yield from self._counting.search(node, tally, 0, is_sharded=True))
        return (yield from self._undivided(node))  # A recurrence or a sweep cannot be divided.

    def _undivided(self, node: Part | Product) -> Steps[Tally]:
        return Tally() if self._number else (yield from self._counting.known(node)).tally

    def _of_race(self, part: Part) -> Steps[Tally]:
        """A part that is soon counted is the first shard's. In any other, the way that has found
        more by then is divided."""
        trial, work = Counting(self._counting.scale, self._alone, self._counting.deadline), 0
        with closing(trial.known(part)) as steps:
            while work < 2 * thresholds.HEAD_START:
                try:
                    yield (step := next(steps))
                except StopIteration as end:
                    return Tally() if self._number else cast(Tally, end.value.tally)
                work += step
        rule = trial.leader(0) if trial.open else Rule.COLORS
        if rule is Rule.SINKS:  # One thread lists the core in the same order for every shard.
            share = self._number, self._total
            return (yield from trial.summed(part, Tally(), share))
        if rule is Rule.LEAF or rules.searching_rule(part) is not Rule.COLORS:
            return (yield from self._counting.search(part, Tally(), 0, is_sharded=True))
        return (yield from self._dealt(part))

    def _of_product(self, product: Product) -> Steps[Tally]:
        if not product.parts:
            return (yield from self._undivided(product))
        largest = max(product.parts, key=lambda part: (part.is_tied, len(part)))
        factors = [(yield from self.summand(largest))]
        for part in product.parts if factors[0].terms else ():
            if part is not largest:
                factors.append((yield from self._counting.known(part)).tally)
        return (yield from self._counting.multiplied(product, factors))

    def _dealt(self, part: Part) -> Steps[Tally]:
        """Choose the color far enough to have many cases for each shard, and take turns."""
        cases = deque(self._counting.cases(part, Rule.COLORS))
        whole: list[tuple[int, Choice | Product]] = []
        while cases and len(cases) + len(whole) < _CASES * self._total:
            ways, case = cases.popleft()
            if isinstance(case, Choice):
                yield case.work
                cases += [(ways * w, c) for w, c in self._counting.cases(case, Rule.COLORS)]
            else:
                whole.append((ways, case))
        tally = Tally()
        for ways, case in [*whole, *cases][self._number :: self._total]:
            tally.add((yield from self._counting.known(case)).tally, ways)
        return tally
