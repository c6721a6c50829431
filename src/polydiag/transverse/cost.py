"""What the arrays of the blocks would take. The pattern alone tells, so a refusal comes first."""

import math
from collections import Counter

from polydiag.coloring import Coloring
from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.transverse.pieces import sorts_of

MAX_ENTRIES = 10**8  # of one array, and of all that a basis is made from
MAX_COLOR = 5_000  # cells; a basis may take as long as one such color that feeds itself


def check_array(what: str, *shape: int) -> None:
    if math.prod(shape) > MAX_ENTRIES:
        raise InputError(
            f"{what} would take an array of {' × '.join(f'{k:,}' for k in shape)} numbers; "
            f"the limit is {MAX_ENTRIES:,}"
        )


def check_basis(network: Network, coloring: Coloring) -> None:
    """A basis has a dense array for each sort, and each matrix one for each two that it links."""
    sorts = sorts_of(network, coloring)
    sizes = {sort: size for sort, size in Counter(sorts).items() if size > 1 or sort <= 0}
    entries = sum(size**2 for size in sizes.values())
    work = sum(map(_to_orthonormalize, sizes.values()))
    for matrix in network.preserved:
        links = {(a, sorts[j]) for i, a in enumerate(sorts) if a in sizes for j, _ in matrix.row(i)}
        shapes = [(sizes[a], sizes[b]) for a, b in links if b in sizes]
        entries += sum(rows * columns for rows, columns in shapes)
        work += sum(_to_transform(*shape) for shape in shapes)
    most_work = _to_orthonormalize(MAX_COLOR) + _to_transform(MAX_COLOR, MAX_COLOR)
    if entries > MAX_ENTRIES or work > most_work:
        sort = max(sizes, key=sizes.__getitem__)
        raise InputError(
            f"a basis is dense on each color, and these are too large: color {max(sort, 0)} has "
            f"{sizes[sort]:,} cells; the limit for all colors is the work of one of {MAX_COLOR:,} "
            f"cells, and {MAX_ENTRIES:,} numbers; the table of blocks needs no basis"
        )


def _to_orthonormalize(size: int) -> int:
    return 3 * size**3


def _to_transform(rows: int, columns: int) -> int:
    return rows * columns * (rows + columns)
