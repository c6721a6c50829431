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


def cases(arm: Arm) -> list[list[Arm]]:
    """Two rows of smaller tasks that together have the arm's patterns, if there is a *hub*: a cell
    without which the arm falls apart. Either the hub is zero, or it is not.

    Most patterns lie in one eigenspace, where the only neighbor of a leaf is zero. So the hub with
    the most leaves is chosen, and the second case has few patterns.
    """
    part = arm.part
    inputs = [row.keys() - {cell} for cell, row in enumerate(part.rows)]
    leaves = Counter(cell for cells in inputs if len(cells) == 1 for cell in cells)
    outputs = Counter(cell for cells in inputs for cell in cells)
    for hub in sorted(outputs, key=lambda cell: (-leaves[cell], -outputs[cell], cell)):
        rows = [{j: weight for j, weight in row.items() if j != hub} for row in part.rows]
        fed, rows[hub] = rows[hub], {}
        zero = sides({hub: 1})
        if part.least_dimension or zero in part.apart or len(set(connected(rows))) < 3:
            continue
        constraints = [*part.constraints, zero, *([sides(fed)] if fed else [])]
        without = dataclasses.replace(part, rows=rows, constraints=constraints)
        pinned = dataclasses.replace(part, apart=[*part.apart, zero], cases=None)
        return [_row(without, arm.terms), [arm._replace(part=pinned)]]
    return []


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
