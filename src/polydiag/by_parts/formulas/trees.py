"""The rule for a part that is a forest of equal trees, whose classes are the levels.

Cells of one color have equally many children of each color, and cells of different colors have no
color of children in common. So if m cells have merged, and each has b children in some class, the
first child's color takes j children of each, in C(b − 1, j − 1) C(b, j)^(m − 1) ways. That leaves
two independent problems of the same kind: the other b − j children, and those of the jm chosen.
"""

import functools
import itertools
import random
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from polydiag.by_parts.forms import digest
from polydiag.by_parts.formulas.formula import Case, Factors, Formula
from polydiag.by_parts.formulas.pools import Pool
from polydiag.by_parts.part import ZERO, Labels, Members, Part, meet_ranges, sum_of_ranges
from polydiag.deadline import checked


@dataclass(eq=False)
class _Level:
    """A class, in which the children of the parent at place p are at bp, bp + 1, and so on. A class
    of only children just repeats its parents' pattern, and is a further layer of their level."""

    branching: int  # This is b.
    layers: list[Members]
    below: list["_Level"] = field(default_factory=list)

    @functools.cached_property
    def shape(self) -> bytes:
        return digest((len(self.layers), sorted((v.branching, v.shape) for v in self.below)))

    @functools.cached_property
    def span(self) -> range:
        """The dimensions that one of its colors may have, together with all its descendants."""
        least = sum(level.span[0] for level in self.below)
        most = sum(level.branching * level.span[-1] for level in self.below)
        return range(len(self.layers) + least, len(self.layers) + most + 1)


class _Siblings(NamedTuple):
    """For each of some merged parents, so many of its children, with all their descendants."""

    level: _Level
    size: int
    parents: int
    places: Sequence[Sequence[int]] = ()  # Left out where only the count is wanted.

    @property
    def key(self) -> Hashable:
        return self.level.shape, self.size, self.parents

    @property
    def span(self) -> range:
        return range(self.level.span[0], self.size * self.level.span[-1] + 1)

    def cases(self, wanted: range) -> Iterator[Case]:
        level, size, parents, _ = self
        ways = 1  # This is C(size, j).
        for j in range(size, 0, -1):
            rest = [_siblings(v, v.branching, j * parents) for v in level.below]
            rest += [_siblings(level, size - j, parents)] if j < size else []
            spans = [range(len(level.layers), len(level.layers) + 1), *(f.span for f in rest)]
            if meet_ranges(sum_of_ranges(spans), wanted):
                images = functools.partial(self._images, j)
                yield Case(ways**parents * j // size, len(level.layers), rest, images)
            ways = ways * j // (size - j + 1)

    def _images(self, j: int, labels: Labels, rng: random.Random | None) -> Iterator[Factors]:
        level, ((first, *others), *more) = self.level, self.places
        choices = [(others, j - 1), *((places, j) for places in more)]
        for taken in [[rng.sample(*choice) for choice in choices]] if rng else _subsets(choices):
            color = [first, *itertools.chain(*taken)]
            for layer in level.layers:
                for place in color:
                    labels[layer[place] - 1] = layer[first]
            rest = []
            for below in level.below:
                b = below.branching
                rest.append(
                    _siblings(below, b, len(color), [range(b * p, b * p + b) for p in color])
                )
            if j < self.size:
                gone = set(color)
                left = [[place for place in places if place not in gone] for places in self.places]
                rest.append(_siblings(level, self.size - j, self.parents, left))
            yield rest


class Forest(NamedTuple):
    """A whole part. It is a formula, even if its roots are just a pool."""

    roots: Formula | Pool

    @property
    def key(self) -> Hashable:
        return (self.roots.key,)

    @property
    def span(self) -> range:
        return self.roots.span

    def cases(self, _wanted: range) -> Iterator[Case]:
        yield Case(1, 0, [self.roots], lambda *_: iter([[self.roots]]))


def forest(part: Part) -> Forest | None:
    """The part as a formula, if it is such a forest. Its roots may have parents that have merged,
    which shows as a constraint."""
    if part.apart or part.shared or ZERO in part.sizes or len(part.constraints) > 1:
        return None
    if part.constraints:
        sums = part.constraints[0]
        cells = [cell for terms in sums for cell, _ in terms]
        is_even = len({(len(terms), w) for terms in sums for _, w in terms}) == 1 and all(sums)
        if not (is_even and len(cells) == len(set(cells)) == part.sizes[part.classes[cells[0]]]):
            return None
        size = len(sums[0])
    else:
        smallest = min(part.sizes, key=part.sizes.__getitem__)
        cells = [cell for cell, k in enumerate(part.classes) if k == smallest]
        size = len(cells)
    top = _Level(size, [])
    stack, seen = [(top, cells, ZERO)], {part.classes[cells[0]]}
    while stack:
        level, layer, above = stack.pop()
        level.layers.append([cell + 1 for cell in layer])
        if (found := _children(part, layer, above)) is None or seen & found.keys():
            return None
        seen.update(found)
        for children in found.values():
            if len(children) > len(layer):
                level.below.append(_Level(len(children) // len(layer), []))
            own = level.below[-1] if len(children) > len(layer) else level
            stack.append((own, children, part.classes[layer[0]]))
    if len(seen) < len(part.sizes):
        return None
    places = [range(start, start + size) for start in range(0, len(cells), size)]
    return Forest(_siblings(top, size, len(places), places))


def _children(part: Part, parents: list[int], above: int) -> dict[int, list[int]] | None:
    """By class, in the order of the parents. None unless all their inputs, but for those from the
    class above, come with one weight from cells that have no other parent."""
    rows, classes = part.rows, part.classes
    own = classes[parents[0]]
    found: dict[int, list[int]] = {}
    weights: dict[int, int] = {}
    for parent in checked(parents):
        for child, weight in rows[parent].items():
            if (k := classes[child]) != above:
                if weights.setdefault(k, weight) != weight or k == own:
                    return None
                if [j for j in rows[child] if classes[j] == own] != [parent]:
                    return None
                found.setdefault(k, []).append(child)
    return found if all(len(cells) == part.sizes[k] for k, cells in found.items()) else None


def _siblings(
    level: _Level, size: int, parents: int, places: Sequence[Sequence[int]] = ()
) -> Formula | Pool:
    if parents == 1 and not level.below:
        return Pool(level.layers, places[0] if places else range(size))
    return _Siblings(level, size, parents, places)


def _subsets(choices: list[tuple[Sequence[int], int]]) -> Iterable[list[tuple[int, ...]]]:
    """Each way to take so many from each sequence, without listing them first."""
    wheels = [itertools.combinations(*choice) for choice in choices]
    taken = list(map(next, wheels))
    while True:
        yield taken
        for k, wheel in enumerate(wheels):
            if (turned := next(wheel, None)) is not None:
                taken[k] = turned
                break
            wheels[k] = itertools.combinations(*choices[k])
            taken[k] = next(wheels[k])
        else:
            return
