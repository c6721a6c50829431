"""The sweep and the product of components, forced on undirected networks of their structure."""

import itertools
import math
import random
from collections import Counter

import pytest
from helpers import assert_uniform, brute_force, from_edges

import polydiag
from polydiag import Coloring, generate, thresholds
from polydiag.by_parts.elimination import planned
from polydiag.by_parts.outcomes import Survey
from polydiag.by_parts.tallies import polynomials, powers
from polydiag.by_parts.tallies.circuit import Circuit
from polydiag.deadline import Deadline
from polydiag.scheduler import finish


def tree(rng, n):
    """A few cells are hubs. It may have weights and a cycle, or be a Laplacian."""
    weights = rng.choice([(1,), (1,), (1, -1), (1, 2)])
    edges = [(rng.randrange(min(i, rng.choice([3, n]))), i) for i in range(1, n)]
    edges += [rng.sample(range(n), 2) for _ in range(rng.randrange(2))]
    matrix = from_edges(n, [(a, b, rng.choice(weights)) for a, b in edges])
    if rng.random() < 0.2:
        return [[sum(r) * (i == j) - w for j, w in enumerate(r)] for i, r in enumerate(matrix)]
    return matrix


def paths(*sizes):
    starts = list(itertools.accumulate(sizes, initial=0))
    return from_edges(starts[-1], [(i - 1, i) for i in range(starts[-1]) if i not in starts])


def components(rng, n):
    """Short paths, whose quotients have many types in common."""
    sizes = []
    while sum(sizes) < n:
        sizes.append(min(rng.choice([1, 2, 2, 3, 3, 5]), n - sum(sizes)))
    return paths(*sizes)


def dense(rng, n):
    """The complement of a regular network, with any one weight."""
    weight, loop, step = rng.choice([1, -1, 2]), rng.randrange(2), rng.choice([0, 0, n // 2])
    apart = [[(i - j) % n in (step, n - step) for j in range(n)] for i in range(n)]
    return [[loop if i == j else weight * (not apart[i][j]) for j in range(n)] for i in range(n)]


@pytest.fixture
def swept(monkeypatch):
    """Gives a count without parts, and makes every other one go by them, with no competitor."""

    def plainly(function, matrix, **options):
        with monkeypatch.context() as patch:
            patch.setenv("POLYDIAG_PARTS", "off")
            found = function(matrix, **options)
            return sorted(found) if function is polydiag.solve else found

    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    monkeypatch.setattr("polydiag.by_parts.counting.fits", lambda _: False)
    monkeypatch.setattr(thresholds, "FEW_CELLS", 2)
    monkeypatch.setattr(thresholds, "MOST_PATTERNS", 0)
    return plainly


def calls(monkeypatch, owner, name):
    made, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: made.append(a) or method(*a, **k))
    return made


def options_for(rng, n):
    bounds = rng.choice([{}, {}, {"max_dim": rng.randint(1, 4)}, {"min_dim": rng.randint(2, n)}])
    pins = [rng.sample(range(n), 2) for _ in range(rng.choice([0, 0, 1, 4]))]
    return {"apart": pins or None, **bounds}


@pytest.mark.parametrize("family", [tree, components, dense])
def test_against_brute_force(family, swept):
    rng = random.Random(0)
    for _ in range(6):
        matrix = family(rng, rng.randint(4, 6))
        expected = sorted(map(Coloring, brute_force(matrix)))
        assert polydiag.count(matrix, by_dimension=True) == Counter(c.dimension for c in expected)
        assert sorted(polydiag.solve(matrix, max_dim=3)) == [c for c in expected if c.dimension < 4]


@pytest.mark.parametrize(("family", "n"), [(tree, 19), (components, 10), (dense, 9)])
def test_against_the_kernel(family, n, swept, monkeypatch):
    rng, twins = random.Random(1), calls(monkeypatch, Survey, "_of_twins")
    for _ in range(20):
        matrix = family(rng, size := rng.randint(n - 4, n))
        options = options_for(rng, size)
        expected = swept(polydiag.count, matrix, by_dimension=True, **options)
        assert polydiag.count(matrix, by_dimension=True, **options) == expected, matrix
        assert polydiag.count(matrix, **options) == sum(expected.values()), matrix
    assert twins or family is components


@pytest.mark.parametrize(("family", "n"), [(tree, 12), (components, 6), (dense, 6)])
def test_samples_are_uniform(family, n, swept):
    rng, tested = random.Random(2), 0
    while tested < 6:
        matrix, options = family(rng, n), options_for(rng, n)
        if 8 < polydiag.count(matrix, **options) < 150:
            assert_uniform(swept(polydiag.solve, matrix, **options), matrix, **options)
            tested += 1


def two_branches(parents):
    """Two copies of a rooted tree hang from the second cell of a path of five cells."""
    size = len(parents) + 1
    edges = [(0, 1), (1, 2), (2, 3), (3, 4)]
    for root in 5, 5 + size:
        edges += [(1, root), *((root + p, root + i) for i, p in enumerate(parents, 1))]
    return from_edges(5 + 2 * size, edges)


@pytest.mark.parametrize("parents", [[0, 0, 1, 2, 2], [0, 0, 0, 1, 2]])
def test_an_arm_is_split_at_its_hubs(parents, swept, monkeypatch):
    matrix, splits = two_branches(parents), calls(monkeypatch, Survey, "_of_cases")
    expected = swept(polydiag.count, matrix, by_dimension=True)
    assert polydiag.count(matrix, by_dimension=True) == expected and splits
    assert_uniform(swept(polydiag.solve, matrix, max_dim=1), matrix, max_dim=1)
    assert all(polydiag.verify(matrix, c) for c in polydiag.solve(matrix, sample=30, seed=0))


def test_types_that_end_together_are_drawn_uniformly(swept, monkeypatch):
    marked, matrix = calls(monkeypatch, polynomials.Ring, "marked"), paths(1, 2, 3, 5)
    assert_uniform(swept(polydiag.solve, matrix, min_dim=8), matrix, min_dim=8)
    assert marked


@pytest.mark.parametrize("bounds", [{"max_dim": 1}, {"min_dim": 19}])
def test_a_narrow_window_of_many_copies(bounds, swept):
    matrix, options = paths(*[2] * 10), {"kind": "synchrony", **bounds}
    assert_uniform(swept(polydiag.solve, matrix, **options), matrix, **options)


def test_a_large_product_is_made_in_pieces_or_refused(swept, monkeypatch):
    matrix, products = paths(1, 1, 2, 2, 3, 3, 5), calls(monkeypatch, Circuit, "product")
    expected = polydiag.count(matrix)
    monkeypatch.setattr(polynomials, "_MOST_PAIRS", 1)
    assert polydiag.count(matrix) == expected and products
    small = paths(1, 2, 3)
    monkeypatch.setattr(polynomials, "_MOST_TERMS", 1)
    assert polydiag.count(small) == swept(polydiag.count, small)  # The kernel takes over.


@pytest.mark.parametrize("n", [2, 3, 30, 210])
def test_moments_against_their_cumulants(n):
    constant, rates = 3, {1: 1, 4: 2, 6: 3}
    cumulants = [sum(a * m**k for m, a in rates.items()) + constant * (not k) for k in range(n)]
    moments = [1]
    for size in range(n):
        moments.append(
            sum(math.comb(size, k) * cumulants[k] * moments[size - k] for k in range(size + 1))
        )
    assert finish(powers.moment(n, constant, rates), Deadline()) == moments[n]


@pytest.mark.parametrize("kind", ["all", "synchrony"])
def test_many_copies_by_the_formula_and_by_dimension(kind):
    matrix = paths(*[2] * 40)
    by_dimension = polydiag.count(matrix, kind=kind, by_dimension=True)
    assert polydiag.count(matrix, kind=kind) == sum(by_dimension.values())


def test_a_complete_graph_of_eighty_cells():
    """Its subspaces are the partitions, and those in which each color balances its opposite."""
    n, balanced, row = 80, [1], [1]
    for m in range(1, n + 1):
        sizes = range(2, m + 1, 2)
        ways = (math.comb(m - 1, s - 1) * math.comb(s, s // 2) // 2 for s in sizes)
        balanced.append(sum(w * balanced[m - s] for w, s in zip(ways, sizes, strict=True)))
        row = list(itertools.accumulate(row, initial=row[-1]))
    even = sum(math.comb(n, m) * count for m, count in enumerate(balanced))
    assert polydiag.count(generate("complete", n)) == row[0] + even


def test_a_large_tree_has_one_count_however_its_cells_are_numbered():
    rng, n = random.Random(3), 400
    edges = [(rng.randrange(i), i) for i in range(1, n)]
    order = rng.sample(range(n), n)
    renumbered = from_edges(n, [(order[a], order[b]) for a, b in edges])
    by_dimension = polydiag.count(from_edges(n, edges), by_dimension=True)
    assert polydiag.count(renumbered) == sum(by_dimension.values()) > 10**40
    assert all(polydiag.verify(renumbered, c) for c in polydiag.solve(renumbered, sample=3, seed=0))


def test_the_plan_for_a_tree_of_links_keeps_few_of_them_open():
    """Each arm but the first has a link to its parent, in a binary tree."""
    arms = [dict.fromkeys({i, 2 * i + 1, 2 * i + 2} & {*range(1, 255)}, 1) for i in range(255)]
    stack, order = [], planned(arms, {})
    for number, joins in order.items():
        stack.append(set(arms[number]))
        for _ in range(joins):
            stack.append(stack.pop() ^ stack.pop())
            assert len(stack[-1]) <= 3
    assert sorted(order) == list(range(255)) and stack == [set()]
