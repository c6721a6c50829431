"""What is found for many colorings at once agrees with what is found for each."""

import random

import pytest

from polydiag import Coloring
from polydiag.network import Matrix, Network
from polydiag.symmetry import listed_group
from polydiag.symmetry.group import Symmetry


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
