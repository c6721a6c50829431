"""What a method is asked to do, and the steps in which it answers."""

from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable, Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, TypeVar

from polydiag.coloring import Coloring

if TYPE_CHECKING:
    from random import Random

_T = TypeVar("_T")

# To give every subspace, to add them up, or to give one from each orbit.
Goal = Literal["list", "count", "orbits"]
# What becomes of a subspace: it is counted, counted by its dimension, a line of text, or a vector.
Form = Literal["count", "dimensions", "text", "binary"]


class Task(NamedTuple):
    goal: Goal
    form: Form = "binary"
    enough: int | None = None  # A hint that the caller stops after so many subspaces.
    resume: Any = None  # What an earlier search by the kernel left, to go on from.
    ledger: Any = None  # Where a count by parts records its progress.

    @property
    def is_count(self) -> bool:
        return self.form in ("count", "dimensions")


class Proof(NamedTuple):
    """What an unfinished count knows."""

    at_least: int
    # The cells of the part that holds it up, and how many patterns that has at least.
    cells: Sequence[int] = ()
    patterns: int = 0


class Found(NamedTuple):
    """One step's results.

    The items of a list are colorings or a block of text. For the other goals each item is a
    coloring with the number of subspaces that it stands for.
    """

    work: int
    counts: Mapping[int, int]  # By dimension if the form asks for that, and else under any keys.
    items: Sequence[Any] | bytes = ()
    left: Callable[[], Any] | None = None  # Gives what the kernel has left, for `Task.resume`.
    share: float | None = None  # A guess at how much of the search is done.
    proof: Callable[[], Proof] | None = None  # It may be called at any later step.


# A computation that can be paused. It yields the work that it has done, or is about to do.
Steps: TypeAlias = Generator[int, None, _T]
# Draws up to so many subspaces at random.
Drawer: TypeAlias = "Callable[[int, Random], Steps[list[Coloring]]]"
# A method at work. If it has counted and has its own way to draw samples, it returns that.
Search: TypeAlias = "Generator[int | Found, None, Drawer | None]"


def one_by_one(task: Task, members: Iterable[int | tuple[Coloring, int]], work: int) -> Search:
    """The steps of a method that finds subspaces singly, each with how many it stands for."""
    for member in members:
        if isinstance(member, int):
            yield member
        elif task.is_count:
            yield Found(work, {member[0].dimension: 1 if task.goal == "orbits" else member[1]})
        else:
            yield Found(work, {0: member[1]}, [member[0] if task.goal == "list" else member])
    return None


def at_ranks(
    search: Search,
    wanted: Sequence[tuple[Hashable, int]],
    sort: Callable[[Coloring], Hashable],
    by_size: bool = True,
) -> Steps[list[Coloring]]:
    """For each wanted (sort, rank), the item that stands for that subspace of that sort.
    Without `by_size`, each item stands for itself alone."""
    waiting: dict[Hashable, list[tuple[int, int]]] = {}
    for number, (name, rank) in sorted(enumerate(wanted), key=lambda pair: -pair[1][1]):
        waiting.setdefault(name, []).append((rank, number))
    passed = Counter[Hashable]()
    found: dict[int, Coloring] = {}
    with closing(search):
        while len(found) < len(wanted):
            step = next(search)
            items: Sequence[Any] = () if isinstance(step, int) else step.items
            for coloring, size in items:
                passed[name := sort(coloring)] += size if by_size else 1
                while (ranks := waiting.get(name)) and ranks[-1][0] < passed[name]:
                    found[ranks.pop()[1]] = coloring
            yield step if isinstance(step, int) else step.work
    return [found[number] for number in range(len(wanted))]
