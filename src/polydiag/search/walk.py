"""Walk down the lattice by orbits, for groups too large for the kernel to list.

Every invariant subspace lies in a chain of covers from the whole space. So it is enough to find,
for one member of each orbit, the largest invariant subspaces inside it, and those only for one
merge from each orbit of its stabilizer.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from polydiag.coloring import Coloring, trusted
from polydiag.deadline import Deadline
from polydiag.network import Network
from polydiag.query import Query
from polydiag.search._kernel import Op
from polydiag.search.pins import signed_merges
from polydiag.search.problem import STRETCH, Explorer, Problem, decode
from polydiag.search.subgroup import for_counting
from polydiag.search.subtree import Subtree, below, packed

if TYPE_CHECKING:
    from polydiag.symmetry.group import Symmetry

_BLOCK = 1 << 16
_LISTED = 1000
_CANONICAL = 30_000  # A canonical form takes about so much of the kernel's work for each cell.

_Merge = tuple[int, int]  # of two colors: the greater, and ± the lesser or 0


def walk(
    network: Network, query: Query, symmetry: "Symmetry", deadline: Deadline
) -> Iterator[int | Coloring]:
    """The canonical member of each orbit, and between them the work done in the kernel's units."""
    # The way down to a subspace passes through higher dimensions and, synchrony aside, other kinds.
    signs = query.kind != "synchrony"
    problem = Problem(network, replace(query, kind="all" if signs else "synchrony", max_dim=None))
    problem.use_bound(deadline)
    # Each subtree's replay goes through the listed elements, so a few are best.
    problem.use_group(for_counting(symmetry)._replace(listed=_LISTED), expands=False)
    explorer = Explorer(problem, "binary", maximal=True)
    waiting = [trusted(range(1, network.n + 1))]
    seen = set(waiting)
    while waiting:
        coloring = waiting.pop()
        if query.admits(coloring):
            yield coloring
        for subtree in _subtrees(coloring, symmetry.stabilizer_generators(coloring), signs):
            stack = [subtree]
            while stack:
                deadline.check()
                report = explorer.advance(stack, STRETCH, _BLOCK)
                stack = report.left
                yield report.work + _CANONICAL * network.n * (report.rows + 1)
                for inside in decode(report.block, network.n):
                    deadline.check()
                    if (canonical := symmetry.canonical(inside)) not in seen:
                        seen.add(canonical)
                        waiting.append(canonical)


def _subtrees(
    coloring: Coloring, generators: Sequence[Sequence[int]], signs: bool
) -> Iterator[Subtree]:
    """For each orbit of merges: the subspaces inside that have its first, and no earlier orbit."""
    first = {0: 2 * len(coloring)}  # color -> a signed cell
    for cell, color in enumerate(coloring):
        first.setdefault(color, 2 * cell)
        first.setdefault(-color, 2 * cell + 1)
    path = packed((Op.MERGE, *merge) for merge in signed_merges(coloring, first[0]))
    signed = [value for color in coloring for value in (color, -color)]
    actions = [
        {color: signed[2 * generator[x // 2] + x % 2] if color else 0 for color, x in first.items()}
        for generator in generators
    ]
    for orbit in _merge_orbits(coloring.dimension, actions, signs):
        merges = [(first[a], first[b]) for a, b in orbit]
        yield below(path + packed([(Op.MERGE, *merges[0])]))
        path += packed((Op.FORBID, *merge) for merge in merges)


def _merge_orbits(
    dimension: int, actions: Sequence[dict[int, int]], signs: bool
) -> Iterator[list[_Merge]]:
    seen: set[_Merge] = set()
    for color in range(1, dimension + 1):
        for other in range(1 - color if signs else 1, color):
            if (color, other) in seen:
                continue
            orbit = [(color, other)]
            seen.update(orbit)
            for merge in orbit:
                for action in actions:
                    b, a = sorted((action[merge[0]], action[merge[1]]), key=abs)
                    if (image := (a, b) if a > 0 else (-a, -b)) not in seen:
                        seen.add(image)
                        orbit.append(image)
            yield orbit
