"""The reduced model's cases and symmetry, forced on networks that are too small for them."""

import random
import sys
from collections import Counter

import pytest
from helpers import from_edges, random_matrix, random_network
from questions import random_case, random_question

import polydiag
from polydiag.coloring import KINDS
from polydiag.solvers import cases, components, reduction

SOLVERS = ["ortools", "docplex", "z3", "cpmpy"]


@pytest.fixture
def eager(monkeypatch):
    for module, name in (
        (cases, "_SMALL"),
        (cases, "_CALL"),
        (cases, "_TRY"),
        (reduction, "_WORTH_THE_GROUP"),
    ):
        monkeypatch.setattr(module, name, 0)
    monkeypatch.setenv("POLYDIAG_PARTS", "off")


def assert_answers(backend, matrix, options, expected):
    asked = options | {"backend": backend}
    assert sorted(polydiag.solve(matrix, **asked)) == expected, (matrix, options)
    counts = polydiag.count(matrix, by_dimension=True, **asked)
    assert counts == Counter(map(max, expected)), (matrix, options)
    assert polydiag.orbits(matrix, **asked) == polydiag.orbits(matrix, **options)


@pytest.mark.parametrize(
    ("backend", "seed", "number"),
    [*(("ortools", seed, 40) for seed in range(3)), ("docplex", 4, 10), ("z3", 5, 10)],
)
def test_questions_against_brute_force(backend, seed, number, eager, monkeypatch):
    rng = random.Random(seed)
    if seed % 2:  # with every element of the group, and not just a chain
        monkeypatch.setattr(reduction, "_TERMS_PER_ELEMENT", 1)
    for _ in range(number):
        (matrix, *_), options, expected = random_case(rng)
        assert_answers(backend, matrix, options, expected)


def larger_matrix(rng):
    """Circulants have double components, and the others simple ones and parts."""
    n = rng.randint(7, 13)
    if rng.random() < 0.4:
        row = [rng.choice([0, 0, 0, 1, 1, -1]) for _ in range(n)]
        return [[row[(i - j) % n] + row[(j - i) % n] for j in range(n)] for i in range(n)]
    return rng.choice([random_network, random_network, random_matrix])(rng, n)


@pytest.mark.parametrize("prime", [3, 7, 2**31 - 1])
def test_larger_networks_against_the_native_search(prime, eager, monkeypatch):
    """With a small prime, eigenvalues collide and random vectors are often special."""
    monkeypatch.setattr(components, "_PRIME", prime)
    rng, checked = random.Random(prime), 0
    while checked < 10:
        matrix = larger_matrix(rng)
        everything = sorted(polydiag.solve(matrix, limit=600))
        if len(everything) < 600:
            kind = rng.choice(["all", "all", *KINDS])
            expected = [c for c in everything if c.is_kind(kind)]
            assert_answers("ortools", matrix, {"kind": kind}, expected)
            assert_answers("ortools", matrix, *random_question(rng, [matrix], everything))
            checked += 1


@pytest.mark.parametrize(
    ("backend", "family", "n"), [*((s, "cycle", 50) for s in SOLVERS), ("ortools", "path", 200)]
)
def test_networks_that_are_too_large_for_one_model(backend, family, n):
    matrix = polydiag.generate(family, n, laplacian=True)
    assert sorted(polydiag.solve(matrix, backend=backend)) == sorted(polydiag.solve(matrix))


def test_a_count_multiplies_over_parts():
    hubs = 40  # on a path, each with three leaves, and twenty more at an end
    edges = [(k, k + 1) for k in range(hubs - 1)] + [(k // 3, hubs + k) for k in range(3 * hubs)]
    edges += [(0, 4 * hubs + k) for k in range(20)]
    n = 4 * hubs + 22
    tree = from_edges(n, [*edges, (hubs - 1, n - 2), (n - 2, n - 1)])  # and a tail at the other
    options = {"kind": "synchrony", "backend": "ortools"}
    total = 44_152_005_855_084_346 * 5 ** (hubs - 1)  # the Bell numbers of 23 and 3
    assert polydiag.count(tree, **options) == total
    assert polydiag.count(tree, laplacian=True, **options) == total + 1
    assert len(set(polydiag.solve(tree, limit=500, **options))) == 500


@pytest.mark.parametrize("backend", ["ortools", "z3"])
def test_a_quotient_needs_no_pairs(backend):
    cycle = polydiag.generate("cycle", 240)
    options = {"kind": "synchrony", "with_quotient": "0 2; 1 1"}
    found = sorted(polydiag.solve(cycle, backend=backend, **options))
    assert found == sorted(polydiag.solve(cycle, **options)) and len(found) == 3


def test_the_solver_sees_few_members_of_each_orbit(monkeypatch):
    seen = []

    def solutions(*arguments, solutions=reduction.solutions):
        seen.extend(solutions(*arguments))
        return seen

    monkeypatch.setattr(reduction, "solutions", solutions)
    assert polydiag.count(polydiag.generate("hypercube", 4), backend="ortools") == 3926
    assert len(seen) < 3926 // 5


def test_a_group_of_twins_alone():
    assert polydiag.count([[0] * 7] * 7, kind="synchrony", backend="ortools") == 877


def test_it_needs_no_kernel(monkeypatch):
    cycle = polydiag.generate("cycle", 30, laplacian=True)
    for name in [name for name in sys.modules if name.startswith("polydiag.search.")]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.warns(polydiag.PolydiagWarning, match="using ortools"):
        assert len(set(polydiag.solve(cycle))) == polydiag.count(cycle) == 197
    hubs = [(k, k + 1) for k in range(69)] + [(k // 2, 70 + k) for k in range(100)]
    options = {"laplacian": True, "kind": "synchrony"}
    with pytest.warns(polydiag.PolydiagWarning, match="using ortools"):
        assert polydiag.count(from_edges(170, hubs), **options) == 2**50 + 1
