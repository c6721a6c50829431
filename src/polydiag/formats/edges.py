"""Edges and arrows, gathered into a matrix. The arrow from j to i is M[i][j]."""

from array import array
from collections.abc import Callable, Sequence

from polydiag.errors import InputError
from polydiag.formats import sparse
from polydiag.formats.numbers import shown
from polydiag.formats.reading import Request, counted
from polydiag.network import Matrix, Rational

_ARROW, _EDGE, _UNSTATED = range(3)
_KINDS = {True: _ARROW, False: _EDGE, None: _UNSTATED}


class NeedsDirection(InputError):
    """The file does not say whether its lines are arrows or edges, and it matters."""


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

        entries, repeats = self._sums(n, unstated=_ARROW)
        if _UNSTATED in self.kinds and not request.directed:
            lone = next((p for p, w in entries.items() if entries.get(p % n * n + p // n) != w), -1)
            if lone >= 0 and request.directed is None:
                raise NeedsDirection(_unstated(*pair(lone)))
            if lone >= 0:
                del entries
                entries, repeats = self._sums(n, unstated=_EDGE)
        if repeats:
            request.warnings.append(_repeated(repeats, pair))
        return sparse.from_places(n, entries)

    def _sums(self, n: int, unstated: int) -> tuple[dict[int, Rational], list[int]]:
        entries: dict[int, Rational] = {}
        repeats = []
        kinds = self.kinds.replace(bytes([_UNSTATED]), bytes([unstated]))
        for j, i, weight, kind in zip(self.sources, self.targets, self.weights, kinds, strict=True):
            place = i * n + j
            if place in entries:
                repeats.append(place)
                entries[place] += weight
            else:
                entries[place] = weight
            if kind == _EDGE and i != j:
                mirror = j * n + i
                entries[mirror] = entries[mirror] + weight if mirror in entries else weight
        return entries, repeats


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
