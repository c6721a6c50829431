"""What `solve --sample` gives: subspaces drawn uniformly and independently."""

import functools
import random
import warnings
from collections.abc import Generator
from contextlib import closing

from polydiag.coloring import Coloring
from polydiag.errors import PolydiagWarning
from polydiag.runs import strategy
from polydiag.runs.job import Job

_BATCH = 4_000_000  # entries


def samples(job: Job, number: int, seed: int | None, up_to_symmetry: bool) -> Generator[Coloring]:
    if not number:
        return
    job, rng = job.but(jobs=1), random.Random(seed)  # one thread always takes the same way
    method = strategy.choose(job, "orbits" if up_to_symmetry else "count", "count")
    total = sum(sum(counts.values()) for counts in method.counts(up_to_symmetry))
    if not total:
        warnings.warn("there is no such subspace to draw", PolydiagWarning, stacklevel=2)
        return
    draw = method.sampler(rng) or functools.partial(
        _at_random_ranks, job, rng, up_to_symmetry, total
    )
    while number:
        drawn = draw(min(number, _BATCH // job.network.n))
        number -= len(drawn)
        yield from drawn


def _at_random_ranks(
    job: Job, rng: random.Random, up_to_symmetry: bool, total: int, number: int
) -> list[Coloring]:
    """Go through the orbits once more, and stop at so many of the subspaces that they hold."""
    ranks = sorted((rng.randrange(total) for _ in range(number)), reverse=True)
    drawn, passed = [], 0
    with closing(strategy.orbits(job)) as orbits:
        while ranks:
            coloring, size = next(orbits)
            passed += 1 if up_to_symmetry else size
            while ranks and ranks[-1] < passed:
                job.deadline.check()
                ranks.pop()
                drawn.append(
                    coloring if up_to_symmetry else job.symmetry.random_member(coloring, rng)
                )
    rng.shuffle(drawn)
    return drawn
