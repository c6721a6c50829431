"""A part: cells whose colors depend on each other, and on nothing else."""

import functools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from polydiag.coloring import Coloring, join
from polydiag.network import Matrix
from polydiag.subspaces.invariance import on_colors
from polydiag.subspaces.refinement import refine

# The class whose cells may be zero or opposite. Those of any other are equal or unrelated.
ZERO = 0

Row = dict[int, int]
Sum = tuple[tuple[int, int], ...]  # Pairs of a cell and its weight, ascending.
Constraint = tuple[Sum, ...]  # Sums that are equal on the subspace.
Members = list[int]  # Cells of the network from 1, negative where they are opposite.
Labels = list[int] | dict[int, int]  # For the network's cells from 0, or for some of them.


class PrimaryComponent(NamedTuple):
    """One of the whole network's space, by the smallest polydiagonal subspace around it."""

    pattern: Sequence[int]
    is_simple: bool


@dataclass(eq=False)
class Part:
    """Stands for the subspaces that its rows preserve, that contain its lower bound, and that obey
    its constraints and pins. The lower bound has a color for each class but the zero class. It is
    invariant and obeys the constraints."""

    members: list[Members]  # What each cell stands for.
    classes: list[int]  # 1, 2, ... in order of appearance, or ZERO.
    rows: list[Row]
    constraints: list[Constraint]  # Each lies within one class.
    apart: list[Constraint] = field(default_factory=list)  # The same for sums that have to differ.
    # The classes that other parts have too, each with the name that it has in all of them.
    shared: dict[int, int] = field(default_factory=dict)
    undirected: bool = False  # The rows are symmetric, or were before cells were merged.
    spectrum: Sequence[PrimaryComponent] = ()  # All that a subspace may meet, if that is of use.
    # What `rules.splitting_rule` has found: the rule, and its cases or its formula. They hold for
    # this part alone, so `dataclasses.replace` must not copy them.
    rule: Any = field(default=None, init=False)
    cases: "list[Product] | None" = field(default=None, init=False)
    formula: Any = field(default=None, init=False)

    def __len__(self) -> int:
        return len(self.classes)

    @functools.cached_property
    def sizes(self) -> Counter[int]:
        return Counter(self.classes)

    @property
    def least_dimension(self) -> int:
        return max(self.classes)

    @property
    def dimensions(self) -> range:
        """All that its subspaces may have."""
        return range(self.least_dimension, len(self) + 1)

    @property
    def is_free(self) -> bool:
        """Whether every partition of its cells will do."""
        return not (self.apart or self.is_tied)

    @property
    def is_tied(self) -> bool:
        """Whether anything but pins keeps a partition from being one of its subspaces."""
        return bool(self.constraints or self.shared or any(self.rows) or ZERO in self.classes)

    @property
    def fewest(self) -> int:
        """How many subspaces it plainly has: its lower bound and the one with all cells apart, or
        if it is free, all with up to two colors."""
        if self.is_free:
            return 1 << len(self) - 1
        return (not self.apart) + (not self.constraints and len(self.dimensions) > 1)

    @property
    def work(self) -> int:
        """About that of making one of its cases."""
        sums = (terms for constraint in self.constraints for terms in constraint)
        return 4 * (20 + 4 * len(self) + sum(map(len, self.rows)) + sum(map(len, sums)))

    @property
    def contents(self) -> tuple[object, ...]:
        """All that decides its count. With a spectrum that includes its place in the network."""
        place = self.members if self.spectrum else None
        return self.classes, self.rows, self.constraints, self.apart, self.shared, place

    def refined(self, vector: Sequence[int]) -> Coloring | None:
        """The smallest invariant subspace around its lower bound and a vector's pattern, unless
        that breaks a constraint."""
        lower = refine([self._transpose], join(self.classes, vector))
        return lower if obeys(lower, self.constraints) else None

    def paint(self, labels: Labels, colors: Iterable[int]) -> None:
        """Give each cell's color to its members."""
        for members, color in zip(self.members, colors, strict=True):
            paint(labels, members, color)

    @functools.cached_property
    def _transpose(self) -> Matrix:
        columns: list[list[tuple[int, int]]] = [[] for _ in self.rows]
        for i, row in enumerate(self.rows):
            for j, weight in row.items():
                columns[j].append((i, weight))
        return Matrix.from_sparse_rows(columns)


@dataclass(eq=False)
class Product:
    """Stands for every way to take one subspace from each part. Cells that it lacks are zero."""

    closed: list[Members]  # Colors that are final.
    parts: list[Part]
    joins: bool = False  # Whether no other part shares the classes that these share.

    @property
    def colors(self) -> int:
        return len(self.closed)

    @property
    def kinds(self) -> dict[Part, int]:
        """The parts in their order, but one for each run of equal ones, with the run's length."""
        return dict.fromkeys(self.parts, 1)

    @property
    def dimensions(self) -> range:
        """All that its subspaces may have."""
        kinds = self.kinds.items()
        shared = {name for part, _ in kinds for name in part.shared.values()} - {ZERO}
        private = sum(c * len(part.sizes.keys() - part.shared.keys() - {ZERO}) for part, c in kinds)
        most = sum(copies * len(part) for part, copies in kinds)
        return range(self.colors + len(shared) + private, self.colors + most + 1)


def paint(labels: Labels, members: Members, color: int) -> None:
    for member in members:
        labels[abs(member) - 1] = color if member > 0 else -color


def painted(labels: Sequence[int] | Labels, cells: Iterable[Members]) -> list[int]:
    """The color that each of these cells was given."""
    return [labels[first - 1] if first > 0 else -labels[-first - 1] for first, *_ in cells]


def meet_ranges(first: range, second: range) -> range:
    return range(max(first.start, second.start), min(first.stop, second.stop))


def sum_of_ranges(spans: list[range]) -> range:
    most = sum(span.stop - 1 for span in spans)
    return range(sum(span.start for span in spans), most + 1) if all(spans) else range(0)


def less(dimensions: range, colors: int) -> range:
    return range(dimensions.start - colors, dimensions.stop - colors)


def obeys(coloring: Sequence[int], constraints: Iterable[Constraint]) -> bool:
    for first, *others in constraints:
        expected = on_colors(first, coloring)
        if any(on_colors(other, coloring) != expected for other in others):
            return False
    return True


def merges(cells: Iterable[int], pattern: Iterable[int]) -> list[Constraint]:
    """The constraints that keep a subspace inside a pattern on these cells."""
    sums: dict[int, list[Sum]] = {0: [()]}
    for cell, color in zip(cells, pattern, strict=True):
        sums.setdefault(abs(color), []).append(((cell, -1 if color < 0 else 1),))
    return [tuple(equal) for equal in sums.values() if len(equal) > 1]


def gap(pin: Constraint, entries: Mapping[int, int]) -> int | None:
    """The difference of a pin's sums on a vector, or None if some of its entries are unknown."""
    if not all(cell in entries for terms in pin for cell, _ in terms):
        return None
    left, right = (sum(weight * entries[cell] for cell, weight in terms) for terms in pin)
    return left - right
