"""What is done in bulk for large inputs agrees with the plain way."""

import random

import pytest

import polydiag
from polydiag import Coloring
from polydiag.lattices.nameless_forms import Patterns, pattern
from polydiag.network import Matrix, Network
from polydiag.subspaces import hashed_refinement, refinement
from polydiag.symmetry import listed_group
from polydiag.symmetry.group import Symmetry
from polydiag.symmetry.orbits import Orbit, members


def cycle(n):
    arrows = [(i, (i + step) % n, 1) for i in range(n) for step in (1, -1)]
    return Network([Matrix.from_entries(n, arrows)])


def colorings(rng, n):
    """With periods and reflections, so that many have symmetries."""
    yield from map(Coloring, [[0] * n, [1] * n, range(1, n + 1)])
    for _ in range(25):
        period, colors = rng.choice([1, 2, 3, 6, n]), rng.choice([1, 2, n])
        half = [rng.randint(-colors, colors) for _ in range(period)]
        sign, step = rng.choice([1, -1]), rng.choice([1, -1])
        labels = (half + [sign * label for label in half[::step]]) * n
        yield Coloring.from_labels(labels[rng.randrange(2) :][:n])


@pytest.mark.parametrize("n", [5, 12, 132])
def test_batches_agree_with_single_colorings(n, monkeypatch):
    monkeypatch.setattr(listed_group, "_BATCHED_IMAGES", 1)
    symmetry, listed = Symmetry(cycle(n)), list(colorings(random.Random(n), n))
    assert list(symmetry.each_canonical(listed)) == list(map(symmetry.canonical, listed))
    assert list(symmetry.each_point_stabilizer(listed)) == [
        (order, fixed.dimension) for order, fixed in map(symmetry.point_stabilizer, listed)
    ]


@pytest.mark.parametrize("n", [5, 12, 128, 132])
def test_patterns_of_an_orbit_are_those_of_its_members(n):
    symmetry = Symmetry(cycle(n))
    patterns = Patterns(symmetry.generators, n)
    for coloring in list(colorings(random.Random(n), n))[:10]:
        orbit = Orbit(coloring, symmetry.orbit_size(coloring), 1, "fixed")
        found = sorted(map(tuple, patterns.orbit(coloring, orbit.size)))
        assert found == sorted(map(pattern, members(symmetry, orbit)))


@pytest.mark.parametrize("split", [True, False])
def test_a_head_start_leaves_the_closure_as_it_is(split, monkeypatch):
    rng = random.Random(1)
    cases = []
    for _ in range(150):
        n, weights = rng.randint(1, 40), rng.choice([[1], [1, -1], [1, 2**64, 2**64 + 1]])
        matrices = [
            Matrix.from_entries(
                n, [(rng.randrange(n), rng.randrange(n), w) for w in rng.choices(weights, k=count)]
            )
            for count in rng.choices([0, n // 2, n, 2 * n], k=rng.randint(1, 2))
        ]
        start = Coloring.from_labels(rng.choices([1, 2, 3], [20, 1, 1], k=n))
        cases.append((Network(matrices), start, polydiag.closure(Network(matrices), start)))
    monkeypatch.setattr(refinement, "WORTH_NUMPY", 1)
    if not split:
        monkeypatch.setattr(hashed_refinement, "_split", lambda _, labels: labels.astype(int))
    for network, start, expected in cases:
        assert polydiag.closure(network, start) == expected
