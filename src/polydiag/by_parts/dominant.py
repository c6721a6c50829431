"""The rule of the dominant component: a large simple one, which a subspace contains or misses.

If a subspace contains it, that is a high lower bound. If not, the subspace also misses each simple
component whose closure contains it, and so obeys the merges that hold on all other components.
"""

import functools
from collections.abc import Sequence

from polydiag import thresholds
from polydiag.by_parts.part import Part, PrimaryComponent, Product, merges, painted
from polydiag.by_parts.restriction import restrict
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
    return None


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
