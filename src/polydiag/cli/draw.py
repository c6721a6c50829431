"""`polydiag draw`."""

from typing import Any

import click

from polydiag.api.pictures import draw
from polydiag.cli import vectors
from polydiag.cli.input_options import input_options
from polydiag.cli.output import check_output


@click.command("draw", cls=vectors.VectorCommand, epilog=vectors.HELP)
@click.argument("file")
@click.argument("vector")
@click.option(
    "-o", "--output", required=True, metavar="OUT", help="A .svg, .pdf, .png, .dot or .tex file."
)
@click.option("--quotient", is_flag=True, help="Draw the weighted quotient digraph.")
@input_options
def command(file: str, vector: str, output: str, quotient: bool, **options: Any) -> None:
    """Draw the network in the colors of an invariant subspace.

    Each cell shows its color. Opposite cells are squares, and zero cells are blank and dashed.

    \b
    Examples:
      polydiag draw M.txt "1 0 -1" -o network.pdf
      polydiag draw M.txt "1 2 1" --quotient -o quotient.tex
    """
    check_output(output, [file, vector.removeprefix("@"), *options["also"], options["cell_types"]])
    draw(file, vectors.vector_text(vector, file, options), output, quotient=quotient, **options)
