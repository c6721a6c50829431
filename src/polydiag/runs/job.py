"""A network, a query and settings: the subspaces, their number or their orbits, by any back end."""

import functools
from collections.abc import Generator
from contextlib import closing
from typing import TYPE_CHECKING

from polydiag.coloring import Coloring
from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.query import Query
from polydiag.runs import progress
from polydiag.runs.settings import Settings

if TYPE_CHECKING:
    from polydiag.algebra.symmetry import Symmetry
    from polydiag.runs.native import NativeRun
    from polydiag.search.planning import Goal
    from polydiag.search.problem import Form


class Job:
    def __init__(self, network: Network, query: Query, settings: Settings) -> None:
        self.network, self.query, self.settings = network, query, settings
        self.deadline = settings.deadline
        self.is_native = settings.backend == "native"
        if not self.is_native:
            self._solver_colorings().close()  # a wrong name or kind is an error now, not later

    @functools.cached_property
    def symmetry(self) -> "Symmetry":
        from polydiag.algebra.symmetry import Symmetry

        return Symmetry(self.network)

    def colorings(self, enough: int | None = None) -> Generator[Coloring]:
        """Every subspace. `enough` is a hint that the caller stops after so many."""
        if self.is_native:
            yield from self._decoded(self.begin("list", "binary", enough))
            return
        shown = progress.current()
        with closing(self._solver_colorings()) as colorings:
            for coloring in colorings:
                shown.found += 1
                yield coloring

    def count(self, up_to_symmetry: bool = False) -> int:
        if self.settings.checkpoint:
            from polydiag.runs.resumable import count

            return count(self, up_to_symmetry)
        if not self.is_native:
            return sum(1 for _ in (self.orbits() if up_to_symmetry else self.colorings()))
        run = self.begin("orbits" if up_to_symmetry else "count", "count")
        if run.defers_to_walk:
            return sum(1 if up_to_symmetry else size for _, size in self._walk())
        if up_to_symmetry and run.problem.subgroup.order < self.symmetry.order:
            return sum(1 for _ in self.orbits())
        with closing(run.reports()) as reports:
            return sum(report.rows if up_to_symmetry else report.total for report in reports)

    def orbits(self) -> Generator[tuple[Coloring, int]]:
        """The canonical member and the size of each orbit."""
        if not self.is_native:
            yield from self._distinct(self.colorings())
            return
        run = self.begin("orbits", "binary")
        if run.defers_to_walk:
            yield from self._walk()
        elif run.problem.subgroup.order < self.symmetry.order:
            yield from self._distinct(self._decoded(run))
        else:
            with closing(run.reports()) as reports:
                for report in reports:
                    yield from self.representatives(report.block, report.sizes)

    def representatives(self, block: bytes, sizes: list[int]) -> Generator[tuple[Coloring, int]]:
        """The orbits in a report from a search that has the whole group."""
        from polydiag.search.problem import decode

        colorings = self.symmetry.each_canonical(decode(block, self.network.n))
        for index, coloring in enumerate(colorings):
            yield coloring, sizes[index] if sizes else 1

    def native(self, goal: "Goal", form: "Form") -> "NativeRun":
        from polydiag.runs.native import NativeRun

        return NativeRun(self.network, self.query, self.settings, goal, form)

    def begin(self, goal: "Goal", form: "Form", enough: int | None = None) -> "NativeRun":
        self.deadline.check()
        run = self.native(goal, form)
        run.begin(lambda: self.symmetry, enough)
        option = self.settings.long_run
        if goal == "orbits" and option and run.problem.subgroup.order < self.symmetry.order:
            raise InputError(
                f"{option} cannot go with --up-to-symmetry here: the group is so large that the "
                "search has to remember every orbit; drop one of the two"
            )
        return run

    def _decoded(self, run: "NativeRun") -> Generator[Coloring]:
        from polydiag.search.problem import decode

        with closing(run.reports()) as reports:
            for report in reports:
                yield from decode(report.block, self.network.n)

    def _solver_colorings(self) -> Generator[Coloring]:
        from polydiag.solvers import colorings

        backend, model = self.settings.backend, self.settings.model
        return colorings(backend, self.network, self.query, model, self.deadline)

    def _distinct(self, colorings: Generator[Coloring]) -> Generator[tuple[Coloring, int]]:
        seen = set()
        with closing(colorings):
            for coloring in colorings:
                self.deadline.check()
                if (canonical := self.symmetry.canonical(coloring)) not in seen:
                    seen.add(canonical)
                    yield canonical, self.symmetry.orbit_size(coloring)

    def _walk(self) -> Generator[tuple[Coloring, int]]:
        from polydiag.search.walk import walk

        shown = progress.current()
        for coloring in walk(self.network, self.query, self.symmetry, self.deadline):
            size = self.symmetry.orbit_size(coloring)
            shown.found += size
            yield coloring, size
