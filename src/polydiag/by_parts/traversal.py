"""Ways through a graph that is too deep for Python's stack, in steps that a scheduler can pause."""

import bisect
import itertools
import random
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from contextlib import closing
from typing import Any, TypeAlias, TypeVar

from polydiag import thresholds
from polydiag.tasks import Steps

_T = TypeVar("_T")

# Like `Steps`, but it may also yield another call, and is then sent the result of that.
Call: TypeAlias = Generator[int | Generator[Any, Any, Any], Any, _T]


def unwound(call: Call[_T]) -> Steps[_T]:
    """Run a recursive computation on a stack of its own."""
    stack: list[Call[Any]] = [call]
    result: Any = None
    work = 0
    try:
        while stack:
            try:
                step, result = stack[-1].send(result), None
            except StopIteration as end:
                stack.pop()
                result = end.value
                continue
            if not isinstance(step, int):
                stack.append(step)
            elif (work := work + step) > thresholds.TURN // 10:  # Each pause has its cost.
                yield work
                work = 0
        yield work
    finally:
        for waiting in reversed(stack):
            waiting.close()
    return result  # type: ignore[no-any-return]


def depth_first(
    start: _T, successors: Callable[[_T], Generator[int | _T | None]], key: Callable[[_T], Hashable]
) -> Generator[int | None]:
    """Work, and None at the end of each path. A state's successors are work, states, or None where
    a path ends. A state with the key of one that led nowhere is passed over."""
    stack, ends, work = [(start, successors(start), 0)], 0, 0
    dead: set[Hashable] = set()
    try:
        while stack:
            state, following, ends_before = stack[-1]
            for step in following:
                if step is None:
                    ends += 1
                    yield None
                elif isinstance(step, int):
                    if (work := work + step) > thresholds.TURN // 10:
                        yield work
                        work = 0
                elif not (dead and key(step) in dead):
                    stack.append((step, successors(step), ends))
                    break
            else:
                stack.pop()
                if ends == ends_before and len(dead) < thresholds.MOST_HELD:
                    dead.add(key(state))
    finally:
        for _, following, _ in reversed(stack):
            following.close()


class Replays:
    """Remembers what generators gave apart from work, if they ended and it was not too much."""

    def __init__(self) -> None:
        self._known: dict[Hashable, list[Any]] = {}
        self._room = thresholds.MOST_HELD

    def of(
        self, key: Hashable, size: int, make: Callable[[], Generator[int | _T]]
    ) -> Generator[int | _T]:
        """Each item holds `size` cells."""
        if key in self._known:
            yield from self._known[key]
            return
        items, most = list[_T](), thresholds.MOST_HELD // size
        with closing(make()) as steps:
            for step in steps:
                if not isinstance(step, int) and len(items) <= most:
                    items.append(step)
                yield step
        if len(items) <= most:
            self._room -= size * (len(items) + 1)
            if self._room < 0:
                self._known, self._room = {}, thresholds.MOST_HELD
            self._known[key] = items


def draws(options: Iterable[tuple[_T, int]], rng: random.Random) -> Iterator[_T]:
    """In proportion to integers of any size, which `random.choices` would round."""
    items, weights = zip(*options, strict=True)
    totals = list(itertools.accumulate(weights))
    while True:
        yield items[bisect.bisect(totals, rng.randrange(totals[-1]))]
