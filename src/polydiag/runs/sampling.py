"""What `solve --sample` gives: subspaces drawn uniformly and independently."""

import functools
import random
import warnings
from collections.abc import Generator

from polydiag import thresholds
from polydiag.coloring import Coloring
from polydiag.errors import PolydiagWarning
from polydiag.runs import methods
from polydiag.runs.counting import Count
from polydiag.runs.job import Job
from polydiag.scheduler import finish
from polydiag.tasks import Goal, Steps, Task, at_ranks


def samples(job: Job, number: int, seed: int | None, up_to_symmetry: bool) -> Generator[Coloring]:
    if not number:
        return
    job, rng = job.but(jobs=1), random.Random(seed)  # One thread always takes the same way.
    count = Count(job, task := Task("orbits" if up_to_symmetry else "count", "count"))
    if not (total := count.finish().total()):
        warnings.warn("there is no such subspace to draw", PolydiagWarning, stacklevel=2)
        return
    method = (
        methods.BY_QUOTIENTS if count.winner == methods.BY_QUOTIENTS.name else methods.whole(job)
    )
    draw = count.draw or functools.partial(_at_random_ranks, job, method, task.goal, total)
    while number:
        drawn = finish(draw(min(number, thresholds.BATCH // job.network.n), rng), job.deadline)
        number -= len(drawn)
        yield from drawn


def _at_random_ranks(
    job: Job, method: methods.Method, goal: Goal, total: int, number: int, rng: random.Random
) -> Steps[list[Coloring]]:
    """Go through the orbits once more, and stop at so many of the subspaces that they hold."""
    wanted = [(None, rng.randrange(total)) for _ in range(number)]
    steps = method.search(job, Task(goal))
    drawn = yield from at_ranks(steps, wanted, lambda _: None, by_size=goal == "count")
    for place in range(number) if goal == "count" else ():
        drawn[place] = job.symmetry.random_member(drawn[place], rng)
        yield job.network.n
    return drawn
