"""A solver on a thread of its own, seen as a generator.

Importing, building, translating and searching all happen on the worker. The caller's thread only
waits and verifies, so a signal never lands inside a library that would swallow it. Only where no
thread can start does the caller's run the solver, to its end.
"""

import atexit
import queue
import threading
import time
import warnings
from array import array
from collections.abc import Callable, Generator
from contextlib import suppress

from polydiag.coloring import Coloring
from polydiag.csp import Backend, Check, Model
from polydiag.csp.model import Values, is_answer, read
from polydiag.deadline import Deadline
from polydiag.errors import (
    BackendError,
    IncompleteError,
    PolydiagError,
    PolydiagWarning,
    TooLarge,
)
from polydiag.solvers import docplex_config

BACKLOG = 1024  # solutions by which the solver may run ahead
POLL = 0.02  # seconds
PATIENCE = 0.3  # seconds to wait for a solver that was told to stop

_running: set["_Worker"] = set()


class _Cancelled(BaseException):
    """Unwinds the worker. Not an `Exception`, so that no back end swallows it."""


class _Worker(threading.Thread):
    def __init__(
        self, name: str, backend: Backend, build: Callable[[Check], Model], deadline: Deadline
    ) -> None:
        super().__init__(name=f"polydiag-{name}", daemon=True)
        self.solver, self.backend, self.build, self.deadline = name, backend, build, deadline
        self.found: queue.Queue[Coloring | None] = queue.Queue(BACKLOG)  # None ends it
        self.cancelled = threading.Event()
        self.finished = threading.Event()
        self.error: BaseException | None = None
        self.model: Model

    def start(self) -> None:
        try:
            super().start()
        except RuntimeError:
            warnings.warn(
                f"no thread can start, so {self.solver} gives nothing before its search ends, and "
                "can be stopped only as it finds a subspace",
                PolydiagWarning,
                stacklevel=1,
            )
            self.found = queue.Queue()
            self.run()
            if self.error and not isinstance(self.error, Exception):  # a signal
                raise self.error from None

    def run(self) -> None:
        _running.add(self)
        try:
            with docplex_config.ignored():
                self._search()
        except BaseException as error:
            self.error = self.error or error
        finally:
            self._put(None)
            self.finished.set()
            _running.discard(self)

    def _search(self) -> None:
        self.model = self.build(self._check)
        if self.model.magnitude > self.backend.max_magnitude:
            raise TooLarge(
                f"the entries are too large for {self.solver}: the model has sums of "
                f"{self.model.magnitude.bit_length()} bits, and it is exact up to "
                f"{self.backend.max_magnitude.bit_length()}; use --backend native"
            )
        if self.backend.search(self.model, self._report, self._check) is not True:
            raise IncompleteError(f"{self.solver} stopped early, so the result is incomplete")

    def _check(self) -> None:
        if self.cancelled.is_set():
            raise _Cancelled
        self.deadline.check()

    def _report(self, value: Values) -> None:
        try:
            self.deadline.check()
            self._put(read(self.model, value))
        except BaseException as error:  # it must not unwind through a solver's C++
            if isinstance(error, Exception) and not isinstance(error, IncompleteError):
                error = BackendError(f"{self.solver} failed to give a solution: {error}")
            self.error = self.error or error
            self._put(None)
            if not self.is_alive():  # there is no other thread to do it
                self.backend.interrupt()

    def _put(self, item: Coloring | None) -> None:
        while not self.cancelled.is_set():
            try:
                return self.found.put(item, timeout=POLL)
            except queue.Full:
                continue
        return None

    def take(self) -> Coloring | None:
        """The next solution, or None after the last."""
        while True:
            if not self.finished.is_set():
                self.deadline.check()
            try:
                return self.found.get_nowait()
            except queue.Empty:  # to be woken for each solution would cost more than finding it
                self.finished.wait(POLL)

    def stop(self, patience: float) -> None:
        """Interrupt again and again: a solver forgets a request made before it began to search."""
        self.cancelled.set()
        end = time.monotonic() + patience
        while self.is_alive() and self is not threading.current_thread() and time.monotonic() < end:
            with suppress(Exception):  # it must not hide why the search ended
                self.backend.interrupt()
            self.join(POLL)


def solutions(
    name: str, backend: Backend, build: Callable[[Check], Model], deadline: Deadline
) -> Generator[Coloring, None, None]:
    """Each subspace that the back end finds in the model, once, and checked exactly."""
    deadline.check()
    worker = _Worker(name, backend, build, deadline)
    seen: set[bytes] = set()
    try:
        worker.start()
        while coloring := worker.take():
            if not is_answer(worker.model, coloring):
                raise BackendError(
                    f"{name} gave a false solution, {coloring}; use another back end"
                )
            if (key := array("h", coloring).tobytes()) not in seen:
                seen.add(key)
                yield coloring
    finally:
        _retire(worker)
    if isinstance(worker.error, PolydiagError | MemoryError):
        raise worker.error
    if worker.error:
        said = " ".join(str(worker.error).split())[:300] or type(worker.error).__name__
        raise BackendError(f"{name} failed: {said}") from worker.error


def _retire(worker: _Worker) -> None:
    """Stop the worker. One that is deaf for now, while it loads a model, is seen out by another."""
    worker.stop(PATIENCE)
    if worker.is_alive():
        with suppress(RuntimeError):  # if none can start, `_stop_all` is left to do it
            threading.Thread(target=worker.stop, args=[float("inf")], daemon=True).start()


@atexit.register
def _stop_all() -> None:
    """A thread that is still inside a solver when Python finalizes would abort the process."""
    for worker in list(_running):
        worker.stop(patience=10)
