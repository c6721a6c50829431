"""The two constraint models on each solver: time and memory, checked against the native search."""

import argparse

from harness import Bench, print_table

SOLVERS = ["ortools", "docplex", "cpmpy", "z3"]
CASES = ["petersen", "cycle20"]
CAP = 60.0


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", choices=["pairs", "paper"], help="models: only this one")


def run(bench: Bench) -> None:
    options = bench.options
    rows = [
        _row(bench, case, solver, model)
        for case in options.cases or CASES
        for solver in SOLVERS
        if solver in (options.backends or SOLVERS)
        for model in ([options.model] if options.model else ["pairs", "paper"])
    ]
    header = ["case", "back end", "model", "subspaces", "wall, s", "CPU, s", "MB", "load"]
    print_table("The constraint models", header, rows)


def _row(bench: Bench, case: str, solver: str, model: str) -> list[object]:
    flags = [] if model == "pairs" else ["--model", model]  # the default's runs are shared
    result = bench.solve(case, "--backend", solver, *flags, cap=bench.options.cap or CAP)
    if not result.ok:
        return [case, solver, model, "", result.seconds(), "", "", ""]
    native = bench.solve(case, "--backend", "native")
    bench.require(result.digest == native.digest, f"{solver} on {case}: the answers differ")
    times = result.seconds(), result.seconds("cpu")
    used = f"{result.megabytes:,.0f}", f"{result.load:.1f}"
    return [case, solver, model, f"{result.lines:,}", *times, *used]
