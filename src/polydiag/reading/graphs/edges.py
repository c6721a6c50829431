"""Edges and arrows, gathered into a matrix. The arrow from j to i is M[i][j]."""

from array import array
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from polydiag.compressed import compact
from polydiag.errors import InputError
from polydiag.network import Matrix, Network, Rational, in_lowest_terms, known_symmetric
from polydiag.reading.exact import sparse
from polydiag.reading.exact.numbers import shown
from polydiag.reading.graphs import pairs
from polydiag.reading.labels import doubt_spellings, normal
from polydiag.reading.limits import check_layers
from polydiag.reading.request import Question, Request, counted

_ARROW, _EDGE, _UNSTATED = range(3)  # an edge is true, and an arrow false
_KINDS = {True: _ARROW, False: _EDGE, None: _UNSTATED}


class Edges:
    """Weighted pairs of cells, which are numbered from 0."""

    def __init__(self, target_first: bool = False) -> None:
        self.target_first = target_first  # in the file, and so in messages
        self.sources, self.targets = array("i"), array("i")
        # The weights are kept apart like this because a Fraction is slow to make.
        self.numerators: list[int] = []
        self.denominators: list[int] = []
        self.kinds = bytearray()

    def __len__(self) -> int:
        return len(self.kinds)

    def weights(self) -> Iterator[Rational]:
        for numerator, denominator in zip(self.numerators, self.denominators, strict=True):
            yield numerator if denominator == 1 else Fraction(numerator, denominator)

    def add(self, source: int, target: int, weight: Rational, directed: bool | None) -> None:
        self.sources.append(source)
        self.targets.append(target)
        self.numerators.append(weight.numerator)
        self.denominators.append(weight.denominator)
        self.kinds.append(_KINDS[directed])

    def extend(
        self, sources: "array[int]", targets: "array[int]", weights: tuple[list[int], list[int]]
    ) -> None:
        """Add pairs that have no stated direction, with their numerators and denominators."""
        self.sources += sources
        self.targets += targets
        self.numerators += weights[0]
        self.denominators += weights[1]
        self.kinds += bytes([_UNSTATED]) * len(sources)

    def state(self, directed: bool) -> None:
        """Settle the direction of the pairs that came without one."""
        self.kinds = self._stated(_KINDS[directed])

    def renumber(self, places: Sequence[int]) -> None:
        table = array("i", places)
        pairs.move(self.sources, table)
        pairs.move(self.targets, table)

    def matrix(self, n: int, names: Sequence[str] | None, request: Request) -> Matrix:
        """Add up the weights. A loop counts once, directed or not."""

        def pair(k: int) -> tuple[str, str]:
            j, i = self.sources[k], self.targets[k]
            if self.target_first:
                i, j = j, i
            return (shown(names[j]), shown(names[i])) if names else (str(j + 1), str(i + 1))

        is_open = _UNSTATED in self.kinds and not request.directed
        layout = pairs.Layout(n, self.sources, self.targets, is_open or _EDGE in self.kinds)
        weights, denominator = self._scaled_weights()
        sums = pairs.Sums(layout, weights, both_ways=self._stated(_ARROW))
        is_symmetric = is_open or self.kinds.count(_EDGE) == len(self)
        if is_open and (lone := sums.lone()) is not None:
            if request.directed is None:
                raise Question(_unstated(*pair(lone)))
            del sums
            sums = pairs.Sums(layout, weights, both_ways=self._stated(_EDGE))
            is_symmetric = _ARROW not in self.kinds
        if sums.repeats:
            request.warnings.append(_repeated(sums.repeats, pair(sums.first_repeat)))
        starts, columns, totals = sums.rows()
        if denominator:
            matrix = in_lowest_terms(starts, columns, totals, denominator)
        else:
            matrix = sparse.scaled(starts, columns, list(totals))
        return known_symmetric(matrix) if is_symmetric else matrix

    def _stated(self, kind: int) -> bytearray:
        return self.kinds.replace(bytes([_UNSTATED]), bytes([kind]))

    def _scaled_weights(self) -> tuple[Any, int | None]:
        """Integers and their denominator, or the weights themselves if that is past the limit.

        The limit is on their sums, which may still be within it.
        """
        try:
            common = sparse.common_denominator(self.denominators, 2 * len(self))
        except InputError:
            return list(self.weights()), None
        return compact(sparse.over(common, self.numerators, self.denominators)), common


class Layers(dict[str, Edges]):
    """The edges of each type, in order of appearance. Edges without one are under ""."""

    def __missing__(self, label: str) -> Edges:
        edges = self.setdefault(normal(label), Edges())
        check_layers(len(self), 1)
        return edges

    def network(
        self, n: int, names: Sequence[str] | None, places: Sequence[int] | None, request: Request
    ) -> Network:
        """A matrix for each type, with the edges' cell k at places[k] if it has to move."""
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
            if places is not None:
                edges.renumber(places)
            matrices.append(edges.matrix(n, names, request))
        return Network(matrices, names, edge_types=tuple(self) if any(self) else ())


def _unstated(source: str, target: str) -> str:
    return (
        f"{source} {target} is listed without an equal {target} {source}: give --directed "
        "if each line is an arrow, or --undirected if it is an edge both ways"
    )


def _repeated(count: int, pair: tuple[str, str]) -> str:
    return f"{counted(count, 'repeated edge')}, such as {' '.join(pair)}: the weights were added up"
