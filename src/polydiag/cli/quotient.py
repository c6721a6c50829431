"""`polydiag quotient`."""

import sys
from typing import Any

import click

from polydiag.api.subspaces import quotient
from polydiag.cli import vectors
from polydiag.cli.input_options import input_options
from polydiag.query import MAX_SEARCH_CELLS
from polydiag.writing.matrices import format_market, format_matrices


@click.command("quotient", cls=vectors.VectorCommand, epilog=vectors.HELP)
@click.argument("file")
@click.argument("vector")
@input_options
def command(file: str, vector: str, **options: Any) -> None:
    """Print the quotient matrix of an invariant subspace.

    Row k holds what a cell of color k receives from each color. With several matrices, there is
    one quotient each. Past 10,000 colors it is written sparsely, in Matrix Market form.

    \b
    Examples:
      polydiag quotient M.txt "1 2 1" | polydiag solve -
      polydiag closure M.txt | polydiag quotient M.txt -
    """
    network = quotient(file, vectors.vector_text(vector, file, options), **options)
    lines = (format_market if network.n > MAX_SEARCH_CELLS else format_matrices)(network.matrices)
    sys.stdout.writelines(f"{line}\n" for line in lines)
