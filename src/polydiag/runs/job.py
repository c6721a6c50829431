"""A network, a query and settings, with what every method may want to know about them."""

import dataclasses
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any, TypeVar

from polydiag.network import Network
from polydiag.query import Query
from polydiag.runs.settings import Settings

if TYPE_CHECKING:
    from polydiag.search.problem import Problem
    from polydiag.symmetry.group import Symmetry

_T = TypeVar("_T")


class Job:
    def __init__(
        self, network: Network, query: Query, settings: Settings, is_leaf: bool = False
    ) -> None:
        self.network, self.query, self.settings = network, query, settings
        self.is_leaf = is_leaf  # Whether the network stands for a part of the user's.
        self.deadline = settings.deadline
        self.is_native = settings.backend == "native"
        self._known: dict[Hashable, Any] = {}

    def but(self, **changes: Any) -> "Job":
        """The job with other settings, or another kind, quotient or range of dimensions."""
        asked = {name: changes.pop(name) for name in list(changes) if hasattr(self.query, name)}
        query = dataclasses.replace(self.query, **asked)
        job = Job(self.network, query, dataclasses.replace(self.settings, **changes), self.is_leaf)
        job._known = self._known
        return job

    def once(self, key: Hashable, make: Callable[[], _T]) -> _T:
        """Something that is worked out once for this job and all that `but` makes of it."""
        if key not in self._known:
            self._known[key] = make()
        known: _T = self._known[key]
        return known

    @property
    def symmetry(self) -> "Symmetry":
        """The automorphisms that respect the pins."""
        if not self.query.has_pins:
            return self.whole_symmetry
        from polydiag.symmetry.group import Symmetry
        from polydiag.symmetry.pinned import respecting

        return self.once("pinned", lambda: Symmetry(respecting(self.network, self.query)))

    @property
    def whole_symmetry(self) -> "Symmetry":
        from polydiag.symmetry.group import Symmetry

        return self.once("symmetry", lambda: Symmetry(self.network))

    def problem(self) -> "Problem":
        """The whole network for the kernel, not planned yet."""
        from polydiag.search.problem import Problem

        spectra = [] if self.query.quotient else self.once("spectra", list[Any])
        return Problem(self.network, self.query, spectra)
