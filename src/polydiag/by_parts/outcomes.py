"""What the patterns of a sweep's arms amount to, counted by state and term."""

from collections import Counter, defaultdict
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field

from polydiag import thresholds
from polydiag.by_parts import arms
from polydiag.by_parts.arms import Arm
from polydiag.by_parts.states import Account, Pattern, State, link_of, owed, settled, sorted_out
from polydiag.by_parts.tallies.polynomials import Term
from polydiag.by_parts.tallies.quotient_types import QuotientType
from polydiag.by_parts.tallies.weights import Scale
from polydiag.by_parts.twin_arms import Twins, likeness
from polydiag.tasks import Steps


@dataclass(eq=False)
class Outcomes:
    """Those of one arm, or of several twins. An arm with cases has a row for each instead."""

    most: Counter[Account]  # The most that it can add to each account.
    types: set[QuotientType] = field(default_factory=set)
    counts: dict[State, Counter[Term]] = field(default_factory=lambda: defaultdict(Counter))
    cases: list[list["Outcomes"]] = field(default_factory=list)
    twins: Twins | None = None
    # If it is traced: the patterns behind the counts, each with its state before it was sorted.
    patterns: dict[tuple[State, Term], list[tuple[Arm, Pattern, State]]] = field(
        default_factory=dict
    )


class Survey:
    """`patterns` gives work, and those patterns of an arm that have certain dimensions."""

    def __init__(
        self, patterns: Callable[[Arm, range], Generator[int | Pattern]], scale: Scale, traced: bool
    ) -> None:
        self._patterns, self._scale, self._traced = patterns, scale, traced

    def of_row(self, row: list[Arm], outside: Counter[int]) -> Steps[list[Outcomes]]:
        """Other arms have these weights of the row's links."""
        weights, alike, found = outside.copy(), defaultdict(list), []
        for arm in row:
            weights.update(arm.weights)
            alike[likeness(arm)].append(arm)
        for group in sorted(alike.values(), key=len):
            if len(group) == 1:
                room = Counter({k: weights[k] - own for k, own in group[0].weights.items()})
                found.append((yield from self._of_arm(group[0], room)))
            else:
                found.append((yield from self._of_twins(group, weights, found)))
        return found

    def _of_arm(self, arm: Arm, room: Counter[int]) -> Steps[Outcomes]:
        own, left = Outcomes(_most([arm])), thresholds.MOST_PATTERNS
        with closing(self._patterns(arm, self._scale.window(arm.span))) as steps:
            for pattern in steps:
                if isinstance(pattern, int):
                    yield pattern
                    continue
                if not left and (hub := arms.hub_of(arm.part)) is not None:
                    steps.close()
                    return (yield from self._of_cases(arm, hub, room))
                left -= 1
                if whole := settled(room, pattern.brings):
                    state, free = sorted_out(whole)
                    own.counts[state][term := Term.of(free, pattern.private, self._scale)] += 1
                    own.types.update(copy.kind for copy in whole.copies)
                    if self._traced:
                        own.patterns.setdefault((state, term), []).append((arm, pattern, whole))
        for state in own.counts:
            own.most |= owed(state)
        return own

    def _of_cases(self, arm: Arm, hub: int, room: Counter[int]) -> Steps[Outcomes]:
        own = Outcomes(_most([arm]))
        for case in arms.cases(arm, hub):
            own.cases.append(row := (yield from self.of_row(case, room)))
            most = sum((part.most for part in row), Counter[Account]())
            own.most |= Counter({a: w for a, w in most.items() if link_of(a) in arm.terms})
            own.types.update(*(part.types for part in row))
        return own

    def _of_twins(
        self, group: list[Arm], weights: Counter[int], known: list[Outcomes]
    ) -> Steps[Outcomes]:
        """The arms that are `known` may be able to pay far less than their weights."""
        members = []
        for arm in group:
            patterns = [p for p in self._patterns(arm, arm.span) if not isinstance(p, int)]
            zero, color = sorted(patterns, key=lambda pattern: pattern.coloring.dimension)
            members.append((arm, zero, color))
            yield arm.part.work
        twins = Twins(members)
        own, kind = Outcomes(_most(group), {twins.copy.kind}, twins=twins), twins.copy.kind
        room = {
            k: weights[k] - own.most[k] - sum(o.most[k] - o.most[k, kind] for o in known)
            for k in group[0].terms
        }
        for step in twins.counts(room):
            if isinstance(step, int):
                yield step
                continue
            state, free, count = step
            own.counts[state][Term.of(((kind, free),) if free else (), 0, self._scale)] = count
        for state in own.counts:
            own.most |= owed(state)
        return own


def _most(group: list[Arm]) -> Counter[Account]:
    most = Counter[Account]()
    for arm in group:
        most.update(dict[Account, int](arm.weights.items()))
    return most
