"""What every public function takes as its matrix, and the options that say how to read it."""

import dataclasses
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypedDict, Unpack

from polydiag.errors import InputError
from polydiag.network import Matrix, Network, Rational
from polydiag.reading import FORMATS, files
from polydiag.reading.exact.numbers import Numbers, shown
from polydiag.reading.limits import MAX_SPARSE_CELLS
from polydiag.reading.request import Reading, Request, within

__all__ = [
    "MAX_SPARSE_CELLS",
    "InputOptions",
    "MatrixLike",
    "check_keywords",
    "load",
    "load_all",
    "readings",
]

# A path or "-", nested lists, a NumPy or SciPy array, a NetworkX graph, or what `show` returns.
MatrixLike: TypeAlias = Any


class InputOptions(TypedDict, total=False):
    """The input options of the commands, which docs/input.md describes."""

    also: Sequence[MatrixLike]
    laplacian: bool
    transpose: bool
    cell_types: str | os.PathLike[str] | Iterable[Any] | Mapping[Any, Any] | None
    distinct_sources: bool
    select: int | str | None
    tolerance: float | str | Fraction | None
    directed: bool | None
    input_format: str | None


def load(matrix: MatrixLike, max_cells: int, **options: Unpack[InputOptions]) -> Network:
    """The one network that a file or an object holds, or that `select` chooses."""
    (reading,) = readings(matrix, max_cells, options, several=False)
    return reading.network


def load_all(
    matrix: MatrixLike, max_cells: int, **options: Unpack[InputOptions]
) -> Iterator[Network]:
    """Each network of a file, as it is read."""
    return (reading.network for reading in readings(matrix, max_cells, options, several=True))


def readings(
    matrix: MatrixLike, max_cells: int, options: InputOptions, several: bool
) -> Iterator[Reading]:
    """The networks with every option applied, and how they were understood."""
    _check(options)
    others = [
        (files.name_of(other) or "also", reading)
        for other in _listed(options.get("also"))
        for reading in _read(other, max_cells, options, lenient=True)
    ]
    typed = _typing(options, max_cells)
    for reading in _read(matrix, max_cells, options, several=several):
        for place, other in others:
            reading = _joined(reading, other, place)
        yield typed(reading)


def _typing(options: InputOptions, max_cells: int) -> Callable[[Reading], Reading]:
    given, distinct = options.get("cell_types"), bool(options.get("distinct_sources"))
    if given is None and not distinct:
        return lambda reading: reading
    from polydiag.reading.cell_types import CellTypes, with_types

    types = None if given is None else CellTypes(given, max_cells)
    return lambda reading: with_types(reading, types, distinct)


def check_keywords(options: Mapping[str, object], known: type) -> None:
    if unknown := options.keys() - known.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")


def _check(options: InputOptions) -> None:
    check_keywords(options, InputOptions)
    if options.get("input_format") not in (None, *FORMATS):
        name = shown(options["input_format"])
        raise InputError(f"unknown input format {name}; choose from {', '.join(FORMATS)}")
    if options.get("directed") not in (None, True, False):
        raise InputError(f"directed is True, False or None, not {options['directed']!r}")


def _tolerance(value: object) -> Rational | None:
    if value is None:
        return None
    with within("the tolerance"):
        tolerance = Numbers().of(value)
    if tolerance < 0:
        raise InputError(f"the tolerance must not be negative, as {value} is")
    return tolerance


def _listed(also: Any) -> list[MatrixLike]:
    """The further matrices, even if one was given without a list around it."""
    if also is None:
        return []
    if isinstance(also, list | tuple):
        first = also[0] if also else None
        is_row = isinstance(first, list | tuple) and first and not hasattr(first[0], "__len__")
        return [also] if is_row else list(also)
    is_many = isinstance(also, Iterator) or getattr(also, "ndim", 0) == 3
    return list(also) if is_many else [also]


def _read(
    matrix: MatrixLike, max_cells: int, options: InputOptions, **manner: bool
) -> Iterator[Reading]:
    """The networks of one file or object, transposed and as Laplacians if that is asked for."""
    request = Request(
        max_cells,
        Numbers(_tolerance(options.get("tolerance"))),
        options.get("directed"),
        options.get("select"),
        options.get("input_format"),
    )
    for reading in files.read(matrix, request, **manner):
        matrices = reading.network.matrices
        if options.get("transpose"):
            matrices = [m.transposed() for m in matrices]
        for doubt in _doubts(matrices, request):
            files.warn(files.name_of(matrix), doubt)
        if options.get("laplacian"):
            matrices = [m.laplacian() for m in matrices]
        if matrices is not reading.network.matrices:
            reading = reading._replace(
                network=dataclasses.replace(reading.network, matrices=matrices)
            )
        yield reading


def _doubts(matrices: Sequence[Matrix], request: Request) -> Iterator[str]:
    if request.numbers.maybe_rounded and request.numbers.tolerance is None:
        from polydiag.reading.exact import rounding

        yield from filter(None, map(rounding.doubt, matrices))
    if request.directed is False and not all(matrix.is_symmetric() for matrix in matrices):
        yield "this is directed and was read so; --undirected is for edge lists only"


def _joined(reading: Reading, other: Reading, place: str) -> Reading:
    from polydiag.reading.matching import joined

    doubts: list[str] = []
    with within(place):
        reading = joined(reading, other, doubts)
    for doubt in doubts:
        files.warn(place, doubt)
    return reading
