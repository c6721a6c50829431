"""The VECTOR argument, and files of vectors."""

import io
import re
import sys
from collections.abc import Iterator
from typing import Any

import click

from polydiag.errors import InputError

HELP = (
    'VECTOR is one argument, such as "1 0 -1" or 1,0,-1, with any integer labels. '
    "A long one can come from a file, as @FILE, or from standard input, as -."
)


class VectorCommand(click.Command):
    """A command that does not take the vector -1,0,1 for an option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [re.sub(r"^(?=-\d[-+\d,\s]*$)", " ", arg) for arg in args])


def check_one_reader(source: str, file: str, options: dict[str, Any]) -> None:
    if source == "-" and "-" in (file, options["cell_types"], *options["also"]):
        raise click.UsageError("the matrix and the vectors cannot both come from standard input")


def vector_text(argument: str, file: str, options: dict[str, Any]) -> str:
    """What VECTOR stands for. In a file, the entries may be on one line or on many."""
    if argument != "-" and not argument.startswith("@"):
        return argument
    source = argument.removeprefix("@")
    check_one_reader(source, file, options)
    return " ".join(line for _, line in numbered_lines(source))


def numbered_lines(source: str) -> Iterator[tuple[int, str]]:
    """The lines of a file, or of standard input, that are neither blank nor comments."""
    try:
        with open(sys.stdin.fileno() if source == "-" else source, "rb") as stream:
            wide = stream.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff")  # as PowerShell redirects
            encoding = "utf-16" if wide else "utf-8-sig"
            for number, line in enumerate(io.TextIOWrapper(stream, encoding, "replace"), 1):
                if (text := line.strip()) and not text.startswith(("#", "%")):
                    yield number, text
    except OSError as error:
        raise InputError(f"{source}: cannot read: {error.strerror}") from error
