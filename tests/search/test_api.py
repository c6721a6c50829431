import itertools
import signal
import subprocess
import sys
import threading
import time

import numpy
import pytest
from helpers import BASIC, as_text, brute_force, coloring_vectors

import polydiag
from polydiag import generate, search
from polydiag.network import Matrix, Network
from polydiag.symmetry.group import Symmetry


def test_the_kernel_is_compiled():
    assert search.unavailable() is None


def test_without_the_kernel_the_default_is_ortools_and_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "polydiag.search._kernel", None)
    with pytest.warns(polydiag.PolydiagWarning, match="using ortools.*compiler"):
        assert sorted(polydiag.solve(BASIC)) == brute_force(BASIC)
    with pytest.raises(polydiag.BackendError, match="compiler"):
        polydiag.solve(BASIC, backend="native")


@pytest.mark.parametrize(
    "options",
    [
        {"kind": "odd"},
        {"min_dim": -1},
        {"min_dim": 3, "max_dim": 2},
        {"max_dim": 1.5},
        {"limit": -1},
        {"jobs": 0},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"backend": "nothing"},
        {"model": "paper"},
        {"shard": "0/2"},
        {"shard": (3, 2)},
        {"shard": "1/2", "backend": "ortools"},
        {"checkpoint": "folder", "sort": True},
        {"checkpoint": "folder", "limit": 1},
        {"checkpoint": ""},
        {"cluster": ""},
        {"checkpoint": 5},
        {"cluster": 5},
    ],
    ids=str,
)
def test_bad_options_raise_at_the_call(options):
    with pytest.raises(polydiag.InputError):
        polydiag.solve(BASIC, **options)


def test_a_misspelt_option_is_not_ignored():
    with pytest.raises(TypeError, match="knid"):
        polydiag.solve(BASIC, knid="synchrony")


def test_an_endless_list_is_lazy_and_leaves_no_thread():
    before = set(threading.enumerate())
    colorings = polydiag.solve(generate("zero", 30), jobs=3)
    assert len({next(colorings) for _ in range(20_000)}) == 20_000
    colorings.close()
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_a_time_limit_raises_after_yielding():
    colorings = polydiag.solve(generate("zero", 30), time_limit=1)
    assert len(next(colorings)) == 30
    time.sleep(1)
    with pytest.raises(polydiag.IncompleteError):
        list(colorings)


@pytest.mark.parametrize("limit", [0, 1, 7, 60, 200, 240, 1000])
def test_sort_with_a_limit_gives_the_first_in_order(limit):
    petersen = generate("petersen")
    expected = sorted(polydiag.solve(petersen), key=lambda c: (max(c), c))
    assert list(polydiag.solve(petersen, sort=True, limit=limit)) == expected[:limit]


def test_a_small_search_imports_nothing_heavy():
    script = (
        "import sys, polydiag; print(len(list(polydiag.solve('-'))),"
        "*{'numpy', 'flint', 'igraph', 'ortools', 'scipy'} & set(sys.modules))"
    )
    text = as_text(generate("petersen"))
    printed = subprocess.check_output([sys.executable, "-c", script], input=text, text=True)
    assert printed == "240\n"


def test_every_public_name_resolves():
    assert all(getattr(polydiag, name) is not None for name in polydiag.__all__)


def test_small_numpy_integers_do_not_wrap():
    path = generate("path", 130)
    assert polydiag.count(path, max_dim=numpy.int8(127)) == polydiag.count(path, max_dim=127) == 3
    assert len(list(polydiag.solve(BASIC, limit=numpy.uint8(5), sort=True))) == 5


@pytest.mark.parametrize("limit", [None, 3, 500, 3000])
def test_sorting_in_many_runs(limit, monkeypatch):
    monkeypatch.setattr("polydiag.runs.sorting._RUN", 50)
    expected = sorted(coloring_vectors(6), key=lambda c: (max(c), c))[:limit]
    assert list(polydiag.solve(generate("zero", 6), sort=True, limit=limit)) == expected


@pytest.mark.parametrize("seconds", [0.05, 0.1, 0.15, 0.2, 0.25])
def test_a_signal_inside_igraph_keeps_its_exception(seconds):
    symmetry = Symmetry(Network([Matrix.from_rows(generate("hypercube", 8))]))
    old = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            for cell in itertools.count(1):
                symmetry.orbit_size(polydiag.Coloring.from_labels(i % cell for i in range(256)))
    finally:
        signal.signal(signal.SIGVTALRM, old)
