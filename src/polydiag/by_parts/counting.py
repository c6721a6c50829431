"""Add up the cases and multiply the parts, with a cache."""

import functools
from collections import Counter, OrderedDict
from collections.abc import Hashable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, cast

from polydiag import thresholds
from polydiag.by_parts import rules
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.forms import Shape, digest
from polydiag.by_parts.leaves import Leaf, Searcher, fits
from polydiag.by_parts.part import Part, Product
from polydiag.by_parts.restriction import restrict
from polydiag.by_parts.rules import Node, Rule
from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.tallies.products import Multiplier
from polydiag.by_parts.tallies.tally import Tally
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.by_parts.traversal import Call, unwound
from polydiag.deadline import Deadline
from polydiag.explanation import explain
from polydiag.scheduler import Race, Way
from polydiag.tasks import Steps

if TYPE_CHECKING:
    from polydiag.by_parts.ledger import Ledger
    from polydiag.by_parts.listing import Odometer


class Known(NamedTuple):
    tally: Tally
    is_leaf: bool = False  # Whether the back end counted it.


@dataclass
class Frame:
    """A sum or a product that is under way."""

    node: Node
    rule: Rule | None = None
    held: int = 0  # The cells of the parts whose colors are being chosen, this one included.
    ways: int = 1  # How many the case that is being counted stands for.
    sum: Tally = field(default_factory=Tally)  # Of the cases that are done.
    searched: Tally = field(default_factory=Tally)  # What the back end has found meanwhile.
    factors: list[Tally] = field(default_factory=list)


class Counting:
    def __init__(
        self, scale: Scale, searcher: Searcher, deadline: Deadline, ledger: "Ledger | None" = None
    ) -> None:
        self.scale, self.searcher, self.deadline, self._ledger = scale, searcher, deadline, ledger
        self.open: list[Frame] = []  # From the outermost. They outlast a count that is cut short.
        self._cache, self._work = _Cache(scale), 0

    def known(self, node: Node) -> Steps[Known]:
        self.open = []
        return unwound(self._count(node))

    def guide(self, node: Node) -> Steps[tuple[range, bool]]:
        """For `listing`."""
        tally, is_leaf = yield from self.known(node)
        return self.scale.span(tally.alone(self.scale), node.dimensions), is_leaf

    def cases(self, node: Part | Choice, rule: Rule) -> rules.Cases:
        part = node.part if isinstance(node, Choice) else node
        return rules.cases(node, rule, self.scale.window(part.dimensions))

    def leaf(self, part: Part) -> Leaf:
        return Leaf(part, self.scale.window(part.dimensions), self.searcher)

    @functools.cached_property
    def odometer(self) -> "Odometer":
        """It lists the arms of the sweeps."""
        from polydiag.by_parts.listing import Odometer

        return Odometer(self.searcher)

    def multiplied(self, product: Product, factors: list[Tally]) -> Steps[Tally]:
        kinds = list(Counter(factors).items())
        tally = yield from Multiplier(self.scale, self.deadline).product(kinds, product.joins)
        return Tally({t: self.scale.shift(w, product.colors) for t, w in tally.terms.items()})

    def search(
        self, part: Part, found: Tally, depth: int, is_sharded: bool = False
    ) -> Steps[Tally]:
        """Add the back end's count of a part at this depth to `found`, which is also the result."""
        place, left, start = (part, self.scale, depth), None, self._work
        if self._ledger and (earlier := self._ledger.recall(*place, is_sharded)):
            found.add(earlier[0])
            left = earlier[1]
        with closing(self.leaf(part).tallies(self.scale, left, is_sharded)) as steps:
            for step in steps:
                if isinstance(step, int):
                    yield self._spent(step)
                    continue
                found.add(step[0])
                work, left = self._spent(step[1].work), step[1].left
                if self._ledger and left and self._work - start >= thresholds.TURN:
                    self._ledger.record(*place, (found, left()), is_sharded)
                yield work
        return found

    def lower_bound(self, depth: int = 0) -> Weight:
        """What has been proved so far of the open node at this depth."""
        scale, bound = self.scale, 0  # Of the case that is under way, from the innermost out.
        for frame in reversed(self.open[depth:]):
            if isinstance(frame.node, Product):
                left = frame.node.parts[len(frame.factors) + bool(bound) :]
                bound = scale.shift(bound or scale.weight(), frame.node.colors)
                for tally, copies in Counter(frame.factors).items():
                    bound *= tally.alone(scale) ** copies
                for (count, colors), copies in Counter(map(self._evident, left)).items():
                    bound *= scale.weight(count, colors) ** copies
            else:
                bounds = frame.sum.alone(scale) + bound * frame.ways, frame.searched.alone(scale)
                bound = max(bounds, key=scale.total)
        return bound

    def is_leaf_ahead(self, depth: int) -> bool:
        """Whether the back end has found the most in the open part at this depth."""
        searched = self.scale.total(self.open[depth].searched.alone(self.scale))
        return 0 < searched == self.scale.total(self.lower_bound(depth))

    def _evident(self, part: Part) -> tuple[int, int]:
        """How many subspaces the part plainly has, and their dimension if that is kept."""
        return (int(not part.apart), part.least_dimension) if self.scale.width else (part.fewest, 0)

    def _count(self, node: Node) -> Call[Known]:
        depth, held = len(self.open), self.open[-1].held if self.open else 0
        if isinstance(node, Product):
            self.open.append(frame := Frame(node, held=held))
            for part in node.parts:
                frame.factors.append((yield self._count(part)).tally)
                if not frame.factors[-1].terms:
                    break
            known = Known((yield from self.multiplied(node, frame.factors)))
            del self.open[depth:]
            return known
        yield self._spent(node.work)
        keys: list[Hashable] = []
        for key in _keys(node):
            if cached := self._cache.get(key):
                self._cache.store(keys, cached)
                return cached
            keys.append(key)
        start, earlier = self._work, self._ledger and self._ledger.recall(node, self.scale, depth)
        if earlier and earlier[1] is None:
            known = Known(earlier[0])
            self._work += thresholds.TURN  # Whatever contains this node is worth recording too.
        else:
            self.open.append(frame := Frame(node, held=held))
            known = yield from self._by_rule(node, frame)
            del self.open[depth:]
            if self._ledger and self._work - start >= thresholds.TURN:
                self._ledger.record(node, self.scale, depth, (known.tally, None))
        self._cache.store(keys, known)
        return known

    def _by_rule(self, node: Part | Choice, frame: Frame) -> Call[Known]:
        if isinstance(node, Choice):
            return Known((yield from self._sum(node, Rule.COLORS, frame)))
        rule = frame.rule = rules.rule_for(node)
        is_outermost = not frame.held
        if rule is Rule.FREE:
            return Known(Tally({(): partitions.weight(len(node), self.scale, self.deadline)}))
        if rule is Rule.PINNED:
            return Known((yield from self._pinned(node)))
        if rule is Rule.COLORS:
            # In a mesh each color leaves nearly the whole part, and every level holds a copy.
            frame.held += len(node)
            if frame.held > thresholds.MOST_HELD // 4 + 4 * len(node):
                rule = Rule.LEAF
        if rule is Rule.LEAF:
            return Known(
                (yield from self.search(node, frame.searched, len(self.open) - 1)), is_leaf=True
            )
        if rule is not Rule.SWEEP and not (rule is Rule.COLORS and is_outermost):
            return Known((yield from self._sum(node, rule, frame)))
        return (yield from self._raced(node, frame, is_outermost))

    def _raced(self, part: Part, frame: Frame, is_outermost: bool) -> Steps[Known]:
        """The back end competes. Against colors, the one that has found more is favored."""
        depth, is_swept = len(self.open) - 1, frame.rule is Rule.SWEEP
        if is_swept:
            own = Way("the sweep", self._swept(part))
        else:
            own = Way("choosing colors", unwound(self._sum(part, Rule.COLORS, frame)))
        delay = 0 if is_swept and not part.apart else thresholds.HEAD_START // thresholds.HANDICAP
        leaf = Way("the back end", self.search(part, frame.searched, depth), delay)
        ways = [leaf, own] if fits(part) else [own]
        race = Race(ways, self.deadline, thresholds.HANDICAP if delay else 1)
        due = thresholds.HEAD_START
        with closing(race.steps()) as steps:
            for work in steps:
                yield cast(int, work)
                if not is_swept and own.work + leaf.work > due:
                    due += due // 4
                    race.favor(leaf if self.is_leaf_ahead(depth) else own)
        self._work += int(own.work) * is_swept
        if is_outermost and own.work + leaf.work - delay > thresholds.SET_UP:
            explain(f"{race.running.name} finished first in a part of {len(part):,} cells")
        return Known(race.running.result, race.running is leaf)

    def _swept(self, part: Part) -> Steps[Tally]:
        sweep = yield from self.odometer.sweep(part)
        return (yield from sweep.tally(part, self.scale))

    def _pinned(self, part: Part) -> Steps[Tally]:
        """The pinned cells are counted alone, by dimension. The others are made final colors."""
        pinned = {cell for pin in part.apart for terms in pin for cell, _ in terms}
        few = restrict(part, [cell + 1 if cell not in pinned else 0 for cell in range(len(part))])
        assert few
        scale = Scale(len(pinned))
        tally, _ = yield from Counting(scale, self.searcher, self.deadline).known(few)
        counts = {d - few.colors: count for d, count in scale.counts(tally.alone(scale)).items()}
        return Tally({(): partitions.beside(counts, few.colors, self.scale, self.deadline)})

    def _sum(self, node: Part | Choice, rule: Rule, frame: Frame) -> Call[Tally]:
        for frame.ways, case in self.cases(node, rule):
            frame.sum.add((yield self._count(case)).tally, frame.ways)
        return frame.sum

    def _spent(self, work: int) -> int:
        self._work += work
        return work


def _keys(node: Part | Choice) -> Iterator[Hashable]:
    """The cheapest first."""
    if isinstance(node, Choice):
        if len(node.blocks) > 1 and len(node.part) <= thresholds.LARGEST_CANONICAL:
            yield Shape(node.part, node.sides).digraph.form()
    elif node.is_free:
        yield len(node)
    elif node.spectrum:
        yield node  # What is private in it depends on the rest of the network.
    else:
        yield digest(node.contents)
        if 2 < len(node) <= thresholds.LARGEST_CANONICAL:
            yield Shape(node, {}).digraph.form()


class _Cache:
    """Forgets what was used least recently."""

    def __init__(self, scale: Scale) -> None:
        self._scale, self._bytes = scale, 0
        self._entries: OrderedDict[Hashable, tuple[Known, int]] = OrderedDict()

    def get(self, key: Hashable) -> Known | None:
        if key not in self._entries:
            return None
        self._entries.move_to_end(key)
        return self._entries[key][0]

    def store(self, keys: list[Hashable], known: Known) -> None:
        for key in keys:
            terms = known.tally.terms.items()
            size = 600 + sum(150 + 70 * len(types) + self._scale.size(w) for types, w in terms)
            self._bytes += size - self._entries.get(key, (known, 0))[1]
            self._entries[key] = known, size
        while self._bytes > thresholds.CACHE_BYTES:
            self._bytes -= self._entries.popitem(last=False)[1][1]
