"""Errors and warnings, on standard error."""

import sys
from contextlib import suppress

from polydiag.errors import PolydiagWarning


def say(message: object) -> None:
    with suppress(OSError):  # a full log must not change the exit code
        print(f"polydiag: {message}", file=sys.stderr, flush=True)


def report(error: BaseException) -> None:
    for line in filter(None, [str(error), *getattr(error, "__notes__", ())]):
        say(line)


def warn(message: Warning | str, category: type[Warning], *_: object) -> None:
    if issubclass(category, PolydiagWarning):  # a library's warnings mean nothing to our users
        say(f"warning: {message}")
