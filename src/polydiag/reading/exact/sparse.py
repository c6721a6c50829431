"""Builds a `Matrix` from rows or entries, quickly and within the limits."""

import math
import operator
from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, compress
from typing import Any, TypeAlias, cast

from polydiag.errors import InputError
from polydiag.network import Matrix, Rational
from polydiag.reading.limits import MAX_DIGITS, MAX_SCALED_DIGITS

SparseRow: TypeAlias = "tuple[array[int], list[Rational]]"  # columns and their nonzero entries


def sparse_row(entries: Sequence[Rational]) -> SparseRow:
    columns = list(compress(range(len(entries)), entries))  # a Fraction is slow to test, so once
    return array("i", columns), list(map(entries.__getitem__, columns))


def parsed_row(cells: Sequence[Any], parse: Any, row: int) -> SparseRow:
    """Convert each cell, naming the one that fails. Rows count from 1."""
    entries: list[Rational] = []
    try:
        entries.extend(map(parse, cells))
    except InputError as error:
        raise InputError(f"row {row}, column {len(entries) + 1}: {error}") from None
    return sparse_row(entries)


def moved(row: SparseRow, places: Sequence[int]) -> SparseRow:
    """Send column j to places[j], or drop it if that is negative."""
    pairs = sorted((places[j], entry) for j, entry in zip(*row, strict=True) if places[j] >= 0)
    return array("i", [j for j, _ in pairs]), [entry for _, entry in pairs]


def from_rows(rows: Iterable[SparseRow]) -> Matrix:
    starts, columns = array("q", [0]), array("i")
    entries: list[Rational] = []
    for row_columns, row_entries in rows:
        columns += row_columns
        entries += row_entries
        starts.append(len(columns))
        del row_columns[:], row_entries[:]  # or a full matrix would be in memory twice
    return scaled(starts, columns, entries)


def from_places(n: int, entries: Mapping[int, Rational]) -> Matrix:
    """From M_ij under the key i × n + j: one flat dict takes far less room than one a row."""
    places = sorted(compress(entries, entries.values()))
    lengths = [0] * (n + 1)
    for place in places:
        lengths[place // n + 1] += 1
    columns = array("i", (place % n for place in places))
    return scaled(array("q", accumulate(lengths)), columns, list(map(entries.__getitem__, places)))


def scaled(starts: "array[int]", columns: "array[int]", entries: list[Rational]) -> Matrix:
    """Put nonzero entries over their common denominator."""
    if set(map(type, entries)) <= {int}:
        return Matrix(starts, columns, cast(list[int], entries))
    denominators = [entry.denominator for entry in entries]
    common = common_denominator(denominators, len(entries))
    numerators = [entry.numerator for entry in entries]
    return Matrix(starts, columns, over(common, numerators, denominators), common)


def common_denominator(denominators: Iterable[int], entries: int) -> int:
    """The least one, if it is within the limit for a matrix with so many entries."""
    most_digits = min(MAX_DIGITS, MAX_SCALED_DIGITS // max(entries, 1))
    common = 1
    for denominator in set(denominators):
        common = math.lcm(common, denominator)
        if common.bit_length() > most_digits and common > 10**most_digits:
            raise InputError(
                f"the entries' common denominator has more than {most_digits:,} digits, which is "
                "the limit for this matrix; round them, or give a larger --tolerance"
            )
    return common


def over(common: int, numerators: list[int], denominators: list[int]) -> list[int]:
    """The numerators of the same fractions over a common denominator."""
    if common == 1:
        return numerators
    factors = {denominator: common // denominator for denominator in set(denominators)}
    return list(map(operator.mul, numerators, map(factors.__getitem__, denominators)))
