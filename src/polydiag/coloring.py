"""Coloring vectors: one for each polydiagonal subspace, or equally each tagged partition."""

import operator
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import Literal, NamedTuple, Self, get_args

from polydiag.errors import InputError
from polydiag.names import LazyNames
from polydiag.numbering import extremes, paired, renumbered, spelled

Kind = Literal[
    "all", "synchrony", "anti-synchrony", "minimally-tagged", "fully-tagged", "evenly-tagged"
]
KINDS: tuple[Kind, ...] = get_args(Kind)

_MOST_SHOWN = 1000  # entries in a repr, as for NumPy's arrays

Merge = tuple[int, int, int]  # (i, j, s) says x_i = s x_j, so (i, i, −1) says x_i = 0


class TaggedPartition(NamedTuple):
    """Classes of cells, counted from 0, and the partial involution on them."""

    classes: frozenset[frozenset[int]]
    involution: dict[frozenset[int], frozenset[int]]


class Coloring(tuple[int, ...]):
    """A coloring vector c: x_i = x_j if c_i = c_j, and x_i = −x_j if c_i = −c_j.

    The colors 1, 2, ... first appear in that order, and each k before −k. As with any tuple,
    `<` is lexicographic; the order of subspaces is `contains`.

    >>> c = Coloring([1, 0, 2, 1, -1])
    >>> print(c, "has dimension", c.dimension)
    1 0 2 1 -1 has dimension 2
    """

    def __new__(cls, entries: Iterable[int]) -> Self:
        colors = _integers(entries)
        largest = 0
        for cell, color in enumerate(colors, 1):
            if not -largest <= color <= largest + 1:
                raise InputError(
                    f"not a coloring vector: entry {cell} is {color}, outside {-largest} to "
                    f"{largest + 1}; Coloring.from_labels renumbers any labels"
                )
            largest = max(largest, color)
        return tuple.__new__(cls, colors)

    @classmethod
    def from_labels(cls, labels: Iterable[int]) -> Self:
        """Renumber any integers, keeping which are equal, opposite and zero.

        >>> Coloring.from_labels([-7, 0, 3, -7, 7])
        Coloring([1, 0, 2, 1, -1])
        """
        return tuple.__new__(cls, renumbered(_integers(labels)).tolist())

    @classmethod
    def from_tagged_partition(cls, partition: TaggedPartition) -> Self:
        """The inverse of `tagged_partition`."""
        classes, involution = partition
        cells = sorted(cell for members in classes for cell in members)
        if cells != list(range(len(cells))) or not all(classes):
            raise InputError("the classes must partition the cells 0, 1, ..., n - 1")
        if any(p not in classes or involution.get(q) != p for p, q in involution.items()):
            raise InputError("the involution must map classes to classes and be its own inverse")
        if sum(p == q for p, q in involution.items()) > 1:
            raise InputError("the involution may fix one class at most")
        labels = [0] * len(cells)
        for label, members in enumerate(classes, 1):
            opposite = involution.get(members, frozenset())
            if opposite != members:
                for cell in members | opposite:
                    labels[cell] = label if cell in members else -label
        return cls.from_labels(labels)

    @property
    def names(self) -> Sequence[str] | None:
        """Those of the cells, in a result for a network that has them."""
        names: Sequence[str] | None = vars(self).get("names")
        return names.made if isinstance(names, LazyNames) else names

    @property
    def dimension(self) -> int:
        return extremes(self)[1]

    @property
    def kind(self) -> Literal["synchrony", "anti-synchrony"]:
        return "synchrony" if extremes(self)[0] > 0 else "anti-synchrony"

    def is_kind(self, kind: Kind) -> bool:
        """Whether a search for this kind lists the subspace."""
        match check_kind(kind):
            case "all":
                return True
            case "minimally-tagged":
                return min(self) == 0
            case "fully-tagged":
                return set(self) == {-color for color in self}
            case "evenly-tagged":
                return Counter(self) == Counter(-color for color in self)
        return kind == self.kind

    def tagged_partition(self) -> TaggedPartition:
        """The cells of each color, with color k tagged by −k wherever both occur."""
        members: dict[int, list[int]] = {}
        for cell, color in enumerate(self):
            members.setdefault(color, []).append(cell)
        classes = {color: frozenset(cells) for color, cells in members.items()}
        involution = {classes[color]: classes[-color] for color in classes if -color in classes}
        return TaggedPartition(frozenset(classes.values()), involution)

    def by_color(self) -> dict[int, list[str]]:
        """The cells of each color, by their names, or else their numbers from 1.

        >>> Coloring([1, 0, 1, -1]).by_color()
        {1: ['1', '3'], 0: ['2'], -1: ['4']}
        """
        cells: dict[int, list[str]] = {}
        names = self.names
        for cell, color in enumerate(self):
            cells.setdefault(color, []).append(names[cell] if names else str(cell + 1))
        return cells

    def basis(self) -> list[list[int]]:
        """The n × d polydiagonal basis matrix D_c, as a list of rows.

        >>> Coloring([1, 0, 2, -1]).basis()
        [[1, 0], [0, 0], [0, 1], [-1, 0]]
        """
        colors = range(1, self.dimension + 1)
        return [[(color == k) - (color == -k) for k in colors] for color in self]

    def contains(self, other: Iterable[int]) -> bool:
        """Whether this subspace contains the other: c ≤ other in the paper's order."""
        labels = tuple(other)
        if len(labels) != len(self):
            raise InputError(f"cannot compare vectors of length {len(self)} and {len(labels)}")
        image = {0: 0}
        for color, label in zip(self, labels, strict=True):
            value = label if color >= 0 else -label
            if image.setdefault(abs(color), value) != value:
                return False
        return True

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Coloring cannot be changed")

    def __str__(self) -> str:
        return spelled(self)

    def __repr__(self) -> str:
        return f"Coloring({list(self)})" if len(self) <= _MOST_SHOWN else f"<{abridged(self)}>"


def abridged(coloring: Coloring) -> str:
    """
    >>> abridged(Coloring(range(1, 61)))
    '1 2 3 4 5 6 7 8 9 10 11 12 ... (60 cells)'
    """
    if len(coloring) <= 20:
        return str(coloring)
    return f"{' '.join(map(str, coloring[:12]))} ... ({len(coloring):,} cells)"


def named(coloring: Coloring, names: Sequence[str] | None) -> Coloring:
    if names:
        coloring = trusted(coloring)  # the given one may be shared
        vars(coloring)["names"] = names
    return coloring


def each_named(stream: Generator[Coloring], names: Sequence[str] | None) -> Generator[Coloring]:
    """For a search's own colorings. They share one dict, which halves the time of a long list."""
    attributes, assign = {"names": names}, vars(Coloring)["__dict__"].__set__
    with closing(stream):
        for coloring in stream:
            assign(coloring, attributes)
            yield coloring


def trusted(entries: Iterable[int]) -> Coloring:
    """Wrap entries that are known to be a coloring vector, skipping the check."""
    return tuple.__new__(Coloring, entries)


def join(first: Iterable[int], second: Iterable[int]) -> Coloring:
    """The smallest polydiagonal subspace around two.

    >>> join([1, 1, 0, 0, 0], [1, -1, 1, -1, 0])
    Coloring([1, 2, 3, -3, 0])
    """
    return trusted(paired(tuple(first), tuple(second)).tolist())


def merges_of(pattern: Iterable[int]) -> Iterator[Merge]:
    """Those that make each cell ± the first of its color, or zero."""
    firsts: dict[int, tuple[int, int]] = {}
    for cell, color in enumerate(pattern):
        first, its_color = firsts.setdefault(abs(color), (cell, color))
        if not color:
            yield cell, cell, -1
        elif first != cell:
            yield cell, first, color // its_color


def meet(n: int, merges: Iterable[Merge]) -> Coloring:
    """The largest polydiagonal subspace on which the merges hold.

    >>> meet(5, [(0, 1, 1), (2, 3, -1), (3, 4, -1), (4, 2, -1)])
    Coloring([1, 1, 0, 0, 0])
    """
    links: dict[int, list[tuple[int, int]]] = {}
    for i, j, sign in merges:
        links.setdefault(i, []).append((j, sign))
        links.setdefault(j, []).append((i, sign))
    labels = list(range(1, n + 1))
    while links:
        root = next(iter(links))
        cells, signs, is_zero = [root], {root: 1}, False
        for cell in cells:
            for other, sign in links.pop(cell):
                if other not in signs:
                    cells.append(other)
                is_zero |= signs.setdefault(other, sign * signs[cell]) != sign * signs[cell]
        for cell in cells:
            labels[cell] = 0 if is_zero else signs[cell] * (root + 1)
    return Coloring.from_labels(labels)


def sort_key(coloring: Coloring) -> tuple[int, Coloring]:
    """By dimension, then by entries: the order of `--sort`."""
    return coloring.dimension, coloring


def check_kind(kind: Kind) -> Kind:
    if kind not in KINDS:
        raise InputError(f"unknown kind {kind!r}; choose from {', '.join(KINDS)}")
    return kind


def _integers(entries: Iterable[int]) -> tuple[int, ...]:
    if hasattr(entries, "keys") and not hasattr(entries, "iloc"):
        raise InputError("a coloring vector is a sequence of integers, not a mapping")
    try:
        integers = tuple(map(operator.index, entries))
    except TypeError as error:
        raise InputError(f"a coloring vector is a sequence of integers: {error}") from None
    if not integers:
        raise InputError("a coloring vector has at least one entry")
    return integers
