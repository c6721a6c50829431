"""Matrices as dense text that reads back exactly."""

from collections.abc import Iterator, Sequence

from polydiag.network import Matrix


def format_matrix(matrix: Matrix) -> Iterator[str]:
    """The rows, without line ends. Fractions are written p/q, which is never taken as rounded."""
    for i in range(matrix.n):
        row = ["0"] * matrix.n
        for j, value in matrix.row(i):
            row[j] = str(matrix.unscaled(value))
        yield " ".join(row)


def format_matrices(matrices: Sequence[Matrix]) -> Iterator[str]:
    """One matrix as it is; several under a comment each, so that `--select` picks one."""
    for index, matrix in enumerate(matrices, 1):
        if len(matrices) > 1:
            yield f"# matrix {index} of {len(matrices)}"
        yield from format_matrix(matrix)
