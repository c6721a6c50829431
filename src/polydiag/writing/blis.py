"""A matrix as the wam.txt of BLIS."""

import decimal
import warnings
from collections.abc import Iterator

from polydiag.errors import PolydiagWarning
from polydiag.network import Matrix, Rational


def blis_triplets(matrix: Matrix) -> Iterator[tuple[int, int, Rational | str]]:
    """MATLAB reads no fractions, so entries are decimals, and exact where they can be."""
    finite = 10 ** matrix.denominator.bit_length() % matrix.denominator == 0
    if not finite:
        message = "wam.txt holds fractions as decimals of 17 digits; the other files are exact"
        warnings.warn(message, PolydiagWarning, stacklevel=3)
    for i, j, entry in matrix.entries():
        p, q = entry.numerator, entry.denominator
        context = decimal.Context(p.bit_length() + q.bit_length() if finite else 17)
        yield i + 1, j + 1, p if q == 1 else f"{context.divide(p, q):f}"
    if not matrix.values:
        yield 1, 1, 0
