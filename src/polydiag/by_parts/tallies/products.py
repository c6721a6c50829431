"""Multiply the tallies of a product's parts."""

from collections import Counter
from collections.abc import Sequence

from polydiag.by_parts.tallies import powers
from polydiag.by_parts.tallies.tally import Tally
from polydiag.by_parts.tallies.weights import Scale
from polydiag.deadline import Deadline
from polydiag.tasks import Steps


class Multiplier:
    def __init__(self, scale: Scale, deadline: Deadline) -> None:
        self._scale, self._deadline = scale, deadline

    def product(self, kinds: Sequence[tuple[Tally, int]], joins: bool) -> Steps[Tally]:
        """The product of so many copies of each tally. With `joins`, no other part shares their
        classes, so the result has no types."""
        if not all(tally.terms for tally, _ in kinds):
            return Tally()
        scale, weights, entangled = self._scale, [self._scale.weight()], []
        holders = Counter(kind for tally, _ in kinds for kind in tally.types())
        for tally, copies in kinds:
            weight = None
            if all(joins and holders[kind] == 1 for kind in tally.types()):
                weight = yield from powers.weight(tally, copies, scale, self._deadline)
            if weight is None:
                entangled.append((tally, copies))
            else:
                weights.append(weight)
        # Long numbers multiply fastest with others of their length, so products go to the back.
        for place in range(0, 2 * len(weights) - 2, 2):
            yield 5
            weights.append(weights[place] * weights[place + 1])
        if len(entangled) == 1 and entangled[0][1] == 1 and not joins:
            tally = entangled[0][0]
        elif entangled:
            from polydiag.by_parts.tallies.circuit import Circuit

            circuit = Circuit(scale, entangled, joins)
            tally = circuit.ring.tally((yield from circuit.product()).polynomial)
        else:
            return Tally({(): weights[-1]})
        return Tally({types: weight * weights[-1] for types, weight in tally.terms.items()})
