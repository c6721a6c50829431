"""What `count` gives, what it says while it is hopeless, and what it knows when time runs out."""

import functools
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

from polydiag import thresholds
from polydiag.deadline import Deadline
from polydiag.errors import IncompleteError, InputError, PolydiagWarning
from polydiag.explanation import explain, heard_by
from polydiag.network import Network
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.runs import methods, progress
from polydiag.runs.job import Job
from polydiag.scheduler import Declined, Way
from polydiag.tasks import Drawer, Found, Proof, Task


class Count:
    """`earlier` is what the kernel had found when it left `task.resume`."""

    def __init__(
        self, job: Job, task: Task, earlier: Counter[int] | None = None, has_bounds: bool = True
    ) -> None:
        self._job, self._task, self._earlier = job, task, earlier or Counter()
        self._sums: dict[Way, Counter[int]] = defaultdict(Counter)  # Each method counts alone.
        self._proof: Callable[[], Proof] = lambda: Proof(0)
        self._alarm = Alarm(job, task.goal == "orbits", self.proof, has_bounds)
        self._can_be_kept = False  # Whether a method that can resume has begun.
        # After `finish`: the method that won, and its own way to draw samples if it has one.
        self.winner = ""
        self.draw: Drawer | None = None

    def finish(self, keep: Callable[[Counter[int], Any], None] | None = None) -> Counter[int]:
        """By dimension if the task asks for that. `keep` is called after each step, with the
        kernel's counts and what it has left if those are new."""
        job, shown, start = self._job, progress.current(), time.monotonic()
        race, before, due = methods.race(job, self._task), shown.found, start
        whole = next((way for way in race.ways if way.name == methods.whole(job).name), None)
        if whole:
            self._sums[whole] = self._earlier.copy()
        with closing(race.steps()) as steps:
            for step in steps:
                left = None
                if isinstance(step, Found):
                    self._sums[race.running].update(step.counts)
                    self._proof, left = step.proof or self._proof, step.left
                    self._can_be_kept |= job.is_native and bool(step.proof or step.left)
                    shown.share = shown.share if step.share is None else step.share
                if keep:
                    keep(self._sums[race.running], left and left())
                if (now := time.monotonic()) > due:
                    self._alarm.check()
                    shown.found = before + self.proof().at_least if shown.is_watched else before
                    due = now + max(0.2, 20 * (time.monotonic() - now))
        explain(f"{race.running.name} finished")
        self.winner = race.running.name
        self.draw, counts = race.running.result, +self._sums[race.running]
        shown.found = before + counts.total()
        return counts

    def proof(self) -> Proof:
        proof = self._proof()
        totals = (counts.total() for counts in self._sums.values())
        return proof._replace(at_least=max([proof.at_least, *totals]))

    @contextmanager
    def summed_up(self) -> Iterator[None]:
        """If the count is cut short in this block, the error says what is known and what helps."""
        job, of_orbits = self._job, self._task.goal == "orbits"
        try:
            yield
        except IncompleteError as error:
            if least := max(self.proof().at_least, 0 if of_orbits else _by_twins(job)):
                error.add_note(f"the count is at least {progress.abridged(least)}")
            if not job.deadline.remaining:
                error.add_note(advice(job, of_orbits))
                if self._can_be_kept and not job.settings.checkpoint:
                    error.add_note("--checkpoint keeps the progress of a search")
            raise


class Alarm:
    """Warns once about a count that goes on and on, or at once if many sources make it hopeless."""

    def __init__(
        self, job: Job, of_orbits: bool, proof: Callable[[], Proof], has_bounds: bool = True
    ) -> None:
        self._job, self._proof, self._start = job, proof, time.monotonic()
        self._due = self._start + min(thresholds.PROBE, thresholds.PATIENCE)
        self._advice = functools.partial(advice, job, of_orbits, has_bounds)

    def check(self) -> None:
        if (now := time.monotonic()) < self._due:
            return
        least, cells, patterns = self._proof()
        self._due = time.monotonic() + max(1.0, 20 * (time.monotonic() - now))
        if patterns < thresholds.HOPELESS and now < self._start + thresholds.LONG_WAIT:
            return
        sources = len(self._job.network.sources(cells))
        if sources < thresholds.MANY_SOURCES and now < self._start + thresholds.PATIENCE:
            self._due = self._start + thresholds.PATIENCE
            return
        cause = "no way to split the network has been found"
        if cells:
            cause = f"a part of {len(cells):,} cells has very many patterns"
            if sources > 1:
                cause += f", since its {sources:,} cells without input can synchronize freely"
        self._due = float("inf")
        verdict = "may not finish" if patterns >= thresholds.HOPELESS else "is taking long"
        message = f"this count {verdict}: {cause}"
        message += f"; it is at least {progress.abridged(least)}" * bool(least)
        warnings.warn(f"{message}; {self._advice()}", PolydiagWarning, stacklevel=1)


def at_least(job: Job, eager: bool = False) -> int:
    """What a short count by parts proves. Unless the caller is `eager`, a network that shows no
    sign of parts is not tried."""
    from polydiag.runs import parts

    most, task = _by_twins(job), Task("count", "count")
    seconds = min(thresholds.PROBE, job.deadline.remaining / 2)
    brief = job.but(deadline=Deadline(seconds), shard=None, checkpoint=None, cluster=None)
    # Synchrony needs no spectrum, so it is known long before the rest.
    for each in [brief.but(kind="synchrony")] * (job.query.kind == "all") + [brief]:
        proof: Callable[[], Proof] = lambda: Proof(0)  # noqa: E731
        if methods.obstacle(methods.BY_PARTS, each, task) or (
            not eager and parts.seems_whole(each)
        ):
            continue
        steps = parts.counted(each, task)
        with suppress(IncompleteError, InputError, Declined), heard_by(None), closing(steps):
            for step in steps:
                each.deadline.check()
                if isinstance(step, Found):
                    most, proof = max(most, sum(step.counts.values())), step.proof or proof
        most = max(most, proof().at_least)
    return most


def advice(job: Job, of_orbits: bool = False, has_bounds: bool = True) -> str:
    """The first option that would make this count easier. `has_bounds` says whether the command
    takes bounds on the dimension."""
    is_synchrony = job.query.kind == "synchrony"
    if is_synchrony and not of_orbits and _has_alike_sources(job.network):
        return "if cells without input cannot synchronize, give --distinct-sources"
    if not job.is_native:
        return "--backend native counts without listing"
    if of_orbits:
        return "without --up-to-symmetry, independent parts are counted apart"
    if not is_synchrony:
        return "--kind synchrony is often far quicker"
    return f"{'--max-dim or ' * has_bounds}--cell-types narrows the search"


def _by_twins(job: Job) -> int:
    """A lower bound that needs no search: each class of twins can be cut in two in any way."""
    query = job.query
    if query != Query(query.kind) or query.kind not in ("all", "synchrony") or job.settings.shard:
        return 0
    return 1 << job.network.n - len(job.symmetry.twins) if _is_quick(job.network) else 0


def _has_alike_sources(network: Network) -> bool:
    sources = network.sources() if _is_quick(network) else []
    loops = [tuple(dict(m.row(i)).get(i) for m in network.preserved) for i in sources]
    return len(set(loops)) < len(loops)


def _is_quick(network: Network) -> bool:
    """Whether its twins and sources are found at once."""
    return network.n + sum(len(m.columns) for m in network.matrices) <= 5 * MAX_SEARCH_CELLS
