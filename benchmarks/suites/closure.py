"""`closure` on up to 10^6 cells, and beside other programs that refine or lump."""

import argparse
import itertools
import math
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import POLYDIAG, Bench, Run, figure, print_table

SIZES = (100_000, 1_000_000)
RING = 13
STORM = """
import sys, time, stormpy.transformations
chain = stormpy.build_model_from_explicit(*sys.argv[1:])
formulas = stormpy.parse_properties('P=? [F "stable"]')
start = time.perf_counter()
lumped = stormpy.transformations.perform_bisimulation(chain, formulas)
print(lumped.nr_states, time.perf_counter() - start)
"""
IN_PYTHON = """
import sys, time, polydiag
chain = polydiag.show(sys.argv[1])
labels = list(map(int, open(sys.argv[2]).read().split()))
start = time.perf_counter()
lumped = polydiag.closure(chain, labels)
print(lumped.dimension, time.perf_counter() - start)
"""

Edges = Iterator[tuple[int, int]]


def path(n: int) -> Edges:
    return ((i, i + 1) for i in range(n - 1))


def grid(n: int) -> Edges:
    """Rows of a length that divides n."""
    width = max(k for k in range(1, math.isqrt(n) + 1) if n % k == 0)
    yield from ((i, i + 1) for i in range(n) if (i + 1) % width)
    yield from ((i, i + width) for i in range(n - width))


def tree(n: int) -> Edges:
    rng = random.Random(n)
    return ((rng.randrange(i), i) for i in range(1, n))


def hubs(n: int) -> Edges:
    """Each new cell joins up to three others, which it chooses in proportion to their degrees."""
    rng, ends = random.Random(n), [0]
    for cell in range(1, n):
        for other in sorted(set(rng.choices(ends, k=rng.randint(1, 3)))):
            yield other, cell
            ends += other, cell


def herman(n: int) -> Iterator[tuple[int, list[int]]]:
    """Each state of Herman's ring, with the equally likely next ones.

    A process has a token if its bit equals its left neighbor's. It then draws a new bit, and
    otherwise copies the neighbor's.
    """
    for state in range(2**n):
        left = (state << 1 | state >> n - 1) % 2**n
        bits = [(0, 1 << k) if ~(state ^ left) >> k & 1 else (left & 1 << k,) for k in range(n)]
        yield state, sorted(map(sum, itertools.product(*bits)))


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--peer", metavar="PROGRAM", help="one that prints the closure of the edges in its argument"
    )
    add("--dejavu", metavar="PATH", help="a checkout of github.com/markusa4/dejavu")
    add("--storm", metavar="PYTHON", help="an interpreter that has stormpy 2")


def run(bench: Bench) -> None:
    rows = []
    for family in (path, grid, tree):
        small, large = (closure(bench, write(bench, family, n, "")) for n in SIZES)
        is_right = family is not path or large.tail.startswith("1 2 3 4 5 ")
        bench.require(is_right, "the closure of the path is wrong")
        rows.append([family.__name__, small.seconds(), large.seconds(), f"{large.megabytes:,.0f}"])
    header = ["graph", *(f"{n:,} cells, s" for n in SIZES), "peak MB"]
    print_table("The coarsest equitable partition, from an edge list", header, rows)
    if bench.options.peer:
        beside(bench, "the peer", bench.options.peer, prefix="cell")
        counts_beside(bench, bench.options.peer)
    if bench.options.dejavu:
        driver, program = Path(__file__).parents[1] / "dejavu_refine.cpp", bench.scratch / "dejavu"
        flags = ["-std=c++17", "-O3", "-DNDEBUG", "-I", bench.options.dejavu]
        subprocess.run(["c++", *flags, driver, "-o", program], check=True)
        beside(bench, "dejavu", program, prefix="")
    if bench.options.storm:
        beside_storm(bench)


def write(bench: Bench, family: Callable[[int], Edges], n: int, prefix: str) -> Path:
    """An edge list whose cells are their numbers from 1 after a prefix."""
    file = bench.scratch / f"{prefix}{family.__name__}{n}.edges"
    if not file.exists():
        with file.open("w") as stream:
            stream.writelines(f"{prefix}{u + 1} {prefix}{v + 1}\n" for u, v in family(n))
    return file


def closure(bench: Bench, file: Path) -> Run:
    return bench.time(f"closure {file.stem}", [POLYDIAG, "closure", file, "--undirected"])


def beside(bench: Bench, name: str, program: str | Path, prefix: str) -> None:
    rows = []
    for family, n in (tree, 1_000_000), (hubs, 300_000), (grid, 1_000_000), (path, 1_000_000):
        file = write(bench, family, n, prefix)
        ours, theirs = closure(bench, file), bench.time(f"{name} {file.stem}", [program, file])
        if bench.require(
            ours.ok and ours.digest == theirs.digest, f"{name} differs on {file.stem}"
        ):
            times = ours.seconds(), theirs.seconds(), figure(ours.wall / theirs.wall)
            rows.append([family.__name__, f"{n:,}", *times])
    title = f"Beside {name}, on cells with {'names' if prefix else 'numbers'}"
    print_table(title, ["graph", "cells", "closure, s", f"{name}, s", "ratio"], rows)


def counts_beside(bench: Bench, program: str) -> None:
    rows = []
    for family, n in (tree, 1_000_000), (hubs, 300_000), (tree, 2_000_000):
        file = write(bench, family, n, "cell")
        theirs = bench.time(f"the peer {file.stem}", [program, file])
        rows.append([family.__name__, f"{n:,}"])
        for flags in [], ["--laplacian"]:
            command = [POLYDIAG, "count", file, "--undirected", "--kind", "synchrony", *flags]
            ours = bench.time(" ".join(["count", file.stem, *flags]), command)
            rows[-1] += [ours.seconds(), figure(ours.wall / theirs.wall), f"{ours.megabytes:,.0f}"]
    header = ["graph", "cells", "count, s", "ratio", "MB", "Laplacian, s", "ratio", "MB"]
    print_table("`count --kind synchrony` beside the peer's closure", header, rows)


def beside_storm(bench: Bench) -> None:
    """Both lump the chain, and keep the states with one token apart from the rest."""
    chain = list(herman(RING))
    steps = [(state, to, 1 / len(nexts)) for state, nexts in chain for to in nexts]
    stable = [len(nexts) == 2 for _, nexts in chain]
    files = {
        "chain.mtx": [
            "%%MatrixMarket matrix coordinate real general",
            f"{len(chain)} {len(chain)} {len(steps)}",
            *(f"{state + 1} {to + 1} {chance}" for state, to, chance in steps),
        ],
        "start.txt": [" ".join(str(1 + is_stable) for is_stable in stable)],
        "chain.tra": ["dtmc", *(f"{state} {to} {chance}" for state, to, chance in steps)],
        "chain.lab": [
            "#DECLARATION\ninit stable\n#END",
            *(f"{state} init{' stable' * is_stable}" for state, is_stable in enumerate(stable)),
        ],
    }
    for name, lines in files.items():
        (bench.scratch / name).write_text("\n".join(lines) + "\n")
    commands = {
        "polydiag": [sys.executable, "-c", IN_PYTHON, "chain.mtx", "start.txt"],
        "Storm": [bench.options.storm, "-c", STORM, "chain.tra", "chain.lab"],
    }
    rows = []
    for name, command in commands.items():
        if (result := bench.time(f"{name} herman{RING}", command, bench.scratch)).ok:
            classes, seconds = result.tail.split()
            rows.append([name, classes, result.seconds(), figure(float(seconds))])
    bench.require(len({row[1] for row in rows}) == 1, "Storm finds other classes")
    title = f"Lumping Herman's ring of {RING}: {len(chain):,} states, {len(steps):,} transitions"
    print_table(title, ["program", "classes", "whole process, s", "without reading, s"], rows)
