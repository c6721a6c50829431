"""The simple fractions that rounded values stand for."""

import math
from decimal import Decimal
from fractions import Fraction

ROUNDED_DIGITS = 15  # a decimal with this many significant digits was printed from a float
DOUBLE_UNITS = 4  # how far arithmetic may have moved a double, in units in the last place
DOUBLE_DIGITS = 10  # two thirds of its digits, so that few doubles are near a fraction by chance


def simplest(value: Fraction, radius: Fraction, bound: float = math.inf) -> Fraction | None:
    """The fraction with the least denominator within `radius`, if its p × q is at most `bound`.

    >>> simplest(Fraction("-3.1416"), Fraction("0.002"))
    Fraction(-22, 7)
    """
    b = d = value.denominator * radius.denominator
    middle = abs(value.numerator) * radius.denominator
    a, c = (middle + side * radius.numerator * value.denominator for side in (-1, 1))
    if min(middle % b, -middle % b) <= c - middle:  # of several integers, the nearest
        return Fraction(round(value)) if abs(value) <= bound else None
    # Follow the continued fractions of a/b and c/d until an integer lies between them.
    p, q, last_p, last_q = 1, 0, 0, 1
    while p * q <= bound:
        whole, rest = divmod(a, b)
        done = not rest or (whole + 1) * d <= c
        term = whole + (done and rest > 0)
        p, q, last_p, last_q = term * p + last_p, term * q + last_q, p, q
        if done and p * q <= bound:
            return Fraction(p if value > 0 else -p, q)
        a, b, c, d = d, c - whole * d, b, rest
    return None


def unrounded(value: float, radius: float, digits: int, shortest: str) -> Fraction:
    """A decimal or fraction of `digits` digits within `radius` of a float, else `shortest`."""
    decimal = f"{value:.{digits}g}"
    if abs(float(decimal) - value) <= radius:
        return Fraction(Decimal(decimal))
    return simplest(Fraction(value), Fraction(radius), 10**digits) or Fraction(Decimal(shortest))


def from_double(value: float, last_place: float = 0.0) -> Fraction:
    """What a finite double stands for. `last_place` is the unit to which it was printed.

    >>> print(*map(from_double, [0.1 + 0.2, 1 / 3, 1.33333333333333, math.pi]))
    3/10 1/3 4/3 3141592653589793/1000000000000000
    """
    if value.is_integer() and abs(value) <= 2**53:
        return Fraction(value)
    shortest = repr(value)
    _, digits, place = Decimal(shortest).as_tuple()
    if len(digits) >= ROUNDED_DIGITS and not shortest.endswith(".0"):
        last_place = max(last_place, 10.0 ** int(place))  # it may have passed through Excel or R
    radius = DOUBLE_UNITS * math.ulp(value) + last_place / 2
    return unrounded(value, radius, DOUBLE_DIGITS, shortest)
