"""A pool: cells that may be partitioned in any way."""

import random
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from polydiag.by_parts.part import Labels, Members
from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.tallies.partitions import Options
from polydiag.by_parts.tallies.weights import Scale, Weight
from polydiag.deadline import Deadline


class Pool(NamedTuple):
    """Each cell takes one of the given labels, or a new color. The cells at the same places in any
    further layers repeat that pattern, in colors of their own."""

    layers: Sequence[Members]
    places: Sequence[int]
    given: Sequence[int] = ()
    signs: int = 1  # 2 if a new color's opposite may be taken too.

    @property
    def key(self) -> Hashable:
        return len(self.layers), len(self.places), len(self.given), self.signs

    @property
    def span(self) -> range:
        depth = len(self.layers)
        return range(0 if self.given else depth, depth * len(self.places) + 1)

    @property
    def _options(self) -> Options:
        return Options(len(self.given), self.signs)

    def weight(self, scale: Scale, deadline: Deadline) -> Weight:
        weight = partitions.weight(len(self.places), scale, deadline, self._options)
        if len(self.layers) == 1:
            return weight
        return scale.of({len(self.layers) * k: c for k, c in scale.counts(weight).items()})

    def families(self, labels: Labels, wanted: range) -> Iterator[tuple[int, Iterator[tuple[()]]]]:
        """Each wanted dimension, with an iterator that paints its patterns in turn."""
        depth, size = len(self.layers), len(self.places)
        for colors in range(-(-wanted.start // depth), -(-wanted.stop // depth)):
            every = partitions.each(size, range(colors, colors + 1), self._options)
            yield depth * colors, (self._paint(labels, slots) for slots in every)

    def draw(
        self,
        samples: list[tuple[Labels, int]],
        scale: Scale,
        rng: random.Random,
        deadline: Deadline,
    ) -> None:
        """Paint a random pattern on each sample, of its dimension if the scale keeps that."""
        size, options = len(self.places), self._options
        each = partitions.draws(size, rng, deadline, options)
        for labels, dimension in samples:
            if scale.width is None:
                self._paint(labels, next(each))
            else:
                colors = dimension // len(self.layers)
                self._paint(labels, partitions.draw_with(size, colors, rng, deadline, options))

    def _paint(self, labels: Labels, slots: list[int]) -> tuple[()]:
        """A new color is named after one of its cells. Nothing is left to be painted."""
        for layer in self.layers:
            names = dict(enumerate(self.given, 1))
            for place, slot in zip(self.places, slots, strict=True):
                member = layer[place]
                if slot not in names:
                    names[slot] = abs(member)
                    if self.signs == 2:
                        names[slot + (1 if (slot - len(self.given)) % 2 else -1)] = -abs(member)
                labels[abs(member) - 1] = names[slot] if member > 0 else -names[slot]
        return ()
