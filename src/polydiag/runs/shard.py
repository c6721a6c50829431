"""Cut a search into parts for runs that never talk.

Every run makes the same cuts, on one thread and by counted work, and keeps its own pieces.
"""

import heapq
import itertools

from polydiag.deadline import Deadline
from polydiag.runs.settings import Shard
from polydiag.search.problem import Explorer, Form, Problem, Report
from polydiag.search.subtree import ROOT, Subtree

_CUTS = 32  # for each shard
_WORK = 100_000  # in a subtree, before it is cut


def split(
    problem: Problem, form: Form, shard: Shard, deadline: Deadline
) -> tuple[list[Report], list[Subtree]]:
    """This shard's part of what the cutting itself finds, and its subtrees."""
    own, other = Explorer(problem, form), Explorer(problem, "count")
    numbers = itertools.count()
    pieces = [(-ROOT.share, next(numbers), ROOT)]
    reports = []
    for cut in range(_CUTS * shard.total):
        if not pieces:
            break
        deadline.check()
        is_own = cut % shard.total == shard.number - 1
        report = (own if is_own else other).cut(heapq.heappop(pieces)[2], _WORK)
        if is_own:
            reports.append(report)
        for subtree in report.left:
            heapq.heappush(pieces, (-subtree.share, next(numbers), subtree))
    return reports, [piece[2] for piece in sorted(pieces)[shard.number - 1 :: shard.total]]
