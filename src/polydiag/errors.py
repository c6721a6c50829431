"""Every way in which polydiag fails, with the exit code that the command line gives it."""

import errno
import importlib
from types import ModuleType


class PolydiagError(Exception):
    """The base of all errors. The message names the cause and what to do."""

    exit_code = 2


class InputError(PolydiagError, ValueError):
    """Bad input or options, or input past a stated limit."""


class TooLarge(InputError):
    """The problem is past one method's limit, which is an error only if there is no other."""


class NotInvariantError(PolydiagError, ValueError):
    """A subspace that had to be invariant is not."""

    exit_code = 1


class IncompleteError(PolydiagError):
    """The search was cut short: what it gave is right, but there may be more."""

    exit_code = 3


class BackendError(PolydiagError):
    """A back end or an optional library is missing, or failed."""

    exit_code = 4


class PolydiagWarning(UserWarning):
    """The result is exact for the input as it was read, but that may not be what was meant."""


def unwritable(path: object, error: OSError, action: str = "write") -> PolydiagError:
    """A full or failing disk leaves the result incomplete. Any other cause is a bad path."""
    message = f"{path}: cannot {action}: {error.strerror or error}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.ENOMEM):
        return IncompleteError(f"{message}, so the result is incomplete")
    return InputError(message)


def install_command(extra: str) -> str:
    return f"pip install '.[{extra}]' (in a clone of polydiag)"


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional library, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise BackendError(
            f"{purpose} needs {module.partition('.')[0]} ({error}); run {install_command(extra)}"
        ) from error
