"""Draw one of the subspaces that a sweep has counted, by going back through its tables."""

import functools
import itertools
import random
import sys
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from polydiag.by_parts.outcomes import Outcomes
from polydiag.by_parts.states import (
    Move,
    Place,
    State,
    any_place,
    isomorphism,
    moved,
    moves,
)
from polydiag.by_parts.tables import Join, Meeting, Table
from polydiag.by_parts.tallies.polynomials import Polynomial, Ring, Term
from polydiag.by_parts.tallies.quotient_types import QuotientType, types_among
from polydiag.by_parts.tallies.tally import dimension
from polydiag.by_parts.traversal import draws
from polydiag.by_parts.twin_arms import Placed
from polydiag.tasks import Steps

_Free = dict[QuotientType, list[int]]  # The numbers of the free copies of each type.


class _Request(NamedTuple):
    """For a subspace of a table's arms. Its copies are numbered as in the whole sweep."""

    table: Table
    state: State
    places: Sequence[Place]  # Of the state's copies.
    free: _Free
    colors: int  # As in a term of the state's polynomial.

    @property
    def term(self) -> Term:
        return Term(
            types_among(t for t, numbers in self.free.items() for _ in numbers), self.colors
        )


class TableSampler:
    def __init__(self, ring: Ring, rng: random.Random) -> None:
        self._ring, self._rng = ring, rng

    def draw(self, root: Table, term: Term) -> Steps[list[Placed]]:
        """Arms that make up the whole, each with a pattern and the places of its copies."""
        numbers = itertools.count()
        free = {kind: list(itertools.islice(numbers, count)) for kind, count in term.types}
        stack, drawn = [_Request(root, State(), (), free, term.colors)], list[Placed]()
        while stack:
            request = stack.pop()
            if isinstance(source := request.table.source, Join):
                stack += yield from self._from_join(source, request)
            elif isinstance(source, Outcomes) and source.twins:
                slots = list(itertools.chain(*request.free.values()))
                drawn += source.twins.draw(request.state, request.places, slots, self._rng)
            elif isinstance(source, Outcomes):
                arm, pattern, state = self._rng.choice(source.patterns[request.state, request.term])
                drawn.append((arm, pattern, self._placed(state, request)[0]))
            else:
                entries = (
                    (case, case.entries.get(request.state, self._ring.zero)) for case in source
                )
                counts = ((case, self._ring.count(entry, request.term)) for case, entry in entries)
                stack.append(request._replace(table=next(draws(counts, self._rng))))
        return drawn

    def _from_join(self, join: Join, request: _Request) -> Steps[list[_Request]]:
        """A meeting is drawn, then one of its moves, and then how the free copies are glued."""
        meeting, factors, term = yield from self._meeting(join, request)
        states, pick = (meeting.left, meeting.right), functools.partial(any_place, self._rng)
        steps = moves(join.room, *states, range(sys.maxsize), pick)
        fitting = (m for m in steps if isinstance(m, Move) and Meeting.of(*states, m) == meeting)
        move = next(draws(((move, move.ways) for move in fitting), self._rng))
        places, free = self._placed(move.after, request)
        sides = places[: len(meeting.left.copies)], [moved(own, places) for own in move.places]
        terms, requests = next(draws(self._ring.factors(*factors, term), self._rng)), []
        for table, state, own, (types, colors) in zip(join[:2], states, sides, terms, strict=True):
            # The second half takes the other end. Where the two overlap, their copies are glued.
            free = {kind: numbers[::-1] for kind, numbers in free.items()}
            share = _Request(table, state, own, {t: free[t][:k] for t, k in types}, colors)
            taken, copies = {slot for slot, _ in own}, zip(move.after.copies, places, strict=True)
            given = [(copy.kind, slot) for copy, (slot, _) in copies if slot not in taken]
            requests.append(self._with_some_of(given, share))
        return requests

    def _meeting(
        self, join: Join, request: _Request
    ) -> Steps[tuple[Meeting, tuple[Polynomial, Polynomial], Term]]:
        """It comes with the two polynomials that it multiplies, and the term of their product."""
        ring, common, options = self._ring, sorted(join.left.types & join.right.types), []
        for meeting, ways in join.meetings[request.state]:
            rest = Counter(dict(request.term.types))
            rest.subtract(dict(meeting.freed))
            if min(rest.values(), default=0) >= 0:
                colors = request.colors - ring.scale.kept(dimension(meeting.freed))
                term = Term(types_among(rest.elements()), colors)
                left = ring.beside(join.left.entries[meeting.left], meeting.only_right)
                right = ring.beside(join.right.entries[meeting.right], meeting.only_left)
                count = ring.count((yield from ring.glued(left, right, common)), term)
                options.append(((meeting, (left, right), term), ways * count))
        return next(draws(options, self._rng))

    def _with_some_of(self, given: list[tuple[QuotientType, int]], request: _Request) -> _Request:
        """Undo `Ring.beside`: each given copy may be one more of the request's free ones."""
        ring, entry = self._ring, request.table.entries[request.state]
        for number, (kind, slot) in enumerate(given, 1):
            rest = ring.beside(entry, types_among(kind for kind, _ in given[number:]))
            slots = [*request.free.get(kind, ()), slot]
            colors = request.colors + ring.scale.kept(kind.dimension)
            more = request._replace(free=request.free | {kind: slots}, colors=colors)
            options = (request, 1), (more, len(slots) * kind.symmetries)
            counts = ((option, ways * ring.count(rest, option.term)) for option, ways in options)
            request = next(draws(counts, self._rng))
        return request

    def _placed(self, state: State, request: _Request) -> tuple[list[Place], _Free]:
        """Places for the copies of a state that fits the request, and the free copies left over.
        Those without debts are placed at random, and the rest are in a random order."""
        rng, places = self._rng, []
        free = {kind: rng.sample(numbers, len(numbers)) for kind, numbers in request.free.items()}
        for (kind, _), own in zip(state.copies, isomorphism(state, request.state), strict=True):
            if own:
                places.append(moved(own, request.places))
            else:
                places.append((free[kind].pop(), rng.choice(kind.automorphisms)))
        return places, free
