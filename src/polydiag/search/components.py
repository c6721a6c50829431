"""Split the space mod p into primary components, once per problem, for the bound and the parts.

Chance picks the vectors but cannot spoil the result: each is checked to lie in its component, and
the dimensions have to add up to n.
"""

import functools
import itertools
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import nmod_poly

from polydiag.deadline import Deadline
from polydiag.network import Network
from polydiag.phases import phase
from polydiag.search._kernel import PRIME, Components, Operator, Pattern, Rows, Span, Vector
from polydiag.search.polynomials import factors, recurrence
from polydiag.symmetry.twins import reduced

# Each level of the search may copy a basis of a repeated component, at this size squared.
_LARGEST_REPEATED = 512
_LARGE_BULK = 200  # distinct eigenvalues
_ATTEMPTS = 3


class Spectrum(NamedTuple):
    """The components, each by its pattern: the smallest polydiagonal subspace around it."""

    simple: list[tuple[int, ...]]  # the largest first
    repeated: list[tuple[int, ...]]
    bound: Components  # the kernel's view, which is empty if a repeated one is too large


class _Piece:
    """What is known of the component of one irreducible factor."""

    def __init__(self, factor: nmod_poly, exponent: int, n: int, eigenvalues: int) -> None:
        self.degree: int = factor.degree()
        # An irregular network has a large eigenspace or two, beside a larger simple component.
        self.largest = max(_LARGEST_REPEATED, eigenvalues if self.degree == 1 else self.degree)
        self.power: nmod_poly = factor**exponent
        self.first: Vector | None = None  # its images span the piece while `span` is empty
        self.span = Span()
        self.pattern = Pattern(n)  # of the span
        self.misses = 0

    @property
    def dimension(self) -> int:
        return len(self.span) or (self.degree if self.first else 0)


class _GiveUp(Exception):
    """Bad luck, or a component too large to keep."""


@phase("finding the eigenspaces")
def spectrum(network: Network, rows: Rows, deadline: Deadline) -> Spectrum | None:
    """None if a repeated component is too large."""
    rng = random.Random(0)
    for _ in range(_ATTEMPTS):
        operator = Operator(rows, [rng.randrange(1, PRIME) for _ in network.preserved])
        splitter = _Splitter(network, operator, rng, deadline)
        try:
            return splitter.spectrum()
        except _GiveUp:
            if splitter.too_large:
                break
    return None


class _Splitter:
    def __init__(
        self, network: Network, operator: Operator, rng: random.Random, deadline: Deadline
    ) -> None:
        self.network, self.operator, self.rng, self.deadline = network, operator, rng, deadline
        self.n = operator.n
        self.too_large = False

    def spectrum(self) -> Spectrum:
        pieces = self.pieces()
        # Simple components with one pattern live and die together.
        degrees: dict[tuple[int, ...], list[int]] = {}
        for piece in pieces:
            if piece.first and piece.dimension == piece.degree:
                pattern = self.pattern(piece.first, piece.degree)
                degrees.setdefault(pattern, []).append(piece.degree)
        # The largest come first, since the kernel stops looking once too much has died.
        simple = sorted(degrees, key=lambda pattern: -sum(degrees[pattern]))
        repeated = [piece for piece in reversed(pieces) if piece.dimension > piece.degree]
        bound = Components(self.n)
        result = Spectrum(simple, [tuple(piece.pattern.coloring) for piece in repeated], bound)
        if any(piece.dimension > _LARGEST_REPEATED for piece in repeated):
            return result
        for pattern in simple:
            values = [0, *self.rng.sample(range(1, PRIME // 2), max(pattern))]
            sample = [values[k] if k >= 0 else PRIME - values[-k] for k in pattern]
            bound.add_simple(sum(degrees[pattern]), max(pattern), sample)
        for piece in repeated:
            coordinates = self.rng.choices(range(1, PRIME), k=piece.dimension)
            bound.add_repeated(piece.degree, piece.span, self.operator, coordinates)
        return result

    def pieces(self) -> list[_Piece]:
        """Project random vectors until the pieces fill the space."""
        minimal = self.minimal_polynomial()
        found = factors(minimal, self.deadline)
        eigenvalues = sum(factor.degree() for factor, _ in found)
        pieces = [_Piece(*factor, self.n, eigenvalues) for factor in found]
        if is_irregular := _LARGE_BULK < minimal.degree() < self.n:
            self.add_twins([piece for piece in pieces if piece.degree == 1])
        while missing := self.n - sum(piece.dimension for piece in pieces):
            growing = [piece for piece in pieces if piece.degree <= missing and piece.misses < 2]
            if not growing:
                raise _GiveUp
            vector = self.evaluate(minimal // _product(growing), self.random_vector())
            for piece, part in self.project(vector, growing):
                before = piece.dimension
                for summand in self.summands(piece, part) if is_irregular else [part]:
                    self.extend(piece, summand)
                piece.misses = piece.misses + 1 if piece.dimension == before else 0
        return pieces

    def add_twins(self, pieces: list[_Piece]) -> None:
        """Their differences are eigenvectors, each of which spares one more projection."""
        for first, *others in reduced(self.network).twins:
            for other in others:
                entries = [0] * self.n
                entries[first], entries[other] = 1, PRIME - 1
                vector = Vector(entries)
                for piece in pieces:
                    if not self.evaluate(piece.power, vector):
                        self.extend(piece, vector)

    def summands(self, piece: _Piece, vector: Vector) -> Iterator[Vector]:
        """An eigenvector's restrictions to sets of cells that share no row are eigenvectors too.
        A sparse network has many such sets, and one projection then adds a dimension to each."""
        if piece.power.degree() > 1:
            yield vector
            return
        entries, (rows, columns) = vector.entries, self.incidence
        unseen = set(range(self.n))  # The rows.
        for first in filter(entries.__getitem__, range(self.n)):
            own, cells = [0] * self.n, [first]
            for cell in cells:
                if entries[cell]:
                    own[cell], entries[cell] = entries[cell], 0
                    cells += (j for i in columns[cell] & unseen for j in rows[i])
                    unseen -= columns[cell]
            yield Vector(own)

    @functools.cached_property
    def incidence(self) -> tuple[list[set[int]], list[set[int]]]:
        """The cells in each row, and the rows that each cell is in. The diagonal always counts."""
        rows, columns = [{i} for i in range(self.n)], [{j} for j in range(self.n)]
        for matrix, i in itertools.product(self.network.preserved, range(self.n)):
            for j, _ in matrix.row(i):
                rows[i].add(j)
                columns[j].add(i)
        return rows, columns

    def minimal_polynomial(self) -> nmod_poly:
        """Wiedemann's method, repeated on whatever the product so far does not annihilate."""
        minimal = nmod_poly([1], PRIME)
        while rest := self.evaluate(minimal, self.random_vector()):
            probe = self.random_vector()
            length = 2 * (self.n - minimal.degree())
            minimal *= recurrence([probe.dot(image) for image in self.images(rest, length)])
        return minimal

    def project(self, vector: Vector, pieces: Sequence[_Piece]) -> Iterator[tuple[_Piece, Vector]]:
        """Kill the other pieces' parts, half of them at a time."""
        if len(pieces) == 1:
            yield pieces[0], vector
            return
        low, high = pieces[: len(pieces) // 2], pieces[len(pieces) // 2 :]
        yield from self.project(self.evaluate(_product(high), vector), low)
        yield from self.project(self.evaluate(_product(low), vector), high)

    def extend(self, piece: _Piece, vector: Vector) -> None:
        self.deadline.check()
        if self.evaluate(piece.power, vector):
            raise _GiveUp
        if not vector:
            return
        if piece.first is None:
            piece.first = vector
            if piece.power.degree() == piece.degree:
                return
        for start in (piece.first, vector):
            for image in self.images(start, self.n):
                if not piece.span.add(image):
                    break
                piece.pattern.add(image)
                if len(piece.span) > piece.largest:
                    self.too_large = True
                    raise _GiveUp

    def pattern(self, vector: Vector, dimension: int) -> tuple[int, ...]:
        pattern = Pattern(self.n)
        for image in self.images(vector, dimension):
            pattern.add(image)
        return tuple(pattern.coloring)

    def evaluate(self, polynomial: nmod_poly, vector: Vector) -> Vector:
        result = Vector([0] * self.n)
        coefficients = polynomial.coeffs()
        for factor, image in zip(coefficients, self.images(vector, len(coefficients)), strict=True):
            result.add_multiple(image, int(factor))
        return result

    def images(self, vector: Vector, count: int) -> Iterator[Vector]:
        """v, Mv, M²v, ..."""
        for power in range(count):
            if power % 32 == 31:
                self.deadline.check()
            vector = self.operator(vector) if power else vector
            yield vector

    def random_vector(self) -> Vector:
        return Vector(self.rng.choices(range(PRIME), k=self.n))


def _product(pieces: Sequence[_Piece]) -> nmod_poly:
    product = nmod_poly([1], PRIME)
    for piece in pieces:
        product *= piece.power
    return product
