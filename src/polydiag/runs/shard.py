"""Cut a search into parts for runs that never talk.

Every run makes the same cuts, on one thread and by counted work, and keeps its own pieces.
"""

import heapq
import itertools

from polydiag.deadline import Deadline
from polydiag.runs.settings import Shard
from polydiag.search.problem import Explorer, Form, Problem, Report
from polydiag.search.subtree import ROOT

_CUTS = 32  # for each shard
_WORK = 100_000  # in a subtree, before it is cut


def split(problem: Problem, form: Form, shard: Shard, deadline: Deadline) -> Report:
    """This shard's part of what the cutting itself finds, with its subtrees left."""
    numbers = itertools.count()
    pieces = [(-ROOT.share, next(numbers), ROOT)]
    reports = []
    for cut in range(_CUTS * shard.total):
        if not pieces:
            break
        deadline.check()
        is_own = cut % shard.total == shard.number - 1
        # A fresh explorer, since a used one's choices depend on what it has seen.
        explorer = Explorer(problem, form if is_own else "count")
        report = explorer.cut(heapq.heappop(pieces)[2], _WORK)
        if is_own:
            reports.append(report)
        for subtree in report.left:
            heapq.heappush(pieces, (-subtree.share, next(numbers), subtree))
    dealt = sorted(pieces)[shard.number - 1 :: shard.total]
    return Report.joined(reports, [subtree for _, _, subtree in dealt])
