"""`solve` and `count`."""

import os
import warnings
from collections.abc import Iterator
from typing import Any, Literal, Unpack, cast, overload

from polydiag import search
from polydiag.api.inputs import (
    MAX_SPARSE_CELLS,
    InputOptions,
    MatrixLike,
    check_keywords,
    load,
    readings,
)
from polydiag.api.questions import PinOptions, pinned, read_quotient
from polydiag.coloring import Coloring, Kind, each_named
from polydiag.deadline import Deadline, enforced, enforced_stream
from polydiag.errors import BackendError, InputError, PolydiagWarning
from polydiag.network import Network
from polydiag.phases import phase
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.runs.counting import Count
from polydiag.runs.job import Job
from polydiag.runs.listing import Listing
from polydiag.runs.settings import Settings, parse_shard
from polydiag.tasks import Task


class SearchOptions(InputOptions, PinOptions, total=False):
    kind: Kind
    min_dim: int | None
    max_dim: int | None
    with_quotient: MatrixLike
    time_limit: float | None
    backend: str | None
    model: str | None
    jobs: int | None
    cluster: Any  # an address, or a Dask client or cluster


class RunOptions(SearchOptions, total=False):
    shard: str | tuple[int, int] | None
    checkpoint: str | os.PathLike[str] | None


def solve(
    matrix: MatrixLike,
    *,
    limit: int | None = None,
    sort: bool = False,
    up_to_symmetry: bool = False,
    sample: int | None = None,
    seed: int | None = None,
    **options: Unpack[RunOptions],
) -> Iterator[Coloring]:
    """Each invariant polydiagonal subspace, lazily and in no promised order.

    The options are those of `polydiag solve`. Bad input raises at the call. A search that is cut
    short raises `IncompleteError`, after yielding what it found. With `checkpoint`, what earlier
    calls found is kept in that folder and yielded first. With `sample`, so many are drawn,
    uniformly and independently.

    >>> [str(c) for c in solve([[0, -1, 2], [0, -1, 0], [2, -1, 0]], kind="synchrony", sort=True)]
    ['1 2 1', '1 2 3']
    """
    with enforced(Deadline(options.get("time_limit"))):
        job = prepare_large(matrix, **options)
    listing = Listing(job, limit, sort, up_to_symmetry, sample, seed)
    if job.settings.checkpoint:
        from polydiag.runs.resumable import colorings

        stream = colorings(listing)
    else:
        stream = listing.colorings()
    if names := job.network.names:
        stream = each_named(stream, names)
    return stream if job.deadline.is_far else enforced_stream(job.deadline, stream)


@overload
def count(
    matrix: MatrixLike,
    *,
    up_to_symmetry: bool = False,
    by_dimension: Literal[False] = False,
    **options: Unpack[RunOptions],
) -> int: ...
@overload
def count(
    matrix: MatrixLike,
    *,
    up_to_symmetry: bool = False,
    by_dimension: Literal[True],
    **options: Unpack[RunOptions],
) -> dict[int, int]: ...
def count(
    matrix: MatrixLike,
    *,
    up_to_symmetry: bool = False,
    by_dimension: bool = False,
    **options: Unpack[RunOptions],
) -> int | dict[int, int]:
    """How many subspaces `solve` lists, in all or of each dimension that has any.

    >>> count([[0] * 20] * 20, kind="synchrony")
    51724158235372
    >>> count([[0, 1], [1, 0]], by_dimension=True)
    {0: 1, 1: 2, 2: 1}
    """
    with enforced(Deadline(options.get("time_limit"))):
        counts = counts_of(prepare_large(matrix, **options), up_to_symmetry, by_dimension)
    return dict(sorted(counts.items())) if by_dimension else sum(counts.values())


def counts_of(job: Job, up_to_symmetry: bool, by_dimension: bool) -> dict[int, int]:
    """The number of subspaces or orbits of each dimension; or one number, under any keys."""
    task = Task("orbits" if up_to_symmetry else "count", "dimensions" if by_dimension else "count")
    if job.settings.checkpoint:
        from polydiag.runs import resumable

        return resumable.count(job, task)
    counter = Count(job, task)
    with counter.summed_up():
        return counter.finish()


def prepare(matrix: MatrixLike, **options: Unpack[RunOptions]) -> Job:
    """For the commands that analyze the whole list at once."""
    if (shard := parse_shard(options.pop("shard", None))) and shard.total > 1:
        raise InputError("shard is for solve and count: a part of the list cannot be analyzed")
    if options.pop("checkpoint", None) is not None:
        message = "checkpoint is for solve and count: nothing is saved or resumed here"
        warnings.warn(message, PolydiagWarning, stacklevel=3)
    query, settings = understand(options)
    network = load(matrix, MAX_SEARCH_CELLS, **_input_options(options))
    return _job(network, query, settings, options)


def prepare_large(matrix: MatrixLike, **options: Unpack[RunOptions]) -> Job:
    """For the commands that can go by parts."""
    query, settings = understand(options)
    network = load(matrix, _most_cells(query, settings), **_input_options(options))
    return _job(network, query, settings, options)


def prepare_all(
    matrix: MatrixLike, query: Query, settings: Settings, options: RunOptions
) -> Iterator[tuple[int, Job]]:
    """A job for each matrix of a file, with the number that selects it."""
    found = readings(matrix, _most_cells(query, settings), _input_options(options), several=True)
    select = str(options.get("select"))
    read_next = phase("reading")(lambda: next(found, None))
    for number, reading in enumerate(
        iter(read_next, None), int(select) if select.isdecimal() else 1
    ):
        network = reading.network
        yield reading.number or number, _job(network, query, settings, options)


def understand(options: RunOptions) -> tuple[Query, Settings]:
    """Check the options, and start the clock."""
    check_keywords(options, RunOptions)
    query = Query(
        options.get("kind", "all"),
        options.get("min_dim") or 0,
        options.get("max_dim"),
        quotient=read_quotient(options.get("with_quotient"), options),
    )
    settings = Settings(
        deadline=Deadline(options.get("time_limit")),
        backend=_backend(options.get("backend")),
        model=options.get("model"),
        jobs=options.get("jobs"),
        shard=parse_shard(options.get("shard")),
        checkpoint=options.get("checkpoint"),
        cluster=options.get("cluster"),
    )
    if (settings.jobs or 1) > 1 and (settings.backend != "native" or settings.cluster is not None):
        searcher = settings.backend if settings.cluster is None else "a cluster"
        message = f"--jobs has no effect on {searcher}: it is for the native search on this machine"
        warnings.warn(message, PolydiagWarning, stacklevel=4)
    return query, settings


def _job(network: Network, query: Query, settings: Settings, options: RunOptions) -> Job:
    query = pinned(query, network, options)
    if settings.backend != "native":
        from polydiag.solvers import check

        check(settings.backend, network, query, settings.model)
    return Job(network, query, settings)


def _most_cells(query: Query, settings: Settings) -> int:
    by_parts = query.kind == "synchrony" and settings.decomposes and not query.quotient
    return MAX_SPARSE_CELLS if by_parts else MAX_SEARCH_CELLS


def _backend(name: str | None) -> str:
    if name not in (None, "native") or not (reason := search.unavailable()):
        return name or "native"
    if name:
        raise BackendError(reason)
    warnings.warn(f"using ortools, since {reason}", PolydiagWarning, stacklevel=5)
    return "ortools"


def _input_options(options: RunOptions) -> InputOptions:
    known = InputOptions.__annotations__
    return cast(InputOptions, {name: value for name, value in options.items() if name in known})
