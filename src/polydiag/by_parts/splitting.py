"""The rules that cut cells into independent parts, and a part into connected components."""

import dataclasses
import itertools
from collections import Counter
from collections.abc import Iterable

from polydiag import thresholds
from polydiag.by_parts.part import ZERO, Constraint, Part, Product, Row
from polydiag.deadline import checked


def split(whole: Part) -> Product:
    """The parts of a part whose classes may have any numbers, and may be closed."""
    classes, shared = whole.classes, whole.shared
    rows = _without_idle_blocks(whole)
    forest = _connect(rows, [*whole.constraints, *whole.apart])
    homes = forest.roots()
    firsts: dict[int, int] = {}
    for cell, k in enumerate(checked(classes)):
        if k not in shared:
            forest.unite(firsts.setdefault(k, cell), cell)
    groups: dict[int, list[int]] = {}
    for cell, root in enumerate(forest.roots()):
        groups.setdefault(root, []).append(cell)
    product = Product([], [])
    parts: dict[int, Part] = {}
    places: dict[int, int] = {}
    for root, cells in checked(groups.items()):
        if len(cells) == 1 and classes[root] != ZERO and classes[root] not in shared:
            product.closed.append(whole.members[root])
            continue
        cells.sort(key=homes.__getitem__)  # Choices are then made component by component.
        places.update(zip(cells, itertools.count()))
        numbers = {ZERO: ZERO}
        part = parts[root] = Part(
            [whole.members[cell] for cell in cells],
            [numbers.setdefault(classes[cell], len(numbers)) for cell in cells],
            [
                rows[c] and {places[j]: weight for j, weight in rows[c].items()}
                for c in checked(cells)
            ],
            [],
        )
        if shared:
            part.shared = {
                numbers[classes[c]]: shared[classes[c]] for c in cells if classes[c] in shared
            }
        part.undirected = whole.undirected or is_symmetric(part.rows)
        product.parts.append(part)

    def moved(constraint: Constraint) -> Constraint:
        sums = (tuple(sorted((places[j], weight) for j, weight in terms)) for terms in constraint)
        return tuple(sorted(sums))

    for constraint in whole.constraints:
        parts[forest.root(constraint[-1][0][0])].constraints.append(moved(constraint))
    for pin in whole.apart:
        parts[forest.root(pin[-1][0][0])].apart.append(moved(pin))
    product.parts.sort(key=len)  # The easy ones come first, so that a proved count grows quickly.
    return product


def by_components(part: Part) -> Product | None:
    """An undirected part as a product of its connected components, which share classes. None if it
    is connected, or if choosing a color in a small class is likely quicker."""
    has_few = ZERO not in part.sizes and min(part.sizes.values()) <= thresholds.FEW_CELLS
    if part.shared or not part.undirected or (has_few and any(part.rows)):
        return None
    classes = spanning(part, connected(part.rows, [*part.constraints, *part.apart]))
    # The patterns of a shared class have to be listed, so the fewer the better.
    for shared in ([ZERO] * (ZERO in classes), classes):
        if shared:
            product = split(dataclasses.replace(part, shared={k: k for k in shared}))
            if len(product.parts) > 1:
                product.joins = True
                return product
    return None


def connected(rows: list[Row], links: Iterable[Constraint] = ()) -> list[int]:
    """For each cell, the least cell that the rows and these constraints connect it with."""
    return _connect(rows, links).roots()


def spanning(part: Part, homes: list[int]) -> list[int]:
    """The classes that have cells in several of these components."""
    spread = Counter(k for k, _ in set(zip(part.classes, homes, strict=True)))
    return sorted(k for k, count in spread.items() if count > 1)


def _without_idle_blocks(whole: Part) -> list[Row]:
    """A block with identical rows, apart from the diagonal, gives every color the same input.

    The zero class has to get none, and a shared class needs its rows to tell its quotient's type.
    """
    classes, sizes = whole.classes, whole.sizes
    repeats = Counter(
        (classes[i], j, weight)
        for i, row in enumerate(checked(whole.rows))
        for j, weight in row.items()
        if i != j or classes[i] == ZERO or classes[i] in whole.shared
    )
    ties = {
        (k, classes[j])
        for (k, j, _), count in repeats.items()
        if count < sizes[k] - (classes[j] == k) or k == ZERO or k in whole.shared
    }
    if whole.undirected:
        ties |= {(b, a) for a, b in ties}
    return [
        {j: weight for j, weight in row.items() if (k, classes[j]) in ties} if row else row
        for k, row in zip(classes, checked(whole.rows), strict=True)
    ]


def is_symmetric(rows: list[Row]) -> bool:
    return all(
        rows[j].get(i) == weight for i, row in enumerate(checked(rows)) for j, weight in row.items()
    )


def _connect(rows: list[Row], links: Iterable[Constraint]) -> "_Forest":
    forest = _Forest(len(rows))
    for i, row in enumerate(checked(rows)):
        for j in row:
            forest.unite(i, j)
    for constraint in links:
        forest.unite_all(cell for terms in constraint for cell, _ in terms)
    return forest


class _Forest:
    """Disjoint sets, each named by its least member."""

    def __init__(self, size: int) -> None:
        self._parents = list(range(size))

    def root(self, cell: int) -> int:
        parents = self._parents
        while (parent := parents[cell]) != cell:
            parents[cell] = parents[parent]
            cell = parents[parent]
        return cell

    def unite(self, a: int, b: int) -> None:
        if self._parents[a] != self._parents[b]:
            a, b = self.root(a), self.root(b)
            self._parents[max(a, b)] = min(a, b)

    def unite_all(self, cells: Iterable[int]) -> None:
        for a, b in itertools.pairwise(cells):
            self.unite(a, b)

    def roots(self) -> list[int]:
        parents = self._parents
        for cell, parent in enumerate(parents):
            parents[cell] = parents[parent]  # a parent is less than its child
        return list(parents)
