"""What is known of every subspace before a solver starts: a floor below it and a ceiling above."""

from collections.abc import Iterable

from polydiag.coloring import Coloring, join, meet, merges_of, trusted
from polydiag.network import Matrix, Network
from polydiag.query import Query
from polydiag.subspaces.invariance import on_colors
from polydiag.subspaces.refinement import closure

Row = dict[int, int]  # a weight for each of some nodes


class Frame:
    """The ceiling's colors are the *nodes*, from 1. Each color of a subspace lies in one *group*.

    A group is a class of the floor, whose nodes can only be equal. Or it is *signed*: the nodes of
    one cell type that are zero on the floor, which may be zero, equal or opposite.
    """

    def __init__(self, network: Network, query: Query) -> None:
        n, types = network.n, network.cell_types or [1] * network.n
        floor = trusted([int(query.kind == "synchrony")] * n)
        floor = join(floor, query.containing) if query.containing else floor
        self.floor = floor = closure(network, floor) if floor.dimension else floor
        merges = list(merges_of(query.inside or ()))
        ceiling = meet(n, merges + [(i, i, -1) for i, j, _ in merges if types[i] != types[j]])
        asked = query.dimensions(n)
        least, most = max(asked.start, floor.dimension), min(asked.stop - 1, ceiling.dimension)
        is_torn = any(ceiling[i] == sign * ceiling[j] for i, j, sign in query.apart)
        self.is_empty = least > most or is_torn or not ceiling.contains(floor)
        self.ceiling: Coloring = floor if self.is_empty else ceiling
        self.nodes = [0] * n  # of each cell, negative where the cell is opposite to it
        self.cells: dict[int, int] = {}  # the first of each node
        self.groups: dict[int, list[int]] = {}  # by the floor's color, or by minus the type
        self.group_of: dict[int, int] = {}
        numbers = {0: 0}
        for cell in network.breadth_first():
            if (color := self.ceiling[cell]) not in numbers:
                node, sign = len(self.cells) + 1, -1 if floor[cell] < 0 else 1
                numbers[color], numbers[-color] = sign * node, -sign * node
                self.cells[node], self.group_of[node] = cell, abs(floor[cell]) or -types[cell]
                self.groups.setdefault(self.group_of[node], []).append(node)
            self.nodes[cell] = numbers[color]

    def signs(self, node: int) -> tuple[int, ...]:
        """Those with which it can merge with another."""
        return (1, -1) if self.group_of[node] < 0 else (1,)

    def has_choice(self, group: int) -> bool:
        return group < 0 or len(self.groups[group]) > 1

    def on_nodes(self, terms: Iterable[tuple[int, int]]) -> Row:
        """A weighted sum of cells as one of nodes."""
        return on_colors(terms, self.nodes)

    def row(self, matrix: Matrix, cell: int) -> Row:
        """The input of the cell's node, as this cell has it."""
        row = self.on_nodes(matrix.row(cell))
        return row if self.nodes[cell] >= 0 else {a: -weight for a, weight in row.items()}
