"""Subspaces as relations: free Booleans for x_i = x_j and x_i = −x_j, made transitive."""

import itertools
from collections.abc import Callable, Sequence

from polydiag.csp.model import Model, Values
from polydiag.csp.problem import FALSE, TRUE
from polydiag.network import Network
from polydiag.query import Query


class RelationModel(Model):
    """The variables E[i][j] and O[i][j], decided cell by cell in the given order."""

    def __init__(
        self, network: Network, query: Query, order: Sequence[int], check: Callable[[], None]
    ) -> None:
        super().__init__(network, query)
        self._order = order
        self._equal = [[TRUE] * self.n for _ in order]
        self._opposite = [[FALSE] * self.n for _ in order]
        for place, cell in enumerate(order):
            check()
            self._add_cell(cell, order[:place])
        if not self.variables:  # one cell in synchrony: give the solver something to decide
            self.add_clause(self._boolean("possible"))

    def _add_cell(self, i: int, earlier: Sequence[int]) -> None:
        equal, opposite = self._equal, self._opposite
        if self._signed:
            opposite[i][i] = self._boolean("zero")
        for j in earlier:
            equal[i][j] = equal[j][i] = self._boolean("equal")
            if self._signed:
                opposite[i][j] = opposite[j][i] = self._boolean("opposite")
                self._link_zeros(equal[i][j], opposite[i][j], opposite[i][i], opposite[j][j])
        for j, k in itertools.combinations(earlier, 2):
            self._close_triangle(equal[i][j], equal[i][k], equal[j][k])
            if self._signed:
                self._close_triangle(equal[i][j], opposite[i][k], opposite[j][k])
                self._close_triangle(opposite[i][j], equal[i][k], opposite[j][k])
                self._close_triangle(opposite[i][j], opposite[i][k], equal[j][k])

    def _close_triangle(self, p: int, q: int, r: int) -> None:
        """Any two of these statements imply the third."""
        self.clauses += (-p, -q, r), (-p, q, -r), (p, -q, -r)

    def _link_zeros(self, *statements: int) -> None:
        """Any two of x_i = x_j, x_i = −x_j, x_i = 0 and x_j = 0 imply the others."""
        for p, q in itertools.combinations(statements, 2):
            self.clauses += [(-p, -q, r) for r in statements if r not in (p, q)]

    def _related(self, i: int, j: int, sign: int) -> int:
        return (self._equal if sign > 0 else self._opposite)[i][j]

    def _dimension(self) -> list[tuple[int, int]]:
        """One for each cell that is neither zero nor tied to an earlier cell."""
        terms = []
        for place, i in enumerate(self._order):
            ties = [
                table[i][j] for j in self._order[:place] for table in (self._equal, self._opposite)
            ]
            terms.append((1, self.holds([(1, x) for x in (self._opposite[i][i], *ties)], "<=", 0)))
        return terms

    def _labels(self, value: Values) -> list[int]:
        labels = [0] * self.n
        leaders: list[int] = []  # the first cell of each color
        for i in self._order:
            if self._signed and value(self._opposite[i][i]):
                continue
            for color, j in enumerate(leaders, 1):
                if value(self._equal[i][j]):
                    labels[i] = color
                    break
                if self._signed and value(self._opposite[i][j]):
                    labels[i] = -color
                    break
            else:
                leaders.append(i)
                labels[i] = len(leaders)
        return labels
