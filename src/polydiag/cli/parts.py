"""`polydiag parts`"""

from collections.abc import Iterator
from typing import Any

import click

from polydiag.api.parts import Survey
from polydiag.api.search import prepare_large
from polydiag.cli.input_options import input_options
from polydiag.cli.output import check_output
from polydiag.cli.progress import supervised
from polydiag.cli.search_options import backend_option, effort_options
from polydiag.cli.tables import chosen_form, table_option, write_table
from polydiag.errors import IncompleteError
from polydiag.writing.tables import Row


@click.command("parts")
@click.argument("file", default="M.txt")
@click.option("-o", "--output", metavar="FILE", help="Write the table to FILE once it is complete.")
@table_option
@click.option(
    "--kind",
    type=click.Choice(["synchrony", "all"]),
    default="synchrony",
    metavar="KIND",
    help="Which subspaces: synchrony (default) or all.",
)
@backend_option("z3 or cpmpy")
@effort_options
@input_options
def command(file: str, output: str | None, form: str | None, quiet: bool, **options: Any) -> None:
    """Describe the synchrony subspaces as independent choices.

    Prints one tab-separated row for each part of the network that has a choice. The number of
    subspaces is the product of the counts, plus that of a last row `other`, if there is one. If the
    time runs out, the counts that are not known stay empty. FILE defaults to M.txt.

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
    form = chosen_form(form, output)
    survey, other, cut_short = None, None, None
    try:
        with supervised(options["time_limit"], quiet, output) as progress:
            survey = Survey(prepare_large(file, **options))
            found = survey.parts()
            progress.found, other = found.total, found.other
    except IncompleteError as error:
        if not survey:
            raise
        cut_short = error

    def rows() -> Iterator[Row]:
        yield from ((number, *row) for number, row in enumerate(survey.rows(), 1))
        if other or (cut_short and survey.has_other):
            yield "other", other, None
        if cut_short:
            raise cut_short

    write_table(("part", "count", "cells"), rows(), form, output, inputs)
