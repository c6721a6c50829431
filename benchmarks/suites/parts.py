"""Counting by parts, beside `closure`: generated networks, and the files in --networks."""

import argparse
import random
import re
from collections.abc import Callable
from pathlib import Path

from harness import POLYDIAG, Bench, figure, print_table

SYNCHRONY = ("--kind", "synchrony")
# Public files, each with the options that read it.
FILES = {
    "A_PowerGrid.mat": (),
    "Yeast.paj": (),
    "email-Eu-core.txt": ("--directed",),
    "netscience.gml": (),
    "coliInterNoAutoRegVec.txt": ("--directed", "--transpose", "--distinct-sources"),
}
HARDER = (
    ("A_PowerGrid.mat", "--laplacian", *SYNCHRONY),
    ("Yeast.paj", "--laplacian", *SYNCHRONY),
    ("Switzerland_highvoltage.graphml",),
    ("lesmis.gml",),
    ("tree1000", "--undirected", "--laplacian", *SYNCHRONY),
    ("tree200", "--undirected"),
    ("binary127", "--undirected", *SYNCHRONY),
    ("complete30",),
)
# Cases that take too long on some installs to be timed beside them.
FURTHER = (
    ("tree1000000", "--undirected", "--laplacian", *SYNCHRONY),
    ("netscience.gml", "--laplacian", *SYNCHRONY),
    ("email-Eu-core.txt", "--directed", "--transpose", "--laplacian", *SYNCHRONY),
    ("chutes.csv", "--laplacian", *SYNCHRONY),
    ("dream4.tsv", *SYNCHRONY),
    ("trade28.csv", "--transpose"),
    ("celegans_BCVWLRHS.tsv", "--directed"),
    ("tree1000", "--undirected"),
    ("A_PowerGrid.mat",),
)
# For each family, the parent of a cell. The first cell has none, and nor has any cell that gets 0.
FORESTS: dict[str, Callable[[int], int]] = {
    "binary": lambda i: i // 2,
    "ternary": lambda i: (i + 1) // 3,
    "star": lambda i: 1,
    "spider": lambda i: i - 1 if i % 2 else 1,
    "matching": lambda i: 0 if i % 2 else i - 1,
}
SIZES = (1_000, 10_000, 100_000)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--networks", type=Path, metavar="PATH", help="a folder of public networks")


def file(bench: Bench, name: str) -> Path | None:
    """A public file if it is at hand, a random or regular forest, or a family of `generate`."""
    if "." in name:
        path = Path(bench.options.networks or bench.scratch, name)
        return path if path.exists() else None
    if not (match := re.fullmatch(rf"(tree|{'|'.join(FORESTS)})(\d+)", name)):
        return bench.matrix(name)
    rng, path = random.Random(1), bench.scratch / f"{name}.txt"
    parent = FORESTS.get(match[1], lambda i: rng.randrange(1, i))
    with path.open("w") as edges:
        for i in range(2, int(match[2]) + 1):
            if above := parent(i):
                print(above, i, file=edges)
    return path


def size(output: str, length: int) -> list[str]:
    """The cells and the count, from the start of a row of `count` and its whole length."""
    *fields, digits = output.split("\t")
    exponent = length - len(output) + len(digits) - 1
    count = f"{int(digits):,}" if exponent < 9 else f"{digits[0]}.{digits[1:3]}e{exponent}"
    return [f"{int(fields[-1]):,}", count]


def run(bench: Bench) -> None:
    rows = []
    trees = dict.fromkeys(("tree200000", "tree1000000"), ("--undirected",))
    for name, options in (FILES | trees).items():
        if (not bench.options.cases or name in bench.options.cases) and (path := file(bench, name)):
            closure = bench.time(f"closure {name}", [POLYDIAG, "closure", path, *options])
            count = bench.time(f"count {name}", [POLYDIAG, "count", path, *options, *SYNCHRONY])
            if closure.ok and count.ok:
                rows.append([name, *size(count.tail, count.width), count.seconds()])
                rows[-1] += [closure.seconds(), figure(count.wall / closure.wall)]
                rows[-1].append(figure(count.megabytes))
    header = ["network", "cells", "subspaces", "s", "`closure`, s", "ratio", "MB"]
    print_table("`count --kind synchrony`, whole process", header, rows)
    rows = []
    for name, *options in HARDER + FURTHER:
        if (not bench.options.cases or name in bench.options.cases) and (path := file(bench, name)):
            count = bench.time(" ".join([name, *options]), [POLYDIAG, "count", path, *options])
            if count.ok:
                shown = " ".join(option for option in options if option != "--undirected")
                rows.append([name, shown, *size(count.tail, count.width), count.seconds()])
    print_table("`count`, whole process", ["network", "options", "cells", "subspaces", "s"], rows)
    rows = []
    for family in FORESTS:
        rows.append([family])
        for name in (f"{family}{n}" for n in SIZES):
            command = [POLYDIAG, "count", file(bench, name), "--undirected", *SYNCHRONY]
            rows[-1].append((count := bench.time(f"count {name}", command)).seconds())
        rows[-1] += [size(count.tail, count.width)[1] if count.ok else "", figure(count.megabytes)]
    header = ["forest", *(f"{n:,} cells, s" for n in SIZES), "subspaces", "MB"]
    print_table("Regular forests, `count --kind synchrony`", header, rows)
