"""Polynomials mod p, by FLINT."""

import itertools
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
    zeros = next(power for power, coefficient in enumerate(coefficients) if coefficient)
    if any(coefficients[zeros + 1 :: 2]):
        _, found = nmod_poly(coefficients, PRIME).factor()
    else:  # A bipartite network's polynomial is one in x², which is far quicker to factor.
        x, (_, halves) = nmod_poly([0, 1], PRIME), nmod_poly(coefficients[zeros::2], PRIME).factor()
        found = [(factor, exponent) for half, exponent in halves for factor in _of_square(half)]
        found += [(x, zeros)] * bool(zeros)
    return [(_coefficients(factor), exponent) for factor, exponent in found]


def _of_square(irreducible: nmod_poly) -> list[nmod_poly]:
    """The factors of f(x²). There are two if the roots of f are squares, as their product then is.

    Their roots are opposite, and so are their sums of an odd power. Where that sum is not zero it
    tells them apart.
    """
    x, degree = nmod_poly([0, 1], PRIME), irreducible.degree()
    whole = irreducible.compose(x * x)
    if pow((-1) ** degree * int(irreducible[0]), PRIME // 2, PRIME) != 1:
        return [whole]
    frobenius = x.pow_mod(PRIME, whole)
    for power in itertools.count(1, 2):
        own = trace = x.pow_mod(power, whole)
        conjugate = frobenius  # The trace has k terms so far, and this is x to the power pᵏ.
        for bit in bin(degree)[3:]:
            trace += trace.compose_mod(conjugate, whole)
            conjugate = conjugate.compose_mod(conjugate, whole)
            if bit == "1":
                trace = own + trace.compose_mod(frobenius, whole)
                conjugate = conjugate.compose_mod(frobenius, whole)
        if trace:
            break
    factor = whole.gcd(trace - (trace * trace % whole)[0].sqrt())
    return [factor, whole // factor]


def _coefficients(polynomial: Any) -> list[int]:
    return [int(coefficient) for coefficient in polynomial.coeffs()]
