"""Rounding that changes a matrix's invariant subspaces: mended in row sums, and else told of."""

import math
from collections.abc import Iterator, Sequence
from decimal import Context
from fractions import Fraction
from itertools import pairwise

from polydiag.compressed import Integers, row_sums
from polydiag.errors import InputError
from polydiag.network import Matrix, Rational
from polydiag.reading.exact import rationals, sparse
from polydiag.reading.exact.numbers import Numbers

_NOISE = 10**6  # an entry this many times smaller than the largest may be meant as zero
_LOOSEST = 10**4  # values that agree to one part in this many differ past their fourth digit
_LOOSEST_SUM = 300  # as 3 × 0.333 and 1 do
_TIGHTEST = 10**13
_SIMPLE = 10**6  # p × q of a common row sum that is taken for a fraction
_MOST_TRIED = 1_000  # distinct entries; the fractions for more have too long a denominator


def settled(matrix: Matrix, numbers: Numbers, rebuild: bool) -> tuple[Matrix, list[str]]:
    """The matrix with exactly equal row sums if they are equal within rounding, and warnings."""
    warnings = []
    if (total := _common_sum(matrix, numbers) if rebuild else None) is not None:
        matrix = _with_row_sums(matrix, total)
        warnings.append(
            f"every row sums to {_text(total)} within rounding, so the diagonal was rebuilt to "
            "make that exact"
        )
    if doubt := _doubt(matrix, diagonal=total is None):
        what, low, high = doubt
        advice = "".join(f", or give --tolerance {t}" for t in _remedy(matrix, high - low, rebuild))
        warnings.append(
            f"the {what} {_text(low)} and {_text(high)} nearly agree in size, but count as "
            f"different; if that is rounding, write exact values such as 1/3{advice}"
        )
    return matrix, warnings


def _text(value: Rational) -> str:
    return f"{Context(prec=17).divide(value.numerator, value.denominator):g}"


def _rows(matrix: Matrix) -> Iterator[Sequence[int]]:
    return (matrix.integers[start:end] for start, end in pairwise(matrix.starts))


def _sums(matrix: Matrix) -> Integers:
    return row_sums(matrix.starts, matrix.integers)


def _common_sum(matrix: Matrix, numbers: Numbers) -> Rational | None:
    """What each row sums to within the errors of its entries, unless all do so exactly."""
    unit = matrix.denominator
    if not (numbers.precision or numbers.tolerance) or len(set(_sums(matrix))) == 1:
        return None
    for tolerance in 0, numbers.tolerance or 0:
        low, high = -math.inf, math.inf
        for row in _rows(matrix):
            sizes = [abs(value) for value in row if value % unit]  # integers have no error
            places = 6 + math.isqrt(len(sizes))  # from printing, and from adding up
            error = int(places * sum(sizes) * numbers.precision + len(sizes) * unit * tolerance)
            low, high = max(low, sum(row) - error), min(high, sum(row) + error)
            if low > high:
                break
        else:
            middle, radius = (
                Fraction(int(low + high), 2 * unit),
                Fraction(int(high - low), 2 * unit),
            )
            simple = rationals.simplest(middle, radius, _SIMPLE)
            if tolerance:  # which is loose, so that sums could agree by chance
                return simple if simple is not None and simple.denominator == 1 else None
            return matrix.unscaled(int(low + high) // 2) if simple is None else simple
    return None


def _with_row_sums(matrix: Matrix, total: Rational) -> Matrix:
    def row(i: int) -> list[tuple[int, Rational]]:
        others = {j: value for j, value in matrix.row(i) if j != i}
        entries = [(j, matrix.unscaled(value)) for j, value in others.items()]
        return sorted([*entries, (i, total - matrix.unscaled(sum(others.values())))])

    return Matrix.from_sparse_rows(map(row, range(matrix.n)))


def _doubt(matrix: Matrix, diagonal: bool) -> tuple[str, Rational, Rational] | None:
    """Two entries or row sums that agree more closely than chance explains, yet differ."""
    unit = matrix.denominator
    if unit == 1:
        return None
    others = (value for i in range(matrix.n) for j, value in matrix.row(i) if j != i)
    sizes = sorted(set(map(abs, set(matrix.integers if diagonal else others))))
    if not sizes:
        return None
    least = sizes[0]
    if least * _NOISE < min(sizes[-1], unit):
        return "entries", 0, matrix.unscaled(least)
    for low, high in _neighbors(sizes, least):
        if (high - low) * _parts(_LOOSEST, len(sizes)) <= high:
            return "entries", matrix.unscaled(low), matrix.unscaled(high)
    totals = sorted({0, *map(abs, set(_sums(matrix)))})
    if not (near := _neighbors(totals, least)):
        return None
    scales, terms = _terms(matrix, {total for pair in near for total in pair})
    for low, high in near:
        near_integer = any(a % unit == 0 and terms[b] > 2 for a, b in ((low, high), (high, low)))
        parts = _parts(_LOOSEST_SUM if near_integer else _LOOSEST, len(totals))
        if (high - low) * parts <= max(scales[low], scales[high]):
            return "row sums", matrix.unscaled(low), matrix.unscaled(high)
    return None


def _neighbors(ascending: list[int], least: int) -> list[tuple[int, int]]:
    """The successive values whose difference is small beside the least entry."""
    return [(low, high) for low, high in pairwise(ascending) if (high - low) * 100 <= least]


def _parts(loosest: int, count: int) -> int:
    """Of k values at random, the closest two agree to about one part in k²."""
    return min(max(loosest, 30 * count**2), _TIGHTEST)


def _terms(matrix: Matrix, totals: set[int]) -> tuple[dict[int, int], dict[int, int]]:
    """The most that the terms of each of these row sums have in size, and in number."""
    scales, terms = dict.fromkeys(totals, 0), dict.fromkeys(totals, 0)
    for row in _rows(matrix):
        if (total := abs(sum(row))) in totals:
            scales[total] = max(scales[total], sum(map(abs, row)))
            terms[total] = max(terms[total], len(row))
    return scales, terms


def _remedy(matrix: Matrix, gap: Rational, rebuild: bool) -> list[str]:
    """A tolerance that was tried, and leaves no doubt, if there is one."""
    distinct = set(matrix.integers)
    power = math.ceil(math.log10(gap.numerator) - math.log10(gap.denominator) - 1e-9)
    for k in range(power, min(power + 3, -1)) if len(distinct) <= _MOST_TRIED else ():
        numbers = Numbers(Fraction(10) ** k)
        simple = {value: numbers.of(matrix.unscaled(value)) for value in distinct}
        places = {i * matrix.n + j: simple[v] for i in range(matrix.n) for j, v in matrix.row(i)}
        try:
            tried = sparse.from_places(matrix.n, places)
        except InputError:
            break
        total = _common_sum(tried, numbers) if rebuild else None
        tried = tried if total is None else _with_row_sums(tried, total)
        if not _doubt(tried, total is None) and _classes(tried) < _classes(matrix):
            return [f"1e{k}"]
    return []


def _classes(matrix: Matrix) -> int:
    """How many sizes the entries and the row sums have. Values that merely part keep it."""
    return len({0, *map(abs, matrix.integers)}) + len({0, *map(abs, _sums(matrix))})
