"""`parts`."""

import dataclasses
import functools
import math
import textwrap
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import InitVar, dataclass
from typing import ClassVar, Literal, Unpack, overload

from polydiag.api.inputs import InputOptions, MatrixLike, check_keywords
from polydiag.api.search import prepare_large
from polydiag.by_parts import part as decomposed
from polydiag.by_parts.roots import main_product
from polydiag.by_parts.rules import Node, Rule, rule_for
from polydiag.coloring import Coloring, each_named
from polydiag.deadline import Deadline, checked, enforced
from polydiag.errors import IncompleteError, InputError
from polydiag.phases import phase
from polydiag.reading.request import counted
from polydiag.runs.counting import Alarm, Count, advice
from polydiag.runs.job import Job
from polydiag.runs.parts import Decomposition, patterns
from polydiag.runs.progress import abridged
from polydiag.scheduler import finish
from polydiag.tasks import Task
from polydiag.writing.vectors import format_cells, format_partition


@dataclass(frozen=True)
class Part:
    """Cells that choose their pattern together, whatever the other cells do.

    Iterating gives each of its `count` patterns as a coloring vector of the whole network, in
    which every other part has its coarsest pattern.
    """

    count: int
    cells: tuple[tuple[str, ...], ...]  # its coarsest pattern, by name
    classes: tuple[tuple[int, ...], ...]  # the same, with the cells counted from 0
    _patterns: InitVar[Callable[[], Iterator[Coloring]]]  # not a column of a data frame
    ndim: ClassVar[int] = 0  # else pandas would make a row of all its patterns

    def __post_init__(self, patterns: Callable[[], Iterator[Coloring]]) -> None:
        vars(self)["_patterns"] = patterns

    def __iter__(self) -> Iterator[Coloring]:
        patterns: Iterator[Coloring] = vars(self)["_patterns"]()
        return patterns

    def __repr__(self) -> str:
        cells = textwrap.shorten(vars(self).get("_pattern") or format_cells(self.cells), 60)
        return f"<{abridged(self.count)} patterns of {cells}>"


@dataclass(frozen=True)
class Parts(Sequence[Part]):
    """The parts, by their first cells. `total` is the product of their counts, plus `other`."""

    parts: tuple[Part, ...]
    other: int
    total: int

    @overload
    def __getitem__(self, index: int) -> Part: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Part]: ...
    def __getitem__(self, index: int | slice) -> Part | Sequence[Part]:
        return self.parts[index]

    def __len__(self) -> int:
        return len(self.parts)

    def __repr__(self) -> str:
        kind = "" if vars(self).get("_kind") == "all" else "synchrony "
        return f"<{abridged(self.total)} {kind}subspaces from {counted(len(self), 'part')}>"


def parts(
    matrix: MatrixLike,
    *,
    kind: Literal["synchrony", "all"] = "synchrony",
    backend: str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    **options: Unpack[InputOptions],
) -> Parts:
    """The independent choices that the synchrony subspaces, or those of all kinds, are made of.

    >>> tree = [[0, 1, 0, 0, 1, 1], [1, 0, 1, 1, 0, 0], [0, 1, 0, 0, 0, 0],
    ...         [0, 1, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0], [2, 0, 0, 0, 0, 0]]
    >>> (part,) = parts(tree)
    >>> part.count, part.cells, [str(c) for c in part]
    (2, (('3', '4'),), ['1 2 3 3 4 5', '1 2 3 4 5 6'])
    """
    check_keywords(options, InputOptions)
    if kind not in ("synchrony", "all"):
        raise InputError(f"the kind for parts must be synchrony or all, not {kind!r}")
    with enforced(Deadline(time_limit)):
        job = prepare_large(
            matrix, kind=kind, backend=backend, time_limit=time_limit, jobs=jobs, **options
        )
        return Survey(job).parts()


class Survey:
    """A network's parts, which are known before their counts are."""

    def __init__(self, job: Job) -> None:
        if not job.settings.decomposes:
            raise InputError(f"{job.settings.backend} cannot search a part; name another back end")
        self._job, self._decomposition = job, Decomposition(job)
        self._decomposition.explain()
        assert self._decomposition.root
        self._root = self._decomposition.root
        self._lower, found = main_product(self._root, self._decomposition.lower)
        # The smallest is first, so that as many as possible are counted if the time runs out.
        self._counts: dict[decomposed.Part, int | None] = dict.fromkeys(found)
        self._cells: dict[Node, list[int]] = {
            part: sorted(abs(m) - 1 for c in part.members for m in c) for part in found
        }
        self.has_other = self._lower != self._decomposition.lower

    def parts(self) -> Parts:
        job, decomposition = self._job, self._decomposition
        alarm = Alarm(job, False, decomposition.proof, has_bounds=False)

        @phase("counting by parts")
        def count(node: decomposed.Part | decomposed.Product) -> int:
            is_whole = not self.has_other and len(self._cells.get(node, ())) == job.network.n
            if is_whole and rule_for(self._root.parts[0]) is Rule.LEAF:
                # A search of the whole network has more ways to use its symmetry than a leaf has.
                return Count(job, Task("count", "count"), has_bounds=False).finish().total()
            tally, _ = finish(decomposition.counting.known(node), job.deadline, alarm.check)
            return int(tally.alone(decomposition.counting.scale))

        try:
            for part in self._counts:
                self._counts[part] = count(part)
            product = math.prod(filter(None, self._counts.values()))
            total = count(self._root) if self.has_other else product
        except IncompleteError as error:
            known = math.prod(filter(None, self._counts.values()))
            error.add_note(
                f"the count is at least {abridged(max(known, decomposition.proof().at_least))}"
            )
            error.add_note(advice(job, has_bounds=False))
            raise
        found = Parts(tuple(map(self._public, checked(self._in_order()))), total - product, total)
        vars(found)["_kind"] = job.query.kind
        return found

    def rows(self) -> list[tuple[int | None, str]]:
        """Each part's count, if it is known, and its coarsest pattern."""
        return [(self._counts[part], self._pattern(part)) for part in self._in_order()]

    def _in_order(self) -> list[decomposed.Part]:
        return sorted(self._counts, key=lambda part: self._cells[part][0])

    def _pattern(self, part: decomposed.Part) -> str:
        cells = self._cells[part]
        own = Coloring.from_labels([self._lower[cell] for cell in cells])
        return format_partition(own, list(map(self._job.network.name, cells)))

    def _public(self, part: decomposed.Part) -> Part:
        network, groups = self._job.network, dict[int, list[int]]()
        for cell in self._cells[part]:
            groups.setdefault(abs(self._lower[cell]), []).append(cell)
        classes = tuple(map(tuple, groups.values()))
        cells = tuple(tuple(map(network.name, group)) for group in classes)
        # The time limit is for this call, and the patterns may be asked for much later.
        later = dataclasses.replace(self._job.settings, deadline=Deadline())
        each = functools.partial(patterns, later, part, self._lower)
        named = functools.partial(_named, each, network.names)
        public = Part(self._counts[part] or 0, cells, classes, named)
        if self._job.query.kind == "all":
            vars(public)["_pattern"] = self._pattern(part)
        return public


def _named(
    each: Callable[[], Generator[Coloring]], names: Sequence[str] | None
) -> Iterator[Coloring]:
    return each_named(each(), names)
