"""A coloring vector from text."""

import re

from polydiag.coloring import Coloring
from polydiag.errors import InputError

_LABEL = re.compile(r"[+-]?[0-9]{1,1000}")


def parse_vector(text: str, n: int) -> Coloring:
    """Read n integer labels, parted by spaces or commas, and renumber them.

    >>> parse_vector("[7, 0, -7]", 3)
    Coloring([1, 0, -1])
    """
    labels = text.strip("\ufeff \t\r\n()[]{}").replace("−", "-").replace(",", " ").split()
    for place, label in enumerate(labels, 1):
        if not _LABEL.fullmatch(label):
            raise InputError(
                f"entry {place} of the vector, {label[:40]!r}, is not an integer; "
                'write a vector as "1 0 -1" or 1,0,-1'
            )
    if len(labels) != n:
        entries = "1 entry" if len(labels) == 1 else f"{len(labels)} entries"
        raise InputError(f"the vector has {entries}, but the matrix is {n} x {n}")
    return Coloring.from_labels(map(int, labels))
