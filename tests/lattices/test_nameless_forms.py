"""Patterns, as byte strings and as tuples, against the members of an orbit."""

import random

import helpers
import pytest

from polydiag import Coloring
from polydiag.lattices.nameless_forms import Patterns, pattern
from polydiag.network import Matrix, Network
from polydiag.symmetry.group import Symmetry
from polydiag.symmetry.orbits import Orbit, members


@pytest.mark.parametrize("n", [5, 12, 128, 132])
def test_patterns_of_an_orbit_are_those_of_its_members(n):
    cycle = helpers.from_edges(n, [(i, (i + 1) % n) for i in range(n)])
    symmetry, rng = Symmetry(Network([Matrix.from_rows(cycle)])), random.Random(n)
    patterns = Patterns(symmetry.generators, n)
    periods = [[0], [1], [1, -1], [1, 2, 2, 1], [0, 1, 0, -1], list(range(1, n + 1))]
    periods += [rng.choices(range(-colors, colors + 1), k=n) for colors in (1, 2, n)]
    for period in periods:
        coloring = Coloring.from_labels((period * n)[:n])
        orbit = Orbit(coloring, symmetry.orbit_size(coloring), 1, "fixed")
        found = sorted(map(tuple, patterns.orbit(coloring, orbit.size)))
        assert found == sorted(map(pattern, members(symmetry, orbit)))
