"""What `show` returns."""

from dataclasses import dataclass, field
from functools import cached_property

from polydiag.network import Rational
from polydiag.reading.request import Reading


@dataclass(frozen=True, repr=False)
class Description:
    """A network as it was understood. Every function takes one in place of a matrix."""

    _reading: Reading = field(hash=False)

    @property
    def format(self) -> str:
        """The format in words, for people to read."""
        return self._reading.format

    @property
    def n(self) -> int:
        """The number of cells."""
        return self._reading.network.n

    @property
    def names(self) -> tuple[str, ...] | None:
        """The cells' names in the order of the rows, if they have any."""
        names = self._reading.network.names
        return tuple(names) if names else None

    @cached_property
    def symmetric(self) -> bool:
        """Whether every matrix equals its transpose."""
        return all(matrix.is_symmetric() for matrix in self._reading.network.preserved)

    @property
    def matrices(self) -> list[list[list[Rational]]]:
        """A new copy of each matrix, as rows of ints and Fractions."""
        return [matrix.tolist() for matrix in self._reading.network.preserved]

    def __repr__(self) -> str:
        count = len(self._reading.network.preserved)
        matrices = f"{count} matrices" if count > 1 else "matrix"
        direction = "symmetric" if self.symmetric else "directed"
        return f"<{self.format}: {matrices} of {self.n} x {self.n}, {direction}>"
