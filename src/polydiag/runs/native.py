"""One run of the native search: plan it or resume it, then explore it with the chosen workers."""

import time
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from polydiag.runs import progress
from polydiag.runs.settings import Settings
from polydiag.runs.workers.scheduler import Frontier, Workers, explore
from polydiag.search.planning import Goal, plan
from polydiag.search.problem import Form, Problem, Report
from polydiag.search.subgroup import Subgroup
from polydiag.search.subtree import ROOT, Subtree

if TYPE_CHECKING:
    from polydiag.symmetry.group import Symmetry


class Remainder(NamedTuple):
    """All that it takes to go on with a search: what a subtree owns depends on the group."""

    subgroup: Subgroup
    subtrees: Sequence[Subtree]


class NativeRun:
    def __init__(self, problem: Problem, settings: Settings, goal: Goal, form: Form) -> None:
        self.problem = problem
        self.defers_to_walk = False
        self._settings, self._goal, self._form = settings, goal, form
        self._frontier = Frontier([ROOT])
        self._ahead: Report | None = None  # found before the workers start
        self._threads: int | None = None  # as the settings say
        self._whole = 1.0  # the share of the search that is this run's

    def begin(self, symmetry: Callable[[], "Symmetry"], enough: int | None = None) -> None:
        shard, deadline = self._settings.shard, self._settings.deadline
        probe = plan(
            self.problem,
            self._goal,
            symmetry,
            deadline,
            enough=None if shard else enough,
            may_walk=not self._settings.long_run,
        )
        if probe is None:
            self.defers_to_walk = True
            return
        if not probe.left:
            self._threads = 1
        if shard:
            from polydiag.runs.shard import split

            self._ahead = split(self.problem, self._form, shard, deadline)
            self._frontier = Frontier(self._ahead.left)
            self._whole = sum(subtree.share for subtree in self._ahead.left) or 1.0
        elif not probe.left and self._form == "count" and self._settings.cluster is None:
            self._ahead, self._frontier = probe, Frontier([])

    def resume(self, remainder: Remainder) -> None:
        self.problem.use_group(remainder.subgroup, expands=self._goal == "list")
        self.problem.use_bound(self._settings.deadline)
        self._frontier = Frontier(remainder.subtrees)
        if self._settings.shard:
            self._whole /= self._settings.shard.total

    def remainder(self) -> Remainder:
        """What the reports leave, once there has been one."""
        return Remainder(self.problem.subgroup, self._frontier.subtrees())

    def reports(self) -> Generator[Report]:
        """A second call goes on where the first was closed."""
        shown, due = progress.current(), 0.0
        if ahead := self._ahead:
            shown.found, self._ahead = shown.found + ahead.total, None
            yield ahead
        if not (subtrees := self._frontier.subtrees()):
            return
        self._frontier = Frontier(subtrees)
        with closing(workers(self.problem, self._form, self._settings, self._threads)) as team:
            for report in explore(self._frontier, team, self._settings.deadline):
                shown.found += report.total
                if time.monotonic() > due:
                    left = sum(subtree.share for subtree in self._frontier.subtrees())
                    shown.share, due = max(0.0, 1 - left / self._whole), time.monotonic() + 0.2
                yield report


def workers(
    problem: Problem, form: Form, settings: Settings, threads: int | None = None
) -> Workers:
    if settings.cluster is not None:
        from polydiag.runs.workers.cluster import Cluster

        return Cluster(settings.cluster, problem, form)
    from polydiag.runs.workers.threads import Threads

    return Threads(problem, form, threads or settings.threads)
