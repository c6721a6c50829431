"""Edges and arrows, gathered into a matrix. The arrow from j to i is M[i][j]."""

from array import array
from collections.abc import Callable, Sequence

from polydiag.network import Matrix, Network, Rational
from polydiag.reading.exact.numbers import shown
from polydiag.reading.exact.summing import ArraySums, Sums
from polydiag.reading.labels import doubt_spellings, normal
from polydiag.reading.limits import check_layers
from polydiag.reading.request import Question, Request, counted

WORTH_NUMPY = 100_000  # entries; for fewer, importing it takes longer than it saves
_ARROW, _EDGE, _UNSTATED = range(3)  # an edge is true, and an arrow false
_KINDS = {True: _ARROW, False: _EDGE, None: _UNSTATED}


class Edges:
    """Weighted pairs of cells, which are numbered from 0."""

    def __init__(self, target_first: bool = False) -> None:
        self.target_first = target_first  # in the file, and so in messages
        self.sources, self.targets = array("i"), array("i")
        self.weights: list[Rational] = []
        self.kinds = bytearray()

    def add(self, source: int, target: int, weight: Rational, directed: bool | None) -> None:
        self.sources.append(source)
        self.targets.append(target)
        self.weights.append(weight)
        self.kinds.append(_KINDS[directed])

    def extend(self, sources: list[int], targets: list[int], weights: list[Rational]) -> None:
        """Add pairs that have no stated direction."""
        self.sources.fromlist(sources)
        self.targets.fromlist(targets)
        self.weights += weights
        self.kinds += bytes([_UNSTATED]) * len(weights)

    def state(self, directed: bool) -> None:
        """Settle the direction of the pairs that came without one."""
        self.kinds = self.kinds.replace(bytes([_UNSTATED]), bytes([_KINDS[directed]]))

    def renumber(self, places: Sequence[int]) -> None:
        self.sources = array("i", map(places.__getitem__, self.sources))
        self.targets = array("i", map(places.__getitem__, self.targets))

    def matrix(self, n: int, names: Sequence[str] | None, request: Request) -> Matrix:
        """Add up the weights. A loop counts once, directed or not."""

        def pair(place: int) -> tuple[str, str]:
            i, j = divmod(place, n)
            if self.target_first:
                i, j = j, i
            return (shown(names[j]), shown(names[i])) if names else (str(j + 1), str(i + 1))

        sums = self._sums(n, unstated=_ARROW)
        if _UNSTATED in self.kinds and not request.directed and (lone := sums.lone()) is not None:
            if request.directed is None:
                raise Question(_unstated(*pair(lone)))
            del sums
            sums = self._sums(n, unstated=_EDGE)
        if sums.repeats:
            request.warnings.append(_repeated(sums.repeats, pair))
        return sums.matrix()

    def _sums(self, n: int, unstated: int) -> Sums | ArraySums:
        kinds = self.kinds.replace(bytes([_UNSTATED]), bytes([unstated]))
        kind = ArraySums if len(kinds) >= WORTH_NUMPY else Sums
        return kind(n, self.sources, self.targets, self.weights, both_ways=kinds)


class Layers(dict[str, Edges]):
    """The edges of each type, in order of appearance. Edges without one are under ""."""

    def __missing__(self, label: str) -> Edges:
        edges = self.setdefault(normal(label), Edges())
        check_layers(len(self), 1)
        return edges

    def network(
        self, n: int, names: Sequence[str] | None, places: Sequence[int], request: Request
    ) -> Network:
        """A matrix for each type, with the edges' cell k at places[k]."""
        check_layers(len(self), n)
        doubt_spellings(self, "types", request.warnings)
        if (
            request.directed
            and self
            and all(_ARROW not in e.kinds and _UNSTATED not in e.kinds for e in self.values())
        ):
            request.warnings.append("this says that it is undirected, so it was read so")
        matrices = []
        for edges in self.values() or [Edges()]:
            edges.renumber(places)
            matrices.append(edges.matrix(n, names, request))
        return Network(matrices, names, edge_types=tuple(self) if any(self) else ())


def _unstated(source: str, target: str) -> str:
    return (
        f"{source} {target} is listed without an equal {target} {source}: give --directed "
        "if each line is an arrow, or --undirected if it is an edge both ways"
    )


def _repeated(places: list[int], pair: Callable[[int], tuple[str, str]]) -> str:
    return (
        f"{counted(len(places), 'repeated edge')}, such as {' '.join(pair(places[0]))}: "
        "the weights were added up"
    )
