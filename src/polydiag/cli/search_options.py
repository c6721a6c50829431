"""The options that the searching commands share."""

import sys
from collections.abc import Callable, Sequence
from typing import Any

import click

from polydiag.cli.input_options import Command, with_options
from polydiag.cli.messages import say
from polydiag.cli.vectors import vector_file, vector_text
from polydiag.coloring import KINDS
from polydiag.explanation import heard_by


def _lighten(_context: click.Context, _option: click.Parameter, backend: str | None) -> str | None:
    if backend == "docplex":  # it imports pandas where it can, which doubles its start-up
        sys.modules.setdefault("pandas", None)  # type: ignore[arg-type]
    return backend


def _silence(_context: click.Context, _option: click.Parameter, cluster: str | None) -> str | None:
    if cluster is not None:  # Dask logs the errors that also reach us as exceptions
        import logging

        logging.disable()
    return cluster


def _listen(context: click.Context, _option: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        context.with_resource(heard_by(lambda line: say(f"explain: {line}")))


def backend_option(last: str) -> Callable[[Command], Command]:
    """`last` ends the list of names in the help."""
    text = f"native (default), ortools, docplex, {last}."
    return click.option("--backend", metavar="NAME", callback=_lighten, help=text)


_SEARCH = (
    click.option(
        "--kind",
        type=click.Choice(KINDS),
        default="all",
        metavar="KIND",
        help=f"Which subspaces: all (default), {', '.join(KINDS[1:])}.",
    ),
    click.option("--min-dim", type=click.IntRange(0), metavar="D", help="The least dimension."),
    click.option("--max-dim", type=click.IntRange(0), metavar="D", help="The greatest dimension."),
    *(
        click.option(f"--{name}", multiple=True, metavar=metavar, help=text)
        for name, metavar, text in (
            ("equal", "A,B,...", "Only where these cells, by name or number from 1, are equal."),
            ("opposite", "A,B", "Only where these cells are opposite, or both zero."),
            ("zero", "A,...", "Only where these cells are zero."),
            ("apart", "A,B", "Only where these cells are not equal. These four can be repeated."),
            ("inside", "VECTOR", "Only those that lie in this subspace."),
            ("containing", "VECTOR", "Only those that contain this subspace."),
            ("with-quotient", "MATRIX", "Only those with this quotient: a file, or '0 3; 1 2'."),
        )
    ),
    backend_option("z3, cpmpy or split-cir"),
    click.option(
        "--model",
        type=click.Choice(["reduced", "pairs", "paper"]),
        help="The constraint model for a solver. Default: reduced.",
    ),
)

_EFFORT = (
    click.option(
        "--time-limit",
        type=click.FloatRange(0),
        metavar="SECONDS",
        help="Give up after this much wall-clock time, with exit code 3.",
    ),
    click.option(
        "--jobs",
        "-j",
        type=click.IntRange(1),
        metavar="N",
        help="Threads of the native search. Default: the cores this process may use.",
    ),
    click.option(
        "--explain",
        is_flag=True,
        expose_value=False,
        callback=_listen,
        help="Say on standard error how the network is split and searched, and why.",
    ),
    click.option("--quiet", "-q", is_flag=True, help="No progress or summary on a terminal."),
)

_LONG_RUN = (
    click.option(
        "--checkpoint",
        type=click.Path(),
        metavar="DIR",
        help="Save progress in DIR; the same command resumes from it.",
    ),
    click.option("--shard", metavar="I/N", help="Search only part I of N, counted from 1."),
    click.option(
        "--cluster",
        metavar="ADDRESS",
        callback=_silence,
        help="Search on this Dask scheduler's workers.",
    ),
)


def read_questions(files: Sequence[str], options: dict[str, Any]) -> list[str]:
    """Put the pins and the quotient as the functions take them. Gives all files that are read."""
    inputs = [*files, *options["also"], options["cell_types"], *options["with_quotient"]]
    pinned = [*options["inside"], *options["containing"]]
    inputs += filter(None, map(vector_file, pinned))
    if inputs.count("-") > 1 and {"-", "@-"} & {*pinned, *options["with_quotient"]}:
        raise click.UsageError("only one matrix or vector can come from standard input")
    for name in "inside", "containing":
        options[name] = [vector_text(text, "", options) for text in options[name]] or None
    for name in "equal", "opposite", "zero", "apart":
        options[name] = [[text] for text in options[name]] or None
    options["with_quotient"] = options["with_quotient"] or None
    return inputs


def search_options(command: Command) -> Command:
    return with_options((*_SEARCH, *_EFFORT), command)


def effort_options(command: Command) -> Command:
    return with_options(_EFFORT, command)


def long_run_options(command: Command) -> Command:
    return with_options(_LONG_RUN, command)
