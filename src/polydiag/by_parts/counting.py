"""Add up the cases and multiply the parts, with a cache."""

import functools
import itertools
from collections import Counter, OrderedDict, defaultdict
from collections.abc import Hashable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, cast

from polydiag import thresholds
from polydiag.by_parts import rules
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.forms import Shape, digest
from polydiag.by_parts.formulas.formula import Evaluation
from polydiag.by_parts.formulas.sinks import sinks_of
from polydiag.by_parts.grouping import Whole
from polydiag.by_parts.leaves import Leaf, Searcher, fits
from polydiag.by_parts.part import Part, Product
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


_NAMES = {
    Rule.SINKS: "summing out the sinks",
    Rule.SWEEP: "the sweep",
    Rule.COLORS: "choosing colors",
    Rule.LEAF: "the back end",
}


class Known(NamedTuple):
    tally: Tally
    rule: Rule | None = None  # The one that counted a part, unless a checkpoint had it.


@dataclass(eq=False)
class Frame:
    """A sum or a product that is under way."""

    node: Node
    rule: Rule | None = None
    held: int = 0  # The cells of the parts whose colors are being chosen, this one included.
    ways: int = 1  # How many the case that is being counted stands for.
    sum: Tally = field(default_factory=Tally)  # Of the cases that are done.
    # What each rule that has no cases has found meanwhile.
    found: dict[Rule, Tally] = field(default_factory=lambda: defaultdict(Tally))
    factors: list[Tally] = field(default_factory=list)


class Counting:
    def __init__(
        self, scale: Scale, searcher: Searcher, deadline: Deadline, ledger: "Ledger | None" = None
    ) -> None:
        self.scale, self.searcher, self.deadline, self._ledger = scale, searcher, deadline, ledger
        self.open: list[Frame] = []  # From the outermost. They outlast a count that is cut short.
        self.formulas = Evaluation(scale, deadline)
        self._cache, self._work = _Cache(scale), 0

    def known(self, node: Node) -> Steps[Known]:
        self.open = []
        return unwound(self._count(node))

    def guide(self, node: Node) -> Steps[tuple[range, Rule | None]]:
        """For `listing`."""
        tally, rule = yield from self.known(node)
        return self.scale.span(tally.alone(self.scale), node.dimensions), rule

    def cases(self, node: Part | Choice, rule: Rule) -> rules.Cases:
        part = node.part if isinstance(node, Choice) else node
        return rules.cases(node, rule, self.scale.window(part.dimensions))

    def leaf(self, part: Part) -> Leaf:
        return Leaf(part, self.scale.window(part.dimensions), self.searcher)

    @functools.cached_property
    def odometer(self) -> "Odometer":
        """It lists the arms of the sweeps, and the cores that feed sinks."""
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

    def summed(self, part: Part, found: Tally, share: tuple[int, int] = (0, 1)) -> Steps[Tally]:
        """The same for a part that is a formula, or for a share of its cases."""
        for step in self.formulas.summands(self.odometer.formula(part), share):
            if isinstance(step, int):
                yield self._spent(step)
            else:
                found.add_term((), step[1])
        return found

    def lower_bound(self, depth: int = 0) -> Weight:
        """What has been proved so far of the open node at this depth."""
        scale, bound = self.scale, 0  # Of the case that is under way, from the innermost out.
        for frame in reversed(self.open[depth:]):
            if isinstance(frame.node, Product):
                every = Counter(frame.node.kinds).elements()
                left = Counter(itertools.islice(every, len(frame.factors) + bool(bound), None))
                bound = scale.shift(bound or scale.weight(), frame.node.colors)
                for tally, copies in Counter(frame.factors).items():
                    bound *= tally.alone(scale) ** copies
                evident = Counter[tuple[int, int]]()
                for part, copies in left.items():
                    evident[self._evident(part)] += copies
                for (count, colors), copies in evident.items():
                    bound *= scale.weight(count, colors) ** copies
            else:
                others = (tally.alone(scale) for tally in frame.found.values())
                bound = max([frame.sum.alone(scale) + bound * frame.ways, *others], key=scale.total)
        return bound

    def leader(self, depth: int) -> Rule:
        """The rule that has found the most in the open part at this depth."""
        most = self.scale.total(self.lower_bound(depth))
        for rule, tally in self.open[depth].found.items():
            if 0 < self.scale.total(tally.alone(self.scale)) == most:
                return rule
        return Rule.COLORS

    def _evident(self, part: Part) -> tuple[int, int]:
        """How many subspaces the part plainly has, and their dimension if that is kept."""
        return (int(not part.apart), part.least_dimension) if self.scale.width else (part.fewest, 0)

    def _count(self, node: Node) -> Call[Known]:
        depth, held = len(self.open), self.open[-1].held if self.open else 0
        if isinstance(node, Product):
            self.open.append(frame := Frame(node, held=held))
            for part, copies in node.kinds.items():
                frame.factors += [(yield self._count(part)).tally] * copies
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
        is_outermost, rivals = not frame.held, [rule]
        if rule is Rule.SINKS and is_outermost:
            rivals.insert(0, rules.searching_rule(node))
        elif rule is Rule.SINKS and len(node) - len(sinks_of(node)) > thresholds.FEW_CELLS:
            rivals = [rules.searching_rule(node)]  # Races within races would multiply the work.
        if Rule.COLORS in rivals:
            # In a mesh each color leaves nearly the whole part, and every level holds a copy.
            frame.held += len(node)
            if frame.held > thresholds.MOST_HELD // 4 + 4 * len(node):
                rivals = [Rule.LEAF]
        is_raced = Rule.SWEEP in rivals or (Rule.COLORS in rivals and is_outermost)
        if is_raced and fits(node):
            rivals.insert(0, Rule.LEAF)
        if len(rivals) > 1:
            return (yield from self._raced(node, rivals, frame, is_outermost))
        return Known((yield from self._by(rivals[0], node, frame)), rivals[0])

    def _by(self, rule: Rule, part: Part, frame: Frame) -> Call[Tally]:
        if rule is Rule.FREE:
            return Tally({(): partitions.weight(len(part), self.scale, self.deadline)})
        if rule in rules.FORMULAS:
            return (yield from self.summed(part, frame.found[rule]))
        if rule is Rule.LEAF:
            return (yield from self.search(part, frame.found[rule], self.open.index(frame)))
        if rule is Rule.SWEEP:
            sweep = yield from self.odometer.sweep(part)
            return (yield from sweep.tally(part, self.scale))
        return (yield from self._sum(part, rule, frame))

    def _raced(
        self, part: Part, rivals: list[Rule], frame: Frame, is_outermost: bool
    ) -> Steps[Known]:
        """The last rule starts. Later the one that has found the most is favored, unless a sweep
        runs, which finds nothing before its end."""
        depth, is_swept = len(self.open) - 1, Rule.SWEEP in rivals
        delay = thresholds.HEAD_START // thresholds.HANDICAP
        ways = {
            rule: Way(
                _NAMES[rule], unwound(self._by(rule, part, frame)), delay * (rule is not rivals[-1])
            )
            for rule in rivals
        }
        race = Race(list(ways.values()), self.deadline, thresholds.HANDICAP)
        done, due = 0, thresholds.HEAD_START - delay
        with closing(race.steps()) as steps:
            for work in cast(Iterator[int], steps):
                yield work
                if (done := done + work) > due and not is_swept:
                    due += due // 4 + 1
                    race.favor(ways.get(self.leader(depth), ways[rivals[-1]]))
        self._work += done * is_swept
        if is_outermost and done > thresholds.SET_UP:
            explain(f"{race.running.name} finished first in a part of {len(part):,} cells")
        return Known(race.running.result, next(r for r in rivals if ways[r] is race.running))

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
    elif node.spectrum or isinstance(node, Whole):
        yield node  # Its rows do not decide its count.
    else:
        yield digest(node.contents)
        if 2 < len(node) <= thresholds.LARGEST_CANONICAL and not rules.is_forest(node):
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
