"""`polydiag show`"""

import sys
from collections.abc import Iterator
from typing import Any

import click

from polydiag.api.description import Description, show
from polydiag.cli.input_options import input_options
from polydiag.query import MAX_SEARCH_CELLS
from polydiag.reading.request import counted
from polydiag.writing.matrices import format_matrices, format_matrix, format_triplets
from polydiag.writing.vectors import quoted


@click.command("show")
@click.argument("file", default="M.txt")
@input_options
def command(file: str, **options: Any) -> None:
    """Print the matrix as it was understood.

    Its format, size, cell order and direction go to standard error. M[i][j] is the weight of the
    arrow from j to i. FILE defaults to M.txt; - is standard input.

    \b
    Examples:
      polydiag show network.xlsx
      polydiag show edges.csv --directed > M.txt
      polydiag show graphs.g6 --select 2 --laplacian
    """
    found = show(file, **options)
    for label, text in _summary(found):
        click.echo(f"{label + ':':<11}{text}", err=True)
    style = format_triplets if found.n > MAX_SEARCH_CELLS else format_matrix
    lines = format_matrices(found._reading.network.preserved, style)
    sys.stdout.writelines(f"{line}\n" for line in lines)


def _summary(found: Description) -> Iterator[tuple[str, str]]:
    reading, large = found._reading, found.n > MAX_SEARCH_CELLS
    matrices = reading.network.preserved
    nonzero = counted(sum(len(matrix.values) for matrix in matrices), "nonzero entry")
    yield "format", found.format
    yield "size", f"{found.n} x {found.n}, {nonzero}" + ", printed as triplets" * large
    if len(matrices) > 1:
        titles = (f"{k} {quoted(t) if t else ''}" for k, t in enumerate(reading.network.titles, 1))
        yield "matrices", ", ".join(map(str.strip, titles))
    names = found.names or ()
    listed = " ".join(map(quoted, names[:20] if large else names)) + " ..." * large
    yield "cells", f"{reading.order}: {listed if names else f'1 to {found.n}'}"
    directed = "directed; M[i][j] is the arrow from j to i"
    yield "direction", "symmetric" if found.symmetric else directed
