"""Draw subspaces uniformly: walk down the counts, taking each case in proportion to its share."""

import bisect
import itertools
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from polydiag.by_parts import choices
from polydiag.by_parts.branching import Branches, Node, branching
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.counting import Counting
from polydiag.by_parts.part import Part, Product, paint
from polydiag.by_parts.roots import Root
from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.tallies.pieces import piece_of, random_isomorphism, shared_pieces
from polydiag.by_parts.tallies.products import Multiplier
from polydiag.by_parts.tallies.tally import Piece, Tally, Types, dimension
from polydiag.coloring import Coloring

_T = TypeVar("_T")


class _Request(NamedTuple):
    """One sample's wish for a subspace of a node, with these pieces and this degree."""

    labels: list[int]  # the sample
    palette: dict[Piece, list[int]]  # each piece's colors are the labels that follow one of these
    degree: int

    @property
    def types(self) -> Types:
        return tuple(sorted((piece, len(bases)) for piece, bases in self.palette.items() if bases))


_Tasks = Iterator[tuple[Node, list[_Request]]]


class Sampler:
    def __init__(self, root: Root, counting: Counting, rng: random.Random) -> None:
        self._root, self._counting, self._rng = root, counting, rng
        self._scale, self._deadline = counting.scale, counting.deadline
        self._used = len(root.floor)  # the greatest label so far

    def draw(self, counts: dict[int, int], samples: int) -> list[Coloring]:
        """Given the root's counts by degree. The samples go down together, to share the work."""
        degrees = _draws(counts.items(), self._rng)
        drawn = [_Request(list(self._root.floor), {}, next(degrees)) for _ in range(samples)]
        tasks: list[tuple[Node, list[_Request]]] = [(self._root.product, drawn)]
        while tasks:
            self._deadline.check()
            node, requests = tasks.pop()
            if isinstance(node, Product):
                tasks += self._from_product(node, requests)
            elif isinstance(node, Choice):
                tasks += self._from_choice(node, requests)
            else:
                tasks += self._from_part(node, requests)
        return [Coloring.from_labels(request.labels) for request in drawn]

    def _from_part(self, part: Part, requests: list[_Request]) -> _Tasks:
        tally, by_kernel = self._counting.solve(part)
        if part.is_free:
            self._from_free_class(part, tally, requests)
            return
        if not by_kernel and (branches := branching(part, self._deadline).branches) is not None:
            yield from self._among(branches, requests)
            return
        terms = [(request.types, request.degree) for request in requests]
        totals = [self._scale.coefficient(tally.terms[types], degree) for types, degree in terms]
        wanted = list(zip(terms, map(self._rng.randrange, totals), strict=True))
        colorings = self._counting.kernel(part).draw(self._scale, wanted, self._rng)
        for request, coloring in zip(requests, colorings, strict=True):
            self._paint(part, coloring, request)

    def _from_free_class(self, part: Part, tally: Tally, requests: list[_Request]) -> None:
        size, rng, deadline = len(part), self._rng, self._deadline
        draws = partitions.draws(size, tally.terms[()], rng, deadline)
        for labels, _, degree in requests:
            colors = partitions.draw_with(size, degree, rng, deadline) if degree else next(draws)
            base = self._fresh(size)
            part.paint(labels, [base + color for color in colors])

    def _paint(self, part: Part, coloring: Coloring, request: _Request) -> None:
        base = self._fresh(coloring.dimension)
        names = [0, *range(base + 1, base + coloring.dimension + 1)]
        palette = {piece: self._shuffled(bases) for piece, bases in request.palette.items()}
        for colors, quotient in shared_pieces(part, coloring):
            base = palette[piece_of(quotient)].pop()
            for color, image in zip(colors, random_isomorphism(quotient, self._rng), strict=True):
                names[color] = base + image if image > 0 else image - base
        part.paint(request.labels, [names[c] if c >= 0 else -names[-c] for c in coloring])

    def _from_choice(self, choice: Choice, requests: list[_Request]) -> _Tasks:
        """A case stands for all that differ from it within blocks, so shuffle those."""
        for case, chosen in self._among(choices.advance(choice), requests):
            if not isinstance(case, Choice):
                yield case, chosen
                continue
            decided = choice.blocks[: len(choice.blocks) - len(case.blocks)]
            cells = [cell for block in decided for cell in block]
            alike = defaultdict(list)
            for request in chosen:
                sides = tuple(case.sides[c] for block in decided for c in self._shuffled(block))
                alike[sides].append(request)
            for sides, group in alike.items():
                yield case._replace(sides=case.sides | dict(zip(cells, sides, strict=True))), group

    def _among(self, branches: Branches, requests: list[_Request]) -> _Tasks:
        cases = [(ways, node, self._counting.solve(node).tally) for ways, node in branches]
        draws: dict[tuple[Types, int], Iterator[int]] = {}
        chosen = defaultdict(list)
        for request in requests:
            term = types, degree = request.types, request.degree
            if term not in draws:
                shares = [
                    ways * self._scale.coefficient(tally.terms.get(types, 0), degree)
                    for ways, _, tally in cases
                ]
                draws[term] = _draws(enumerate(shares), self._rng)
            chosen[next(draws[term])].append(request)
        return ((cases[number][1], group) for number, group in chosen.items())

    def _from_product(self, product: Product, requests: list[_Request]) -> _Tasks:
        kinds: dict[Tally, list[Part]] = {}
        for part in product.parts:
            kinds.setdefault(self._counting.solve(part).tally, []).append(part)
        multiplier = Multiplier(self._scale, self._counting.spend, traced=True)
        whole = multiplier.product([(t, len(parts)) for t, parts in kinds.items()], product.joins)
        passed = defaultdict(list)
        for labels, palette, degree in requests:
            self._deadline.check()
            for members in product.closed:
                paint(labels, members, self._fresh(1) + 1)
            request = _Request(labels, palette, degree - self._scale.step(product.colors))
            shares = self._shares(whole, request)
            for kind, parts in enumerate(kinds.values()):
                for part, share in zip(parts, self._shuffled(shares[kind]), strict=True):
                    passed[part].append(share)
        return iter(passed.items())

    def _shares(self, whole: Tally, request: _Request) -> dict[int, list[_Request]]:
        """Undo the multiplication: what to ask of the copies of each kind of part."""
        shares = defaultdict(list)
        stack = [(whole, request)]
        while stack:
            tally, request = stack.pop()
            if tally.kind is not None:
                shares[tally.kind].append(request)
            elif tally.traced:
                stack.append((tally.traced(), request))
            elif tally.sources:
                stack += self._factors(tally, request)
        return shares

    def _factors(self, tally: Tally, request: _Request) -> Iterator[tuple[Tally, _Request]]:
        scale, kept = self._scale, request.types
        options = []
        for source in tally.sources[kept]:
            (left, a), (right, b) = source.left, source.right
            degree = request.degree - scale.step(dimension(source.glued) - dimension(kept))
            for low, count in enumerate(scale.coefficients(left.terms[a])):
                if count and (other := scale.coefficient(right.terms[b], degree - low)):
                    options.append(((source, low, degree - low), source.ways * count * other))
        source, low, high = next(_draws(options, self._rng)) if options[1:] else options[0][0]
        bases = {
            piece: self._shuffled(
                request.palette.get(piece) or [self._fresh(piece.dimension) for _ in range(count)]
            )
            for piece, count in source.glued
        }
        (left, a), (right, b) = source.left, source.right
        # Where the two ends overlap, the pieces are glued.
        yield left, _Request(request.labels, {p: bases[p][:count] for p, count in a}, low)
        yield right, _Request(request.labels, {p: bases[p][-count:] for p, count in b}, high)

    def _fresh(self, colors: int) -> int:
        """So many unused labels follow the result."""
        self._used += colors
        return self._used - colors

    def _shuffled(self, items: Sequence[_T]) -> list[_T]:
        return self._rng.sample(items, len(items)) if len(items) > 1 else list(items)


def _draws(options: Iterable[tuple[_T, int]], rng: random.Random) -> Iterator[_T]:
    """In proportion to integers of any size, which `random.choices` would round."""
    items, weights = zip(*options, strict=True)
    totals = list(itertools.accumulate(weights))
    while True:
        yield items[bisect.bisect(totals, rng.randrange(totals[-1]))]
