"""R^n / V in exact coordinates, cut into the pieces that its zero entries show.

One cell of each color is its reference. Each other cell has a coordinate: ±x_i ∓ x_reference, or
x_i for a zero cell.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from polydiag.coloring import Coloring
from polydiag.network import Network
from polydiag.transverse.module import Module

Rows = dict[int, list[tuple[int, int, int]]]  # cell -> (matrix, cell, scaled value)

_SHORT = 100  # entries of a row


class Piece(NamedTuple):
    """A strongly connected set of coordinates. With the earlier pieces it spans a submodule."""

    cells: list[int]
    module: Module
    # For each color, its cells in no earlier piece. With r of them, the inner product that the
    # piece inherits from R^n is I − 11ᵀ/r on that color.
    remaining: dict[int, int]


def sorts_of(network: Network, coloring: Coloring) -> list[int]:
    types = network.cell_types or [0] * network.n
    return [abs(color) or -cell_type for color, cell_type in zip(coloring, types, strict=True)]


def pieces(network: Network, coloring: Coloring) -> list[Piece]:
    sorts, rows = sorts_of(network, coloring), _rows(network, coloring)
    remaining = Counter(sorts)
    result = []
    for cells in _strong_components({i: [j for _, j, _ in row] for i, row in rows.items()})[::-1]:
        cells.sort(key=lambda cell: (sorts[cell], cell))
        place = {cell: i for i, cell in enumerate(cells)}
        entries = sorted(
            (m, place[i], place[j], value) for i in cells for m, j, value in rows[i] if j in place
        )
        module = Module(tuple(sorts[cell] for cell in cells), tuple(entries))
        result.append(Piece(cells, module, {k: remaining[k] for k in module.sorts if k > 0}))
        remaining.subtract(module.sorts)
    return result


def problems(all_pieces: Sequence[Piece]) -> list[list[Piece]]:
    """The distinct pieces, joined where they share a sort: only then can blocks be equivalent."""
    distinct: dict[Module, Piece] = {}
    links: dict[int, list[int]] = {}
    for piece in all_pieces:
        if distinct.setdefault(piece.module, piece) is piece:
            first = piece.module.sorts[0]
            for sort in piece.module.places:
                links.setdefault(first, []).append(sort)
                links.setdefault(sort, []).append(first)
    components = _strong_components(links)
    number = {sort: k for k, sorts in enumerate(components) for sort in sorts}
    result: list[list[Piece]] = [[] for _ in components]
    for module, piece in distinct.items():
        result[number[module.sorts[0]]].append(piece)
    return result


def _references(network: Network, coloring: Coloring) -> dict[int, int]:
    """The first cell of each color with a short row, or else with the shortest.

    Its row is taken from that of each other cell, so a hub's would cost the square of its length.
    """
    best: dict[int, tuple[int, int]] = {}
    for cell, color in enumerate(coloring):
        length = sum(m.starts[cell + 1] - m.starts[cell] for m in network.matrices)
        key = max(length, _SHORT), cell
        best[abs(color)] = min(best.get(abs(color), key), key)
    return {color: cell for color, (_, cell) in best.items() if color}


def _rows(network: Network, coloring: Coloring) -> Rows:
    """The matrices on R^n / V, where each coset is represented with its references at 0."""
    references = _references(network, coloring)
    signs = {
        cell: -1 if color < 0 else 1
        for cell, color in enumerate(coloring)
        if references.get(abs(color)) != cell
    }
    rows: Rows = {cell: [] for cell in signs}
    for index, matrix in enumerate(network.matrices):
        for cell, sign in signs.items():
            row = {j: sign * value for j, value in matrix.row(cell) if j in signs}
            if coloring[cell]:
                reference = references[abs(coloring[cell])]
                for j, value in matrix.row(reference):
                    if j in signs:
                        row[j] = row.get(j, 0) - (value if coloring[reference] > 0 else -value)
            rows[cell] += [(index, j, signs[j] * value) for j, value in row.items() if value]
    return rows


def _strong_components(successors: Mapping[int, Sequence[int]]) -> list[list[int]]:
    """Each after all that it reaches, by Gabow's method. Importing igraph would take longer."""
    components: list[list[int]] = []
    position: dict[int, int] = {}  # on the stack, or -1 once in a component
    stack: list[int] = []
    bounds: list[int] = []
    path: list[tuple[int, Iterator[int]]] = [(-1, reversed(list(successors)))]
    while path:
        start, untried = path[-1]
        for vertex in untried:
            if vertex not in position:
                position[vertex] = len(stack)
                bounds.append(len(stack))
                path.append((len(stack), iter(successors[vertex])))
                stack.append(vertex)
                break
            while position[vertex] >= 0 and position[vertex] < bounds[-1]:
                bounds.pop()
        else:
            path.pop()
            if bounds and bounds[-1] == start:
                components.append(stack[bounds.pop() :])
                position.update(dict.fromkeys(components[-1], -1))
                del stack[start:]
    return components
