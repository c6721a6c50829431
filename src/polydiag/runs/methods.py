"""The methods, with what each needs, and the race between those that a job allows.

Heavy modules are imported only when a method gets its first turn.
"""

import importlib
import math
import os
import warnings
from collections.abc import Callable
from typing import NamedTuple

from polydiag import thresholds
from polydiag.errors import InputError, PolydiagWarning
from polydiag.explanation import explain
from polydiag.query import MAX_SEARCH_CELLS
from polydiag.runs.job import Job
from polydiag.runs.settings import PARTS, QUOTIENTS, SYMMETRY
from polydiag.scheduler import Race, Way
from polydiag.tasks import Search, Task


class Need(NamedTuple):
    text: str
    is_met: Callable[[Job, Task], object]


class Method(NamedTuple):
    name: str
    source: str  # A module of this package, and its function that takes a job and a task.
    needs: tuple[Need, ...]
    switch: str = ""  # The environment variable that forces it on or off.

    def search(self, job: Job, task: Task) -> Search:
        module, function = self.source.split(":")
        start = getattr(importlib.import_module(f"polydiag.runs.{module}"), function)
        return (yield from start(job, task))  # type: ignore[no-any-return]


_NATIVE = Need("the native back end", lambda job, _: job.is_native)
_SMALL = Need(
    f"at most {MAX_SEARCH_CELLS:,} cells", lambda job, _: job.network.n <= MAX_SEARCH_CELLS
)
_NO_QUOTIENT = Need("no --with-quotient", lambda job, _: not job.query.quotient)
_DECOMPOSITION = (
    Need(
        "the kind all, synchrony or anti-synchrony",
        lambda job, _: job.query.kind in ("all", "synchrony", "anti-synchrony"),
    ),
    Need("subspaces and not their orbits", lambda _, task: task.goal != "orbits"),
    _NO_QUOTIENT,
    Need("the native back end or the reduced model", lambda job, _: job.settings.decomposes),
    Need(
        "no --checkpoint or --shard for a list",
        lambda job, task: task.is_count or not (job.settings.checkpoint or job.settings.shard),
    ),
)

KERNEL = Method("the native search", "native:search", (_NATIVE, _SMALL))
SOLVER = Method(
    "the solver", "solver:search", (Need("--backend", lambda job, _: not job.is_native), _SMALL)
)
BY_PARTS = Method("counting by parts", "parts:counted", _DECOMPOSITION, PARTS)
UNCOUNTED = Method(
    "listing by parts",
    "parts:uncounted",
    (Need("a list", lambda _, task: task.goal == "list"), *_DECOMPOSITION),
    PARTS,
)
BY_QUOTIENTS = Method(
    "the search by quotients",
    "by_quotients:search",
    (
        Need("at most 3 colors", lambda job, _: 1 < job.query.dimensions(job.network.n).stop <= 4),
        _NATIVE,
        _SMALL,
        Need("one matrix", lambda job, _: len(job.network.matrices) == 1),
        _NO_QUOTIENT,
        Need("no --checkpoint, --shard or --cluster", lambda job, _: not job.settings.long_run),
    ),
    QUOTIENTS,
)
METHODS = KERNEL, SOLVER, BY_PARTS, UNCOUNTED, BY_QUOTIENTS


def whole(job: Job) -> Method:
    """The method that gives the job to its back end as it is."""
    return KERNEL if job.is_native else SOLVER


def obstacle(method: Method, job: Job, task: Task) -> str | None:
    """Why the method cannot do the task, if it cannot."""
    for name in (method.switch, SYMMETRY) if method.switch == PARTS else (method.switch,):
        if setting := job.settings.switch(name):
            if setting == "off":
                return f"{name} is off"
            break
    return next(
        (f"it needs {need.text}" for need in method.needs if not need.is_met(job, task)), None
    )


def race(job: Job, task: Task) -> Race:
    """The search of the whole network starts, since small jobs end at once. The favorite is the
    method that gains the most where it applies; one that sees no gain drops out."""
    job.deadline.check()
    for name in filter(os.environ.get, (SYMMETRY, PARTS) if job.settings.is_divided else ()):
        message = f"{name} has no effect with --shard, since all shards have to take one route"
        warnings.warn(message, PolydiagWarning, stacklevel=1)
    first, is_bounded = whole(job), job.query.min_dim or job.query.max_dim is not None
    order = [first, *[UNCOUNTED] * (task.goal == "list"), BY_PARTS, BY_QUOTIENTS]
    if task.goal == "list" and not is_bounded:  # The counts could not spare it much.
        order = [BY_PARTS, BY_QUOTIENTS, first, UNCOUNTED]
    able = []
    for method in order:
        if reason := obstacle(method, job, task):
            explain(f"{method.name} is left out: {reason}")
        else:
            able.append(method)
    if not able:
        raise InputError(
            f"the matrix has more than {MAX_SEARCH_CELLS:,} cells, which is the limit for a "
            "search of the whole network, as these options ask for"
        )
    # The other methods wait until those that are forced have dropped out. All shards have to end
    # with the same one, so there nothing may depend on which is quicker.
    forced = [method for method in able if job.settings.switch(method.switch) == "on"]
    if job.settings.is_divided:
        forced = [first] if task.resume else able[-1:]
    ways = []
    for method in able:
        delay = math.inf if forced and method not in forced else _delay(method, job, task)
        ways.append(Way(method.name, method.search(job, task), delay))
    return Race(ways, job.deadline, thresholds.HANDICAP)


def _delay(method: Method, job: Job, task: Task) -> int:
    """The work with which a method enters the race, so that it starts later."""
    if method is whole(job):
        return 0
    # The whole network is set up and searched for a moment first where that is likely to do: the
    # kernel writes a list far more quickly, and whoever names a solver wants to see it work.
    set_up = thresholds.SET_UP + (squared := job.network.n**2 // 2)
    if not job.is_native and squared < thresholds.SET_UP:
        return thresholds.HANDICAP * thresholds.HEAD_START // 2
    if method is BY_QUOTIENTS or (task.goal == "list" and squared < thresholds.SET_UP):
        return thresholds.HANDICAP * (set_up + thresholds.SET_UP)
    return 1
