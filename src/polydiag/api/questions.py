"""The options that ask a question of particular cells, or give the quotient."""

import dataclasses
import functools
import os
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, TypedDict

from polydiag.api.inputs import InputOptions, MatrixLike, listed, load
from polydiag.coloring import Coloring, join, meet, merges_of
from polydiag.errors import InputError
from polydiag.network import Matrix, Network
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.reading.request import within

# One group of cells, as "A,B" or ["A", "B"] or [0, 1], or a list of such lists.
CellsLike: TypeAlias = str | int | Iterable[Any] | None


class PinOptions(TypedDict, total=False):
    equal: CellsLike
    opposite: CellsLike
    zero: CellsLike
    apart: CellsLike
    inside: Any  # a vector as for `verify`, or several
    containing: Any


def pinned(query: Query, network: Network, options: PinOptions) -> Query:
    """The query with the pins, whose names mean nothing before the network is read."""
    _check_quotient(query.quotient, network)
    if all(options.get(name) is None for name in PinOptions.__annotations__):
        return query
    from polydiag.reading.pins import Cells
    from polydiag.reading.vectors import as_coloring, one_or_many

    cells, n = Cells(network), network.n

    def groups(name: str, least: int, most: int | None = None) -> list[list[int]]:
        with within(f"--{name}"):
            return cells.groups(options.get(name), least, most)

    def vectors(name: str) -> list[Coloring]:
        given = options.get(name)
        with within(f"--{name}"):
            return [] if given is None else [as_coloring(v, network) for v in one_or_many(given)]

    merges = [(first, cell, 1) for first, *others in groups("equal", 2) for cell in others]
    merges += [(i, j, -1) for i, j in groups("opposite", 2, 2)]
    merges += [(cell, cell, -1) for group in groups("zero", 1) for cell in group]
    merges += [merge for vector in vectors("inside") for merge in merges_of(vector)]
    floors = vectors("containing")
    return dataclasses.replace(
        query,
        inside=meet(n, merges) if merges else None,
        containing=functools.reduce(join, floors) if floors else None,
        apart=tuple(sorted({(min(pair), max(pair), 1) for pair in groups("apart", 2, 2)})),
    )


def read_quotient(given: MatrixLike, options: InputOptions) -> tuple[Matrix, ...]:
    """From text, a path or an object, or a list of those. Only the tolerance applies to it."""
    if given is None:
        return ()
    from polydiag.reading.pins import written_matrices

    matrices: list[Matrix] = []
    with within("--with-quotient"):
        for source in listed(given):
            is_text = isinstance(source, str) and not os.path.isfile(source)
            for part in (is_text and written_matrices(source)) or [source]:
                matrices += load(
                    part, MAX_SEARCH_CELLS, tolerance=options.get("tolerance")
                ).matrices
        return tuple(Network(matrices).matrices) if matrices else ()


def _check_quotient(quotient: Sequence[Matrix], network: Network) -> None:
    if quotient and len(quotient) not in (len(network.matrices), len(network.preserved)):
        raise InputError(
            f"--with-quotient needs a matrix for each of the network's {len(network.matrices)}, "
            f"and has {len(quotient)}; repeat the option, or put | between them"
        )
