"""An undirected part as a row of arms, for the sweep.

An *arm* is a set of cells that the rows connect. A *link* is a weighted sum of cells in several
arms. That of a constraint has to vanish on the subspace, and that of a pin must not.
"""

import dataclasses
import itertools
from collections import Counter
from typing import NamedTuple

from polydiag.by_parts.elimination import planned
from polydiag.by_parts.part import ZERO, Constraint, Part, Row
from polydiag.by_parts.restriction import difference, sides
from polydiag.by_parts.splitting import connected, spanning, split

_TRIES = 8  # So many cells are tried as the hub.


class Arm(NamedTuple):
    """A link's number is negative for a pin."""

    part: Part
    span: range  # The dimensions that its subspaces may have.
    terms: dict[int, Row]  # For each link that it has cells of, their weights.
    room: dict[int, int]  # For the same links, the weight that the later arms have.

    @property
    def weights(self) -> Counter[int]:
        return Counter({link: sum(map(abs, row.values())) for link, row in self.terms.items()})


def arms_of(part: Part) -> list[Arm]:
    """Their members are the part's cells."""
    return _row(dataclasses.replace(part, members=[[cell + 1] for cell in range(len(part))]), {})


def hub_of(part: Part) -> int | None:
    """In a connected part of the zero class: a cell that may be zero, and without which the part
    falls apart.

    Most patterns lie in one eigenspace, where the only neighbor of a leaf is zero. So the cell with
    the most leaves is taken, and few patterns are left in which it is not zero.
    """
    if part.least_dimension:
        return None
    inputs = [row.keys() - {cell} for cell, row in enumerate(part.rows)]
    leaves = Counter(cell for cells in inputs if len(cells) == 1 for cell in cells)
    outputs = Counter(cell for cells in inputs for cell in cells)
    free = [cell for cell in outputs if sides({cell: 1}) not in part.apart]
    best = sorted(free, key=lambda cell: (-leaves[cell], -outputs[cell], cell))[:_TRIES]
    return next((c for c in best if len(set(connected(_without(part.rows, c)))) > 2), None)


def cases(arm: Arm, hub: int) -> list[list[Arm]]:
    """Two rows that together have the arm's patterns: the hub is zero, or it is not."""
    part, zero = arm.part, sides({hub: 1})
    inputs = {cell: weight for cell, weight in part.rows[hub].items() if cell != hub}
    constraints = [*part.constraints, zero, *([sides(inputs)] if inputs else [])]
    fallen = dataclasses.replace(part, rows=_without(part.rows, hub), constraints=constraints)
    pinned = dataclasses.replace(part, apart=[*part.apart, zero])
    return [_row(fallen, arm.terms), [arm._replace(part=pinned)]]


def _without(rows: list[Row], hub: int) -> list[Row]:
    return [{j: w for j, w in row.items() if hub not in (i, j)} for i, row in enumerate(rows)]


def _row(part: Part, outer: dict[int, Row]) -> list[Arm]:
    """Each cell has one member. The `outer` links also have cells in other arms."""
    homes = connected(part.rows)

    def is_link(constraint: Constraint) -> bool:
        return len({homes[cell] for terms in constraint for cell, _ in terms}) > 1

    unused = min([0, *part.shared.values()]) - 2
    shared = {k: ZERO if k == ZERO else unused - k for k in spanning(part, homes)} | part.shared
    inner = dataclasses.replace(
        part,
        constraints=[c for c in part.constraints if not is_link(c)],
        apart=[pin for pin in part.apart if not is_link(pin)],
        shared=shared,
    )
    parts = split(inner).parts
    found = {m: (k, cell) for k, arm in enumerate(parts) for cell, (m,) in enumerate(arm.members)}
    places = [found[member] for (member,) in part.members]
    constraints, pins = (list(filter(is_link, c)) for c in (part.constraints, part.apart))

    # Where many sums have to be equal, each is remembered until it is whole, and then one value.
    sums = [(terms,) for constraint in constraints if constraint[2:] for terms in constraint]
    weights = [Counter[int]() for _ in parts]
    for edge, constraint in enumerate([*constraints, *pins, *sums]):
        for cell, _ in itertools.chain(*constraint):
            weights[places[cell][0]][edge] += 1
    order = planned(weights, {e: min(map(len, c)) for e, c in enumerate(constraints) if c[2:]})
    ranks = {number: rank for rank, number in enumerate(order)}
    arms = {number: Arm(parts[number], parts[number].dimensions, {}, {}) for number in order}
    links = [(difference(*pin), -1) for pin in pins]
    for constraint in constraints:  # Each sum has to equal the one that is whole before it.
        chain = sorted(
            constraint, key=lambda s: max((ranks[places[c][0]] for c, _ in s), default=-1)
        )
        links += [(difference(*pair), 1) for pair in itertools.pairwise(chain)]
    first = max(map(abs, outer), default=0) + 1
    numbered = {sign * number: link for number, (link, sign) in enumerate(links, first)}
    for number, link in (outer | numbered).items():
        left = 0
        for cell in sorted(link, key=lambda cell: -ranks[places[cell][0]]):
            arm = arms[places[cell][0]]
            arm.terms.setdefault(number, {})[places[cell][1]] = link[cell]
            arm.room.setdefault(number, left)
            left += abs(link[cell])
    return list(arms.values())
