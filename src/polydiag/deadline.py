"""A wall-clock limit that long loops look at."""

import math
import numbers
import time

from polydiag.errors import IncompleteError, InputError


class Deadline:
    """The moment that lies `seconds` from now; never, without a number."""

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, numbers.Real) and seconds >= 0):
            raise InputError(f"the time limit must be a number of seconds, not {seconds!r}")
        self._end = math.inf if seconds is None else time.monotonic() + float(min(seconds, 1e18))

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def check(self) -> None:
        if not self.remaining:
            raise IncompleteError("the time limit ran out, so the result is incomplete")
