"""The name of a part of the search: a thread's task, a shard, a line in a checkpoint."""

from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from polydiag.search._kernel import Op


class Subtree(NamedTuple):
    """The solutions that obey a path of steps (op, x, y), which `kernel/search.pxi` defines.

    Each step is a plain condition on the subspace, so a path means the same under any rule for
    branching. With symmetry, a subtree owns the orbits that have no member to the left of it.
    """

    path: bytes
    share: float  # a guess at its part of the whole search, for the progress line alone

    @classmethod
    def from_steps(cls, steps: Iterable[Sequence[int]], share: float = 0.0) -> Self:
        return cls(array("i", [number for step in steps for number in step]).tobytes(), share)

    @property
    def depth(self) -> int:
        return array("i", self.path)[::3].count(Op.MERGE)

    def steps(self) -> list[list[int]]:
        numbers = array("i", self.path).tolist()
        return [numbers[start : start + 3] for start in range(0, len(numbers), 3)]


ROOT = Subtree(b"", 1.0)
