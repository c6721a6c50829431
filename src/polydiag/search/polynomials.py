"""Polynomials mod p, by FLINT."""

import json
import sys
import time
from contextlib import suppress
from typing import Any

from flint import fmpz_mod_poly_ctx, nmod_poly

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
        found = _factors_aside(_coefficients(polynomial), deadline)
    found.sort(key=lambda pair: (len(pair[0]), pair))
    return [(nmod_poly(factor, PRIME), exponent) for factor, exponent in found]


def _factors(coefficients: list[int]) -> list[tuple[list[int], int]]:
    _, found = nmod_poly(coefficients, PRIME).factor()
    return [(_coefficients(factor), exponent) for factor, exponent in found]


def _factors_aside(coefficients: list[int], deadline: Deadline) -> list[tuple[list[int], int]]:
    """In a child process, since FLINT cannot be interrupted."""
    import subprocess
    from tempfile import TemporaryFile

    # -P keeps the current folder, which may hold anything, out of the child's imports.
    command = [sys.executable, "-P", "-m", __name__]
    with suppress(OSError), TemporaryFile("w+") as question, TemporaryFile("w+") as answer:
        json.dump(coefficients, question)
        question.seek(0)
        child = subprocess.Popen(command, stdin=question, stdout=answer, stderr=subprocess.DEVNULL)
        try:
            while child.poll() is None:
                deadline.check()
                time.sleep(0.02)
        finally:
            child.kill()
            child.wait()
        if child.returncode == 0:
            answer.seek(0)
            return [(factor, exponent) for factor, exponent in json.load(answer)]
    return _factors(coefficients)  # no child can run here


def _coefficients(polynomial: Any) -> list[int]:
    return [int(coefficient) for coefficient in polynomial.coeffs()]


if __name__ == "__main__":
    json.dump(_factors(json.load(sys.stdin)), sys.stdout)
