"""The native search."""

import importlib


def unavailable() -> str | None:
    """Why the compiled kernel cannot run here, if it cannot."""
    try:
        importlib.import_module("polydiag.search._kernel")
    except ImportError:
        return "the native search was not compiled; install a C++ compiler, then polydiag again"
    return None
