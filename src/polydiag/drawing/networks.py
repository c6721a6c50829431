"""A network in its colors, and its quotient digraph.

Hue is never the only sign: each cell shows its color's number, opposite cells are squares, and
zero cells are blank with a dashed outline.
"""

import colorsys
from collections.abc import Iterator

from polydiag.coloring import Coloring
from polydiag.drawing.picture import BLACK, WHITE, Edge, Line, Picture, Vertex, signed
from polydiag.network import Matrix, Network

# Okabe and Ito's hues for color-blind readers, lightened to carry black text, then two more.
_FILLS = ("#f2b84d", "#8fcdf1", "#5cc6a5", "#f5ee86", "#e0a9c7", "#ec8f5a", "#7f9fdc", "#cccccc")
_INKS = (BLACK, "#0072b2", "#d55e00", "#009e73")
_LINES: tuple[Line, ...] = ("solid", "dashed", "dotted")
_MOST_NUMBERED = 30  # cells; beyond that, numbers beside them are only clutter
_LONGEST_NAME = 60


def network_picture(network: Network, coloring: Coloring) -> Picture:
    noted = network.names or network.n <= _MOST_NUMBERED
    vertices = [
        Vertex(
            signed(color),
            "square" if color < 0 else "circle",
            _fill(abs(color)),
            "solid" if color else "dashed",
            note=_shortened(network.name(cell)) if noted else "",
            tooltip=f"cell {cell + 1}",
        )
        for cell, color in enumerate(coloring)
    ]
    matrices = [_adjacency(m) if _is_laplacian(m) else m for m in network.preserved]
    edges = [edge for k, matrix in enumerate(matrices) for edge in _edges(matrix, k, plain=True)]
    return Picture(vertices, edges, _key(network, laplacians=True))


def quotient_picture(quotient: Network) -> Picture:
    """An arrow from i to j has the weight that each cell of color j receives from color i."""
    vertices = [Vertex(str(color), fill=_fill(color)) for color in range(1, quotient.n + 1)]
    edges = [edge for k, m in enumerate(quotient.matrices) for edge in _edges(m, k, plain=False)]
    return Picture(vertices, edges, _key(quotient, laplacians=False))


def _edges(matrix: Matrix, index: int, plain: bool) -> Iterator[Edge]:
    """If plain, weights of 1 go unlabelled, and two opposite arrows of one weight are a line."""
    weights = {(j, i): weight for i, j, weight in matrix.entries()}
    line, ink = _LINES[index % len(_LINES)], _INKS[index % len(_INKS)]
    for (tail, head), weight in weights.items():
        mutual = plain and weights.get((head, tail)) == weight
        if tail <= head or not mutual:
            label = "" if plain and weight == 1 else signed(weight)
            yield Edge(tail, head, not mutual, label, line, ink)


def _is_laplacian(matrix: Matrix) -> bool:
    rows = [dict(matrix.row(i)) for i in range(matrix.n)]
    return bool(matrix.values) and all(
        not sum(row.values()) and all(value < 0 for j, value in row.items() if j != i)
        for i, row in enumerate(rows)
    )


def _adjacency(laplacian: Matrix) -> Matrix:
    arrows = ((i, j, -entry) for i, j, entry in laplacian.entries() if i != j)
    return Matrix.from_entries(laplacian.n, arrows)


def _key(network: Network, laplacians: bool) -> str:
    """Says which line is which matrix, and which matrices are drawn as the Laplacian's graph."""
    marks = [laplacians and _is_laplacian(matrix) for matrix in network.preserved]
    if len(marks) == 1:
        return "the matrix is this graph's Laplacian" * marks[0]
    return "; ".join(
        f"{_LINES[k % len(_LINES)]}: matrix {k + 1}{' (as a Laplacian)' * mark}"
        for k, mark in enumerate(marks)
    )


def _fill(color: int) -> str:
    if color <= len(_FILLS):
        return _FILLS[color - 1] if color else WHITE
    # Steps of the golden angle keep the hues of nearby numbers apart.
    channels = colorsys.hls_to_rgb(color * 0.381966 % 1, 0.7 + color % 3 * 0.07, 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."
