"""A network and a query as a product of parts."""

import dataclasses
import functools
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence

from polydiag import thresholds
from polydiag.by_parts import dominant, hubs, rules
from polydiag.by_parts.grouping import Whole, above, merged
from polydiag.by_parts.part import ZERO, Constraint, Part, PrimaryComponent, Product, paint, painted
from polydiag.by_parts.restriction import restrict, sides
from polydiag.by_parts.rules import Rule
from polydiag.by_parts.splitting import connected, split
from polydiag.coloring import Coloring, Merge, join, merges_of, trusted
from polydiag.network import Network
from polydiag.phases import phase
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.subspaces.refinement import closure


@phase("looking for parts")
def lower_bound(network: Network, query: Query) -> Coloring:
    """The smallest subspace that the kind and `containing` allow."""
    lower = trusted([int(query.kind == "synchrony")] * network.n)
    lower = join(lower, query.containing) if query.containing else lower
    return closure(network, lower) if lower.dimension else lower


@phase("looking for parts")
def hub(network: Network, lower: Coloring) -> hubs.Split | None:
    """The split at a hub of a network whose synchrony has no better lower bound than one color."""
    if lower.dimension != 1 or lower.kind != "synchrony" or len(network.preserved) > 1:
        return None
    return hubs.split(network.matrices[0], lambda v: closure(network, join(lower, v)))


def needs_spectrum(network: Network, query: Query, lower: Coloring) -> bool:
    """Whether the lower bound says so little that the dominant component may say more."""
    if network.n > MAX_SEARCH_CELLS:
        return False
    if query.kind == "synchrony" and 2 * max(Counter(lower).values()) <= network.n:
        return False
    # Small connected components are listed whole, and gain nothing from it.
    if sum(len(matrix.columns) for matrix in network.matrices) > thresholds.FEW_CELLS * network.n:
        return True
    rows = [{j: 1 for m in network.matrices for j, _ in m.row(i)} for i in range(network.n)]
    return max(Counter(connected(rows)).values()) > min(thresholds.FEW_CELLS, network.n // 2)


@phase("looking for parts")
def root(
    network: Network,
    query: Query,
    lower: Coloring,
    at_hub: hubs.Split | None,
    spectrum: Callable[[], Sequence[PrimaryComponent]],
) -> Product | None:
    """The subspaces of synchrony, or else of all kinds, that obey the pins, if there are any."""
    n, signs = network.n, query.kind != "synchrony"
    if not _allows(query, lower):
        return None
    if at_hub:
        return _at_hub(network, query, lower, at_hub)
    # With signs, the lower bound is raised later.
    classes = trusted([ZERO] * n) if signs else lower
    product = _with_apart(above(network, classes), query.apart)
    if product and product.kinds and needs_spectrum(network, query, lower):
        largest = product.parts[-1]
        if 2 * max(largest.sizes.values()) > n and any(largest.rows):
            largest.spectrum = spectrum()
    return product and _bounded(product, query.inside, query.containing if signs else None)


def _allows(query: Query, lower: Coloring) -> bool:
    """Whether the subspace `inside` lies above the lower bound, and keeps the other pins apart."""
    upper: Sequence[int] = query.inside or range(1, len(lower) + 1)
    if any(upper[i] == sign * upper[j] for i, j, sign in query.apart):
        return False
    return not query.inside or query.inside.contains(lower)


def _at_hub(network: Network, query: Query, lower: Coloring, at_hub: hubs.Split) -> Product | None:
    products = [merged(network, at_hub.merged)]
    if at_hub.lower and _allows(query, at_hub.lower):
        products.insert(0, above(network, at_hub.lower))
    pinned = (_with_apart(product, query.apart) for product in products)
    cases = list(filter(None, (_bounded(p, query.inside, None) for p in pinned if p)))
    whole = Whole(lower, Rule.HUB, cases)
    whole.apart = [sides({i: 1, j: -sign}) for i, j, sign in query.apart]
    whole.constraints = [sides({i: 1, j: -1}) for i, j, _ in merges_of(query.inside or ())]
    return Product([], [whole]) if cases else None


def _with_apart(product: Product, apart: Sequence[Merge]) -> Product | None:
    if not apart:
        return product
    pins, made = _in_parts(product, apart)
    if made:
        return None
    parts = [
        split(dataclasses.replace(part, apart=pins[part])).parts if part in pins else [part]
        for part in product.parts
    ]
    return Product(product.closed, [part for some in parts for part in some])


def _bounded(
    product: Product, inside: Coloring | None, containing: Coloring | None
) -> Product | None:
    """The subspaces that lie in one and contain another."""
    if not (inside or containing):
        return product
    upper = list(merges_of(inside or ()))
    spectra = {part: part.spectrum for part in product.parts if part.spectrum}
    for part in spectra if inside else ():
        assert inside  # A simple component that breaks a pin cannot be met at all.
        spectra[part] = [c for c in part.spectrum if not c.is_simple or inside.contains(c.pattern)]
        zero = trusted([0] * len(inside))
        upper += merges_of(functools.reduce(join, (c.pattern for c in spectra[part]), zero))
    constraints, _ = _in_parts(product, upper)
    bounded = Product(list(product.closed), [])
    for part in product.parts:
        rest: Product | None = Product([], [part])
        if part in constraints or containing:
            vector = containing and painted(containing, part.members)
            rest = restrict(part, vector, constraints.get(part, []))
            rest = rest and dominant.hand_down(rest, spectra.get(part, ()))
        if not rest:
            return None
        bounded.closed += rest.closed
        bounded.parts += rest.parts
    bounded.parts.sort(key=len)
    return bounded


def _in_parts(
    product: Product, merges: Iterable[Merge]
) -> tuple[dict[Part, list[Constraint]], list[Merge]]:
    """The merges of two cells that lie in one class, by part, and those that the product has made.
    Any other merge holds on none of its subspaces."""
    places = {
        member - 1: (part, cell)
        for part in product.parts
        for cell, members in enumerate(part.members)
        for member in members
    }
    finals = {m - 1: members[0] for members in product.closed if members[1:] for m in members}
    found, made = defaultdict(list), []
    for i, j, sign in merges:
        if i in places and j in places:
            (part, a), (other, b) = places[i], places[j]
            if (part, a) == (other, b) and sign > 0:
                made.append((i, j, sign))
            elif part is other and part.classes[a] == part.classes[b]:
                found[part].append(sides({a: 1, b: -sign}))
        elif finals.get(i, -1) == finals.get(j, -2) and sign > 0:
            made.append((i, j, sign))
    return found, made


@phase("looking for parts")
def main_product(product: Product, lower: Coloring) -> tuple[Coloring, list[Part]]:
    """The lower bound and the parts of the subspaces that contain the dominant component or lie
    above a hub's lower bound, or of all subspaces if there is neither."""
    labels, parts = list(lower), product.parts
    while parts and 2 * len(parts[-1]) > len(labels):
        if (high := rules.high_case(parts[-1])) is None:
            break
        parts = sorted(parts[:-1] + high.parts, key=len)
        for members in high.closed:
            paint(labels, members, len(labels) + abs(members[0]))
        for part in high.parts:
            names = {ZERO: 0}
            for k, members in zip(part.classes, part.members, strict=True):
                paint(labels, members, names.setdefault(k, len(labels) + abs(members[0])))
    return Coloring.from_labels(labels), parts
