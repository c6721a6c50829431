"""Names that are made only when one is asked for, since most output has none."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import Any


class LazyNames(Sequence[str]):
    """Stands for the tuple that has `str` of each item of each part."""

    def __init__(self, *parts: Any) -> None:
        self._parts, self._count = parts, sum(map(len, parts))

    @functools.cached_property
    def made(self) -> tuple[str, ...]:
        return tuple(map(str, itertools.chain(*self._parts)))

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return self.made[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self.made)

    def __eq__(self, other: object) -> bool:
        return self.made == other

    def __hash__(self) -> int:
        return hash(self.made)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self.made,)

    def __repr__(self) -> str:
        return repr(self.made)
