"""Choose how to go on with a part."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from polydiag.by_parts import bulk, choices
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.forms import Shape
from polydiag.by_parts.part import ZERO, Part, Product
from polydiag.by_parts.splitting import by_islands, islands
from polydiag.deadline import Deadline

Node = Part | Choice | Product
Branches = Iterable[tuple[int, Node]]  # disjoint cases, each with how many it stands for

LARGEST_SHAPE = 3000  # cells; BLISS cannot be interrupted
_FEW_BLOCKS = 8
MOST_BLOCKS = 256


class Branching(NamedTuple):
    branches: Branches | None  # None leaves the part to the kernel
    is_trial: bool = False  # whether the kernel might be quicker


def branching(part: Part, deadline: Deadline) -> Branching:
    if part.cases is None:
        if product := by_islands(part):
            part.cases = [bulk.hand_down(product, part.spectrum)]
        else:
            part.cases = list(filter(None, bulk.cases(part, deadline) or ()))
    if part.cases:
        return Branching([(1, case) for case in part.cases])
    if (k := pivot(part)) is None:
        return Branching(None)
    blocks = [[cell] for cell, other in enumerate(part.classes) if other == k]
    if len(blocks) > 2 and len(part) <= LARGEST_SHAPE:
        blocks = Shape(part, {}).blocks(k)
    if len(blocks) > MOST_BLOCKS or (len(blocks) > _FEW_BLOCKS and _is_woven(part, k)):
        return Branching(None)
    if k == ZERO:  # a cell that feeds many decides the most, be it zero or not
        outputs = Counter(j for row in part.rows for j in row)
        blocks.sort(key=lambda block: -outputs[block[0]])
    return Branching(choices.begin(part, blocks), is_trial=True)


def pivot(part: Part) -> int | None:
    """The class in which to choose a color: a small one, which no other island has."""
    private = [k for k in part.sizes if k not in part.shared]
    return min(private, key=lambda k: (k == ZERO, part.sizes[k]), default=None)


def _is_woven(part: Part, k: int) -> bool:
    """Whether the class is tied to itself, in one island and with no dead end."""
    inside = [(i, row) for i, row in enumerate(part.rows) if part.classes[i] == k]
    feeding = set().union(*(row.keys() - {i} for i, row in inside))
    return feeding.issuperset(i for i, _ in inside) and len(set(islands(part))) == 1
