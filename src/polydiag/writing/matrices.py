"""Matrices as text that reads back exactly."""

from collections.abc import Callable, Iterator, Sequence

from polydiag.network import Matrix


def format_matrix(matrix: Matrix) -> Iterator[str]:
    """The rows, without line ends. Fractions are written p/q, which is never taken as rounded."""
    for i in range(matrix.n):
        row = ["0"] * matrix.n
        for j, value in matrix.row(i):
            row[j] = str(matrix.unscaled(value))
        yield " ".join(row)


def format_inline(matrices: Sequence[Matrix]) -> str:
    return " | ".join("; ".join(format_matrix(matrix)) for matrix in matrices)


def format_triplets(matrix: Matrix) -> Iterator[str]:
    """The size, then `i j M_ij` for each nonzero entry: for matrices too large to print densely."""
    yield str(matrix.n)
    yield from (f"{i + 1} {j + 1} {entry}" for i, j, entry in matrix.entries())


def format_market(matrices: Sequence[Matrix]) -> Iterator[str]:
    for matrix in matrices:
        field = "integer" if matrix.denominator == 1 else "real"
        yield f"%%MatrixMarket matrix coordinate {field} general"
        yield f"{matrix.n} {matrix.n} {len(matrix.columns)}"
        yield from (f"{i + 1} {j + 1} {entry}" for i, j, entry in matrix.entries())


def caption(index: int, count: int) -> str:
    return f"# matrix {index} of {count}"


def format_matrices(
    matrices: Sequence[Matrix], style: Callable[[Matrix], Iterator[str]] = format_matrix
) -> Iterator[str]:
    """One matrix as it is; several under a comment each, by which they are read as one network."""
    for index, matrix in enumerate(matrices, 1):
        if len(matrices) > 1:
            yield caption(index, len(matrices))
        yield from style(matrix)
