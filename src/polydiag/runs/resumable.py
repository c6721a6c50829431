"""Searches that keep a checkpoint.

A saved state holds the subtrees that are left and how long the output was at that moment. The
output reaches the disk before the state does, and a resumed run cuts off whatever came later.
"""

import hashlib
import json
import os
import warnings
import zlib
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any, BinaryIO

from polydiag import ownership
from polydiag.atomic import append_lines, let_go, open_alone, partial_path, publish
from polydiag.coloring import Coloring, trusted
from polydiag.errors import InputError, PolydiagWarning
from polydiag.network import Network
from polydiag.query import Query
from polydiag.runs import progress, streams
from polydiag.runs.checkpoint import (
    FOUND,
    OWN_FILES,
    Checkpoint,
    State,
    digest,
    has_state,
    opened,
    writing,
)
from polydiag.runs.counting import Count
from polydiag.runs.job import Job
from polydiag.runs.listing import Listing
from polydiag.runs.native import Remainder
from polydiag.runs.saver import Saver
from polydiag.search.subgroup import trivial
from polydiag.tasks import Task

_START = State(0, 0, 0, None)


def count(job: Job, task: Task) -> Counter[int]:
    """The state holds the progress of both the kernel and the parts, so each goes on."""
    from polydiag.by_parts.ledger import Ledger

    command = "count --by-dimension" if task.form == "dimensions" else "count"
    with opened(_folder(job), _problem(job, command, task.goal == "orbits")) as checkpoint:
        run = _Run(checkpoint)
        if checkpoint.format < 3 and job.settings.is_divided:
            _warn_of_another_cut(job, task)
        if run.state.is_finished:
            return +run.state.counts
        ledger = Ledger(run.state.parts or {})

        def keep(counts: Counter[int], left: Remainder | None) -> None:
            if left:
                dimensions = +counts if task.form == "dimensions" else None
                run.offer(State(counts.total(), 0, 0, left, dimensions, ledger.entries))
            elif ledger.entries and ledger.entries is not run.state.parts:
                run.offer(run.state._replace(parts=ledger.entries))

        counter = Count(
            job, task._replace(resume=run.state.remainder, ledger=ledger), run.state.counts
        )
        with counter.summed_up(), run.saving(None):
            counts, ledger.entries = counter.finish(keep), {}
            keep(counts, Remainder(trivial(job.network.n), []))
        return counts


def _warn_of_another_cut(job: Job, task: Task) -> None:
    """Before format 3, shards divided a network that has parts in another way."""
    from polydiag.runs import parts

    if parts.is_of_use(job, task):
        message = (
            f"{_folder(job)}: an earlier polydiag began this shard, and cut the count differently; "
            "the shards add up only if that version had saved progress in every one of them"
        )
        warnings.warn(message, PolydiagWarning, stacklevel=1)


def write_file(listing: Listing, style: str, path: str) -> int:
    """Write the list to a file, which appears once complete. Gives its length."""
    folder, partial = _folder(listing.job), partial_path(path)
    place, name = os.path.split(os.path.realpath(path))
    if place == os.path.realpath(folder) and name in OWN_FILES:
        raise InputError(f"{path} is the checkpoint's own file; give -o another name")
    _check_owner(partial, folder)
    with opened(folder, _listing_problem(listing, style)) as checkpoint:
        run = _Run(checkpoint)
        if not run.state.is_finished or _holds(partial, run.state, whole=True):
            with _reopened(partial, run.state, checkpoint) as file:
                with writing(path):
                    ownership.claim(partial, folder)
                for _ in run.blocks(listing, style, file):
                    pass
                with writing(path):
                    let_go(file)
                    publish(partial, path)
        elif not _holds(path, run.state, whole=True):
            raise _lost(path, checkpoint)
        if not os.path.exists(partial):
            ownership.release(partial)
        return run.state.found


def colorings(listing: Listing) -> Generator[Coloring]:
    """The whole list: first what earlier calls found, which the folder keeps."""
    with opened(_folder(listing.job), _listing_problem(listing, "vector")) as checkpoint:
        run = _Run(checkpoint)
        with _reopened(str(checkpoint.folder / FOUND), run.state, checkpoint) as file:
            with open(checkpoint.folder / FOUND, "rb") as earlier:
                yield from _parsed(earlier)
            with closing(run.blocks(listing, "vector", file)) as new:
                for block in new:
                    yield from _parsed(block.splitlines())


class _Run:
    def __init__(self, checkpoint: Checkpoint) -> None:
        self._checkpoint = checkpoint
        self.state = checkpoint.load() or _START
        if self.state is _START:
            checkpoint.save(_START)  # claims the folder for this problem

    @contextmanager
    def saving(self, file: BinaryIO | None) -> Iterator[None]:
        """Within this block, the states that are offered reach the disk."""
        self._saver = Saver(self._checkpoint, self.state, file)
        try:
            try:
                yield
            finally:
                self._saver.finish()
        except BaseException as error:
            error.add_note(f"the same command resumes from {self._checkpoint.folder}")
            raise

    def offer(self, state: State) -> None:
        self.state = state
        self._saver.offer(state)

    def blocks(self, listing: Listing, style: str, file: BinaryIO) -> Generator[bytes]:
        """List on, writing each block to the file before it is yielded."""
        progress.current().found += self.state.found
        if self.state.is_finished:
            return
        lines, size, crc, remainder, *_ = self.state
        steps = streams.steps(listing.job, listing.task(style)._replace(resume=remainder))
        with self.saving(file), closing(steps):
            for step in steps:
                for block in listing.render(step, style):
                    with writing(file.name):
                        append_lines(file.fileno(), block)
                    size, crc = size + len(block), zlib.crc32(block, crc)
                    yield block
                lines += len(step.items) if listing.up_to_symmetry else sum(step.counts.values())
                if step.left:
                    self.offer(State(lines, size, crc, step.left()))


def _folder(job: Job) -> str | os.PathLike[str]:
    assert job.settings.checkpoint
    return job.settings.checkpoint


def _problem(job: Job, command: str, up_to_symmetry: bool) -> dict[str, Any]:
    """All that decides the result. Threads, clusters and time limits may change between runs."""
    shard = job.settings.shard
    return {
        "command": command,
        "cells": job.network.n,
        "matrices": digest(job.network),
        "pins": _pins(job.query),
        "quotient": digest(Network(job.query.quotient)) if job.query.quotient else None,
        "anchors": job.problem().rows.n - job.network.n if job.query.quotient else None,
        "kind": job.query.kind,
        "min_dim": job.query.min_dim,
        "max_dim": job.query.dimensions(job.network.n).stop - 1,
        "up_to_symmetry": bool(up_to_symmetry),
        "shard": f"{shard.number}/{shard.total}" if shard else "1/1",
    }


def _pins(query: Query) -> str | None:
    text = json.dumps([query.inside, query.containing, [pair[:2] for pair in query.apart]])
    return hashlib.sha256(text.encode()).hexdigest() if query.has_pins else None


def _listing_problem(listing: Listing, style: str) -> dict[str, Any]:
    names = listing.job.network.names if style == "partition" else None
    return {
        **_problem(listing.job, "solve", listing.up_to_symmetry),
        "format": style,
        "names": hashlib.sha256("\0".join(names).encode()).hexdigest() if names else None,
    }


def _check_owner(partial: str, folder: str | os.PathLike[str]) -> None:
    """Before anything is made. A checkpoint may take the place of one that has moved or has no
    name, since it still has to match the file."""
    owner = ownership.owner(partial)
    if owner is None or owner == os.path.realpath(folder):
        return
    if not has_state(folder) or (owner and has_state(owner)):
        raise ownership.refusal(partial, owner)


def _holds(path: str, state: State, whole: bool) -> bool:
    """Whether the file starts with, or is, the output that the state records."""
    try:
        with open(path, "rb") as file:
            crc, left = 0, state.size
            while left and (chunk := file.read(min(left, 1 << 20))):
                crc, left = zlib.crc32(chunk, crc), left - len(chunk)
            return not left and crc == state.crc and not (whole and file.read(1))
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError):
        return False
    except OSError as error:  # which says nothing against the file
        raise InputError(f"{path}: cannot read: {error.strerror}") from None


@contextmanager
def _reopened(path: str, state: State, checkpoint: Checkpoint) -> Iterator[BinaryIO]:
    """The output, cut back to what the state records."""
    if state.size and not _holds(path, state, whole=False):
        raise _lost(path, checkpoint)
    with open_alone(path) as file:
        with writing(path):
            if file.tell() != state.size:
                file.truncate(state.size)
        yield file


def _lost(path: str, checkpoint: Checkpoint) -> InputError:
    return InputError(
        f"{path}: missing, or not the output that the checkpoint in {checkpoint.folder} records; "
        "restore it, or start over in another folder"
    )


def _parsed(lines: Iterable[bytes]) -> Generator[Coloring]:
    return (trusted(map(int, line.split())) for line in lines)
