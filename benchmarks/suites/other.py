"""The manual's cases on this install and on another, in turns. Needs --other; takes --networks."""

import argparse
from pathlib import Path

import graphs
from harness import POLYDIAG, Bench, Run, figure, measure, print_table
from suites import models, parts

SYNCHRONY = "--kind synchrony"
# A command, a case and its options. Public files are left out unless --networks has them.
RUNS = [
    *(f"solve {case}" for case in ("basic", "petersen", "buckyball", "zero9", "cubic1000")),
    "solve cubic5000",
    "solve path5000",
    "solve karate",
    "solve cube5 --max-dim 3",
    "solve buckyball --max-dim 2",
    "solve buckyball --sort --limit 5",
    "orbits buckyball",
    "count petersen",
    f"count complete20 {SYNCHRONY}",
    "count foster",
    "count fullerene240",
    "count grid15",
    "count karate",
    "count cubic1000",
    f"count paley29 {SYNCHRONY}",
    f"count cube6 {SYNCHRONY}",
    f"count hoffman-singleton {SYNCHRONY}",
    f"count hoffman-singleton {SYNCHRONY} --max-dim 2",
    "count celegans_FCVWLRHS.tsv --directed --up-to-symmetry",
    "count Bertha_25.graphml --up-to-symmetry",
    *(f"count {name} {' '.join(options)} {SYNCHRONY}" for name, options in parts.FILES.items()),
    *(f"count {' '.join(words)}" for words in parts.HARDER),
    f"count tree1000000 --undirected {SYNCHRONY}",
    *(
        f"solve {case} {' '.join(models.BEYOND.get(case, ()))} --backend {solver}"
        for case in ("petersen", "cycle20", "cycle50", "path100", *list(models.BEYOND)[:3])
        for solver in models.SOLVERS
    ),
    "solve buckyball --backend ortools",
    "solve buckyball --backend cpmpy",
    "solve adjacency48 --backend ortools",
]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--other", metavar="PATH", help="other: that install's `polydiag` command")


def run(bench: Bench) -> None:
    options, rows = bench.options, []
    for line in RUNS if options.other else ():
        command, case, *flags = line.split()
        solver = flags[-1] if "--backend" in flags else "native"
        if case not in (options.cases or [case]) or solver not in (options.backends or [solver]):
            continue
        if not (path := _file(bench, case)):
            continue
        runs: dict[str, list[Run]] = {POLYDIAG: [], options.other: []}
        while len(runs[POLYDIAG]) < options.repeat and sum(r.wall for r in runs[POLYDIAG]) < 5:
            for program, made in runs.items():
                made.append(measure([program, command, path, *flags], cap=options.cap or 60))
        own, other = (min(made, key=lambda run: (run.ok, run.wall)) for made in runs.values())
        bench.require(not own.error, f"{line}: {own.error}")
        is_known = own.ok and other.ok
        bench.require(not is_known or own.digest == other.digest, f"{line}: the answers differ")
        ratio = figure(own.wall / other.wall) if is_known else ""
        rows.append([" ".join(line.split()), own.seconds(), other.seconds(), ratio])
    print_table("Beside another install", ["run", "s", "the other, s", "ratio"], rows)


def _file(bench: Bench, case: str) -> Path | None:
    if case.startswith(("tree", "binary")):
        return parts.file(bench, case)
    return (
        models.file(bench, case) if "." in case or "random" in case else graphs.matrix(bench, case)
    )
