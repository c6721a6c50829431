"""The method for at most three colors: one search for each quotient that they could have."""

from contextlib import closing

from polydiag import thresholds
from polydiag.explanation import explain
from polydiag.runs import native
from polydiag.runs.job import Job
from polydiag.scheduler import Declined
from polydiag.search import feasible
from polydiag.tasks import Search, Task


def search(job: Job, task: Task) -> Search:
    query, (matrix,) = job.query, job.network.matrices
    dimensions = query.dimensions(matrix.n)
    if (found := feasible.quotients(matrix, dimensions, query.kind == "synchrony")) is None:
        raise Declined("the matrix is not symmetric, or could have too many quotients")
    explain(f"the search by quotients starts, with {len(found):,} that are feasible")
    # Each search takes some time to start, which is announced for all of them at once.
    yield 2 * thresholds.TURN * len(found) * (8 if query.has_signs else 1)
    cases = [job.but(min_dim=0, max_dim=0)] * (0 in dimensions) + [
        job.but(quotient=(q,)) for q in found
    ]
    for case in cases:
        case.is_leaf = True
        with closing(native.search(case, task)) as steps:
            yield from (step._replace(share=None) for step in steps if not isinstance(step, int))
    return None
