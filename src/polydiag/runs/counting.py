"""What `count` gives: by parts where they pay, and else by a search of the whole network."""

import dataclasses
import functools
import math
from collections import Counter
from collections.abc import Generator
from contextlib import closing, suppress

from polydiag.deadline import Deadline
from polydiag.errors import IncompleteError, InputError
from polydiag.network import Network
from polydiag.runs import progress
from polydiag.runs.job import Job

_ALLOWANCE = 400_000  # a second or two of work, before a checkpoint or a shard needs subtrees
_GLANCE = 0.7  # seconds


def count(job: Job, up_to_symmetry: bool = False, by_dimension: bool = False) -> Counter[int]:
    """The number of subspaces or orbits of each dimension; or one number, under any keys."""
    found = Counter[int]()
    try:
        if job.settings.checkpoint:
            from polydiag.runs import resumable

            stream = resumable.counts(job, up_to_symmetry, by_dimension, by_parts)
        else:
            stream = _counts(job, up_to_symmetry, by_dimension)
        with closing(stream):
            for counts in stream:
                found.update(counts)
    except IncompleteError as error:
        if found.total():
            things = "orbits" if up_to_symmetry else "subspaces"
            error.add_note(f"there are at least {progress.abridged(found.total())} {things}")
        if not job.deadline.remaining:
            error.add_note(_advice(job, up_to_symmetry))
        raise
    return +found


def at_least(job: Job) -> int:
    """What a glance at the parts proves of the number of subspaces."""
    settings = dataclasses.replace(
        job.settings,
        deadline=Deadline(min(_GLANCE, job.deadline.remaining / 2)),
        **dict.fromkeys(("model", "shard", "checkpoint", "cluster")),
        backend="native",
    )
    most, token = 0, progress.watcher.set(None)
    with suppress(IncompleteError, InputError):
        # Synchrony needs no spectrum, so it is known long before the rest.
        easier = dataclasses.replace(job.query, kind="synchrony")
        for query in (easier, job.query) if job.query.kind == "all" else (job.query,):
            for counts in by_parts(Job(job.network, query, settings), False):
                most = max(most, counts.total())
    progress.watcher.reset(token)
    return most


def by_parts(job: Job, by_dimension: bool) -> Generator[Counter[int]]:
    """One count, or none if the kernel should search the whole network."""
    if not job.may_use_parts or job.is_quick:
        return
    from polydiag.runs.parts import OutOfWork

    shard = job.settings.shard
    size = job.network.n + sum(len(matrix.values) for matrix in job.network.matrices)
    allowance = _ALLOWANCE + 20 * size if shard or job.settings.checkpoint else math.inf
    parts = functools.partial(job.parts, by_dimension=by_dimension, allowance=allowance)
    if not (run := parts()).pays:
        return
    with suppress(OutOfWork):
        others = Counter[int]()
        if job.query.kind == "anti-synchrony":
            (others,) = parts("synchrony").counts()
        for counts in run.counts():
            counts -= others
            if shard:  # each does the same work, so they only have to agree on the shares
                ahead = shard.total - shard.number
                counts = Counter({key: (c + ahead) // shard.total for key, c in counts.items()})
            yield counts


def _counts(job: Job, up_to_symmetry: bool, by_dimension: bool) -> Generator[Counter[int]]:
    """They add up to the whole."""
    if not up_to_symmetry:
        is_done = False
        for counts in by_parts(job, by_dimension):
            is_done = True
            yield counts
        if is_done:
            return
    if job.is_native:
        run = job.begin(
            "orbits" if up_to_symmetry else "count", "dimensions" if by_dimension else "count"
        )
        if run.defers_to_walk:
            orbits = job.walk()
        elif up_to_symmetry and run.problem.subgroup.order < job.symmetry.order:
            orbits = job.orbits()
        else:
            with closing(run.reports()) as reports:
                yield from (report.counts(up_to_symmetry) for report in reports)
            return
    else:
        orbits = job.orbits() if up_to_symmetry else ((c, 1) for c in job.colorings())
    with closing(orbits):
        yield from (Counter({c.dimension: 1 if up_to_symmetry else size}) for c, size in orbits)


def _advice(job: Job, up_to_symmetry: bool) -> str:
    """The first option that would make this count easier."""
    if not job.is_native:
        return "--backend native counts without listing"
    if up_to_symmetry:
        return "without --up-to-symmetry, independent parts are counted apart"
    if job.query.kind != "synchrony":
        return "--kind synchrony is often far quicker"
    if _has_alike_sources(job.network):
        return "if cells without input cannot synchronize, give --distinct-sources"
    if not job.settings.checkpoint:
        return "--max-dim or --cell-types narrows the search, and --checkpoint keeps its progress"
    return "--max-dim or --cell-types narrows the search"


def _has_alike_sources(network: Network) -> bool:
    loops = [tuple(dict(m.row(i)).get(i) for m in network.matrices) for i in network.sources()]
    return len(set(loops)) < len(loops)
