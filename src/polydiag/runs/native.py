"""The native search of a network: plan it or resume it, then explore it with the chosen workers."""

import time
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from typing import NamedTuple

from polydiag import thresholds
from polydiag.coloring import Coloring
from polydiag.errors import InputError
from polydiag.explanation import explain
from polydiag.runs.job import Job
from polydiag.runs.progress import abridged
from polydiag.runs.settings import SYMMETRY
from polydiag.runs.workers.dispatch import Frontier, Workers, explore
from polydiag.search.planning import first_probe, plan
from polydiag.search.problem import STRETCH, Explorer, Problem, Report, decode
from polydiag.search.subgroup import Subgroup
from polydiag.search.subtree import ROOT, Subtree
from polydiag.symmetry.distinct import distinct_orbits
from polydiag.tasks import Form, Found, Search, Task, one_by_one

_KERNEL_UNITS = 1500  # Of the kernel's work in one of the scheduler's.
_BLOCK = 1 << 18  # The bytes of output in one step of a small search.


class Remainder(NamedTuple):
    """All that it takes to go on with a search: what a subtree owns depends on the group."""

    subgroup: Subgroup
    subtrees: Sequence[Subtree]


def search(job: Job, task: Task) -> Search:
    n, settings = job.network.n, job.settings
    yield n * n // 50
    problem, probe = job.problem(), None
    # A count whose vectors go through Python is better made by orbits, however small it is.
    goal = "orbits" if task.goal == "count" and not task.is_count else task.goal
    enough = None if settings.shard else task.enough
    if goal == "orbits":
        yield n * n // 2
    elif task.resume or first_probe(problem, enough).left:
        yield thresholds.SET_UP + n * n // 2
    if task.resume:
        if sum(map(len, task.resume.subgroup.twins)) != n:
            raise InputError(f"{settings.checkpoint}: the checkpoint is damaged; restore it")
        problem.use_group(task.resume.subgroup, expands=goal == "list")
        problem.use_bound(job.deadline)
    else:
        switch, may_walk = settings.switch(SYMMETRY), not (settings.long_run or job.is_leaf)
        probe = plan(problem, goal, lambda: job.symmetry, job.deadline, switch, enough, may_walk)
        if probe is None:
            return (yield from _walked(job, task))
    if not job.is_leaf:
        means = f"a group of order {abridged(problem.subgroup.order)}"
        explain(f"the native search starts, with {means}{' and the eigenspaces' * problem.bounded}")
    has_whole_group = task.goal != "orbits" or problem.subgroup.order == job.symmetry.order
    if settings.long_run and not has_whole_group:
        raise InputError(
            f"{settings.long_run} cannot go with --up-to-symmetry here: the group is so large that "
            "the search has to remember every orbit; drop one of the two"
        )
    form, seen = task.form if has_whole_group else "binary", set[bytes]()
    with closing(_steps(job, task, problem, form, probe)) as steps:
        for report, step in steps:
            if has_whole_group and task.is_count:
                step = step._replace(counts=report.counts(task.goal == "orbits"))
            elif task.goal == "list":
                items = report.block if task.form == "text" else list(decode(report.block, n))
                step = step._replace(counts={0: report.total}, items=items)
            elif task.goal == "count":
                step = step._replace(items=list(_sized(decode(report.block, n), report)))
            elif has_whole_group:
                canonical = job.symmetry.each_canonical(decode(report.block, n))
                yield from one_by_one(task, _sized(canonical, report), n)
            else:
                members = distinct_orbits(job.symmetry, decode(report.block, n), seen)
                yield from one_by_one(task, members, 10 * n)
            yield step
    return None


def _walked(job: Job, task: Task) -> Search:
    from polydiag.search.walk import walk

    explain("the native search walks down the lattice, since the group is too large to list")
    steps = walk(job.network, job.query, job.symmetry, job.deadline)
    orbits = (
        step // _KERNEL_UNITS if isinstance(step, int) else (step, job.symmetry.orbit_size(step))
        for step in steps
    )
    return one_by_one(task, orbits, thresholds.TURN)


def _sized(colorings: Iterable[Coloring], report: Report) -> Iterable[tuple[Coloring, int]]:
    return zip(colorings, report.sizes or [1] * report.rows, strict=True)


def _steps(
    job: Job, task: Task, problem: Problem, form: Form, probe: Report | None
) -> Generator[tuple[Report, Found]]:
    """Each report, with a step that has its work and says what is left."""
    settings, whole = job.settings, 1.0  # That is the share of the search that is this run's.
    frontier = Frontier(task.resume.subtrees if task.resume else [ROOT])

    def left() -> Remainder:
        return Remainder(problem.subgroup, frontier.subtrees())

    if settings.shard and task.resume:
        whole /= settings.shard.total
    elif settings.shard:
        from polydiag.runs.shard import split

        survey = split(problem, form, settings.shard, job.deadline)
        frontier, whole = Frontier(survey.left), sum(s.share for s in survey.left) or 1.0
        yield survey, Found(survey.work // _KERNEL_UNITS, {}, left=left)
    if probe and not probe.left and (job.is_leaf or settings.cluster is None):
        if form == "count" and not settings.shard:  # The probe has counted everything already.
            frontier.waiting = []
            yield probe, Found(200 + probe.work // _KERNEL_UNITS, {}, left=left)
            return
        explorer = Explorer(problem, form)  # Starting threads would take longer than this search.
        while frontier.waiting:
            report = explorer.advance(frontier.waiting, STRETCH, _BLOCK)
            frontier.waiting = report.left
            yield report, Found(200 + report.work // _KERNEL_UNITS, {}, left=left)
        return
    due = 0.0
    with closing(_workers(job, problem, form)) as team:
        for report in explore(frontier, team, job.deadline):
            share = None
            if time.monotonic() > due:
                share = max(0.0, 1 - sum(s.share for s in frontier.subtrees()) / whole)
                due = time.monotonic() + 0.2
            work = report.work // (_KERNEL_UNITS * max(1, len(frontier.running)))
            yield report, Found(work, {}, left=left, share=share)


def _workers(job: Job, problem: Problem, form: Form) -> Workers:
    if job.settings.cluster is not None:
        from polydiag.runs.workers.cluster import Cluster

        return Cluster(job.settings.cluster, problem, form, job.deadline)
    from polydiag.runs.workers.threads import Threads

    return Threads(problem, form, job.settings.threads)
