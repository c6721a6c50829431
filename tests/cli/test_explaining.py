"""`--explain`, and what a command says when the answer will not come."""

import random
import re
import subprocess
import sys

import pytest
from helpers import as_text, regular_tree, run

import polydiag

# The real command, which loses its patience at once.
HASTY = (
    "from polydiag import thresholds; thresholds.PATIENCE = 0.1\n"
    "from polydiag.cli.main import main; main()"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "M.txt").write_text(as_text(polydiag.generate("cycle", 6)))
    rng = random.Random(0)
    genes = [f"s{source} g{gene}\n" for gene in range(200) for source in rng.sample(range(60), 2)]
    (tmp_path / "genes").write_text("".join(genes) + "g0 hub\nhub a\nhub b\nhub c\n")


def hastily(*arguments):
    command = [sys.executable, "-c", HASTY, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("command", ["solve", "count", "parts", "orbits", "lattice", "export-blis"])
def test_every_search_explains_itself_and_prints_the_same(command):
    def result(folder, *flags):
        return run(command, "M.txt", *[folder] * (command == "export-blis"), *flags)

    plain, explained = result("a"), result("b", "--explain")
    assert (explained.returncode, explained.stdout, plain.stderr) == (0, plain.stdout, "")
    assert re.fullmatch("(polydiag: explain: .*\n)+", explained.stderr)
    assert ("a part of 6" if command == "parts" else "native search finished") in explained.stderr


def test_the_parts_come_with_their_rules():
    tree = as_text(regular_tree(3, 121))
    said = run("count", "-", "--kind", "synchrony", "--explain", stdin=tree).stderr
    assert "the network has 1 part and 1 final color\n" in said
    assert "a part of 120 cells: it" in said and "its count has a recurrence, since" in said
    said = run("count", "M.txt", "--kind", "fully-tagged", "--explain").stderr
    assert "counting by parts is left out: it needs the kind all, synchrony or anti" in said


def test_explaining_does_not_change_the_draws():
    arguments = "solve", "-", "--sample", 5, "--seed", 1
    tree = as_text(regular_tree(2, 31))
    assert run(*arguments, stdin=tree).stdout == run(*arguments, "--explain", stdin=tree).stdout


@pytest.mark.parametrize("command", [["count"], ["parts"], ["solve", "--sample", 1]])
def test_a_hopeless_count_says_why_and_what_helps(command):
    result = hastily(*command, "genes", "--directed", "--kind", "synchrony", "--time-limit", 4)
    (warning,) = (line for line in result.stderr.splitlines() if "warning" in line)
    assert "may not finish" in warning and "60 cells without input" in warning
    assert re.search(r"at least \d\.\d\de\d+;", warning) and "--distinct-sources" in warning
    assert result.returncode == 3


def test_an_endless_list_says_so_in_a_script():
    result = hastily("solve", "genes", "--directed", "--time-limit", 3, "-o", "/dev/null")
    assert result.returncode == 3 and result.stderr.count("the list has at least") == 1


def test_parts_that_run_out_of_time_are_still_printed():
    result = run("parts", "genes", "--directed", "--time-limit", 3)
    rows = [line.split("\t") for line in result.stdout.splitlines()[1:]]
    assert result.returncode == 3 and ["5", "{a b c}"] in [row[1:] for row in rows]
    (hard,) = (cells for _, count, cells in rows if not count)
    assert {f"s{source}" for source in range(60)} <= set(re.findall(r"\w+", hard))


def test_advice_names_only_options_of_the_command():
    with pytest.raises(polydiag.IncompleteError) as caught:
        polydiag.parts(polydiag.generate("hypercube", 8), time_limit=1)
    named = re.findall("--[a-z-]+", " ".join(caught.value.__notes__))
    assert named and all(option in run("parts", "--help").stdout for option in named)


def test_a_sort_that_cannot_finish_says_so():
    tree = as_text(regular_tree(3, 121))
    arguments = "--kind", "synchrony", "--sort", "--limit", 2, "--time-limit", 3
    result = run("solve", "-", *arguments, stdin=tree)
    assert result.returncode == 3 and "--sort has to go through" in result.stderr
