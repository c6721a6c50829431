"""Count a sweep's subspaces, by dynamic programming over its tree of arms.

A set of arms has a *table*. For each canonical state of the copies that have debts, it counts the
subspaces of those arms as a polynomial in the *free* copies, which have none.
"""

import functools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from polydiag.by_parts.elimination import planned
from polydiag.by_parts.outcomes import Outcomes
from polydiag.by_parts.states import (
    Account,
    Move,
    Room,
    State,
    colors_of,
    due,
    first_place,
    link_of,
    moves,
    settled,
    sorted_out,
)
from polydiag.by_parts.tallies.polynomials import Polynomial, Ring
from polydiag.by_parts.tallies.quotient_types import QuotientType, Types, types_among
from polydiag.tasks import Steps


class Meeting(NamedTuple):
    """How a state of each of two tables leads to one of their join."""

    left: State
    right: State
    after: State
    only_left: Types  # The copies that are not glued onto one of the other state's.
    only_right: Types
    freed: Types  # The copies whose debts are paid.

    @classmethod
    def of(cls, left: State, right: State, move: Move) -> "Meeting":
        taken, (after, freed) = {slot for slot, _ in move.places}, sorted_out(move.after)
        only_left = types_among(c.kind for slot, c in enumerate(left.copies) if slot not in taken)
        only_right = types_among(copy.kind for copy in move.after.copies[len(left.copies) :])
        return cls(left, right, after, only_left, only_right, freed)


class Join(NamedTuple):
    left: "Table"
    right: "Table"
    room: Room
    meetings: dict[State, list[tuple[Meeting, int]]]  # By their result, each with its ways.


@dataclass(eq=False)
class Table:
    most: Counter[Account]  # The most that its arms can add to each account of an open link.
    types: set[QuotientType]
    entries: dict[State, Polynomial] = field(default_factory=dict)
    source: "Outcomes | Join | Sequence[Table]" = ()  # If it is traced. A sequence is a sum.


class Tabulator:
    """No subspace with `stop` colors or more is of interest."""

    def __init__(self, ring: Ring, stop: int, traced: bool) -> None:
        self._ring, self._stop, self._traced = ring, stop, traced

    def of_row(self, row: list[Outcomes], outside: Room) -> Steps[Table]:
        """Other arms can add so much to the accounts of the row's links."""
        whole, stack = Counter(outside), []
        for own in row:
            whole.update(own.most)
        # Each type's share of a constraint vanishes by itself, and so can be closed by itself.
        edges = [{a: w for a, w in o.most.items() if not isinstance(a, int) or a < 0} for o in row]
        for number, joins in planned(edges, {}).items():
            stack.append((yield from self._of_arm(row[number], _room(whole, row[number].most))))
            for _ in range(joins):
                stack.append((yield from self._joined(stack.pop(), stack.pop(), whole)))
        return stack[0]

    def _of_arm(self, own: Outcomes, room: Room) -> Steps[Table]:
        entries = {s: self._ring.cut(self._ring.of(counts)) for s, counts in own.counts.items()}
        cases = []
        for case in own.cases:
            cases.append((yield from self.of_row(case, room)))
            for state, polynomial in cases[-1].entries.items():
                entries[state] = entries.get(state, 0) + polynomial
        by_type: Room = {account: w for account, w in room.items() if not isinstance(account, int)}
        entries = {state: entry for state, entry in entries.items() if settled(by_type, state)}
        return Table(own.most, own.types, entries, (cases or own) if self._traced else ())

    def _joined(self, first: Table, second: Table, whole: Counter[Account]) -> Steps[Table]:
        right, left = sorted((first, second), key=lambda table: len(table.entries))
        ring, most = self._ring, left.most + right.most
        room, changed = _room(whole, most), left.most.keys() & right.most.keys()
        still_open = Counter({a: w for a, w in most.items() if room[link_of(a)]})
        join = Join(left, right, {a: w for a, w in room.items() if link_of(a) in changed}, {})
        table = Table(still_open, left.types | right.types, {}, join if self._traced else ())
        beside = functools.cache(lambda half, state, given: ring.beside(half.entries[state], given))
        # A product is costly, so the meetings that have one factor in common are added up first.
        sums: dict[tuple[State, Types, State, Types], Polynomial] = {}
        for found in self._meetings(join):
            if isinstance(found, int):
                yield found
                continue
            meeting, ways = found
            key = meeting.after, meeting.freed, meeting.right, meeting.only_left
            sums[key] = sums.get(key, 0) + beside(left, meeting.left, meeting.only_right) * ways
            if self._traced:
                join.meetings.setdefault(meeting.after, []).append(found)
        common = sorted(left.types & right.types)
        for (after, freed, state, given), factor in sums.items():
            product = yield from ring.glued(factor, beside(right, state, given), common)
            total = table.entries.get(after, 0) + product * ring.monomial(freed)
            table.entries[after] = ring.cut(total)
        return table

    def _meetings(self, join: Join) -> Iterator[int | tuple[Meeting, int]]:
        """Work, and each meeting with the number of ways in which it can glue the copies."""
        payers = defaultdict(list)
        for state in join.right.entries:
            payers[due(join.room, state, -1)].append(state)
        for state in join.left.entries:
            yield 10 + 5 * len(state.copies)
            for other in payers.get(due(join.room, state, 1), ()):
                found, new = Counter[Meeting](), range(self._stop - colors_of(state.copies))
                for move in moves(join.room, state, other, new, first_place):
                    if isinstance(move, int):
                        yield move
                    else:
                        found[Meeting.of(state, other, move)] += move.ways
                yield from found.items()


def _room(whole: Counter[Account], most: Counter[Account]) -> Room:
    return {account: whole[account] - own for account, own in most.items()}
