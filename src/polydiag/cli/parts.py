"""`polydiag parts`"""

from typing import Any

import click

from polydiag.api.parts import parts
from polydiag.cli.input_options import input_options
from polydiag.cli.output import check_output, open_output
from polydiag.cli.progress import supervised
from polydiag.cli.search_options import effort_options
from polydiag.writing.vectors import quoted


@click.command("parts")
@click.argument("file", default="M.txt")
@click.option("-o", "--output", metavar="FILE", help="Write the table to FILE once it is complete.")
@effort_options
@input_options
def command(file: str, output: str | None, quiet: bool, **options: Any) -> None:
    """Describe the synchrony subspaces as independent choices.

    Prints one tab-separated row for each part of the network that has a choice. The number of
    subspaces is the product of the counts, plus that of a last row `other`, if there is one. FILE
    defaults to M.txt.

    \b
    Columns:
      part   its number from 1, or `other` for the subspaces outside the product
      count  how many patterns it has
      cells  its coarsest pattern

    \b
    Examples:
      polydiag parts edges.txt --undirected
      polydiag parts edges.txt --directed --distinct-sources
    """
    inputs = [file, *options["also"], options["cell_types"]]
    if output:
        check_output(output, inputs)
    with supervised(options["time_limit"], quiet, output) as progress:
        found = parts(file, **options)
        progress.found = found.total
    lines = ["part\tcount\tcells\n"]
    for number, part in enumerate(found, 1):
        cells = " ".join("{" + " ".join(map(quoted, names)) + "}" for names in part.cells)
        lines.append(f"{number}\t{part.count}\t{cells}\n")
    if found.other:
        lines.append(f"other\t{found.other}\t\n")
    with open_output(output, inputs) as write:
        write("".join(lines).encode())
