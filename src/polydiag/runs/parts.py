"""The methods that go through the decomposition, with the job's back end at its leaves."""

import dataclasses
import functools
import random
from collections import Counter
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from typing import TYPE_CHECKING

from polydiag import search, thresholds
from polydiag.by_parts import hubs, roots, rules
from polydiag.by_parts.counting import Counting
from polydiag.by_parts.leaves import Searcher
from polydiag.by_parts.part import Part, PrimaryComponent, Product, meet_ranges
from polydiag.by_parts.rules import Rule
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.coloring import Coloring, Kind
from polydiag.explanation import explain, listener
from polydiag.network import Network
from polydiag.phases import phase
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.runs import methods
from polydiag.runs.job import Job
from polydiag.runs.settings import PARTS, Settings
from polydiag.scheduler import Declined, finish
from polydiag.tasks import Found, Proof, Search, Steps, Task, one_by_one

if TYPE_CHECKING:
    from polydiag.by_parts.ledger import Ledger

_MOST_TRIES = 10_000  # Of draws that are rejected, for each one that is kept.


class Decomposition:
    """Of a job. For anti-synchrony it stands for all kinds."""

    def __init__(
        self, job: Job, by_dimension: bool = False, ledger: "Ledger | None" = None
    ) -> None:
        self.job, self.lower, n = job, lower_bound(job), job.network.n
        network, query, key = job.network, job.query, job.query.kind == "synchrony"
        spectrum = functools.partial(_spectrum, job)
        self.root = job.once(
            ("root", key), lambda: roots.root(network, query, self.lower, _hub(job), spectrum)
        )
        self.wanted, scale = query.dimensions(n), Scale()
        if self.root and (by_dimension or len(self.wanted) <= n):
            possible = self.root.dimensions
            self.wanted = meet_ranges(possible, self.wanted)
            # The counts by dimension are cut off from whichever end is nearer.
            low, high = self.wanted.stop - possible.start, possible.stop - self.wanted.start
            if by_dimension or self.wanted != possible:
                scale = Scale(low) if low <= high else Scale(high, sign=-1)
        self.counting = Counting(scale, searcher(job.settings), job.deadline, ledger)

    def counts(self) -> Steps[Counter[int]]:
        """Of the wanted subspaces, or of this shard's, by dimension if the scale keeps that."""
        if not (self.root and self.wanted):
            return Counter()
        settings = self.job.settings
        if settings.shard and settings.is_divided:
            from polydiag.by_parts.sharding import Sharding

            alone = searcher(dataclasses.replace(settings, jobs=1, cluster=None))
            sharding = Sharding(
                self.counting, alone, settings.shard.number - 1, settings.shard.total
            )
            tally = yield from sharding.summand(self.root)
        else:
            tally = (yield from self.counting.known(self.root)).tally
        return self._wanted(tally.alone(self.counting.scale))

    def explain(self) -> None:
        if listener.get() and (root := self.root):
            from polydiag.by_parts.outline import outline

            self.job.once(("outline", root), lambda: list(map(explain, outline(root))))

    def proof(self) -> Proof:
        counting = self.counting
        least = self._wanted(counting.lower_bound()).total()
        hard = [
            (frame.rule is Rule.COMPONENTS, depth, frame.node)
            for depth, frame in enumerate(counting.open)
            if isinstance(frame.node, Part) and frame.rule not in (Rule.HUB, Rule.DOMINANT)
        ]
        if not hard:
            return Proof(least)
        _, depth, part = min(hard, key=lambda found: found[:2])
        cells = [abs(member) - 1 for members in part.members for member in members]
        return Proof(least, cells, counting.scale.total(counting.lower_bound(depth)))

    def draw(self, counts: Counter[int], number: int, rng: random.Random) -> Steps[list[Coloring]]:
        from polydiag.by_parts.sampling import Sampler

        assert self.root
        return Sampler(self.counting, rng).draw(self.root, self.lower, counts, number)

    def _wanted(self, weight: Weight) -> Counter[int]:
        scale = self.counting.scale
        counts = scale.counts(weight).items()
        return Counter({d: count for d, count in counts if not scale.width or d in self.wanted})


def counted(job: Job, task: Task) -> Search:
    """Count the parts, and then list or draw by their counts."""
    parts = yield from _begun(job, task, is_counted=True)
    if not task.is_count:
        return (yield from _listed(parts, task, is_counted=True))
    is_mixed, shard = job.query.kind == "anti-synchrony", job.settings.shard
    if is_mixed and shard:  # A difference of two shards' summands could be negative.
        if shard.number > 1:
            return None
        parts.job = job = job.but(shard=None)
    if not (is_mixed or job.settings.is_divided):
        yield Found(0, {}, proof=parts.proof)
    with phase("counting by parts"):
        every = yield from parts.counts()
        if not is_mixed:
            yield Found(0, every)
            return functools.partial(parts.draw, every)
        by_dimension = bool(parts.counting.scale.width)
        others = yield from Decomposition(
            job.but(kind="synchrony"), by_dimension, task.ledger
        ).counts()
    counts = every - (others if by_dimension else Counter({0: others.total()}))
    yield Found(0, counts)
    tries = every.total() // max(counts.total(), 1)  # For each draw that is kept.

    def draw(number: int, rng: random.Random) -> Steps[list[Coloring]]:
        drawn = yield from parts.draw(
            every, max(number, min(number * tries, _MOST_TRIES // 10)), rng
        )
        return list(filter(job.query.admits, drawn))[:number]

    # If they are rare and few, it is quicker to go through them than to wait for one.
    return None if tries > max(_MOST_TRIES, counts.total() // 200) else draw


def uncounted(job: Job, task: Task) -> Search:
    """List the parts' patterns without counting them first."""
    return (yield from _listed((yield from _begun(job, task, is_counted=False)), task, False))


def patterns(settings: Settings, part: Part, lower: Coloring) -> Generator[Coloring]:
    """Those of one part, with all other cells as they are in `lower`."""
    from polydiag.by_parts.listing import Odometer

    steps = Odometer(searcher(settings)).colorings(lower, Product([], [part]), part.dimensions)
    with closing(steps):
        yield from (step for step in steps if not isinstance(step, int))


def searcher(settings: Settings) -> Searcher:
    def search(network: Network, query: Query, task: Task, is_sharded: bool) -> Search:
        own = settings if is_sharded else dataclasses.replace(settings, shard=None)
        leaf = Job(network, query, own, is_leaf=True)
        return methods.whole(leaf).search(leaf, task)

    return search


def lower_bound(job: Job) -> Coloring:
    key = "lower", job.query.kind == "synchrony"
    return job.once(key, lambda: roots.lower_bound(job.network, job.query))


def _hub(job: Job) -> hubs.Split | None:
    if job.query.kind != "synchrony":
        return None
    return job.once("hub", lambda: roots.hub(job.network, lower_bound(job)))


def is_of_use(job: Job, task: Task) -> bool:
    """Whether counting by parts would stay in the race."""
    with suppress(Declined):
        if not methods.obstacle(methods.BY_PARTS, job, task):
            return bool(finish(_begun(job, task, is_counted=True), job.deadline))
    return False


def seems_whole(job: Job) -> bool:
    """Whether the network shows no sign of local choices: no twins, and no cells that differ."""
    n = job.network.n
    return (
        n <= MAX_SEARCH_CELLS and lower_bound(job).dimension <= 1 and len(job.symmetry.twins) == n
    )


def _begun(job: Job, task: Task, is_counted: bool) -> Steps[Decomposition]:
    """See whether parts can gain. Without a sign of that, the kernel gets a long head start."""
    network, n = job.network, job.network.n
    yield n + sum(len(matrix.columns) for matrix in network.preserved)
    if job.is_native and seems_whole(job):
        yield thresholds.HANDICAP * thresholds.HEAD_START
    if not _hub(job) and roots.needs_spectrum(network, job.query, lower_bound(job)):
        yield n * n // 2
    parts = Decomposition(job, task.form == "dimensions", task.ledger)
    found = list(parts.root.kinds) if parts.root and parts.wanted else []
    is_optional = n <= MAX_SEARCH_CELLS and job.settings.switch(PARTS) != "on"
    if is_optional and len(found) == 1 and 2 * len(found[0]) > n:
        with phase("looking for parts"):
            rule = rules.rule_for(found[0]) if is_counted else rules.splitting_rule(found[0])
        if rule in (None, Rule.LEAF):
            raise Declined("the network does not split")
    parts.explain()
    return parts


def _listed(parts: Decomposition, task: Task, is_counted: bool) -> Search:
    from polydiag.by_parts.listing import Odometer

    if not (parts.root and parts.wanted):
        return None
    counting, work = parts.counting, 20 + parts.job.network.n // 4
    kind: Kind = "anti-synchrony" if parts.job.query.kind == "anti-synchrony" else "all"
    odometer = Odometer(counting.searcher, counting.guide if is_counted else None)
    with closing(odometer.colorings(parts.lower, parts.root, parts.wanted)) as steps:
        members = (
            step if isinstance(step, int) else (step, 1) if step.is_kind(kind) else work
            for step in steps
        )
        return (yield from one_by_one(task, members, work))


def _spectrum(job: Job) -> list[PrimaryComponent]:
    """From the kernel, or where that is not compiled from dense matrices."""
    simple: Sequence[Sequence[int]]
    repeated: Sequence[Sequence[int]]
    if search.unavailable():
        from polydiag.solvers.components import patterns_of

        simple, repeated = job.once("dense", lambda: patterns_of(job.network, job.deadline))
    else:
        simple, repeated, *_ = job.problem().spectrum(job.deadline) or ([], [])
    return [PrimaryComponent(p, k < len(simple)) for k, p in enumerate([*simple, *repeated])]
