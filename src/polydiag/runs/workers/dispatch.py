"""Hand subtrees to workers, splitting them on demand. Threads and clusters look the same here."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from polydiag.deadline import Deadline
from polydiag.search.problem import Report
from polydiag.search.subtree import Subtree


class Workers(Protocol):
    """Numbered slots, each of which searches one stack of subtrees for a short stretch.

    The lowest are used first. Their number may change at any time.
    """

    @property
    def slots(self) -> int: ...

    def start(self, slot: int, stack: list[Subtree]) -> None: ...

    def hurry(self) -> None:
        """Some slot is idle, so the others should report soon."""

    def wait(self, seconds: float) -> tuple[int, Report] | None:
        """The next slot to finish its stretch."""

    def close(self) -> None: ...


class Frontier:
    """The subtrees that no report has covered yet. With the reports, it is the whole search."""

    def __init__(self, subtrees: Iterable[Subtree]) -> None:
        self.waiting = list(subtrees)
        self.running: dict[int, list[Subtree]] = {}

    def subtrees(self) -> list[Subtree]:
        return [subtree for stack in (self.waiting, *self.running.values()) for subtree in stack]


def explore(frontier: Frontier, workers: Workers, deadline: Deadline) -> Iterator[Report]:
    """Search until the frontier is empty. Workers get one stretch ahead of the reader, no more."""
    _assign(frontier, workers, None, [])
    while frontier.running or frontier.waiting:
        deadline.check()
        finished = workers.wait(min(0.1, deadline.remaining))
        if finished is None:
            _assign(frontier, workers, None, [])  # a cluster may have grown
            continue
        slot, report = finished
        del frontier.running[slot]
        _assign(frontier, workers, slot, list(report.left))
        yield report


def _assign(frontier: Frontier, workers: Workers, slot: int | None, stack: list[Subtree]) -> None:
    """Restart a slot on what is left of its stack, and find work for those that are idle."""
    waiting, slots = frontier.waiting, workers.slots
    if slot is not None and slot >= slots:  # there are fewer by now
        waiting += stack
        stack = []
    stacks = {slot: stack} if slot is not None and stack else {}
    idle = [k for k in reversed(range(slots)) if k not in frontier.running and k not in stacks]
    while idle and (waiting or len(stack) > 1):
        if waiting:
            portion = len(waiting) // (2 * slots) + 1
            stacks[idle.pop()], waiting[-portion:] = waiting[-portion:], []
        else:
            # In a short stack the shallowest subtree is likely most of the work.
            portion = 1 if len(stack) < 32 else max(1, len(stack) // (len(idle) + 1))
            stacks[idle.pop()], stack[:portion] = stack[:portion], []
    frontier.running.update(stacks)
    if idle:
        workers.hurry()
    for number, subtrees in stacks.items():
        workers.start(number, subtrees)
