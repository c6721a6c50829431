"""An undirected part as a row of arms, for the sweep.

An *arm* is a set of cells that the rows connect. A *link* is a weighted sum of cells in several
arms. That of a constraint has to vanish on the subspace, and that of a pin must not.
"""

import dataclasses
import itertools
from collections import Counter
from typing import NamedTuple

from polydiag.by_parts.part import ZERO, Constraint, Part, Row, Sum
from polydiag.by_parts.restriction import difference
from polydiag.by_parts.splitting import connected, spanning, split

_STARTS = 8  # So many arms are tried as the first.


class Arm(NamedTuple):
    """A link's number is negative for a pin, and is given to another once its last arm is past.
    Alike stretches of arms then look the same, and are worked out only once."""

    part: Part
    span: range  # The dimensions that its subspaces may have.
    terms: dict[int, Row]  # For each link that it has cells of, their weights.
    room: dict[int, int]  # For the same links, the weight that the later arms have.


def arms_of(part: Part) -> list[Arm]:
    homes = connected(part.rows)

    def is_link(constraint: Constraint) -> bool:
        return len({homes[cell] for terms in constraint for cell, _ in terms}) > 1

    unused = min([0, *part.shared.values()]) - 2
    shared = {k: ZERO if k == ZERO else unused - k for k in spanning(part, homes)} | part.shared
    inner = dataclasses.replace(
        part,
        members=[[cell + 1] for cell in range(len(part))],
        constraints=[c for c in part.constraints if not is_link(c)],
        apart=[pin for pin in part.apart if not is_link(pin)],
        shared=shared,
    )
    parts = split(inner).parts
    places = {m - 1: (arm, cell) for arm in parts for cell, (m,) in enumerate(arm.members)}
    constraints, pins = (list(filter(is_link, c)) for c in (part.constraints, part.apart))

    def holders(*sums: Sum) -> set[Part]:
        return {places[cell][0] for terms in sums for cell, _ in terms}

    sums = [holders(terms) for constraint in constraints if constraint[2:] for terms in constraint]
    order = _ordered(parts, sums, [holders(*c) for c in (*constraints, *pins) if not c[2:]])
    ranks = {arm: rank for rank, arm in enumerate(order)}
    arms = {arm: Arm(arm, arm.dimensions, {}, {}) for arm in order}
    links = [(difference(*pin), -1) for pin in pins]
    for constraint in constraints:  # Each sum has to equal the one that the sweep meets before it.
        chain = sorted(constraint, key=lambda s: min((ranks[a] for a in holders(s)), default=-1))
        links += [(difference(*pair), 1) for pair in itertools.pairwise(chain)]
    spans = [sorted(ranks[places[cell][0]] for cell in link) for link, _ in links]
    busy: dict[int, int] = {}  # For each number, the last arm of the link that has it.
    for span, (link, sign) in sorted(zip(spans, links, strict=True), key=lambda pair: pair[0][0]):
        number = next(k for k in itertools.count(sign, sign) if busy.get(k, -1) < span[0])
        busy[number], left = span[-1], 0
        for cell in sorted(link, key=lambda cell: -ranks[places[cell][0]]):
            arm = arms[places[cell][0]]
            arm.terms.setdefault(number, {})[places[cell][1]] = link[cell]
            arm.room.setdefault(number, left)
            left += abs(link[cell])
    return list(arms.values())


def _ordered(parts: list[Part], sums: list[set[Part]], links: list[set[Part]]) -> list[Part]:
    """Few links should be open at any time. So a sum that has been begun is finished, and the next
    arm is otherwise the one that closes the most and opens the fewest. The largest arms have the
    most patterns, so they are tried as the first."""
    edges: dict[Part, list[int]] = {arm: [] for arm in parts}
    for number, holders in enumerate([*sums, *links]):
        for arm in holders:
            edges[arm].append(number)
    linked = sorted((arm for arm in parts if edges[arm]), key=lambda arm: -len(arm))

    def starting_at(first: Part) -> tuple[int, list[Part]]:
        """A guess at the work, and the order."""
        left = Counter(edge for own in edges.values() for edge in own)
        waiting, order, opened, work = linked.copy(), list[Part](), set[int](), 0

        def cost(arm: Part) -> tuple[bool, bool, int, int]:
            begun = opened.intersection(edges[arm])
            growth = len(edges[arm]) - len(begun) - sum(left[edge] == 1 for edge in edges[arm])
            return min(begun, default=len(sums)) >= len(sums), not begun, growth, -len(begun)

        while waiting:
            order.append(arm := min(waiting, key=cost) if order else first)
            waiting.remove(arm)
            work += len(arm) ** 2 * 3 ** len(opened)
            left.subtract(edges[arm])
            opened = {edge for edge in opened.union(edges[arm]) if left[edge]}
        return work, order

    tries = map(starting_at, linked[:_STARTS])
    _, best = min(tries, key=lambda tried: tried[0], default=(0, []))
    return best + [arm for arm in parts if not edges[arm]]
