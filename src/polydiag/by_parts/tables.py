"""Count a sweep's subspaces and draw them, by dynamic programming over its tree of arms.

A set of arms has a *table*. For each canonical state of the copies that have debts, it counts the
subspaces of those arms as a polynomial in the *free* copies, which have none.
"""

import functools
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from polydiag.by_parts.arms import Arm
from polydiag.by_parts.states import (
    Move,
    Pattern,
    Place,
    Room,
    State,
    any_place,
    colors_of,
    due,
    first_place,
    isomorphism,
    moved,
    moves,
    settled,
    sorted_out,
)
from polydiag.by_parts.tallies.polynomials import Polynomial, Ring, Term
from polydiag.by_parts.tallies.quotient_types import QuotientType, Types, types_among
from polydiag.by_parts.tallies.tally import Tally, dimension
from polydiag.by_parts.tallies.weights import Scale
from polydiag.by_parts.traversal import draws
from polydiag.tasks import Steps

_Free = dict[QuotientType, list[int]]  # The numbers of the free copies of each type.


class _Meeting(NamedTuple):
    """How a state of each of two tables leads to one of their join."""

    left: State
    right: State
    after: State
    only_left: Types  # The copies that are not glued onto one of the other state's.
    only_right: Types
    freed: Types  # The copies whose debts are paid.


@dataclass(eq=False)
class _Table:
    weights: Counter[int]  # Of each open link, in its arms.
    types: Set[QuotientType]
    entries: dict[State, Polynomial] = field(default_factory=dict)
    # For `draw`: the number of its one arm, or else the two tables that it joins, and how.
    arm: int = -1
    halves: Sequence["_Table"] = ()
    meetings: dict[State, list[tuple[_Meeting, int]]] = field(default_factory=dict)


class _Request(NamedTuple):
    """For a subspace of a table's arms. Its copies are numbered as in the whole sweep."""

    table: _Table
    state: State
    places: Sequence[Place]  # Of the state's copies.
    free: _Free
    colors: int  # As in a term of the state's polynomial.


class Tables:
    """Of these arms, whose subspaces have fewer colors than `stop`. `draw` needs them `traced`."""

    def __init__(self, arms: list[Arm], scale: Scale, stop: int, traced: bool) -> None:
        self._arms, self._scale, self._stop, self._traced = arms, scale, stop, traced
        self._weights = Counter[int]()
        for arm in arms:
            self._weights.update(arm.weights)
        self._patterns: dict[tuple[int, State, Term], list[Pattern]] = defaultdict(list)

    def tally(
        self, patterns: Callable[[Arm, range], Generator[int | Pattern]], names: Set[int]
    ) -> Steps[Tally]:
        """Other parts may share the classes that have these names."""
        found = []
        for index in range(len(self._arms)):
            found.append((yield from self._sorted(index, patterns)))
        self._ring = ring = Ring(set[QuotientType]().union(*(t for t, _ in found)), self._scale)
        stack = []
        for index, (arm, (types, counts)) in enumerate(zip(self._arms, found, strict=True)):
            entries = {state: ring.of(own) for state, own in counts.items()}
            stack.append(_Table(arm.weights, types, entries, index))
            for _ in range(arm.joins if index < len(found) - 1 else len(stack) - 1):
                stack.append((yield from self._joined(stack.pop(), stack.pop())))
        (self._root,) = stack
        self._private = [t for t in sorted(stack[0].types) if not names >= set(t.example.names)]
        return ring.tally(ring.forgotten(stack[0].entries.get(State(), ring.zero), self._private))

    def draw(
        self, types: Types, colors: int, rng: random.Random
    ) -> Steps[list[tuple[int, Pattern, list[Place]]]]:
        """A subspace that a term of the tally counts: each arm's number, pattern and places."""
        ring, whole = self._ring, self._root.entries[State()]
        term = Term.of(types, colors, self._scale)
        for number, kind in enumerate(self._private, 1):
            rest = ring.forgotten(whole, self._private[number:])
            term = next(draws(ring.recalled(rest, kind, term), rng))
        numbers = iter(range(dimension(term.types)))
        free = {kind: [next(numbers) for _ in range(count)] for kind, count in term.types}
        stack, drawn = [_Request(self._root, State(), (), free, term.colors)], []
        while stack:
            request = stack.pop()
            if request.table.halves:
                stack += yield from self._from_join(request, rng)
                continue
            arm, term = request.table.arm, Term(_types(request.free), request.colors)
            pattern = rng.choice(self._patterns[arm, request.state, term])
            state = settled(self._room(request.table.weights), pattern.brings)
            assert state
            drawn.append((arm, pattern, _placed(state, request, rng)[0]))
        return drawn

    def _sorted(
        self, index: int, patterns: Callable[[Arm, range], Generator[int | Pattern]]
    ) -> Steps[tuple[set[QuotientType], dict[State, Counter[Term]]]]:
        """An arm's types, and how many patterns it has for each state and term."""
        arm, types = self._arms[index], set[QuotientType]()
        room, counts = self._room(arm.weights), defaultdict[State, Counter[Term]](Counter)
        for pattern in patterns(arm, self._scale.window(arm.span)):
            if isinstance(pattern, int):
                yield pattern
            elif whole := settled(room, pattern.brings):
                state, free = sorted_out(whole)
                counts[state][term := Term.of(free, pattern.private, self._scale)] += 1
                types.update(copy.kind for copy in whole.copies)
                if self._traced:
                    self._patterns[index, state, term].append(pattern)
        return types, counts

    def _joined(self, first: _Table, second: _Table) -> Steps[_Table]:
        right, left = sorted((first, second), key=lambda table: len(table.entries))
        weights, ring = left.weights + right.weights, self._ring
        still_open = Counter({k: w for k, w in weights.items() if w < self._weights[k]})
        table = _Table(still_open, left.types | right.types)
        beside = functools.cache(lambda half, state, given: ring.beside(half.entries[state], given))
        # A product is costly, so the meetings that have one factor in common are added up first.
        sums: dict[tuple[State, Types, State, Types], Polynomial] = {}
        for found in self._meetings(left, right):
            if isinstance(found, int):
                yield found
                continue
            meeting, ways = found
            key = meeting.after, meeting.freed, meeting.right, meeting.only_left
            sums[key] = sums.get(key, 0) + beside(left, meeting.left, meeting.only_right) * ways
            if self._traced:
                table.halves = left, right
                table.meetings.setdefault(meeting.after, []).append(found)
        common = sorted(left.types & right.types)
        for (after, freed, state, given), factor in sums.items():
            product = yield from ring.glued(factor, beside(right, state, given), common)
            total = table.entries.get(after, 0) + product * ring.monomial(freed)
            table.entries[after] = ring.cut(total)
        return table

    def _meetings(self, left: _Table, right: _Table) -> Iterator[int | tuple[_Meeting, int]]:
        """Work, and each meeting with the number of ways in which it can glue the copies."""
        room, payers = self._room_between(left, right), defaultdict(list)
        for state in right.entries:
            payers[due(room, state, -1)].append(state)
        for state in left.entries:
            yield 10 + 5 * len(state.copies)
            for other in payers.get(due(room, state, 1), ()):
                found, new = Counter[_Meeting](), range(self._stop - colors_of(state.copies))
                for move in moves(room, state, other, new, first_place):
                    if isinstance(move, int):
                        yield move
                    else:
                        found[_meeting(state, other, move)] += move.ways
                yield from found.items()

    def _from_join(self, request: _Request, rng: random.Random) -> Steps[list[_Request]]:
        """A meeting is drawn, then one of its moves, and then how the free copies are glued."""
        ring, (left, right) = self._ring, request.table.halves
        common, options = sorted(left.types & right.types), []
        for meeting, ways in request.table.meetings[request.state]:
            rest = Counter(dict(_types(request.free)))
            rest.subtract(dict(meeting.freed))
            if min(rest.values(), default=0) >= 0:
                colors = request.colors - self._scale.kept(dimension(meeting.freed))
                term = Term(types_among(rest.elements()), colors)
                a = ring.beside(left.entries[meeting.left], meeting.only_right)
                b = ring.beside(right.entries[meeting.right], meeting.only_left)
                count = ring.count((yield from ring.glued(a, b, common)), term)
                options.append(((meeting, a, b, term), ways * count))
        meeting, a, b, term = next(draws(options, rng))
        states, pick = (meeting.left, meeting.right), functools.partial(any_place, rng)
        steps = moves(self._room_between(left, right), *states, range(self._stop), pick)
        fitting = (m for m in steps if isinstance(m, Move) and _meeting(*states, m) == meeting)
        move = next(draws(((move, move.ways) for move in fitting), rng))
        places, free = _placed(move.after, request, rng)
        sides = places[: len(meeting.left.copies)], [moved(own, places) for own in move.places]
        terms, requests = next(draws(ring.factors(a, b, term), rng)), []
        for half, state, own, (types, colors) in zip(
            (left, right), states, sides, terms, strict=True
        ):
            # The second half takes the other end. Where the two overlap, their copies are glued.
            free = {kind: numbers[::-1] for kind, numbers in free.items()}
            taken = {slot for slot, _ in own}
            others = zip(move.after.copies, places, strict=True)
            given = [(copy.kind, slot) for copy, (slot, _) in others if slot not in taken]
            share = _Request(half, state, own, {t: free[t][:k] for t, k in types}, colors)
            requests.append(self._with_some_of(given, share, rng))
        return requests

    def _with_some_of(
        self, given: list[tuple[QuotientType, int]], request: _Request, rng: random.Random
    ) -> _Request:
        """Undo `Ring.beside`: each given copy may be one more of the request's free ones."""
        ring, entry = self._ring, request.table.entries[request.state]
        for number, (kind, slot) in enumerate(given, 1):
            rest = ring.beside(entry, types_among(kind for kind, _ in given[number:]))
            slots = [*request.free.get(kind, ()), slot]
            colors = request.colors + self._scale.kept(kind.dimension)
            more = request._replace(free=request.free | {kind: slots}, colors=colors)
            options = (request, 1), (more, len(slots) * kind.symmetries)
            counts = ((r, w * ring.count(rest, Term(_types(r.free), r.colors))) for r, w in options)
            request = next(draws(counts, rng))
        return request

    def _room(self, weights: Counter[int]) -> Room:
        return {link: self._weights[link] - weight for link, weight in weights.items()}

    def _room_between(self, left: _Table, right: _Table) -> Room:
        """For the links that a join changes."""
        room = self._room(left.weights + right.weights)
        return {link: room[link] for link in left.weights.keys() & right.weights.keys()}


def _meeting(left: State, right: State, move: Move) -> _Meeting:
    taken, (after, freed) = {slot for slot, _ in move.places}, sorted_out(move.after)
    only_left = types_among(c.kind for slot, c in enumerate(left.copies) if slot not in taken)
    only_right = types_among(copy.kind for copy in move.after.copies[len(left.copies) :])
    return _Meeting(left, right, after, only_left, only_right, freed)


def _placed(state: State, request: _Request, rng: random.Random) -> tuple[list[Place], _Free]:
    """Places for the copies of a state that fits the request, and the free copies that are left.
    Those without debts are placed at random, and the rest are in a random order."""
    free = {kind: rng.sample(numbers, len(numbers)) for kind, numbers in request.free.items()}
    places = [
        moved(own, request.places) if own else (free[kind].pop(), rng.choice(kind.automorphisms))
        for (kind, _), own in zip(state.copies, isomorphism(state, request.state), strict=True)
    ]
    return places, free


def _types(free: _Free) -> Types:
    return tuple(sorted((kind, len(numbers)) for kind, numbers in free.items() if numbers))
