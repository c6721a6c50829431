"""The network whose automorphisms are those that respect a query's pins."""

from collections import Counter

from polydiag.coloring import Coloring
from polydiag.network import Matrix, Network
from polydiag.query import Query

_MOST_PAIRS = 1_000_000


def respecting(network: Network, query: Query) -> Network:
    marks = [_relation(pattern) for pattern in (query.inside, query.containing) if pattern]
    if query.apart:
        pairs = {*query.apart, *((j, i, sign) for i, j, sign in query.apart)}
        marks.append(Matrix.from_entries(network.n, ((i, j, 2 + s) for i, j, s in pairs)))
    return Network([*network.preserved, *marks]) if marks else network


def _relation(pattern: Coloring) -> Matrix:
    """A matrix that just those permutations keep which map the subspace to itself.

    A color that has to stay in place is marked on the diagonal. The cells of any other are linked
    in pairs, unless those are too many: then all colors stay in place.
    """
    sizes = Counter(pattern)
    shapes = {k: frozenset([sizes[k], sizes[-k]]) for k in range(1, pattern.dimension + 1)}
    copies = Counter(shapes.values())
    groups: dict[int, list[int]] = {
        k: [] for k, shape in shapes.items() if len(shape) == 1 or copies[shape] > 1
    }
    if sum((sizes[k] + sizes[-k]) ** 2 for k in groups) > _MOST_PAIRS + len(pattern):
        groups = {}
    entries = []
    for cell, color in enumerate(pattern):
        if abs(color) in groups:
            groups[abs(color)].append(cell)
        else:
            entries.append((cell, cell, 2 * color + 1))
    for cells in groups.values():
        pairs = ((i, j) for i in cells for j in cells if i != j)
        entries += [(i, j, pattern[i] // pattern[j]) for i, j in pairs]
    return Matrix.from_entries(len(pattern), entries)
