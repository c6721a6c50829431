"""A long line of small integers, parsed by NumPy without making a string of each.

It halves the time to read a dense matrix of 5,000 cells.
"""

from array import array

import numpy as np

from polydiag.reading.exact.sparse import SparseRow

_LONGEST = 9  # digits


def parse(line: str, delimiter: str, width: int) -> "SparseRow | None":
    """The row, if the line is just `width` integers with one delimiter between neighbors."""
    body = line.strip(" \n")
    text = f"{delimiter}{body}{delimiter}".encode()
    if delimiter not in " \t,;" or text.translate(None, f"0123456789-{delimiter}".encode()):
        return None
    characters = np.frombuffer(text, np.uint8)
    bounds = np.flatnonzero(characters == ord(delimiter))
    if len(bounds) != width + 1:
        return None
    starts = bounds[:-1] + 1
    negative = characters[starts] == ord("-")
    starts += negative
    lengths = bounds[1:] - starts
    if lengths.min() < 1 or lengths.max() > _LONGEST or negative.sum() != text.count(b"-"):
        return None
    digits = characters - np.uint8(ord("0"))
    values = digits[starts].astype(np.int64)
    for place in range(1, lengths.max()):
        longer = np.flatnonzero(lengths > place)
        values[longer] = 10 * values[longer] + digits[starts[longer] + place]
    values[negative] *= -1
    columns = np.flatnonzero(values != 0)
    return array("i", columns.astype("i").tobytes()), values[columns].tolist()
