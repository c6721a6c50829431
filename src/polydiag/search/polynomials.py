"""Polynomials mod p, by FLINT."""

from flint import fmpz_mod_poly_ctx, nmod_poly

from polydiag.deadline import Deadline
from polydiag.search._kernel import PRIME


def recurrence(sequence: list[int]) -> nmod_poly:
    """The polynomial of the shortest linear recurrence."""
    polynomial = fmpz_mod_poly_ctx(PRIME).minpoly(sequence)
    return nmod_poly([int(coefficient) for coefficient in polynomial.coeffs()], PRIME)


def factors(polynomial: nmod_poly, deadline: Deadline) -> list[tuple[nmod_poly, int]]:
    """The irreducible factors with their exponents."""
    return polynomial.factor()[1]
