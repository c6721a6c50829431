"""`generate`: the matrices of named graphs."""

from typing import cast

from polydiag.families import family
from polydiag.query import MAX_SEARCH_CELLS


def generate(name: str, *sizes: int, laplacian: bool = False) -> list[list[int]]:
    """The adjacency matrix of a named graph, or its Laplacian, as a list of rows.

    The names and their sizes: zero N, path N, cycle N, complete N, grid M [N...], torus M [N...],
    hypercube D, petersen, buckyball. A grid or torus with one size is a square.

    >>> generate("path", 3)
    [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    """
    matrix = family(name, *sizes, laplacian=laplacian, max_cells=MAX_SEARCH_CELLS)
    return cast(list[list[int]], matrix.tolist())
