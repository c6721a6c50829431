"""`polydiag count`"""

import os
from collections.abc import Iterator
from typing import Any, cast

import click

from polydiag.api.search import RunOptions, counts_of, prepare_all, understand
from polydiag.cli.input_options import input_options
from polydiag.cli.messages import report
from polydiag.cli.progress import supervised
from polydiag.cli.search_options import long_run_options, read_questions, search_options
from polydiag.cli.tables import chosen_form, table_option, write_table
from polydiag.errors import InputError
from polydiag.reading.source import Kept
from polydiag.runs.job import Job
from polydiag.runs.progress import Progress
from polydiag.writing.tables import Row


@click.command("count")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--output", "-o", metavar="FILE", help="Write to FILE, which appears once complete.")
@click.option("--up-to-symmetry", is_flag=True, help="Count orbits of subspaces.")
@click.option("--by-dimension", is_flag=True, help="A row for each dimension that has any.")
@table_option
@search_options
@long_run_options
@input_options
def command(
    files: tuple[str, ...],
    output: str | None,
    up_to_symmetry: bool,
    by_dimension: bool,
    form: str | None,
    quiet: bool,
    **options: Any,
) -> int:
    """Count the invariant subspaces of each matrix.

    Prints a header, then a tab-separated row for each matrix of each FILE; - is standard input.
    A bad file is reported and the rest are counted, with exit code 2.

    \b
    Examples:
      polydiag count M.txt --kind synchrony
      polydiag count edges.txt --undirected --by-dimension
      polydiag count examples/*/M.txt
      geng -c 6 | polydiag count -
    """
    inputs = read_questions(files, options)
    run_options = cast(RunOptions, options)
    query, settings = understand(run_options)
    if settings.checkpoint and len(files) > 1:
        raise click.UsageError("--checkpoint holds one search: give one FILE.")
    code = 0

    def rows(progress: Progress) -> Iterator[Row]:
        nonlocal code
        if len(files) > 1:
            options["also"] = list(map(_rereadable, options["also"]))
            options["cell_types"] = options["cell_types"] and _rereadable(options["cell_types"])
        total = 0
        for file in files:
            name = os.fsencode(file).decode(errors="surrogateescape")  # in any locale
            try:
                jobs = prepare_all(file, query, settings, run_options)
                for index, job in _only(jobs, file) if settings.checkpoint else jobs:
                    counts = counts_of(job, up_to_symmetry, by_dimension)
                    number = sum(counts.values())
                    progress.found = total = total + number
                    for row in sorted(counts.items()) if by_dimension else [(number,)]:
                        yield name, index, job.network.n, *row
            except InputError as error:
                report(error)
                code = error.exit_code
        if code and output not in (None, "-"):
            raise InputError("not every file could be counted")

    columns = ["file", "index", "n", *["dimension"] * by_dimension, "count"]
    form = chosen_form(form, output)
    with supervised(options["time_limit"], quiet, output) as progress:
        write_table(columns, rows(progress), form, output, inputs)
    return code


def _rereadable(path: str) -> str | Kept:
    """It is read again for each FILE, which a pipe cannot be."""
    return path if path != "-" and os.path.isfile(path) else Kept(path)


def _only(jobs: Iterator[tuple[int, Job]], file: str) -> Iterator[tuple[int, Job]]:
    first = next(jobs)
    if next(jobs, None):
        raise InputError(f"{file}: --checkpoint holds one search; pick a matrix with --select")
    yield first
