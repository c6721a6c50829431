"""Cut a search into parts for runs that never talk.

Subtrees are too uneven to deal out unseen: one of thousands may hold half the work. So every run
makes the same survey, on one thread and by counted work. Level by level it gives each subtree a
short try. What outlasts its try is cut up, and those pieces are dealt out in the end.
"""

import heapq
import itertools
import sys
from collections.abc import Iterator

from polydiag.deadline import Deadline
from polydiag.phases import phase
from polydiag.runs.settings import Shard
from polydiag.search.problem import Explorer, Problem, Report
from polydiag.search.subtree import ROOT, Subtree
from polydiag.tasks import Form

_TRY = 200_000  # units of work
# The survey ends when it passes one of these, for each shard:
_WORK = 16_000_000
_PIECES = 256
_ENTRIES = 2_000_000  # of output, which is held until the end
_PATHS = 1 << 18  # bytes, on top of those for 128 shards


@phase("cutting the shards")
def split(problem: Problem, form: Form, shard: Shard, deadline: Deadline) -> Report:
    """This shard's part of what the survey itself finds, with its subtrees left."""
    survey = _Survey(problem, form, shard.total)
    own = []
    for turn, report in enumerate(survey.tries()):
        deadline.check()
        if turn % shard.total == shard.number - 1:
            own.append(report._replace(left=[]))
    return Report.joined(own, survey.pieces()[shard.number - 1 :: shard.total])


class _Survey:
    def __init__(self, problem: Problem, form: Form, shards: int) -> None:
        self._problem, self._shards = problem, shards
        self._explorer = Explorer(problem, form)
        self._arrivals = itertools.count()
        self._pieces = [(0, next(self._arrivals), ROOT)]
        self._work = self._entries = self._paths = 0

    def tries(self) -> Iterator[Report]:
        while self._pieces and not self._is_spent():
            # The shallowest subtree that a try leaves is the rest of this one.
            rest = [heapq.heappop(self._pieces)[2]]
            # A level is finished while memory allows, since its rest could be most of the search.
            while rest and not self._is_full():
                report = self._explorer.advance(rest, 1 if self._is_spent() else _TRY, sys.maxsize)
                rest = report.left[:1]
                self._add(report.left[1:])
                self._work += report.work
                self._entries += self._problem.network.n * (
                    report.total if self._problem.expands else report.rows
                )
                yield report
            self._add(rest)

    def pieces(self) -> list[Subtree]:
        return [subtree for _, _, subtree in sorted(self._pieces)]

    def _add(self, stack: list[Subtree]) -> None:
        self._paths += len(stack[0].trunk) if stack else 0
        for subtree in stack:
            heapq.heappush(self._pieces, (subtree.depth, next(self._arrivals), subtree))

    def _is_full(self) -> bool:
        return self._paths > _PATHS * (self._shards + 128)

    def _is_spent(self) -> bool:
        return (
            self._is_full()
            or self._work > _WORK * self._shards
            or len(self._pieces) > _PIECES * self._shards
            or self._entries > _ENTRIES * self._shards
        )
