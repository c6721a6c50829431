"""The native search: plain against symmetry and threads, listing, start-up and memory."""

import json
import sys
from pathlib import Path
from typing import NamedTuple

from harness import POLYDIAG, Bench, Run, figure, measure, print_table

PLAIN = ["env", "POLYDIAG_SYMMETRY=off"]
CASES = (
    *("petersen", "cycle50", "path100", "buckyball", "karate", "paley17", "fullerene80"),
    *("cycle200", "cube5", "torus8", "grid15", "fullerene180", "foster synchrony"),
    *("path1000", "cubic1000", "zero10"),
)


class Search(NamedTuple):
    seconds: float
    answer: int
    nodes: int


def file(bench: Bench, case: str) -> Path:
    import graphs

    return graphs.matrix(bench, case.split()[0])


def search(bench: Bench, case: str, task: str, plain: bool = False, jobs: int = 0) -> Search:
    """The best of some runs, start-up aside. Plain means no symmetry and one thread."""
    kind = [*case.split(), "all"][1]
    options = json.dumps({"task": task, "kind": kind, "jobs": jobs or (1 if plain else None)})
    script = Path(__file__).parents[1] / "search_time.py"
    command = [*(PLAIN if plain else []), sys.executable, script, file(bench, case), options]
    results: list[Search] = []
    while len(results) < bench.options.repeat and sum(r.seconds for r in results) < 6:
        run = measure(command)
        if not run.ok:
            raise SystemExit(f"{case}: {run.error}")
        seconds, answer, nodes = run.tail.split()
        results.append(Search(float(seconds), int(answer), int(nodes)))
    return min(results)


def seconds(value: float) -> str:
    return f"{value:.3f}" if value < 1 else figure(value)


def symmetry(bench: Bench) -> None:
    rows = []
    for case in CASES:
        if bench.options.cases and case.split()[0] not in bench.options.cases:
            continue
        plain, full = search(bench, case, "count", plain=True), search(bench, case, "count")
        bench.require(plain.answer == full.answer, f"{case}: {plain.answer} against {full.answer}")
        rows.append([case, f"{full.answer:,}", f"{plain.nodes:,}", seconds(plain.seconds)])
        rows[-1] += [f"{full.nodes:,}", seconds(full.seconds), figure(plain.seconds / full.seconds)]
    header = ["case", "subspaces", "plain nodes", "plain s", "nodes", "s", "times faster"]
    print_table(
        "`count`, start-up aside: one thread and no symmetry, and the default", header, rows
    )


def piped(bench: Bench, case: str, *options: str) -> Run:
    script = 'set -o pipefail; "$@" | wc -l'
    command = ["bash", "-c", script, "-", POLYDIAG, "solve", file(bench, case), *options]
    return bench.time(" ".join(["pipe", case, *options]), command)


def comparisons(bench: Bench) -> None:
    def row(what: str, ours: float, against: str, theirs: float, target: str) -> list[str]:
        return [what, seconds(ours), against, seconds(theirs), figure(ours / theirs), target]

    start = bench.time("start", [POLYDIAG, "solve", bench.matrix("basic")])
    numpy = bench.time("numpy", [sys.executable, "-c", "import numpy"])
    petersen, buckyball = bench.solve("petersen"), search(bench, "buckyball", "list")
    one, two = (search(bench, "cube5", "count", plain=True, jobs=jobs) for jobs in (1, 2))
    complete = [POLYDIAG, "count", bench.matrix("complete20"), "--kind", "synchrony"]
    bell = bench.time("complete20", complete)
    bench.require(bell.tail.endswith("\t51724158235372"), "complete20: not the Bell number")
    cube = search(bench, "cube5", "list", plain=True)
    orbits = search(bench, "circuit synchrony", "orbits")
    members = search(bench, "circuit synchrony", "list", plain=True)
    bench.require(orbits.answer == members.answer, "circuit: the orbits' sizes do not add up")
    zero = [*PLAIN, POLYDIAG, "count", bench.matrix("zero10"), "--jobs", "1"]
    counted, listed = bench.time("count zero10", zero), piped(bench, "zero10")
    bench.require(listed.tail == "16430176", "zero10: not the Dowling number")
    rows = [
        row("Petersen, whole process", petersen.wall, "importing NumPy", numpy.wall, "≤ 1.25"),
        row("Buckyball, the search", buckyball.seconds, "start-up", start.wall, "< 1"),
        row("cube5, plain on two threads", two.seconds, "one thread", one.seconds, "≤ 0.59"),
        row("complete20, whole `count`", bell.wall, "plain list of cube5", cube.seconds, "< 1"),
        row("circuit, `orbits`", orbits.seconds, "its plain list", members.seconds, "≤ 0.2"),
        row("zero10 into a pipe", listed.wall, "its plain count", counted.wall, "≤ 2"),
    ]
    print_table("Comparisons", ["what", "s", "against", "s", "ratio", "target"], rows)
    runs = {
        "Buckyball": bench.solve("buckyball"),
        "zero10, 1,000 vectors": piped(bench, "zero10", "--limit", "1000"),
        "zero9, 1,832,224 vectors": piped(bench, "zero9"),
        "zero10, 16,430,176 vectors": listed,
    }
    rows = [[name, seconds(run.wall), figure(run.megabytes)] for name, run in runs.items()]
    print_table("`solve`, whole process", ["case", "s", "MB"], rows)


def run(bench: Bench) -> None:
    symmetry(bench)
    if not bench.options.cases:
        comparisons(bench)
