"""Files that appear whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from polydiag.errors import InputError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give a scratch file that takes the place of `path` if the block ends without an error."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot write: it is not an ordinary file")
        scratch.touch()
        try:
            yield scratch
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error


def partial_path(path: str | os.PathLike[str]) -> str:
    """Where a list grows until it is complete: beside the file that it will replace."""
    return f"{os.path.realpath(path) if os.path.islink(path) else os.fspath(path)}.partial"
