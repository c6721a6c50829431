"""The whole list of subspaces or orbits in order, or an early refusal if it is too long."""

import heapq
import struct
import time
from collections.abc import Generator
from contextlib import closing, suppress
from typing import Any

from polydiag.coloring import Coloring, trusted
from polydiag.deadline import Deadline, checked
from polydiag.errors import IncompleteError, InputError
from polydiag.explanation import heard_by
from polydiag.lattices.containment import MAX_ENTRIES
from polydiag.query import Query
from polydiag.runs import counting, methods, streams
from polydiag.runs.job import Job
from polydiag.symmetry.orbits import fewest_orbits
from polydiag.tasks import Task

# Seconds of listing that make a glance at the parts worth its time, and a count. So does a list
# that is large, by its members or by their entries.
_BEFORE_GLANCE, _BEFORE_COUNT = 0.5, 20.0
_MANY_MEMBERS, _MANY_ENTRIES = 100_000, 10_000_000
_COUNTING = 2.0  # seconds
_RUN_ENTRIES = 200_000  # that are sorted at once, since a sort cannot be interrupted

_Member = tuple[Coloring, int]  # with the size of its orbit, or 1


def whole_list(job: Job, orbits: bool, most: int, verdict: str) -> list[_Member]:
    """By dimension and then by entries. Past `most`, `verdict` ends the error's message."""
    n, things = job.network.n, "orbits" if orbits else "subspaces"
    if most * n > MAX_ENTRIES:
        most, things = MAX_ENTRIES // n, f"{things} of {n:,} cells"
    refusal = InputError(f"more than {most:,} {things} are {verdict}")
    layout = struct.Struct(f"{n}h")  # a quarter of the memory, while the list may yet be refused
    with closing(_members(job, orbits, most, refusal)) as found:
        packed = [(layout.pack(*coloring), size) for coloring, size in found]
    colors = [*range(n + 1), *range(-n, 0)]  # so that equal entries share one object
    runs, length = [], _RUN_ENTRIES // n
    while packed:
        job.deadline.check()
        run = [(trusted([colors[k] for k in layout.unpack(c)]), s) for c, s in packed[-length:]]
        runs.append(sorted((coloring.dimension, coloring, size) for coloring, size in run))
        del packed[-length:]
    return [(coloring, size) for _, coloring, size in checked(heapq.merge(*runs))]


def _members(job: Job, orbits: bool, most: int, refusal: InputError) -> Generator[_Member]:
    """Refuses as soon as the twins, a count or the members show that they are too many."""
    has_all_synchrony = job.query in (Query("all"), Query("synchrony"))
    if orbits and has_all_synchrony and fewest_orbits(job.symmetry) > most:
        raise refusal
    enough = most * (job.symmetry.order if orbits else 1)  # no orbit is larger than the group
    proofs = [(_BEFORE_GLANCE, lambda: counting.at_least(job, eager=True) > enough)]
    if job.is_native:
        proofs.append((_BEFORE_COUNT, lambda: _counts_past(job, orbits, most)))
    start, many = time.monotonic(), min(_MANY_MEMBERS, _MANY_ENTRIES // job.network.n)
    stream: Generator[Any] = streams.orbits(job) if orbits else streams.colorings(job)
    with closing(stream):
        for number, member in enumerate(stream):
            is_due = proofs and (number >= many or time.monotonic() - start > proofs[0][0])
            if number == most or (is_due and proofs.pop(0)[1]()):
                raise refusal
            yield member if orbits else (member, 1)


def _counts_past(job: Job, orbits: bool, most: int) -> bool:
    """Whether a short count by the kernel finds more than `most`.

    The kernel may have only a subgroup. An orbit under the whole group is then a union of at most
    [whole : kernel's] of the kernel's orbits.
    """
    brief = job.but(deadline=Deadline(min(_COUNTING, job.deadline.remaining / 4)), cluster=None)
    steps = methods.KERNEL.search(brief, Task("count", "binary" if orbits else "count"))
    total, enough = 0, most * (job.symmetry.order if orbits else 1)
    with suppress(IncompleteError), heard_by(None), closing(steps):
        for step in steps:
            brief.deadline.check()
            if not isinstance(step, int) and step.left:
                weight = len(step.items) * step.left().subgroup.order
                if (total := total + (weight if orbits else sum(step.counts.values()))) > enough:
                    return True
    return False
