"""Pools in which some cells have to be apart.

The pinned cells take their labels one at a time. All that matters of the past is which labels each
later cell may still take, so labels that are open to the same cells make one case. The other cells
of a pool come last, and take the colors that the pinned ones have opened as given.
"""

import functools
import random
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from polydiag.by_parts.formulas.formula import Case, Factors
from polydiag.by_parts.formulas.pools import Pool
from polydiag.by_parts.part import Constraint, Labels, paint
from polydiag.by_parts.restriction import difference


class _Turn(NamedTuple):
    """A pinned cell's turn, or that of a pool's other cells. A mask's bit k is the turn k later."""

    pool: int  # The mask of the turns that belong to the same pool.
    signs: int
    size: int | None  # How many other cells there are, or None for a pinned cell.
    unequal: int = 0  # The mask of the cells that must not take its label,
    unopposed: int = 0  # and of those that must not take the opposite one.


class _Queue(NamedTuple):
    turns: tuple[_Turn, ...]
    cells: Sequence[list[int]]  # For each turn.
    takers: dict[int, int]  # For each label, the mask of the turns that may take it.

    @property
    def key(self) -> Hashable:
        kinds = (min(self._kind(v), self._kind(-v)) for v in self.takers if v >= 0)
        return self.turns, tuple(sorted(kinds))

    @property
    def span(self) -> range:
        return range(sum(map(len, self.cells)) + 1)

    def cases(self, _wanted: range) -> Iterator[int | Case]:
        yield 20 + 10 * len(self.takers)
        alike = defaultdict(list)
        for label, mask in self.takers.items():
            if mask & 1:
                alike[self._kind(label)].append(label)
        for labels in alike.values():
            yield Case(
                len(labels), 0, self._after(labels[0]), functools.partial(self._images, labels)
            )
        new = abs(self.cells[0][0])
        yield Case(1, 1, self._after(new), functools.partial(self._images, [new]))

    def _images(
        self, options: list[int], labels: Labels, rng: random.Random | None
    ) -> Iterator[Factors]:
        for label in [rng.choice(options)] if rng else options:
            paint(labels, self.cells[0], label)
            yield self._after(label)

    def _after(self, label: int) -> Factors:
        """What is left if the first cell takes this label, which may be a new one."""
        turn, takers = self.turns[0], dict(self.takers)
        if label not in takers:
            takers[label], takers[-label] = turn.pool, turn.pool * (turn.signs - 1)
        takers[label] &= ~turn.unequal
        takers[-label] &= ~turn.unopposed
        rest: list[_Queue | Pool] = []
        done = 1 + (self.turns[1].size is not None)
        if done == 2 and (others := self.cells[1]):
            given = [label for label, mask in takers.items() if mask & 2]
            rest.append(Pool([others], range(len(others)), given, turn.signs))
        if self.turns[done:]:
            left = {v: mask >> done for v, mask in takers.items() if (mask | takers[-v]) >> done}
            rest.append(_Queue(self.turns[done:], self.cells[done:], left))
        return rest

    def _kind(self, label: int) -> tuple[int, int]:
        """Who may take the label, and who its opposite. Zero is like no other label."""
        return self.takers[label], self.takers[-label] if label else -1


def pinned(pools: list[Pool], pins: list[Constraint], known: Labels) -> Factors:
    """Independent formulas for these pools. `known` has the labels of all other cells in pins."""
    homes = {abs(m) - 1: (k, m) for k, pool in enumerate(pools) for m in pool.layers[0]}
    banned: dict[int, set[int]] = defaultdict(set)
    links: dict[int, list[tuple[int, int]]] = defaultdict(list)  # Members, each with a sign.
    leaders = list(range(len(pools)))
    for pin in pins:
        terms = sorted(difference(*pin).items(), key=lambda term: term[0] not in homes)
        (i, first), (j, last) = terms[0], terms[-1]
        a, member = homes[i]
        sign = -first * last * (1 if member > 0 else -1)  # The member is not sign times cell j.
        if i == j or j not in homes:
            if (label := 0 if i == j else sign * known[j]) in pools[a].given:
                banned[member].add(label)
            continue
        b, other = homes[j]
        sign *= 1 if other > 0 else -1
        may_clash = a == b and (sign > 0 or pools[a].signs == 2)
        if may_clash or any(sign * label in pools[b].given for label in pools[a].given):
            links[member].append((other, sign))
            links[other].append((member, sign))
            leaders = [leaders[a] if k == leaders[b] else k for k in leaders]
    tied = banned.keys() | links.keys()
    rest: list[_Queue | Pool] = []
    queues: dict[int, list[Pool]] = defaultdict(list)
    for leader, pool in zip(leaders, pools, strict=True):
        (rest if tied.isdisjoint(pool.layers[0]) else queues[leader]).append(pool)
    return rest + [_queue(linked, banned, links) for linked in queues.values()]


def _queue(
    pools: list[Pool], banned: dict[int, set[int]], links: dict[int, list[tuple[int, int]]]
) -> _Queue:
    cells: list[list[int]] = []
    ends = []  # For each turn its pool, and the turn of that pool's other cells.
    for pool in pools:
        order = _ordered([m for m in pool.layers[0] if m in banned or m in links], links)
        cells += [*([member] for member in order), sorted(set(pool.layers[0]) - set(order))]
        ends += [(pool, len(cells) - 1)] * (len(order) + 1)
    places = {cells[place][0]: place for place, (_, end) in enumerate(ends) if place < end}
    turns, takers = [], Counter[int]()
    for place, (pool, end) in enumerate(ends):
        member = cells[place][0] if place < end else 0
        for label in pool.given:
            takers[label] |= (label not in banned.get(member, ())) << place
            takers[-label] |= 0
        masks = {1: 0, -1: 0}
        for other, sign in links.get(member, ()):
            masks[sign] |= 1 << places[other] >> place
        size = None if member else len(cells[place])
        turns.append(_Turn((2 << end - place) - 1, pool.signs, size, masks[1], masks[-1]))
    return _Queue(tuple(turns), cells, dict(takers))


def _ordered(members: list[int], links: dict[int, list[tuple[int, int]]]) -> list[int]:
    """Depth first from the cells with the most pins, so that few pins are open at any time."""
    waiting, order = set(members), []
    stack = sorted(members, key=lambda member: len(links.get(member, ())))
    while stack:
        if (member := stack.pop()) in waiting:
            waiting.remove(member)
            order.append(member)
            stack += (other for other, _ in links.get(member, ()))
    return order
