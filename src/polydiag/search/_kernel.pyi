from collections.abc import Iterable, Sequence
from enum import IntEnum

from polydiag.network import Matrix

PRIME: int

class Op(IntEnum):
    MERGE = 0
    FORBID = 1
    SETTLE = 2
    AT_MOST = 3

class Rows:
    n: int
    def __init__(self, matrices: Sequence[Matrix]) -> None: ...

class Pins:
    def __init__(
        self,
        cells: int,
        colors: int,
        merges: Iterable[tuple[int, int]],
        forbids: Iterable[tuple[int, int]],
        floor: Sequence[int],
        types: Sequence[int],
    ) -> None: ...

class Vector:
    entries: list[int]
    def __init__(self, entries: Sequence[int]) -> None: ...
    def __bool__(self) -> bool: ...
    def dot(self, other: Vector) -> int: ...
    def add_multiple(self, other: Vector, factor: int) -> None: ...

class Operator:
    n: int
    def __init__(self, rows: Rows, factors: Sequence[int]) -> None: ...
    def __call__(self, source: Vector) -> Vector: ...

class Span:
    def __len__(self) -> int: ...
    def add(self, new: Vector) -> bool: ...

class Pattern:
    coloring: list[int]
    def __init__(self, n: int) -> None: ...
    def add(self, new: Vector) -> None: ...

class Components:
    def __init__(self, n: int) -> None: ...
    def add_simple(self, dimension: int, least: int, sample: Sequence[int]) -> None: ...
    def add_repeated(
        self, degree: int, span: Span, operator: Operator, random: Sequence[int]
    ) -> None: ...

class Congruences:
    def __init__(self, variables: int) -> None: ...
    def add(self, row: Sequence[int]) -> bool: ...

class Tableau:
    @staticmethod
    def of(span: Span, variables: int) -> Tableau | None: ...

class Equations:
    def __init__(
        self,
        variables: Sequence[tuple[int, int, int]],
        equations: Iterable[tuple[Sequence[tuple[int, int]], int, int]],
        guides: int,
    ) -> None: ...

class Group:
    generators: list[Sequence[int]]
    listed: int
    def __init__(
        self, twins: Sequence[Sequence[int]], generators: Iterable[Sequence[int]], most: int
    ) -> None: ...

class Search:
    work: int
    nodes: int
    is_replaying: bool
    def __init__(
        self,
        rows: Rows,
        pins: Pins,
        components: Components,
        equations: Equations | None,
        tableau: Tableau | None,
        group: Group,
        *,
        order: Sequence[int],
        sifts: bool,
        signs: bool,
        kind: str,
        dimensions: range,
        form: str,
        expands: bool,
        maximal: bool,
    ) -> None: ...
    def load(self, steps: bytes, share: float) -> None: ...
    def run(self, work: int, block: int) -> bool: ...
    def hurry(self) -> None: ...
    def pending(self) -> list[tuple[bytes, int, bytes, float]]: ...
    def keep(self, start: int, end: int) -> None: ...
    def take(self) -> tuple[bytes, int, list[int]]: ...
