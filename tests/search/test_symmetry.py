"""Whole searches agree across symmetry on and off, any number of jobs, and huge groups."""

import math

import pytest

import polydiag
from polydiag import generate

BELL_20 = 51_724_158_235_372


def copies(block, count):
    k = len(block)
    cells = range(k * count)
    return [[block[i % k][j % k] * (i // k == j // k) for j in cells] for i in cells]


@pytest.mark.parametrize(
    "matrix",
    [generate("hypercube", 4), generate("torus", 3, 6), generate("grid", 8, laplacian=True)],
    ids=["cube", "torus", "grid"],
)
def test_symmetry_and_jobs_change_nothing(matrix, monkeypatch):
    monkeypatch.setenv("POLYDIAG_SYMMETRY", "off")
    expected = sorted(polydiag.solve(matrix, jobs=1))
    representatives = set()
    for switch in ("off", "on"):
        monkeypatch.setenv("POLYDIAG_SYMMETRY", switch)
        for jobs in (1, 2, 7):
            assert sorted(polydiag.solve(matrix, jobs=jobs)) == expected
            assert polydiag.count(matrix, jobs=jobs) == len(expected)
            representatives.add(tuple(polydiag.solve(matrix, up_to_symmetry=True, sort=True)))
    assert len(representatives) == 1


def test_the_complete_graph_has_a_bell_number_of_subspaces_in_partition_many_orbits():
    complete = generate("complete", 20)
    assert polydiag.count(complete, kind="synchrony") == BELL_20
    assert polydiag.count(complete, kind="synchrony", up_to_symmetry=True) == 627


def test_counts_pass_64_bits():
    assert polydiag.count(generate("zero", 70), kind="synchrony", max_dim=2) == 2**69
    assert polydiag.count(generate("zero", 60), min_dim=59) == 1 + 60 + 2 * math.comb(60, 2)


@pytest.mark.parametrize(("loose", "expected"), [(2, 272), (3, 1352), (4, 7840)])
def test_orbit_sizes_where_an_exchange_of_twins_needs_one_of_their_classes(loose, expected):
    edges = copies([[1, -1], [-1, 1]], 2)
    matrix = [[0] * (loose + 4)] * loose + [[0] * loose + row for row in edges]
    listed = sum(1 for _ in polydiag.solve(matrix))
    assert sum(orbit.size for orbit in polydiag.orbits(matrix)) == listed == expected


def test_a_huge_group_without_twins():
    matrix = copies([[0, 0], [1, 2]], 13)
    options = {"kind": "synchrony", "min_dim": 24}
    plain = sum(1 for _ in polydiag.solve(matrix, **options))
    assert polydiag.count(matrix, **options) == plain
    assert sum(orbit.size for orbit in polydiag.orbits(matrix, **options)) == plain


@pytest.mark.parametrize("most", [1, 2, 24, 120])
def test_any_part_of_the_group_gives_the_same_orbits(most, monkeypatch):
    matrix, query = copies([[0, 0], [1, 2]], 5), {"min_dim": 6}
    expected = list(polydiag.solve(matrix, up_to_symmetry=True, sort=True, **query))
    total = sum(1 for _ in polydiag.solve(matrix, **query))
    monkeypatch.setattr("polydiag.search.subgroup._MOST_ELEMENTS", most)
    monkeypatch.setattr("polydiag.search.planning._PROBE", 1)
    assert list(polydiag.solve(matrix, up_to_symmetry=True, sort=True, **query)) == expected
    assert polydiag.count(matrix, up_to_symmetry=True, **query) == len(expected)
    assert polydiag.count(matrix, **query) == total
