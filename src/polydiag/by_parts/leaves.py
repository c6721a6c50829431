"""Hand a part to the back end, as a network and a query of its own."""

import random
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import Any

from polydiag.by_parts.part import ZERO, Part
from polydiag.by_parts.restriction import difference
from polydiag.by_parts.tallies.quotient_types import Types, only_type, types_of
from polydiag.by_parts.tallies.tally import Tally, dimension
from polydiag.by_parts.tallies.weights import Scale
from polydiag.coloring import Coloring, Merge, trusted
from polydiag.errors import TooLarge
from polydiag.network import Matrix, Network
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.symmetry.group import Symmetry
from polydiag.symmetry.pinned import respecting
from polydiag.tasks import Form, Found, Search, Steps, Task, at_ranks

# Searches a network, or with the flag only this run's shard of it.
Searcher = Callable[[Network, Query, Task, bool], Search]
Term = tuple[Types, int]  # The shared quotient components, and the kept dimension of the rest.

_MOST_CELLS = 30_000  # With those for the constraints. The kernel's labels have 16 bits.


def fits(part: Part) -> bool:
    extra = sum(len(constraint) - 1 for constraint in part.constraints)
    return len(part) <= MAX_SEARCH_CELLS and len(part) + extra < _MOST_CELLS


class Leaf:
    """The network's cell types are the part's classes, and it has one color more.

    That color starts at a source, which feeds every cell outside the zero class and so gives the
    lower bound. Each constraint is a cell that is pinned to be equal to the source.
    """

    def __init__(self, part: Part, dimensions: range, searcher: Searcher) -> None:
        if not fits(part):
            raise TooLarge(
                f"a part of {len(part):,} cells has to be searched, and the limit for that is "
                f"{MAX_SEARCH_CELLS:,}"
            )
        self._part, self._searcher = part, searcher
        source, signs = len(part), ZERO in part.sizes
        rows = [
            row | {source: 1} if signs and k != ZERO else row
            for k, row in zip(part.classes, part.rows, strict=True)
        ]
        rows.append({})
        rows += [difference(first, other) for first, *rest in part.constraints for other in rest]
        extra = len(rows) - source
        matrix = Matrix.from_sparse_rows(sorted(row.items()) for row in rows)
        self._network = Network([matrix], cell_types=[k + 2 for k in part.classes] + [1] * extra)
        self._query = Query(
            "all" if signs else "synchrony",
            dimensions.start + 1,
            dimensions.stop,
            inside=trusted([*range(1, source + 1), *[source + 1] * extra]) if extra > 1 else None,
            containing=trusted([0] * source + [1] * extra) if signs else None,
            apart=tuple(_merge(difference(*pin)) for pin in part.apart),
        )

    def tallies(
        self, scale: Scale, resume: Any, is_sharded: bool
    ) -> Generator[int | tuple[Tally, Found]]:
        """Work, and tallies that add up to the part's, each with the step that it came from."""
        only = only_type(self._part)
        form: Form = "count" if scale.width is None and not only else "dimensions"
        task = Task("count", "binary" if self._part.shared and not only else form, resume=resume)
        with closing(self._searcher(self._network, self._query, task, is_sharded)) as search:
            for step in search:
                if isinstance(step, int):
                    yield step
                    continue
                tally = Tally()
                items: Sequence[Any] = step.items
                for coloring, size in items:
                    types, colors = self._term(coloring, scale)
                    tally.add_term(types, scale.weight(size, colors))
                for colors, count in step.counts.items() if task.is_count else ():
                    if only and colors > 1:
                        tally.add_term(((only, colors - 1),), scale.weight(count))
                    else:
                        tally.add_term((), scale.weight(count, colors - 1))
                yield tally, step._replace(work=step.work + 3 * len(items) * len(self._part))

    def colorings(self) -> Generator[int | Coloring]:
        """Work, and the part's subspaces."""
        with closing(self._searcher(self._network, self._query, Task("list"), False)) as search:
            for step in search:
                yield step if isinstance(step, int) else step.work
                items: Sequence[Any] = () if isinstance(step, int) else step.items
                yield from map(self._own, items)

    def draw(
        self, scale: Scale, wanted: Sequence[tuple[Term, int]], rng: random.Random
    ) -> Steps[list[Coloring]]:
        """For each term and rank, a random member of the orbit that has that rank in that term."""
        search = self._searcher(self._network, self._query, Task("count"), False)
        found = yield from at_ranks(search, wanted, lambda coloring: self._term(coloring, scale))
        symmetry = Symmetry(respecting(self._network, self._query))
        return [self._own(symmetry.random_member(coloring, rng)) for coloring in found]

    def _term(self, coloring: Coloring, scale: Scale) -> Term:
        types = types_of(self._part, self._own(coloring)) if self._part.shared else ()
        return types, scale.kept(coloring.dimension - 1 - dimension(types))

    def _own(self, coloring: Coloring) -> Coloring:
        return trusted(coloring[: len(self._part)])  # The extra color is the last.


def _merge(vanishing: dict[int, int]) -> Merge:
    """The merge that makes one cell, or a sum or difference of two, zero."""
    (i, first), (j, last) = min(vanishing.items()), max(vanishing.items())
    return i, j, -first * last
