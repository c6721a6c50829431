"""What `listed_group` finds for one coloring, for many at once, on a network without twins.

It makes a list of tens of thousands of orbits, as of the 8 × 8 torus, over three times as fast.
Arrays are indexed by cell, group element and coloring, which keeps NumPy's inner loops long.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polydiag.coloring import Coloring

_ABSENT = 255  # greater than any cell
_SCREENED = 4  # places that are compared for every element; few elements are left after those


class Batch:
    def __init__(self, elements: Sequence[bytes], colorings: Sequence[Coloring]) -> None:
        n = len(elements[0])
        self._elements = np.frombuffer(b"".join(elements), np.uint8).reshape(-1, n).T.copy()
        self._colors: Any = np.array(colorings, np.int8 if n < 128 else np.int16).T.copy()
        self._images: Any = self._colors[self._elements]
        self._cells = np.arange(n, dtype=np.uint8)[:, None]

    def canonical(self) -> list[Coloring]:
        """The least images, when each entry is named by its last place, and then its opposite."""
        owners, chosen = self._screened().T.nonzero()
        images = self._images[:, chosen, owners]
        largest = int(self._colors.max())
        zeros = largest + (2 * largest + 1) * np.arange(len(owners))  # a stretch for each image
        last = np.full(len(owners) * (2 * largest + 1), _ABSENT, np.uint8)
        for place, colors in enumerate(images):
            last[zeros + colors] = place
        names = np.vstack([last[zeros + images], last[zeros - images]]).T
        keys = np.ascontiguousarray(names).view(f"V{names.shape[1]}").ravel().tolist()
        ends = np.bincount(owners).cumsum().tolist()
        least = [min(span, key=keys.__getitem__) for span in map(range, [0, *ends], ends)]
        return list(map(Coloring.from_labels, images.T[least].tolist()))

    def point_stabilizers(self) -> list[tuple[int, int]]:
        """The order of each, and the dimension of all that it fixes."""
        colors = self._colors[:, None]
        keeping, reversing = (self._images == colors).all(0), (self._images == -colors).all(0)
        # A free coordinate is the least cell of an orbit, if its opposite orbit comes later.
        free = (self._least(keeping) == self._cells) & (self._least(reversing) > self._cells)
        orders = keeping.sum(0) + reversing.sum(0)
        return list(zip(orders.tolist(), free.sum(0).tolist(), strict=True))

    def _screened(self) -> Any:
        """For each element and coloring, whether the first few names are the least."""
        keys = np.zeros_like(self._images[0], np.uint32)
        for first in self._images[:_SCREENED]:
            name = np.zeros_like(first, np.uint8)
            for place, colors in zip(self._cells, self._images, strict=True):
                np.maximum(name, (colors == first).view(np.uint8) * place, out=name)
            keys = 256 * keys + name
        return keys == keys.min(0)

    def _least(self, chosen: Any) -> Any:
        """The least image of each cell under the elements that are chosen for each coloring."""
        owners, elements = chosen.T.nonzero()
        least = np.full_like(self._colors, _ABSENT, np.uint8)
        present, starts = np.unique(owners, return_index=True)
        least[:, present] = np.minimum.reduceat(self._elements[:, elements], starts, axis=1)
        return least
