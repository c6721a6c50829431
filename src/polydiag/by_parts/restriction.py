"""What is left of a part under a higher lower bound or further constraints."""

import math
from collections.abc import Iterable, Iterator, Sequence

from polydiag.by_parts.part import ZERO, Constraint, Part, Product, Row, Sum, obeys
from polydiag.by_parts.splitting import split
from polydiag.deadline import checked
from polydiag.subspaces.invariance import on_colors


def restrict(
    part: Part, vector: Sequence[int] | None = None, constraints: Sequence[Constraint] = ()
) -> Product | None:
    """The subspaces that also contain the vector and obey the constraints; None if there are none.

    No other part may be able to share a color on which the vector is not zero.
    """
    lower = part.classes if vector is None else part.refined(vector)
    if lower is None or not obeys(lower, constraints):
        return None
    classes = list(map(abs, lower))
    merged = Merged(part.rows, classes)
    merged.draw_conclusions([*part.constraints, *constraints])
    groups: dict[int, list[tuple[int, int]]] = {}  # each root's cells, and their signs
    for cell in range(len(part)):
        root, sign = merged.find(cell)
        # Only the zero class keeps signs: elsewhere the lower bound has fixed them.
        groups.setdefault(root, []).append((cell, -sign if lower[root] < 0 else sign))
    zeros = groups.pop(NOWHERE, [])
    places = {cell: (k, sign) for k, group in enumerate(groups.values()) for cell, sign in group}

    def moved(terms: Iterable[tuple[int, int]], factor: int = 1) -> Row:
        row: Row = {}
        for cell, weight in terms:
            if place := places.get(cell):
                row[place[0]] = row.get(place[0], 0) + factor * place[1] * weight
        return {k: weight for k, weight in row.items() if weight}

    rows = [
        [moved(part.rows[i].items(), sign) for i, sign in group]
        for group in checked(groups.values())
    ]
    equal = [
        *rows,
        *([moved(part.rows[cell].items()), {}] for cell, _ in zeros),
        *(list(map(moved, sums)) for sums in (*part.constraints, *constraints)),
    ]
    kept = [classes[root] for root in groups]
    # A pin that holds on the lower bound holds on every subspace, and is dropped.
    pins = [moved(difference(*pin).items()) for pin in part.apart if obeys(lower, [pin])]
    if not all(pins):
        return None
    return split(
        Part(
            [[s * m for cell, s in group for m in part.members[cell]] for group in groups.values()],
            kept,
            [first for first, *_ in rows],
            sorted({c for sums in equal if len(sums) > 1 for c in _by_class(sums, kept)}),
            sorted(set(map(sides, pins))),
            part.shared if vector is None else _still_shared(part, lower, vector),
            part.undirected,
        )
    )


def _still_shared(part: Part, lower: Sequence[int], vector: Sequence[int]) -> dict[int, int]:
    """Parts share whole quotient components, so input from a private color makes one private."""
    shared = {
        new: part.shared[old]
        for old, new, entry in zip(part.classes, lower, vector, strict=True)
        if old in part.shared and not entry and (old == ZERO) == (new == ZERO)
    }
    rows = dict(zip(lower, part.rows, strict=True))  # any cell's row tells its class's input
    inputs = {k: on_colors(rows[k].items(), lower).keys() for k in shared if k != ZERO}
    while private := [k for k, colors in inputs.items() if not colors <= shared.keys()]:
        for k in private:
            del shared[k], inputs[k]
    return shared


def _by_class(rows: list[Row], classes: list[int]) -> Iterator[Constraint]:
    """No color spans two classes, so equal rows are equal class by class."""
    blocks: dict[int, dict[int, list[tuple[int, int]]]] = {}
    for number, row in enumerate(rows):
        for term in sorted(row.items()):
            blocks.setdefault(classes[term[0]], {}).setdefault(number, []).append(term)
    for block in blocks.values():
        sums = set(map(tuple, block.values()))
        if len(block) < len(rows):
            sums.add(())
        if len(sums) > 1:
            yield from _simplest(sums)


def _simplest(sums: set[Sum]) -> Iterator[Constraint]:
    """The same condition on as few cells, and in as small constraints, as is easily seen."""
    if common := set.intersection(*map(set, sums)):
        sums = {tuple(term for term in terms if term not in common) for terms in sums}
    if () in sums:
        yield from (sides(dict(terms)) for terms in sums if terms)
    elif len(sums) == 2:
        yield sides(difference(*sums))
    else:
        yield tuple(sorted(sums))


def difference(first: Sum, second: Sum) -> Row:
    row = dict(first)
    for cell, weight in second:
        row[cell] = row.get(cell, 0) - weight
    return {cell: weight for cell, weight in row.items() if weight}


def sides(vanishing: Row) -> Constraint:
    """The constraint that a sum is zero, with the positive and negative terms on either side."""
    unit, terms = math.gcd(*vanishing.values()), sorted(vanishing.items())
    left = tuple((cell, weight // unit) for cell, weight in terms if weight > 0)
    right = tuple((cell, -weight // unit) for cell, weight in terms if weight < 0)
    return min(left, right), max(left, right)


NOWHERE = -1  # the root of the zero cells

_Equation = list[tuple[int, int]]  # terms that add up to zero


class Merged:
    """The merges that every subspace has to make, as a forest with a sign on each link."""

    def __init__(self, rows: list[Row], classes: list[int]) -> None:
        self._rows, self._classes = rows, classes
        self._parents: dict[int, tuple[int, int]] = {}

    def find(self, cell: int) -> tuple[int, int]:
        path, sign = [], 1
        while link := self._parents.get(cell):
            path.append((cell, sign))
            cell, sign = link[0], sign * link[1]
        for below, before in path[:-1]:
            self._parents[below] = cell, sign * before
        return cell, sign

    def draw_conclusions(self, constraints: list[Constraint]) -> None:
        """Each merge makes two rows equal, which is looked at next: a chain takes one round."""
        waiting = [
            [*first, *((cell, -weight) for cell, weight in other)]
            for first, *others in reversed(constraints)
            for other in others
        ]
        known = -1
        while known < len(self._parents):
            known, stack, waiting = len(self._parents), waiting, []
            while stack:
                for terms in self._residuals(stack.pop()):
                    if forced := self._forced(terms):
                        stack += [terms, *filter(None, (self._merge(*merge) for merge in forced))]
                    else:
                        waiting.append(terms)

    def _residuals(self, equation: _Equation) -> Iterable[_Equation]:
        total: Row = {}
        for cell, weight in equation:
            root, sign = self.find(cell) if cell in self._parents else (cell, 1)
            total[root] = total.get(root, 0) + sign * weight
        by_class: dict[int, _Equation] = {}
        for root, weight in total.items():
            if weight and root != NOWHERE:
                by_class.setdefault(self._classes[root], []).append((root, weight))
        return by_class.values()

    def _forced(self, terms: _Equation) -> list[tuple[int, int, int]]:
        """Each (a, b, s) for which x_a = s x_b is the only way to cancel a term."""
        cell, weight = max(terms, key=lambda term: abs(term[1]))
        excess = 2 * abs(weight) - sum(abs(weight) for _, weight in terms)
        if excess > 0:
            return [(cell, NOWHERE, 1)]
        # In the zero class the heaviest may be zero, and leave the others to cancel each other.
        if excess < 0 or (self._classes[cell] == ZERO and len(terms) > 2):
            return []
        return [(other, cell, -1 if w * weight > 0 else 1) for other, w in terms if other != cell]

    def _merge(self, a: int, b: int, sign: int) -> _Equation:
        self._parents[a] = b, sign
        subtracted = self._rows[b].items() if b != NOWHERE else ()
        return [*self._rows[a].items(), *((cell, -sign * weight) for cell, weight in subtracted)]
