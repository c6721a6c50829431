"""Counts that remember which components of their quotients other parts may share."""

import itertools
import math
from collections.abc import Callable, Iterator, Set
from typing import NamedTuple

from polydiag.by_parts.tallies.quotient_types import QuotientType, Types
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.tasks import Steps


class Source(NamedTuple):
    """How two tallies' terms gave a term of their product."""

    ways: int
    glued: Types  # Before any type was forgotten.
    left: tuple["Tally", Types]
    right: tuple["Tally", Types]


class Tally:
    """Subspaces by their shared quotient components, whose colors the weights leave out."""

    __slots__ = ("kind", "sources", "terms", "traced")

    def __init__(self, terms: dict[Types, Weight] | None = None, kind: int | None = None) -> None:
        self.terms = terms or {}
        self.kind = kind  # Which parts it counts, as a factor of a product.
        self.sources: dict[Types, list[Source]] = {}  # Kept only for drawing samples.
        self.traced: Callable[[], Steps[Tally]] | None = None  # Gives the same with sources.

    def types(self) -> set[QuotientType]:
        return {kind for types in self.terms for kind, _ in types}

    def add_term(self, types: Types, weight: Weight) -> None:
        if weight:
            self.terms[types] = self.terms[types] + weight if types in self.terms else weight

    def add(self, other: "Tally", ways: int = 1) -> None:
        for types, weight in other.terms.items():
            self.add_term(types, weight * ways)

    def alone(self, scale: Scale) -> Weight:
        """The weight if nothing is shared."""
        return sum(scale.shift(weight, dimension(types)) for types, weight in self.terms.items())


def dimension(types: Types) -> int:
    return sum(kind.dimension * count for kind, count in types)


def without(types: Types, forgotten: Set[QuotientType]) -> Types:
    return tuple(pair for pair in types if pair[0] not in forgotten)


def gluings(left: Types, right: Types) -> Iterator[tuple[int, Types]]:
    """Each outcome of identifying some components of one side with the other's, and its ways.

    >>> from polydiag.by_parts.tallies.quotient_types import QuotientComponent, identified
    >>> signed_color, _ = identified(QuotientComponent((0,), ((),)))
    >>> [(ways, n) for ways, [(_, n)] in gluings(((signed_color, 2),), ((signed_color, 1),))]
    [(1, 3), (4, 2)]
    """
    if not (left and right):
        yield 1, left or right
        return
    counts = dict(left)
    common = []
    for kind, b in right:
        if a := counts.get(kind):
            ways = (
                math.comb(a, m) * math.perm(b, m) * kind.symmetries**m for m in range(min(a, b) + 1)
            )
            common.append([(kind, a + b - m, w) for m, w in enumerate(ways)])
        counts[kind] = b
    counts = dict(sorted(counts.items()))
    for outcome in itertools.product(*common):
        total = 1
        for kind, count, w in outcome:
            counts[kind] = count
            total *= w
        yield total, tuple(counts.items())
