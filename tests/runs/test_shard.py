import os

import pytest
from helpers import BASIC, as_text, run

import polydiag
from polydiag import generate
from polydiag.runs import settings, shard

CUBE = generate("hypercube", 4)


@pytest.fixture(autouse=True)
def whole_network():
    """Unlike the other tests here, these leave the route to the shards."""


@pytest.fixture(params=[("_WORK", 100_000), ("_WORK", 16_000_000), ("_PATHS", 1)], ids=str)
def survey(request, monkeypatch):
    monkeypatch.setattr(shard, *request.param)


@pytest.mark.filterwarnings("ignore:.*has no effect with --shard")
@pytest.mark.parametrize("switch", ["off", "on"])
@pytest.mark.parametrize(("matrix", "total"), [(BASIC, 9), (CUBE, 1), (CUBE, 5)])
def test_shards_are_disjoint_and_complete(matrix, total, switch, survey, monkeypatch):
    monkeypatch.setenv("POLYDIAG_SYMMETRY", switch)
    monkeypatch.setenv("POLYDIAG_PARTS", "off")
    monkeypatch.setattr(settings.Settings, "switch", lambda _, name: os.environ.get(name))
    shards = [{"shard": (i, total), "jobs": i % 3 + 1} for i in range(1, total + 1)]
    for options in ({}, {"up_to_symmetry": True}):
        expected = sorted(polydiag.solve(matrix, **options))
        lists = [list(polydiag.solve(matrix, **options, **one)) for one in shards]
        assert sorted(c for found in lists for c in found) == expected
        assert sum(polydiag.count(matrix, **options, **one) for one in shards) == len(expected)


def test_a_shard_is_the_same_in_any_process_and_format():
    matrix = generate("torus", 4, 6)
    printed = run("solve", "-", "--shard", "2/3", "--jobs", 2, stdin=as_text(matrix)).stdout
    listed = sorted(map(str, polydiag.solve(matrix, shard="2/3", jobs=1)))
    assert sorted(printed.splitlines()) == listed
    assert 0 < len(listed) < polydiag.count(matrix)


@pytest.mark.parametrize("name", [settings.SYMMETRY, settings.PARTS])
@pytest.mark.parametrize("switch", ["off", "on"])
@pytest.mark.parametrize("matrix", [generate("buckyball"), generate("complete", 9), CUBE])
def test_the_cut_does_not_depend_on_the_environment(matrix, name, switch, monkeypatch):
    def second():
        return sorted(polydiag.solve(matrix, shard="2/2")), polydiag.count(matrix, shard="2/2")

    expected = second()
    monkeypatch.setenv(name, switch)
    with pytest.warns(polydiag.PolydiagWarning, match=f"{name} has no effect"):
        assert second() == expected
