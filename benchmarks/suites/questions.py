"""Each way to ask about a network, beside the count that holds the answer. Takes --networks."""

import itertools
import random
import subprocess
from pathlib import Path

from harness import POLYDIAG, Bench, Run, figure, measure, print_table
from suites.parts import SYNCHRONY, file

NETWORKS = (
    ("binary127", "--undirected", *SYNCHRONY),
    ("ternary121", "--undirected", *SYNCHRONY),
    ("tree1000", "--undirected", *SYNCHRONY),
    ("tree1000", "--undirected", "--laplacian", *SYNCHRONY),
    ("tree200", "--undirected"),
    ("A_PowerGrid.mat", *SYNCHRONY),
    ("Switzerland_highvoltage.graphml",),
)
SHORT, PAIRS = 1000, 12


def run(bench: Bench) -> None:
    rows, names = [], []
    for name, *options in NETWORKS:
        if name in (bench.options.cases or [name]) and (path := file(bench, name)):
            runs = _asked(bench, path, options)
            count, names = runs.pop("count"), list(runs)
            ratios = [figure(r.wall / count.wall) if r.ok else r.seconds() for r in runs.values()]
            shown = " ".join(option for option in options if option != "--undirected")
            rows.append([name, shown, count.seconds(), *ratios])
    header = ["network", "options", "count, s", *names]
    print_table("Other questions, in multiples of the count's time", header, rows)


def _asked(bench: Bench, path: Path, options: list[str]) -> dict[str, Run]:
    def timed(command: str, *more: object) -> Run:
        words = [command, str(path), *options, *map(str, more)]
        return bench.time(" ".join(words), [POLYDIAG, *words], cap=bench.options.cap or 30)

    def lines(command: str, *more: str) -> list[list[str]]:
        words = [POLYDIAG, command, path, *options, *more]
        output = subprocess.run(words, capture_output=True, text=True, check=True).stdout
        return [line.split() for line in output.splitlines()]

    runs = {"count": timed("count"), "dimensions": timed("count", "--by-dimension")}
    counts = [(int(d), int(number)) for *_, d, number in lines("count", "--by-dimension")[1:]]
    for name, option, end in (
        ("lowest", "--max-dim", counts),
        ("highest", "--min-dim", counts[::-1]),
    ):
        totals = itertools.accumulate(number for _, number in end)
        *_, (bound, total) = ((d, t) for (d, _), t in zip(end, totals, strict=True) if t <= SHORT)
        runs[name] = timed("solve", option, bound)
        bench.require(runs[name].lines == total or runs[name].capped, f"{path.name}: {name}")
        if option == "--max-dim":
            runs["sorted"] = timed("solve", "--sort", "--limit", total)
    runs["sample"] = timed("solve", "--sample", 2)
    # Cells that are equal in one random subspace and not in another make pins that matter.
    first, second = lines("solve", "--sample", "2", "--seed", "0")
    pairs = [(first.index(color), cell) for cell, color in enumerate(first)]
    pairs = [pair for pair in pairs if second[pair[0]] != second[pair[1]]]
    chosen = random.Random(0).sample(pairs, min(PAIRS, len(pairs)))
    runs["apart"] = timed("count", *(f"--apart={a + 1},{b + 1}" for a, b in chosen))
    state = bench.scratch / f"state {path.name} {' '.join(options)}"
    runs["checkpoint"] = measure([POLYDIAG, "count", path, *options, "--checkpoint", state])
    bench.require(runs["checkpoint"].digest == runs["count"].digest, f"{path.name}: checkpoint")
    runs["ortools sample"] = timed("solve", "--sample", 2, "--backend", "ortools")
    return runs
