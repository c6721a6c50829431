"""Polynomials mod p, by FLINT."""

from typing import Any

from flint import fmpz_mod_poly_ctx, nmod_poly

from polydiag import child_process
from polydiag.deadline import Deadline
from polydiag.search._kernel import PRIME

_QUICK = 1024  # a degree that FLINT factors in a fraction of a second


def recurrence(sequence: list[int]) -> nmod_poly:
    """The polynomial of the shortest linear recurrence."""
    return nmod_poly(_coefficients(fmpz_mod_poly_ctx(PRIME).minpoly(sequence)), PRIME)


def factors(polynomial: nmod_poly, deadline: Deadline) -> list[tuple[nmod_poly, int]]:
    """The irreducible factors with their exponents, by degree and in one order everywhere."""
    if polynomial.degree() <= _QUICK:
        found = _factors(_coefficients(polynomial))
    else:
        found = child_process.call(__name__, "_factors", _coefficients(polynomial), deadline)
    found.sort(key=lambda pair: (len(pair[0]), pair))
    return [(nmod_poly(factor, PRIME), exponent) for factor, exponent in found]


def _factors(coefficients: list[int]) -> list[tuple[list[int], int]]:
    _, found = nmod_poly(coefficients, PRIME).factor()
    return [(_coefficients(factor), exponent) for factor, exponent in found]


def _coefficients(polynomial: Any) -> list[int]:
    return [int(coefficient) for coefficient in polynomial.coeffs()]
