"""What `solve` gives: a job's subspaces, perhaps limited, sorted, drawn or one to an orbit."""

import dataclasses
import itertools
import sys
import warnings
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from typing import Any

from polydiag.coloring import Coloring
from polydiag.errors import IncompleteError, InputError, PolydiagWarning
from polydiag.query import normalize_integer
from polydiag.runs import streams
from polydiag.runs.job import Job
from polydiag.tasks import Found, Task
from polydiag.writing.vectors import format_coloring

_LINES = 256  # formatted in Python between two writes


@dataclasses.dataclass(frozen=True)
class Listing:
    job: Job
    limit: int | None = None
    sort: bool = False
    up_to_symmetry: bool = False
    sample: int | None = None
    seed: int | None = None

    def __post_init__(self) -> None:
        for name in ("limit", "sample", "seed"):
            if getattr(self, name) is not None:
                normalize_integer(self, name, least=0)
        if self.sample is None and self.seed is not None:
            raise InputError("--seed is for --sample")
        if self.sample is not None and (option := self.job.settings.long_run):
            raise InputError(f"{option} cannot go with --sample, which needs the whole count")
        if self.sample is not None and (self.job.settings.jobs or 1) > 1 and self.job.is_native:
            message = "--jobs has no effect on --sample: one thread makes a seed repeat its draws"
            warnings.warn(message, PolydiagWarning, stacklevel=4)
        if self.job.settings.checkpoint and self.limit is not None:
            raise InputError("--checkpoint cannot go with --limit; stop with --time-limit instead")
        if self.job.settings.checkpoint and self.sort:
            raise InputError(
                "--checkpoint cannot go with --sort, which writes nothing until the end"
            )

    def colorings(self) -> Generator[Coloring]:
        if self.limit == 0:
            return
        with closing(self._sorted() if self.sort else self._found(self.job, self.limit)) as found:
            yield from self._limited(found)

    def text(self, style: str) -> Generator[bytes]:
        """Blocks of whole lines, as soon as they are known."""
        if self.sample is not None or self.limit == 0 or self.sort:
            with closing(self.colorings()) as colorings:
                yield from self._blocks(colorings, style, _LINES if self.sort else 1)
            return
        room = self.limit
        with closing(streams.steps(self.job, self.task(style))) as steps:
            for block in (block for step in steps for block in self.render(step, style)):
                if room is not None:
                    lines = block.count(b"\n")
                    if lines >= room:
                        yield b"\n".join(block.split(b"\n", room)[:room]) + b"\n"
                        return
                    room -= lines
                yield block

    def task(self, style: str) -> Task:
        """The kernel formats what it can."""
        if self.up_to_symmetry:
            return Task("orbits")
        return Task("list", "text" if style == "vector" else "binary", self.limit)

    def render(self, step: Found, style: str) -> Iterable[bytes]:
        if isinstance(step.items, bytes):
            return [step.items]
        items: Sequence[Any] = step.items
        return self._blocks((i[0] for i in items) if self.up_to_symmetry else items, style, _LINES)

    def _limited(self, colorings: Iterable[Coloring]) -> Iterable[Coloring]:
        return itertools.islice(colorings, min(self.limit or sys.maxsize, sys.maxsize))

    def _blocks(self, colorings: Iterable[Coloring], style: str, size: int) -> Generator[bytes]:
        lines = []
        try:
            for coloring in colorings:
                lines.append(format_coloring(coloring, style, self.job.network) + "\n")
                if len(lines) == size:
                    yield "".join(lines).encode()
                    lines.clear()
        except IncompleteError:
            yield "".join(lines).encode()
            raise
        yield "".join(lines).encode()

    def _found(self, job: Job, enough: int | None) -> Generator[Coloring]:
        if self.sample is not None:
            from polydiag.runs.sampling import samples

            yield from samples(job, self.sample, self.seed, self.up_to_symmetry)
            return
        if not self.up_to_symmetry:
            yield from streams.colorings(job, enough)
            return
        with closing(streams.orbits(job)) as orbits:
            for representative, _ in orbits:
                yield representative

    def _sorted(self) -> Generator[Coloring]:
        """In order. A search that is cut short still gives what it found."""
        from polydiag.runs.sorting import Pile, lowest

        jobs: Iterable[Job] = [self.job]
        if not (self.limit is None or self.job.settings.shard or self.sample is not None):
            jobs = lowest(self.job, self.limit, self.up_to_symmetry)
        for job in jobs:
            pile = Pile(self.limit)
            try:
                for coloring in self._found(job, None):
                    pile.add(coloring)
            except IncompleteError:
                if self.limit is None:  # else they would pass for the first ones
                    yield from pile
                raise
            yield from pile
