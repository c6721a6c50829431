"""The kernel against brute force, with the bound and the group forced on and off."""

import random
import sys
from fractions import Fraction

import pytest
from helpers import brute_force, is_invariant, random_matrix

import polydiag
from polydiag.coloring import KINDS, Coloring
from polydiag.deadline import Deadline
from polydiag.network import Matrix, Network
from polydiag.query import Query
from polydiag.search import polynomials, subgroup
from polydiag.search._kernel import PRIME
from polydiag.search.problem import Explorer, Problem, decode
from polydiag.search.subtree import ROOT
from polydiag.search.walk import walk
from polydiag.symmetry.group import Symmetry

SCALES = [1, -1, PRIME, PRIME**2, 2**31, 2**58, 2**62, 10**40 + 1]


def network_of(*matrices):
    return Network([Matrix.from_rows(matrix) for matrix in matrices])


def random_matrices(rng, n):
    matrices = [random_matrix(rng, n) for _ in range(rng.choice([1, 1, 1, 2]))]
    if rng.random() < 0.4:  # wide entries, and ones that vanish or collide modulo the prime
        low, high = rng.choice(SCALES), rng.choice(SCALES)
        other = matrices.pop() if len(matrices) > 1 else [[0] * n] * n
        pairs = [zip(a, b, strict=True) for a, b in zip(matrices[0], other, strict=True)]
        return [[[low * x + high * y for x, y in row] for row in pairs]]
    return matrices


def random_query(rng, n):
    if rng.random() < 0.5:
        return Query()
    low = rng.choice([0, 0, rng.randint(0, n + 1)])
    return Query(rng.choice(KINDS), low, rng.choice([None, low + rng.randint(0, 3)]))


def problem_of(network, query, bound=True, group=None, expands=False):
    problem = Problem(network, query)
    if bound:
        problem.use_bound(Deadline())
    if group:
        problem.use_group(group, expands)
    return problem


def search(problem, rng=None):
    """Sorted rows and their total. With `rng`: in short stretches, shuffled among explorers."""
    explorers = [Explorer(problem, "binary") for _ in range(2)]
    stack, found, total = [ROOT], [], 0
    while stack:
        if rng is None:
            report = explorers[0].advance(stack, sys.maxsize // 2, sys.maxsize)
            stack = report.left
        elif rng.random() < 0.5:
            report = rng.choice(explorers).advance(stack, rng.randrange(1, 20000), 64)
            stack = report.left
        else:
            subtree = stack.pop(rng.randrange(len(stack)))
            report = rng.choice(explorers).cut(subtree, rng.randrange(1, 20000))
            stack += report.left
        found += decode(report.block, problem.network.n)
        total += report.total
    return sorted(found), total


def check_every_way(network, query, expected, rng):
    symmetry = Symmetry(network)
    orbits = sorted({symmetry.canonical(Coloring(c)) for c in expected})
    for stretches in (None, rng):
        bound = rng.random() < 0.7
        assert search(problem_of(network, query, bound), stretches) == (expected, len(expected))
        part = subgroup.for_listing(symmetry)._replace(listed=rng.choice([2, 12, 1000]))
        problem = problem_of(network, query, bound, part, expands=True)
        assert search(problem, stretches) == (expected, len(expected))
        problem = problem_of(network, query, bound, subgroup.for_counting(symmetry))
        members, total = search(problem, stretches)
        assert (sorted(map(symmetry.canonical, members)), total) == (orbits, len(expected))
    return symmetry, orbits


@pytest.mark.parametrize("seed", range(18))
def test_against_brute_force(seed, monkeypatch):
    rng = random.Random(seed)
    if seed >= 12:  # with the sieve
        monkeypatch.setattr("polydiag.search.ordering._DEEP", 0)
    for n in [1, 2, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 5, 6, 6]:
        matrices, query = random_matrices(rng, n), random_query(rng, n)
        expected = [c for c in brute_force(*matrices) if query.admits(Coloring(c))]
        network = network_of(*matrices)
        symmetry, orbits = check_every_way(network, query, expected, rng)
        steps = walk(network, query, symmetry, Deadline())
        assert sorted(step for step in steps if isinstance(step, Coloring)) == orbits


def symmetric_matrix(rng):
    """A lift by a cyclic group, a Cartesian product, or a graph with its cells blown up."""
    k, m = rng.choice([(2, 4), (3, 3), (4, 2), (2, 6), (4, 3), (1, 13), (3, 5), (5, 2)])
    cells = [(a, b) for a in range(k) for b in range(m)]
    weights = rng.choice([(0, 1), (0, 0, 1), (0, 0, 1, -1), (0, 0, 1, 2)])
    voltage = {(a, c, d): rng.choice(weights) for a in range(k) for c in range(k) for d in range(m)}
    left, right = random_matrix(rng, k), random_matrix(rng, m)
    style = rng.randrange(4)
    if style == 3:
        cells = [(a, b) for a in range(m) for b in range(rng.choice([1, 2, 3]))][:8]
        return [[right[a][c] * ((a, b) != (c, d)) for c, d in cells] for a, b in cells]
    entry = [
        lambda a, b, c, d: voltage[a, c, (b - d) % m],
        lambda a, b, c, d: voltage[a, c, (b - d) % m] + voltage[c, a, (d - b) % m],
        lambda a, b, c, d: left[a][c] * (b == d) + right[b][d] * (a == c),
    ][style]
    return [[entry(a, b, c, d) for c, d in cells] for a, b in cells]


@pytest.mark.parametrize("seed", range(12))
def test_larger_symmetric_matrices_against_the_residuals_alone(seed):
    rng, checked = random.Random(seed), 0
    while checked < 8:
        matrix = symmetric_matrix(rng)
        network, query = network_of(matrix), random_query(rng, 3)
        bare = Explorer(problem_of(network, query, bound=False), "binary")
        report = bare.advance([ROOT], 20_000_000, 3000 * 2 * network.n)
        if not report.left:
            expected = sorted(decode(report.block, network.n))
            assert all(is_invariant(c, matrix) for c in expected[::50])
            check_every_way(network, query, expected, rng)
            checked += 1


@pytest.mark.parametrize("seed", range(4))
def test_relabelling_scaling_and_shifting_change_nothing(seed):
    rng = random.Random(seed)
    for _ in range(10):
        n = rng.randint(2, 7)
        matrix, order = random_matrix(rng, n), rng.sample(range(n), n)
        scale, shift = Fraction(rng.choice(SCALES), rng.choice([1, 7])), rng.choice(SCALES)
        changed = [[scale * matrix[i][j] + shift * (i == j) for j in order] for i in order]
        expected = sorted(Coloring.from_labels(c[i] for i in order) for c in polydiag.solve(matrix))
        assert search(problem_of(network_of(changed), Query()))[0] == expected


def test_wide_entries_are_compared_exactly():
    big = 10**60
    assert (1, 1, 1) in set(polydiag.solve([[0, big, 1], [big + 1, 0, 0], [2, big - 1, 0]]))
    assert (1, 1, 1) not in set(polydiag.solve([[0, big, 1], [big + 1, 0, 0], [2, big, 0]]))


@pytest.mark.parametrize("seed", range(4))
def test_wide_and_narrow_entries_cancel_each_other(seed):
    rng = random.Random(seed)
    for _ in range(25):
        n = rng.randint(3, 5)
        matrix = random_matrix(rng, n)
        # Moving weight within a row keeps the subspaces on which those two cells are equal.
        for row in rng.choices(matrix, k=3):
            amount = rng.choice([2**61 // n - 1, 2**61 // n, 2**64 - 1, 2**96, -(10**300)])
            row[0], row[1] = row[0] + amount, row[1] - amount
        check_every_way(network_of(matrix), Query(), brute_force(matrix), rng)


def test_factoring_in_a_child_process_gives_the_same(monkeypatch):
    network = network_of(polydiag.generate("cycle", 30, laplacian=True))
    monkeypatch.setattr(polynomials, "_QUICK", 0)
    monkeypatch.setattr(polynomials, "_factors", None)
    assert search(problem_of(network, Query()))[1] == 197


def test_a_component_too_large_to_keep_turns_the_bound_off(monkeypatch):
    monkeypatch.setattr("polydiag.search.components._LARGEST_REPEATED", 3)
    assert search(problem_of(network_of(polydiag.generate("petersen")), Query()))[1] == 240
