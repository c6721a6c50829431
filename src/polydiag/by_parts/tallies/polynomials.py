"""Tallies as polynomials, which FLINT can glue far more quickly than a loop over their terms.

There is a variable y for each type, and its exponent is the number of copies of that type. If the
scale keeps dimensions, the exponent of one more variable t is the number of all colors.

A term with a copies and one with b can glue m pairs in C(a, m) C(b, m) m! gᵐ ways, where g is the
number of the type's automorphisms. So the product of L and R is the sum of (gy)ᵐ/m! L⁽ᵐ⁾ R⁽ᵐ⁾ over
all m, as in Wick's theorem. No coefficient is ever negative.
"""

import itertools
import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, NamedTuple

from polydiag.by_parts.tallies.quotient_types import QuotientType, Types
from polydiag.by_parts.tallies.tally import Tally, dimension
from polydiag.by_parts.tallies.weights import Scale
from polydiag.errors import TooLarge
from polydiag.tasks import Steps

Polynomial = Any  # FLINT's `fmpz_mpoly`.

_MOST_TERMS = 3_000_000  # More would fill the memory.
_MOST_PAIRS = 10_000_000  # FLINT cannot be interrupted, so it multiplies so many terms at a time.


class Term(NamedTuple):
    types: Types
    colors: int  # All of them, or 0 if the scale does not keep dimensions.

    @classmethod
    def of(cls, types: Types, private: int, scale: Scale) -> "Term":
        """That of a subspace with these copies, and so many other colors."""
        return cls(types, scale.kept(private + dimension(types)))

    def private(self, scale: Scale) -> int:
        return self.colors - scale.kept(dimension(self.types))


class Ring:
    """The polynomials in these types."""

    def __init__(self, kinds: Iterable[QuotientType], scale: Scale) -> None:
        from flint import fmpz_mpoly_ctx

        self._places = {kind: place for place, kind in enumerate(sorted(kinds), 1)}
        self._context = fmpz_mpoly_ctx.get(("y", len(self._places) + 1), "lex")
        self.scale, self._monomials = scale, dict[tuple[Types, int], Polynomial]()
        # Where only the highest dimensions are kept, gluing may cost so many colors.
        self._most_lost = scale.width - 1 if scale.width and scale.sign < 0 else sys.maxsize
        self.zero, self.one = self._context.constant(0), self._context.constant(1)

    def of(self, counts: Mapping[Term, int]) -> Polynomial:
        return self._context.from_dict({self._exponents(t): count for t, count in counts.items()})

    def monomial(self, types: Types, private: int = 0) -> Polynomial:
        if (types, private) not in self._monomials:
            self._monomials[types, private] = self.of({Term.of(types, private, self.scale): 1})
        return self._monomials[types, private]

    def terms(self, polynomial: Polynomial) -> Iterator[tuple[Term, int]]:
        for (colors, *counts), count in polynomial.terms():
            types = tuple((t, int(k)) for t, k in zip(self._places, counts, strict=True) if k)
            yield Term(types, int(colors)), int(count)

    def count(self, polynomial: Polynomial, term: Term) -> int:
        return int(polynomial[self._exponents(term)]) if term.colors >= 0 else 0

    def tally(self, polynomial: Polynomial) -> Tally:
        counts: dict[Types, dict[int, int]] = defaultdict(dict)
        for term, count in self.terms(polynomial):
            counts[term.types][term.private(self.scale)] = count
        return Tally({types: self.scale.of(own) for types, own in counts.items()})

    def cut(self, polynomial: Polynomial) -> Polynomial:
        """Without the dimensions that are too far from the scale's end to matter."""
        if self.scale.width is None or not polynomial:
            return polynomial
        low, high = (int(polynomial.monomial(k)[0]) for k in (len(polynomial) - 1, 0))
        window = self.scale.window(range(low, high + 1))
        if window.start > low:
            return polynomial - polynomial % self.monomial((), window.start)
        return polynomial % self.monomial((), window.stop) if window.stop <= high else polynomial

    def forgotten(self, polynomial: Polynomial, kinds: Iterable[QuotientType]) -> Polynomial:
        """The copies of these types become ordinary colors."""
        values = {self._places[kind]: 1 for kind in kinds}
        return polynomial.subs(values) if values else polynomial

    def marked(self, polynomial: Polynomial, kind: QuotientType) -> Polynomial:
        """Some copies of the type are marked, in every way, and the others are forgotten."""
        place, total, marks = self._places[kind], self.zero, 0
        while polynomial:
            total += self.forgotten(polynomial, [kind]) * self._context.gen(place) ** marks
            marks += 1
            polynomial = polynomial.derivative(place) / marks
        return total

    def recalled(
        self, polynomial: Polynomial, kind: QuotientType, term: Term
    ) -> Iterator[tuple[Term, int]]:
        """Undo `marked` or `forgotten`: the terms that become this one, each with its count."""
        counts = dict(term.types)
        marks = counts.get(kind, 0)
        for copies in range(marks, polynomial.degrees()[self._places[kind]] + 1):
            whole = Term(_types(counts | {kind: copies}), term.colors)
            yield whole, math.comb(copies, marks) * self.count(polynomial, whole)

    def beside(self, polynomial: Polynomial, given: Types) -> Polynomial:
        """Each copy may also be one of these given ones, and then does not count."""
        for kind, count in given:
            for _ in range(count):
                polynomial = polynomial + self._one_taken(polynomial, kind)
        return polynomial

    def glued(
        self,
        left: Polynomial,
        right: Polynomial,
        common: Sequence[QuotientType],
        ending: Set[QuotientType] = frozenset(),
        lost: int = 0,
    ) -> Steps[Polynomial]:
        """The product of two polynomials that have no other types in common. Those of them that
        are `ending` are forgotten. Gluing has already cost `lost` colors."""
        if not common:
            return (yield from self._multiplied(left, right))
        kind, total, pairs = common[0], self.zero, 0
        place, gone = self._places[kind], ending & {kind}
        while left and right and lost <= self._most_lost:
            factors = self.forgotten(left, gone), self.forgotten(right, gone)
            product = yield from self.glued(*factors, common[1:], ending, lost)
            total += product * self._context.gen(place) ** pairs if pairs and not gone else product
            yield 5 + (len(total) + len(left) + len(right)) // 10
            pairs, lost = pairs + 1, lost + kind.dimension
            right = self._one_taken(right, kind) / pairs
            left = right and left.derivative(place)
        return total

    def factors(
        self,
        left: Polynomial,
        right: Polynomial,
        term: Term,
        marked: Set[QuotientType] = frozenset(),
    ) -> Iterator[tuple[tuple[Term, Term], int]]:
        """Undo `glued`: the pairs of terms that give this one, each with its count. The types that
        ended have to be `marked` on both sides, and just the marked copies are glued."""
        for other, count in self.terms(right):
            whole = dict(term.types) | {kind: b for kind, b in other.types if kind in marked}
            if any(b > whole.get(kind, 0) for kind, b in other.types):
                continue
            overlaps = (
                range(b * (t in marked), min(b, self._most_lost) + 1) for t, b in other.types
            )
            for overlap in itertools.product(*overlaps):
                own, ways, colors = whole.copy(), count, term.colors - other.colors
                for (kind, b), m in zip(other.types, overlap, strict=True):
                    own[kind] += m - b
                    ways *= math.comb(own[kind], m) * math.perm(b, m) * kind.symmetries**m
                    colors += self.scale.kept(m * kind.dimension)
                if found := self.count(left, first := Term(_types(own), colors)):
                    yield (first, other), ways * found

    def _one_taken(self, polynomial: Polynomial, kind: QuotientType) -> Polynomial:
        """The ways to lay one copy of the type onto a given one, after which it does not count."""
        rest = polynomial.derivative(self._places[kind]) * kind.symmetries
        return rest / self.monomial((), kind.dimension) if self.scale.width else rest

    def _multiplied(self, left: Polynomial, right: Polynomial) -> Steps[Polynomial]:
        left, right = (left, right) if len(left) >= len(right) else (right, left)
        if (pairs := len(left) * len(right)) <= _MOST_PAIRS or len(right) == 1:
            yield 2 + pairs // 50
            product = left * right
        else:
            half = self._context.from_dict(dict(itertools.islice(right.terms(), len(right) // 2)))
            product = yield from self._multiplied(left, half)
            product += yield from self._multiplied(left, right - half)
        if len(product) > _MOST_TERMS:
            raise TooLarge("the connected components can share their quotients in too many ways")
        return product

    def _exponents(self, term: Term) -> tuple[int, ...]:
        exponents = [term.colors] + [0] * len(self._places)
        for kind, count in term.types:
            exponents[self._places[kind]] = count
        return tuple(exponents)


def _types(counts: Mapping[QuotientType, int]) -> Types:
    return tuple(sorted(pair for pair in counts.items() if pair[1]))
