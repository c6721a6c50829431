"""`polydiag solve`"""

from contextlib import closing
from typing import Any

import click

from polydiag.api.search import prepare
from polydiag.cli.input_options import input_options
from polydiag.cli.output import check_output, is_stream, open_output
from polydiag.cli.progress import supervised
from polydiag.cli.search_options import long_run_options, search_options
from polydiag.formats.vectors import STYLES
from polydiag.runs.listing import Listing


@click.command("solve")
@click.argument("files", nargs=-1, metavar="[FILE]")
@click.option("--output", "-o", metavar="FILE", help="Write to FILE, which appears once complete.")
@click.option(
    "--format",
    "style",
    type=click.Choice(STYLES),
    default="vector",
    help="1 0 -1 (default); (a, 0, -a); {1 -3} 0={2}; or a JSON object.",
)
@click.option("--sort", is_flag=True, help="Order by dimension, then by entries.")
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Stop after N subspaces.")
@click.option("--up-to-symmetry", is_flag=True, help="One subspace from each orbit.")
@search_options
@long_run_options
@input_options
def command(
    files: tuple[str, ...],
    output: str | None,
    style: str,
    sort: bool,
    limit: int | None,
    up_to_symmetry: bool,
    quiet: bool,
    **options: Any,
) -> None:
    """Print every invariant polydiagonal subspace.

    Each line is a coloring vector: cells with one number are equal, k and -k are opposite, and 0
    is zero. FILE defaults to M.txt; - is standard input.

    \b
    Examples:
      polydiag solve M.txt --sort --format subspace
      polydiag solve M.txt --kind synchrony --max-dim 3
      polydiag generate cycle 12 | polydiag solve - --laplacian --backend ortools
      polydiag solve M.txt --checkpoint state -o all.txt
    """
    if len(files) > 1:
        raise click.UsageError(
            "solve takes one FILE. Use --also for subspaces that several matrices share, "
            "or count for many files."
        )
    if options["checkpoint"] and (output in (None, "", "-") or is_stream(str(output))):
        raise click.UsageError(
            "--checkpoint needs -o FILE, an ordinary file: what was printed cannot be taken back."
        )
    file = files[0] if files else "M.txt"
    inputs = [file, *options["also"], options["cell_types"]]
    with supervised(options["time_limit"], quiet, output) as progress:
        listing = Listing(prepare(file, **options), limit, sort, up_to_symmetry)
        if output and options["checkpoint"]:
            from polydiag.runs.resumable import write_file

            check_output(output, inputs)
            progress.found = write_file(listing, style, output)
            return
        lines = 0
        with open_output(output, inputs) as write, closing(listing.text(style)) as blocks:
            for block in blocks:
                write(block)
                if limit is not None or up_to_symmetry:
                    lines += block.count(b"\n")
        if limit is not None or up_to_symmetry:  # the search saw more than was written
            progress.found = lines
