"""The rule of the dominant component: a large simple one, which a subspace contains or misses.

If a subspace contains it, that is a high lower bound. If not, the subspace also misses each simple
component whose closure contains it, and so obeys the merges that hold on all other components.
"""

import dataclasses
import functools
from collections import Counter
from collections.abc import Sequence

from polydiag import thresholds
from polydiag.by_parts.part import ZERO, Part, PrimaryComponent, Product, merges, painted
from polydiag.by_parts.restriction import restrict, sides
from polydiag.by_parts.splitting import is_symmetric
from polydiag.coloring import join, trusted
from polydiag.deadline import checked

_TRIES = 4  # The largest few components stand for all.


def hand_down(product: Product, spectrum: Sequence[PrimaryComponent]) -> Product:
    """Give the spectrum to the parts that hold all of a large simple component."""
    for part in product.parts:
        if spectrum and len(part) > thresholds.FEW_CELLS:
            met = [component for component in spectrum if any(_on(part, component))]
            if any(_support(part, component) > thresholds.FEW_CELLS for component in met):
                part.spectrum = met
    return product


def cases(part: Part) -> tuple[Product | None, Product | None] | None:
    """The subspaces that contain a dominant component, and the others. None if there is no
    component for which these two cases are plainly disjoint."""
    candidates = [
        component
        for component in part.spectrum
        if 2 * _support(part, component) > len(part)
        and max(join(part.classes, _on(part, component))) > part.least_dimension
    ]
    closures = {
        number: part.refined(_on(part, component))
        for number, component in enumerate(checked(part.spectrum if candidates else ()))
        if component.is_simple
    }
    for candidate in candidates[:_TRIES]:
        vector = _on(part, candidate)
        alive = [
            component
            for number, component in enumerate(part.spectrum)
            if number not in closures
            or ((lower := closures[number]) and not lower.contains(vector))
        ]
        zero = trusted([0] * len(part))
        upper = functools.reduce(join, (_on(part, component) for component in alive), zero)
        if not upper.contains(closures[part.spectrum.index(candidate)] or vector):
            above = restrict(part, vector)
            below = restrict(part, None, merges(range(len(part)), upper))
            return above and hand_down(above, part.spectrum), below and hand_down(below, alive)
    return _at_constant(part) if part.sizes.keys() == {ZERO} and not part.shared else None


def _at_constant(part: Part) -> tuple[Product | None, Product | None] | None:
    """In a symmetric matrix, a subspace that misses a simple component is orthogonal to it. If
    that is the constant one, the cells add up to zero, and any number may be taken from all
    entries. This pays where most entries are equal, as in a complete graph."""
    n, ones = len(part), [1] * len(part)
    if 2 * sum(map(len, part.rows)) <= n * n or not any(
        _support(part, component) and _on(part, component) == ones for component in part.spectrum
    ):
        return None
    ((usual, count),) = Counter(w for row in part.rows for w in row.values()).most_common(1)
    if 2 * count <= n * n or len({sum(row.values()) for row in part.rows}) > 1:
        return None
    if not is_symmetric(part.rows):
        return None
    rows = [{j: w for j in range(n) if (w := row.get(j, 0) - usual)} for row in part.rows]
    below = restrict(dataclasses.replace(part, rows=rows), None, [sides(dict(enumerate(ones)))])
    return restrict(part, ones), below


def _on(part: Part, component: PrimaryComponent) -> list[int]:
    return painted(component.pattern, part.members)


def _support(part: Part, component: PrimaryComponent) -> int:
    """On how many of the part's cells a simple component lives, or 0 if it does not fit the part.

    One that fits has no copy in another part, which therefore cannot share its colors.
    """
    if not component.is_simple:
        return 0
    labels, vector = [0] * len(component.pattern), _on(part, component)
    part.paint(labels, vector)
    return len(part) - vector.count(0) if labels == list(component.pattern) else 0
