"""Entries, written as text or held by Python objects, as exact rationals."""

import math
import numbers
import re
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

from polydiag.errors import InputError
from polydiag.network import Rational
from polydiag.reading.exact import rationals
from polydiag.reading.limits import MAX_DIGITS, MAX_EXPONENT

_CACHED = 100_000
_EXACT = Fraction(0)
_PRINTED = Fraction(1, 2**49)  # a double's last place, once it is printed with 15 digits
_FRACTION = r"([+-]?[0-9]+)//?([+-]?[0-9]+)"
# Fortran writes exponents with D, and Mathematica with *^, after a mark of precision.
_DECIMAL = r"([+-]?)(?=[.,]?[0-9])([0-9]*)(?:([.,])([0-9]*))?(?:`[0-9.]*)?(?:(?:[eEdD]|\*\^)([+-]?[0-9]+))?"  # noqa: E501
_NUMBER = f"{_DECIMAL}|{_FRACTION}"  # compiled on demand, which a matrix of integers never makes
_NOT_FINITE = r"[+-]?(nan|inf|infinity)|na|n/a|null|none|#[a-z/0]+[!?]?"
_COMPLEX = r"\(?([+-]?[0-9.]++(e[+-]?[0-9]++)?){1,2}\*?[ij]\)?"
_ALMOST = f"(?i){_NOT_FINITE}|{_COMPLEX}|true|false"
_BOOLEANS = {"true": 1, "false": 0}


def shown(value: object) -> str:
    """A piece of the input, safe and short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _is_integer(text: str) -> bool:
    return text.isascii() and text.removeprefix("-").isdigit()


def is_number(text: str) -> bool:
    return _is_integer(text) or re.fullmatch(_NUMBER, text.replace("−", "-")) is not None


def is_entry(text: str) -> bool:
    """Whether text is meant as an entry and not as a name, though it may be NaN or the like."""
    return is_number(text) or re.fullmatch(_ALMOST, text) is not None


def whole_number(text: str) -> int | None:
    """The count or index that text holds, even as 3.0 or 3.000e+00; None if it is anything else."""
    if len(text) > 40 or not text.isascii():
        return None
    if text.isdigit():
        return int(text)
    if text[:1].isdigit() and re.fullmatch(r"[0-9]+[.,]0*|[0-9](\.[0-9]+)?[eE]\+[0-9]{1,2}", text):
        value = Fraction(text.replace(",", "."))
        return value.numerator if value.denominator == 1 else None
    return None


def float_text(value: float) -> str:
    """Text that is read as this float is: a long one must show that it is a rounded value."""
    shortest = repr(value)
    return shortest if len(shortest) <= rationals.DOUBLE_DIGITS else f"{value:.16e}"


def as_text(value: Any) -> str:
    """A value of a sheet, an array or a data frame, as a table of text would have it."""
    if (
        getattr(value, "itemsize", 8) < 8
        and isinstance(value, numbers.Real)
        and math.isfinite(value)
    ):
        return str(Numbers().of(value))  # a float32 has a last place of its own
    if isinstance(value, float) and not math.isnan(value):
        whole = value.is_integer() and abs(value) <= 2**53
        return str(int(value)) if whole else float_text(float(value))
    return "" if value is None or isinstance(value, float) else str(value).strip()


def _integer(digits: str) -> int:
    if len(digits.lstrip("+-")) > MAX_DIGITS:
        raise InputError(f"{shown(digits)} has more than {MAX_DIGITS:,} digits, which is the limit")
    return int(digits) if len(digits) < 600 else int(Decimal(digits))  # int() has its own limit


class Numbers(dict[str, Rational]):
    """Maps an entry's text to its value. As a dict, it reads a repeated entry at the speed of C.

    >>> print(*map(Numbers().__getitem__, ["-7", "0,1", "2/6", "1.000000000000000056e-01"]))
    -7 1/10 1/3 1/10
    """

    def __init__(self, tolerance: Rational | None = None) -> None:
        self.tolerance = tolerance
        self.maybe_rounded = False  # whether a decimal or a float was met
        self.precision = _EXACT  # the last binary place of the coarsest rounded value, for size 1
        # An example of each decimal mark, by whether it could also part thousands.
        self.marks: dict[tuple[str, bool], str] = {}

    def __missing__(self, text: str) -> Rational:
        value = _integer(text) if _is_integer(text) else self._settled(self._parse(text))
        if len(self) < _CACHED:
            self[text] = value
        return value

    def of(self, value: Any) -> Rational:
        """The value of a Python or NumPy scalar."""
        if type(value) is int:
            return value
        if isinstance(value, float):
            return self[float_text(float(value))]
        if isinstance(value, str | Decimal):
            return self[str(value).strip()]
        if isinstance(value, numbers.Rational):
            return self._settled(Fraction(int(value.numerator), int(value.denominator)))
        kind = getattr(getattr(value, "dtype", None), "kind", "") if _is_scalar(value) else ""
        if kind == "b":
            return int(value)
        if kind == "f" and value.itemsize < 8 and math.isfinite(value):
            return self._settled(self._short_float(value))
        if isinstance(value, numbers.Real):
            return self[float_text(float(value))]
        if isinstance(value, numbers.Complex):
            raise InputError(f"{shown(value)} is complex; entries must be real")
        if value is None:
            return self[""]
        raise InputError(f"{shown(value)} is not a number")

    def _short_float(self, value: Any) -> Fraction:
        """A float32 or float16, whose own last place is what counts."""
        if float(value).is_integer() and abs(float(value)) <= 2**24:
            return Fraction(int(value))
        self.maybe_rounded = True
        bits, units, digits = (24, 2.0, 4) if value.itemsize == 4 else (11, 0.5, 2)
        self.precision = max(self.precision, Fraction(2, 2**bits))
        radius = units * math.ulp(float(value)) * 2 ** (53 - bits)
        return rationals.unrounded(float(value), radius, digits, str(value))

    def _settled(self, value: Rational) -> Rational:
        if self.tolerance and value.denominator > 1:
            value = rationals.simplest(Fraction(value), Fraction(self.tolerance)) or 0
        return value.numerator if value.denominator == 1 else value

    def _parse(self, text: str) -> Rational:
        match = re.fullmatch(_NUMBER, text.replace("−", "-"))
        if not match:
            if text.lower() in _BOOLEANS:
                return _BOOLEANS[text.lower()]
            raise InputError(_fault(text))
        sign, whole, mark, decimals, exponent, numerator, denominator = match.groups("")
        if numerator:
            if not _integer(denominator):
                raise InputError(f"{shown(text)} divides by zero")
            return Fraction(_integer(numerator), _integer(denominator))
        mantissa = _integer(sign + whole + decimals)
        if not mark and not exponent:
            return mantissa
        if len(exponent) > 20 or abs(int(exponent or 0)) > MAX_EXPONENT:
            raise InputError(f"the exponent of {shown(text)} is past the limit of {MAX_EXPONENT:,}")
        if mark:
            thousands = len(decimals) == 3 and not exponent and 0 < len(whole) <= 3
            self.marks.setdefault((mark, thousands and whole[0] != "0"), text)
        self.maybe_rounded = True
        power = int(exponent or 0) - len(decimals)
        if len((whole + decimals).lstrip("0")) >= rationals.ROUNDED_DIGITS:
            double = float(f"{sign}{whole}{decimals}e{power}")
            if sys.float_info.min < abs(double) < math.inf:
                self.precision = self.precision or _PRINTED
                return rationals.from_double(double, 10.0**power)
        return Fraction(mantissa * 10 ** max(power, 0), 10 ** max(-power, 0))


def _is_scalar(value: object) -> bool:
    return getattr(value, "shape", None) == ()


def _fault(text: str) -> str:
    if not text:
        return "the entry is empty; write 0 where there is no arrow"
    if re.fullmatch(_COMPLEX, text, re.IGNORECASE):
        return f"{shown(text)} is complex; entries must be real"
    if re.fullmatch(_NOT_FINITE, text, re.IGNORECASE):
        return f"{shown(text)} is not a finite number; write 0 where there is no arrow"
    if text in ("...", "…", "⋮", "⋯"):
        return "'...' stands for entries that were left out in printing; save the whole matrix"
    return f"{shown(text)} is not a number; write entries like 2, -0.25 or 1/3"
