"""Choose the method for a job. Heavy modules are imported only once they are needed."""

import os
from collections.abc import Generator
from typing import TYPE_CHECKING

from polydiag import search
from polydiag.coloring import Coloring, trusted
from polydiag.runs import progress
from polydiag.runs.job import Job
from polydiag.runs.methods import Kernel, Method, Orbits, Solver, Walk

if TYPE_CHECKING:
    from polydiag.search.planning import Goal
    from polydiag.search.problem import Form

_LARGE = 1000  # cells, which take longer to set up for the kernel than to cut into parts
_SMALL = 64  # cells, whose list starts at once in any case
_TWINS = 3
_FIRST_TRY = 1_500_000_000  # units of the kernel's work: a few seconds on one core


def choose(job: Job, goal: "Goal", form: "Form" = "binary", enough: int | None = None) -> Method:
    """`enough` is a hint that the caller stops after so many."""
    job.deadline.check()
    if not job.is_native:
        return Solver(job)
    may_split = _may_split(job, goal)
    splits_first = may_split and (goal == "list" or _looks_local(job))
    if splits_first and (parts := _parts(job, goal, form, enough)):
        return parts
    found = progress.current().found
    run = job.begin(goal, form, enough)
    whole = Walk(job) if run.defers_to_walk else Kernel(job, run)
    if may_split and not splits_first and not whole.finishes_within(_FIRST_TRY):
        if parts := _parts(job, goal, form, enough):
            progress.current().found = found
        return parts or whole
    return whole


def colorings(job: Job, enough: int | None = None) -> Generator[Coloring]:
    yield from choose(job, "list", enough=enough).colorings()


def orbits(job: Job) -> Orbits:
    yield from choose(job, "orbits").orbits()


def evident_parts(job: Job) -> Method | None:
    """For a count, if they are worth a try before the kernel."""
    is_worth = not search.unavailable() and _may_split(job, "count") and _looks_local(job)
    return _parts(job, "count", "count", None) if is_worth else None


def _switch() -> str | None:
    """`on` or `off`, to check a result by another route."""
    symmetry = os.environ.get("POLYDIAG_SYMMETRY")
    return os.environ.get("POLYDIAG_PARTS") or ("off" if symmetry == "off" else None)


def _may_split(job: Job, goal: "Goal") -> bool:
    from polydiag.search.planning import first_probe

    kind, n = job.query.kind, job.network.n
    if _switch() == "off" or goal == "orbits":
        return False
    if goal == "list":
        return (
            kind == "synchrony" and not job.settings.long_run and (n > _SMALL or _switch() == "on")
        )
    if kind not in ("all", "synchrony", "anti-synchrony"):
        return False
    return _switch() == "on" or n > _LARGE or bool(first_probe(job.problem).left)


def _looks_local(job: Job) -> bool:
    """Whether there are signs of independent choices. A regular graph is for the kernel."""
    from polydiag.algebra.refinement import closure

    n = job.network.n
    if _switch() == "on" or n > _LARGE or job.settings.long_run:  # which cannot change its mind
        return True
    if job.query.kind == "synchrony" and closure(job.network, trusted([1] * n)).dimension > 1:
        return True
    return n - len(job.symmetry.twins) >= _TWINS


def _parts(job: Job, goal: "Goal", form: "Form", enough: int | None) -> Method | None:
    from polydiag.runs import parts

    if goal == "list":
        return parts.for_listing(job, enough, _switch() == "on")
    return parts.for_counting(job, form == "dimensions", _switch() == "on")
