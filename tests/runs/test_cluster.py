"""A real scheduler and real workers, each a process on loopback."""

import contextlib
import json
import socket
import subprocess
import sys

import distributed
import pytest
from helpers import BASIC, as_text, brute_force, run

import polydiag
from polydiag import generate

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

pytestmark = pytest.mark.xdist_group("cluster")


@contextlib.contextmanager
def started(*arguments):
    with subprocess.Popen([*DASK, *arguments, *LOOPBACK], stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    file = str(tmp_path_factory.mktemp("dask") / "scheduler.json")
    with (
        started("scheduler", "--port", "0", "--scheduler-file", file),
        distributed.Client(scheduler_file=file, timeout=60, set_as_default=False) as client,
        worker(client),
    ):
        client.wait_for_workers(1, timeout=60)
        yield client


def worker(client):
    return started("worker", client.scheduler.address, "--nthreads", "1", "--no-nanny")


def test_the_command_lists_and_counts(client, tmp_path):
    matrix, cluster = generate("hypercube", 4), ["--cluster", client.scheduler.address]
    expected = sorted(map(str, polydiag.solve(matrix)))
    files = ["--checkpoint", tmp_path / "state", "-o", tmp_path / "out"]
    result = run("solve", "-", *cluster, *files, stdin=as_text(matrix))
    assert (result.returncode, result.stderr) == (0, "")
    assert sorted((tmp_path / "out").read_text().splitlines()) == expected
    assert json.loads((tmp_path / "state/state.json").read_text())["subtrees"] == []
    assert run("count", "-", *cluster, stdin=as_text(matrix)).stdout.endswith(f"{len(expected)}\n")


def test_a_callers_client_stays_open(client):
    assert sorted(polydiag.solve(BASIC, cluster=client)) == brute_force(BASIC)
    assert client.status == "running"


def test_another_version_is_refused(client):
    client.run(exec, "import polydiag; polydiag.__version__ = '0.0.1'")
    try:
        with pytest.raises(polydiag.BackendError, match=r"has polydiag 0\.0\.1"):
            polydiag.count(BASIC, cluster=client)
    finally:
        client.run(exec, f"import polydiag; polydiag.__version__ = {polydiag.__version__!r}")


def test_a_worker_killed_in_mid_run(client, monkeypatch):
    matrix = generate("hypercube", 5)
    expected = sorted(polydiag.solve(matrix, kind="synchrony"))
    monkeypatch.setenv("POLYDIAG_SYMMETRY", "off")
    monkeypatch.setattr("polydiag.runs.workers.cluster._SECONDS", 0.01)
    with worker(client) as victim:
        client.wait_for_workers(2, timeout=60)
        found = []
        for coloring in polydiag.solve(matrix, kind="synchrony", cluster=client):
            found.append(coloring)
            if len(found) == len(expected) // 4:
                victim.kill()
        assert victim.wait(30) == -9
    assert sorted(found) == expected


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr("polydiag.runs.workers.cluster._CONNECT", 1)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(polydiag.BackendError, match="no Dask scheduler answered"):
            polydiag.count(BASIC, cluster=f"tcp://127.0.0.1:{unused.getsockname()[1]}")
