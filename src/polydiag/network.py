"""Exact square matrices, and the network that one or more of them describe."""

import functools
import math
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from polydiag import compressed
from polydiag.errors import InputError

Rational = int | Fraction


class _Values:
    """The field `Matrix.values`, which is kept as `integers` and made a list only on demand."""

    def __set__(self, matrix: "Matrix", values: Sequence[int]) -> None:
        vars(matrix)["integers"] = compressed.compact(values)

    def __get__(self, matrix: "Matrix", _owner: type) -> list[int]:
        return matrix._listed  # Without a matrix this fails, so the field has no default.


@dataclass(frozen=True, eq=False, repr=False)
class Matrix:
    """A rational n × n matrix: integers in compressed sparse rows, over one denominator.

    M[i][j] is the weight of the arrow from j to i. Scaling changes no invariant subspace, so most
    code reads the integers alone. They are in `integers`: an array of machine words if no sum of
    them can overflow, and else a list. `values` has the same as a list, which costs a copy.
    """

    starts: "array[int]"  # row i is at starts[i]:starts[i + 1]
    columns: "array[int]"  # ascending within a row
    values: _Values = _Values()  # never 0
    denominator: int = 1

    if TYPE_CHECKING:
        integers: compressed.Integers = field(init=False)

    def __post_init__(self) -> None:
        for name, code in ("starts", "q"), ("columns", "i"):  # as the compiled code reads them
            if getattr(given := vars(self)[name], "typecode", None) != code:
                vars(self)[name] = array(code, given)

    @classmethod
    def from_sparse_rows(cls, rows: Iterable[Iterable[tuple[int, Rational]]]) -> "Matrix":
        """From each row's (column, entry) pairs, with distinct, ascending columns."""
        starts, columns = array("q", [0]), array("i")
        entries: list[Rational] = []
        for row in rows:
            for j, entry in row:
                if entry:
                    columns.append(j)
                    entries.append(entry)
            starts.append(len(columns))
        denominator = math.lcm(*{entry.denominator for entry in entries})
        values = [entry.numerator * (denominator // entry.denominator) for entry in entries]
        return cls(starts, columns, values, denominator)

    @classmethod
    def from_rows(cls, rows: Iterable[Iterable[Rational]]) -> "Matrix":
        """From the rows of a table that is known to be square."""
        return cls.from_sparse_rows(map(enumerate, rows))

    @classmethod
    def from_entries(cls, n: int, entries: Iterable[tuple[int, int, Rational]]) -> "Matrix":
        """From (i, j, M_ij) in any order, counted from 0. Repeated places add up."""
        rows: list[dict[int, Rational]] = [{} for _ in range(n)]
        for i, j, entry in entries:
            rows[i][j] = rows[i].get(j, 0) + entry
        return cls.from_sparse_rows(sorted(row.items()) for row in rows)

    @property
    def n(self) -> int:
        return len(self.starts) - 1

    def row(self, i: int) -> Iterator[tuple[int, int]]:
        """The (column, scaled integer) pairs of row i that are not zero."""
        start, end = self.starts[i], self.starts[i + 1]
        return zip(self.columns[start:end], self.integers[start:end], strict=True)

    def unscaled(self, value: int) -> Rational:
        """What a scaled integer stands for."""
        whole, rest = divmod(value, self.denominator)
        return Fraction(value, self.denominator) if rest else whole

    def entries(self) -> Iterator[tuple[int, int, Rational]]:
        """Each (i, j, M_ij) that is not zero, row by row."""
        for i in range(self.n):
            for j, value in self.row(i):
                yield i, j, self.unscaled(value)

    def tolist(self) -> list[list[Rational]]:
        rows: list[list[Rational]] = [[0] * self.n for _ in range(self.n)]
        for i, j, entry in self.entries():
            rows[i][j] = entry
        return rows

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Exact, unless `dtype` says otherwise: of int64 where that holds it, else of objects."""
        import numpy as np

        if copy is False:
            raise ValueError("a sparse matrix cannot become an array without a copy")
        if dtype is None:
            fits = self.denominator == 1 and all(abs(value) < 2**63 for value in self.integers)
            dtype = np.int64 if fits else object
        dense = np.zeros((self.n, self.n), dtype)
        for i, j, entry in self.entries():
            dense[i, j] = entry
        return dense

    def transposed(self) -> "Matrix":
        """It is made once, and a symmetric matrix is its own."""
        return self._other_transpose or self

    def laplacian(self) -> "Matrix":
        """D − M, with D the diagonal matrix of row sums."""
        starts, columns, values = compressed.laplacian(self.starts, self.columns, self.integers)
        laplacian = in_lowest_terms(starts, columns, values, self.denominator)
        is_known = "_other_transpose" in vars(self)
        return known_symmetric(laplacian) if is_known and self.is_symmetric() else laplacian

    def is_symmetric(self) -> bool:
        return self._other_transpose is None

    @functools.cached_property
    def _other_transpose(self) -> "Matrix | None":
        own = self.starts, self.columns, self.integers
        other = compressed.transposed(*own)
        return None if other == own else Matrix(*other, self.denominator)

    @functools.cached_property
    def _listed(self) -> list[int]:
        return self.integers if isinstance(self.integers, list) else self.integers.tolist()

    def __getstate__(self) -> dict[str, Any]:
        """The fields, without what is cached."""
        fields = {name: vars(self)[name] for name in ("starts", "columns", "denominator")}
        return fields | {"values": self.integers}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Matrix.__init__(self, **state)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.__getstate__() == other.__getstate__()

    def __repr__(self) -> str:
        return f"<{self.n} x {self.n} matrix with {len(self.columns)} nonzero entries>"


def known_symmetric(matrix: Matrix) -> Matrix:
    """The same matrix, which is spared the test."""
    vars(matrix)["_other_transpose"] = None
    return matrix


def in_lowest_terms(
    starts: "array[int]", columns: "array[int]", values: compressed.Integers, denominator: int
) -> Matrix:
    common = compressed.common_divisor(denominator, values)
    reduced = values if common == 1 else [value // common for value in values]
    return Matrix(starts, columns, reduced, denominator // common)


@dataclass(frozen=True)
class Network:
    """One or more exact matrices over the same cells, with any names and types."""

    matrices: Sequence[Matrix]
    names: Sequence[str] | None = None
    # A name or "" for each matrix, and a number from 1 for each cell; empty where there are none.
    edge_types: Sequence[str] = field(default=(), kw_only=True, repr=False)
    cell_types: Sequence[int] = field(default=(), kw_only=True, repr=False)
    # What pictures call type 1, type 2 and so on.
    type_names: Sequence[str] = field(default=(), kw_only=True, repr=False, compare=False)

    def __post_init__(self) -> None:
        sizes = sorted({matrix.n for matrix in self.matrices})
        if len(sizes) > 1:
            raise InputError(f"the matrices differ in size: {sizes[0]} and {sizes[-1]} cells")
        if not sizes or not sizes[0]:
            raise InputError("the matrix is empty")

    @property
    def n(self) -> int:
        return self.matrices[0].n

    @functools.cached_property
    def preserved(self) -> Sequence[Matrix]:
        """What a subspace has to be invariant under: the matrices, and one for any cell types.

        That is diagonal. If x_i = ±x_j, then t_i x_i = ±t_j x_j, so the types agree or both are 0.
        """
        if not self.cell_types:
            return self.matrices
        return [*self.matrices, Matrix.from_sparse_rows([t] for t in enumerate(self.cell_types))]

    @property
    def titles(self) -> list[str]:
        """A name or "" for each of the `preserved` matrices."""
        edge_types = self.edge_types or [""] * len(self.matrices)
        return [*edge_types, *["cell types"] * bool(self.cell_types)]

    def layers(self) -> list[tuple[str, Matrix]]:
        """The matrices that are edges, with their titles."""
        layers = zip(self.titles, self.preserved, strict=True)
        return [layer for k, layer in enumerate(layers) if not self._holds_types(k)]

    def types(self) -> list[str]:
        """The name of each cell's type; empty if there are none."""
        columns, names = [], dict(enumerate(self.type_names, 1))
        for index, matrix in reversed(list(enumerate(self.preserved))):
            if self._holds_types(index):
                numbers = (sum(number for _, number in matrix.row(cell)) for cell in range(self.n))
                columns.append([names.get(number, f"type {number}") for number in numbers])
                names = {}  # they are those of the last types given
        return [", ".join(names) for names in zip(*columns, strict=True)]

    def _holds_types(self, index: int) -> bool:
        """The types of a quotient, or of a network that got more, live on as a titled matrix."""
        entries = self.preserved[index].entries()
        is_titled = index > 0 and self.titles[index] == "cell types"
        return is_titled and all(i == j for i, j, _ in entries)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """The matrix, or a stack of them if there are several. Cell types are left out."""
        import numpy as np

        first, *others = (matrix.__array__(dtype, copy) for _, matrix in self.layers())
        return np.stack([first, *others]) if others else first

    def name(self, cell: int) -> str:
        """A cell's name, or its number from 1."""
        return self.names[cell] if self.names else str(cell + 1)

    def sources(self, among: Iterable[int] | None = None) -> list[int]:
        """The cells with no input from another cell, of all or of these."""
        cells = range(self.n) if among is None else among
        return [i for i in cells if all(j == i for m in self.matrices for j, _ in m.row(i))]

    def breadth_first(self) -> list[int]:
        """The cells, each next to an earlier one where possible: a good order to branch in."""
        neighbors: list[set[int]] = [set() for _ in range(self.n)]
        for matrix in self.matrices:
            for i in range(self.n):
                for j in matrix.columns[matrix.starts[i] : matrix.starts[i + 1]]:
                    neighbors[i].add(j)
                    neighbors[j].add(i)
        order: list[int] = []
        unseen = set(range(self.n))
        for root in range(self.n):
            if root in unseen:
                unseen.remove(root)
                component = [root]
                for cell in component:
                    found = neighbors[cell] & unseen
                    unseen -= found
                    component += sorted(found)
                order += component
        return order
