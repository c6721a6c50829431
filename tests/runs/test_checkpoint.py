import itertools
import json
import os
import random
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers import BASIC, as_text, run

import polydiag
from polydiag import generate

CUBE = generate("hypercube", 4)
SOLVE = ["solve", "M.txt", "--checkpoint", "state", "-o", "out"]
# The real command, in short stretches and saving often, so that a small search has many moments.
SLOWED = """
import time
from polydiag.runs import saver
from polydiag.runs.workers import threads
from polydiag.cli.main import main
from polydiag.search import planning
planning._PROBE = 1
saver._INTERVAL, saver._PATIENCE, threads.STRETCH = 0.005, 0, 20_000
wait = threads.Threads.wait
threads.Threads.wait = lambda self, seconds: time.sleep(0.002) or wait(self, seconds)
main()
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("M.txt").write_text(as_text(CUBE))


def lines(path):
    return sorted(Path(path).read_text().splitlines())


def expected(**options):
    return sorted(map(str, polydiag.solve(CUBE, **options)))


def snapshot():
    files = [path for path in Path().rglob("*") if path.is_file()]
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}


def saved():
    path = Path("state/state.json")
    return path.read_bytes() if path.exists() else None


def start_slowed(arguments, **options):
    return subprocess.Popen([sys.executable, "-c", SLOWED, *arguments], **options)


def wait_for_progress(process):
    before = saved()
    while process.poll() is None and (saved() == before or b'"subtrees":null' in saved()):
        time.sleep(0.002)


@pytest.mark.parametrize(
    ("switch", "arguments", "options"),
    [
        ("off", SOLVE, {}),
        ("on", SOLVE, {}),
        ("on", [*SOLVE, "--up-to-symmetry"], {"up_to_symmetry": True}),
        ("on", ["count", "M.txt", "--checkpoint", "state"], {}),
    ],
)
def test_killed_at_random_moments(switch, arguments, options, monkeypatch):
    monkeypatch.setenv("POLYDIAG_SYMMETRY", switch)
    rng, kills = random.Random(len(arguments)), 0
    while kills < 7:
        shutil.rmtree("state", ignore_errors=True)
        Path("out").unlink(missing_ok=True)
        while kills < 7:
            jobs = ["--jobs", str(rng.randint(1, 3))]
            with start_slowed([*arguments, *jobs], stdout=subprocess.DEVNULL) as process:
                if rng.random() < 0.85:
                    wait_for_progress(process)
                time.sleep(rng.uniform(0, 0.08))
                process.kill()
            if process.returncode == 0:
                break
            assert process.returncode == -9
            kills += 1
        result = run(*arguments)
        assert result.returncode == 0
        if arguments[0] == "count":
            assert result.stdout.split()[-1] == str(len(expected()))
        else:
            assert lines("out") == expected(**options)


def test_a_full_disk_and_a_time_limit_lose_nothing():
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    with start_slowed(SOLVE, stderr=subprocess.PIPE, preexec_fn=fill_disk) as process:
        assert b"cannot write" in process.stderr.read()
    assert process.returncode == 3 and not Path("out").exists()
    assert json.loads(saved())["output"]["size"] > 0
    result = run(*SOLVE, "--time-limit", 0)
    assert result.returncode == 3 and "resumes" in result.stderr
    assert run(*SOLVE).returncode == 0
    assert lines("out") == expected()


def test_a_finished_job_changes_nothing():
    assert run(*SOLVE).returncode == 0
    before = snapshot()
    assert run(*SOLVE).returncode == 0
    assert snapshot() == before


def test_a_kill_just_before_the_output_is_renamed():
    run(*SOLVE)
    os.rename("out", "out.partial")
    assert run(*SOLVE).returncode == 0
    assert lines("out") == expected()


def interrupted():
    with start_slowed(SOLVE) as process:
        wait_for_progress(process)
        while not json.loads(saved())["output"]["size"]:
            wait_for_progress(process)
        process.kill()


def edit(path, old, new):
    Path(path).write_text(Path(path).read_text().replace(old, new, 1))


@pytest.mark.parametrize(
    ("harm", "more", "cause"),
    [
        (lambda: None, ["--kind", "synchrony"], "kind all, not synchrony"),
        (lambda: None, ["--format", "jsonl"], "format"),
        (lambda: None, ["--shard", "1/2"], "shard"),
        (lambda: None, ["--laplacian"], "another problem"),
        (lambda: None, ["-o", "other"], "other.partial"),
        (lambda: edit("state/state.json", '"count":"0x', '"count":"0x1'), [], "damaged"),
        (lambda: edit("state/state.json", '"format":3', '"format":4'), [], "newer"),
        (lambda: os.truncate("state/state.json", 100), [], "damaged"),
        (lambda: Path("state/state.json").write_text("[]"), [], "damaged"),
        (lambda: edit("out.partial", "1", "2"), [], "out.partial"),
        (lambda: os.truncate("out.partial", 1), [], "out.partial"),
    ],
)
def test_what_does_not_fit_is_refused_and_left_untouched(harm, more, cause):
    interrupted()
    harm()
    before = snapshot()
    result = run(*SOLVE, *more)
    assert result.returncode == 2 and cause in result.stderr
    assert snapshot() == before


def test_forgetting_the_checkpoint_does_not_lose_its_output():
    interrupted()
    before = snapshot()
    result = run("solve", "M.txt", "-o", "out")
    assert result.returncode == 2 and "--checkpoint" in result.stderr
    assert snapshot() == before
    assert run(*SOLVE).returncode == 0
    assert sorted(os.listdir()) == ["M.txt", "out", "state"]


@pytest.mark.parametrize("other", ["new", "copy", "begun"])
def test_another_folder_does_not_take_the_output(other):
    interrupted()
    shutil.copytree("state", "copy")
    run("solve", "M.txt", "--checkpoint", "begun", "-o", "elsewhere", "--time-limit", 0)
    before = snapshot()
    result = run(*SOLVE, "--checkpoint", other)
    assert result.returncode == 2 and f"checkpoint in {Path('state').resolve()};" in result.stderr
    assert snapshot() == before and not Path("new").exists()


@pytest.mark.parametrize("change", ["both move", "the folder moves", "the mark has no name"])
def test_only_the_owner_resumes_after(change, monkeypatch):
    interrupted()
    if change == "both move":
        for name in os.listdir():
            os.renames(name, f"moved/{name}")
        monkeypatch.chdir("moved")
    elif change == "the folder moves":
        os.rename("state", "renamed")
    else:
        Path("out.partial.checkpoint").write_text("")
    assert run(*SOLVE, "--checkpoint", "new").returncode == 2
    assert run(*SOLVE, "--checkpoint", "renamed" if "folder" in change else "state").returncode == 0
    assert lines("out") == expected()


def test_a_checkpoint_in_use_is_refused():
    first = polydiag.solve(CUBE, checkpoint="state")
    next(first)
    with pytest.raises(polydiag.InputError, match="in use"):
        next(polydiag.solve(CUBE, checkpoint="state"))


def test_a_folder_of_other_files_is_refused():
    before = snapshot()
    with pytest.raises(polydiag.InputError, match="other files"):
        polydiag.count(BASIC, checkpoint=".")
    assert snapshot() == before


def test_python_yields_the_whole_list_after_a_stop(monkeypatch):
    monkeypatch.setattr("polydiag.runs.workers.threads.STRETCH", 20_000)
    colorings = polydiag.solve(CUBE, checkpoint="state")
    for _ in range(2000):
        next(colorings)
    colorings.close()
    assert json.loads(saved())["output"]["size"] > 0
    for _ in range(2):
        assert sorted(map(str, polydiag.solve(CUBE, checkpoint="state"))) == expected()


def test_shards_keep_checkpoints(monkeypatch):
    monkeypatch.delenv("POLYDIAG_PARTS")
    counts = [polydiag.count(CUBE, shard=(i, 2), checkpoint=f"state{i}") for i in (1, 2, 1, 2)]
    assert sum(counts[:2]) == len(expected()) and counts[:2] == counts[2:]


@pytest.mark.parametrize("version", ["version1", "version2"])
def test_every_format_resumes(version):
    shutil.copytree(Path(__file__).with_name(version), ".", dirs_exist_ok=True)
    earlier = Path("out.partial").read_text()
    assert run("solve", "M.txt", "--checkpoint", "listing", "-o", "out").returncode == 0
    assert lines("out") == expected() and Path("out").read_text().startswith(earlier)
    complete = generate("complete", 20)
    assert polydiag.count(complete, kind="synchrony", checkpoint="counting") == 51_724_158_235_372


def test_a_deep_search_keeps_a_small_state():
    n = 600
    diagonal = [[(i + 1) * (i == j) for j in range(n)] for i in range(n)]
    found = []
    for _ in range(2):
        colorings = polydiag.solve(diagonal, checkpoint="state", jobs=1)
        found = list(itertools.islice(colorings, len(found) + 2 * n))
        colorings.close()
        assert len(json.loads(saved())["subtrees"]) > n / 2 and len(saved()) < 200 * n
    assert len(set(found)) == 4 * n


def test_counts_by_dimension_resume():
    arguments = ["count", "M.txt", "--by-dimension"]
    with start_slowed([*arguments, "--checkpoint", "state"], stdout=subprocess.DEVNULL) as process:
        wait_for_progress(process)
        process.kill()
    assert run(*arguments, "--checkpoint", "state").stdout == run(*arguments).stdout
    assert run("count", "M.txt", "--checkpoint", "state").returncode == 2
