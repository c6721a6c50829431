"""How and where a search runs, as opposed to what it looks for."""

import os
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from polydiag.deadline import Deadline
from polydiag.errors import InputError
from polydiag.query import normalize_integer

_MOST_JOBS = 1024

# Environment variables that force a method on or off, to check a result by another one.
SYMMETRY, PARTS, QUOTIENTS = "POLYDIAG_SYMMETRY", "POLYDIAG_PARTS", "POLYDIAG_QUOTIENTS"


class Shard(NamedTuple):
    number: int  # from 1
    total: int


@dataclass(frozen=True)
class Settings:
    backend: str = "native"
    model: str | None = None
    jobs: int | None = None
    deadline: Deadline = field(default_factory=Deadline)
    shard: Shard | None = None
    checkpoint: str | os.PathLike[str] | None = None
    cluster: Any = None  # an address or a distributed.Client

    def __post_init__(self) -> None:
        if self.jobs is not None:
            normalize_integer(self, "jobs", least=1)
        if not isinstance(self.checkpoint, str | os.PathLike | None):
            raise InputError(f"checkpoint must be a path, not {self.checkpoint!r}")
        if not (isinstance(self.cluster, str | None) or hasattr(self.cluster, "scheduler")):
            raise InputError(f"cluster must be an address or a Dask Client, not {self.cluster!r}")
        for name in ("checkpoint", "cluster"):
            if getattr(self, name) == "":  # an unset shell variable, most likely
                raise InputError(f"--{name} is empty")
        if self.backend == "native" and self.model is not None:
            raise InputError("--model is for the constraint solvers; name one with --backend")
        if self.backend != "native" and self.long_run:
            raise InputError(
                f"{self.long_run} needs the native back end: {self.backend} cannot split its search"
            )

    @property
    def long_run(self) -> str | None:
        """The first option given that needs the search to be a set of subtrees."""
        names = ("checkpoint", "shard", "cluster")
        return next((f"--{name}" for name in names if getattr(self, name) is not None), None)

    @property
    def is_divided(self) -> bool:
        return self.shard is not None and self.shard.total > 1

    @property
    def decomposes(self) -> bool:
        """Whether the back end may get the network in parts. The others are second opinions."""
        return self.backend != "split-cir" and self.model in (None, "reduced")

    def switch(self, name: str) -> str | None:
        """`on` or `off`, if it is set. Shards ignore it, since all have to take one route."""
        return None if self.is_divided else os.environ.get(name)

    @property
    def threads(self) -> int:
        if self.jobs:
            return min(self.jobs, _MOST_JOBS)
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1


def parse_shard(shard: str | tuple[int, int] | None) -> Shard | None:
    if shard is None:
        return None
    text = "/".join(map(str, shard)) if isinstance(shard, tuple | list) else str(shard)
    match = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", text.strip())
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"a shard is I/N with I from 1 to N, such as 3/16, not {text!r}")
    return Shard(int(match[1]), int(match[2]))
