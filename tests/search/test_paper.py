"""Published counts."""

import math

import pytest

import polydiag
from polydiag import generate

DOWLING = [2, 6, 24, 116, 648, 4088, 28640, 219920, 1832224, 16430176]
CYCLES = {
    "synchrony": [7, 19, 27, 45, 33, 77, 51, 95, 83, 96],
    "all": [13, 47, 51, 121, 64, 197, 99, 269, 161, 250],
}
# Nijholt, Sieben and Swift
TAGGED = {
    "minimally-tagged": [1, 3, 10, 37, 151, 674],
    "fully-tagged": [1, 2, 7, 29, 136, 737],
    "evenly-tagged": [1, 2, 4, 13, 41, 176],
}


@pytest.fixture(params=["off", "on", "auto"], autouse=True)
def symmetry(request, monkeypatch):
    monkeypatch.setenv("POLYDIAG_SYMMETRY", request.param)


def listed(matrix, **options):
    colorings = list(polydiag.solve(matrix, **options))
    assert len(colorings) == len(set(colorings)) == polydiag.count(matrix, **options)
    return len(colorings)


def test_dowling_numbers():
    assert [polydiag.count(generate("zero", n)) for n in range(1, 11)] == DOWLING
    assert [listed(generate("zero", n)) for n in range(1, 7)] == DOWLING[:6]


@pytest.mark.parametrize("kind", TAGGED)
def test_kinds_of_tagged_partitions(kind):
    assert [listed(generate("zero", n), kind=kind) for n in range(1, 7)] == TAGGED[kind]


@pytest.mark.parametrize("kind", CYCLES)
def test_cycles(kind):
    cycles = [generate("cycle", n, laplacian=True) for n in range(5, 55, 5)]
    assert [listed(cycle, kind=kind) for cycle in cycles] == CYCLES[kind]


def test_petersen():
    assert listed(generate("petersen")) == 240
    assert listed(generate("petersen"), kind="anti-synchrony") == 147


def test_path():
    path = generate("path", 100, laplacian=True)
    assert listed(path) == 20
    assert {(1, -1, -1, 1) * 25, (1, 2, 2, 1) * 25} < set(polydiag.solve(path))


def test_buckyball():
    assert listed(generate("buckyball")) == 1244
    assert listed(generate("buckyball"), kind="synchrony") == 340


def test_two_colorings_of_a_complete_graph():
    count = polydiag.count(generate("complete", 14), kind="synchrony", min_dim=2, max_dim=2)
    assert count == sum(math.comb(14, k) for k in range(1, 14)) // 2
