"""What `solve --sort` needs: the order, and with a limit the dimensions that come first."""

import heapq
import itertools
import warnings
from collections.abc import Iterator

from polydiag import thresholds
from polydiag.coloring import Coloring
from polydiag.errors import PolydiagWarning
from polydiag.runs.counting import Count
from polydiag.runs.job import Job
from polydiag.runs.progress import abridged
from polydiag.tasks import Task

_RUN = 20_000


def lowest(job: Job, limit: int, up_to_symmetry: bool) -> Iterator[Job]:
    """Jobs for ascending dimensions, up to the one that holds the last subspace within the limit.

    Low dimensions are quick to count on their own, so they are counted in ever wider ranges.
    """
    from polydiag.runs.parts import lower_bound

    asked = job.query.dimensions(job.network.n)
    task = Task("orbits" if up_to_symmetry else "count", "dimensions")
    left, width = range(max(asked.start, lower_bound(job).dimension), asked.stop), 2
    for turn in itertools.count():
        if not left or limit <= 0:
            return
        window = job.but(min_dim=left[0], max_dim=left[:width][-1])
        counts, needed = Count(window, task).finish(), []
        for dimension, count in sorted(counts.items()):
            needed += [dimension] * (limit > 0)
            limit -= count
        if (size := sum(map(counts.__getitem__, needed))) >= thresholds.ENDLESS:
            message = (
                f"--sort has to go through {abridged(size)} subspaces of dimension up to "
                f"{needed[-1]}, and may not finish; leave it out, or try --sample N"
            )
            warnings.warn(message, PolydiagWarning, stacklevel=1)
        if needed:
            yield job.but(min_dim=needed[0], max_dim=needed[-1])
        left, width = left[width:], 2 * 8**turn


class Pile:
    """Sorts in short runs, since one long sort could not be interrupted."""

    def __init__(self, enough: int | None) -> None:
        self._enough = enough
        self._runs: dict[int, list[list[Coloring]]] = {}  # by dimension

    def add(self, coloring: Coloring) -> None:
        runs = self._runs.setdefault(coloring.dimension, [[]])
        runs[-1].append(coloring)
        if len(runs[-1]) == _RUN:
            runs[-1].sort()
            if self._enough is not None and self._enough < len(runs) * _RUN // 2:
                runs[:] = [list(itertools.islice(heapq.merge(*runs), self._enough))]
            runs.append([])

    def __iter__(self) -> Iterator[Coloring]:
        for _, runs in sorted(self._runs.items()):
            runs[-1].sort()
            yield from heapq.merge(*runs)
