"""Which of a network's invariant subspaces are asked for."""

from dataclasses import dataclass

from polydiag.coloring import Coloring, Kind, Merge, check_kind
from polydiag.errors import InputError
from polydiag.network import Matrix

MAX_SEARCH_CELLS = 10_000


@dataclass(frozen=True)
class Query:
    kind: Kind = "all"
    min_dim: int = 0
    max_dim: int | None = None
    # The pins: subspaces that lie in one and contain another, and merges that must not hold.
    inside: Coloring | None = None
    containing: Coloring | None = None
    apart: tuple[Merge, ...] = ()
    quotient: tuple[Matrix, ...] = ()  # for each matrix, and perhaps for the cell types

    def __post_init__(self) -> None:
        check_kind(self.kind)
        normalize_integer(self, "min_dim", least=0)
        if self.max_dim is not None:
            normalize_integer(self, "max_dim", least=0)
            if self.max_dim < self.min_dim:
                raise InputError(
                    f"the least dimension, {self.min_dim}, is above the greatest, {self.max_dim}"
                )

    @property
    def has_signs(self) -> bool:
        """Whether cells that are not zero may be opposite."""
        return self.kind not in ("synchrony", "minimally-tagged")

    @property
    def has_pins(self) -> bool:
        return bool(self.inside or self.containing or self.apart)

    def dimensions(self, n: int) -> range:
        """The dimensions asked for that n cells and the quotient allow."""
        least, most = self.min_dim, n if self.max_dim is None else min(n, self.max_dim)
        if self.quotient:
            least, most = max(least, self.quotient[0].n), min(most, self.quotient[0].n)
        return range(least, most + 1)

    def admits(self, coloring: Coloring) -> bool:
        """As far as the vector tells: the quotient takes `symmetry.quotients.has_quotient`."""
        return (
            coloring.dimension in self.dimensions(len(coloring))
            and coloring.is_kind(self.kind)
            and (self.inside is None or self.inside.contains(coloring))
            and (self.containing is None or coloring.contains(self.containing))
            and all(coloring[i] != sign * coloring[j] for i, j, sign in self.apart)
        )


def check_integer(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")
    return int(value.__index__())


def normalize_integer(options: object, name: str, least: int) -> None:
    """Check a frozen dataclass's field, and make it an `int`: NumPy's integers wrap around."""
    object.__setattr__(options, name, check_integer(name, getattr(options, name), least))
