"""Which factors of a circuit go together. No choice here can change a result."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Set

from polydiag.by_parts.tallies.gates import Gate
from polydiag.by_parts.tallies.quotient_types import QuotientType, Types
from polydiag.by_parts.tallies.tally import Tally


def ending_with(kind: QuotientType, factors: list[Gate]) -> set[QuotientType]:
    """The types of one bucket. Each type that outlasts a bucket multiplies its cost, so a type is
    taken along if the bucket has most of its copies anyway."""
    ending, more = set[QuotientType](), {kind}
    while more:
        ending, balance = ending | more, Counter[QuotientType]()
        for factor in factors:
            (balance.update if factor.types & ending else balance.subtract)(factor.degrees)
        more = {other for other, surplus in balance.items() if surplus > 0} - ending
    return ending


def halves(bucket: list[Gate], ending: Set[QuotientType]) -> tuple[list[Gate], list[Gate]]:
    """Two halves have far fewer terms than their product, which is never written out. But a type
    that both have and that does not end is costly, so the factors with such types come first."""
    order = sorted(bucket, key=lambda factor: (factor.types <= ending, -len(factor.polynomial)))
    firsts, seconds = list(_guesses(order)), list(_guesses(reversed(order)))

    def cost(cut: int) -> int:
        (work, left), (more, right) = firsts[cut], seconds[-1 - cut]
        pairs = math.prod(
            (min(left[t], right[t]) + 1) * (1 if t in ending else (left[t] + 1) * (right[t] + 1))
            for t in left | right
        )
        return work + more + pairs

    cut = min(range(1, len(order) + 1), key=cost)
    return order[:cut], order[cut:]


def _guesses(factors: Iterable[Gate]) -> Iterator[tuple[int, Counter[QuotientType]]]:
    """For none, one, two, ... of them: a guess at the work of multiplying them, and the degrees."""
    work, terms, degrees = 0, 1, Counter[QuotientType]()
    yield work, degrees
    for factor in factors:
        degrees, terms = degrees + factor.degrees, terms * len(factor.polynomial)
        work += terms
        terms = min(terms, math.prod(degree + 1 for degree in degrees.values()))
        yield work, degrees


def groups(tally: Tally, private: Set[QuotientType]) -> list[list[Types]]:
    """The terms, connected by their types. The last group has those that are not private."""
    found: list[tuple[set[QuotientType | None], list[Types]]] = [({None}, [])]
    for types in tally.terms:
        names = {kind if kind in private else None for kind, _ in types} or {None}
        touched = [group for group in found if group[0] & names]
        found = [group for group in found if not group[0] & names]
        terms = [types, *(other for _, others in touched for other in others)]
        found.append((names.union(*(group[0] for group in touched)), terms))
    found.sort(key=lambda group: None in group[0])
    return [terms for _, terms in found if terms]
