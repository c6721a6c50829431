"""Subspaces as coloring vectors: one integer variable for each cell."""

from collections.abc import Sequence

from polydiag.csp.model import Form, Model, Values
from polydiag.network import Network
from polydiag.query import Query


class ColorModel(Model):
    """The variables c_i, with colors first appearing in the given order of the cells."""

    def __init__(self, network: Network, query: Query, order: Sequence[int], form: Form) -> None:
        super().__init__(network, query)
        self._c = [0] * self.n
        for place, cell in enumerate(order):
            self._c[cell] = self._integer("c", -place if self._signed else 1, place + 1)
        self._literals: dict[tuple[int, int, int], int] = {}
        for place in range(1, self.n):
            if form == "integer":
                self._bound_by_maximum(order[place], order[:place])
            else:
                self._bound_by_disjunctions(order[place], order[:place])

    def _bound_by_maximum(self, cell: int, earlier: Sequence[int]) -> None:
        """−m ≤ c_i ≤ 1 + m, where m is the greatest earlier color."""
        m = self._maximum("m", [self._c[j] for j in earlier])
        self.add_linear([(1, self._c[cell]), (-1, m)], "<=", 1)
        self.add_linear([(1, self._c[cell]), (1, m)], ">=", 0)

    def _bound_by_disjunctions(self, cell: int, earlier: Sequence[int]) -> None:
        """c_i ≤ 1 + c_j for some earlier j; and c_i ≥ 0, or c_i = −c_j for some earlier j."""
        c = self._c
        self.add_clause(*(self.holds([(1, c[cell]), (-1, c[j])], "<=", 1) for j in earlier))
        self.add_clause(
            self.holds([(1, c[cell])], ">=", 0), *(self.opposite(cell, j) for j in earlier)
        )

    def _related(self, i: int, j: int, sign: int) -> int:
        if (i, j, sign) not in self._literals:
            self._literals[i, j, sign] = self.holds([(1, self._c[i]), (-sign, self._c[j])], "==", 0)
        return self._literals[i, j, sign]

    def _dimension(self) -> list[tuple[int, int]]:
        return [(1, self._maximum("dimension", self._c))]

    def _labels(self, value: Values) -> list[int]:
        return [value(x) for x in self._c]
