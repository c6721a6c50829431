"""Draw subspaces uniformly: walk down the counts, taking each case in proportion to its share."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from polydiag.by_parts import choices, rules
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.counting import Counting
from polydiag.by_parts.part import Part, Product, paint
from polydiag.by_parts.rules import Node, Rule
from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.tallies.circuit import Circuit
from polydiag.by_parts.tallies.gates import Gate
from polydiag.by_parts.tallies.polynomials import Term
from polydiag.by_parts.tallies.quotient_types import (
    QuotientType,
    Types,
    identified,
    random_isomorphism,
    shared_components,
)
from polydiag.by_parts.tallies.tally import Tally
from polydiag.by_parts.traversal import draws
from polydiag.coloring import Coloring
from polydiag.tasks import Steps

_T = TypeVar("_T")


class _Request(NamedTuple):
    """One sample's wish for a subspace of a node, with these shared quotient components."""

    labels: list[int]  # The sample.
    palette: dict[QuotientType, list[int]]  # A component has the labels that follow one of these.
    colors: int  # How many it has besides, if the scale keeps that.

    @property
    def types(self) -> Types:
        return tuple(sorted((kind, len(bases)) for kind, bases in self.palette.items() if bases))


_Orders = list[tuple[Node, list[_Request]]]


class Sampler:
    def __init__(self, counting: Counting, rng: random.Random) -> None:
        self._counting, self._rng, self._scale = counting, rng, counting.scale
        self._used = 0  # The greatest label so far.

    def draw(
        self, root: Product, lower: Coloring, counts: dict[int, int], samples: int
    ) -> Steps[list[Coloring]]:
        """Given the root's wanted counts. The samples go down together, to share the work."""
        self._used, colors = len(lower), draws(counts.items(), self._rng)
        drawn = [_Request([0] * len(lower), {}, next(colors)) for _ in range(samples)]
        orders: _Orders = [(root, drawn)]
        while orders:
            node, requests = orders.pop()
            if isinstance(node, Product):
                orders += yield from self._from_product(node, requests)
            elif isinstance(node, Choice):
                orders += yield from self._from_choice(node, requests)
            else:
                orders += yield from self._from_part(node, requests)
        return [Coloring.from_labels(request.labels) for request in drawn]

    def _from_part(self, part: Part, requests: list[_Request]) -> Steps[_Orders]:
        scale, rng = self._scale, self._rng
        tally, winner = yield from self._counting.known(part)
        rule = winner or rules.rule_for(part)
        terms = [(request.types, request.colors) for request in requests]
        if rule is Rule.FREE:
            self._from_free_class(part, requests)
        elif rule in rules.FORMULAS:
            formula, colors = self._counting.odometer.formula(part), [c for _, c in terms]
            found = yield from self._counting.formulas.draw(
                formula, tally.terms[()], len(part), colors, rng
            )
            for request, coloring in zip(requests, found, strict=True):
                self._paint(part, coloring, request)
        elif rule is Rule.LEAF:
            ranks = (rng.randrange(scale.count(tally.terms[t], colors)) for t, colors in terms)
            found = yield from self._counting.leaf(part).draw(
                scale, [*zip(terms, ranks, strict=True)], rng
            )
            for request, coloring in zip(requests, found, strict=True):
                self._paint(part, coloring, request)
        elif rule is Rule.SWEEP:
            sweep = yield from self._counting.odometer.sweep(part)
            yield from sweep.tally(part, scale, traced=True)
            for request, term in zip(requests, terms, strict=True):
                self._paint(part, (yield from sweep.draw(*term, rng)), request)
        else:
            return (yield from self._among(self._counting.cases(part, rule), requests))
        return []

    def _from_free_class(self, part: Part, requests: list[_Request]) -> None:
        size, rng, deadline = len(part), self._rng, self._counting.deadline
        each = partitions.draws(size, rng, deadline)
        for labels, _, count in requests:
            colors = partitions.draw_with(size, count, rng, deadline) if count else next(each)
            base = self._fresh(size)
            part.paint(labels, [base + color for color in colors])

    def _paint(self, part: Part, coloring: Coloring, request: _Request) -> None:
        base = self._fresh(coloring.dimension)
        names = [0, *range(base + 1, base + coloring.dimension + 1)]
        palette = {kind: self._shuffled(bases) for kind, bases in request.palette.items()}
        for colors, component in shared_components(part, coloring):
            base = palette[identified(component)[0]].pop()
            for color, image in zip(colors, random_isomorphism(component, self._rng), strict=True):
                names[color] = base + image if image > 0 else image - base
        part.paint(request.labels, [names[c] if c >= 0 else -names[-c] for c in coloring])

    def _from_choice(self, choice: Choice, requests: list[_Request]) -> Steps[_Orders]:
        """A case stands for all that differ from it within blocks, so those are shuffled."""
        orders: _Orders = []
        cases = self._counting.cases(choice, Rule.COLORS)
        for case, chosen in (yield from self._among(cases, requests)):
            if not isinstance(case, Choice):
                orders.append((case, chosen))
                continue
            decided = choices.decided_blocks(choice, case)
            cells, alike = [cell for block in decided for cell in block], defaultdict(list)
            for request in chosen:
                sides = tuple(case.sides[c] for block in decided for c in self._shuffled(block))
                alike[sides].append(request)
            for sides, group in alike.items():
                image = case._replace(sides=case.sides | dict(zip(cells, sides, strict=True)))
                orders.append((image, group))
        return orders

    def _among(self, cases: rules.Cases, requests: list[_Request]) -> Steps[_Orders]:
        counted = []
        for ways, case in cases:
            counted.append((ways, case, (yield from self._counting.known(case)).tally.terms))
        numbers: dict[tuple[Types, int], Iterator[int]] = {}
        chosen = defaultdict(list)
        for request in requests:
            term = types, colors = request.types, request.colors
            if term not in numbers:
                shares = (w * self._scale.count(t.get(types, 0), colors) for w, _, t in counted)
                numbers[term] = draws(enumerate(list(shares)), self._rng)
            chosen[next(numbers[term])].append(request)
        return [(counted[number][1], group) for number, group in chosen.items()]

    def _from_product(self, product: Product, requests: list[_Request]) -> Steps[_Orders]:
        kinds: dict[Tally, list[Part]] = {}
        for part in product.parts:
            kinds.setdefault((yield from self._counting.known(part)).tally, []).append(part)
        factors = [(tally, len(parts)) for tally, parts in kinds.items()]
        circuit = Circuit(self._scale, factors, product.joins, traced=True)
        whole = yield from circuit.product()
        passed: dict[Node, list[_Request]] = defaultdict(list)
        closed: dict[int, int] = {}
        for members in product.closed:
            paint(closed, members, self._fresh(1) + 1)
        for labels, palette, colors in requests:
            yield 20 * len(product.parts)
            for cell, label in closed.items():
                labels[cell] = label
            request = _Request(labels, palette, colors - self._scale.kept(product.colors))
            shares = yield from self._shares(circuit, whole, request)
            for number, parts in enumerate(kinds.values()):
                for part, share in zip(parts, self._shuffled(shares[number]), strict=True):
                    passed[part].append(share)
        return list(passed.items())

    def _shares(
        self, circuit: Circuit, whole: Gate, request: _Request
    ) -> Steps[dict[int, list[_Request]]]:
        """Undo the multiplication: what to ask of the copies of each kind of part."""
        shares, scale = defaultdict(list), self._scale
        stack: list[tuple[Gate | int, Term, dict[QuotientType, list[int]]]]
        stack = [(whole, Term.of(request.types, request.colors, scale), request.palette)]
        while stack:
            gate, term, palette = stack.pop()
            if isinstance(gate, int):
                shares[gate].append(_Request(request.labels, palette, term.private(scale)))
                continue
            inputs = yield from circuit.draw(gate, term, self._rng)
            bases = {kind: self._shuffled(own) for kind, own in palette.items()}
            for source, share in inputs:
                for kind, count in share.types:  # The gate may have forgotten some copies.
                    own = bases.setdefault(kind, [])
                    own += [self._fresh(kind.dimension) for _ in range(count - len(own))]
                stack.append((source, share, {kind: bases[kind][:k] for kind, k in share.types}))
                # A second input takes the other end. Where the two overlap, they are glued.
                bases = {kind: own[::-1] for kind, own in bases.items()}
        return shares

    def _fresh(self, colors: int) -> int:
        """So many unused labels follow the result."""
        self._used += colors
        return self._used - colors

    def _shuffled(self, items: Sequence[_T]) -> list[_T]:
        return self._rng.sample(items, len(items)) if len(items) > 1 else list(items)
