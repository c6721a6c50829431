"""Workers on a Dask cluster. A task is one stretch of search and has no side effects, so Dask may
run it again wherever it likes; only the report that reaches us counts."""

import asyncio
import functools
import importlib
import logging
import math
import pickle
import queue
import time
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any

from polydiag._version import VERSION
from polydiag.deadline import Deadline
from polydiag.errors import BackendError, InputError, PolydiagError, PolydiagWarning, require
from polydiag.search.problem import STRETCH, Explorer, Form, Problem, Report
from polydiag.search.subtree import Subtree

_CONNECT = 5  # seconds
_SECONDS = 1.0  # of a task: the most that a lost worker costs, or that an idle one waits
_BRIEF = 0.05  # of a task while some slot is idle
_BLOCK = 1 << 22  # bytes of output from one task
_SCARCE = 64  # subtrees for each slot, below which tasks make more
_PEELED = 512  # the most that one task makes
_GLANCE = 500  # units of work: enough to reach a child, not to search it
_LOST = "lost the Dask scheduler, so the result is incomplete"


class Cluster:
    """Two slots for each of the cluster's threads, so that none waits for us."""

    def __init__(self, cluster: Any, problem: Problem, form: Form) -> None:
        self._owns = isinstance(cluster, str)
        self._client = _connect(cluster)
        self._form = form
        self._done: queue.SimpleQueue[tuple[int, Future[bytes]]] = queue.SimpleQueue()
        self._futures: dict[int, Any] = {}
        self._sizes: dict[int, int] = {}  # of the stacks that are out
        self._hurried, self._warned = True, False
        self._threads: list[str] = []  # the address of each thread's worker
        self._counted, self._opened = -math.inf, time.monotonic()
        self._task = _task()
        self._name = f"polydiag-{uuid.uuid4().hex}"
        try:
            self._ask(lambda: _check_versions(self._client))
            recipe = problem.network, problem.query, problem.subgroup, problem.expands
            # Unlike scattered data, a task's result is made again if its worker dies.
            payload = pickle.dumps((*recipe, problem.bounded))
            self._recipe = self._submit(bytes, payload, key=self._name)
        except BaseException:
            self.close()
            raise

    @property
    def slots(self) -> int:
        if time.monotonic() > self._counted + 2:
            workers = self._ask(self._client.nthreads)
            self._threads = [
                address for address in sorted(workers) for _ in range(workers[address])
            ]
            self._counted = time.monotonic()
            if not workers and not self._warned and self._counted > self._opened + 3:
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
        future = self._futures[slot] = self._submit(
            self._task, self._recipe, work, key=key, workers=near, allow_other_workers=bool(near)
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
            if self._client.status != "running":
                raise BackendError(_LOST) from None
            return None
        report: Report = pickle.loads(self._ask(fetch.result))
        del self._futures[slot], self._sizes[slot]
        return slot, report

    def close(self) -> None:
        for future in self._futures.values():
            future.release()
        if self._owns:
            with suppress(Exception):
                self._client.close(timeout=0.5)

    def _submit(self, *call: Any, **options: Any) -> Any:
        return self._ask(lambda: self._client.submit(*call, pure=False, **options))

    def _ask(self, question: Callable[[], Any]) -> Any:
        try:
            return question()
        except PolydiagError:  # the time limit
            raise
        except CancelledError:
            raise BackendError(_LOST) from None
        except Exception as error:
            cause = (str(error).splitlines() or [type(error).__name__])[0]
            raise BackendError(
                f"the cluster failed, so the result is incomplete: {cause}"
            ) from error


def _connect(cluster: Any) -> Any:
    distributed = require("distributed", "cluster", "--cluster")
    if not isinstance(cluster, str):
        return cluster
    for name in ("distributed", "distributed.client"):  # errors reach us as exceptions
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return distributed.Client(cluster, timeout=_CONNECT, set_as_default=False)
    except PolydiagError:  # the time limit
        raise
    except ValueError as error:
        raise InputError(f"{cluster}: not an address like tcp://host:8786 ({error})") from None
    except Exception as error:
        raise BackendError(
            f"{cluster}: no Dask scheduler answered within {_CONNECT} s; check the address, "
            "or start one with `dask scheduler`"
        ) from error


def _check_versions(client: Any) -> None:
    def installed() -> str:
        try:
            importlib.import_module("polydiag.search._kernel")
        except ImportError:
            return "no compiled polydiag"
        return f"polydiag {importlib.import_module('polydiag').__version__}"

    for worker, found in client.run(installed, on_error="ignore").items():
        if found != f"polydiag {VERSION}":
            raise BackendError(f"worker {worker} has {found}; install polydiag {VERSION} there")


def _task() -> Callable[[bytes, bytes], bytes]:
    """A nested function travels by value and bytes as they are: the scheduler needs no polydiag."""
    version = VERSION

    def task(recipe: bytes, work: bytes) -> bytes:
        found = importlib.import_module("polydiag").__version__
        if found != version:  # a worker that joined late
            raise RuntimeError(f"a worker has polydiag {found}, not {version}")
        return bytes(importlib.import_module("polydiag.runs.workers.cluster").stretch(recipe, work))

    return task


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
