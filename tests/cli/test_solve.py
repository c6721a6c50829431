import json
import os
import pty
import resource
import shlex
import signal
import subprocess

import pytest
from helpers import BASIC, COMMAND, as_text, run

from polydiag import Coloring, generate
from polydiag.atomic import open_alone
from polydiag.cli.commands import COMMANDS

SORTED = "0 0 0\n1 0 -1\n1 0 1\n1 0 2\n1 2 1\n1 2 3\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "M.txt").write_text(as_text(BASIC))
    (tmp_path / "endless.txt").write_text(as_text(generate("zero", 30)))
    return tmp_path


def assert_whole_lines(text, n):
    assert text.endswith("\n")
    assert len(Coloring(map(int, text[:-1].rpartition("\n")[2].split()))) == n


def test_the_default_file_and_standard_input():
    for result in (run("solve", "--sort"), run("solve", "-", "--sort", stdin=as_text(BASIC))):
        assert (result.returncode, result.stdout, result.stderr) == (0, SORTED, "")
    assert sorted(run("solve").stdout.splitlines()) == sorted(SORTED.splitlines())


def test_formats():
    def lines(style):
        return run("solve", "--format", style, "--min-dim", 1, "--max-dim", 1).stdout.splitlines()

    assert sorted(lines("subspace")) == ["(a, 0, -a)", "(a, 0, a)"]
    assert sorted(lines("partition")) == ["{1 -3} 0={2}", "{1 3} 0={2}"]
    expected = {"coloring": [1, 0, 1], "dimension": 1, "kind": "anti-synchrony"}
    assert expected in map(json.loads, lines("jsonl"))


@pytest.mark.parametrize("limit", [0, 1, 30_000])
def test_a_limit_is_met_exactly_and_is_no_failure(limit):
    result = run("solve", "endless.txt", "--limit", limit)
    assert result.returncode == 0
    assert result.stdout.count("\n") == len(set(result.stdout.splitlines())) == limit


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["M.txt", "M.txt"], "--also"),
        (["absent.txt"], "absent.txt"),
        (["--kind", "odd"], "odd"),
        (["--checkpoint", "state"], "-o"),
        (["-o", "M.txt"], "is an input"),
        (["-o", "absent/out.txt"], "cannot write"),
        (["-o", "."], "cannot write"),
        (["-o", ""], "name"),
    ],
)
def test_bad_usage_is_short_and_changes_nothing(arguments, cause, folder):
    result = run("solve", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr and len(result.stderr.splitlines()) <= 2
    assert sorted(os.listdir()) == ["M.txt", "endless.txt"]
    assert (folder / "M.txt").read_text() == as_text(BASIC)


def test_an_output_file_appears_only_when_complete(folder):
    assert run("solve", "--sort", "-o", "out").returncode == 0
    assert not (folder / "out.partial").exists()

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_001, 1_000_001))

    result = run("solve", "endless.txt", "-o", "out", preexec_fn=fill_disk)
    assert result.returncode == 3 and "out.partial" in result.stderr
    assert (folder / "out").read_text() == SORTED
    assert_whole_lines((folder / "out.partial").read_text(), 30)


@pytest.mark.parametrize(
    ("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (None, 3)]
)
def test_a_stalled_reader_gets_whole_lines(number, code):
    limit = [] if number else ["--time-limit", "2"]
    command = [*COMMAND, "solve", "endless.txt", *limit]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        start = process.stdout.read(3_000_000)
        if number:
            process.send_signal(number)
        assert process.wait(30) == code
        assert_whole_lines((start + process.stdout.read()).decode(), 30)
        assert b"incomplete" in process.stderr.read()


def test_a_closed_pipe_is_noticed_without_a_write():
    command = [*COMMAND, "count", "-", "--kind", "fully-tagged"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as process:
        process.stdin.write(as_text(generate("zero", 200)))
        process.stdin.close()
        assert process.stdout.readline().startswith("file")
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (141, "")


def on_a_terminal(*arguments):
    ours, theirs = pty.openpty()
    subprocess.run([*COMMAND, *arguments], stdout=subprocess.DEVNULL, stderr=theirs, timeout=60)
    os.write(theirs, b".")
    shown = os.read(ours, 65536).decode()
    os.close(ours)
    os.close(theirs)
    return shown[:-1]


def test_a_terminal_shows_progress_and_a_summary():
    assert on_a_terminal("solve").startswith("6 subspaces in ")
    assert on_a_terminal("solve", "-q") == ""
    shown = on_a_terminal("solve", "endless.txt", "--time-limit", "2.5")
    assert " found, " in shown and "% done" in shown and "incomplete" in shown
    assert shown.startswith("polydiag: warning: the list has at least") and "--sample" in shown


def test_count_goes_on_after_a_bad_file(folder):
    (folder / "bad.txt").write_text("1 2\n3\n")
    result = run("count", "M.txt", "bad.txt", "-", stdin="A_\nBw\n")
    rows = ["file index n count", "M.txt 1 3 6", "- 1 2 4", "- 2 3 9"]
    assert result.stdout.splitlines() == [row.replace(" ", "\t") for row in rows]
    assert result.returncode == 2 and "bad.txt" in result.stderr


def test_count_prints_no_number_for_a_search_cut_short():
    options = "--kind", "fully-tagged", "--time-limit", 0.5
    result = run("count", "-", *options, stdin=as_text(generate("zero", 200)))
    assert (result.returncode, result.stdout) == (3, "file\tindex\tn\tcount\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    result = run(command, "--help")
    assert result.returncode == 0 and f"polydiag {command}" in result.stdout.partition("Example")[2]


def test_two_runs_never_share_an_output_file(folder):
    with open_alone("out.partial") as other:
        other.write(b"1 2 3\n")
        for more in ([], ["--checkpoint", "state"]):
            result = run("solve", "-o", "out", *more)
            assert result.returncode == 2 and "another run" in result.stderr
    assert (folder / "out.partial").read_text() == "1 2 3\n"


def test_a_file_that_the_shell_has_open_is_appended_to(folder):
    (folder / "log").write_text("earlier\n")
    assert shell("solve --sort -o /dev/stdout >> log") == 0
    assert (folder / "log").read_text() == "earlier\n" + SORTED


def test_replacing_keeps_permissions_and_follows_no_stray_link(folder):
    (folder / "out").touch(0o600)
    assert run("solve", "-o", "out").returncode == 0
    assert (folder / "out").stat().st_mode & 0o777 == 0o600
    (folder / "out.partial").symlink_to("endless.txt")
    assert run("solve", "-o", "out").returncode == 2
    assert (folder / "endless.txt").stat().st_size


def test_a_table_with_a_file_missing_replaces_nothing(folder):
    (folder / "out").write_text("old")
    result = run("count", "M.txt", "absent.txt", "-o", "out")
    assert result.returncode == 2 and "out.partial" in result.stderr
    assert (folder / "out").read_text() == "old"


def shell(line):
    script = f"set -o pipefail; {shlex.join(COMMAND)} {line}"
    return subprocess.run(["bash", "-c", script], capture_output=True, timeout=60).returncode


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("solve >&-", 3),
        ("solve -o out >&- 2>&-", 0),
        ("solve absent.txt 2>/dev/full", 2),
        ("solve >/dev/full", 3),
        ("count endless.txt --backend z3 --model pairs --time-limit 1 -o out | true", 3),
        ("solve wide.txt -o >(head -c 3000000 >/dev/null)", 141),
    ],
)
def test_closed_and_full_streams(line, code, folder):
    if "wide" in line:  # lines too long for an atomic write
        (folder / "wide.txt").write_text(
            "%%MatrixMarket matrix coordinate real general\n2500 2500 0"
        )
    assert shell(line) == code


def test_a_sorted_list_cut_short_gives_what_it_found_in_order():
    result = run(
        "solve",
        "endless.txt",
        "--sort",
        "--time-limit",
        2,
        "--backend",
        "split-cir",
        "--kind",
        "synchrony",
    )
    found = [Coloring(map(int, line.split())) for line in result.stdout.splitlines()]
    assert result.returncode == 3 and found and found == sorted(found, key=lambda c: (max(c), c))
