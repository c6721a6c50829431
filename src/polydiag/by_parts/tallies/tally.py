"""What a count has to remember: dimensions if they matter, and pieces that islands may share."""

import itertools
import math
from collections.abc import Callable, Iterator, Set
from typing import Any, NamedTuple

Weight = Any  # a number of subspaces, or FLINT's polynomial of their numbers by dimension


class Piece(NamedTuple):
    """An isomorphism type of connected quotient."""

    form: bytes
    dimension: int
    symmetries: int


Types = tuple[tuple[Piece, int], ...]  # how many pieces of each type; ascending, and never none


class Scale:
    """Weights that keep the dimensions up to `top` apart; plain integers without one."""

    def __init__(self, top: int | None) -> None:
        self.top = top

    def weight(self, count: int = 1, dimension: int = 0) -> Weight:
        if self.top is None:
            return count
        from flint import fmpz_poly

        return self.shift(fmpz_poly([count]), dimension)

    def times(self, a: Weight, b: Weight) -> Weight:
        if self.top is None:
            return a * b
        return a.mul_low(b, self.top + 1)

    def shift(self, weight: Weight, dimension: int) -> Weight:
        """With so many colors more."""
        if self.top is None or not weight:
            return weight
        return weight.left_shift(dimension).truncate(self.top + 1)

    def power(self, weight: Weight, exponent: int) -> Weight:
        return weight**exponent if self.top is None else weight.pow_trunc(exponent, self.top + 1)

    def step(self, dimension: int) -> int:
        """By how much so many colors raise a weight's degree."""
        return 0 if self.top is None else dimension

    def coefficient(self, weight: Weight, degree: int) -> int:
        if self.top is None or not weight:
            return int(weight)
        return int(weight[degree]) if degree >= 0 else 0

    def coefficients(self, weight: Weight) -> list[int]:
        if not weight:
            return []
        return [weight] if self.top is None else list(map(int, weight.coeffs()))

    def size(self, weight: Weight) -> int:
        """In bytes, roughly."""
        if self.top is None:
            return int(weight.bit_length()) // 8
        return len(weight) * (int(weight.height_bits()) // 8 + 32)


class Source(NamedTuple):
    """How two tallies' terms gave a term of their product."""

    ways: int
    glued: Types  # before any was forgotten
    left: tuple["Tally", Types]
    right: tuple["Tally", Types]


class Tally:
    """Subspaces by the pieces that they offer to other islands. The dimension leaves those out."""

    __slots__ = ("kind", "sources", "terms", "traced")

    def __init__(self, terms: dict[Types, Weight] | None = None, kind: int | None = None) -> None:
        self.terms = terms or {}
        self.kind = kind  # which parts it counts, as a factor of a product
        self.sources: dict[Types, list[Source]] = {}  # kept only for drawing samples
        self.traced: Callable[[], Tally] | None = None  # gives the same with sources, on demand

    def pieces(self) -> set[Piece]:
        return {piece for types in self.terms for piece, _ in types}

    def add_term(self, types: Types, weight: Weight) -> None:
        if weight:
            self.terms[types] = self.terms[types] + weight if types in self.terms else weight

    def add(self, other: "Tally", ways: int = 1) -> None:
        for types, weight in other.terms.items():
            self.add_term(types, weight * ways)

    def alone(self, scale: Scale) -> Weight:
        """The weight if no piece is shared."""
        weights = (scale.shift(weight, dimension(types)) for types, weight in self.terms.items())
        return sum(weights, scale.weight(0))


def dimension(types: Types) -> int:
    return sum(piece.dimension * count for piece, count in types)


def without(types: Types, pieces: Set[Piece]) -> Types:
    return tuple(pair for pair in types if pair[0] not in pieces)


def gluings(left: Types, right: Types) -> Iterator[tuple[int, Types]]:
    """Each outcome of identifying some pieces of one side with pieces of the other, and its ways.

    >>> piece = Piece(b"", 1, 2)
    >>> [(ways, types[0][1]) for ways, types in gluings(((piece, 2),), ((piece, 1),))]
    [(1, 3), (4, 2)]
    """
    if not (left and right):
        yield 1, left or right
        return
    counts = dict(left)
    common = []
    for piece, b in right:
        if a := counts.get(piece):
            ways = (
                math.comb(a, m) * math.perm(b, m) * piece.symmetries**m
                for m in range(min(a, b) + 1)
            )
            common.append([(piece, a + b - m, w) for m, w in enumerate(ways)])
        counts[piece] = b
    counts = dict(sorted(counts.items()))
    for outcome in itertools.product(*common):
        total = 1
        for piece, count, w in outcome:
            counts[piece] = count
            total *= w
        yield total, tuple(counts.items())
