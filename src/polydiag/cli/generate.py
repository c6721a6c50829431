"""`polydiag generate`."""

import sys

import click

from polydiag.families import FAMILIES, family
from polydiag.query import MAX_SEARCH_CELLS
from polydiag.writing.matrices import format_matrix


@click.command("generate")
@click.argument("name", type=click.Choice(list(FAMILIES), case_sensitive=False), metavar="NAME")
@click.argument("sizes", type=int, nargs=-1, metavar="[SIZE...]")
@click.option("--laplacian", is_flag=True, help="Print the Laplacian, not the adjacency matrix.")
def command(name: str, sizes: tuple[int, ...], laplacian: bool) -> None:
    """Print the matrix of a named graph.

    \b
    Names and their sizes:
      zero N, path N, cycle N, complete N    N cells
      grid M [N...], torus M [N...]          M x N x ... cells; M x M with one size
      hypercube D                            2^D cells
      petersen, buckyball                    10 and 60 cells

    \b
    Examples:
      polydiag generate petersen > M.txt
      polydiag generate cycle 50 --laplacian | polydiag count -
    """
    matrix = family(name, *sizes, laplacian=laplacian, max_cells=MAX_SEARCH_CELLS)
    sys.stdout.writelines(f"{line}\n" for line in format_matrix(matrix))
