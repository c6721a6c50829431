"""Multiply the tallies of a product's parts, in an order that keeps them small."""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Callable, Sequence, Set

from polydiag.by_parts.tallies.tally import (
    Piece,
    Scale,
    Source,
    Tally,
    Types,
    dimension,
    gluings,
    without,
)

_NONE: Set[Piece] = frozenset()


class Multiplier:
    """With `traced`, each result remembers its sources. `spend` is told of the work done."""

    def __init__(self, scale: Scale, spend: Callable[[int], None], traced: bool = False) -> None:
        self._scale, self._spend, self._traced = scale, spend, traced
        self._one = Tally({(): scale.weight()})

    def product(self, kinds: Sequence[tuple[Tally, int]], joins: bool) -> Tally:
        """Of so many copies of each tally. If the parts are all the islands, a type is forgotten
        as soon as no other factor has it."""
        holders = Counter(piece for tally, _ in kinds for piece in tally.pieces())
        private = {piece for piece, count in holders.items() if count == 1 and joins}
        factors = [
            self._power(Tally(tally.terms, kind), copies, private)
            for kind, (tally, copies) in enumerate(kinds)
        ]
        if joins:
            factors = self._eliminate(factors)
        while len(factors) > 1:  # long numbers multiply fastest with others of their length
            pairs = zip(factors[::2], factors[1::2], strict=False)
            factors = [self._times(a, b) for a, b in pairs] + factors[len(factors) // 2 * 2 :]
        return factors[0] if factors else self._one

    def _eliminate(self, factors: list[Tally]) -> list[Tally]:
        """Bucket elimination, the rarest type first."""
        pieces = {factor: factor.pieces() for factor in factors}
        while holders := Counter(piece for held in pieces.values() for piece in held):
            rarest = min(holders, key=lambda piece: (holders[piece], piece))
            bucket = sorted((f for f in pieces if rarest in pieces[f]), key=lambda f: -len(f.terms))
            result, held = self._one, set[Piece]()
            for factor in bucket:
                holders.subtract(pieces[factor])
                held |= pieces.pop(factor)
                result = self._times(result, factor, {p for p in held if not holders[p]})
            pieces[result] = result.pieces()
        return list(pieces)

    def _power(self, tally: Tally, copies: int, private: Set[Piece]) -> Tally:
        if not tally.pieces():
            result = tally
            for bit in bin(copies)[3:]:
                result = self._times(result, result)
                result = self._times(result, tally) if bit == "1" else result
            return result
        if copies == 1:
            return self._times(tally, self._one, private)
        # Groups of terms with no type in common never meet, so the binomial theorem applies.
        *groups, last = _groups(tally, private)
        powers = {0: self._one}
        for group in groups:
            own = self._powers(group, range(copies + 1), private)
            powers = {count: self._mixed(powers, own, count) for count in range(copies + 1)}
        needed = range(0 if groups else copies, copies + 1)
        return self._mixed(powers, self._powers(last, needed, private), copies)

    def _powers(self, tally: Tally, exponents: range, private: Set[Piece]) -> dict[int, Tally]:
        for piece in tally.pieces():
            if piece in private and list(tally.terms) == [((piece, 1),)]:
                return self._powers_of_a_piece(tally, piece, exponents.stop)
        powers, power = {}, self._one
        for exponent in range(exponents.stop):
            power = self._times(power, tally) if exponent else power
            if exponent in exponents:
                powers[exponent] = self._times(power, self._one, private)
        return powers

    def _powers_of_a_piece(self, tally: Tally, piece: Piece, stop: int) -> dict[int, Tally]:
        """The copies fall into sets that are glued into one, so Bell's triangle counts them.

        A large sparse network has thousands of like islands, too many to glue one by one.
        """
        scale, types = self._scale, ((piece, 1),)
        glued = [self._one, tally]
        powers = {0: self._one}

        def traced(copies: int) -> Tally:
            """By the set that has the first copy."""
            result = Tally()
            for size in range(1, copies + 1):
                if size == len(glued):
                    glued.append(self._times(glued[-1], tally))
                    glued[size].terms = {types: glued[size].terms.get(types, scale.weight(0))}
                ways = math.comb(copies - 1, size - 1)
                self._add_product(result, glued[size], powers[copies - size], ways, {piece})
            return result

        row, own = [scale.weight()], scale.weight()
        for copies in range(1, stop):
            self._spend(copies // 8)
            first = scale.shift(row[-1], piece.dimension)
            row = list(itertools.accumulate((piece.symmetries * w for w in row), initial=first))
            own = scale.times(own, tally.terms[types])
            powers[copies] = Tally()
            powers[copies].add_term((), scale.times(own, first))
            if self._traced:
                powers[copies].traced = functools.cache(functools.partial(traced, copies))
        return powers

    def _mixed(self, left: dict[int, Tally], right: dict[int, Tally], copies: int) -> Tally:
        result = Tally()
        for count, tally in left.items():
            if count <= copies:
                self._add_product(result, tally, right[copies - count], math.comb(copies, count))
        return result

    def _times(self, left: Tally, right: Tally, forgotten: Set[Piece] = _NONE) -> Tally:
        result = Tally()
        self._add_product(result, left, right, 1, forgotten)
        return result

    def _add_product(
        self, result: Tally, left: Tally, right: Tally, copies: int, forgotten: Set[Piece] = _NONE
    ) -> None:
        scale = self._scale
        for a, weight in left.terms.items():
            self._spend(len(right.terms))
            for b, other in right.terms.items():
                both = scale.times(weight, other)
                for ways, glued in gluings(a, b):
                    kept, term = without(glued, forgotten) if forgotten else glued, both
                    if len(kept) < len(glued):
                        term = scale.shift(both, dimension(glued) - dimension(kept))
                    result.add_term(kept, term * (copies * ways))
                    if self._traced:
                        source = Source(copies * ways, glued, (left, a), (right, b))
                        result.sources.setdefault(kept, []).append(source)


def _groups(tally: Tally, private: Set[Piece]) -> list[Tally]:
    """The terms, connected by their types. The last group has those that are not private."""
    groups: list[tuple[set[Piece | None], list[Types]]] = [({None}, [])]
    for types in tally.terms:
        names = {piece if piece in private else None for piece, _ in types} or {None}
        touched = [group for group in groups if group[0] & names]
        groups = [group for group in groups if not group[0] & names]
        terms = [types, *(other for _, others in touched for other in others)]
        groups.append((names.union(*(group[0] for group in touched)), terms))
    groups.sort(key=lambda group: None in group[0])
    return [Tally({t: tally.terms[t] for t in terms}, tally.kind) for _, terms in groups if terms]
