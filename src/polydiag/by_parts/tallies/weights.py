"""Numbers of subspaces: plain integers, or counts by dimension if the dimension matters."""

from typing import Any

Weight = Any  # An integer or a `Series`. Either is added and multiplied as usual, and none is 0.


class Series:
    """The first `width` terms of a polynomial, from the lowest that is not zero.

    No coefficient is negative, so nothing cancels, and the terms of a sum or a product are exact.
    """

    __slots__ = ("lowest", "terms", "width")

    def __init__(self, lowest: int, terms: Any, width: int) -> None:
        self.lowest, self.terms, self.width = lowest, terms, width

    def __add__(self, other: "Series | int") -> "Series":
        if isinstance(other, int):  # Only 0 is ever added.
            return self
        low, high = (self, other) if self.lowest <= other.lowest else (other, self)
        gap = min(high.lowest - low.lowest, self.width)
        terms = low.terms + (high.terms.left_shift(gap) if gap else high.terms)
        # Each of FLINT's operations copies every coefficient, so none is made in vain.
        terms = terms.truncate(self.width) if len(terms) > self.width else terms
        return Series(low.lowest, terms, self.width)

    def __mul__(self, other: "Series | int") -> "Series | int":
        if isinstance(other, int):
            return (
                self
                if other == 1
                else other and Series(self.lowest, self.terms * other, self.width)
            )
        terms = self.terms.mul_low(other.terms, self.width)
        return Series(self.lowest + other.lowest, terms, self.width)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: int) -> "Series":
        width = min(self.width, self.terms.degree() * exponent + 1)
        return Series(self.lowest * exponent, self.terms.pow_trunc(exponent, width), self.width)


class Scale:
    """Makes and reads weights. With a `width` they keep so many dimensions apart: the lowest that
    occur, or with `sign` −1 the highest. Without one they are integers, all under dimension 0.

    >>> scale = Scale(2, sign=-1)
    >>> scale.counts(scale.of({1: 1, 2: 1}) ** 5)
    {10: 1, 9: 5}
    """

    def __init__(self, width: int | None = None, sign: int = 1) -> None:
        self.width, self.sign = width, sign

    def weight(self, count: int = 1, dimension: int = 0) -> Weight:
        return count if self.width is None else self.of({dimension: count})

    def of(self, counts: dict[int, int]) -> Weight:
        """The weight of so many subspaces of each dimension."""
        if self.width is None or not any(counts.values()):
            return sum(counts.values())
        from flint import fmpz_poly

        powers = [self.sign * dimension for dimension, count in counts.items() if count]
        kept = range(min(powers), max(powers) + 1)[: self.width]
        return Series(kept[0], fmpz_poly([counts.get(self.sign * k, 0) for k in kept]), self.width)

    def counts(self, weight: Weight) -> dict[int, int]:
        if isinstance(weight, int):
            return {0: weight} if weight else {}
        terms = enumerate(weight.terms.coeffs(), weight.lowest)
        return {self.sign * power: int(count) for power, count in terms if count}

    def total(self, weight: Weight) -> int:
        return sum(self.counts(weight).values())

    def count(self, weight: Weight, dimension: int) -> int:
        if isinstance(weight, int):
            return weight
        place = self.sign * dimension - weight.lowest
        return int(weight.terms[place]) if place >= 0 else 0

    def shift(self, weight: Weight, colors: int) -> Weight:
        """The same subspaces with so many colors more."""
        if isinstance(weight, int):
            return weight
        return Series(weight.lowest + self.sign * colors, weight.terms, weight.width)

    def kept(self, colors: int) -> int:
        """The dimension under which the weights keep a subspace with so many colors."""
        return 0 if self.width is None else colors

    def window(self, possible: range) -> range:
        """Those of a part's possible dimensions that can matter to the whole network's weight."""
        if self.width is None:
            return possible
        return possible[: self.width] if self.sign > 0 else possible[-self.width :]

    def span(self, weight: Weight, possible: range) -> range:
        """The dimensions from the least to the greatest that the weight may have."""
        if isinstance(weight, int):
            return possible if weight else range(0)
        ends = self.sign * weight.lowest, self.sign * (weight.lowest + weight.terms.degree())
        return range(min(ends), max(ends) + 1)

    def size(self, weight: Weight) -> int:
        """Its memory in bytes, roughly."""
        if isinstance(weight, int):
            return weight.bit_length() // 8
        return len(weight.terms) * (int(weight.terms.height_bits()) // 8 + 32)
