"""The native search: a problem and subtrees in, reports out. See docs/search.md.

Read `problem` first, and then `kernel/search.pxi`.
"""

import importlib


def unavailable() -> str | None:
    """Why the compiled kernel cannot run here, if it cannot."""
    try:
        importlib.import_module("polydiag.search._kernel")
    except ImportError:
        return "the native search was not compiled; install a C++ compiler, then polydiag again"
    return None
