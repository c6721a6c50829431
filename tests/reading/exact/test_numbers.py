import math
import random
from fractions import Fraction

import numpy as np
import pytest
from helpers import brute_force

import polydiag
from polydiag import InputError, PolydiagWarning
from polydiag.reading.exact.rationals import simplest


def value(entry, **options):
    return polydiag.show([[entry]], **options).matrices[0][0][0]


@pytest.mark.parametrize(
    ("entry", "exact"),
    [
        ("0.1", "1/10"),
        ("0.333333", "333333/1000000"),
        ("0.33333333333333", "0.33333333333333"),
        ("0.333333333333333", "1/3"),
        ("1.33333333333333", "4/3"),
        ("0.3333333333333333", "1/3"),
        ("-6.666666666666666297e-01", "-2/3"),
        ("1.000000000000000056e-01", "1/10"),
        ("0.30000000000000004", "3/10"),
        ("0.9999999999999999", "1"),
        ("1.00000000000001", "1.00000000000001"),
        ("3.141592653589793116e+00", "3.141592653589793"),
        ("100000000000000000001", "100000000000000000001"),
        ("1000000000000001.0", "1000000000000001"),
        ("1000000000000000001/3", "1000000000000000001/3"),
        ("1e1000", "1e1000"),
        ("1.23456789012345678e-500", "1.23456789012345678e-500"),
        (0.1 + 0.2, "3/10"),
        (355 / 113, "355/113"),
        (3 * 1e-20, "3e-20"),
        (1234.5678 + 2e-13, "1234.5678"),
        (1e23, "1e23"),
        (5e-324, "5e-324"),
        (math.sqrt(2), "1.4142135623730951"),
        (np.float32(0.1), "1/10"),
        (np.float32(2 / 7), "2/7"),
        (np.float32(math.pi), "3.1415927"),
    ],
)
def test_values(entry, exact):
    assert value(entry) == Fraction(exact)


def test_integers_longer_than_python_parses():
    assert value("9" * 10_000) == 10**10_000 - 1


@pytest.mark.parametrize("style", ["{!r}", "{:#.15g}", "{:.17g}", "{:.18e}"])
def test_printed_floats_give_back_their_fractions(style):
    rng = random.Random(1)
    for _ in range(500):
        fraction = Fraction(rng.randint(-9999, 9999), rng.randint(1, 60))
        assert value(style.format(float(fraction))) == fraction


def test_a_float_is_rounded_even_if_it_prints_short():
    assert any(len(repr(k / 997)) <= 16 for k in range(100, 997))
    assert all(value(k / 997) == Fraction(k, 997) for k in range(997))


def test_simplest_agrees_with_a_search():
    rng = random.Random(2)
    for _ in range(2000):
        x, radius = (
            Fraction(rng.randint(-300, 300), rng.randint(1, 60)),
            Fraction(1, rng.randint(1, 300)),
        )
        near = (Fraction(round(x * q), q) for q in range(1, 61))
        assert simplest(x, radius) == next(y for y in near if abs(x - y) <= radius)


def test_tolerance():
    assert value("0.333333", tolerance=1e-6) == Fraction(1, 3)
    assert value(1e-16, tolerance="1e-9") == 0
    assert value(1000, tolerance=5) == 1000
    for tolerance in -1, "nan", "much":
        with pytest.raises(InputError, match="tolerance"):
            value(1, tolerance=tolerance)


def test_floats_lose_no_subspace():
    found = polydiag.solve([[0.1, 0.2], [0.1 + 0.2, 0]])
    assert sorted(found) == brute_force([[1, 2], [3, 0]])


@pytest.mark.parametrize(
    ("text", "message", "tolerance", "meant"),
    [
        ("0.333333 0.333333\n0.666667 0", "row sums", "1e-6", "1/3 1/3\n2/3 0"),
        ("0.333 0.333 0.333\n1 0 0\n0 1 0", "row sums", "1e-3", "1/3 1/3 1/3\n1 0 0\n0 1 0"),
        ("0 1.0000001\n1 0", "entries", "1e-7", "0 1\n1 0"),
        ("1e-16 1\n1 0", "entries 0 and 1e-16", "1e-16", "0 1\n1 0"),
    ],
)
def test_the_warning_of_rounding_gives_a_remedy(show, text, message, tolerance, meant):
    with pytest.warns(PolydiagWarning, match=f"{message}.*--tolerance {tolerance}$"):
        show(text)
    assert show(text, tolerance=tolerance).matrices == show(meant).matrices


@pytest.mark.parametrize(
    "text",
    [
        "1000000 1000001\n0 1",
        "1/3 333333/1000000\n0 1",
        "1000 0.5\n1000 0",
        "0.001 1\n1 0",
        "1e9 0.5\n1 0",
    ],
)
def test_no_warning_where_nothing_looks_rounded(show, text):
    assert show(text).n == 2
