"""Counts by parts agree with brute force, with the plain kernel and with known sequences."""

import itertools
import math
import random
from collections import Counter

import pytest
from helpers import brute_force, caterpillar, from_edges, random_network, regular_tree

import polydiag
from polydiag import Coloring, generate

KINDS = ("all", "synchrony", "anti-synchrony")


def plainly(monkeypatch, matrix, **options):
    with monkeypatch.context() as patch:
        patch.setenv("POLYDIAG_PARTS", "off")
        patch.setenv("POLYDIAG_SYMMETRY", "off")
        return polydiag.count(matrix, **options)


def test_against_brute_force(by_parts):
    rng = random.Random(by_parts)
    for _ in range(25):
        n = rng.randint(1, 5)
        first, *others = [random_network(rng, n) for _ in range(rng.choice([1, 1, 2]))]
        found = list(map(Coloring, brute_force(first, *others)))
        for kind in KINDS:
            expected = Counter(c.dimension for c in found if c.is_kind(kind))
            assert polydiag.count(first, also=others, kind=kind, by_dimension=True) == expected
            assert polydiag.count(first, also=others, kind=kind) == expected.total()


def test_against_the_kernel(by_parts, monkeypatch):
    rng = random.Random(by_parts)
    for _ in range(50):
        kind = rng.choice(KINDS)
        n = rng.randint(6, 11 if kind == "synchrony" else 9)
        low = rng.choice([0, 0, rng.randint(0, n)])
        options = {
            "kind": kind,
            "min_dim": low,
            "max_dim": rng.choice([None, None, rng.randint(low, n)]),
            "cell_types": rng.choice([None, None, [rng.randrange(2) for _ in range(n)]]),
            "distinct_sources": rng.random() < 0.1,
            "by_dimension": rng.random() < 0.5,
        }
        matrix = random_network(rng, n)
        assert polydiag.count(matrix, **options) == plainly(monkeypatch, matrix, **options), matrix


@pytest.mark.parametrize("options", [{}, {"laplacian": True}, {"kind": "synchrony"}])
def test_larger_trees_against_the_kernel(options, monkeypatch):
    rng = random.Random(0)
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    for n in range(20, 40, 2):
        tree = from_edges(n, [(rng.randrange(max(0, i - 6), i), i) for i in range(1, n)])
        assert polydiag.count(tree, **options) == plainly(monkeypatch, tree, **options)


def stirling(n, k):
    return sum((-1) ** (k - j) * math.comb(k, j) * j**n for j in range(k + 1)) // math.factorial(k)


def bell(n):
    row = [1]
    for _ in range(n):
        row = list(itertools.accumulate(row, initial=row[-1]))
    return row[0]


def dowling(n):
    signed = [sum(stirling(m, k) << m - k for k in range(m + 1)) for m in range(n + 1)]
    return sum(math.comb(n, m) * count for m, count in enumerate(signed))


def test_bell_stirling_and_dowling_numbers():
    assert polydiag.count(generate("zero", 250), kind="synchrony") == bell(250)
    assert polydiag.count(generate("zero", 40)) == dowling(40)
    by_dimension = polydiag.count(generate("complete", 30), kind="synchrony", by_dimension=True)
    assert by_dimension == {k: stirling(30, k) for k in range(1, 31)}


def test_a_complete_graph_has_the_partitions_and_the_evenly_tagged_ones():
    n = 22
    # Besides the zero cells, each color has as many cells as its opposite.
    balanced = [1]
    for m in range(1, n + 1):
        sizes = range(2, m + 1, 2)
        ways = (math.comb(m - 1, s - 1) * math.comb(s, s // 2) // 2 for s in sizes)
        balanced.append(sum(w * balanced[m - s] for w, s in zip(ways, sizes, strict=True)))
    even = sum(math.comb(n, m) * count for m, count in enumerate(balanced))
    assert polydiag.count(generate("complete", n)) == bell(n) + even


def test_many_like_islands():
    """k edges: some are one color each, and those share colors as the others do."""
    k = 60
    ordered = [sum(stirling(m, j) << m - j for j in range(m + 1)) for m in range(k + 1)]
    expected = sum(math.comb(k, m) * bell(k - m) * ordered[m] for m in range(k + 1))
    matching = from_edges(2 * k, [(2 * i, 2 * i + 1) for i in range(k)])
    assert polydiag.count(matching, kind="synchrony") == expected
    assert polydiag.count(matching, kind="synchrony", max_dim=2) == 2**k


def test_a_bell_number_from_a_child_process(monkeypatch):
    monkeypatch.setattr("polydiag.by_parts.tallies.partitions._QUICK", 0)
    assert polydiag.count(generate("zero", 201), kind="synchrony") == bell(201)


def write(path, edges):
    path.write_text("".join(f"{a + 1} {b + 1}\n" for a, b in edges))
    return path


def test_networks_past_the_limit_of_the_kernel(tmp_path):
    options = {"directed": False, "kind": "synchrony"}
    assert polydiag.count(write(tmp_path / "a", caterpillar(4000)), **options) == 2**4000
    path = write(tmp_path / "b", [(i, i + 1) for i in range(12_000)])
    assert polydiag.count(path, **options, min_dim=6000) == 2
    assert sorted(c.dimension for c in polydiag.solve(path, **options, min_dim=6001)) == [
        6001,
        12_001,
    ]


def test_a_hard_part_past_that_limit_is_refused_with_its_size(tmp_path):
    edges = [(i, (i + 1) % 10_050) for i in range(10_050)] + [(10_050, 10_051)]
    with pytest.raises(polydiag.InputError, match="a part of 10,050 cells"):
        polydiag.count(write(tmp_path / "a", edges), directed=False, kind="synchrony")


def test_every_lower_bound_on_the_way_is_true(by_parts, monkeypatch):
    from polydiag.runs.counting import Count

    bounds, finish = [], Count.finish
    monkeypatch.setattr("polydiag.thresholds.TURN", 1)
    monkeypatch.setattr(
        Count, "finish", lambda self: finish(self, lambda *_: bounds.append(self.proof().at_least))
    )
    rng, raised = random.Random(1), 0
    for _ in range(30):
        bounds.clear()
        options = rng.choice([{}, {}, {"max_dim": 4}, {"min_dim": 6}])
        apart = [rng.sample(range(8), 2) for _ in range(rng.choice([0, 3]))]
        total = polydiag.count(random_network(rng, 8), apart=apart or None, **options)
        assert max(bounds, default=0) <= total
        raised += any(1 < bound < total for bound in bounds)
    assert raised


@pytest.mark.parametrize(
    "options", [{"up_to_symmetry": True}, {"backend": "ortools"}, {"kind": "fully-tagged"}, {}]
)
def test_every_method_counts_by_dimension(options):
    matrix = generate("cycle", 8)
    expected = Counter(c.dimension for c in polydiag.solve(matrix, **options))
    assert polydiag.count(matrix, by_dimension=True, **options) == expected


def test_many_pins_against_inclusion_and_exclusion():
    tree, rng = regular_tree(3, 40), random.Random(0)
    pairs = [rng.sample(range(13, 40), 2) for _ in range(3)] + [[4, 9], [14, 15]]
    expected = sum(
        (-1) ** k * polydiag.count(tree, kind="synchrony", equal=list(equal) or None)
        for k in range(len(pairs) + 1)
        for equal in itertools.combinations(pairs, k)
    )
    assert polydiag.count(tree, kind="synchrony", apart=pairs) == expected


def test_twelve_pins_in_a_large_tree():
    tree, rng = regular_tree(2, 127), random.Random(0)
    *most, last = (rng.sample(range(first, first + 8), 2) for first in range(63, 123, 5))
    counts = [
        polydiag.count(tree, kind="synchrony", **options)
        for options in ({"apart": most}, {"apart": [*most, last]}, {"apart": most, "equal": last})
    ]
    assert counts[0] == counts[1] + counts[2] and all(counts)


@pytest.mark.parametrize("bounds", [{}, {"max_dim": 4}, {"min_dim": 98}, {"by_dimension": True}])
def test_pins_in_a_large_free_class(bounds):
    """Three cells that are all apart, and a pair: x(x - 1)(x - 2) and x(x - 1) multiply."""
    n, apart = 100, [(0, 1), (1, 2), (0, 2), (7, 8)]
    terms = {n: 1, n - 1: -4, n - 2: 5, n - 3: -2}
    asked = range(bounds.get("min_dim", 3), bounds.get("max_dim", n) + 1)
    expected = {k: sum(c * stirling(m, k) for m, c in terms.items()) for k in asked}
    found = polydiag.count(generate("zero", n), kind="synchrony", apart=apart, **bounds)
    assert found == (expected if "by_dimension" in bounds else sum(expected.values()))


def test_an_arm_whose_own_quotient_is_not_undirected(by_parts, monkeypatch):
    """Merged cells make the rows unsymmetric, and only the links to other arms make up for that."""
    parents = [0, 0, 0, 1, 2, 2, 6, 1, 3, 6, 9, 11, 3]
    matrix = from_edges(14, [*zip(parents, range(1, 14), strict=True), (2, 7), (3, 4)])
    for apart in None, [(6, 11), (9, 2), (5, 3)]:
        assert polydiag.count(matrix, apart=apart) == plainly(monkeypatch, matrix, apart=apart)
