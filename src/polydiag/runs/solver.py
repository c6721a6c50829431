"""The search of a network by a back end that was named."""

from collections.abc import Iterable
from contextlib import closing

from polydiag import solvers, thresholds
from polydiag.coloring import Coloring
from polydiag.runs.job import Job
from polydiag.symmetry.distinct import distinct_orbits, whole_orbits
from polydiag.tasks import Search, Task, one_by_one


def search(job: Job, task: Task) -> Search:
    """A solver cannot tell its work, so that is guessed from its model and its solutions."""
    settings, n = job.settings, job.network.n
    yield n * n // 50
    if settings.decomposes:
        from polydiag.solvers.reduction import Reduction

        reduction = Reduction(settings.backend, job.network, job.query, job.deadline)
        found, has_all = yield from reduction.members(not job.is_leaf)
    else:
        found = solvers.colorings(
            settings.backend, job.network, job.query, settings.model, job.deadline
        )
        has_all = True
    with closing(found):
        members: Iterable[int | tuple[Coloring, int]]
        if task.goal == "orbits" or (task.goal == "count" and not has_all):
            members = distinct_orbits(job.symmetry, found, set())
        else:
            every = found if has_all else whole_orbits(job.symmetry, found)
            members = ((coloring, 1) for coloring in every)
        return (yield from one_by_one(task, members, thresholds.TURN // 100 + 10 * n))
