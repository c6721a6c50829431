"""`blocks`: the independent stability problems of a pattern."""

import functools
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack, overload

from polydiag.api.inputs import MAX_SPARSE_CELLS, InputOptions, MatrixLike, load
from polydiag.api.pictures import titled
from polydiag.coloring import Coloring
from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.reading.request import counted
from polydiag.reading.vectors import as_coloring
from polydiag.subspaces.invariance import check_invariant
from polydiag.transverse.cost import check_array, check_basis
from polydiag.transverse.decomposition import Row, decompose
from polydiag.writing.vectors import classes

if TYPE_CHECKING:
    from polydiag.api.subspaces import VectorLike
    from polydiag.transverse.arithmetic import Array
    from polydiag.transverse.basis import Basis


@dataclass(init=False, repr=False, eq=False)  # the fields are a data frame's columns
class Block:
    """One transverse block. Its arrays are computed when they are first used."""

    size: int
    equivalence_class: int  # from 1; equivalent blocks have the same stability
    colors: tuple[int, ...]  # those that it perturbs, without signs; 0 is the zero cells
    cells: tuple[str, ...]  # of each of those colors, as in a partition by name

    def __init__(self, whole: "Blocks", index: int, start: int) -> None:
        row = whole._decomposition.rows[index]
        self.size, self.equivalence_class, self.colors = row.size, row.equivalence_class, row.colors
        self.cells = tuple(whole._cells[color] for color in row.colors)
        self._whole, self._span = whole, (start, start + row.size)

    @functools.cached_property
    def basis(self) -> "Array":
        """Its orthonormal columns of `Blocks.basis`."""
        return self._whole._basis.columns(*self._span)

    @functools.cached_property
    def matrices(self) -> "Array":
        """`basis.T @ M @ basis` for each matrix M of the network."""
        return self._whole._basis.matrices(*self._span)

    @property
    def coordinate_colors(self) -> "Array":
        """The color on whose cells each column of `basis` lies."""
        return self._whole.coordinate_colors[slice(*self._span)]

    def __repr__(self) -> str:
        return f"<block of size {self.size}, class {self.equivalence_class}, colors {self.colors}>"


class Blocks(Sequence[Block]):
    """The transverse blocks of a pattern, in the order in which they stand on the diagonal."""

    coloring: Coloring  # the pattern, whose colors the blocks name
    confirmed: bool  # whether the sizes, classes and colors agree with exact arithmetic

    def __init__(self, network: Network, coloring: Coloring) -> None:
        self._network, self.coloring = network, coloring
        self._decomposition = decompose(network, coloring, with_bases=True)
        self.confirmed = self._decomposition.is_confirmed
        self._cells = classes(coloring, coloring.names)
        self._cells[0] = f"0={self._cells[0]}"
        self._blocks: list[Block] = []
        self._dimension = 0
        for index, row in enumerate(self._decomposition.rows):
            self._blocks.append(Block(self, index, self._dimension))
            self._dimension += row.size

    @functools.cached_property
    def basis(self) -> "Array":
        """The change of basis: orthonormal columns that span the subspace's complement."""
        check_array("the basis", self._network.n, self._dimension)
        return self._basis.columns(0, self._dimension)

    @functools.cached_property
    def matrices(self) -> "Array":
        """`basis.T @ M @ basis` for each M: block diagonal, or upper triangular if directed."""
        check_array("the matrices", len(self._network.preserved), *[self._dimension] * 2)
        return self._basis.matrices(0, self._dimension)

    @functools.cached_property
    def coordinate_colors(self) -> "Array":
        """The color on whose cells each column of `basis` lies."""
        import numpy as np

        return np.array([max(k, 0) for row in self._decomposition.rows for k in row.sorts], int)

    @property
    def residual(self) -> float:
        """The largest entry that `matrices` sets to zero, relative to the largest weight."""
        return self._basis.residual

    def _save(self, output: str | os.PathLike[str], file_format: str) -> None:
        from polydiag.atomic import replacing
        from polydiag.writing import arrays

        match file_format:
            case "npz":
                each = {f"block_{k}": block.matrices for k, block in enumerate(self, 1)}
                content = arrays.as_npz(self._arrays() | each)
            case "mat":  # MATLAB stacks matrices along the last axis
                pages = [block.matrices.transpose(1, 2, 0) for block in self]
                whole = self.matrices.transpose(1, 2, 0)
                content = arrays.as_mat(self._arrays() | {"matrices": whole, "blocks": pages})
            case _:
                content = self._picture(file_format)
        with replacing(output) as scratch:
            scratch.write_bytes(content)

    def _arrays(self) -> dict[str, Any]:
        import numpy as np

        return {
            "basis": self.basis,
            "matrices": self.matrices,
            "coordinate_colors": self.coordinate_colors,
            "sizes": np.array([block.size for block in self], int),
            "classes": np.array([block.equivalence_class for block in self], int),
            "coloring": np.array(self.coloring),
            "residual": self.residual,
            "confirmed": self.confirmed,
        }

    def _picture(self, file_format: str) -> bytes:
        from polydiag.drawing import blocks as drawing

        caption = f"{counted(len(self), 'transverse block')}, residual {self.residual:.1g}"
        picture = drawing.Transformed(
            self.matrices,
            self._network.titles,
            self._basis.scales,
            [block.size for block in self],
            self.coordinate_colors,
            caption + ", not confirmed" * (not self.confirmed),
        )
        return drawing.rendered(picture, file_format)

    @functools.cached_property
    def _basis(self) -> "Basis":
        from polydiag.transverse.basis import Basis

        check_basis(self._network, self.coloring)
        return Basis(self._network, self.coloring, self._decomposition)

    @overload
    def __getitem__(self, index: int) -> Block: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Block]: ...
    def __getitem__(self, index: int | slice) -> Block | Sequence[Block]:
        return self._blocks[index]

    def __len__(self) -> int:
        return len(self._blocks)

    def __repr__(self) -> str:
        sizes = [str(block.size) for block in self[:20]] + ["..."] * (len(self) > 20)
        return (
            f"<transverse blocks of sizes {' '.join(sizes)}>" if self else "<no transverse block>"
        )


def blocks(
    matrix: MatrixLike,
    vector: "VectorLike",
    *,
    output: str | os.PathLike[str] | None = None,
    **options: Unpack[InputOptions],
) -> Blocks:
    """Split the perturbations across an invariant subspace into the finest independent blocks.

    `output` names a .npz or .mat file for the arrays, or a .svg, .pdf or .png file for a picture.

    >>> path = [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]]
    >>> [block] = blocks(path, [1, 2, 2, 1])
    >>> block
    <block of size 2, class 1, colors (1, 2)>
    >>> block.matrices[0].round(6).tolist()
    [[0.0, 1.0], [1.0, -1.0]]
    """
    file_format = None if output is None else _checked_format(output)
    network, coloring = _pattern(matrix, vector, options)
    if file_format:
        _check_size(network, coloring, file_format)
    found = Blocks(titled(network, matrix, options), coloring)
    if output and file_format:
        found._save(output, file_format)
    return found


def table(matrix: MatrixLike, vector: "VectorLike", **options: Unpack[InputOptions]) -> list[Row]:
    """The same blocks without their arrays, which often takes no floating point at all."""
    return decompose(*_pattern(matrix, vector, options)).rows


def _checked_format(path: str | os.PathLike[str]) -> str:
    """The format of an output file. Says now, not after the work, what would keep it unwritten."""
    from polydiag.drawing import blocks as drawing
    from polydiag.writing import arrays

    formats = (*arrays.FORMATS, *drawing.FORMATS)
    file_format = os.path.splitext(path)[1][1:].lower()
    if file_format not in formats:
        raise InputError(f"{path}: the name must end in one of .{', .'.join(formats)}")
    if not os.path.isdir(folder := os.path.dirname(path) or "."):
        raise InputError(f"{path}: cannot write: there is no folder {folder}")
    if file_format == "mat":
        arrays.matlab_library()
    elif file_format in drawing.FORMATS:
        drawing.library()
    return file_format


def _check_size(network: Network, coloring: Coloring, file_format: str) -> None:
    """Likewise for a file that would be too large."""
    from polydiag.drawing import blocks as drawing

    dimension, count = network.n - coloring.dimension, len(network.preserved)
    if file_format in drawing.FORMATS:
        drawing.check_size(dimension, count)
    else:
        check_array("the basis", network.n, dimension)
        check_array("the matrices", count, dimension, dimension)
    check_basis(network, coloring)


def _pattern(
    matrix: MatrixLike, vector: "VectorLike", options: InputOptions
) -> tuple[Network, Coloring]:
    network = load(matrix, MAX_SPARSE_CELLS, **options)
    coloring = as_coloring(vector, network)
    check_invariant(network, coloring)
    return network, coloring
