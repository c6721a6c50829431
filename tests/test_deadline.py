"""The backstop of a time limit, in code that would otherwise never end."""

import itertools
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import helpers
import pytest

import polydiag
from polydiag import IncompleteError, deadline
from polydiag.by_parts import roots
from polydiag.deadline import Deadline, checked, enforced
from polydiag.network import Matrix, Network
from polydiag.query import Query
from polydiag.runs import checkpoint, job, parts
from polydiag.search.problem import Problem
from polydiag.search.subgroup import for_counting
from polydiag.subspaces.refinement import coarsest
from polydiag.symmetry.group import Symmetry

FUNCTIONS = {
    "solve": lambda matrix, _, **limit: list(polydiag.solve(matrix, **limit)),
    "count": lambda matrix, _, **limit: polydiag.count(matrix, **limit),
    "parts": lambda matrix, _, **limit: polydiag.parts(matrix, **limit),
    "orbits": lambda matrix, _, **limit: polydiag.orbits(matrix, **limit),
    "lattice": lambda matrix, _, **limit: polydiag.lattice(matrix, **limit),
    "export_blis": polydiag.export_blis,
}


@pytest.fixture(autouse=True)
def no_grace(monkeypatch):
    monkeypatch.setattr(deadline, "_GRACE", 0)


def on_a_thread(function):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function).result()


def stall(*_):
    time.sleep(20)
    raise AssertionError("the time limit was not heard")


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("phase", ["reading", "set-up"])
def test_every_function_hears_its_limit_where_nothing_looks(name, phase, monkeypatch, tmp_path):
    if phase == "reading":
        monkeypatch.setattr("polydiag.reading.files.read", lambda *_, **__: stall())
    else:
        monkeypatch.setattr(job.Job, "problem", stall)
        monkeypatch.setattr(parts.Decomposition, "__init__", stall)
    with pytest.raises(IncompleteError, match="time limit"):
        FUNCTIONS[name](helpers.BASIC, tmp_path, time_limit=0.05)
    assert signal.getsignal(signal.SIGALRM) == signal.SIG_DFL
    assert not any(signal.getitimer(signal.ITIMER_REAL))


def test_the_reader_of_a_list_is_not_interrupted():
    found = polydiag.solve(helpers.BASIC, time_limit=100)
    next(found)
    assert not any(signal.getitimer(signal.ITIMER_REAL))
    assert deadline.backstop().is_far
    assert len(list(found)) == 5


def test_a_callers_alarm_is_left_alone():
    before = signal.signal(signal.SIGALRM, stall)
    try:
        with pytest.raises(IncompleteError), enforced(Deadline(0)):
            assert signal.getsignal(signal.SIGALRM) is stall
            list(checked([1]))
    finally:
        signal.signal(signal.SIGALRM, before)


def test_an_import_is_finished_first(tmp_path, monkeypatch):
    (tmp_path / "slow_library.py").write_text("import time; time.sleep(0.2)")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(IncompleteError), enforced(Deadline(0.05)):
        __import__("slow_library")
        stall()
    assert sys.modules.pop("slow_library")


def test_only_the_search_that_noticed_gets_time_to_sum_up():
    def retry():
        with enforced(Deadline(0)):
            try:
                raise IncompleteError
            except IncompleteError:
                assert list(checked([1])) == [1]
                with pytest.raises(IncompleteError), enforced(Deadline(0)):
                    list(checked([1]))

    on_a_thread(retry)


@pytest.mark.parametrize(
    "phase",
    [
        lambda network, _: coarsest(network),
        lambda network, _: Symmetry(network),
        lambda _, symmetry: symmetry.generators,
        lambda _, symmetry: symmetry.stabilizer_generators(polydiag.Coloring([1] * 10)),
        lambda network, symmetry: Problem(network, Query()).use_group(
            for_counting(symmetry), False
        ),
        lambda network, _: roots.root(network, Query(), polydiag.Coloring([0] * 10), None, list),
        lambda network, _: checkpoint.digest(network),
    ],
    ids=["refinement", "twins", "generators", "stabilizer", "listed group", "parts", "digest"],
)
def test_loops_look_at_the_limit_where_no_signal_comes(phase):
    network = Network([Matrix.from_rows(polydiag.generate("petersen"))])
    symmetry = Symmetry(network)
    assert symmetry.order == 120

    def late():
        with pytest.raises(IncompleteError), enforced(Deadline(0)):
            phase(network, symmetry)

    on_a_thread(late)


def test_the_advice_after_a_limit_does_not_go_through_a_large_network(monkeypatch):
    monkeypatch.setattr("polydiag.runs.counting.MAX_SEARCH_CELLS", 0)
    monkeypatch.setattr(Network, "sources", lambda _: pytest.fail("it takes seconds"))
    monkeypatch.setattr(deadline, "_GRACE", 100)
    with pytest.raises(IncompleteError) as caught:
        polydiag.count(helpers.BASIC, kind="synchrony", time_limit=0)
    assert "narrows the search" in caught.value.__notes__[-1]


def test_bliss_is_stopped_on_any_thread():
    """It needs minutes for the group of these five-cycles."""
    ends = [(5 * k + i, 5 * k + (i + 1) % 5) for k in range(2000) for i in range(5)]
    arrows = ((i, j, 1) for pair in ends for i, j in itertools.permutations(pair))
    network = Network([Matrix.from_entries(10_000, arrows)])
    with pytest.raises(IncompleteError):
        on_a_thread(lambda: polydiag.orbits(network, time_limit=1))
