"""The exact test of invariance: equal cells get equal input from every color."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from polydiag.coloring import Coloring
from polydiag.errors import InputError, NotInvariantError
from polydiag.network import Matrix, Network


class Residual(NamedTuple):
    """What keeps a cell from following the first cell of its color, or from staying zero."""

    matrix: int
    cell: int
    first: int | None  # None for a zero cell
    terms: dict[int, int]  # color -> scaled coefficient, never 0


def inputs(matrix: Matrix, coloring: Sequence[int], cell: int) -> dict[int, int]:
    """The cell's row of M D_c, in scaled integers: its nonzero input from each color."""
    return on_colors(matrix.row(cell), coloring)


def on_colors(terms: Iterable[tuple[int, int]], coloring: Sequence[int]) -> dict[int, int]:
    """A weighted sum of cells, as one of their colors, without the terms that vanish."""
    sums: dict[int, int] = {}
    for j, value in terms:
        color = coloring[j]
        if color > 0:
            sums[color] = sums.get(color, 0) + value
        elif color:
            sums[-color] = sums.get(-color, 0) - value
    return sums if all(sums.values()) else {k: total for k, total in sums.items() if total}


def residuals(network: Network, coloring: Sequence[int]) -> Iterator[Residual]:
    """Every residual that does not vanish."""
    if len(coloring) != network.n:
        raise InputError(f"the vector has {len(coloring)} entries for {network.n} cells")
    for index, matrix in enumerate(network.preserved):
        firsts: dict[int, tuple[int | None, dict[int, int]]] = {0: (None, {})}
        for cell, color in enumerate(coloring):
            row = inputs(matrix, coloring, cell)
            first, expected = firsts.setdefault(abs(color), (cell, row))
            if color < 0:
                row = {k: -total for k, total in row.items()}
            if row != expected:
                terms = {k: row.get(k, 0) - expected.get(k, 0) for k in row | expected}
                yield Residual(index, cell, first, {k: u for k, u in terms.items() if u})


def is_invariant(network: Network, coloring: Sequence[int]) -> bool:
    return next(residuals(network, coloring), None) is None


def check_invariant(network: Network, coloring: Coloring) -> None:
    """Raise an error that says which cells disagree, and by how much, if any do."""
    residual = next(residuals(network, coloring), None)
    if residual is not None:
        raise NotInvariantError(f"not invariant: {_explain(network, coloring, residual)}")


def _explain(network: Network, coloring: Coloring, residual: Residual) -> str:
    index, cell, first, terms = residual
    matrix, color = network.preserved[index], min(terms)
    source = f"the color of cell {network.name(coloring.index(color))}"
    if len(network.preserved) > 1:
        source += f" in matrix {index + 1}"
    got = matrix.unscaled(inputs(matrix, coloring, cell).get(color, 0))
    if first is None:
        return f"cell {network.name(cell)} is zero, but receives {got} from {source}"
    expected = matrix.unscaled(inputs(matrix, coloring, first).get(color, 0))
    return (
        f"cells {network.name(first)} and {network.name(cell)} are "
        f"{'equal' if coloring[cell] > 0 else 'opposite'}, but receive {expected} and {got} "
        f"from {source} (off by {matrix.unscaled(abs(terms[color]))})"
    )
