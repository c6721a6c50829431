"""The ways in which each library gives a wrong or short list without an error."""

import os
import random
import signal
import socket
import subprocess
import sys
import sysconfig
import threading
from contextlib import closing
from pathlib import Path

import helpers
import numpy as np
import pytest

import polydiag
from polydiag import BackendError, IncompleteError, InputError
from polydiag.solvers import cp_optimizer, cp_sat, libz3, registry

SOLVERS = list(registry.SOLVERS)
ZERO = [[0] * 4] * 4
SWAP = "0 1\n1 0\n"


def raw(backend, model):
    """What a back end reports by itself, before repeats are dropped and solutions checked."""
    found = []
    complete = registry.load(backend).search(
        model, lambda value: found.append(tuple(map(value, model.decisions))), lambda: None
    )
    return found, complete


@pytest.mark.parametrize("backend", SOLVERS)
@pytest.mark.parametrize("model", ["reduced", "pairs", "paper"])
@pytest.mark.parametrize("form", ["boolean", "integer"])
def test_no_solution_is_repeated(backend, model, form):
    """As it would be with several workers, or an auxiliary variable that is implied one way."""
    problem = polydiag.build_model(ZERO, model=model, form=form, max_dim=3)
    problem.holds([(1, problem.equal(0, 1)), (1, problem.equal(2, 3))], "==", 1)
    found, complete = raw(backend, problem)
    assert complete and len(found) == len(set(found)) == 115


@pytest.mark.parametrize("backend", SOLVERS)
def test_a_lone_variable_in_no_constraint_takes_each_value(backend):
    problem = polydiag.build_model([[5]], form="integer")
    assert not problem.clauses and not problem.implications
    found, complete = raw(backend, problem)
    assert complete and sorted(found) == [(0,), (1,)]


@pytest.mark.parametrize("backend", SOLVERS)
def test_no_solution_at_all_is_a_complete_answer(backend):
    problem = polydiag.build_model(ZERO)
    problem.add_clause()
    assert raw(backend, problem) == ([], True)


def test_names_are_unique():
    """CPMpy merges variables of one name."""
    variables = polydiag.build_model(helpers.BASIC, model="paper").variables.values()
    assert len({variable.name for variable in variables}) == len(variables)


@pytest.mark.parametrize("backend", SOLVERS)
def test_the_signal_handler_is_left_alone(backend):
    """CP-SAT and Z3 would install their own, and CP-SAT would not put ours back."""
    caught = []
    previous = signal.signal(signal.SIGINT, lambda *_: caught.append(True))
    try:
        found = polydiag.solve([[0] * 5] * 5, backend=backend)
        next(found)
        signal.raise_signal(signal.SIGINT)
        assert caught and len(list(found)) == 647
    finally:
        signal.signal(signal.SIGINT, previous)


def big_matrix(rng, size):
    """Entries that differ by one, which rounding or wrapping would confuse."""
    entries = [0, 1, size, size + 1, -size, -size - 1]
    table = [[rng.choice(entries) for _ in range(4)] for _ in range(4)]
    return [[table[min(i, 3 - i)][j if i < 2 else 3 - j] for j in range(4)] for i in range(4)]


@pytest.mark.parametrize("model", ["reduced", "pairs", "paper"])
@pytest.mark.parametrize(
    ("backend", "bits"),
    [("ortools", 56), ("cpmpy", 56), ("docplex", 26), ("z3", 25), ("z3", 32), ("z3", 200)],
)
def test_entries_just_within_range_are_exact(backend, bits, model):
    rng = random.Random(bits)
    for _ in range(5):
        matrix = big_matrix(rng, 2**bits)
        found = polydiag.solve(matrix, backend=backend, model=model)
        assert sorted(found) == helpers.brute_force(matrix)


@pytest.mark.parametrize("model", ["pairs", "paper"])
@pytest.mark.parametrize(
    ("backend", "bits"), [("ortools", 62), ("cpmpy", 64), ("docplex", 52), ("z3", 20_000)]
)
def test_entries_past_the_range_are_refused(backend, bits, model):
    matrix = [[0, 2**bits, 1], [1, 0, 2**bits + 1], [2**bits, 1, 0]]
    with pytest.raises(InputError, match=f"too large for {backend}.*--backend native"):
        list(polydiag.solve(matrix, backend=backend, model=model))


def test_a_common_factor_does_not_count_against_the_range():
    matrix = [[entry * 10**30 for entry in row] for row in helpers.BASIC]
    assert sorted(polydiag.solve(matrix, backend="docplex")) == helpers.brute_force(matrix)


def test_numpy_coefficients_do_not_wrap():
    problem = polydiag.build_model(ZERO)
    huge = np.int64(2**62)
    problem.add_linear([(huge, problem.equal(0, 1))] * 4 + [(1, problem.equal(2, 3))], "<=", 1)
    with pytest.raises(InputError, match="too large"):
        list(polydiag.solve_model(problem))


@pytest.mark.parametrize("backend", ["ortools", "cpmpy"])
def test_cp_sat_at_a_limit_is_incomplete(backend, monkeypatch):
    monkeypatch.setitem(cp_sat.PARAMETERS, "stop_after_first_solution", True)
    found = polydiag.solve(ZERO, backend=backend)
    next(found)
    with pytest.raises(IncompleteError, match="stopped early"):
        list(found)


@pytest.mark.parametrize("backend", ["ortools", "cpmpy"])
def test_cp_sat_refusing_a_model_is_a_failure(backend, monkeypatch):
    monkeypatch.setitem(cp_sat.PARAMETERS, "max_time_in_seconds", -1.0)
    with pytest.raises(BackendError, match=backend):
        list(polydiag.solve(ZERO, backend=backend))


@pytest.mark.parametrize(("limit", "value"), [("SolutionLimit", 5), ("BranchLimit", 20)])
def test_cp_optimizer_at_a_limit_is_incomplete(limit, value, monkeypatch):
    monkeypatch.setitem(cp_optimizer.PARAMETERS, limit, value)
    with pytest.raises(IncompleteError, match="stopped early"):
        list(polydiag.solve(ZERO, backend="docplex"))


def test_z3_giving_up_is_incomplete(monkeypatch):
    monkeypatch.setattr(libz3.Solver, "check", lambda _: 0)
    with pytest.raises(IncompleteError, match="stopped early"):
        list(polydiag.solve(ZERO, backend="z3"))


def test_an_error_in_z3_is_raised():
    with closing(libz3.Solver(finite=True)) as solver, pytest.raises(BackendError, match="unknown"):
        solver.add("(assert undeclared)")


def test_z3_is_not_loaded_from_a_folder_of_data(tmp_path, monkeypatch):
    (tmp_path / "libz3.so").touch()
    monkeypatch.chdir(tmp_path)
    assert Path(libz3._library_path()).resolve().parent != tmp_path.resolve()


def test_interrupting_one_z3_search_spares_another():
    first, second = (polydiag.solve([[0] * 5] * 5, backend="z3") for _ in range(2))
    next(first), next(second)
    first.close()
    assert len(list(second)) == 647


def program(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def data(tmp_path):
    """How to run in a folder whose files leave a mark if they run. No environment is active."""
    folder = tmp_path / "data"
    program(folder / "cpoptimizer", ": > ran")
    for name in ("cpo_config", f"cpo_config_{socket.gethostname()}", "cplex_config"):
        (folder / f"{name}.py").write_text("import pathlib; pathlib.Path('ran').touch()\n")
    return {"cwd": folder, "env": os.environ | {"PATH": os.pathsep.join([".", ""])}}


@pytest.mark.parametrize("backend", ["docplex", "cpmpy"])
def test_a_folder_of_data_runs_no_code(backend, data):
    for name in ("click", "docplex_wml", "gurobipy"):  # modules that are imported or looked for
        (data["cwd"] / f"{name}.py").write_text("open('ran', 'w')\n")
    result = helpers.run("solve", "-", "--backend", backend, "--sort", stdin=SWAP, **data)
    assert (result.returncode, result.stdout, result.stderr) == (0, "0 0\n1 -1\n1 1\n1 2\n", "")
    assert not (data["cwd"] / "ran").exists()


PLUG_IN = """
import polydiag
from polydiag.solvers.cp_sat import CpSat

class Own(CpSat):
    def search(self, *arguments):
        {}
        return super().search(*arguments)

assert len(list(polydiag.solve_model(polydiag.build_model([[0]]), backend=Own()))) == 2
"""


@pytest.mark.parametrize(
    ("script", "runs"),
    [
        (PLUG_IN.format("import docplex.cp.config"), False),
        (PLUG_IN.format("pass") + "import docplex.cp.config", True),
    ],
    ids=["a back end", "the caller"],
)
def test_only_the_callers_own_import_of_docplex_runs_its_configuration(script, runs, data):
    subprocess.run([sys.executable, "-c", script], check=True, **data)
    assert (data["cwd"] / "ran").exists() == runs


def test_the_users_cpoptimizer_comes_before_the_free_one(tmp_path, monkeypatch):
    scripts = sysconfig.get_path("scripts")
    free = Path(scripts, "cpoptimizer")
    own = program(tmp_path / "bin/cpoptimizer", f': > {tmp_path}/ran; exec {free} "$@"')
    monkeypatch.setenv("PATH", os.pathsep.join([scripts, str(own.parent)]))
    assert polydiag.count(ZERO, backend="docplex") == 116
    assert (tmp_path / "ran").exists()


def test_a_missing_or_broken_cpoptimizer_is_named(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(cp_optimizer, "_installation_schemes", list)
    with pytest.raises(BackendError, match=r"not on PATH.*pip install '.\[docplex\]'"):
        polydiag.count(ZERO, backend="docplex")
    broken = program(tmp_path / "cpoptimizer", "echo no licence")
    with pytest.raises(BackendError, match=f"{broken} failed"):
        polydiag.count(ZERO, backend="docplex")
    timers = [thread for thread in threading.enumerate() if isinstance(thread, threading.Timer)]
    assert all(timer.finished.is_set() for timer in timers)
    assert capfd.readouterr() == ("", "")


def test_the_free_editions_size_limit(monkeypatch, capfd):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("POLYDIAG_PARTS", "off")
    (first,) = polydiag.solve([[0] * 147] * 147, backend="docplex", limit=1)
    assert len(first) == 147
    monkeypatch.delattr(cp_optimizer, "_Translation")  # the refusal comes before that slow step
    with pytest.raises(BackendError, match=r"free edition.*licensed cpoptimizer"):
        polydiag.count([[0] * 148] * 148, backend="docplex")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("backend", SOLVERS)
def test_a_missing_library_is_an_error_and_nothing_falls_back(backend, monkeypatch):
    monkeypatch.setitem(sys.modules, backend, None)
    with pytest.raises(BackendError, match=rf"pip install '.\[{backend}\]'"):
        polydiag.solve(ZERO, backend=backend)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"backend": "gurobi"}, "unknown back end 'gurobi'; choose from native, ortools"),
        ({"backend": "z3", "model": "triples"}, "model 'triples'"),
        ({"backend": "split-cir"}, "add --kind synchrony"),
        ({"backend": "split-cir", "kind": "synchrony", "model": "paper"}, "no constraint model"),
    ],
)
def test_bad_choices_are_refused_at_the_call(options, message):
    with pytest.raises(InputError, match=message):
        polydiag.solve(ZERO, **options)


@pytest.mark.parametrize("model", ["reduced", "pairs", "paper"])
def test_a_model_that_would_fill_the_memory_is_refused(model, monkeypatch):
    monkeypatch.setenv("POLYDIAG_PARTS", "off")
    with pytest.raises(InputError, match=r"million terms.*--backend native"):
        next(polydiag.solve([[0] * 300] * 300, backend="ortools", model=model))


def test_threads_that_a_solver_will_not_use_are_warned_of():
    with pytest.warns(polydiag.PolydiagWarning, match="--jobs has no effect on ortools"):
        assert polydiag.count(ZERO, backend="ortools", jobs=2) == 116
