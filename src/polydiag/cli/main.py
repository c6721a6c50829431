"""The `polydiag` command: finds the subcommand, and turns every ending into an exit code."""

import gc
import importlib
import os
import sys
import warnings
from contextlib import suppress
from typing import NoReturn

import click

from polydiag._version import VERSION
from polydiag.cli import signals
from polydiag.errors import IncompleteError, PolydiagError, PolydiagWarning

# Each is the `command` of the module with its name, imported only when it is called.
COMMANDS = (
    "solve",
    "count",
    "verify",
    "closure",
    "quotient",
    "orbits",
    "lattice",
    "draw",
    "export-blis",
    "generate",
    "show",
    "backends",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"polydiag.cli.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
        except BrokenPipeError:  # click would make it exit code 1
            raise signals.Stopped(signals.CLOSED_PIPE) from None
        return result


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="polydiag")
def cli() -> None:
    """List the patterns of equal, opposite and zero coordinates that a matrix preserves.

    \b
    Examples:
      polydiag generate petersen > M.txt
      polydiag solve M.txt --kind synchrony
      polydiag orbits M.txt
      polydiag lattice M.txt --orbits -o poset.svg

    \b
    Exit codes:
      0  complete                 3  incomplete: there may be more
      1  not invariant            4  a back end is missing or failed
      2  bad usage or input       130, 141, 143  Ctrl-C, closed pipe, SIGTERM
    """


def report(error: BaseException) -> None:
    """Say on standard error what went wrong."""
    for line in filter(None, [str(error), *getattr(error, "__notes__", ())]):
        click.echo(f"polydiag: {line}", err=True)


def _warn(message: Warning | str, category: type[Warning], *_: object) -> None:
    if issubclass(category, PolydiagWarning):  # a library's warnings mean nothing to our users
        click.echo(f"polydiag: warning: {message}", err=True)


def _run() -> int:
    try:
        return int(cli.main(prog_name="polydiag", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "polydiag"
        click.echo(f"polydiag: {error.format_message()}\nSee '{command} --help'.", err=True)
        return error.exit_code
    except (PolydiagError, signals.Stopped) as error:
        report(error)
        return error.exit_code
    except MemoryError:
        click.echo("polydiag: out of memory, so the result is incomplete", err=True)
        return IncompleteError.exit_code
    except OSError as error:
        report(error)
        return IncompleteError.exit_code


def main() -> NoReturn:
    signals.install()
    warnings.showwarning = _warn  # type: ignore[assignment]
    warnings.simplefilter("always", PolydiagWarning)
    sys.set_int_max_str_digits(0)  # exact counts can be long; the readers have their own limit
    # igraph imports pyplot where it can, which takes longer than most searches.
    sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]
    gc.set_threshold(100_000)  # imports and models make many objects and little garbage
    try:
        code = _run()
    except signals.Stopped as stop:  # a second signal, while the first was being reported
        code = stop.exit_code
    if code < 128:  # after a signal, flushing could block
        with suppress(OSError, signals.Stopped):
            sys.stdout.flush()
    # A solver that is loading its model cannot be stopped, and would hold up an orderly exit.
    os._exit(code)
