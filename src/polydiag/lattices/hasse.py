"""The Hasse diagram of subspaces, or of their orbits."""

from dataclasses import dataclass
from typing import Literal

from polydiag.coloring import Coloring


@dataclass(frozen=True)
class Node:
    """A subspace. In a poset of orbits it stands for `size` of them; otherwise `size` is 1."""

    coloring: Coloring
    size: int
    stabilizer: int
    type: Literal["fixed", "ais"]


@dataclass(frozen=True)
class Lattice:
    """Nodes by rising dimension, and the pairs (i, j) where node j covers, and so contains, i."""

    nodes: list[Node]
    covers: list[tuple[int, int]]
    orbits: bool

    def conjugate(self, i: int, j: int) -> bool:
        """Whether the point stabilizers at the ends of a cover are conjugate.

        That of the larger subspace is conjugate to a subgroup of the other, so orders decide.
        """
        return self.nodes[i].stabilizer == self.nodes[j].stabilizer
