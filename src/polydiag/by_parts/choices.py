"""The rule that chooses the color of one cell: who else in its class has it, or its opposite."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from polydiag.by_parts.part import ZERO, Part, Product, gap, merges
from polydiag.by_parts.restriction import restrict

Sides = dict[int, int]  # cell -> 1 if it has the color, −1 if the opposite, and 0 if neither
_Range = tuple[int, int]  # the least value and the greatest

_OWN_ROWS = -1  # the number of the constraint that the color itself makes


class Choice(NamedTuple):
    """Stands for the subspaces of a part in which the color has these sides."""

    part: Part
    sides: Sides
    blocks: list[list[int]]  # the class's other cells, interchangeable within a block

    @property
    def dimensions(self) -> range:
        """All that its subspaces may have."""
        merged = sum(map(abs, self.sides.values())) - 1
        return range(self.part.least_dimension, len(self.part) - merged + 1)

    @property
    def work(self) -> int:
        return self.part.work

    @property
    def contents(self) -> tuple[object, ...]:
        return self.part.contents, self.sides, self.blocks


def begin(part: Part, blocks: list[list[int]]) -> Iterator[tuple[int, Choice | Product]]:
    """The cases for the first cell of the blocks, which cover a class."""
    (first, *rest), *others = blocks
    if part.classes[first] == ZERO and (zero := restrict(part, None, merges([first], [0]))):
        yield 1, zero
    yield 1, Choice(part, {first: 1}, [rest, *others] if rest else others)


def advance(choice: Choice) -> Iterator[tuple[int, Choice | Product]]:
    """The cases for the next block that has several, each with how many it stands for."""
    part, sides, blocks = choice
    if not blocks:
        color = [cell for cell, side in sides.items() if side]
        vector = [sides.get(cell, 0) for cell in range(len(part))]
        if product := restrict(part, vector, merges(color, map(sides.__getitem__, color))):
            yield 1, product
        return
    ranges, copies = _Ranges(choice), 1
    for index, block in enumerate(blocks, 1):
        options = [o for o in _options(block, ranges.signs) if ranges.allow(o[1])]
        if len(options) != 1:
            for count, option in options:
                yield copies * count, Choice(part, ranges.sides | option, blocks[index:])
            return
        copies *= options[0][0]
        ranges.decide(options[0][1])
    yield copies, Choice(part, ranges.sides, [])


def images(choice: Choice, case: Choice) -> Iterator[Choice]:
    """All the cases that one of `advance` stands for, which differ from it within blocks."""
    blocks = decided_blocks(choice, case)
    sides = dict(case.sides)
    while True:
        yield case._replace(sides=dict(sides))
        if not any(_rearrange(sides, block) for block in blocks):
            return


def decided_blocks(choice: Choice, case: Choice) -> list[list[int]]:
    return choice.blocks[: len(choice.blocks) - len(case.blocks)]


def _rearrange(sides: Sides, block: list[int]) -> bool:
    """Give the block the next order of its sides, lexicographically. After the last it gets the
    first, and the result is False."""
    order = [sides[cell] for cell in block]
    rise = next((i for i in reversed(range(len(order) - 1)) if order[i] < order[i + 1]), -1)
    if rise >= 0:
        larger = max(i for i, side in enumerate(order) if side > order[rise])
        order[rise], order[larger] = order[larger], order[rise]
    order[rise + 1 :] = sorted(order[rise + 1 :])
    sides.update(zip(block, order, strict=True))
    return rise >= 0


def _options(block: list[int], signs: bool) -> Iterator[tuple[int, Sides]]:
    for out in range(len(block) + 1):
        inside = len(block) - out
        for minus in range(inside + 1 if signs else 1):
            sides = [-1] * minus + [0] * out + [1] * (inside - minus)  # Sorted, for `images`.
            count = math.comb(len(block), out) * math.comb(inside, minus)
            yield count, dict(zip(block, sides, strict=True))


class _Ranges:
    """The values that each sum can still take on the color's basis vector.

    The sums of a constraint need a value in common. So do the rows of the color's own cells, which
    here are one more constraint that a row joins with its cell.
    """

    def __init__(self, choice: Choice) -> None:
        part = choice.part
        cells = [*choice.sides, *(cell for block in choice.blocks for cell in block)]
        self.signs = part.classes[cells[0]] == ZERO
        self.sides: Sides = {}
        self._uses: dict[int, list[tuple[int, int]]] = {cell: [] for cell in cells}
        # A cell's row has the cell's number, and the sums of the constraints come after those.
        sums = {cell: tuple(part.rows[cell].items()) for cell in cells}
        self._constraint: dict[int, int] = {}
        for number, constraint in enumerate(part.constraints):
            if constraint[-1][0][0] in self._uses:
                for terms in constraint:
                    self._constraint[len(part) + len(sums)] = number
                    sums[len(part) + len(sums)] = terms
        self._ranges: dict[int, _Range] = {}
        for index, terms in sums.items():
            low = high = 0
            for cell, weight in terms:
                if cell in self._uses:
                    self._uses[cell].append((index, weight))
                    least, most = self._span(weight)
                    low, high = low + least, high + most
            self._ranges[index] = low, high
        self._common: dict[int, _Range] = {}
        self._pins = [pin for pin in part.apart if pin[-1][0][0] in self._uses]
        for index, number in self._constraint.items():
            self._common[number] = _meet(self._ranges[index], self._common.get(number))
        self.decide(choice.sides)

    def allow(self, sides: Sides) -> bool:
        decided = self.sides | sides if self._pins else sides
        if any(gap(pin, decided) == 0 and decided[pin[-1][0][0]] for pin in self._pins):
            return False  # Two cells that have to differ would both get the color.
        return all(low <= high for low, high in self._narrowed(sides)[1].values())

    def decide(self, sides: Sides) -> None:
        ranges, common = self._narrowed(sides)
        self.sides |= sides
        self._ranges |= ranges
        self._common |= common

    def _narrowed(self, sides: Sides) -> tuple[dict[int, _Range], dict[int, _Range]]:
        """The sums' ranges that these sides change, and their constraints' common ones."""
        ranges = {cell: self._ranges[cell] for cell in sides}
        for cell, side in sides.items():
            for index, weight in self._uses[cell]:
                low, high = ranges.get(index) or self._ranges[index]
                least, most = self._span(weight)
                ranges[index] = low - least + side * weight, high - most + side * weight
        common: dict[int, _Range] = {}
        for index, (low, high) in ranges.items():
            number = self._constraint.get(index, _OWN_ROWS)
            sign = sides.get(index, self.sides.get(index, 0)) if number == _OWN_ROWS else 1
            if sign:
                known = common.get(number) or self._common.get(number)
                common[number] = _meet((low, high) if sign > 0 else (-high, -low), known)
        return ranges, common

    def _span(self, weight: int) -> _Range:
        if self.signs:
            return -abs(weight), abs(weight)
        return (0, weight) if weight > 0 else (weight, 0)


def _meet(first: _Range, second: _Range | None) -> _Range:
    return (max(first[0], second[0]), min(first[1], second[1])) if second else first
