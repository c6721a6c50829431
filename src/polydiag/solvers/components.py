"""The primary components of the space modulo a prime, as far as they bound the subspaces.

An invariant polydiagonal subspace stays invariant modulo an odd prime, with the same merges. It is
the sum of its parts in the components. Chance picks the vectors, but what they generate is checked.
Unlike `search.components`, this has dense matrices and needs no kernel.
"""

import functools
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from flint import nmod_mat, nmod_poly

from polydiag import child_process
from polydiag.coloring import Coloring, Merge, join, trusted
from polydiag.deadline import Deadline
from polydiag.network import Network
from polydiag.subspaces.refinement import closure

MOST_CELLS = 1200  # for dense linear algebra
_PRIME = 2**31 - 1
_QUICK = 400  # cells, whose characteristic polynomial takes a fraction of a second


@dataclass(eq=False)
class Component:
    """A simple component, or a *double* one: the sum of two simple subspaces."""

    pattern: Coloring  # the smallest polydiagonal subspace around it
    floor: Coloring  # the smallest invariant one
    degree: int  # the dimension of a simple subspace
    generators: list[Any]  # a vector from each of those

    @property
    def is_double(self) -> bool:
        return len(self.generators) == 2


class Spectrum:
    def __init__(self, network: Network, deadline: Deadline) -> None:
        self._n, self._deadline, self._rng = network.n, deadline, random.Random(0)
        self._closure = functools.cache(functools.partial(closure, network))
        # One combination of the matrices, transposed, since vectors are rows here.
        weights = [self._rng.randrange(1, _PRIME) for _ in network.preserved]
        entries = [
            (j, i, weight * value % _PRIME)
            for weight, matrix in zip(weights, network.preserved, strict=True)
            for i in range(self._n)
            for j, value in matrix.row(i)
        ]
        if self._n <= _QUICK:
            found = _factorized((self._n, entries))
        else:
            found = child_process.call(__name__, "_factorized", (self._n, entries), deadline)
        found.sort(key=lambda pair: (-len(pair[0]), pair))
        factors = [(nmod_poly(factor, _PRIME), exponent) for factor, exponent in found]
        self._matrix = _matrix(self._n, entries)
        self.components: list[Component] = []  # the largest first
        whole, unlisted, samples = _product(factors), [], []
        starts = range(min(2, max(exponent for _, exponent in factors)))
        images = [self._images(self._random_vector(), self._n) for _ in starts]
        for factor, exponent in factors:
            vectors = [_evaluate(whole // factor**exponent, rows) for rows in images[:exponent]]
            if exponent <= 2 and (component := self._component(factor.degree(), vectors)):
                self.components.append(component)
            else:
                unlisted.append((factor, exponent))
                samples += vectors
        # The pattern of all the rest. In a very symmetric network a few vectors show it.
        self.others = self._pattern(vector.entries() for vector in samples)
        if unlisted and self.others.dimension < self._n:
            self.others = self._pattern(self._kernel(unlisted))

    def floors(self, component: Component, merges: Iterable[Merge]) -> Iterator[Coloring]:
        """For a double component, the floor of each simple subspace on which a merge holds.

        A polydiagonal subspace that meets the component and does not contain it has a merge that
        fails on the component, and so contains one of these.
        """
        degree, basis = component.degree, self._basis(component.degree, component.generators)
        cells = [self._images(v, 2 * degree - 1).transpose().tolist() for v in component.generators]
        seen = set()
        for i, j, sign in merges:
            self._deadline.check()
            u, v = ([a - sign * b for a, b in zip(c[i], c[j], strict=True)] for c in cells)
            # Row k says that the merge holds on the k-th image of a combination of the basis.
            rows = [u[k : k + degree] + v[k : k + degree] for k in range(degree)]
            kernel, nullity = nmod_mat(rows, _PRIME).nullspace()
            combination = tuple(int(kernel[k, 0]) for k in range(2 * degree))
            if nullity == degree and combination not in seen:
                seen.add(combination)
                vector = nmod_mat([list(combination)], _PRIME) * basis
                yield self._closure(self._pattern([vector.entries()]))

    def _component(self, degree: int, vectors: list[Any]) -> Component | None:
        """If each vector generates a simple subspace, and those differ."""
        pattern = self._pattern(vector.entries() for vector in vectors)
        floor = self._closure(pattern)
        if len(vectors) == 2:
            is_simple = all(self._images(v, degree + 1).rank() == degree for v in vectors)
            if not is_simple or self._basis(degree, vectors).rank() < 2 * degree:
                return None
        if pattern != floor:
            pattern = self._pattern(self._basis(degree, vectors).tolist())
        return Component(pattern, floor, degree, vectors) if floor.dimension else None

    def _basis(self, degree: int, vectors: list[Any]) -> Any:
        return nmod_mat([row for v in vectors for row in self._images(v, degree).tolist()], _PRIME)

    def _kernel(self, factors: list[tuple[Any, int]]) -> list[list[Any]]:
        """A basis of the sum of these factors' components."""
        power = nmod_mat(self._n, self._n, _PRIME)
        for coefficient in reversed(_product((factor, 1) for factor, _ in factors).coeffs()):
            self._deadline.check()
            power = power * self._matrix if power else power
            for cell in range(self._n):
                power[cell, cell] += coefficient
        while True:
            self._deadline.check()
            basis, nullity = power.transpose().nullspace()
            if nullity == _product(factors).degree():
                return [[basis[cell, k] for cell in range(self._n)] for k in range(nullity)]
            power *= power

    def _pattern(self, vectors: Iterable[Iterable[Any]]) -> Coloring:
        pattern = trusted([0] * self._n)
        for vector in vectors:
            self._deadline.check()
            pattern = join(pattern, (x - _PRIME * (2 * x > _PRIME) for x in map(int, vector)))
        return pattern

    def _random_vector(self) -> Any:
        return nmod_mat([[self._rng.randrange(_PRIME) for _ in range(self._n)]], _PRIME)

    def _images(self, vector: Any, count: int) -> Any:
        """The rows v, Mv, M²v, ..."""
        rows = nmod_mat(count, self._n, _PRIME)
        for k in range(count):
            self._deadline.check()
            for cell, entry in enumerate(vector.entries()):
                rows[k, cell] = entry
            vector = vector * self._matrix
        return rows


def patterns_of(network: Network, deadline: Deadline) -> tuple[list[Coloring], list[Coloring]]:
    """Those of the simple components and of all others, as `search.components` gives them."""
    if network.n > MOST_CELLS:
        return [], []
    spectrum = Spectrum(network, deadline)
    simple = [c.pattern for c in spectrum.components if not c.is_double]
    return simple, [spectrum.others, *(c.pattern for c in spectrum.components if c.is_double)]


def _matrix(n: int, entries: Sequence[tuple[int, int, int]]) -> Any:
    matrix = nmod_mat(n, n, _PRIME)
    for i, j, value in entries:
        matrix[i, j] += value
    return matrix


def _factorized(
    argument: tuple[int, Sequence[tuple[int, int, int]]],
) -> list[tuple[list[int], int]]:
    """The characteristic polynomial's irreducible factors, with their exponents."""
    _, factors = _matrix(*argument).charpoly().factor()
    return [(list(map(int, factor.coeffs())), exponent) for factor, exponent in factors]


def _product(factors: Iterable[tuple[Any, int]]) -> Any:
    product = nmod_poly([1], _PRIME)
    for factor, exponent in factors:
        product *= factor**exponent
    return product


def _evaluate(polynomial: Any, images: Any) -> Any:
    coefficients = polynomial.coeffs()
    return nmod_mat([coefficients + [0] * (images.nrows() - len(coefficients))], _PRIME) * images
