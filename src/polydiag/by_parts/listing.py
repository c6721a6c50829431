"""List the subspaces lazily, by turning the parts like the wheels of an odometer.

With the parts' counts, it enters only cases that hold a wanted dimension. Without them it starts
at once, but leaves every part that does not plainly split to the back end.
"""

import dataclasses
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing

from polydiag.by_parts import choices, rules
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.forms import digest
from polydiag.by_parts.leaves import Leaf, Searcher, fits
from polydiag.by_parts.part import (
    ZERO,
    Labels,
    Members,
    Part,
    Product,
    meet_ranges,
    paint,
    painted,
)
from polydiag.by_parts.rules import Node, Rule
from polydiag.by_parts.sweep import Sweep
from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.traversal import Replays, depth_first
from polydiag.coloring import Coloring
from polydiag.tasks import Steps

# Gives the dimensions that a node's subspaces may have, and whether the back end counted them.
Guide = Callable[[Node], Steps[tuple[range, bool]]]


@dataclasses.dataclass(eq=False)
class _Wheel:
    """A part, or all that share classes, in a chain of those that are still to be turned."""

    cells: list[Members]
    turns: "Part | Sweep"
    span: range
    rest: "_Wheel | None"
    later: range  # The dimensions that the rest may have.


@dataclasses.dataclass(eq=False)
class _Case:
    product: Product
    wheels: list[tuple[list[Members], "Part | Sweep", range]]  # The first turns fastest.


_Position = tuple[_Wheel | None, range]  # What is left to turn, and the dimensions wanted of it.


class Odometer:
    def __init__(self, searcher: Searcher, guide: Guide | None = None) -> None:
        self._searcher, self._guide, self._replays = searcher, guide, Replays()

    def colorings(
        self, lower: Coloring, product: Product, wanted: range
    ) -> Generator[int | Coloring]:
        """Work, and subspaces of the network. Cells that the product lacks are as in `lower`."""
        labels = [0] * len(lower)
        _paint(labels, [[cell + 1] for cell in range(len(lower))], lower)
        with closing(self._turns(labels, product, wanted)) as turns:
            for step in turns:
                yield Coloring.from_labels(labels) if step is None else step

    def of_part(self, part: Part, wanted: range) -> Generator[int | Coloring]:
        """Work, and subspaces of the part on its own cells."""

        def colorings() -> Generator[int | Coloring]:
            labels: dict[int, int] = {}
            for step in self._turns(labels, Product([], [part]), wanted):
                yield Coloring.from_labels(painted(labels, part.members)) if step is None else step

        return self._replays.of((digest(part.contents), wanted), len(part), colorings)

    def _turns(self, labels: Labels, product: Product, wanted: range) -> Generator[int | None]:
        """Work, and None whenever the labels show another subspace."""

        def entered(case: _Case, rest: _Wheel | None, later: range, wanted: range) -> _Position:
            for members in case.product.closed:
                paint(labels, members, abs(members[0]))
            for cells, turns, span in case.wheels:
                rest = _Wheel(cells, turns, span, rest, later)
                later = range(later.start + span.start, later.stop + span.stop - 1)
            return rest, _less(wanted, case.product.colors)

        def following(position: _Position) -> Generator[int | _Position | None]:
            wheel, wanted = position
            if not wheel:
                yield from [None] * (0 in wanted)
                return
            own = range(wanted.start - wheel.later.stop + 1, wanted.stop - wheel.later.start)
            own, turns = meet_ranges(own, wheel.span), wheel.turns
            options = self._replays.of(
                (turns, own), len(wheel.cells), lambda: self._options(wheel.cells, turns, own)
            )
            for option in options if own else ():
                yield option if isinstance(option, int) else 5 + len(wheel.cells)
                if isinstance(option, _Case):
                    _paint(labels, wheel.cells, [ZERO] * len(wheel.cells))
                    yield entered(option, wheel.rest, wheel.later, wanted)
                elif not isinstance(option, int):
                    yield wheel.rest, _less(wanted, _paint(labels, wheel.cells, option))

        start = entered((yield from self._case(product)), None, range(1), wanted)
        yield from depth_first(start, following, lambda position: position)

    def _options(
        self, cells: list[Members], part: Part | Sweep, wanted: range
    ) -> Generator[int | Sequence[int] | _Case]:
        """Colorings and products, which together have each of the wanted subspaces once."""
        if isinstance(part, Sweep):
            yield from part.colorings(cells, wanted)
            return
        yield part.work
        if wanted.stop == part.least_dimension + 1:
            rule = Rule.LEAF
        elif self._guide:
            rule = Rule.LEAF if (yield from self._guide(part))[1] else rules.rule_for(part)
        else:
            rule = (rules.splitting_rule(part) or Rule.LEAF) if fits(part) else rules.rule_for(part)
        if rule is Rule.FREE:
            yield from partitions.each(len(part), wanted)
        elif rule is Rule.SWEEP:
            yield from Sweep.of(part, Odometer(self._searcher).of_part).colorings(cells, wanted)
        elif rule is Rule.LEAF:
            if part.least_dimension in wanted and not part.apart:
                yield part.classes  # The lower bound is known without any search.
            if higher := meet_ranges(wanted, part.dimensions[1:]):
                key, leaf = (
                    (digest(part.contents), higher, rule),
                    Leaf(part, higher, self._searcher),
                )
                yield from self._replays.of(key, len(part), leaf.colorings)
        else:
            yield from self._cases(part, rule, wanted)

    def _cases(self, node: Part | Choice, rule: Rule, wanted: range) -> Generator[int | _Case]:
        for _, case in rules.cases(node, rule, wanted):
            yield node.work
            if not meet_ranges((yield from self._span(case)), wanted):
                continue
            if isinstance(case, Product):
                yield (yield from self._case(case))
                continue
            for image in choices.images(node, case) if isinstance(node, Choice) else [case]:
                yield from self._cases(image, rule, wanted)

    def _case(self, product: Product) -> Steps[_Case]:
        spans = {}
        for part in product.parts:
            spans[part] = yield from self._span(part)
        shared = {part: span for part, span in spans.items() if part.shared}
        case = _Case(product, [])
        if len(shared) > 1:
            cells = [members for part in shared for members in part.members]
            span = Product([], list(shared)).dimensions
            case.wheels.append((cells, Sweep(shared, self.of_part), span))
            spans = {part: span for part, span in spans.items() if part not in shared}
        case.wheels[:0] = [(part.members, part, span) for part, span in spans.items()]
        return case

    def _span(self, node: Node) -> Steps[range]:
        return (yield from self._guide(node))[0] if self._guide else node.dimensions


def _less(dimensions: range, colors: int) -> range:
    return range(dimensions.start - colors, dimensions.stop - colors)


def _paint(labels: Labels, cells: list[Members], colors: Iterable[int]) -> int:
    """Gives how many colors there are. Each is named after one of its cells, so none can clash."""
    names = {ZERO: 0}
    for members, color in zip(cells, colors, strict=True):
        if color not in names:
            names[color], names[-color] = abs(members[0]), -abs(members[0])
        paint(labels, members, names[color])
    return len(names) // 2
