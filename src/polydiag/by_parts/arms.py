"""An undirected part as arms, and the order in which the sweep joins them.

An *arm* is a set of cells that the rows connect. A *link* is a weighted sum of cells in several
arms. That of a constraint has to vanish on the subspace, and that of a pin must not.
"""

import dataclasses
import heapq
import itertools
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from polydiag.by_parts.part import ZERO, Constraint, Part, Row, Sum
from polydiag.by_parts.restriction import difference
from polydiag.by_parts.splitting import connected, spanning, split
from polydiag.deadline import checked


class Arm(NamedTuple):
    """A link's number is negative for a pin.

    A row of arms is also a binary tree, in postfix notation: each arm is put on a stack, and then
    the two topmost entries are joined so many times. What is left in the end is joined too.
    """

    part: Part
    span: range  # The dimensions that its subspaces may have.
    terms: dict[int, Row]  # For each link that it has cells of, their weights.
    room: dict[int, int]  # For the same links, the weight that the later arms have.
    joins: int = 0

    @property
    def weights(self) -> Counter[int]:
        return Counter({link: sum(map(abs, row.values())) for link, row in self.terms.items()})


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
    places = {m - 1: (k, c) for k, arm in enumerate(parts) for c, (m,) in enumerate(arm.members)}
    constraints, pins = (list(filter(is_link, c)) for c in (part.constraints, part.apart))

    def holders(*sums: Sum) -> Counter[int]:
        return Counter(places[cell][0] for terms in sums for cell, _ in terms)

    # Where many sums have to be equal, each is remembered until it is whole, and then one value.
    edges = [(holders(*c), min(map(len, c)) if c[2:] else len(part)) for c in (*constraints, *pins)]
    edges += [(holders(terms), len(terms)) for c in constraints if c[2:] for terms in c if terms]
    order = _planned(len(parts), edges)
    ranks = {number: rank for rank, number in enumerate(order)}
    arms = {k: Arm(parts[k], parts[k].dimensions, {}, {}, joins) for k, joins in order.items()}
    links = [(difference(*pin), -1) for pin in pins]
    for constraint in constraints:  # Each sum has to equal the one that is whole before it.
        chain = sorted(constraint, key=lambda s: max((ranks[a] for a in holders(s)), default=-1))
        links += [(difference(*pair), 1) for pair in itertools.pairwise(chain)]
    for number, (link, sign) in enumerate(links, 1):
        left = 0
        for cell in sorted(link, key=lambda cell: -ranks[places[cell][0]]):
            arm = arms[places[cell][0]]
            arm.terms.setdefault(sign * number, {})[places[cell][1]] = link[cell]
            arm.room.setdefault(sign * number, left)
            left += abs(link[cell])
    return list(arms.values())


@dataclasses.dataclass(eq=False)
class _Subtree:
    order: dict[int, int]  # Its arms, each with the joins that follow it.
    cells: Counter[int]  # How many it has of each edge that is still open.


def _planned(arms: int, edges: list[tuple[Counter[int], int]]) -> dict[int, int]:
    """The arms in order, each with its joins. An edge has so many cells in each of some arms, and
    never makes a state remember more colors than the number that follows.

    This is a tree decomposition by greedy elimination. The *load* of a set of arms is the most
    colors that its open edges can owe. The edge whose arms have the least load is closed next.
    """
    sizes = [cells.total() for cells, _ in edges]
    trees = [_Subtree({arm: 0}, Counter()) for arm in range(arms)]
    holders = [[trees[arm] for arm in cells] for cells, _ in edges]
    for edge, (cells, _) in enumerate(edges):
        for arm, count in cells.items():
            trees[arm].cells[edge] = count

    def load(parts: Iterable[_Subtree]) -> int:
        cells = Counter[int]()
        for tree in parts:
            cells.update(tree.cells)
        return sum(min(count, sizes[e] - count, edges[e][1]) for e, count in cells.items())

    def cost(edge: int) -> tuple[int, int, int]:
        return load(holders[edge]), len(holders[edge]), edge

    costs = {edge: cost(edge) for edge in range(len(edges))}
    heap = sorted(costs.values())
    while heap:
        if costs.get((best := heapq.heappop(heap))[2]) != best:
            continue
        waiting = sorted(holders[best[2]], key=lambda tree: (load([tree]), len(tree.order)))
        whole = waiting.pop()
        for _ in checked(range(len(waiting))):
            waiting.remove(tree := min(reversed(waiting), key=lambda tree: load([whole, tree])))
            tree.order[next(reversed(tree.order))] += 1
            whole.order |= tree.order
            for edge in tree.cells:
                holders[edge].remove(tree)
                holders[edge] += [whole] * (edge not in whole.cells)
            whole.cells.update(tree.cells)
            tree.order = {}
        for edge in list(whole.cells):
            if whole.cells[edge] == sizes[edge]:
                del whole.cells[edge], costs[edge]
        for edge in whole.cells:
            costs[edge] = cost(edge)
            heapq.heappush(heap, costs[edge])
    trees.sort(key=lambda tree: -len(tree.order))
    return {arm: joins for tree in trees for arm, joins in tree.order.items()}
