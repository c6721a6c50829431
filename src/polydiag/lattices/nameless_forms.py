"""A form of a subspace that names no colors, and is therefore quick to permute.

The pattern of a coloring c gives, for each place of (c, −c), the last place with the same entry.
"""

import functools
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter, neg
from typing import Any

from polydiag.coloring import Coloring
from polydiag.symmetry.permutations import Permutation

Pattern = Sequence[int]

_BYTES = bytes(range(256))


def pattern(coloring: Coloring) -> Pattern:
    return _last_places([*coloring, *map(neg, coloring)])


class Patterns:
    """The action of a group on patterns, which are byte strings if they are short enough.

    Bytes order the orbits of the 5-cube about three times as fast. Tuples serve past 128 cells.
    """

    def __init__(self, generators: list[Permutation], n: int) -> None:
        self._short = 2 * n <= len(_BYTES)
        doubled = [(*g, *(n + cell for cell in g)) for g in generators]
        self._images: Callable[[Any], list[Any]] = (
            functools.partial(_byte_images, list(map(bytes, doubled)))
            if self._short
            else functools.partial(_tuple_images, [itemgetter(*g) for g in doubled])
        )

    def orbit(self, coloring: Coloring, size: int) -> Iterator[Pattern]:
        """The patterns of the members of an orbit whose size is known."""
        found = [bytes(pattern(coloring)) if self._short else pattern(coloring)]
        seen = set(found)
        for member in found:
            yield member
            if len(found) < size:
                new = set(self._images(member)) - seen
                seen |= new
                found += new


def _last_places(entries: Sequence[int]) -> Pattern:
    last = dict(zip(entries, range(len(entries)), strict=True))
    places: Pattern = itemgetter(*entries)(last)
    return places


def _tuple_images(generators: list[Any], member: Pattern) -> list[Pattern]:
    return [_last_places(generator(member)) for generator in generators]


def _byte_images(generators: list[bytes], member: bytes) -> list[bytes]:
    table, places = member.ljust(256), _BYTES[: len(member)]
    images = [generator.translate(table) for generator in generators]
    return [image.translate(bytes.maketrans(image, places)) for image in images]
