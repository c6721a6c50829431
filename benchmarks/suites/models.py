"""The constraint models on each solver, checked against the native search. Takes --networks."""

import argparse
import random
from pathlib import Path

import graphs
from harness import POLYDIAG, Bench, Run, figure, print_table

SOLVERS = ["ortools", "docplex", "cpmpy", "z3"]
MODELS = ["reduced", "pairs", "paper"]
SMALL = ["petersen", "cycle20"]
LARGE = ["cycle50", "path100", "buckyball"]
# Each with its options. The files are public, and are left out unless --networks has them.
BEYOND = {
    "random100": (),
    "bcspwr03.mtx": ("--undirected",),
    "Switzerland_highvoltage.graphml": ("--kind", "synchrony"),
    "hoffman-singleton": ("--kind", "synchrony", "--with-quotient", "2 5; 5 2"),
}
CAP, LONG_CAP = 15.0, 150.0  # the second is for the large cases' `pairs`


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", choices=MODELS, help="models: only this one")


def run(bench: Bench) -> None:
    options = bench.options
    solvers = [solver for solver in SOLVERS if solver in (options.backends or SOLVERS)]
    cases = [case for case in options.cases or [*SMALL, *LARGE, *BEYOND] if file(bench, case)]
    rows = []
    for case, solver in ((case, solver) for case in cases for solver in solvers):
        # The other models take minutes on the larger cases.
        usual = MODELS if case in SMALL else MODELS[: 1 + (case in LARGE and solver == "ortools")]
        for model in [options.model] if options.model else usual:
            result = _solve(bench, case, solver, model)
            used = [f"{result.megabytes:,.0f}", f"{result.load:.1f}"] if result.ok else ["", ""]
            times = result.seconds(), result.seconds("cpu")
            rows.append([case, solver, model, f"{result.lines:,}" * result.ok, *times, *used])
    header = ["case", "back end", "model", "subspaces", "wall, s", "CPU, s", "MB", "load"]
    print_table("The constraint models", header, rows)
    if "ortools" in solvers and not options.model:
        header = ["case", "`reduced`, s", "times Petersen's", "times faster than `pairs`"]
        print_table("`reduced` on ortools", header, (_ratios(bench, case) for case in cases))


def _ratios(bench: Bench, case: str) -> list[str]:
    own, petersen = (_solve(bench, name, "ortools", "reduced") for name in (case, "petersen"))
    if not (own.ok and petersen.ok):
        return [case, own.seconds(), "", ""]
    gain = ""
    if case in SMALL + LARGE and not (pairs := _solve(bench, case, "ortools", "pairs")).error:
        gain = "> " * pairs.capped + figure(pairs.wall / own.wall)
    return [case, own.seconds(), figure(own.wall / petersen.wall), gain]


def _solve(bench: Bench, case: str, solver: str, model: str) -> Run:
    def solve(*flags: str, cap: float | None = None) -> Run:
        command = [POLYDIAG, "solve", file(bench, case), *BEYOND.get(case, ()), *flags]
        return bench.time(" ".join(["solve", case, *flags]), command, cap=cap)

    flags = [] if model == "reduced" else ["--model", model]  # the default's runs are shared
    cap = bench.options.cap or (LONG_CAP if flags and case in LARGE else CAP)
    result = solve("--backend", solver, *flags, cap=cap)
    if result.ok:
        native = solve("--backend", "native")
        bench.require(result.digest == native.digest, f"{solver} on {case}: the answers differ")
    return result


def file(bench: Bench, case: str) -> Path | None:
    if "." in case:
        return next(Path(bench.options.networks or bench.scratch).rglob(case), None)
    if case != "random100":
        return graphs.matrix(bench, case)
    rng, path = random.Random(1), bench.scratch / f"{case}.txt"
    path.write_text("".join(" ".join(rng.choices("01", k=100)) + "\n" for _ in range(100)))
    return path
