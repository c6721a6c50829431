"""The order in which a sweep joins its arms: a tree decomposition, by greedy elimination."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from polydiag.deadline import checked


@dataclass(eq=False)
class _Subtree:
    order: dict[int, int]  # As in the result of `planned`.
    weights: Counter[int]  # Of each edge that is still open.


def planned(arms: Sequence[Mapping[Any, int]], limits: Mapping[Any, int]) -> dict[int, int]:
    """A binary tree in postfix notation. Each arm's number is put on a stack, and then the two
    topmost entries are joined so many times.

    Each arm has a weight in some edges. A set of arms has to remember about as much of an edge as
    the smaller of the weights inside and outside, or the edge's limit if it has one. The sum of
    those is the set's *load*, and the edge whose arms have the least load is closed next.
    """
    numbers: dict[Hashable, int] = {}
    trees = [
        _Subtree(
            {arm: 0}, Counter({numbers.setdefault(e, len(numbers)): w for e, w in own.items()})
        )
        for arm, own in enumerate(arms)
    ]
    holders, totals = defaultdict(list), _weights(trees)
    for tree in trees:
        for edge in tree.weights:
            holders[edge].append(tree)
    most = [limits.get(name, totals[edge]) for name, edge in numbers.items()]

    def load(*parts: _Subtree) -> int:
        return sum(min(w, totals[edge] - w, most[edge]) for edge, w in _weights(parts).items())

    def cost(edge: int) -> tuple[int, int, int]:
        peak = min(len(holders[edge]) // 2, most[edge])  # About its own load on the way.
        return load(*holders[edge]) + peak, len(holders[edge]), edge

    costs = {edge: cost(edge) for edge in holders}
    heap = sorted(costs.values())
    while heap:
        if costs.get((best := heapq.heappop(heap))[2]) != best:
            continue
        waiting = sorted(holders[best[2]], key=load, reverse=True)
        whole = waiting.pop(0)
        for _ in checked(range(len(waiting))):
            waiting.remove(tree := min(waiting, key=lambda tree: load(whole, tree)))
            for edge in tree.weights:
                holders[edge].remove(tree)
                holders[edge] += [whole] * (edge not in whole.weights)
            _join(whole, tree)
        for edge in [edge for edge, weight in whole.weights.items() if weight == totals[edge]]:
            del whole.weights[edge], costs[edge]
        for edge in whole.weights:
            costs[edge] = cost(edge)
            heapq.heappush(heap, costs[edge])
    whole, *others = sorted((t for t in trees if t.order), key=lambda tree: -len(tree.order))
    for tree in others:
        _join(whole, tree)
    return whole.order


def _weights(trees: Iterable[_Subtree]) -> Counter[int]:
    total = Counter[int]()
    for tree in trees:
        total.update(tree.weights)
    return total


def _join(whole: _Subtree, tree: _Subtree) -> None:
    tree.order[next(reversed(tree.order))] += 1
    whole.order |= tree.order
    whole.weights.update(tree.weights)
    tree.order = {}
