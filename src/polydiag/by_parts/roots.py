"""A network as a product of parts."""

import functools
from collections import Counter
from collections.abc import Callable, Sequence

from polydiag.by_parts import dominant
from polydiag.by_parts.part import ZERO, Part, PrimaryComponent, Product, Row, merges, paint
from polydiag.by_parts.restriction import restrict, sides
from polydiag.by_parts.splitting import split
from polydiag.coloring import Coloring, join, trusted
from polydiag.deadline import checked
from polydiag.network import Matrix, Network
from polydiag.phases import phase
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.subspaces.refinement import closure
from polydiag.symmetry.permutations import permuted


@phase("looking for parts")
def lower_bound(network: Network, query: Query) -> Coloring:
    """The smallest subspace that the kind and `containing` allow."""
    lower = trusted([int(query.kind == "synchrony")] * network.n)
    lower = join(lower, query.containing) if query.containing else lower
    return closure(network, lower) if lower.dimension else lower


def needs_spectrum(network: Network, query: Query, lower: Coloring) -> bool:
    """Whether the lower bound says so little that the dominant component may say more."""
    if network.n > MAX_SEARCH_CELLS:
        return False
    return query.kind != "synchrony" or 2 * max(Counter(lower).values()) > network.n


@phase("looking for parts")
def root(
    network: Network,
    query: Query,
    lower: Coloring,
    spectrum: Callable[[], Sequence[PrimaryComponent]],
) -> Product | None:
    """The subspaces of synchrony, or else of all kinds, that obey the pins, if there are any."""
    n, signs = network.n, query.kind != "synchrony"
    upper: Sequence[int] = query.inside or range(1, n + 1)
    if any(upper[i] == sign * upper[j] for i, j, sign in query.apart):
        return None
    if query.inside and not query.inside.contains(lower):
        return None
    classes = [ZERO] * n if signs else lower  # With signs, the lower bound is raised later.
    sizes = Counter(classes)
    cells = [cell for cell, k in enumerate(classes) if k == ZERO or sizes[k] > 1]
    whole = Part(
        [[cell + 1] for cell in checked(cells)],
        [classes[c] for c in cells],
        _rows(network, cells),
        [],
    )
    pairs = [
        (cells.index(i), cells.index(j), s) for i, j, s in query.apart if classes[i] == classes[j]
    ]
    whole.apart = [sides({i: 1, j: -sign}) for i, j, sign in pairs]
    product = split(whole)
    product.omitted = n - len(cells)
    if product.parts and needs_spectrum(network, query, lower):
        largest = product.parts[-1]
        if 2 * max(largest.sizes.values()) > n and any(largest.rows):
            largest.spectrum = spectrum()
    if query.inside or (signs and query.containing):
        return _pinned(product, query.inside, query.containing if signs else None)
    return product


def _pinned(
    product: Product, inside: Coloring | None, containing: Coloring | None
) -> Product | None:
    """The merges that hold on the lower bound are each within a class, and so within a part."""
    pinned = Product(list(product.closed), [], omitted=product.omitted)
    for part in product.parts:
        cells = [member - 1 for (member,) in part.members]
        alive, uppers = part.spectrum, [inside] if inside else []
        if inside and alive:  # A simple component that breaks a pin cannot be met at all.
            alive = [c for c in alive if not c.is_simple or inside.contains(c.pattern)]
            zero = trusted([0] * len(inside))
            uppers.append(functools.reduce(join, (c.pattern for c in alive), zero))
        constraints = [m for c in uppers for m in merges(range(len(part)), permuted(c, cells))]
        rest = Product([], [part])
        if constraints or containing:
            vector = containing and permuted(containing, cells)
            if not (restricted := restrict(part, vector, constraints)):
                return None
            rest = dominant.hand_down(restricted, alive)
        pinned.closed += rest.closed
        pinned.parts += rest.parts
    pinned.parts.sort(key=len)
    return pinned


@phase("looking for parts")
def main_product(product: Product, lower: Coloring) -> tuple[Coloring, list[Part]]:
    """The lower bound and the parts of the subspaces that contain the dominant component, or of
    all subspaces if there is none."""
    labels, parts = list(lower), product.parts
    while parts and 2 * len(parts[-1]) > len(labels):
        above, _ = dominant.cases(parts[-1]) or (None, None)
        if above is None:
            break
        parts = sorted(parts[:-1] + above.parts, key=len)
        for members in above.closed:
            paint(labels, members, len(labels) + abs(members[0]))
        for part in above.parts:
            names = {ZERO: 0}
            for k, members in zip(part.classes, part.members, strict=True):
                paint(labels, members, names.setdefault(k, len(labels) + abs(members[0])))
    return Coloring.from_labels(labels), parts


def _rows(network: Network, cells: Sequence[int]) -> list[Row]:
    """Among these cells, with the matrices as the digits of one.

    The base is so large that two sums of ± a row's entries are equal only if all their digits are.
    Wide matrices come last, since each widens the entries of those after it.
    """
    places = {cell: place for place, cell in enumerate(cells)}
    first, *others = sorted(network.preserved, key=_words)
    rows = [{places[j]: w for j, w in first.row(i) if j in places} for i in checked(cells)]
    for matrix in others:
        base = 2 * max((sum(map(abs, row.values())) for row in rows), default=0) + 1
        for i, row in zip(checked(cells), rows, strict=True):
            for j, weight in matrix.row(i):
                if j in places:
                    row[places[j]] = row.get(places[j], 0) + base * weight
    return rows


def _words(matrix: Matrix) -> int:
    return max(map(int.bit_length, matrix.values), default=0) // 64
