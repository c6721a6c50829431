"""What a solver must provide."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar

from polydiag.csp.model import Form, Model, Values

Report = Callable[[Values], None]
Check = Callable[[], None]


class Backend(ABC):
    """Translates a model and enumerates it. Each search has a new instance and its own thread."""

    form: ClassVar[Form] = "boolean"  # the form of model that suits the solver
    max_magnitude: ClassVar[int] = 2**31 - 1  # models with larger sums are refused

    @abstractmethod
    def version(self) -> str:
        """The solver's version. Raises `BackendError`, saying what to do, if it is missing."""

    @abstractmethod
    def search(self, model: Model, report: Report, check: Check) -> bool:
        """Report every solution, and return whether the solver proved that there are no more.

        `report` takes a function from a decision variable to its value. It asks for just enough
        values to tell this solution from all others, may block, and never raises.
        `check` raises once the search should end: call it often, and let the exception pass.
        """

    def interrupt(self) -> None:  # noqa: B027
        """Cut short a call that cannot `check`. Another thread repeats this until `search` ends."""
