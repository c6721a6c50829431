"""Multiply the tallies of a product's parts, in an order that keeps them small."""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Sequence, Set

from polydiag.by_parts.tallies.quotient_types import QuotientType, Types
from polydiag.by_parts.tallies.tally import Source, Tally, dimension, gluings, without
from polydiag.by_parts.tallies.weights import Scale
from polydiag.tasks import Steps

_Forgotten = Set[QuotientType]  # Types that nothing else can share, so that they are just colors.
_Powers = dict[int, Tally]  # By exponent.
_NONE: _Forgotten = frozenset()


class Multiplier:
    """With `traced`, each result remembers its sources."""

    def __init__(self, scale: Scale, traced: bool = False) -> None:
        self._scale, self._traced = scale, traced
        self._one = Tally({(): scale.weight()})

    def product(self, kinds: Sequence[tuple[Tally, int]], joins: bool) -> Steps[Tally]:
        """The product of so many copies of each tally. With `joins`, no other part shares their
        classes, so a type is forgotten as soon as no other factor has it."""
        holders = Counter(kind for tally, _ in kinds for kind in tally.types())
        private = {kind for kind, count in holders.items() if count == 1 and joins}
        factors = []
        for kind, (tally, copies) in enumerate(kinds):
            factors.append((yield from self._power(Tally(tally.terms, kind), copies, private)))
        if joins:
            factors = yield from self._eliminate(factors)
        # Long numbers multiply fastest with others of their length, so products go to the back.
        for place in range(0, 2 * len(factors) - 2, 2):
            factors.append((yield from self._times(factors[place], factors[place + 1])))
        return factors[-1] if factors else self._one

    def _eliminate(self, factors: list[Tally]) -> Steps[list[Tally]]:
        """Bucket elimination, the rarest type first."""
        types = {factor: factor.types() for factor in factors}
        while holders := Counter(kind for held in types.values() for kind in held):
            rarest = min(holders, key=lambda kind: (holders[kind], kind))
            bucket = sorted((f for f in types if rarest in types[f]), key=lambda f: -len(f.terms))
            result, held = self._one, set[QuotientType]()
            for factor in bucket:
                holders.subtract(types[factor])
                held |= types.pop(factor)
                result = yield from self._times(result, factor, {t for t in held if not holders[t]})
            types[result] = result.types()
        return list(types)

    def _power(self, tally: Tally, copies: int, private: _Forgotten) -> Steps[Tally]:
        if not tally.types():
            result = tally
            for bit in bin(copies)[3:]:
                result = yield from self._times(result, result)
                result = (yield from self._times(result, tally)) if bit == "1" else result
            return result
        if copies == 1:
            return (yield from self._times(tally, self._one, private))
        # Groups of terms with no type in common never meet, so the binomial theorem applies.
        *groups, last = _groups(tally, private)
        powers = {0: self._one}
        for group in groups:
            own = yield from self._powers(group, range(copies + 1), private)
            before, powers = powers, {}
            for count in range(copies + 1):
                powers[count] = yield from self._mixed(before, own, count)
        own = yield from self._powers(last, range(0 if groups else copies, copies + 1), private)
        return (yield from self._mixed(powers, own, copies))

    def _powers(self, tally: Tally, exponents: range, private: _Forgotten) -> Steps[_Powers]:
        for kind in tally.types():
            if kind in private and list(tally.terms) == [((kind, 1),)]:
                return (yield from self._powers_of_a_type(tally, kind, exponents.stop))
        powers, power = {}, self._one
        for exponent in range(exponents.stop):
            power = (yield from self._times(power, tally)) if exponent else power
            if exponent in exponents:
                powers[exponent] = yield from self._times(power, self._one, private)
        return powers

    def _powers_of_a_type(self, tally: Tally, kind: QuotientType, stop: int) -> Steps[_Powers]:
        """The copies fall into sets that are glued into one, so Bell's triangle counts them.

        A large sparse network has thousands of equal components, too many to glue one by one.
        """
        scale, types = self._scale, ((kind, 1),)
        glued = [self._one, tally]
        powers = {0: self._one}

        def traced(copies: int) -> Steps[Tally]:
            """The same power, as a sum over the size of the set that has the first copy."""
            result = Tally()
            for size in range(1, copies + 1):
                if size == len(glued):
                    glued.append((yield from self._times(glued[-1], tally)))
                    glued[size].terms = {types: glued[size].terms.get(types, 0)}
                ways = math.comb(copies - 1, size - 1)
                yield from self._times(glued[size], powers[copies - size], {kind}, ways, result)
            powers[copies].sources, powers[copies].traced = result.sources, None
            return result

        row, own = [scale.weight()], scale.weight()
        for copies in range(1, stop):
            yield copies // 2
            first = scale.shift(row[-1], kind.dimension)
            row = list(itertools.accumulate((kind.symmetries * w for w in row), initial=first))
            own *= tally.terms[types]
            powers[copies] = Tally({(): own * first})
            if self._traced:
                powers[copies].traced = functools.partial(traced, copies)
        return powers

    def _mixed(self, left: _Powers, right: _Powers, copies: int) -> Steps[Tally]:
        result = Tally()
        for count, tally in left.items():
            if ways := math.comb(copies, count):
                yield from self._times(tally, right[copies - count], _NONE, ways, result)
        return result

    def _times(
        self,
        left: Tally,
        right: Tally,
        forgotten: _Forgotten = _NONE,
        copies: int = 1,
        result: Tally | None = None,
    ) -> Steps[Tally]:
        """So many copies of the product, added to `result` if that is given."""
        result = result or Tally()
        for a, weight in left.terms.items():
            yield 5 * len(right.terms)
            for b, other in right.terms.items():
                both = weight * other
                for ways, glued in gluings(a, b):
                    kept, term = without(glued, forgotten) if forgotten else glued, both
                    if len(kept) < len(glued):
                        term = self._scale.shift(both, dimension(glued) - dimension(kept))
                    result.add_term(kept, term * (copies * ways))
                    if self._traced:
                        source = Source(copies * ways, glued, (left, a), (right, b))
                        result.sources.setdefault(kept, []).append(source)
        return result


def _groups(tally: Tally, private: _Forgotten) -> list[Tally]:
    """The terms, connected by their types. The last group has those that are not private."""
    groups: list[tuple[set[QuotientType | None], list[Types]]] = [({None}, [])]
    for types in tally.terms:
        names = {kind if kind in private else None for kind, _ in types} or {None}
        touched = [group for group in groups if group[0] & names]
        groups = [group for group in groups if not group[0] & names]
        terms = [types, *(other for _, others in touched for other in others)]
        groups.append((names.union(*(group[0] for group in touched)), terms))
    groups.sort(key=lambda group: None in group[0])
    return [Tally({t: tally.terms[t] for t in terms}, tally.kind) for _, terms in groups if terms]
