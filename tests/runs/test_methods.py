"""Which method answers when none is forced, and how the scheduler shares the work."""

import random
from pathlib import Path

import networkx
import pytest
from helpers import BASIC, caterpillar, from_edges, regular_tree

import polydiag
from polydiag import generate
from polydiag.deadline import Deadline
from polydiag.errors import TooLarge
from polydiag.explanation import heard_by
from polydiag.runs import methods
from polydiag.runs.methods import BY_PARTS, BY_QUOTIENTS, KERNEL, SOLVER, UNCOUNTED
from polydiag.scheduler import Declined, Race, Way

SYNCHRONY = {"kind": "synchrony"}
TREE = regular_tree(2, 127)
HUBS = from_edges(3 * 150 + 3, caterpillar(150))
HOFFMAN_SINGLETON = networkx.hoffman_singleton_graph()
RNG = random.Random(0)
RANDOM_TREE = from_edges(150, [(RNG.randrange(i), i) for i in range(1, 150)])


@pytest.fixture(autouse=True)
def whole_network():
    """Unlike the other tests here, these leave the choice to the program."""


def winner(function, matrix, **options):
    lines = []
    with heard_by(lines.append):
        result = function(matrix, **options)
        assert list(result) if function is polydiag.solve else result
    (method,) = (method for method in methods.METHODS if lines[-1].startswith(method.name))
    return method


@pytest.mark.parametrize(
    ("method", "matrix", "options"),
    [
        (KERNEL, BASIC, {}),
        (KERNEL, generate("buckyball"), {}),
        (KERNEL, generate("hypercube", 5), {}),
        (KERNEL, generate("complete", 12), {"up_to_symmetry": True}),
        (KERNEL, generate("cycle", 30), {"kind": "fully-tagged"}),
        (BY_PARTS, generate("complete", 40), SYNCHRONY),
        (BY_PARTS, TREE, SYNCHRONY),
        (BY_PARTS, HUBS, {"laplacian": True, **SYNCHRONY}),
        (BY_PARTS, RANDOM_TREE, {}),
        (BY_PARTS, RANDOM_TREE, {"kind": "anti-synchrony"}),
        (BY_PARTS, TREE, {"backend": "ortools", **SYNCHRONY}),
        (SOLVER, generate("petersen"), {"backend": "ortools"}),
        (SOLVER, generate("zero", 5), {"backend": "z3"}),
        (SOLVER, regular_tree(2, 15), {"backend": "ortools", "model": "pairs", **SYNCHRONY}),
        (BY_QUOTIENTS, HOFFMAN_SINGLETON, {"max_dim": 3, "jobs": 1, **SYNCHRONY}),
    ],
)
def test_who_counts(method, matrix, options):
    assert winner(polydiag.count, matrix, **options) is method


@pytest.mark.parametrize(
    ("method", "matrix", "options"),
    [
        (KERNEL, generate("zero", 8), {}),
        (KERNEL, generate("buckyball"), {}),
        (KERNEL, generate("hypercube", 4), {"max_dim": 3}),
        (BY_PARTS, TREE, {"max_dim": 7, **SYNCHRONY}),
        (UNCOUNTED, HUBS, {"limit": 2000, "backend": "ortools", **SYNCHRONY}),
        (SOLVER, generate("cycle", 20), {"backend": "ortools"}),
    ],
)
def test_who_lists(method, matrix, options):
    assert winner(polydiag.solve, matrix, **options) is method


@pytest.mark.parametrize("name", ["checkpoint", "shard"])
def test_long_runs_keep_the_method(name, tmp_path):
    for number, (method, matrix) in enumerate([(BY_PARTS, TREE), (KERNEL, generate("buckyball"))]):
        option = tmp_path / str(number) if name == "checkpoint" else "1/2"
        assert winner(polydiag.count, matrix, **{name: option}, **SYNCHRONY) is method


def test_the_manual_has_what_each_method_needs():
    page = (Path(__file__).parents[2] / "docs" / "methods.md").read_text()
    for method in methods.METHODS:
        (row,) = (
            line for line in page.splitlines() if line.lower().startswith(f"| {method.name} |")
        )
        needs = "; ".join(need.text for need in method.needs)
        assert row.replace("`", "").lower().endswith(f"| {needs.lower()} |")


def way(name, steps, error=None, first=0):
    def run():
        yield first
        yield from [1000] * steps
        if error:
            raise error
        return name

    return Way(name, run())


def run(*ways, handicap=1):
    race = Race(list(ways), Deadline(), handicap)
    for _ in race.steps():
        pass
    return race.running.result


def test_the_favorite_gets_its_multiple_of_the_work():
    other, favorite = way("other", 10**6), way("favorite", 6000)
    assert run(other, favorite, handicap=6) == "favorite"
    assert 0.98 < 6 * other.work / favorite.work < 1.02
    assert run(way("other", 500), way("favorite", 6000), handicap=6) == "other"


def test_a_costly_step_waits_until_the_others_have_had_as_much():
    assert run(way("costly", 0, first=10**6), way("steady", 900)) == "steady"
    assert run(way("costly", 0, first=10**6), way("steady", 1100)) == "costly"


def test_a_refusal_is_an_error_only_if_no_way_is_left():
    assert run(way("large", 0, TooLarge("too large")), way("slow", 100)) == "slow"
    with pytest.raises(TooLarge, match="too large"):
        run(way("large", 0, TooLarge("too large")), way("needless", 100, Declined("no gain")))
