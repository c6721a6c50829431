"""What `solve --sample` gives: subspaces drawn uniformly and independently."""

import dataclasses
import functools
import random
import warnings
from collections.abc import Callable, Generator
from contextlib import closing

from polydiag.coloring import Coloring
from polydiag.errors import PolydiagWarning
from polydiag.runs import counting
from polydiag.runs.job import Job

_BATCH = 4_000_000  # entries
_MOST_REJECTED = 1000  # for each draw that is kept

_Draw = Callable[[int], list[Coloring]]  # gives so many, or fewer


def samples(job: Job, number: int, seed: int | None, up_to_symmetry: bool) -> Generator[Coloring]:
    if not number:
        return
    rng = random.Random(seed)
    total, draw = (not up_to_symmetry and _by_parts(job, rng)) or _by_rank(job, rng, up_to_symmetry)
    if not total:
        warnings.warn("there is no such subspace to draw", PolydiagWarning, stacklevel=2)
    while total and number:
        drawn = draw(min(number, _BATCH // job.network.n))
        number -= len(drawn)
        yield from drawn


def _by_parts(job: Job, rng: random.Random) -> tuple[int, _Draw] | None:
    if not (job.may_use_parts and (run := job.parts(in_order=True)).pays):
        return None
    total, draw = run.sampler(rng)
    if job.query.kind != "anti-synchrony":
        return total, draw
    wanted = total - job.parts("synchrony").sampler(rng)[0]
    if total > _MOST_REJECTED * wanted > 0:
        return None
    return wanted, lambda number: list(filter(job.query.admits, draw(number)))


def _by_rank(job: Job, rng: random.Random, up_to_symmetry: bool) -> tuple[int, _Draw]:
    """Count, and then go through the orbits again, in an order that is always the same."""
    total = counting.count(job, up_to_symmetry).total()
    again = Job(job.network, job.query, dataclasses.replace(job.settings, jobs=1))
    return total, functools.partial(_at_random_ranks, again, rng, up_to_symmetry, total)


def _at_random_ranks(
    job: Job, rng: random.Random, up_to_symmetry: bool, total: int, number: int
) -> list[Coloring]:
    ranks = sorted((rng.randrange(total) for _ in range(number)), reverse=True)
    drawn, passed = [], 0
    with closing(job.orbits()) as orbits:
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
