"""One run by independent parts: a count, samples, a lazy list, or the parts themselves."""

import functools
import math
import os
import random
import time
from collections import Counter
from collections.abc import Callable, Generator
from contextlib import closing
from typing import TYPE_CHECKING

from polydiag.by_parts import roots
from polydiag.by_parts.counting import Counting
from polydiag.by_parts.methods import method
from polydiag.by_parts.part import Part, Product
from polydiag.by_parts.tally import Scale, Weight
from polydiag.coloring import Coloring
from polydiag.errors import IncompleteError
from polydiag.network import Network
from polydiag.query import MAX_SEARCH_CELLS, Query
from polydiag.runs import progress
from polydiag.runs.native import workers
from polydiag.runs.scheduler import Frontier, explore
from polydiag.runs.settings import Settings
from polydiag.runs.threads import Threads
from polydiag.search.problem import Form, Problem, Report

if TYPE_CHECKING:
    from polydiag.search.components import Spectrum


class OutOfWork(Exception):
    """The run has used up its allowance."""


class PartsRun:
    """For the kinds `all` and `synchrony`. With an `allowance` of work, or if `in_order`, it does
    the same on every machine."""

    def __init__(
        self,
        network: Network,
        query: Query,
        settings: Settings,
        spectrum: Callable[[], "Spectrum | None"],
        *,
        by_dimension: bool = False,
        in_order: bool = False,
        allowance: float = math.inf,
    ) -> None:
        self._n, self._settings, self._by_dimension = network.n, settings, by_dimension
        self._dimensions = dimensions = query.dimensions(network.n)
        self._allowance = allowance
        search = functools.partial(_explore, settings, in_order or allowance < math.inf)
        self.root = roots.root(network, query.kind != "synchrony", spectrum)
        takes_all = dimensions.start <= self.root.floor.dimension and dimensions.stop > network.n
        self._scale = Scale(None if takes_all and not by_dimension else dimensions.stop - 1)
        self._counting = Counting(
            network.n, dimensions, self._scale, search, settings.deadline, self._spend
        )
        self._show: Callable[[], None] | None = None
        self._due = 0.0

    @functools.cached_property
    def pays(self) -> bool:
        """Not if all that it would do is to hand the whole network to the kernel."""
        parts = self.root.product.parts
        if os.environ.get("POLYDIAG_PARTS") == "on" or self._n > MAX_SEARCH_CELLS:
            return True
        if len(parts) != 1 or len(parts[0]) < self._n:
            return True
        return method(parts[0], self._settings.deadline).branches is not None

    def counts(self) -> Generator[Counter[int]]:
        """As `Report.counts`, once: all that there are, or before an error all that were found."""
        shown = progress.current()
        before = shown.found

        def show() -> None:
            shown.found = before + self._by_degree(self._counting.lower_bound()).total()

        self._show = show if shown.is_watched else None
        try:
            weight = self._counting.solve(self.root.product).tally.alone(self._scale)
        except IncompleteError:
            yield self._as_asked(self._counting.lower_bound())
            raise
        finally:
            self._show = None
        counts = self._as_asked(weight)
        shown.found = before + counts.total()
        yield counts

    def sampler(self, rng: random.Random) -> tuple[int, Callable[[int], list[Coloring]]]:
        """The number of subspaces, and a function that draws so many of them."""
        from polydiag.by_parts.sampling import Sampler

        counts = self._by_degree(self._counting.solve(self.root.product).tally.alone(self._scale))
        return counts.total(), functools.partial(
            Sampler(self.root, self._counting, rng).draw, counts
        )

    def count_of(self, node: Part | Product) -> int:
        return int(self._counting.solve(node).tally.alone(self._scale))

    def _as_asked(self, weight: Weight) -> Counter[int]:
        counts = self._by_degree(weight)
        return counts if self._by_dimension else Counter({0: counts.total()})

    def _by_degree(self, weight: Weight) -> Counter[int]:
        counts = enumerate(self._scale.coefficients(weight))
        least = self._scale.step(self._dimensions.start)
        return Counter({degree: count for degree, count in counts if count and degree >= least})

    def _spend(self, work: int) -> None:
        self._settings.deadline.check()
        self._allowance -= work
        if self._allowance < 0:
            raise OutOfWork
        if self._show and (start := time.monotonic()) > self._due:
            self._show()
            self._due = start + max(0.2, 20 * (time.monotonic() - start))


def lazy_colorings(
    network: Network, query: Query, settings: Settings, fewest: int
) -> Generator[Coloring] | None:
    """The synchrony subspaces, if the network has so many parts."""
    floor, product = roots.root(network, False, lambda: None)
    if len(product.parts) < fewest:
        return None
    return _listed(floor, product, query.dimensions(network.n), settings)


def patterns(settings: Settings, part: Part, floor: Coloring) -> Generator[Coloring]:
    """Those of one part, with all other cells as they are on the floor."""
    return _listed(floor, Product([], [part]), range(len(floor) + 1), settings)


def _listed(
    floor: Coloring, product: Product, dimensions: range, settings: Settings
) -> Generator[Coloring]:
    from polydiag.by_parts.listing import Odometer

    search = functools.partial(_explore, settings, False)
    shown = progress.current()
    with closing(
        Odometer(floor, search, settings.deadline).colorings(product, dimensions)
    ) as found:
        for coloring in found:
            shown.found += 1
            yield coloring


def _explore(
    settings: Settings, always_in_order: bool, problem: Problem, form: Form, in_order: bool
) -> Generator[Report]:
    alone = in_order or always_in_order
    with closing(Threads(problem, form, 1) if alone else workers(problem, form, settings)) as team:
        yield from explore(Frontier([problem.root]), team, settings.deadline)
