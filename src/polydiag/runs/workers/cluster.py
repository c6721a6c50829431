"""Workers on a Dask cluster. A task is one stretch of search and has no side effects, so Dask may
run it again wherever it likes; only the report that reaches us counts."""

import asyncio
import functools
import math
import pickle
import queue
import time
import uuid
import warnings
from collections.abc import Awaitable, Callable
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from typing import Any

from polydiag._version import VERSION
from polydiag.deadline import Deadline
from polydiag.errors import BackendError, PolydiagError, PolydiagWarning
from polydiag.runs.workers.connection import cause, check_versions, connect, mismatch
from polydiag.search.problem import STRETCH, Explorer, Problem, Report
from polydiag.search.subtree import Subtree
from polydiag.tasks import Form

_RECOUNT = 2  # seconds between two looks for new workers
_SECONDS = 1.0  # of a task: the most that a lost worker costs, or that an idle one waits
_BRIEF = 0.05  # of a task while some slot is idle
_BLOCK = 1 << 22  # bytes of output from one task
_SCARCE = 64  # subtrees for each slot, below which tasks make more
_PEELED = 512  # the most that one task makes
_GLANCE = 500  # units of work: enough to reach a child, not to search it
_LOST = "lost the Dask scheduler, so the result is incomplete"
# A task travels as text, since bytecode would crash a worker that joins on another Python. Its data
# are bytes, so the scheduler needs no polydiag. A worker with another version answers with that.
_TASK = (
    f"__import__({__name__!r}, fromlist=['stretch']).stretch(recipe, work) "
    f"if (found := __import__('polydiag').__version__) == {VERSION!r} else found"
)


class Cluster:
    """Two slots for each of the cluster's threads, so that none waits for us."""

    def __init__(
        self, cluster: Any, problem: Problem, form: Form, deadline: Deadline | None = None
    ) -> None:
        self._deadline = deadline or Deadline()
        self._client = connect(cluster, self._deadline)
        self._owns = self._client is not cluster
        self._form = form
        self._done: queue.SimpleQueue[tuple[int, Future[bytes | str]]] = queue.SimpleQueue()
        self._futures: dict[int, Any] = {}
        self._sizes: dict[int, int] = {}  # of the stacks that are out
        self._hurried, self._warned = True, False
        self._threads: list[str] = []  # the address of each thread's worker
        self._counted, self._opened = -math.inf, time.monotonic()
        self._name = f"polydiag-{uuid.uuid4().hex}"
        try:
            check_versions("the scheduler", self._await(self._client.scheduler.versions))
            self._count_workers()
            recipe = problem.network, problem.query, problem.subgroup, problem.expands
            # Unlike scattered data, a task's result is made again if its worker dies.
            payload = pickle.dumps((*recipe, problem.bounded))
            self._recipe = self._submit(bytes, payload, key=self._name)
        except BaseException:
            self.close()
            raise

    @property
    def slots(self) -> int:
        if time.monotonic() > self._counted + _RECOUNT:
            self._count_workers()
            if not self._threads and not self._warned and self._counted > self._opened + 3:
                self._warned = True
                warnings.warn("waiting: the cluster has no workers", PolydiagWarning, stacklevel=1)
        return 2 * max(len(self._threads), 1)

    def start(self, slot: int, stack: list[Subtree]) -> None:
        seconds = _BRIEF if self._hurried else _SECONDS
        self._sizes[slot] = len(stack)
        is_scarce = sum(self._sizes.values()) < _SCARCE * 2 * max(len(self._threads), 1)
        work = pickle.dumps((self._form, stack, seconds, is_scarce))
        key = f"{self._name}-{uuid.uuid4().hex}"
        # Left to itself, Dask would keep every task on the worker that has the recipe.
        near = [self._threads[slot % len(self._threads)]] if self._threads else None
        names = {"recipe": self._recipe, "work": work}
        future = self._futures[slot] = self._submit(
            eval, _TASK, names, key=key, workers=near, allow_other_workers=bool(near)
        )
        # Fetched on the client's own loop: a result on a dying worker must not hold up the rest.
        gather = self._client.gather(future, asynchronous=True)
        fetch = asyncio.run_coroutine_threadsafe(gather, self._client.loop.asyncio_loop)
        fetch.add_done_callback(lambda done: self._done.put((slot, done)))

    def hurry(self) -> None:
        self._hurried = True

    def wait(self, seconds: float) -> tuple[int, Report] | None:
        self._hurried = False
        try:
            slot, fetch = self._done.get(timeout=seconds)
        except queue.Empty:
            self._check_connection()
            return None
        if not fetch.cancelled() and fetch.exception():
            self._count_workers()  # one that has just joined may have another version
        if isinstance(answer := self._ask(fetch.result), str):
            raise mismatch("a worker", "polydiag", answer, VERSION)
        report: Report = pickle.loads(answer)
        del self._futures[slot], self._sizes[slot]
        return slot, report

    def close(self) -> None:
        for future in self._futures.values():
            future.release()
        if self._owns:
            with suppress(Exception):
                self._client.close(timeout=0.5)

    def _count_workers(self) -> None:
        """Ask those that are new for their versions, which takes no code of ours."""
        scheduler = self._client.scheduler
        self._check_connection()
        workers = self._await(scheduler.ncores)
        if new := list(workers.keys() - self._threads):
            question = {"op": "versions", "packages": ["polydiag"]}
            ask = functools.partial(scheduler.broadcast, msg=question, workers=new)
            for address, versions in self._await(lambda: ask(on_error="ignore")).items():
                check_versions(f"worker {address}", versions)
        self._threads = [address for address in sorted(workers) for _ in range(workers[address])]
        self._counted = time.monotonic()

    def _await(self, question: Callable[[], Awaitable[Any]]) -> Any:
        """The scheduler's answer, within the time limit."""

        async def answer() -> Any:
            return await question()

        fetch = asyncio.run_coroutine_threadsafe(answer(), self._client.loop.asyncio_loop)
        try:
            while not wait([fetch], 0.1).done:
                self._deadline.check()
                self._check_connection()
            return self._ask(fetch.result)
        finally:
            fetch.cancel()

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise BackendError(_LOST) from None

    def _submit(self, *call: Any, **options: Any) -> Any:
        return self._ask(lambda: self._client.submit(*call, pure=False, **options))

    def _ask(self, question: Callable[[], Any]) -> Any:
        try:
            return question()
        except PolydiagError:  # the time limit
            raise
        except CancelledError:
            raise BackendError(_LOST) from None
        except ImportError as error:
            raise BackendError(
                f"a worker has no compiled polydiag ({error}); install polydiag {VERSION} there"
            ) from error
        except Exception as error:
            raise BackendError(
                f"the cluster failed, so the result is incomplete: {cause(error)}"
            ) from error


def stretch(recipe: bytes, work: bytes) -> bytes:
    """A task, on a worker."""
    form, stack, seconds, is_scarce = pickle.loads(work)
    explorer = Explorer(_rebuilt(recipe), form)
    return pickle.dumps(search(explorer, stack, seconds, is_scarce))


def search(explorer: Explorer, stack: list[Subtree], seconds: float, is_scarce: bool) -> Report:
    """Search for some seconds, not counting the way down to the first subtree."""
    reports = [explorer.cut(stack[-1], STRETCH, _BLOCK)]
    stack = stack[:-1] + reports[0].left
    end, size = time.monotonic() + seconds, len(reports[0].block)
    while stack and size < _BLOCK and time.monotonic() < end:
        reports.append(explorer.advance(stack, STRETCH, _BLOCK - size))
        stack, size = reports[-1].left, size + len(reports[-1].block)
    # A node with thousands of small children would keep one worker busy and the others idle, so
    # its next children are peeled off unsearched.
    rest, peeled, end = stack[:1], stack[1:], time.monotonic() + _BRIEF
    while is_scarce and rest and len(peeled) < _PEELED and size < _BLOCK and time.monotonic() < end:
        reports.append(explorer.advance(rest, _GLANCE, _BLOCK))
        rest, size = reports[-1].left[:1], size + len(reports[-1].block)
        peeled += reports[-1].left[1:]
    return Report.joined(reports, rest + peeled)


@functools.lru_cache(maxsize=2)
def _rebuilt(recipe: bytes) -> Problem:
    network, query, subgroup, expands, bounded = pickle.loads(recipe)
    problem = Problem(network, query)
    problem.use_group(subgroup, expands)
    if bounded:
        problem.use_bound(Deadline())
    return problem
