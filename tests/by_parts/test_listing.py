"""Lists by parts have each subspace once, with the counts as a guide and without them."""

import itertools
import random

import pytest
from helpers import caterpillar, from_edges, random_network, regular_tree
from questions import random_question

import polydiag
from polydiag.coloring import sort_key
from polydiag.runs import methods


def questions(monkeypatch, rng, number, most=600):
    """Each with its answer, which is a filter of the plain kernel's list."""
    while number:
        matrix = random_network(rng, rng.randint(1, 9))
        with monkeypatch.context() as patch:
            patch.setenv("POLYDIAG_PARTS", "off")
            everything = sorted(polydiag.solve(matrix, limit=most))
        options, expected = random_question(rng, [matrix], everything)
        if (
            len(everything) < most
            and "with_quotient" not in options
            and "-t" not in options["kind"]
        ):
            number -= 1
            yield matrix, options, expected


@pytest.mark.parametrize("method", [methods.BY_PARTS, methods.UNCOUNTED], ids=lambda m: m.name)
def test_against_a_filter(method, by_parts, monkeypatch):
    for matrix, options, expected in questions(monkeypatch, random.Random(by_parts), 25):
        with monkeypatch.context() as patch:
            patch.setattr(methods, "obstacle", lambda other, *_: other is not method)
            patch.setattr("polydiag.by_parts.listing._GEARING", 2)
            assert sorted(polydiag.solve(matrix, **options)) == expected, (matrix, options)


@pytest.mark.parametrize("decisive", [3, 10**6])
def test_methods_that_take_turns_give_each_subspace_once(decisive, monkeypatch):
    for name, value in {"TURN": 1, "SET_UP": 0, "HEAD_START": 0}.items():
        monkeypatch.setattr(f"polydiag.thresholds.{name}", value)
    monkeypatch.setattr("polydiag.runs.native._BLOCK", 40)
    monkeypatch.setattr("polydiag.thresholds.DECISIVE_LINES", decisive)
    for matrix, options, expected in questions(monkeypatch, random.Random(decisive), 40):
        assert sorted(polydiag.solve(matrix, **options)) == expected, (matrix, options)
        first = list(polydiag.solve(matrix, sort=True, limit=5, **options))
        assert first == sorted(expected, key=sort_key)[:5]


@pytest.mark.parametrize("backend", ["ortools", "z3"])
def test_a_solver_at_the_leaves(backend, monkeypatch):
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    monkeypatch.setattr("polydiag.thresholds.MOST_BLOCKS", 0)
    for matrix, options, expected in questions(monkeypatch, random.Random(backend), 12, most=100):
        options["backend"] = backend
        assert sorted(polydiag.solve(matrix, **options)) == expected, (matrix, options)
        assert polydiag.count(matrix, **options) == len(expected)
        assert set(polydiag.solve(matrix, sample=3 * bool(expected), **options)) <= set(expected)


@pytest.mark.parametrize("backend", ["native", "ortools"])
def test_the_ends_of_an_endless_list(backend):
    tree, options = regular_tree(2, 127), {"kind": "synchrony", "backend": backend}
    assert list(polydiag.solve(tree, max_dim=7, **options)) == [polydiag.closure(tree)]
    # Only leaves with one parent can merge on their own.
    assert len(set(polydiag.solve(tree, min_dim=126, **options))) == 1 + 32
    assert all(polydiag.verify(tree, c) for c in polydiag.solve(tree, sample=2, **options))


def test_many_parts_with_few_colors_to_spare():
    tree = from_edges(3 * 70 + 3, caterpillar(70))
    found = set(polydiag.solve(tree, kind="synchrony", max_dim=145))
    assert len(found) == 1 + 70 + 70 * 69 // 2
    assert all(polydiag.verify(tree, coloring) for coloring in itertools.islice(found, 20))


def test_parts_that_are_too_large_for_the_back_end(monkeypatch):
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    monkeypatch.setattr("polydiag.by_parts.leaves.MAX_SEARCH_CELLS", 0)
    tree = regular_tree(2, 15)
    assert len(set(polydiag.solve(tree, kind="synchrony"))) == polydiag.count(
        tree, kind="synchrony"
    )
