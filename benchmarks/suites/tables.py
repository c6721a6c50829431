"""The paper's two tables, Dowling numbers and cycles, for --backends under --cap (10 s)."""

import argparse
from pathlib import Path
from typing import NamedTuple

from harness import Bench, Run, print_table

BACKENDS = ["native", "ortools", "docplex", "cpmpy", "z3", "split-cir"]
CAP = 10.0
CLOCKS = {"wall": "seconds", "cpu": "CPU seconds"}


class Table(NamedTuple):
    title: str
    family: str
    kind: str
    counts: dict[int, int]  # as published, by n


def _by_n(step: int, *counts: int) -> dict[int, int]:
    return {step * k: count for k, count in enumerate(counts, 1)}


TABLES = [
    Table(
        "Zero matrix: the Dowling numbers",
        "zero",
        "all",
        _by_n(1, 2, 6, 24, 116, 648, 4088, 28640, 219920, 1832224, 16430176),
    ),
    Table(
        "Cycles: synchrony", "cycle", "synchrony", _by_n(5, 7, 19, 27, 45, 33, 77, 51, 95, 83, 96)
    ),
    Table(
        "Cycles: polydiagonal",
        "cycle",
        "all",
        _by_n(5, 13, 47, 51, 121, 64, 197, 99, 269, 161, 250),
    ),
]

Results = dict[str, dict[int, Run]]  # by back end and n


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", type=Path, metavar="FILE", help="tables: also draw the times")
    parser.add_argument(
        "--clock", choices=CLOCKS, default="wall", help="tables: the time to show (wall)"
    )


def run(bench: Bench) -> None:
    clock = bench.options.clock
    results = []
    for table in TABLES:
        backends = bench.options.backends or BACKENDS
        times = {
            b: _row(bench, table, b) for b in backends if b != "split-cir" or table.kind != "all"
        }
        results.append(times)
        rows = [["subspaces", *(f"{count:,}" for count in table.counts.values())]]
        for backend, runs in times.items():
            rows.append(
                [backend, *(runs[n].seconds(clock) if n in runs else "" for n in table.counts)]
            )
        print_table(f"{table.title} ({CLOCKS[clock]})", ["n", *table.counts], rows)
    if bench.options.plot:
        _plot(results, clock, bench.options.plot)


def _row(bench: Bench, table: Table, backend: str) -> dict[int, Run]:
    """The runs up to the first that does not finish."""
    runs = {}
    options = ["--backend", backend] + ["--kind", table.kind] * (table.kind != "all")
    for n, count in table.counts.items():
        case = f"{table.family}{n}"
        if case not in (bench.options.cases or [case]):
            continue
        result = runs[n] = bench.solve(case, *options, cap=bench.options.cap or CAP)
        if not result.ok:
            break
        bench.require(result.lines == count, f"{backend} on {case}: {result.lines}, not {count}")
    return runs


def _plot(results: list[Results], clock: str, path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    figure = Figure(figsize=(11, 3.8), layout="constrained")
    panels = figure.subplots(1, len(TABLES), sharey=True)
    backends = list(dict.fromkeys(backend for times in results for backend in times))
    lines = {}
    for panel, table, times in zip(panels, TABLES, results, strict=True):
        for backend, runs in times.items():
            k = backends.index(backend)
            done = {n: getattr(result, clock) for n, result in runs.items() if result.ok}
            (lines[backend],) = panel.plot(
                list(done), list(done.values()), marker="os^Dv*"[k % 6], markersize=4, color=f"C{k}"
            )
        panel.set(title=table.title, xlabel="n", yscale="log", xticks=list(table.counts))
        panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        panel.yaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_minor_formatter("")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel(f"{CLOCKS[clock]}, whole process")
    figure.legend(lines.values(), lines, loc="outside right center", frameon=False)
    figure.savefig(path, dpi=100)
