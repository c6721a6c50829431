"""Every invariant polydiagonal subspace of a matrix.

>>> import polydiag
>>> for c in polydiag.solve([[0, 1], [1, 0]], sort=True):
...     print(c)
0 0
1 -1
1 1
1 2

The names in `__all__`, and those in `polydiag.csp.__all__`, are the public interface. Every other
module is private.
"""

import importlib
from typing import TYPE_CHECKING

from polydiag._version import VERSION as __version__
from polydiag.coloring import Coloring
from polydiag.errors import (
    BackendError,
    IncompleteError,
    InputError,
    NotInvariantError,
    PolydiagError,
    PolydiagWarning,
)

__all__ = [
    "BackendError",
    "Coloring",
    "IncompleteError",
    "InputError",
    "NotInvariantError",
    "PolydiagError",
    "PolydiagWarning",
    "__version__",
]
