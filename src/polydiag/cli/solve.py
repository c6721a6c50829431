"""`polydiag solve`"""

import math
import time
from contextlib import closing
from typing import Any

import click

from polydiag import thresholds
from polydiag.api.search import prepare_large
from polydiag.cli.input_options import input_options
from polydiag.cli.messages import say
from polydiag.cli.output import check_output, is_stream, open_output
from polydiag.cli.progress import supervised
from polydiag.cli.search_options import long_run_options, read_questions, search_options
from polydiag.cli.vectors import style_option
from polydiag.runs import counting
from polydiag.runs.job import Job
from polydiag.runs.listing import Listing
from polydiag.runs.progress import Progress, abridged


@click.command("solve")
@click.argument("files", nargs=-1, metavar="[FILE]")
@click.option("--output", "-o", metavar="FILE", help="Write to FILE, which appears once complete.")
@style_option
@click.option("--sort", is_flag=True, help="Order by dimension, then by entries.")
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Stop after N subspaces.")
@click.option("--up-to-symmetry", is_flag=True, help="One subspace from each orbit.")
@click.option(
    "--sample", type=click.IntRange(0), metavar="N", help="Draw N, uniformly and independently."
)
@click.option("--seed", type=click.IntRange(0), metavar="S", help="Draw the same ones every time.")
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
    sample: int | None,
    seed: int | None,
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
      polydiag solve edges.txt --undirected --sample 5 --seed 1 --format partition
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
    inputs = read_questions([file], options)
    with supervised(options["time_limit"], quiet, output) as progress:
        listing = Listing(prepare_large(file, **options), limit, sort, up_to_symmetry, sample, seed)
        is_whole = limit is None and sample is None and not up_to_symmetry
        # A terminal is told before the lines flood it, and a script once it has waited a while.
        is_told = not is_whole or (progress.is_watched and _warn_if_endless(listing.job, progress))
        due = math.inf if is_told else time.monotonic() + thresholds.PATIENCE
        if output and options["checkpoint"]:
            from polydiag.runs.resumable import write_file

            check_output(output, inputs)
            progress.found = write_file(listing, style, output)
            return
        lines = 0
        with open_output(output, inputs) as write, closing(listing.text(style)) as blocks:
            for block in blocks:
                write(block)
                if not is_whole:
                    lines += block.count(b"\n")
                elif time.monotonic() > due:
                    due = math.inf
                    _warn_if_endless(listing.job, progress)
        if not is_whole:  # the search saw more than was written
            progress.found = lines


def _warn_if_endless(job: Job, progress: Progress) -> bool:
    if (least := counting.at_least(job)) >= thresholds.ENDLESS:
        progress.at_least = least
        say(
            f"warning: the list has at least {abridged(least)} lines; instead try `polydiag "
            "count`, `polydiag parts`, --sample N or --limit N"
        )
    return least >= thresholds.ENDLESS
