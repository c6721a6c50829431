"""The rule that goes through an undirected part one arm at a time, by dynamic programming.

`arms` defines arms and links. Each quotient component of an arm's pattern is either glued onto a
*copy* of its type that an earlier arm has brought in, or becomes a new copy. A state holds the
copies, each with its *debts*: what its colors add to the links that still have arms to come.
"""

import functools
import itertools
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import NamedTuple

from polydiag import thresholds
from polydiag.by_parts.arms import Arm
from polydiag.by_parts.part import Labels, Members, Part, painted
from polydiag.by_parts.tallies.quotient_types import (
    Images,
    QuotientType,
    Types,
    identified,
    shared_components,
)
from polydiag.by_parts.tallies.tally import Tally
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.by_parts.traversal import Replays, depth_first, draws
from polydiag.coloring import Coloring
from polydiag.subspaces.invariance import on_colors
from polydiag.tasks import Steps

# Gives work, and the subspaces of an arm that have these dimensions.
Lister = Callable[[Part, range], Generator[int | Coloring]]
_Debts = tuple[tuple[tuple[int, int], int], ...]  # Ascending: a link and a color, with an amount.
_Place = tuple[int, Images]  # The number of a copy, and how a quotient component lies on it.
# Of places that have the same effect, it picks those to try, each with how many it stands for.
_Picker = Callable[[list[_Place]], Iterable[tuple[_Place, int]]]


class _Copy(NamedTuple):
    kind: QuotientType
    debts: _Debts


class _State(NamedTuple):
    copies: tuple[_Copy, ...] = ()
    met: frozenset[int] = frozenset()  # The pins that hold whatever the later arms do.


_Effect = tuple[int, _State]  # How many private colors a pattern has, and what it brings.
# For each state: an earlier one, the effect of a pattern that leads from there, and its weight.
_Sources = dict[_State, list[tuple[_State, _Effect, Weight]]]


class _Move(NamedTuple):
    ways: int
    places: tuple[_Place, ...]
    after: _State


class _Pattern(NamedTuple):
    """A subspace of an arm."""

    coloring: Coloring
    private: int  # How many of its colors no other arm can have.
    shared: list[tuple[list[int], Images]]  # Each quotient component's colors, and their images.
    brings: _State

    @property
    def effect(self) -> _Effect:
        return self.private, _canonical(self.brings)


class Sweep:
    """Its subspaces are given on these cells, of which the arms' members are made."""

    def __init__(self, arms: list[Arm], cells: list[Members], lister: Lister) -> None:
        self._arms, self._cells, self._lister = arms, cells, lister
        # For `draw`: how each state came about after each arm, and the last ones by their types.
        self._sources: list[_Sources] = []
        self._ends: dict[Types, list[tuple[_State, Weight]]] = defaultdict(list)

    def colorings(self, wanted: range) -> Generator[int | Coloring]:
        """Work, and the subspaces that have these dimensions."""
        labels: dict[int, int] = {}
        # The most colors that the arms from each one on can have.
        later = [*itertools.accumulate((a.span.stop - 1 for a in self._arms[::-1]), initial=0)][
            ::-1
        ]

        def following(
            node: tuple[int, _State, int],
        ) -> Generator[int | tuple[int, _State, int] | None]:
            index, state, colors = node
            if index == len(self._arms):
                yield None
                return
            arm = self._arms[index]
            low, span = wanted.start - colors - later[index + 1], arm.span
            own = range(max(low, span.start), min(wanted.stop, span.stop))
            for pattern in self._patterns(arm, own):
                if isinstance(pattern, int):
                    yield pattern
                    continue
                new = range(low - pattern.private, wanted.stop - colors - pattern.private)
                for move in _moves(arm, state, pattern.brings, new, _each):
                    if isinstance(move, int):
                        yield move
                        continue
                    self._paint(labels, index, pattern, move.places)
                    added = _colors(move.after.copies[len(state.copies) :])
                    yield index + 1, move.after, colors + pattern.private + added

        for step in depth_first((0, _State(), 0), following, lambda s: (s[::2], _canonical(s[1]))):
            yield Coloring.from_labels(painted(labels, self._cells)) if step is None else step

    def tally(self, part: Part, scale: Scale, known: Replays, traced: bool = False) -> Steps[Tally]:
        """Of the part that it was made from. `draw` needs it `traced`."""
        layer, window = {_State(): scale.weight()}, scale.window(part.dimensions)
        stop = window.stop if window.stop <= len(part) else sys.maxsize
        for arm in self._arms:
            effects = Counter[_Effect]()
            for pattern in self._patterns(arm, range(min(stop, arm.span.stop))):
                if isinstance(pattern, int):
                    yield pattern
                else:
                    effects[pattern.effect] += 1
            before, layer = layer, {}
            sources: _Sources = defaultdict(list)
            name = frozenset(effects.items()), frozenset(arm.room.items()), stop
            for state, weight in before.items():
                steps = functools.partial(_transitions, arm, state, effects, stop)
                for step in known.of((name, state), 10 + 10 * len(state.copies), steps):
                    if isinstance(step, int):
                        yield step
                        continue
                    (effect, after), ways = step
                    term = scale.shift(weight * ways, effect[0])
                    layer[after] = layer.get(after, 0) + term
                    if traced:
                        sources[after].append((state, effect, term))
            yield 10 * len(before)
            self._sources.append(sources)
        for state, weight in layer.items():
            kept = [c for c in state.copies if {*c.kind.example.names} <= {*part.shared.values()}]
            types = tuple(sorted(Counter(copy.kind for copy in kept).items()))
            others = _colors(state.copies) - _colors(kept)
            self._ends[types].append((state, scale.shift(weight, others)))
        return Tally({t: sum(weight for _, weight in ends) for t, ends in self._ends.items()})

    def draw(self, scale: Scale, types: Types, colors: int, rng: random.Random) -> Steps[Coloring]:
        """One of the subspaces that a term counts. First its states are drawn, from the last one
        back, and then a pattern and a move that lead from each to the next."""
        state = next(draws(((s, scale.count(w, colors)) for s, w in self._ends[types]), rng))
        colors -= scale.kept(_colors(state.copies) - sum(t.dimension * k for t, k in types))
        path = []
        for sources in reversed(self._sources):
            options = (((s, effect), scale.count(w, colors)) for s, effect, w in sources[state])
            path.append((state, (source := next(draws(options, rng)))[1]))
            state, colors = source[0], colors - scale.kept(source[1][0])
        labels: dict[int, int] = {}
        for index, (arm, (goal, effect)) in enumerate(zip(self._arms, path[::-1], strict=True)):
            fitting = []
            for pattern in self._patterns(arm, arm.span):
                if isinstance(pattern, int):
                    yield pattern
                elif pattern.effect == effect:
                    fitting.append(pattern)
            pattern, added = rng.choice(fitting), _colors(goal.copies) - _colors(state.copies)
            pick = functools.partial(_any, rng)
            steps = _moves(arm, state, pattern.brings, range(added, added + 1), pick)
            moves = [m for m in steps if isinstance(m, _Move) and _canonical(m.after) == goal]
            _, places, state = next(draws(((move, move.ways) for move in moves), rng))
            self._paint(labels, index, pattern, places)
        return Coloring.from_labels(painted(labels, self._cells))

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
                copies.append(_Copy(kind, _added((), tuple(own), tuple(images))))
            met = frozenset(link for owed in debts.values() for link, _ in owed)
            yield 30 * len(arm.part) + sum(copy.kind.symmetries for copy in copies if copy.debts)
            if all(link < 0 for link in met):
                private = coloring.dimension - _colors(copies)
                yield _Pattern(coloring, private, shared, _State(tuple(copies), met))

    def _paint(
        self, labels: Labels, index: int, pattern: _Pattern, places: Sequence[_Place]
    ) -> None:
        """Each arm has a block of labels for its private colors, and each copy has one too."""
        stride = len(self._cells) + 1
        names = [(2 * index + 1) * stride + k for k in range(pattern.coloring.dimension)]
        for (colors, images), (slot, moved) in zip(pattern.shared, places, strict=True):
            for color, image in zip(colors, images, strict=True):
                target, base = _image(moved, image), 2 * slot * stride
                names[color - 1] = target + base if target > 0 else target - base
        self._arms[index].part.paint(labels, (_image(names, color) for color in pattern.coloring))


def _transitions(
    arm: Arm, state: _State, effects: Counter[_Effect], stop: int
) -> Generator[int | tuple[tuple[_Effect, _State], int]]:
    """Work, and in how many ways each effect leads to each state with fewer colors than `stop`."""
    found, work = Counter[tuple[_Effect, _State]](), 0
    for effect, count in effects.items():
        for move in _moves(arm, state, effect[1], range(stop - _colors(state.copies)), _first):
            if isinstance(move, _Move):
                found[effect, _canonical(move.after)] += count * move.ways
            elif (work := work + move) > thresholds.TURN:
                yield work
                work = 0
    yield work
    yield from found.items()


def _moves(
    arm: Arm, state: _State, brings: _State, new: range, pick: _Picker
) -> Iterator[int | _Move]:
    """Work, and the ways to place what a pattern brings, with so many colors in new copies."""
    stack = [(1, tuple[_Place, ...](), state.copies, 0, _colors(brings.copies))]
    while stack:
        ways, places, copies, added, left = stack.pop()
        if added >= new.stop or added + left < new.start:
            continue
        if not left:
            yield 20 + 3 * len(copies)
            if after := _settled(arm, _State(copies, state.met | brings.met)):
                yield _Move(ways, places, after)
            continue
        kind, debts = own = brings.copies[len(places)]
        left, unmoved = left - kind.dimension, (len(copies), range(1, kind.dimension + 1))
        stack.append((ways, (*places, unmoved), (*copies, own), added + kind.dimension, left))
        alike: dict[tuple[_Debts, _Debts], list[_Place]] = defaultdict(list)
        taken = {slot for slot, _ in places}
        for slot, copy in enumerate(state.copies):
            if copy.kind == kind and slot not in taken and added + left >= new.start:
                yield 3 * kind.symmetries
                for images in kind.automorphisms:
                    alike[copy.debts, _added(copy.debts, debts, images)].append((slot, images))
        for (_, total), options in alike.items():
            for place, count in pick(options):
                glued = (*copies[: place[0]], _Copy(kind, total), *copies[place[0] + 1 :])
                stack.append((ways * count, (*places, place), glued, added, left))


def _settled(arm: Arm, state: _State) -> _State | None:
    """Decide the arm's links, as far as later arms cannot change them. None if one fails."""
    room, met, copies = arm.room, state.met, state.copies
    owed = dict.fromkeys(room, 0)
    for copy in copies if room else ():
        for (link, _), amount in copy.debts:
            if link in room:
                owed[link] += abs(amount)
    for link, left in room.items():
        if owed[link] > left or link in met:  # The link cannot vanish any more.
            if link > 0:
                return None
            met = met | {link} if left else met - {link}
            copies = tuple(
                _Copy(kind, tuple(d for d in debts if d[0][0] != link)) for kind, debts in copies
            )
        elif link < 0 and not left:
            return None
    return _State(copies, met)


def _each(places: list[_Place]) -> list[tuple[_Place, int]]:
    return [(place, 1) for place in places]


def _first(places: list[_Place]) -> list[tuple[_Place, int]]:
    return [(places[0], len(places))]


def _any(rng: random.Random, places: list[_Place]) -> list[tuple[_Place, int]]:
    return [(rng.choice(places), len(places))]


def _image(images: Images, color: int) -> int:
    return color and (images[color - 1] if color > 0 else -images[-color - 1])


@functools.lru_cache(4096)
def _added(debts: _Debts, more: _Debts, images: Images) -> _Debts:
    """The sum, after the colors of the second debts are renamed."""
    total = dict(debts)
    for (link, color), amount in more:
        key = link, abs(image := images[color - 1])
        total[key] = total.get(key, 0) + (amount if image > 0 else -amount)
    return tuple(sorted(debt for debt in total.items() if debt[1]))


def _colors(copies: Iterable[_Copy]) -> int:
    return sum(copy.kind.dimension for copy in copies)


def _canonical(state: _State) -> _State:
    """The same for all states that differ by the order of the copies or by their automorphisms."""
    return _State(tuple(sorted(_least(c) if c.debts else c for c in state.copies)), state.met)


@functools.lru_cache(4096)
def _least(copy: _Copy) -> _Copy:
    return _Copy(copy.kind, min(_added((), copy.debts, each) for each in copy.kind.automorphisms))
