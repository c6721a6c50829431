"""Workers that are threads of this process. The kernel releases the GIL."""

import queue
import threading

from polydiag.search.problem import STRETCH, Explorer, Problem, Report
from polydiag.search.subtree import Subtree
from polydiag.tasks import Form

_BLOCK = 1 << 18  # bytes of output in one stretch,
_BLOCK_PER_CELL = 256  # or so many, since reporting a stack takes as long as it is deep


class Threads:
    def __init__(self, problem: Problem, form: Form, slots: int) -> None:
        self.slots = slots
        self._problem, self._form = problem, form
        self._reports: queue.SimpleQueue[tuple[int, Report | BaseException]] = queue.SimpleQueue()
        self._workers: dict[int, _Worker] = {}  # each starts when it is first needed
        self._hurried = False

    def start(self, slot: int, stack: list[Subtree]) -> None:
        if slot not in self._workers and slot < self.slots:
            self._hire(slot)
        if slot >= self.slots:  # `dispatch` gives the stack to another
            self._reports.put((slot, Report.joined([], stack)))
            return
        if self._hurried:
            self._workers[slot].explorer.hurry()
        self._workers[slot].stacks.put(stack)

    def _hire(self, slot: int) -> None:
        """Where the system has no more threads, half of them go, to leave memory for the rest."""
        try:
            self._workers[slot] = _Worker(slot, self._problem, self._form, self._reports)
            self._workers[slot].start()
        except (RuntimeError, MemoryError):
            if not self._workers:
                raise
            self.slots = max(1, slot // 2)
            for spare in [number for number in self._workers if number >= self.slots]:
                self._workers.pop(spare).stacks.put(None)

    def hurry(self) -> None:
        self._hurried = True
        for worker in self._workers.values():
            worker.explorer.hurry()

    def wait(self, seconds: float) -> tuple[int, Report] | None:
        self._hurried = False
        if (first := self._workers.get(0)) and first.ident is None and not first.stacks.empty():
            first.step()  # not even one thread could start
        try:
            slot, report = self._reports.get(timeout=seconds)
        except queue.Empty:
            return None
        if isinstance(report, BaseException):
            raise report
        return slot, report

    def close(self) -> None:
        """Each thread ends with its stretch."""
        for worker in self._workers.values():
            worker.stacks.put(None)


class _Worker(threading.Thread):
    def __init__(
        self,
        slot: int,
        problem: Problem,
        form: Form,
        reports: "queue.SimpleQueue[tuple[int, Report | BaseException]]",
    ) -> None:
        super().__init__(daemon=True)
        self.explorer = Explorer(problem, form)
        self._block = max(_BLOCK, _BLOCK_PER_CELL * problem.network.n)
        self.stacks: queue.SimpleQueue[list[Subtree] | None] = queue.SimpleQueue()
        self._slot, self._reports = slot, reports

    def run(self) -> None:
        try:
            while self.step():
                pass
        except BaseException as error:
            self._reports.put((self._slot, error))

    def step(self) -> bool:
        """One stretch. False if there will be no more."""
        if stack := self.stacks.get():
            self._reports.put((self._slot, self.explorer.advance(stack, STRETCH, self._block)))
        return bool(stack)
