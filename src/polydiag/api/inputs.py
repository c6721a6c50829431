"""What every public function takes as its matrix, and the options that say how to read it."""

import os
import sys
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias, TypedDict, Unpack

from polydiag.errors import InputError
from polydiag.network import Matrix, Network

MAX_SPARSE_CELLS = 2_000_000

# A path or "-", nested lists, a NumPy or SciPy array, a NetworkX graph, or what `show` returns.
MatrixLike: TypeAlias = Any


class InputOptions(TypedDict, total=False):
    also: Sequence[MatrixLike]
    laplacian: bool
    transpose: bool
    cell_types: str | os.PathLike[str] | Sequence[object] | None
    select: int | str | None
    tolerance: float | str | Fraction | None
    directed: bool | None
    input_format: str | None


def _matrices(source: MatrixLike) -> Sequence[Matrix]:
    if isinstance(source, Network):
        return source.matrices
    if isinstance(source, Matrix):
        return [source]
    try:
        if isinstance(source, str | os.PathLike):
            text = sys.stdin.read() if source == "-" else Path(source).read_text()
            source = [line.split() for line in text.splitlines() if line.strip()]
        rows = [[0 if x == "0" else Fraction(x) for x in row] for row in source]
    except (OSError, ValueError, TypeError) as error:
        raise InputError(str(error)) from None
    if any(len(row) != len(rows) for row in rows):
        raise InputError("the matrix is not square")
    return [Matrix.from_rows(rows)]


def load(matrix: MatrixLike, max_cells: int, **options: Unpack[InputOptions]) -> Network:
    matrices = [m for source in (matrix, *options.get("also", ())) for m in _matrices(source)]
    if options.get("transpose"):
        matrices = [m.transposed() for m in matrices]
    if options.get("laplacian"):
        matrices = [m.laplacian() for m in matrices]
    network = Network(matrices, matrix.names if isinstance(matrix, Network) else None)
    if network.n > max_cells:
        raise InputError(f"{network.n:,} cells are past the limit of {max_cells:,}")
    return network


def load_all(
    matrix: MatrixLike, max_cells: int, **options: Unpack[InputOptions]
) -> Iterator[Network]:
    yield load(matrix, max_cells, **options)
