"""Each rule is forced on networks that have its structure, and is asked every question."""

import functools
import math
import random
from collections import Counter

import pytest
from helpers import assert_uniform, brute_force, from_edges, regular_tree
from questions import random_question

import polydiag
from polydiag import thresholds
from polydiag.by_parts import rules
from polydiag.by_parts.counting import Counting
from polydiag.by_parts.rules import Rule
from polydiag.runs import methods


def laplacian(matrix):
    return [[sum(r) * (i == j) - w for j, w in enumerate(r)] for i, r in enumerate(matrix)]


def shuffled(rng, matrix):
    order = rng.sample(range(len(matrix)), len(matrix))
    return [[matrix[i][j] for j in order] for i in order]


def with_sinks(rng, n):
    """A few cells feed each other and all the rest, some of which have loops."""
    core, weights = rng.randint(1, 3), rng.choice([(1,), (1, -1), (1, 2)])
    edges = [(rng.randrange(core), i, rng.choice(weights)) for i in 2 * [*range(n)]]
    edges = rng.sample(edges, rng.randint(n // 2, 3 * n // 2))
    edges += [(i, i, rng.choice(weights)) for i in range(n) if rng.random() < 0.2]
    matrix = from_edges(n, edges, directed=True)
    return laplacian(matrix) if rng.random() < 0.4 else matrix


def with_a_hub(rng, n):
    """A Laplacian with one hub or two equal ones, and perhaps arrows and other components."""
    hubs = rng.choice([1, 1, 2])
    size = (n - rng.choice([0, 0, 1, 2])) // hubs
    weights = rng.choice([(1,), (1,), (1, 2)])
    edges = [(0 if i < 3 else rng.randrange(i), i, rng.choice(weights)) for i in range(1, size)]
    edges += [(rng.randrange(size), rng.randrange(size), 1)] * (rng.random() < 0.3)
    if hubs == 2:
        edges += [(a + size, b + size, w) for a, b, w in edges] + [(0, size, 1)]
    edges += [(n - 2, n - 1, 1)] * (n - hubs * size > 1)
    matrix = from_edges(n, edges)
    for _ in range(rng.choice([0, 0, 2])):
        matrix[rng.randrange(n)][rng.randrange(n)] = rng.randrange(2)
    return laplacian(matrix)


def of_equal_trees(rng, n):
    """All cells of a level have the same numbers of children, by edges of the same weights."""
    edges, levels, size = [], [[0]], 1
    for _ in range(12):
        parents, branching = rng.choice(levels[-2:]), rng.choice([1, 2, 2, 3])
        if size + len(parents) * branching <= n:
            levels.append(range(size, size := size + len(parents) * branching))
            weight = rng.choice([1, 1, 2, -1])
            edges += [(parents[k // branching], i, weight) for k, i in enumerate(levels[-1])]
    return from_edges(size, edges)


def untied(rng, n):
    return [[int(i != j) for j in range(n)] for i in range(n)]


FAMILIES = {  # With the kinds to which the rule applies, and the largest size.
    Rule.SINKS: (with_sinks, ["all", "synchrony"], 8),
    Rule.HUB: (with_a_hub, ["synchrony"], 14),
    Rule.TREE: (of_equal_trees, ["synchrony"], 17),
    Rule.PINNED: (untied, ["synchrony"], 7),
}


@pytest.fixture
def used(monkeypatch):
    """Counts the rules' uses. Nothing competes with them."""
    found, by = Counter(), Counting._by
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    monkeypatch.setattr(thresholds, "FEW_CELLS", 1)
    monkeypatch.setattr(thresholds, "HEAD_START", 10**9)
    monkeypatch.setattr("polydiag.by_parts.roots.needs_spectrum", lambda *_: False)
    monkeypatch.setattr(
        Counting, "_by", lambda self, rule, *more: found.update([rule]) or by(self, rule, *more)
    )
    return found


def cases(rule, monkeypatch, rng, number):
    """Networks with options, and the answer of brute force if they are small, or of the kernel."""
    family, kinds, largest = FAMILIES[rule]
    while number:
        matrix = shuffled(rng, family(rng, rng.randint(4, largest)))
        n, options = len(matrix), {"kind": rng.choice(kinds)}
        with monkeypatch.context() as patch:
            patch.setenv("POLYDIAG_PARTS", "off")
            every = sorted(polydiag.solve(matrix, limit=3000, **options))
        if len(every) == 3000:
            continue
        if n <= 5:
            assert every == [
                c for c in brute_force(matrix) if options["kind"] == "all" or min(c) > 0
            ]
        if rng.random() < 0.3:
            asked, expected = random_question(rng, [matrix], every)
            if "with_quotient" in asked or asked["kind"] != options["kind"]:
                continue
        else:
            pairs = [rng.sample(range(n), 2) for _ in range(rng.choice([0, 0, 1, 3, 7]))]
            low = rng.choice([0, 0, rng.randint(0, n)])
            high = rng.choice([n, n, rng.randint(low, n)])
            asked = {"apart": pairs or None, "min_dim": low, "max_dim": high}
            expected = [
                c for c in every if low <= max(c) <= high and all(c[i] != c[j] for i, j in pairs)
            ]
        number -= 1
        yield matrix, options | asked, expected


def check(matrix, options, expected, monkeypatch):
    dimensions = Counter(map(max, expected))
    assert polydiag.count(matrix, **options) == len(expected), (matrix, options)
    assert polydiag.count(matrix, by_dimension=True, **options) == dimensions, (matrix, options)
    shards = [polydiag.count(matrix, shard=(k, 2), **options) for k in (1, 2)]
    assert sum(shards) == len(expected), (matrix, options)
    for method in methods.BY_PARTS, methods.UNCOUNTED:
        with monkeypatch.context() as patch:
            patch.setattr(methods, "obstacle", lambda other, *_, own=method: other is not own)
            assert sorted(polydiag.solve(matrix, **options)) == expected, (matrix, options)
    if 1 < len(expected) < 60:
        assert_uniform(expected, matrix, **options)


@pytest.mark.filterwarnings("ignore:POLYDIAG_PARTS has no effect")
@pytest.mark.parametrize("rule", FAMILIES, ids=lambda rule: rule.name)
def test_every_question(rule, used, monkeypatch):
    for case in cases(rule, monkeypatch, random.Random(rule.name), 50):
        check(*case, monkeypatch)
    assert used[rule] > 15


@pytest.mark.filterwarnings("ignore:POLYDIAG_PARTS has no effect")
def test_a_hub_within_a_part(used, monkeypatch):
    monkeypatch.setattr("polydiag.by_parts.roots.hub", lambda *_: None)
    for case in cases(Rule.HUB, monkeypatch, random.Random(1), 40):
        check(*case, monkeypatch)
    assert used[Rule.HUB] > 15


@pytest.mark.parametrize("backend", ["ortools", "z3"])
def test_a_solver_lists_the_core(backend, used, monkeypatch):
    for matrix, options, expected in cases(Rule.SINKS, monkeypatch, random.Random(backend), 6):
        assert polydiag.count(matrix, backend=backend, **options) == len(expected)
    assert used[Rule.SINKS]


def test_shards_divide_the_patterns_of_the_core(monkeypatch):
    matrix = from_edges(16, [(i % 4, i) for i in range(1, 16)] + [(3, 0), (1, 8)], directed=True)
    expected = polydiag.count(matrix)
    monkeypatch.setattr(thresholds, "HEAD_START", 300)
    monkeypatch.setattr(thresholds, "TURN", 10)
    monkeypatch.setattr(Counting, "leader", lambda *_: Rule.SINKS)
    shards = [polydiag.count(matrix, shard=(k, 3)) for k in (1, 2, 3)]
    assert sum(shards) == expected and all(shards)


def written(path, edges):
    path.write_text("".join(f"c{a} c{b}\n" for a, b in edges))
    return path


@functools.cache
def bell(n):
    return sum(math.comb(n - 1, k) * bell(k) for k in range(n)) if n else 1


def test_a_directed_star(tmp_path):
    """The leaves of a Laplacian may join the source, which is as if it were one of them."""
    star = written(tmp_path / "star", [(0, i) for i in range(1, 250)])
    assert polydiag.count(star, directed=True, laplacian=True, kind="synchrony") == bell(250)


def test_laplacians_past_the_limit_of_the_spectrum(tmp_path):
    """With a hub of its own degree, only the constant subspace is added to those of the graph."""
    rng, options = random.Random(0), {"directed": False, "kind": "synchrony"}
    edges = [(rng.randrange(i), i) for i in range(1, 12_000)]
    tree = written(tmp_path / "tree", edges)
    plain = polydiag.count(tree, **options)
    assert polydiag.count(tree, laplacian=True, **options) == plain + 1
    found = polydiag.parts(tree, laplacian=True, directed=False)
    assert (found.total, found.other) == (plain + 1, 1)
    (drawn,) = polydiag.solve(tree, laplacian=True, sample=1, **options)
    assert polydiag.verify(tree, drawn, laplacian=True, directed=False)
    # Another tree is constant or not. If both are, they have one color or two.
    more = [(12_000 + rng.randrange(i), 12_000 + i) for i in range(1, 3000)]
    other = polydiag.count(written(tmp_path / "other", more), **options)
    both = polydiag.count(written(tmp_path / "both", edges + more), laplacian=True, **options)
    assert both == (plain + 1) * (other + 1) + 1


def test_large_regular_trees(tmp_path):
    @functools.cache
    def binary(depth, merged):
        """The children of merged cells have one color, or two that each takes one child of each."""
        if not depth:
            return 1
        return binary(depth - 1, 2 * merged) + 2 ** (merged - 1) * binary(depth - 1, merged) ** 2

    options = {"directed": False, "kind": "synchrony"}
    tree = written(tmp_path / "tree", [((i - 1) // 2, i) for i in range(1, 2**14 - 1)])
    legs = written(tmp_path / "legs", [(0 if i % 50 == 1 else i - 1, i) for i in range(1, 12_001)])
    assert polydiag.count(tree, **options) == binary(13, 1)
    assert polydiag.count(legs, **options) == bell(240)
    for path in tree, legs:
        found = [
            *polydiag.solve(path, sample=1, **options),
            *polydiag.solve(path, limit=2, **options),
        ]
        assert len(set(found)) == 3 and polydiag.verify(path, found, directed=False)


def test_a_dimension_that_no_tree_has():
    """Legs of two cells give odd dimensions alone, and the list must not try each pattern."""
    spider = from_edges(61, [(0 if i % 2 else i - 1, i) for i in range(1, 61)])
    assert not list(polydiag.solve(spider, kind="synchrony", min_dim=30, max_dim=30))
    assert len(list(polydiag.solve(spider, kind="synchrony", min_dim=59))) == 1 + math.comb(30, 2)


def test_equal_parts_are_made_once(monkeypatch):
    made, rule_for = [], rules.rule_for
    monkeypatch.setattr(rules, "rule_for", lambda part: made.append(part) or rule_for(part))
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    spine = [(i, i + 1) for i in range(41)]
    branch = [(0, 1), (1, 2), (1, 3), (0, 4), (4, 5), (4, 6)]
    edges = [((a and 41 + 6 * i + a) or i, 41 + 6 * i + b) for i in range(40) for a, b in branch]
    each = polydiag.count(regular_tree(2, 7), kind="synchrony")
    made.clear()
    assert polydiag.count(from_edges(282, edges + spine), kind="synchrony") == each**40
    assert len(set(made)) == 1
