"""The rule that sums out the sinks, which are the cells that feed no other.

Only the other cells, the *core*, are searched. Given a pattern on those, a sink has a diagonal
entry d and an input u, a vector over the core's colors. It can join a color k whose row of the
quotient is u + d e_k, or the opposite of one whose row is −u + d e_k, or be zero if u is. Or it
takes a new color, which only sinks with the same d and the same ±u can have too. Those are a pool.
"""

import functools
import random
from collections.abc import Callable, Generator, Hashable, Iterator

from polydiag.by_parts.forms import digest
from polydiag.by_parts.formulas.formula import Case, Factors
from polydiag.by_parts.formulas.pinned_pools import pinned
from polydiag.by_parts.formulas.pools import Pool
from polydiag.by_parts.part import ZERO, Constraint, Labels, Members, Part, Product, Sum
from polydiag.by_parts.restriction import difference
from polydiag.by_parts.splitting import split
from polydiag.coloring import Coloring
from polydiag.subspaces.invariance import on_colors

# Gives work, and the subspaces of a product over a lower bound that have these dimensions.
Lister = Callable[[Coloring, Product, range], Generator[int | Coloring]]
_Input = frozenset[tuple[int, int]]  # Colors, with the weight from each.


def sinks_of(part: Part) -> list[int]:
    """The cells that occur in no constraint, and in no row but their own."""
    used = {j for i, row in enumerate(part.rows) for j in row if j != i}
    used.update(cell for sums in part.constraints for terms in sums for cell, _ in terms)
    return [cell for cell in range(len(part)) if cell not in used]


class Sinks:
    """A part as a formula, which has a case for each pattern of the core."""

    def __init__(self, part: Part, lister: Lister) -> None:
        self._part, self._lister, self.span = part, lister, part.dimensions
        sinks = set(sinks_of(part))
        self._core = [cell for cell in range(len(part)) if cell not in sinks]
        places = self._places = {cell: place for place, cell in enumerate(self._core)}
        self._rows = [{places[j]: w for j, w in part.rows[i].items()} for i in self._core]
        self._twins: dict[tuple[int, int, Sum], Members] = {}  # By class, diagonal and inputs.
        for i in sorted(sinks):
            terms = tuple((places[j], w) for j, w in part.rows[i].items() if j != i)
            kind = part.classes[i], part.rows[i].get(i, 0), terms
            self._twins.setdefault(kind, []).append(i + 1)
        self._pins = [pin for pin in part.apart if not difference(*pin).keys() <= places.keys()]

    @property
    def key(self) -> Hashable:
        return digest(self._part.contents)

    def cases(self, wanted: range) -> Iterator[int | Case]:
        work = 30 + 4 * sum(1 + len(terms) for *_, terms in self._twins) + 3 * len(self._core)
        work += sum(map(len, self._rows)) + 30 * len(self._pins)
        for pattern in self._patterns(wanted):
            if isinstance(pattern, int):
                yield pattern
                continue
            yield work
            rest = self._rest(pattern)
            images = functools.partial(self._images, pattern, rest)
            yield Case(1, max(pattern, default=0), rest, images)

    def _patterns(self, wanted: range) -> Generator[int | tuple[int, ...]]:
        part, places = self._part, self._places
        if not places:
            yield ()
            return

        def moved(sums: Constraint) -> Constraint:
            return tuple(tuple((places[cell], w) for cell, w in terms) for terms in sums)

        classes = [part.classes[cell] for cell in self._core]
        core = Part(
            [[place + 1] for place in range(len(places))],
            classes,
            self._rows,
            list(map(moved, part.constraints)),
            [moved(pin) for pin in part.apart if pin not in self._pins],
        )
        fewest = len(part.sizes.keys() - {ZERO, *classes})  # The colors that sinks alone have.
        own = range(wanted.start - len(part) + len(core), wanted.stop - fewest)
        yield from self._lister(Coloring.from_labels(classes), split(core), own)

    def _rest(self, pattern: tuple[int, ...]) -> Factors:
        """The sinks' formulas under a pattern of the core."""
        pools: dict[tuple[int, int, _Input], Members] = {}
        for (k, loop, terms), members in self._twins.items():
            sign, given = _oriented(on_colors(terms, pattern), k)
            pools.setdefault((k, loop, given), []).extend(sign * member for member in members)
        labels: dict[tuple[int, int, _Input], list[int]] = {key: [] for key in pools}
        loops = {key[:2] for key in pools}
        color, offset = 0, len(self._part)
        for cell, row, own in zip(self._core, self._rows, pattern, strict=True):
            if own > color:
                color, inputs = own, on_colors(row.items(), pattern)
                whole = inputs.pop(color, 0)
                for k, loop in loops:
                    if k == self._part.classes[cell]:
                        needed = inputs if whole == loop else inputs | {color: whole - loop}
                        sign, given = _oriented(needed, k)
                        if (key := (k, loop, given)) in labels:
                            signs = (1, -1) if k == ZERO and not given else (sign,)
                            labels[key] += [s * (offset + color) for s in signs]
        found = []
        for (k, loop, given), members in pools.items():
            is_silent = k == ZERO and not given  # Such a sink may be zero, or take either sign.
            taken = labels[k, loop, given] + [0] * is_silent
            found.append(Pool([members], range(len(members)), taken, 1 + is_silent))
        if not self._pins:
            return found
        painted: Labels = {}
        self._paint(painted, pattern)
        return pinned(found, self._pins, painted)

    def _images(
        self, pattern: tuple[int, ...], rest: Factors, labels: Labels, _: random.Random | None
    ) -> Iterator[Factors]:
        self._paint(labels, pattern)
        yield rest

    def _paint(self, labels: Labels, pattern: tuple[int, ...]) -> None:
        """The core's labels lie beyond those of new colors, which are named after cells."""
        offset = len(self._part)
        for cell, color in zip(self._core, pattern, strict=True):
            labels[cell] = color and (color + offset if color > 0 else color - offset)


def _oriented(inputs: dict[int, int], k: int) -> tuple[int, _Input]:
    """In the zero class, opposite inputs get one form and opposite signs."""
    if k == ZERO and inputs and inputs[min(inputs)] < 0:
        return -1, frozenset((color, -weight) for color, weight in inputs.items())
    return 1, frozenset(inputs.items())
