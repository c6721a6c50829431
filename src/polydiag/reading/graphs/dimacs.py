"""DIMACS: a line `p edge n m`, and then edges `e u v [weight]` or arcs `a u v [weight]`."""

import dataclasses
from collections.abc import Iterator

from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.reading.exact.numbers import shown, whole_number
from polydiag.reading.graphs.edges import Edges
from polydiag.reading.request import Item, Reading, Request, at_line, ready
from polydiag.reading.source import Source


def read(source: Source, request: Request) -> Iterator[Item]:
    edges, n, stated, marked = Edges(), 0, 0, 0
    for number, line in source.lines():
        key, *words = line.split() or ["c"]
        first, second, third = (*map(whole_number, words[:3]), None, None, None)[:3]
        try:
            if key == "p" and not n and second and third is not None:
                n, stated = request.check_cells(second), third
            elif key in ("e", "a") and n and len(words) in (2, 3):
                if not (first and second and max(first, second) <= n):
                    raise InputError(f"the vertices are numbered from 1 to {n:,}")
                weight = request.numbers[words[2]] if words[2:] else 1
                edges.add(first - 1, second - 1, weight, True if key == "a" else None)
            elif key == "n":
                marked += 1
            elif key[0] not in "c#%":
                expected = "`e u v` or `a u v [weight]`" if n else "`p edge n m`"
                raise InputError(f"{shown(line.strip())} is not like DIMACS's {expected}")
        except InputError as error:
            raise at_line(number, error) from None
    if not n:
        raise InputError("a DIMACS file needs a line `p edge n m`")
    found = len(edges)
    if stated not in (found, 2 * found, found / 2):  # some files list or count each edge twice
        raise InputError(f"this announces {stated:,} edges, but has {found:,}; is it whole?")
    if marked:
        request.warnings.append("the lines `n` were left out; for colors, give --cell-types")
    matrix = edges.matrix(n, None, dataclasses.replace(request, directed=False))
    yield ready(Reading(Network([matrix]), "DIMACS", "by index"))
