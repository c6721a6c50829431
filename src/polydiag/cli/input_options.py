"""The options of every command that reads a matrix, named as in `api.inputs.InputOptions`."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from polydiag.reading import FORMATS

Command = TypeVar("Command", bound=Callable[..., Any])

_OPTIONS = [
    click.option(
        "--also",
        multiple=True,
        metavar="FILE",
        help="One more matrix that must leave the subspaces invariant. Repeatable.",
    ),
    click.option("--laplacian", is_flag=True, help="Use D - M, with D the row sums."),
    click.option(
        "--transpose", is_flag=True, help="For files whose M[i][j] is the arrow from i to j."
    ),
    click.option(
        "--directed/--undirected",
        default=None,
        help="Whether the lines of an edge list are arrows or edges.",
    ),
    click.option(
        "--cell-types",
        metavar="FILE",
        help="One label per cell. Cells of different types are never equal or opposite.",
    ),
    click.option(
        "--distinct-sources",
        is_flag=True,
        help="Each cell with no input from another cell is a type of its own.",
    ),
    click.option(
        "--select",
        metavar="K",
        help="The K-th matrix of a file with several, or a variable or sheet name.",
    ),
    click.option(
        "--tolerance", metavar="EPS", help="Take the simplest fraction within EPS of each entry."
    ),
    click.option(
        "--input-format",
        type=click.Choice(list(FORMATS), case_sensitive=False),
        metavar="NAME",
        help=f"Do not go by the content, but read as: {', '.join(FORMATS)}.",
    ),
]


def input_options(command: Command) -> Command:
    return with_options(_OPTIONS, command)


def with_options(options: Sequence[Callable[[Command], Command]], command: Command) -> Command:
    for option in reversed(options):
        command = option(command)
    return command
