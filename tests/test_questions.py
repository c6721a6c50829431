"""Pins and quotients, by every method, against a filter of the brute-force list."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest
from helpers import brute_force, from_edges, random_matrix, random_network
from questions import quotient_of, random_case, random_question, renamings

import polydiag
from polydiag.coloring import KINDS, Coloring
from polydiag.search.feasible import quotients
from polydiag.symmetry.quotients import canonical


@pytest.mark.parametrize("seed", range(16))
def test_the_native_search(seed, monkeypatch):
    rng = random.Random(seed)
    if seed % 2:  # with the bound or the tableau, and the group
        monkeypatch.setenv("POLYDIAG_SYMMETRY", "on")
        monkeypatch.setattr("polydiag.search.planning._PROBE", 0)
    if seed % 4 > 1:
        monkeypatch.setattr("polydiag.search.equations._MOST_COLORS", 0)
    for _ in range(20):
        (matrix, *_), options, expected = random_case(rng)
        assert sorted(polydiag.solve(matrix, **options)) == expected
        assert polydiag.count(matrix, by_dimension=True, **options) == Counter(map(max, expected))
        orbits = polydiag.orbits(matrix, **options)
        assert sum(orbit.size for orbit in orbits) == len(expected)
        assert {orbit.representative for orbit in orbits} <= set(expected)
        assert polydiag.count(matrix, up_to_symmetry=True, **options) == len(orbits)


@pytest.mark.parametrize("seed", range(8))
def test_by_parts(seed, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    for _ in range(25):
        (matrix, *_), options, expected = random_case(rng)
        assert polydiag.count(matrix, **options) == len(expected)
        assert polydiag.count(matrix, by_dimension=True, **options) == Counter(map(max, expected))
        assert sorted(polydiag.solve(matrix, **options)) == expected
        if expected:
            assert set(polydiag.solve(matrix, sample=20, seed=1, **options)) <= set(expected)


@pytest.mark.parametrize("seed", range(6))
def test_larger_networks_by_parts_against_a_filter(seed, monkeypatch):
    rng, checked = random.Random(seed), 0
    monkeypatch.setattr("polydiag.thresholds.FEW_CELLS", 3)
    while checked < 12:
        matrix = random_network(rng, rng.randint(7, 14))
        monkeypatch.setenv("POLYDIAG_PARTS", "off")
        everything = sorted(polydiag.solve(matrix, limit=3000))
        if len(everything) < 3000:
            options, expected = random_question(rng, [matrix], everything)
            assert sorted(polydiag.solve(matrix, **options)) == expected
            monkeypatch.setenv("POLYDIAG_PARTS", "on")
            assert polydiag.count(matrix, **options) == len(expected)
            assert sorted(polydiag.solve(matrix, **options)) == expected
            checked += 1


@pytest.mark.parametrize("model", ["reduced", "pairs", "paper"])
@pytest.mark.parametrize("backend", ["ortools", "docplex", "z3", "cpmpy"])
def test_the_solvers(backend, model):
    rng = random.Random(backend + model)
    for _ in range(12):
        (matrix, *_), options, expected = random_case(rng, (2, 3, 4, 4, 5))
        assert sorted(polydiag.solve(matrix, backend=backend, model=model, **options)) == expected


def test_split_and_cir():
    petersen = polydiag.generate("petersen")
    options = {"kind": "synchrony", "with_quotient": "0 3; 2 1", "apart": (0, 1)}
    found = sorted(polydiag.solve(petersen, backend="split-cir", **options))
    assert found == sorted(polydiag.solve(petersen, **options)) and len(found) == 4


@pytest.mark.parametrize("seed", range(4))
def test_orbits_are_those_of_the_automorphisms_that_respect_the_pins(seed):
    rng = random.Random(seed)
    for _ in range(25):
        n = rng.randint(2, 5)
        matrix = random_network(rng, n)
        inside, floor = (Coloring.from_labels(rng.choices(range(-2, 4), k=n)) for _ in range(2))
        name, pin = rng.choice([("inside", inside), ("containing", floor), ("apart", (0, 1))])

        def image(c, g):
            return Coloring.from_labels(c[i] for i in g)

        group = [
            g
            for g in itertools.permutations(range(n))
            if [[matrix[i][j] for j in g] for i in g] == matrix
            and (set(g[:2]) == {0, 1} if name == "apart" else image(pin, g) == pin)
        ]
        listed = polydiag.solve(matrix, **{name: pin})
        sizes = Counter(min(image(c, g) for g in group) for c in listed)
        orbits = polydiag.orbits(matrix, **{name: pin})
        assert {min(image(o.representative, g) for g in group): o.size for o in orbits} == sizes


def test_a_pin_changes_no_subspace_s_type():
    petersen = polydiag.generate("petersen")
    whole = {node.coloring: node for node in polydiag.lattice(petersen).nodes}
    pinned = polydiag.lattice(petersen, equal=(0, 1)).nodes
    assert pinned == [node for c, node in whole.items() if c[0] == c[1]]


@pytest.mark.parametrize("seed", range(3))
def test_the_quotient_column_is_canonical(seed):
    rng = random.Random(seed)
    for _ in range(15):
        n = rng.randint(2, 4)
        matrix, order = random_matrix(rng, n), rng.sample(range(n), n)
        tables = []
        for m in matrix, [[matrix[i][j] for j in order] for i in order]:
            orbits = [o for o in polydiag.orbits(m, quotients=True) if o.dimension]
            for orbit in orbits:
                own = renamings([quotient_of(m, orbit.representative)])
                assert [orbit.quotient.matrices[0].tolist()] in own
            tables.append(sorted(o.quotient.matrices[0].tolist() for o in orbits))
        assert tables[0] == tables[1]


def test_pins_on_a_network_whose_list_is_endless():
    hubs = 40  # on a path, each with three leaves, and one more at an end
    edges = [(k, k + 1) for k in range(hubs - 1)] + [(k // 3, hubs + k) for k in range(3 * hubs)]
    tree = from_edges(4 * hubs + 1, [*edges, (0, 4 * hubs)])
    last, options = 4 * hubs - 1, {"kind": "synchrony"}
    total = polydiag.count(tree, **options)
    assert total == 15 * 5 ** (hubs - 1)
    assert polydiag.count(tree, equal=(last, last - 1), **options) == total * 2 // 5
    options |= {"equal": (last, last - 1), "apart": [(last, last - 2), (hubs, 4 * hubs)]}
    assert polydiag.count(tree, **options) == total // 5 * 10 // 15
    for found in (
        polydiag.solve(tree, limit=5, **options),
        polydiag.solve(tree, sample=5, **options),
    ):
        assert [c[last] == c[last - 1] != c[last - 2] for c in found] == [True] * 5
    assert polydiag.count(tree, kind="synchrony", equal=(0, 1)) == 0


@pytest.mark.parametrize("backend", ["native", "ortools"])
def test_contradictions_need_no_search(backend):
    rng, n = random.Random(0), 1500
    tree = from_edges(n, [(k, rng.randrange(k)) for k in range(1, n)])
    for options in {"equal": (0, 1), "apart": (0, 1)}, {"apart": (2, 2)}, {"min_dim": n + 1}:
        assert polydiag.count(tree, backend=backend, time_limit=60, **options) == 0
    too_many_colors = [[0] * 300] * 300
    assert not list(polydiag.solve([[0]], backend=backend, with_quotient=too_many_colors))
    assert polydiag.count([[0] * 10] * 10, backend=backend, with_quotient=too_many_colors) == 0


def test_twins_are_counted_without_being_listed():
    star = from_edges(61, [(0, leaf) for leaf in range(1, 61)])
    assert polydiag.count(star, with_quotient="0 30 30; 1 0 0; 1 0 0", kind="synchrony") == (
        59132290782430712  # half of 60 choose 30
    )


@pytest.mark.parametrize("seed", range(4))
def test_few_colors_by_their_quotients(seed, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setenv("POLYDIAG_PARTS", "off")
    monkeypatch.setenv("POLYDIAG_QUOTIENTS", "on")
    for _ in range(8):
        n, unit = rng.randint(2, 5), rng.choice([1, 1, 6, Fraction(1, 3)])
        table = rng.choice([random_matrix, random_network])(rng, n)
        matrix = [[unit * table[min(i, j)][max(i, j)] for j in range(n)] for i in range(n)]
        kind, most = rng.choice(["all", "synchrony", *KINDS]), rng.choice([1, 2, 3, 3])
        expected = [c for c in brute_force(matrix) if max(c) <= most and Coloring(c).is_kind(kind)]
        assert sorted(polydiag.solve(matrix, kind=kind, max_dim=most)) == expected
        orbits = polydiag.orbits(matrix, kind=kind, max_dim=most)
        assert sum(orbit.size for orbit in orbits) == len(expected)


@pytest.mark.parametrize("family", [("petersen",), ("cycle", 12), ("hypercube", 4)])
def test_every_quotient_that_occurs_is_feasible(family):
    (matrix,) = polydiag.show(polydiag.generate(*family))._reading.network.matrices
    for kind in "all", "synchrony":
        feasible = quotients(matrix, range(4), kind == "synchrony")
        for orbit in polydiag.orbits(matrix, kind=kind, min_dim=1, max_dim=3, quotients=True):
            assert canonical(orbit.quotient.matrices, flips=True)[0] in feasible
