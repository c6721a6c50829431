"""A list that is too long to analyze is refused early, and no other is."""

import random

import helpers
import pytest

import polydiag
from polydiag import InputError
from polydiag.api import structure, whole_list
from polydiag.coloring import KINDS, sort_key
from polydiag.lattices import descent
from polydiag.network import Matrix, Network
from polydiag.runs import counting, streams
from polydiag.symmetry.group import Symmetry
from polydiag.symmetry.orbits import fewest_orbits


def diagonal(n):
    """It has no symmetry, and 2^n subspaces."""
    return Network([Matrix.from_entries(n, ((i, i, i + 1) for i in range(n)))])


def allow_orbits(monkeypatch, most):
    def few(job):
        for number, orbit in enumerate(listed(job)):
            assert number < most, "the refusal came late"
            yield orbit

    listed = streams.orbits
    monkeypatch.setattr(streams, "orbits", few)


@pytest.mark.parametrize("seed", range(40))
def test_a_list_at_the_limit_passes_and_a_longer_one_does_not(seed, monkeypatch):
    for name in ("_BEFORE_GLANCE", "_BEFORE_COUNT"):
        monkeypatch.setattr(whole_list, name, -1)
    monkeypatch.setattr(whole_list, "_RUN_ENTRIES", 20)
    rng = random.Random(seed)
    matrix, kind = helpers.random_network(rng, rng.randint(2, 7)), rng.choice(KINDS)
    expected = sorted(polydiag.solve(matrix, kind=kind, up_to_symmetry=True), key=sort_key)
    monkeypatch.setattr(structure, "MAX_ORBITS", len(expected))
    assert [orbit.representative for orbit in polydiag.orbits(matrix, kind=kind)] == expected
    synchrony = polydiag.count(matrix, kind="synchrony", up_to_symmetry=True)
    assert fewest_orbits(Symmetry(Network([Matrix.from_rows(matrix)]))) <= synchrony
    if expected:
        monkeypatch.setattr(structure, "MAX_ORBITS", len(expected) - 1)
        with pytest.raises(InputError, match="past the limit"):
            polydiag.orbits(matrix, kind=kind)


def test_twins_settle_it_without_a_search(monkeypatch):
    allow_orbits(monkeypatch, 0)
    with pytest.raises(InputError, match="more than 2,000,000 orbits"):
        polydiag.orbits(polydiag.generate("complete", 70))
    with pytest.raises(InputError, match="more than 50,000 orbits"):
        polydiag.lattice(polydiag.generate("complete", 45), orbits=True)


@pytest.mark.parametrize("proof", ["glance", "count"])
def test_the_number_of_subspaces_settles_it(proof, monkeypatch):
    monkeypatch.setattr(whole_list, "_MANY_MEMBERS", 10)
    monkeypatch.setattr(whole_list, "_COUNTING", 100)
    monkeypatch.setattr("polydiag.thresholds.PROBE", 100)
    if proof == "glance":
        monkeypatch.setattr(whole_list, "_counts_past", lambda *_: False)
    else:
        monkeypatch.setattr(counting, "at_least", lambda *_, **__: 0)
    allow_orbits(monkeypatch, 20)
    with pytest.raises(InputError, match="more than 2,000,000 orbits"):
        polydiag.orbits(diagonal(30))


def test_many_cells_lower_the_limit():
    with pytest.raises(InputError, match="more than 250,000 orbits of 1,000 cells"):
        polydiag.orbits(diagonal(1000))


def test_a_descent_gives_way_before_it_fills_the_memory(monkeypatch):
    network = Network([Matrix.from_rows(polydiag.generate("petersen"))])
    listed = [orbit.representative for orbit in polydiag.orbits(network)]
    way = descent.Descent(network, Symmetry(network), listed)
    assert len(way.lower_sets(10**9, polydiag.deadline.Deadline())) == len(listed)
    monkeypatch.setattr(descent, "MAX_ENTRIES", 10 * len(listed))
    assert way.lower_sets(10**9, polydiag.deadline.Deadline()) is None
