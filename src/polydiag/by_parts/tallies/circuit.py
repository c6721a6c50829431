"""Multiply tallies that share types, in an order that keeps the polynomials small.

The steps form an arithmetic circuit, and a sample is drawn by going back through its gates.
"""

import bisect
import functools
import math
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set

from polydiag.by_parts.tallies import buckets
from polydiag.by_parts.tallies.gates import Gate, Inputs, Origins
from polydiag.by_parts.tallies.polynomials import Polynomial, Ring, Term
from polydiag.by_parts.tallies.quotient_types import QuotientType, Types
from polydiag.by_parts.tallies.tally import Tally, without
from polydiag.by_parts.tallies.weights import Scale
from polydiag.tasks import Steps

_Powers = dict[int, Gate]  # By exponent.
_Summand = tuple[int, Gate, Gate]  # So many times the product of the two.


class Circuit:
    """For so many copies of each tally. With `joins`, no other part shares their classes, so a type
    is forgotten as soon as no other factor has it. Only if it is `traced` are the gates kept."""

    def __init__(
        self, scale: Scale, kinds: Sequence[tuple[Tally, int]], joins: bool, traced: bool = False
    ) -> None:
        self._scale, self._kinds, self._joins, self._traced = scale, kinds, joins, traced
        holders = Counter(kind for tally, _ in kinds for kind in tally.types())
        self._private = {kind for kind, count in holders.items() if count == 1 and joins}
        # A type of one single part is never glued, and needs no variable.
        self._unique = self._private & {t for own, n in kinds if n == 1 for t in own.types()}
        self.ring = Ring(holders.keys() - self._unique, scale)
        self._one = Gate(self.ring.one, Counter(), _no_inputs)
        self._drawn: dict[tuple[Gate, Term], tuple[Origins, list[Inputs], list[int]]] = {}

    def product(self) -> Steps[Gate]:
        factors = []
        for number, (tally, copies) in enumerate(self._kinds):
            factors += yield from self._power(number, tally, copies)
        if self._joins:
            factors = yield from self._eliminate(factors)
        typed = [factor for factor in factors if factor.types]
        factors = [factor for factor in factors if not factor.types]
        for place in range(0, 2 * len(factors) - 2, 2):  # Numbers of equal length go together.
            factors.append((yield from self._times(factors[place], factors[place + 1])))
        return (yield from self._chain(typed + factors[-1:]))

    def draw(self, gate: Gate, term: Term, rng: random.Random) -> Steps[Inputs]:
        """In proportion to their counts. Only as many are worked out as it takes."""
        if (gate, term) not in self._drawn:
            self._drawn[gate, term] = gate.origins(term), [], []
        origins, inputs, totals = self._drawn[gate, term]
        rank = rng.randrange(self.ring.count(gate.polynomial, term))
        while not totals or totals[-1] <= rank:
            if isinstance(origin := next(origins), int):
                yield origin
            else:
                inputs.append(origin[0])
                totals.append(origin[1] + sum(totals[-1:]))
        return inputs[bisect.bisect(totals, rank)]

    def _eliminate(self, factors: list[Gate]) -> Steps[list[Gate]]:
        """Bucket elimination, the rarest type first."""
        while holders := Counter(kind for factor in factors for kind in factor.types):
            ending = buckets.ending_with(min(holders, key=lambda t: (holders[t], t)), factors)
            halves = []
            for half in buckets.halves([f for f in factors if f.types & ending], ending):
                halves.append((yield from self._chain(half)))
            factors = [factor for factor in factors if not factor.types & ending]
            factors.append((yield from self._times(halves[0], halves[1], ending)))
        return factors

    def _chain(self, factors: list[Gate]) -> Steps[Gate]:
        """A product costs the least if one of its factors is small, so the largest come first."""
        result = self._one
        for factor in sorted(factors, key=lambda factor: -len(factor.polynomial)):
            result = yield from self._times(result, factor)
        return result

    def _power(self, number: int, tally: Tally, copies: int) -> Steps[list[Gate]]:
        """Factors that make up so many copies."""
        base = self._input(number, tally.terms)
        width = self._scale.width or copies
        # Squaring pays where the powers have few terms.
        if not base.types or width ** (len(base.types) + 1) < copies:
            result = base
            for bit in bin(copies)[3:]:
                result = yield from self._times(result, result)
                result = (yield from self._times(result, base)) if bit == "1" else result
            return [self._forget(result, result.types & self._private)]
        if not base.types & self._private:
            return [base] * copies
        # Groups of terms with no type in common never meet, so the binomial theorem applies.
        *groups, last = (
            self._input(number, terms) for terms in buckets.groups(tally, self._private)
        )
        powers = {0: self._one}
        for group in groups:
            own = yield from self._powers(group, range(copies + 1))
            before, powers = powers, {}
            for count in range(copies + 1):
                powers[count] = yield from self._mixed(before, own, count)
        own = yield from self._powers(last, range(0 if groups else copies, copies + 1))
        return [(yield from self._mixed(powers, own, copies))]

    def _powers(self, base: Gate, exponents: range) -> Steps[_Powers]:
        """Each with the private types forgotten."""
        shapes = {term.types for term, _ in self.ring.terms(base.polynomial)}
        is_one_copy = any(shapes == {((kind, 1),)} for kind in base.types & self._private)
        powers, power = dict[int, Gate](), self._one
        for exponent in range(exponents.stop):
            power = (yield from self._times(power, base)) if exponent else power
            if is_one_copy or exponent in exponents:
                powers[exponent] = self._forget(power, power.types & self._private)
            if is_one_copy and exponent:  # Keeping the whole of Stirling's triangle would not do.
                sets = functools.partial(self._by_first_set, base, powers, exponent)
                power.origins, powers[exponent].origins = _no_inputs, sets
        return powers

    def _by_first_set(self, base: Gate, powers: _Powers, copies: int, term: Term) -> Origins:
        """Parts with a single copy each fall into sets that are glued into one."""
        glued, second_copy = base, self.ring.monomial(((min(base.types), 2),))
        for size in range(1, copies + 1):
            first, ways = self._forget(glued, base.types), math.comb(copies - 1, size - 1)
            yield from self._of_sum([(ways, first, powers[copies - size])], term)
            glued = yield from self._times(glued, base)
            glued.polynomial %= second_copy

    def _mixed(self, left: _Powers, right: _Powers, copies: int) -> Steps[Gate]:
        def summands() -> Iterator[_Summand]:
            ways = 1
            for count in range(min(copies + 1, len(left))):
                yield ways, left[count], right[copies - count]
                ways = ways * (copies - count) // (count + 1)

        total, degrees = self.ring.zero, Counter[QuotientType]()
        for ways, first, second in summands():
            product = yield from self._times(first, second)
            total = self.ring.cut(total + product.polynomial * ways)
            degrees |= product.degrees
        return self._gate(total, degrees, lambda term: self._of_sum(summands(), term))

    def _of_sum(self, summands: Iterable[_Summand], term: Term) -> Origins:
        for ways, first, second in summands:
            product = yield from self._times(first, second)
            yield [(product, term)], ways * self.ring.count(product.polynomial, term)

    def _times(
        self, left: Gate, right: Gate, ending: Set[QuotientType] = frozenset()
    ) -> Steps[Gate]:
        """The product, in which the types that are `ending` are forgotten."""
        common = sorted(left.types & right.types, key=lambda kind: (kind not in ending, kind))
        left, right = (self._forget(g, ending & g.types - set(common)) for g in (left, right))
        ending = ending & set(common)

        @functools.cache
        def marked() -> list[Gate]:
            return [self._forget(gate, ending, keeps_marks=True) for gate in (left, right)]

        def origins(term: Term) -> Origins:
            first, second = marked()
            for (a, b), count in ring.factors(first.polynomial, second.polynomial, term, ending):
                yield [(first, a), (second, b)], count

        ring, degrees = self.ring, left.degrees + right.degrees
        product = yield from ring.glued(left.polynomial, right.polynomial, common, ending)
        return self._gate(ring.cut(product), _without(degrees, ending), origins)

    def _forget(self, gate: Gate, kinds: Set[QuotientType], keeps_marks: bool = False) -> Gate:
        def origins(source: Gate, kind: QuotientType, term: Term) -> Origins:
            for whole, count in ring.recalled(source.polynomial, kind, term):
                yield [(source, whole)], count

        ring = self.ring
        for kind in sorted(kinds):
            whole, back = gate.polynomial, functools.partial(origins, gate, kind)
            rest = ring.marked(whole, kind) if keeps_marks else ring.forgotten(whole, [kind])
            gate = self._gate(rest, _without(gate.degrees, {kind}), back)
        return gate

    def _input(self, number: int, terms: Iterable[Types]) -> Gate:
        """These terms of one copy of a tally."""
        tally, origins = self._kinds[number][0], defaultdict(list)
        for types in terms:
            for private, count in self._scale.counts(tally.terms[types]).items():
                term = Term.of(types, private, self._scale)
                kept = Term(without(types, self._unique), term.colors)
                origins[kept].append(([(number, term)], count))
        counts = {term: sum(count for _, count in own) for term, own in origins.items()}
        degrees = Counter(dict(sorted({pair for term in counts for pair in term.types})))
        return Gate(self.ring.of(counts), degrees, lambda term: iter(origins[term]))

    def _gate(
        self,
        polynomial: Polynomial,
        degrees: Counter[QuotientType],
        origins: Callable[[Term], Origins],
    ) -> Gate:
        return Gate(polynomial, degrees, origins if self._traced else _no_inputs)


def _no_inputs(_: Term) -> Origins:
    yield (), 1


def _without(degrees: Counter[QuotientType], kinds: Set[QuotientType]) -> Counter[QuotientType]:
    return Counter({kind: degree for kind, degree in degrees.items() if kind not in kinds})
