"""Let several ways to one result take turns, until one of them has finished.

A way is a generator of steps. Each step tells its work, and the way that has had the least goes on.
A step that cannot be paused, such as the set-up of a search, is announced before it is taken. The
other ways then get as much work first, and often make it needless.
"""

from collections.abc import Callable, Generator
from typing import Any, TypeVar

from polydiag import thresholds
from polydiag.deadline import Deadline
from polydiag.errors import TooLarge
from polydiag.explanation import explain
from polydiag.tasks import Found, Steps

_T = TypeVar("_T")


class Declined(Exception):
    """A way has seen that it would only repeat another's work. The message says why."""


class Way:
    def __init__(self, name: str, steps: Generator[Any, None, Any], work: float = 0) -> None:
        self.name, self.steps, self.work = name, steps, work
        self.result: Any = None  # What the generator returned.


class Race:
    """The last way is the favorite, and gets `handicap` times the work of each other one."""

    def __init__(self, ways: list[Way], deadline: Deadline, handicap: int = 1) -> None:
        self.ways, self._deadline, self._handicap = ways, deadline, handicap
        self.running = ways[0]  # The way that took the last step, and in the end the winner.

    def steps(self) -> Generator[int | Found]:
        refusals: list[Exception] = []
        try:
            while self.ways:
                way = self.running = min(self.ways, key=self._standing)
                try:
                    turn = 0
                    while turn < thresholds.TURN:
                        step = next(way.steps)
                        work = step if isinstance(step, int) else step.work
                        turn, way.work = turn + work, way.work + work
                        yield step
                        self._deadline.check()
                except StopIteration as end:
                    way.result = end.value
                    return
                except (Declined, TooLarge) as refusal:
                    explain(f"{way.name} is left out: {refusal}")
                    self.ways.remove(way)
                    refusals.append(refusal)
            raise max(reversed(refusals), key=lambda refusal: isinstance(refusal, TooLarge))
        finally:
            for way in self.ways:
                way.steps.close()

    def favor(self, way: Way) -> None:
        self.ways.sort(key=lambda other: other is way)

    def decide(self) -> None:
        """Stop every way but the one that is running."""
        for way in self.ways:
            if way is not self.running:
                way.steps.close()
        self.ways = [self.running]

    def _standing(self, way: Way) -> float:
        return way.work if way is self.ways[-1] else way.work * self._handicap


def finish(steps: Steps[_T], deadline: Deadline, watch: Callable[[], None] = lambda: None) -> _T:
    """The result of a computation that has no competitor. `watch` is called at each step."""
    race = Race([Way("", steps)], deadline)
    for _ in race.steps():
        watch()
    result: _T = race.running.result
    return result
