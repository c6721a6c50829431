"""`polydiag closure`."""

from typing import Any

import click

from polydiag.api.inputs import MAX_SPARSE_CELLS, load
from polydiag.api.subspaces import closure
from polydiag.cli import vectors
from polydiag.cli.input_options import input_options
from polydiag.writing.vectors import STYLES, format_coloring


@click.command("closure", cls=vectors.VectorCommand, epilog=vectors.HELP)
@click.argument("file")
@click.argument("vector", required=False)
@click.option(
    "--format", "style", type=click.Choice(STYLES), default="vector", help="As for solve."
)
@input_options
def command(file: str, vector: str | None, style: str, **options: Any) -> None:
    """Find the smallest invariant subspace around a given one.

    Without VECTOR, that is the coarsest equitable partition. It needs no search, so networks of a
    million cells are in reach.

    \b
    Examples:
      polydiag closure edges.txt --undirected --format partition
      polydiag closure M.txt "1 0 0 -1"
    """
    text = None if vector is None else vectors.vector_text(vector, file, options)
    network = load(file, MAX_SPARSE_CELLS, **options)
    click.echo(format_coloring(closure(network, text), style, network))
