"""Samples are uniform."""

import random

import pytest
from helpers import assert_uniform, from_edges, random_network

import polydiag
from polydiag import generate


def listed(monkeypatch, matrix, **options):
    with monkeypatch.context() as patch:
        patch.setenv("POLYDIAG_PARTS", "off")
        return sorted(polydiag.solve(matrix, **options))


def test_samples_are_uniform(by_parts, monkeypatch):
    rng, tested = random.Random(by_parts), 0
    while tested < 10:
        matrix = random_network(rng, rng.randint(4, 8))
        options = {
            "kind": rng.choice(["all", "synchrony", "anti-synchrony"]),
            **rng.choice([{}, {}, {"max_dim": 3}, {"min_dim": 3}]),
            "apart": [rng.sample(range(4), 2) for _ in range(rng.choice([0, 2]))] or None,
        }
        if 4 < polydiag.count(matrix, **options) < 200:
            assert_uniform(listed(monkeypatch, matrix, **options), matrix, **options)
            tested += 1


@pytest.mark.parametrize("kind", ["all", "synchrony"])
def test_islands_are_glued_in_every_way(kind, by_parts, monkeypatch):
    triangles = from_edges(6, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])
    assert_uniform(listed(monkeypatch, triangles, kind=kind), triangles, kind=kind)


@pytest.mark.parametrize("options", [{}, {"max_dim": 3}])
def test_like_islands_are_drawn_uniformly(options, by_parts, monkeypatch):
    matching = from_edges(8, [(0, 1), (2, 3), (4, 5), (6, 7)])
    options = {"kind": "synchrony", **options}
    assert_uniform(listed(monkeypatch, matching, **options), matching, **options)


@pytest.mark.parametrize(
    "options", [{}, {"kind": "evenly-tagged"}, {"up_to_symmetry": True}, {"backend": "ortools"}]
)
def test_every_method_draws_uniformly(options, monkeypatch):
    monkeypatch.setenv("POLYDIAG_PARTS", "off")
    matrix = from_edges(6, [(a, b) for a in (0, 1, 2) for b in (3, 4, 5) if a + 3 != b])
    assert_uniform(listed(monkeypatch, matrix, **options), matrix, **options)


def test_a_seed_repeats_the_draws_on_any_number_of_threads():
    tree = from_edges(63, [((i - 1) // 2, i) for i in range(1, 63)])
    with pytest.warns(polydiag.PolydiagWarning, match="--jobs has no effect on --sample") as warned:
        draws = [
            list(polydiag.solve(tree, kind="synchrony", sample=20, seed=seed, jobs=jobs))
            for seed, jobs in ((1, 1), (1, 3), (2, 1), (None, 1), (None, 1))
        ]
    assert [warning.filename for warning in warned] == [__file__]
    assert draws[0] == draws[1] and len(set(map(tuple, draws))) == 4
    assert all(polydiag.verify(tree, coloring) for coloring in draws[0])


def test_sampling_says_when_there_is_nothing_to_draw():
    with pytest.warns(polydiag.PolydiagWarning, match="no such subspace"):
        assert not list(polydiag.solve(generate("path", 4), kind="synchrony", max_dim=1, sample=3))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seed": 1}, "--sample"),
        ({"sample": -1}, "sample"),
        ({"sample": 1, "shard": "1/2"}, "--shard"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(polydiag.InputError, match=message):
        polydiag.solve([[0]], **options)


def test_a_large_free_class_has_as_many_colors_as_it_should():
    n, zero = 220, generate("zero", 220)
    counts = polydiag.count(zero, kind="synchrony", by_dimension=True)
    mean = sum(d * count for d, count in counts.items()) / sum(counts.values())
    drawn = [c.dimension for c in polydiag.solve(zero, kind="synchrony", sample=400, seed=0)]
    assert abs(sum(drawn) / 400 - mean) < 0.6
    assert polydiag.count(zero, kind="synchrony", max_dim=2) == 2 ** (n - 1)
