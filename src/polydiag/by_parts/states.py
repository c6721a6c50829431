"""The states of a sweep, and the moves between them.

Each quotient component of an arm's pattern is either glued onto a *copy* of its type that an
earlier arm has brought in, or becomes a new copy. A state holds the copies, each with its *debts*:
what its colors add to the links that still have arms to come.
"""

import functools
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from polydiag.by_parts.tallies.quotient_types import Images, QuotientType, Types, types_among
from polydiag.coloring import Coloring

_Debts = tuple[tuple[tuple[int, int], int], ...]  # Ascending: a link and a color, with an amount.
# A link, or the share of a constraint's link that is in the copies of one type.
Account = int | tuple[int, QuotientType]
Room = Mapping[Any, int]  # The most that the arms to come can add to some accounts.
Place = tuple[int, Images]  # The number of a copy, and how a quotient component lies on it.
# Of places that have the same effect, it picks those to try, each with how many it stands for.
_Picker = Callable[[list[Place]], Iterable[tuple[Place, int]]]


class Copy(NamedTuple):
    kind: QuotientType
    debts: _Debts


class State(NamedTuple):
    copies: tuple[Copy, ...] = ()
    met: frozenset[int] = frozenset()  # The pins that hold whatever the later arms do.


class Pattern(NamedTuple):
    """A subspace of an arm."""

    coloring: Coloring
    private: int  # How many of its colors no other arm can have.
    shared: list[tuple[list[int], Images]]  # Each quotient component's colors, and their images.
    brings: State


class Move(NamedTuple):
    ways: int
    places: tuple[Place, ...]
    after: State


def sorted_out(state: State) -> tuple[State, Types]:
    """The canonical state of the copies that have debts, and the types of the others."""
    owing = State(tuple(copy for copy in state.copies if copy.debts), state.met)
    return canonical(owing), types_among(copy.kind for copy in state.copies if not copy.debts)


def moves(
    room: Room, state: State, brings: State, new: range, pick: _Picker
) -> Iterator[int | Move]:
    """Work, and the ways to place what a pattern brings, with so many colors in new copies."""
    stack = [(1, tuple[Place, ...](), state.copies, 0, colors_of(brings.copies))]
    while stack:
        ways, places, copies, added, left = stack.pop()
        if added >= new.stop or added + left < new.start:
            continue
        if not left:
            yield 20 + 3 * len(copies)
            if after := settled(room, State(copies, state.met | brings.met)):
                yield Move(ways, places, after)
            continue
        kind, debts = own = brings.copies[len(places)]
        left, unmoved = left - kind.dimension, (len(copies), range(1, kind.dimension + 1))
        if not _is_overdue(room, kind, debts):
            stack.append((ways, (*places, unmoved), (*copies, own), added + kind.dimension, left))
        alike: dict[tuple[_Debts, _Debts], list[Place]] = defaultdict(list)
        taken = {slot for slot, _ in places}
        for slot, copy in enumerate(state.copies):
            if copy.kind == kind and slot not in taken and added + left >= new.start:
                yield 3 * kind.symmetries
                for images in kind.automorphisms:
                    alike[copy.debts, added_debts(copy.debts, debts, images)].append((slot, images))
        for (_, total), options in alike.items():
            for place, count in () if _is_overdue(room, kind, total) else pick(options):
                glued = (*copies[: place[0]], Copy(kind, total), *copies[place[0] + 1 :])
                stack.append((ways * count, (*places, place), glued, added, left))


def link_of(account: Account) -> int:
    return account if isinstance(account, int) else account[0]


def owed(state: State) -> Counter[Account]:
    """The sum of the debts in each account, without their signs."""
    total = Counter[Account]()
    for copy in state.copies:
        for account, amount in _amounts(copy):
            total[account] = total.get(account, 0) + amount
    return total


@functools.lru_cache(4096)
def _amounts(copy: Copy) -> list[tuple[Account, int]]:
    debts = [(link, abs(amount)) for (link, _), amount in copy.debts]
    return [*debts, *(((link, copy.kind), amount) for link, amount in debts if link > 0)]


def settled(room: Room, state: State) -> State | None:
    """Decide these links, as far as later arms cannot change them. None if one fails."""
    if not room:
        return state
    (copies, met), total = state, owed(state)
    for link, left in room.items():
        if total.get(link, 0) > left or link in met:  # The link cannot vanish any more.
            if not isinstance(link, int) or link > 0:
                return None
            met = met | {link} if left else met - {link}
            copies = tuple(
                Copy(kind, tuple(d for d in debts if d[0][0] != link)) for kind, debts in copies
            )
        elif not left and isinstance(link, int) and link < 0:
            return None
    return State(copies, met)


def due(room: Room, state: State, sign: int) -> tuple[Copy, ...]:
    """The debts that have to be paid at once, up to isomorphism. Two states can only be joined if
    those of one are the opposite of the other's."""
    copies = (
        Copy(kind, tuple((key, sign * a) for key, a in debts if _is_due(room, kind, key[0])))
        for kind, debts in state.copies
    )
    return tuple(sorted(_least(copy) for copy in copies if copy.debts))


def _is_overdue(room: Room, kind: QuotientType, debts: _Debts) -> bool:
    return any(_is_due(room, kind, link) for (link, _), _ in debts)


def _is_due(room: Room, kind: QuotientType, link: int) -> bool:
    return link > 0 and room.get((link, kind), room.get(link)) == 0


def each_place(places: list[Place]) -> list[tuple[Place, int]]:
    return [(place, 1) for place in places]


def first_place(places: list[Place]) -> list[tuple[Place, int]]:
    return [(places[0], len(places))]


def any_place(rng: random.Random, places: list[Place]) -> list[tuple[Place, int]]:
    return [(rng.choice(places), len(places))]


def image_of(images: Images, color: int) -> int:
    return color and (images[color - 1] if color > 0 else -images[-color - 1])


def moved(place: Place, places: Sequence[Place]) -> Place:
    """Where a quotient component lies once the copies have been given these places."""
    slot, images = places[place[0]]
    return slot, tuple(image_of(images, image) for image in place[1])


@functools.lru_cache(4096)
def added_debts(debts: _Debts, more: _Debts, images: Images) -> _Debts:
    """The sum, after the colors of the second debts are renamed."""
    total = dict(debts)
    for (link, color), amount in more:
        key = link, abs(image := images[color - 1])
        total[key] = total.get(key, 0) + (amount if image > 0 else -amount)
    return tuple(sorted(debt for debt in total.items() if debt[1]))


def colors_of(copies: Iterable[Copy]) -> int:
    return sum(copy.kind.dimension for copy in copies)


def canonical(state: State) -> State:
    """The same for all states that differ by the order of the copies or by their automorphisms."""
    return State(tuple(sorted(_least(c) if c.debts else c for c in state.copies)), state.met)


@functools.lru_cache(4096)
def _least(copy: Copy) -> Copy:
    return Copy(
        copy.kind, min(added_debts((), copy.debts, each) for each in copy.kind.automorphisms)
    )


def isomorphism(state: State, onto: State) -> Iterator[Place | None]:
    """How each copy with debts lies on one of the canonical state's, and None for the others."""
    unused = dict(enumerate(onto.copies))
    for copy in state.copies:
        if not copy.debts:
            yield None
            continue
        slot = next(slot for slot, other in unused.items() if other == _least(copy))
        debts, automorphisms = unused.pop(slot).debts, copy.kind.automorphisms
        yield slot, next(a for a in automorphisms if added_debts((), copy.debts, a) == debts)
