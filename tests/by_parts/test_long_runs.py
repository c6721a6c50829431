"""Shards and checkpoints keep the parts."""

import itertools
import json
import math
import random
import shutil
import warnings
from collections import Counter
from pathlib import Path

import pytest
from helpers import caterpillar, from_edges, random_network, regular_tree

import polydiag
from polydiag import IncompleteError, thresholds
from polydiag.by_parts.ledger import Ledger
from polydiag.deadline import Deadline

SYNCHRONY = {"kind": "synchrony"}


def cube_and_triangles():
    """A 4-cube and three triangles."""
    cube = [(i, i ^ bit) for i in range(16) for bit in (1, 2, 4, 8) if i < i ^ bit]
    triangles = [(16 + k, 16 + k // 3 * 3 + (k + 1) % 3) for k in range(9)]
    return from_edges(25, cube + triangles)


def tree_with_triangles():
    """A ternary tree whose leaves are joined to their siblings, so that no recurrence counts it."""
    triangles = [(13 + k, 13 + k // 3 * 3 + (k + 1) % 3) for k in range(27)]
    return from_edges(40, [((i - 1) // 3, i) for i in range(1, 40)] + triangles)


def cut_short(monkeypatch, checks, *arguments, **options):
    """The count, or None if it needs more than so many looks at the clock."""
    left = itertools.count(checks, -1)

    def check(_):
        if next(left) < 0:
            raise IncompleteError("the time limit ran out")

    with monkeypatch.context() as patch:
        patch.setattr(Deadline, "check", check)
        try:
            return polydiag.count(*arguments, **options)
        except IncompleteError:
            return None


@pytest.mark.parametrize("trial", [0, 2000, 10**6])
def test_the_shards_add_up(trial, monkeypatch):
    monkeypatch.setattr(thresholds, "HEAD_START", trial)
    monkeypatch.setattr("polydiag.by_parts.sharding._CASES", 2)
    monkeypatch.setattr(thresholds, "FEW_CELLS", 3)
    rng = random.Random(trial)
    for _ in range(30):
        matrix = random_network(rng, rng.randint(4, 9))
        options = {"kind": rng.choice(["all", "synchrony", "anti-synchrony"]), "by_dimension": True}
        options |= rng.choice([{}, {"max_dim": 4}, {"apart": (0, 1)}])
        shards = (Counter(polydiag.count(matrix, shard=(i, 3), **options)) for i in (1, 2, 3))
        assert sum(shards, Counter()) == polydiag.count(matrix, **options), (matrix, options)


def test_a_hard_part_is_divided(monkeypatch):
    monkeypatch.setattr(thresholds, "HEAD_START", 1000)
    tree = tree_with_triangles()
    counts = [polydiag.count(tree, shard=(i, 2), **SYNCHRONY) for i in (1, 2)]
    assert all(counts) and sum(counts) == polydiag.count(tree, **SYNCHRONY)


def test_counts_that_no_search_could_finish(tmp_path):
    tree = from_edges(3 * 70 + 3, caterpillar(70))
    assert sum(polydiag.count(tree, shard=(i, 3), **SYNCHRONY) for i in (1, 2, 3)) == 2**70
    for _ in range(2):
        assert polydiag.count(tree, checkpoint=tmp_path / "all", **SYNCHRONY) == 2**70
        counts = polydiag.count(tree, checkpoint=tmp_path / "each", by_dimension=True, **SYNCHRONY)
        assert counts == {143 + k: math.comb(70, k) for k in range(71)}


@pytest.mark.parametrize(
    ("matrix", "options"),
    [
        (tree_with_triangles(), SYNCHRONY),
        (regular_tree(2, 31), {"by_dimension": True}),
        (regular_tree(2, 15), {"kind": "anti-synchrony", "min_dim": 5}),
        (cube_and_triangles(), {"jobs": 1}),
    ],
)
def test_a_count_that_is_always_cut_short_gets_on(matrix, options, tmp_path, monkeypatch):
    expected = polydiag.count(matrix, **options)
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    monkeypatch.setattr(thresholds, "TURN", 100)
    monkeypatch.setattr("polydiag.search.planning._PROBE", 1)
    monkeypatch.setattr("polydiag.runs.workers.threads.STRETCH", 20_000)
    monkeypatch.setattr(thresholds, "HEAD_START", 10**9)
    needed = next(2**k for k in range(30) if cut_short(monkeypatch, 2**k, matrix, **options))
    for runs in range(100):  # noqa: B007
        if found := cut_short(monkeypatch, needed // 2, matrix, checkpoint=tmp_path, **options):
            break
    assert found == expected and runs
    assert "parts" not in json.loads((tmp_path / "state.json").read_text())


def test_format_3_resumes_with_all_that_it_holds(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[1] / "runs" / "version3", tmp_path, dirs_exist_ok=True)
    stored = json.loads((tmp_path / "state.json").read_text())["parts"]
    assert {bool(entry["subtrees"]) for entry in stored.values()} == {False, True}
    expected, recall, recalled = polydiag.count(cube_and_triangles()), Ledger.recall, []

    def watched(*arguments):
        recalled.append(recall(*arguments))
        return recalled[-1]

    monkeypatch.setattr(Ledger, "recall", watched)
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    assert polydiag.count(cube_and_triangles(), checkpoint=tmp_path) == expected
    assert len(list(filter(None, recalled))) >= len(stored)


def test_the_back_end_keeps_its_progress_while_colors_are_chosen(tmp_path, monkeypatch):
    record, under_way, lost = Ledger.record, set(), []

    def watched(ledger, node, scale, depth, found, *more):
        record(ledger, node, scale, depth, found, *more)
        lost.extend(under_way - ledger.entries.keys())
        under_way.update(key for key, entry in ledger.entries.items() if entry.left)

    monkeypatch.setattr(Ledger, "record", watched)
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    for name, value in {"TURN": 100, "HEAD_START": 6000, "SET_UP": 0}.items():
        monkeypatch.setattr(thresholds, name, value)
    monkeypatch.setattr("polydiag.runs.workers.threads.STRETCH", 20_000)
    monkeypatch.setattr("polydiag.by_parts.rules.forest", lambda _: None)
    polydiag.count(regular_tree(3, 40), checkpoint=tmp_path, jobs=1, **SYNCHRONY)
    assert under_way and not lost


def test_a_shard_that_an_earlier_release_began_warns_of_its_cut(tmp_path, monkeypatch):
    def resumed(matrix, folder):
        options = {"shard": "2/2", "checkpoint": tmp_path / folder, **SYNCHRONY}
        with monkeypatch.context() as patch:
            patch.setattr("polydiag.runs.checkpoint.FORMAT", 2)
            patch.setattr("polydiag.runs.resumable._warn_of_another_cut", lambda *_: None)
            polydiag.count(matrix, **options)
        return polydiag.count(matrix, **options)

    with pytest.warns(polydiag.PolydiagWarning, match="cut the count differently"):
        resumed(regular_tree(2, 15), "tree")
    with warnings.catch_warnings(action="error"):
        resumed(polydiag.generate("petersen"), "regular")
