"""What every reader is asked, and what it answers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from polydiag.errors import InputError, PolydiagError
from polydiag.network import Network
from polydiag.reading.exact.numbers import Numbers
from polydiag.reading.limits import MAX_SPARSE_CELLS


@dataclass
class Request:
    """How to read one file or object, and what has come up in reading it."""

    max_cells: int
    numbers: Numbers
    directed: bool | None = None
    select: int | str | None = None
    format: str | None = None  # as the user gave it
    warnings: list[str] = field(default_factory=list)  # issued only for a network that is used

    def check_cells(self, n: int) -> int:
        if n > self.max_cells:
            raise InputError(
                f"the matrix has more than {self.max_cells:,} cells, "
                "which is the limit for this command"
                + "; `count --kind synchrony` takes more"
                * (self.max_cells < MAX_SPARSE_CELLS)
            )
        return n

    def check_square(self, shape: Sequence[int]) -> int:
        if len(shape) != 2 or shape[0] != shape[1]:
            size = " x ".join(map(str, shape)) if len(shape) > 1 else "a vector or a number"
            raise InputError(f"the array is {size}, not a square matrix")
        if not shape[0]:
            raise InputError("the matrix is empty")
        return self.check_cells(int(shape[0]))


class Reading(NamedTuple):
    """A network, and how it was understood."""

    network: Network
    format: str
    order: str = "in the order of the rows"
    by_edges: bool = False  # whether a cell without an edge would have gone unseen


class Item(NamedTuple):
    """One of the networks in a file, which need not be parsed unless it is chosen."""

    load: Callable[[], Reading]
    name: str | None = None


def ready(reading: Reading, name: str | None = None) -> Item:
    return Item(lambda: reading, name)


def at_line(line: int, fault: object) -> InputError:
    return InputError(f"line {line}: {fault}")


def counted(count: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


@contextmanager
def within(place: str | None) -> Iterator[None]:
    """Put the file, sheet or variable before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        if place is None:
            raise
        raise InputError(f"{place}: {error}") from error.__cause__


@contextmanager
def library_reading(kind: str) -> Iterator[None]:
    """Libraries raise nearly anything for a damaged file."""
    try:
        yield
    except (PolydiagError, MemoryError):
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0][:200] or type(error).__name__
        raise InputError(f"not a readable {kind} ({cause}); save it again") from error
