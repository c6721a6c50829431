"""A small group K of permutations of the twin classes, tried element by element.

It lists the orbits of the 8 × 8 torus over twice as fast as BLISS, and picks other members.

Elements are byte strings where the classes allow it, so that `bytes.translate` applies one in a
fraction of a microsecond. That too halves the time for the torus, and decides which member it is.
"""

import functools
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from polydiag.coloring import Coloring
from polydiag.symmetry.permutations import Permutation, elements, few_generators, inverse, permuted
from polydiag.symmetry.twin_tables import Tables, negated

if TYPE_CHECKING:
    from polydiag.symmetry.listed_batches import Batch

_ABSENT = 255  # the byte for a column that no class has
# These three choose the member that stands for an orbit, so a change to one shows in the output.
_MAX_ORDER = 600  # past these, a call of BLISS is faster
_MAX_ORDER_WITHOUT_BYTES = 16
_TRIED_IN_FULL = 8  # elements; so few are not worth screening
_BATCHED_IMAGES = 25_000

_Element = TypeVar("_Element")


def is_small(order: int, classes: int) -> bool:
    return order <= (_MAX_ORDER if classes <= _ABSENT else _MAX_ORDER_WITHOUT_BYTES)


class ListedGroup:
    def __init__(self, generators: list[Permutation], tables: Tables) -> None:
        self._tables = tables
        self._degree = len(tables.twins)
        self._elements: Sequence[Sequence[int]] = list(elements(generators, self._degree))
        self._bytes = list(map(bytes, self._elements)) if self._degree <= _ABSENT else []
        self._elements = self._bytes or self._elements
        self._encoded = functools.lru_cache(maxsize=1)(self._encode)
        # The canonical form and the orbit's size are usually asked for one after the other.
        self._minimizers = functools.lru_cache(maxsize=16)(self._find_minimizers)
        self._units = functools.cache(self._find_units)
        self._lift = functools.cache(tables.lift)

    def canonical(self, coloring: Coloring) -> Coloring:
        element = self._minimizers(coloring)[0]
        if self._tables.order == 1:
            return Coloring.from_labels(permuted(coloring, element))
        return self._tables.tidy(permuted(coloring, self._lift(element)))

    def batch(self, colorings: list[Coloring]) -> "Batch | None":
        """The colorings as arrays, if they are enough to pay for importing NumPy."""
        if self._tables.order > 1 or len(colorings) * len(self._bytes) < _BATCHED_IMAGES:
            return None
        from polydiag.symmetry.listed_batches import Batch

        return Batch(self._bytes, colorings)

    def stabilizer_order(self, coloring: Coloring) -> int:
        return len(self._minimizers(coloring))

    def stabilizer_generators(self, coloring: Coloring) -> list[Permutation]:
        coset = self._minimizers(coloring)
        undo = inverse(coset[0])
        return few_generators((permuted(element, undo) for element in coset), self._degree)

    def color_preserving(self, coloring: Coloring) -> tuple[int, list[int]]:
        group = self._taking(coloring, negate=False)
        return len(group), list(map(min, *group) if len(group) > 1 else group[0])

    def color_reversing(self, coloring: Coloring) -> Sequence[int] | None:
        return next(iter(self._taking(coloring, negate=True)), None)

    def _taking(self, coloring: Coloring, negate: bool) -> Sequence[Sequence[int]]:
        """The elements that take each column to itself, or to its negative."""
        if self._bytes:
            own, opposite = self._encoded(coloring)
            wanted = (opposite if negate else own)[: self._degree]
            return [g for g in self._bytes if g.translate(own) == wanted]
        columns = self._tables.columns(coloring)
        targets = negated(columns) if negate else columns
        return [g for g in self._elements if list(permuted(columns, g)) == targets]

    def _encode(self, coloring: Coloring) -> tuple[bytes, bytes]:
        """The columns and their negatives as tables for `translate`, with a byte for each."""
        plain = self._tables.order == 1
        columns: Sequence[Any] = coloring if plain else self._tables.columns(coloring)
        distinct = list(set(columns))
        codes = {column: code for code, column in enumerate(distinct)}
        opposites = [-color for color in distinct] if plain else negated(distinct)
        own = bytes(map(codes.__getitem__, columns))
        opposite = own.translate(bytes([codes.get(c, _ABSENT) for c in opposites]).ljust(256))
        return own.ljust(256), opposite.ljust(256)

    def _find_minimizers(self, coloring: Coloring) -> Sequence[Sequence[int]]:
        """The elements that take the coloring to its least image."""
        candidates = self._elements
        if len(self._bytes) > _TRIED_IN_FULL or (self._bytes and self._tables.order == 1):
            candidates = self._screened(coloring)
            if self._tables.order == 1:  # without twins, the columns are all there is to see
                return candidates
        if len(candidates) == 1:
            return candidates
        return _least(candidates, [_sums(coloring, self._units(g)) for g in candidates])

    def _find_units(self, element: Sequence[int]) -> tuple[int, ...]:
        """For each cell, the unit of the class that the element brings it to."""
        return permuted(permuted(self._tables.units, inverse(element)), self._tables.class_of)

    def _screened(self, coloring: Coloring) -> list[bytes]:
        """The elements that minimize the pattern of equal columns, and then of opposite ones.

        This is part of what "least" means: the sums alone would pick other members of the orbits.
        """
        own, opposite = self._encoded(coloring)
        places = bytes(range(self._degree))
        # Naming each column by its last place gives a form that ignores the names of the colors.
        images = [g.translate(own) for g in self._bytes]
        best = _least(self._bytes, [x.translate(bytes.maketrans(x, places)) for x in images])
        if min(coloring) > 0:
            return best
        names = (bytes.maketrans(g.translate(own), places) for g in best)
        return _least(best, map(bytes.translate, [g.translate(opposite) for g in best], names))


def _sums(coloring: Coloring, units: Sequence[int]) -> list[Any]:
    """The table in a form that is quick to make: each side is the sum of its cells' units."""
    dimension = coloring.dimension
    sums = [0] * (2 * dimension + 1)  # by color, the negative ones from the end
    for color, unit in zip(coloring, units, strict=True):
        sums[color] += unit
    sides, opposites = sums[1 : dimension + 1], sums[:dimension:-1]
    if not any(opposites):
        return sorted(sides)
    return sorted([(a, b) if a > b else (b, a) for a, b in zip(sides, opposites, strict=True)])


def _least(items: Sequence[_Element], keys: Iterable[Any]) -> list[_Element]:
    keys = list(keys)
    least = min(keys)
    return [item for item, key in zip(items, keys, strict=True) if key == least]
