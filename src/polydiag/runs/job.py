"""A network, a query and settings: the subspaces, their number or their orbits, by any back end."""

import dataclasses
import functools
import os
from collections.abc import Generator
from contextlib import closing
from typing import TYPE_CHECKING, Any

from polydiag.coloring import Coloring, Kind
from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.runs import progress
from polydiag.runs.settings import Settings

if TYPE_CHECKING:
    from polydiag.algebra.symmetry import Symmetry
    from polydiag.runs.native import NativeRun
    from polydiag.runs.parts import PartsRun
    from polydiag.search.planning import Goal
    from polydiag.search.problem import Form, Problem

_PROBED = 1000  # cells; a larger network takes longer to set up for the kernel than to cut up
_ENDLESS = 32  # parts, each of which at least doubles the list
_FEW = 10_000  # lines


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

    @property
    def may_use_parts(self) -> bool:
        switch = os.environ.get("POLYDIAG_PARTS") or os.environ.get("POLYDIAG_SYMMETRY")
        kinds = ("all", "synchrony", "anti-synchrony")
        return self.is_native and self.query.kind in kinds and switch != "off"

    @property
    def is_quick(self) -> bool:
        """Whether the bare kernel is done before anything else would have been imported."""
        from polydiag.search.planning import first_probe

        if os.environ.get("POLYDIAG_PARTS") == "on" or self.network.n > _PROBED:
            return False
        return not first_probe(self._problem).left

    def parts(self, kind: Kind | None = None, **options: Any) -> "PartsRun":
        """For anti-synchrony, that of all kinds."""
        from polydiag.runs.parts import PartsRun

        self.deadline.check()
        query = dataclasses.replace(self.query, kind=kind or self.query.kind)
        return PartsRun(
            self.network,
            query,
            self.settings,
            lambda: self._problem.spectrum(self.deadline),
            **options,
        )

    def lazy_colorings(self, enough: int | None) -> Generator[Coloring] | None:
        """The list by parts, where its first lines matter more than its speed."""
        if self.query.kind != "synchrony" or self.settings.long_run or not self.may_use_parts:
            return None
        if self.network.n < 2 * _ENDLESS and os.environ.get("POLYDIAG_PARTS") != "on":
            return None
        from polydiag.runs.parts import lazy_colorings

        is_short = (enough or _FEW) < _FEW or os.environ.get("POLYDIAG_PARTS") == "on"
        fewest = 0 if self.network.n > MAX_SEARCH_CELLS else 2 if is_short else _ENDLESS
        return lazy_colorings(self.network, self.query, self.settings, fewest)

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

    def orbits(self) -> Generator[tuple[Coloring, int]]:
        """The canonical member and the size of each orbit."""
        if not self.is_native:
            yield from self._distinct(self.colorings())
            return
        run = self.begin("orbits", "binary")
        if run.defers_to_walk:
            yield from self.walk()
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

        problem = self._problem
        del self._problem  # the run gives it a group, which another must not find there
        return NativeRun(problem, self.settings, goal, form)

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

    @functools.cached_property
    def _problem(self) -> "Problem":
        from polydiag.search.problem import Problem

        if self.network.n > MAX_SEARCH_CELLS:
            raise InputError(
                f"the matrix has more than {MAX_SEARCH_CELLS:,} cells, which is the limit for a "
                "search of the whole network, as these options ask for"
            )
        return Problem(self.network, self.query)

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

    def walk(self) -> Generator[tuple[Coloring, int]]:
        from polydiag.search.walk import walk

        shown = progress.current()
        for coloring in walk(self.network, self.query, self.symmetry, self.deadline):
            size = self.symmetry.orbit_size(coloring)
            shown.found += size
            yield coloring, size
