"""List the subspaces lazily, by turning the parts like the wheels of an odometer.

With the parts' counts, it enters only cases that hold a wanted dimension. Without them it starts
at once, but leaves every part that does not plainly split to the back end.
"""

import dataclasses
import functools
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from typing import NamedTuple

from polydiag.by_parts import choices, rules
from polydiag.by_parts.arms import Arm, arms_of
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.forms import digest
from polydiag.by_parts.formulas import formula
from polydiag.by_parts.formulas.sinks import Sinks
from polydiag.by_parts.leaves import Leaf, Searcher, fits
from polydiag.by_parts.part import (
    ZERO,
    Labels,
    Members,
    Part,
    Product,
    less,
    meet_ranges,
    paint,
    painted,
    sum_of_ranges,
)
from polydiag.by_parts.rules import Node, Rule
from polydiag.by_parts.sweep import Sweep
from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.traversal import Replays, depth_first
from polydiag.coloring import Coloring
from polydiag.tasks import Steps

# Gives the dimensions that a node's subspaces may have, and the rule that counted them.
Guide = Callable[[Node], Steps[tuple[range, Rule | None]]]


class _Wheel(NamedTuple):
    """A part, all parts that share classes, or several wheels that turn as one."""

    cells: list[Members]
    turns: "Part | Sweep | _Case"
    span: range  # The dimensions that it may have.


@dataclasses.dataclass(eq=False)
class _Case:
    product: Product
    wheels: list[_Wheel]  # The first turns fastest.


@dataclasses.dataclass(eq=False)
class _Chain:
    """The wheels that are still to be turned, from the slowest."""

    wheel: _Wheel
    rest: "_Chain | None"
    later: range  # The dimensions that the rest may have.


_Position = tuple[_Chain | None, range]  # With the dimensions that are wanted of the chain.

_GEARING = 16  # So many wheels are joined into one, whose short lists can be remembered.


class Odometer:
    def __init__(self, searcher: Searcher, guide: Guide | None = None) -> None:
        self._searcher, self._guide, self._replays = searcher, guide, Replays()

    def colorings(
        self, lower: Coloring, product: Product, wanted: range
    ) -> Generator[int | Coloring]:
        """Work, and subspaces of the network. Cells that the product lacks are as in `lower`."""
        labels = [0] * len(lower)
        _paint(labels, [[cell + 1] for cell in range(len(lower))], lower)
        case = yield from self._case(product)
        with closing(self._turns(labels, case, wanted)) as turns:
            for step in turns:
                yield Coloring.from_labels(labels) if step is None else step

    def sweep(self, part: Part) -> Steps[Sweep]:
        yield 8 * sum(len(terms) for constraint in part.constraints for terms in constraint) ** 2
        return Sweep(arms_of(part), [[cell + 1] for cell in range(len(part))], self._of_part)

    def formula(self, part: Part) -> formula.Formula:
        is_tree = rules.splitting_rule(part) is Rule.TREE
        return part.formula if is_tree else Sinks(part, self.colorings)

    @functools.cached_property
    def _unguided(self) -> "Odometer":
        """For arms and cores, which have not been counted."""
        return Odometer(self._searcher) if self._guide else self

    def _of_part(self, part: Part, wanted: range) -> Generator[int | Coloring]:
        case = _Case(Product([], []), [_Wheel(part.members, part, part.dimensions)])
        colorings = functools.partial(self._on_cells, part.members, case, wanted)
        return self._replays.of((digest(part.contents), wanted), len(part), colorings)

    def _on_cells(
        self, cells: list[Members], case: _Case, wanted: range
    ) -> Generator[int | Coloring]:
        labels: dict[int, int] = {}
        for step in self._turns(labels, case, wanted):
            yield Coloring.from_labels(painted(labels, cells)) if step is None else step

    def _turns(self, labels: Labels, case: _Case, wanted: range) -> Generator[int | None]:
        """Work, and None whenever the labels show another subspace."""

        def entered(case: _Case, rest: _Chain | None, later: range, wanted: range) -> _Position:
            for members in case.product.closed:
                paint(labels, members, abs(members[0]))
            for wheel in case.wheels:
                rest, later = _Chain(wheel, rest, later), sum_of_ranges([later, wheel.span])
            return rest, less(wanted, case.product.colors)

        def following(position: _Position) -> Generator[int | _Position | None]:
            chain, wanted = position
            if not chain:
                yield from [None] * (0 in wanted)
                return
            wheel, later = chain.wheel, chain.later
            own = range(wanted.start - later.stop + 1, wanted.stop - later.start)
            own, size = meet_ranges(own, wheel.span), len(wheel.cells)
            options = functools.partial(self._options, wheel, own)
            for option in self._replays.of((wheel.turns, own), size, options) if own else ():
                yield option if isinstance(option, int) else 10 + size // 2
                if isinstance(option, _Case):
                    _paint(labels, wheel.cells, [ZERO] * size)
                    yield entered(option, chain.rest, later, wanted)
                elif not isinstance(option, int):
                    yield chain.rest, less(wanted, _paint(labels, wheel.cells, option))

        return depth_first(entered(case, None, range(1), wanted), following, lambda place: place)

    def _options(self, wheel: _Wheel, wanted: range) -> Generator[int | Sequence[int] | _Case]:
        """Colorings and products, which together have each of the wanted subspaces once."""
        if isinstance(part := wheel.turns, _Case):
            yield from self._on_cells(wheel.cells, part, wanted)
            return
        if isinstance(part, Sweep):
            yield from part.colorings(wanted)
            return
        yield part.work
        if wanted.stop == part.least_dimension + 1:
            rule = Rule.LEAF
        elif self._guide:
            rule = (yield from self._guide(part))[1] or rules.rule_for(part)
        else:
            rule = (rules.splitting_rule(part) or Rule.LEAF) if fits(part) else rules.rule_for(part)
        if rule is Rule.FREE:
            yield from partitions.each(len(part), wanted)
        elif rule in rules.FORMULAS:
            yield from formula.colorings(self._unguided.formula(part), len(part), wanted)
        elif rule is Rule.SWEEP:
            sweep = yield from self._unguided.sweep(part)
            yield from sweep.colorings(wanted)
        elif rule is Rule.LEAF:
            if part.least_dimension in wanted and not part.apart:
                yield part.classes  # The lower bound is known without any search.
            if higher := meet_ranges(wanted, part.dimensions[1:]):
                leaf = Leaf(part, higher, self._searcher)
                key = digest(part.contents), higher, rule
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
        wheels = [_Wheel(part.members, part, span) for part, span in spans.items()]
        if len(shared) > 1:
            cells = [members for part in shared for members in part.members]
            sweep = Sweep([Arm(*pair, {}, {}) for pair in shared.items()], cells, self._of_part)
            wheels = [wheel for wheel in wheels if wheel.turns not in shared]
            wheels.append(_Wheel(cells, sweep, Product([], list(shared)).dimensions))
        while len(wheels) > 2 * _GEARING:
            wheels = [_joined(wheels[k : k + _GEARING]) for k in range(0, len(wheels), _GEARING)]
        return _Case(product, wheels)

    def _span(self, node: Node) -> Steps[range]:
        return (yield from self._guide(node))[0] if self._guide else node.dimensions


def _joined(wheels: list[_Wheel]) -> _Wheel:
    cells = [members for wheel in wheels for members in wheel.cells]
    return _Wheel(
        cells, _Case(Product([], []), wheels), sum_of_ranges([wheel.span for wheel in wheels])
    )


def _paint(labels: Labels, cells: list[Members], colors: Iterable[int]) -> int:
    """Gives how many colors there are. Each is named after one of its cells, so none can clash."""
    names = {ZERO: 0}
    for members, color in zip(cells, colors, strict=True):
        if color not in names:
            names[color], names[-color] = abs(members[0]), -abs(members[0])
        paint(labels, members, names[color])
    return len(names) // 2
