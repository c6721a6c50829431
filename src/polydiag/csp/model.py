"""The problem whose solutions are the invariant subspaces that a query asks for."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Literal

from polydiag.coloring import Coloring, merges_of
from polydiag.csp.problem import FALSE, TRUE, Problem
from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.query import Query
from polydiag.subspaces.invariance import is_invariant
from polydiag.symmetry.quotients import has_quotient

Form = Literal["boolean", "integer"]
Values = Callable[[int], int]  # a solution: the value of each decision variable


class Model(Problem, ABC):
    """A constraint problem with one solution for each subspace. Cells count from 0."""

    def __init__(self, network: Network, query: Query) -> None:
        super().__init__()
        self.n = network.n
        self._network = network
        self._query = query
        self._signed = query.kind != "synchrony"

    def equal(self, i: int, j: int) -> int:
        """The literal that says x_i = x_j on the subspace."""
        self._check_cells(i, j)
        return TRUE if i == j else self._related(max(i, j), min(i, j), 1)

    def opposite(self, i: int, j: int) -> int:
        """The literal that says x_i = −x_j; with i = j, that x_i = 0."""
        self._check_cells(i, j)
        return self._related(max(i, j), min(i, j), -1) if self._signed else FALSE

    @abstractmethod
    def _related(self, i: int, j: int, sign: int) -> int:
        """The literal for x_i = sign · x_j, where j ≤ i."""

    @abstractmethod
    def _dimension(self) -> list[tuple[int, int]]:
        """Terms that add up to the dimension."""

    @abstractmethod
    def _labels(self, value: Values) -> list[int]:
        """A label for each cell, equal and opposite where the cells are."""

    def _merged(self, i: int, j: int, sign: int) -> int:
        return self.equal(i, j) if sign > 0 else self.opposite(i, j)

    def _check_cells(self, *cells: int) -> None:
        for cell in cells:
            if cell not in range(self.n):
                raise InputError(f"there is no cell {cell!r}: they count from 0 to {self.n - 1}")

    def _add_query(self, check: Callable[[], None]) -> None:
        """Constrain the kind, the pins and the dimension. Synchrony is built into the variables."""
        kind, cells = self._query.kind, range(self.n)
        if kind == "anti-synchrony":
            self.add_clause(*(self.opposite(i, j) for i in cells for j in range(i + 1)))
        elif kind == "minimally-tagged":
            self.add_clause(*(self.opposite(i, i) for i in cells))
        for i in cells:
            check()
            if kind == "minimally-tagged":
                for j in range(i):
                    self.add_clause(-self.opposite(i, j), self.opposite(i, i))
            elif kind == "fully-tagged":
                self.add_clause(*(self.opposite(i, j) for j in cells))
            elif kind == "evenly-tagged":
                terms = [(1, self.equal(i, j)) for j in cells]
                self.add_linear(terms + [(-1, self.opposite(i, j)) for j in cells], "==", 0)
        self._add_pins(check)
        dimensions = self._query.dimensions(self.n)
        if dimensions.start > 0:
            self.add_linear(self._dimension(), ">=", dimensions.start)
        if dimensions.stop <= self.n:
            self.add_linear(self._dimension(), "<=", dimensions.stop - 1)

    def _add_pins(self, check: Callable[[], None]) -> None:
        floor = self._query.containing or ()
        for i, j, sign in merges_of(self._query.inside or ()):
            self.add_clause(self._merged(i, j, sign))
        for merge in self._query.apart:
            self.add_clause(-self._merged(*merge))
        for i, color in enumerate(floor):
            check()
            for j, other in enumerate(floor[: i + 1]):
                if color != other:
                    self.add_clause(-self.equal(i, j))
                if color != -other:
                    self.add_clause(-self.opposite(i, j))


def read(model: Model, value: Values) -> Coloring:
    """The coloring vector of a solution. The decisions that this looks at determine it."""
    return Coloring.from_labels(model._labels(value))


def is_answer(model: Model, coloring: Coloring) -> bool:
    """Whether the subspace is invariant and was asked for, decided without the constraints."""
    network, query = model._network, model._query
    if not (query.admits(coloring) and is_invariant(network, coloring)):
        return False
    return has_quotient(network, coloring, query.quotient)
