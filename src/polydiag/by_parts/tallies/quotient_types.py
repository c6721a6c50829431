"""The connected components of a subspace's quotient that other parts could share, by type.

In an undirected network, once two colors merge so do all that are connected to them. Two parts can
therefore only share a whole component, and only through an isomorphism.
"""

import functools
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from polydiag.by_parts.forms import Digraph, Tag, digest
from polydiag.by_parts.part import ZERO, Part, Row, Sum
from polydiag.subspaces.invariance import on_colors
from polydiag.symmetry.permutations import elements

_OPPOSITE = -1  # The weight between a color and its opposite. All other weights are positive.

# For each color of a component, a color of its type's model or the opposite.
Images = Sequence[int]


class QuotientComponent(NamedTuple):
    """Its colors are numbered from 0."""

    names: tuple[int, ...]  # Of each color's class.
    rows: tuple[Sum, ...]


class QuotientType(bytes):
    """An isomorphism type, which compares as its canonical form. Its model has colors 1, 2, ..."""

    example: QuotientComponent
    dimension: int
    symmetries: int

    @functools.cached_property
    def automorphisms(self) -> Sequence[Images]:
        """Those of the model."""
        count = self.dimension
        if count == 1:
            return [(1,), (-1,)][: self.symmetries]
        signed = [sign * image for image in identified(self.example)[1] for sign in (1, -1)]
        places = [signed.index(color) for color in range(1, count + 1)]
        group = elements(_double_cover(self.example).graph.generators(2 * count), 2 * count)
        return [tuple(signed[element[place]] for place in places) for element in group]


Types = tuple[tuple[QuotientType, int], ...]  # How many of each type, ascending and never none.


def shared_components(
    part: Part, coloring: Sequence[int]
) -> Iterator[tuple[list[int], QuotientComponent]]:
    """Each component that lies in shared classes alone, with its colors."""
    if not part.shared:
        return
    firsts: dict[int, int] = {}
    for cell, color in enumerate(coloring):
        firsts.setdefault(color, cell)
    rows = {c: on_colors(part.rows[i].items(), coloring) for c, i in firsts.items() if c > 0}
    seen = set()
    for first in rows:
        if first not in seen:
            colors = [first]
            seen.add(first)
            for color in colors:  # Each arrow has one back, so following the inputs finds all.
                colors += (new := [other for other in rows[color] if other not in seen])
                seen.update(new)
            classes = [part.classes[firsts[color]] for color in colors]
            place = {color: k for k, color in enumerate(colors)}
            # An arm's pattern may lack an arrow back, but then it cannot meet the arm's links.
            is_closed = all(rows[color].keys() <= place.keys() for color in colors)
            if is_closed and all(k in part.shared for k in classes):
                sums = (tuple((place[c], w) for c, w in rows[color].items()) for color in colors)
                yield colors, QuotientComponent(tuple(part.shared[k] for k in classes), tuple(sums))


def types_among(kinds: Iterable[QuotientType]) -> Types:
    return tuple(sorted(Counter(kinds).items()))


def types_of(part: Part, coloring: Sequence[int]) -> Types:
    components = shared_components(part, coloring)
    return types_among(identified(component)[0] for _, component in components)


def only_type(part: Part) -> QuotientType | None:
    """The type of every single color, if the part lies in one eigenspace."""
    if part.shared != {ZERO: ZERO} or part.least_dimension:
        return None
    loop = part.rows[0].get(0)
    if any(row != ({i: loop} if loop else {}) for i, row in enumerate(part.rows)):
        return None
    return identified(QuotientComponent((ZERO,), (((0, loop),) if loop else (),)))[0]


@functools.lru_cache(4096)
def identified(component: QuotientComponent) -> tuple[QuotientType, Images]:
    """Its type, and an isomorphism onto the model of that type."""
    if len(component.rows) == 1:
        kind, order = QuotientType(digest(tuple(component))), [0, 1]
        kind.symmetries = 2 if component.names == (ZERO,) else 1
    else:
        digraph = _double_cover(component)
        kind, order = QuotientType(digraph.form()), digraph.graph.canonical_order()
        kind.symmetries = digraph.graph.order()
    kind.example, kind.dimension = component, len(component.rows)
    return kind, _images(order, kind.dimension)


def random_isomorphism(component: QuotientComponent, rng: random.Random) -> Images:
    """One of those onto the model of its type."""
    return _images(_double_cover(component).graph.random_canonical_order(rng), len(component.rows))


def _images(canonical_order: list[int], colors: int) -> Images:
    images, count = [0] * colors, 0
    for vertex in canonical_order:
        if vertex < 2 * colors and not images[vertex // 2]:
            count += 1
            images[vertex // 2] = -count if vertex % 2 else count
    return images


def _double_cover(component: QuotientComponent) -> Digraph:
    """Vertex 2k is color k, and 2k + 1 its opposite. Only the zero class may exchange them."""
    tags: list[Tag] = []
    rows: list[Row] = []
    for k, (name, terms) in enumerate(zip(*component, strict=True)):
        for side in (0, 1):
            tags.append((0, name, side * (name != ZERO), dict(terms).get(k, 0)))
            rows.append({2 * j + (side ^ (w < 0)): abs(w) for j, w in terms if j != k})
            rows[-1][2 * k + 1 - side] = _OPPOSITE
    return Digraph(tags, rows)
