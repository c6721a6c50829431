"""The rule that goes through an undirected part one arm at a time, by dynamic programming.

`arms` defines arms and links, and `states` what is remembered of the arms that are past.
"""

import itertools
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Sequence

from polydiag.by_parts.arms import Arm
from polydiag.by_parts.outcomes import Survey
from polydiag.by_parts.part import Labels, Members, Part, meet_ranges, painted
from polydiag.by_parts.states import (
    Copy,
    Pattern,
    Place,
    State,
    added_debts,
    canonical,
    colors_of,
    each_place,
    image_of,
    moves,
)
from polydiag.by_parts.tables import Tabulator
from polydiag.by_parts.tallies.polynomials import Ring, Term
from polydiag.by_parts.tallies.quotient_types import (
    Types,
    identified,
    shared_components,
)
from polydiag.by_parts.tallies.tally import Tally
from polydiag.by_parts.tallies.weights import Scale
from polydiag.by_parts.traversal import depth_first, draws
from polydiag.coloring import Coloring
from polydiag.subspaces.invariance import on_colors
from polydiag.tasks import Steps

# Gives work, and the subspaces of an arm that have these dimensions.
Lister = Callable[[Part, range], Generator[int | Coloring]]


class Sweep:
    """Its subspaces are given on these cells, of which the arms' members are made."""

    def __init__(self, arms: list[Arm], cells: list[Members], lister: Lister) -> None:
        self._arms, self._cells, self._lister = arms, cells, lister

    def colorings(self, wanted: range) -> Generator[int | Coloring]:
        """Work, and the subspaces that have these dimensions."""
        labels: dict[int, int] = {}
        # The most colors that the arms from each one on can have.
        later = list(itertools.accumulate((a.span.stop - 1 for a in self._arms[::-1]), initial=0))
        later.reverse()

        def following(
            node: tuple[int, State, int],
        ) -> Generator[int | tuple[int, State, int] | None]:
            index, state, colors = node
            if index == len(self._arms):
                yield None
                return
            arm = self._arms[index]
            low = wanted.start - colors - later[index + 1]
            own = meet_ranges(range(low, wanted.stop), arm.span)
            for pattern in self._patterns(arm, own):
                if isinstance(pattern, int):
                    yield pattern
                    continue
                new = range(low - pattern.private, wanted.stop - colors - pattern.private)
                for move in moves(arm.room, state, pattern.brings, new, each_place):
                    if isinstance(move, int):
                        yield move
                        continue
                    self._paint(labels, arm, pattern, move.places)
                    added = colors_of(move.after.copies[len(state.copies) :])
                    yield index + 1, move.after, colors + pattern.private + added

        for step in depth_first((0, State(), 0), following, lambda s: (s[::2], canonical(s[1]))):
            yield Coloring.from_labels(painted(labels, self._cells)) if step is None else step

    def tally(self, part: Part, scale: Scale, traced: bool = False) -> Steps[Tally]:
        """Of the part that it was made from. `draw` needs it `traced`."""
        row = yield from Survey(self._patterns, scale, traced).of_row(self._arms, Counter())
        ring = Ring({kind for own in row for kind in own.types}, scale)
        stop = scale.window(part.dimensions).stop
        root = yield from Tabulator(ring, stop, traced).of_row(row, {})
        names = set(part.shared.values())
        private = sorted(kind for kind in root.types if not names.issuperset(kind.example.names))
        self._counted = ring, root, private
        return ring.tally(ring.forgotten(root.entries.get(State(), ring.zero), private))

    def draw(self, types: Types, colors: int, rng: random.Random) -> Steps[Coloring]:
        """One of the subspaces that a term of the tally counts."""
        from polydiag.by_parts.table_samples import TableSampler

        ring, root, private = self._counted
        term, labels = Term.of(types, colors, ring.scale), dict[int, int]()
        for number, kind in enumerate(private, 1):
            rest = ring.forgotten(root.entries[State()], private[number:])
            term = next(draws(ring.recalled(rest, kind, term), rng))
        for arm, pattern, places in (yield from TableSampler(ring, rng).draw(root, term)):
            self._paint(labels, arm, pattern, places)
        return Coloring.from_labels(painted(labels, self._cells))

    def _patterns(self, arm: Arm, dimensions: range) -> Generator[int | Pattern]:
        """Without those in which a private color keeps a constraint from ever being met."""
        for coloring in self._lister(arm.part, dimensions):
            if isinstance(coloring, int):
                yield coloring
                continue
            debts = defaultdict(list)  # For each color, its links and amounts.
            for link, row in arm.terms.items():
                for color, amount in on_colors(row.items(), coloring).items():
                    debts[color].append((link, amount))
            shared, copies = [], []
            for colors, component in shared_components(arm.part, coloring):
                kind, images = identified(component)
                own = (
                    ((k, c), a) for c, old in enumerate(colors, 1) for k, a in debts.pop(old, ())
                )
                shared.append((colors, images))
                copies.append(Copy(kind, added_debts((), tuple(own), tuple(images))))
            met = frozenset(link for owed in debts.values() for link, _ in owed)
            yield 30 * len(arm.part) + sum(copy.kind.symmetries for copy in copies if copy.debts)
            if all(link < 0 for link in met):
                private = coloring.dimension - colors_of(copies)
                yield Pattern(coloring, private, shared, State(tuple(copies), met))

    def _paint(self, labels: Labels, arm: Arm, pattern: Pattern, places: Sequence[Place]) -> None:
        """Each arm has a block of labels for its private colors, and each copy has one too."""
        stride, index = len(self._cells) + 1, abs(arm.part.members[0][0])
        names = [(2 * index + 1) * stride + k for k in range(pattern.coloring.dimension)]
        for (colors, images), (slot, moved) in zip(pattern.shared, places, strict=True):
            for color, image in zip(colors, images, strict=True):
                target, base = image_of(moved, image), 2 * slot * stride
                names[color - 1] = target + base if target > 0 else target - base
        arm.part.paint(labels, (image_of(names, color) for color in pattern.coloring))
