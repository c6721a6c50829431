"""Several small reduced models in place of a large one.

A subspace either meets a component of the space, and then contains one of a few high lower
bounds, or it misses the component. One that misses enough of them has a low upper bound. These
cases overlap, so they cannot be counted apart as those of `by_parts` are.
"""

import dataclasses
import functools
import itertools
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from polydiag.by_parts.part import merges
from polydiag.by_parts.restriction import NOWHERE, Merged
from polydiag.coloring import Coloring, Merge, join, meet, merges_of, sort_key
from polydiag.csp import reduced
from polydiag.csp.frame import Frame
from polydiag.deadline import Deadline
from polydiag.network import Network
from polydiag.query import Query
from polydiag.symmetry.group import Symmetry
from polydiag.symmetry.permutations import components
from polydiag.symmetry.pinned import respecting

if TYPE_CHECKING:
    from polydiag.solvers.components import Component, Spectrum

_SMALL = 60_000  # terms of a model that is solved before the spectrum would be known
_HARD = 1_000_000  # terms, past which the search outweighs the writing of the model
_CALL = 10_000  # terms, which take as long as one more call of a solver
_TRY = 100  # terms, which take as long as trying one merge, or framing one cell


class Case(NamedTuple):
    query: Query
    frame: Frame
    size: int  # of the model


class Planner:
    """For a query, and the group that respects it."""

    def __init__(self, network: Network, query: Query, deadline: Deadline) -> None:
        self._network, self._query, self._deadline = network, query, deadline
        self.whole = self._case(query)

    @functools.cached_property
    def _marked(self) -> Network:
        return respecting(self._network, self._query)

    def cases(self) -> list[Case]:
        """Each subspace, or an image of it, is in at least one. The smallest is first."""
        return sorted(self._split(self.whole), key=lambda case: case.size)

    def symmetry(self, case: Case) -> Symmetry:
        """The elements of the group that keep the case."""
        if case.query is self._query:
            return self.whole_symmetry
        return Symmetry(respecting(self._marked, case.query))

    @functools.cached_property
    def whole_symmetry(self) -> Symmetry:
        return Symmetry(self._marked)

    @functools.cached_property
    def _spectrum(self) -> "Spectrum | None":
        from polydiag.solvers.components import MOST_CELLS, Spectrum

        return Spectrum(self._network, self._deadline) if self._network.n <= MOST_CELLS else None

    def _case(self, query: Query) -> Case:
        def framed(query: Query) -> Case:
            self._deadline.check()
            frame = Frame(self._network, query)
            size = reduced.size(self._network, query, "boolean", frame)
            return Case(query, frame, size)

        case = framed(query)
        if case.size > _CALL and query.inside and not case.frame.is_empty:
            ceiling = _lowered(self._network, case.frame)
            case = framed(dataclasses.replace(query, inside=ceiling))
        return case

    def _split(self, case: Case) -> list[Case]:
        """Take off one component after another, and stop where the cases were smallest in all."""
        if case.size <= _SMALL or case.query.quotient or not self._spectrum:
            return [case]
        alive = [c for c in self._spectrum.components if c.is_double or _fits(case, c.floor)]
        above, rest = list[Case](), self._below(case, alive)
        best, spent, probe = [rest], 0, _Probe(self, case)
        doubles = sum(component.is_double for component in alive)
        gain = cost([rest]) - 2 * cost([self._below(case, [])]) if doubles else 0
        may_probe = gain > 0 and doubles * probe.cost < gain
        for component in list(alive):
            if cost(above) + _CALL + spent >= cost(best):
                break
            if component not in alive or (component.is_double and not may_probe):
                continue
            floors, spent = {component.floor}, spent + _TRY * self._network.n
            if component.is_double:
                found = set(self._spectrum.floors(component, probe.merges()))
                floors.update(map(probe.symmetry.canonical, found))
            new: list[Case] = []
            for floor in sorted(floors, key=sort_key):
                if _fits(rest, floor) and not _covers(above + new, case, floor):
                    query = dataclasses.replace(
                        rest.query, containing=join(case.frame.floor, floor)
                    )
                    new.append(self._case(query))
            if all(2 * c.size <= rest.size for c in new):
                above += new
                alive.remove(component)
                alive = [c for c in alive if c.is_double or not _covers(new, case, c.floor)]
                rest = self._below(case, alive)
                best = min(best, [*above, rest], key=cost)
        return [leaf for c in best[:-1] for leaf in self._split(c)] + best[-1:]

    def _below(self, case: Case, alive: "list[Component]") -> Case:
        """The subspaces of the case that meet none of the listed components but these."""
        assert self._spectrum
        patterns = dict.fromkeys([self._spectrum.others, *(c.pattern for c in alive)])
        hull = functools.reduce(join, patterns, case.frame.floor)
        ceiling = meet(len(hull), [*merges_of(hull), *merges_of(case.frame.ceiling)])
        return self._case(dataclasses.replace(case.query, inside=ceiling))


class _Probe:
    """Every merge that a case's floor allows, up to symmetry; made only once it is needed."""

    def __init__(self, planner: Planner, case: Case) -> None:
        self._planner, self._case, self._floor = planner, case, case.frame.floor

    @functools.cached_property
    def symmetry(self) -> Symmetry:
        return self._planner.symmetry(self._case)

    @functools.cached_property
    def _cells(self) -> list[int]:
        return sorted(set(components(self.symmetry.generators, len(self._floor))))

    @functools.cached_property
    def cost(self) -> int:
        sizes = Counter(self._floor)
        return _TRY * sum(sizes[self._floor[i]] + sizes[-self._floor[i]] for i in self._cells)

    def merges(self) -> Iterator[Merge]:
        for i, (j, color), sign in itertools.product(self._cells, enumerate(self._floor), (1, -1)):
            if self._floor[i] == sign * color:
                yield i, j, sign


def _lowered(network: Network, frame: Frame) -> Coloring:
    """The ceiling, with the merges that its own force."""
    ceiling, cells = frame.ceiling, range(network.n)
    for matrix in network.preserved:
        merged = Merged([dict(matrix.row(i)) for i in cells], list(map(abs, frame.floor)))
        merged.draw_conclusions(merges(cells, ceiling))
        roots = map(merged.find, cells)
        ceiling = Coloring.from_labels(sign * (root - NOWHERE) for root, sign in roots)
    return ceiling


def _fits(case: Case, floor: Coloring) -> bool:
    """Whether a subspace of the case may contain it."""
    dimensions = case.query.dimensions(len(floor))
    return floor.dimension < dimensions.stop and case.frame.ceiling.contains(floor)


def _covers(cases: list[Case], whole: Case, floor: Coloring) -> bool:
    """Whether the whole case's subspaces above this floor are above that of one of the others."""
    floor = join(whole.frame.floor, floor)
    return any(floor.contains(case.frame.floor) for case in cases)


def cost(cases: list[Case]) -> int:
    return sum(_CALL + case.size + case.size**2 // _HARD for case in cases)
