"""Orbits of subspaces under Aut × {±1}."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from polydiag.algebra.permutations import permuted
from polydiag.algebra.symmetry import Symmetry
from polydiag.coloring import Coloring


@dataclass(frozen=True)
class Orbit:
    """An orbit of `size` subspaces, each fixed pointwise by `stabilizer` group elements.

    Its type is "fixed" if each is all that those elements fix, and else "ais": anomalous.
    """

    representative: Coloring
    size: int
    stabilizer: int
    type: Literal["fixed", "ais"]

    @property
    def dimension(self) -> int:
        return self.representative.dimension

    @property
    def kind(self) -> Literal["synchrony", "anti-synchrony"]:
        return self.representative.kind


def describe(symmetry: Symmetry, representative: Coloring, size: int) -> Orbit:
    order, fixed = symmetry.point_stabilizer(representative)
    return Orbit(representative, size, order, "fixed" if fixed == representative else "ais")


def members(symmetry: Symmetry, orbit: Orbit) -> Iterator[Coloring]:
    found = [orbit.representative]
    seen = set(found)
    for member in found:
        yield member
        for generator in symmetry.generators if len(found) < orbit.size else ():
            image = Coloring.from_labels(permuted(member, generator))
            if image not in seen:
                seen.add(image)
                found.append(image)
