"""`show`: a matrix as it was understood."""

from typing import Unpack

from polydiag.api.inputs import MAX_SPARSE_CELLS, InputOptions, MatrixLike, readings
from polydiag.reading.description import Description

__all__ = ["Description", "show"]


def show(matrix: MatrixLike, **options: Unpack[InputOptions]) -> Description:
    """Read a matrix, and tell how it was understood.

    >>> found = show([[0, 0.1 + 0.2], ["1/3", 0]], transpose=True)
    >>> found
    <nested lists: matrix of 2 x 2, directed>
    >>> found.matrices
    [[[0, Fraction(1, 3)], [Fraction(3, 10), 0]]]
    """
    (reading,) = readings(matrix, MAX_SPARSE_CELLS, options, several=False)
    return Description(reading)
