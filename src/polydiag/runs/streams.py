"""A job's subspaces or orbits as they are found, by whichever method has each one first."""

import functools
import itertools
from array import array
from collections.abc import Generator, Sequence
from contextlib import closing
from typing import Any

from polydiag import thresholds
from polydiag.coloring import Coloring
from polydiag.explanation import explain
from polydiag.runs import methods, progress
from polydiag.runs.job import Job
from polydiag.scheduler import Way
from polydiag.tasks import Found, Task

_SHORT = 100  # So few bytes are their own digest.


def steps(job: Job, task: Task) -> Generator[Found]:
    """Each item is in one step only. For the form `text`, the items are a block of lines."""
    race, shown = methods.race(job, task), progress.current()
    # For each method, what the others have given and it has not come to yet.
    owed: dict[Way, set[bytes]] = {way: set() for way in race.ways}
    try:
        with closing(race.steps()) as found:
            for step in found:
                if isinstance(step, int):
                    continue
                if task.form == "text" and not isinstance(step.items, bytes):
                    items: Sequence[Any] = step.items
                    step = step._replace(items=b"".join(map(_line, items)))
                others = [owed[way] for way in race.ways if way is not race.running]
                if step.items and (others or owed[race.running]):
                    step = _new(step, task, owed[race.running], others)
                    if any(len(behind) >= thresholds.DECISIVE_LINES for behind in others):
                        race.decide()
                shown.found += sum(step.counts.values())
                shown.share = shown.share if step.share is None else step.share
                yield step
    except GeneratorExit:
        explain(f"{race.running.name} gave the last one that was asked for")
        raise
    explain(f"{race.running.name} finished")


def colorings(job: Job, enough: int | None = None) -> Generator[Coloring]:
    """`enough` is a hint that the caller stops after so many."""
    return _items(job, Task("list", enough=enough))


def orbits(job: Job) -> Generator[tuple[Coloring, int]]:
    """The canonical member and the size of each."""
    return _items(job, Task("orbits"))


def _items(job: Job, task: Task) -> Generator[Any]:
    with closing(steps(job, task)) as found:
        for step in found:
            yield from step.items


def _new(step: Found, task: Task, own: set[bytes], others: list[set[bytes]]) -> Found:
    items: Sequence[Any] = step.items
    if isinstance(step.items, bytes):
        items = keys = step.items.splitlines(keepends=True)
    else:
        keys = [array("i", item[0] if task.goal == "orbits" else item).tobytes() for item in items]
    keys = [key if len(key) < _SHORT else _digest(key) for key in keys]
    for behind in others:
        behind.update(itertools.filterfalse(own.__contains__, keys))
    if own.isdisjoint(keys):
        return step
    items = [item for item, key in zip(items, keys, strict=True) if key not in own]
    own.difference_update(keys)
    number = sum(size for _, size in items) if task.goal == "orbits" else len(items)
    return step._replace(
        counts={0: number}, items=b"".join(items) if task.form == "text" else items
    )


def _line(coloring: Coloring) -> bytes:
    return b" ".join(map(_numerals(len(coloring)).__getitem__, coloring)) + b"\n"


@functools.lru_cache(1)
def _numerals(n: int) -> list[bytes]:
    return [b"%d" % color for color in (*range(n + 1), *range(-n, 0))]


def _digest(key: bytes) -> bytes:
    import hashlib

    return hashlib.sha256(key).digest()
