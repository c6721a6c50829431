"""From some members of each orbit to exactly one, or to all."""

import itertools
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from polydiag.coloring import Coloring
from polydiag.deadline import checked

if TYPE_CHECKING:
    from polydiag.symmetry.group import Symmetry


def distinct_orbits(
    symmetry: "Symmetry", members: Iterable[Coloring], seen: set[bytes]
) -> Iterator[int | tuple[Coloring, int]]:
    """The canonical member and the size of each orbit that has not been seen. In place of any other
    member it gives the work that it took."""
    for member in members:
        if (key := array("h", canonical := symmetry.canonical(member)).tobytes()) in seen:
            yield 10 * len(member)
        else:
            seen.add(key)
            yield canonical, symmetry.orbit_size(member)


def whole_orbits(symmetry: "Symmetry", members: Iterable[Coloring]) -> Iterator[Coloring]:
    """Each member that is new, followed by the rest of its orbit."""
    seen: set[bytes] = set()
    moves = [[(i, j) for i, j in enumerate(g) if i != j] for g in checked(symmetry.generators)]
    for first in members:
        orbit = list[bytes]()
        images = (image for key in orbit for image in _images(array("h", key), moves))
        for coloring in checked(itertools.chain([first], images)):
            if (key := array("h", coloring).tobytes()) not in seen:
                seen.add(key)
                orbit.append(key)
                yield coloring


def _images(coloring: "array[int]", moves: list[list[tuple[int, int]]]) -> Iterator[Coloring]:
    """Under permutations, each given by what it moves. In a large network most are local, and
    plainly keep the subspace: they move each cell within its color, or among cells that are alone.
    """
    sizes = Counter(map(abs, coloring))
    marks = ["alone" if color and sizes[abs(color)] == 1 else color for color in coloring]
    for move in moves:
        if any(marks[i] != marks[j] for i, j in move):
            labels = coloring[:]
            for i, j in move:
                labels[i] = coloring[j]
            yield Coloring.from_labels(labels)
