"""The rule that goes through an undirected part one arm at a time, by dynamic programming.

`arms` defines arms and links, and `states` what is remembered of the arms that are past.
"""

import functools
import itertools
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

from polydiag import thresholds
from polydiag.by_parts.arms import Arm
from polydiag.by_parts.part import Labels, Members, Part, meet_ranges, painted
from polydiag.by_parts.states import (
    Copy,
    Move,
    Place,
    State,
    added_debts,
    any_place,
    canonical,
    colors_of,
    each_place,
    first_place,
    image_of,
    moves,
    sorted_out,
)
from polydiag.by_parts.tallies.quotient_types import (
    Images,
    Types,
    identified,
    shared_components,
    types_among,
)
from polydiag.by_parts.tallies.tally import Tally, dimension, gluings
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.by_parts.traversal import Replays, depth_first, draws
from polydiag.coloring import Coloring
from polydiag.subspaces.invariance import on_colors
from polydiag.tasks import Steps

# Gives work, and the subspaces of an arm that have these dimensions.
Lister = Callable[[Part, range], Generator[int | Coloring]]
_Effect = tuple[int, State]  # How many private colors a pattern has, and what it brings.
_Summary = tuple[State, Types]  # A state whose copies all have debts, and the copies without.


class _Pattern(NamedTuple):
    """A subspace of an arm."""

    coloring: Coloring
    private: int  # How many of its colors no other arm can have.
    shared: list[tuple[list[int], Images]]  # Each quotient component's colors, and their images.
    brings: State


class Sweep:
    """Its subspaces are given on these cells, of which the arms' members are made."""

    def __init__(self, arms: list[Arm], cells: list[Members], lister: Lister) -> None:
        self._arms, self._cells, self._lister = arms, cells, lister
        # For `draw`: how each state came about after each arm, and the last ones by their types.
        self._sources: list[dict[_Summary, list[tuple[_Summary, int, Weight]]]] = []
        self._ends: dict[Types, list[tuple[Types, Weight]]] = defaultdict(list)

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
                for move in moves(arm, state, pattern.brings, new, each_place):
                    if isinstance(move, int):
                        yield move
                        continue
                    self._paint(labels, index, pattern, move.places)
                    added = colors_of(move.after.copies[len(state.copies) :])
                    yield index + 1, move.after, colors + pattern.private + added

        for step in depth_first((0, State(), 0), following, lambda s: (s[::2], canonical(s[1]))):
            yield Coloring.from_labels(painted(labels, self._cells)) if step is None else step

    def tally(self, part: Part, scale: Scale, known: Replays, traced: bool = False) -> Steps[Tally]:
        """Of the part that it was made from. `draw` needs it `traced`.

        Copies without debts are only counted by type, so that states which differ in nothing else
        share their moves.
        """
        layer = {State(): Tally({(): scale.weight()})}
        window = scale.window(part.dimensions)
        stop = window.stop if window.stop <= len(part) else sys.maxsize
        for arm in self._arms:
            patterns = yield from self._by_effect(arm, range(min(stop, arm.span.stop)))
            effects = {effect: len(alike) for effect, alike in patterns.items()}
            name = frozenset(effects.items()), frozenset(arm.room.items()), stop
            before, layer = layer, defaultdict(Tally)
            self._sources.append(defaultdict(list))
            for state, tally in before.items():
                steps = functools.partial(_transitions, arm, state, effects, stop)
                for step in known.of((name, state), 10 + 10 * len(state.copies), steps):
                    if isinstance(step, int):
                        yield step
                        continue
                    (private, after, new, freed), ways = step
                    room = stop - colors_of(after.copies)
                    for free, weight in tally.terms.items():
                        for count, left in _freed(free, new, freed, room):
                            term = scale.shift(weight * (ways * count), private)
                            layer[after].add_term(left, term)
                            if traced:
                                self._sources[-1][after, left].append(
                                    ((state, free), private, term)
                                )
                    yield 4 * len(tally.terms)
        names = set(part.shared.values())
        for free, weight in layer[State()].terms.items():
            kept = tuple(pair for pair in free if names.issuperset(pair[0].example.names))
            self._ends[kept].append((free, scale.shift(weight, dimension(free) - dimension(kept))))
        return Tally({t: sum(weight for _, weight in ends) for t, ends in self._ends.items()})

    def draw(self, scale: Scale, types: Types, colors: int, rng: random.Random) -> Steps[Coloring]:
        """One of the subspaces that a term counts. First its states are drawn, from the last one
        back, and then a pattern and a move that lead from each to the next."""
        free = next(draws(((t, scale.count(w, colors)) for t, w in self._ends[types]), rng))
        colors -= scale.kept(dimension(free) - dimension(types))
        goal, path = (State(), free), []
        for sources in reversed(self._sources):
            options = (((s, private), scale.count(w, colors)) for s, private, w in sources[goal])
            source, private = next(draws(options, rng))
            path.append((goal, private))
            goal, colors = source, colors - scale.kept(private)
        labels, state, pick = dict[int, int](), State(), functools.partial(any_place, rng)
        for index, (arm, (goal, private)) in enumerate(zip(self._arms, path[::-1], strict=True)):
            added = colors_of(goal[0].copies) + dimension(goal[1]) - colors_of(state.copies)
            fitting = []
            for (own, _), alike in (yield from self._by_effect(arm, arm.span)).items():
                pattern, new = rng.choice(alike), range(added, added + (own == private))
                for move in moves(arm, state, pattern.brings, new, pick):
                    if isinstance(move, Move) and sorted_out(move.after) == goal:
                        fitting.append(((pattern, move), len(alike) * move.ways))
            pattern, (_, places, state) = next(draws(fitting, rng))
            self._paint(labels, index, pattern, places)
        return Coloring.from_labels(painted(labels, self._cells))

    def _by_effect(self, arm: Arm, dimensions: range) -> Steps[dict[_Effect, list[_Pattern]]]:
        alike = defaultdict(list)
        for pattern in self._patterns(arm, dimensions):
            if isinstance(pattern, int):
                yield pattern
            else:
                alike[pattern.private, canonical(pattern.brings)].append(pattern)
        return alike

    def _patterns(self, arm: Arm, dimensions: range) -> Generator[int | _Pattern]:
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
                yield _Pattern(coloring, private, shared, State(tuple(copies), met))

    def _paint(
        self, labels: Labels, index: int, pattern: _Pattern, places: Sequence[Place]
    ) -> None:
        """Each arm has a block of labels for its private colors, and each copy has one too."""
        stride = len(self._cells) + 1
        names = [(2 * index + 1) * stride + k for k in range(pattern.coloring.dimension)]
        for (colors, images), (slot, moved) in zip(pattern.shared, places, strict=True):
            for color, image in zip(colors, images, strict=True):
                target, base = image_of(moved, image), 2 * slot * stride
                names[color - 1] = target + base if target > 0 else target - base
        self._arms[index].part.paint(labels, (image_of(names, color) for color in pattern.coloring))


def _transitions(
    arm: Arm, state: State, effects: dict[_Effect, int], stop: int
) -> Generator[int | tuple[tuple[int, State, Types, Types], int]]:
    """Work, and how many ways lead on from a state whose copies all have debts. Each outcome has
    the private colors, the next such state, the new copies, and those that have no debts left."""
    found, work = Counter[tuple[int, State, Types, Types]](), 0
    for (private, brings), count in effects.items():
        for move in moves(arm, state, brings, range(stop - colors_of(state.copies)), first_place):
            if isinstance(move, Move):
                (after, freed), new = sorted_out(move.after), move.after.copies[len(state.copies) :]
                found[private, after, types_among(c.kind for c in new), freed] += count * move.ways
            elif (work := work + move) > thresholds.TURN:
                yield work
                work = 0
    yield work
    yield from found.items()


@functools.lru_cache(4096)
def _freed(free: Types, new: Types, freed: Types, stop: int) -> list[tuple[int, Types]]:
    """A new copy may in truth be one of those without debts. Each outcome has its ways, and the
    copies without debts afterwards, which have fewer colors than `stop`."""
    change = Counter(dict(freed))
    change.subtract(dict(new))
    outcomes = ((w, sorted((Counter(dict(t)) + change).items())) for w, t in gluings(free, new))
    return [(ways, tuple(left)) for ways, left in outcomes if dimension(tuple(left)) < stop]
