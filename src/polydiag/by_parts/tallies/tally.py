"""Counts that remember which components of their quotients other parts may share."""

from collections.abc import Set

from polydiag.by_parts.tallies.quotient_types import QuotientType, Types
from polydiag.by_parts.tallies.weights import Scale, Weight


class Tally:
    """Subspaces by their shared quotient components, whose colors the weights leave out."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[Types, Weight] | None = None) -> None:
        self.terms = terms or {}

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
