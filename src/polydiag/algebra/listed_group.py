"""A small group K of permutations of the twin classes, tried element by element.

Elements are byte strings where the classes allow it, so that `bytes.translate` applies one in a
fraction of a microsecond.
"""

import functools
import itertools
from collections.abc import Iterable, Sequence

from polydiag.algebra.permutations import Permutation, elements, few_generators, inverse, permuted
from polydiag.algebra.tables import Column, Table, Tables, negated
from polydiag.coloring import Coloring

_ABSENT = 255  # the byte for a column that no class has
_MAX_ORDER = 600  # past these, a call of BLISS is faster
_MAX_ORDER_WITHOUT_BYTES = 16


def is_small(order: int, classes: int) -> bool:
    return order <= (_MAX_ORDER if classes <= _ABSENT else _MAX_ORDER_WITHOUT_BYTES)


class ListedGroup:
    def __init__(self, generators: list[Permutation], tables: Tables) -> None:
        self._tables = tables
        self._degree = len(tables.twins)
        self._elements: Sequence[Sequence[int]] = list(elements(generators, self._degree))
        self._bytes = list(map(bytes, self._elements)) if self._degree <= _ABSENT else []
        self._elements = self._bytes or self._elements
        # The canonical form and the orbit's size are usually asked for one after the other.
        self._minimizers = functools.lru_cache(maxsize=16)(self._find_minimizers)

    def canonical(self, coloring: Coloring) -> Coloring:
        return self._minimizers(coloring)[0]

    def stabilizer_order(self, coloring: Coloring) -> int:
        return len(self._minimizers(coloring)[1])

    def stabilizer_generators(self, coloring: Coloring) -> list[Permutation]:
        coset = self._minimizers(coloring)[1]
        undo = inverse(coset[0])
        return few_generators((permuted(element, undo) for element in coset), self._degree)

    def color_preserving(self, columns: list[Column]) -> tuple[int, list[Permutation]]:
        group = self._taking(columns, columns)
        return len(group), few_generators(group, self._degree)

    def color_reversing(self, columns: list[Column]) -> Sequence[int] | None:
        return next(iter(self._taking(columns, negated(columns))), None)

    def _taking(self, columns: list[Column], targets: list[Column]) -> list[Sequence[int]]:
        if not self._bytes:
            return [g for g in self._elements if list(permuted(columns, g)) == targets]
        own, wanted = _encoded(columns, targets)
        own = own.ljust(256)
        return [g for g in self._bytes if g.translate(own) == wanted]

    def _find_minimizers(self, coloring: Coloring) -> tuple[Coloring, Sequence[Sequence[int]]]:
        """The least image of the coloring, and the elements that give it."""
        tables = self._tables
        candidates = self._screened(coloring) if len(self._bytes) > 1 else self._elements
        if tables.order == 1 and self._bytes:  # screening has then seen all there is to see
            return Coloring.from_labels(permuted(coloring, candidates[0])), candidates
        images: list[Table] = [tables.table(permuted(coloring, tables.lift(g))) for g in candidates]
        least = min(images)
        return tables.coloring(least), list(
            itertools.compress(candidates, map(least.__eq__, images))
        )

    def _screened(self, coloring: Coloring) -> list[bytes]:
        """The elements that minimize the pattern of equal columns, and then of opposite ones."""
        columns = self._tables.columns(coloring)
        own, opposite = (row.ljust(256) for row in _encoded(columns, negated(columns)))
        places = bytes(range(self._degree))
        # Naming each column by its last place gives a form that ignores the names of the colors.
        images = [g.translate(own) for g in self._bytes]
        best = _least(self._bytes, [x.translate(bytes.maketrans(x, places)) for x in images])
        if min(coloring) > 0:
            return best
        names = (bytes.maketrans(g.translate(own), places) for g in best)
        return _least(best, map(bytes.translate, [g.translate(opposite) for g in best], names))


def _encoded(columns: list[Column], others: list[Column]) -> tuple[bytes, bytes]:
    codes = {column: code for code, column in enumerate(columns)}
    return bytes(map(codes.__getitem__, columns)), bytes([codes.get(c, _ABSENT) for c in others])


def _least(items: list[bytes], keys: Iterable[bytes]) -> list[bytes]:
    keys = list(keys)
    least = min(keys)
    return [item for item, key in zip(items, keys, strict=True) if key == least]
