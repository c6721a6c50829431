"""A search problem in the kernel's terms, and a thread's way through its subtrees."""

import struct
import sys
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from polydiag.coloring import Coloring, trusted
from polydiag.deadline import Deadline, checked
from polydiag.network import Network
from polydiag.phases import phase
from polydiag.query import Query
from polydiag.search._kernel import Components, Group, Rows, Search, Tableau
from polydiag.search.ordering import order
from polydiag.search.pins import pins
from polydiag.search.subgroup import Subgroup, trivial
from polydiag.search.subtree import Subtree
from polydiag.tasks import Form

if TYPE_CHECKING:
    from polydiag.search.anchors import Anchors
    from polydiag.search.components import Spectrum
    from polydiag.search.equations import System

STRETCH = 20_000_000  # units of work between looks at the clock: some tens of milliseconds


def decode(block: bytes, n: int) -> Iterator[Coloring]:
    """The coloring vectors in a binary block."""
    return map(trusted, struct.iter_unpack(f"{n}h", block))


class Report(NamedTuple):
    """One stretch of searching."""

    block: bytes  # Lines of text, or 16-bit integers: n for each row, or its dimension alone.
    rows: int  # in the block, or that would be in it
    total: int  # of the subspaces that those stand for
    sizes: list[int]  # of each row's orbit, where one row stands for an orbit
    left: list[Subtree]  # what remains of the stack; its top is last
    work: int
    nodes: int

    def counts(self, orbits: bool = False) -> dict[int, int]:
        """The subspaces or orbits, by dimension if the block has those, and else all under 0."""
        if not self.block:
            return {0: self.rows if orbits else self.total} if self.rows else {}
        dimensions = array("H", self.block)
        if orbits or not self.sizes:
            return Counter(dimensions)
        counts = Counter[int]()
        for (dimension, size), rows in Counter(zip(dimensions, self.sizes, strict=True)).items():
            counts[dimension] += size * rows
        return counts

    @staticmethod
    def joined(reports: "Sequence[Report]", left: list[Subtree]) -> "Report":
        return Report(
            b"".join(report.block for report in reports),
            sum(report.rows for report in reports),
            sum(report.total for report in reports),
            [size for report in reports for size in report.sizes],
            left,
            sum(report.work for report in reports),
            sum(report.nodes for report in reports),
        )


class Problem:
    """What all threads share. `use_bound` and `use_group` make it faster, and come first."""

    @phase("preparing the search")
    def __init__(
        self, network: Network, query: Query, spectra: "list[Spectrum | None] | None" = None
    ) -> None:
        """Problems that are given the same list of `spectra` find the spectrum only once."""
        self.network, self.query = network, query
        self.anchors: Anchors | None = None
        self.system: System | None = None
        self.dimensions = query.dimensions(network.n)
        searched = self._anchor() if query.quotient and self.dimensions else network
        self.rows = Rows(searched.preserved)
        self.pins = pins(network, query, self.anchors, 2 * searched.n)
        self.order = order(network)
        self.components = Components(searched.n)
        self.tableau: Tableau | None = Tableau()
        self.bounded = False
        self.probe: Report | None = None
        self._searched = searched
        self._spectra = [] if spectra is None else spectra
        self.use_group(trivial(network.n), expands=False)

    def _anchor(self) -> Network:
        from polydiag.search import equations
        from polydiag.search.anchors import Anchors

        self.anchors = Anchors(self.network, self.query)
        searched = self.anchors.network()
        if self.anchors.only_synchrony and self.query.kind not in ("all", "synchrony"):
            self.dimensions = range(0)
        if equations.fit(self.anchors, searched):
            self.system = equations.System(self.anchors, 2 * searched.n)
        return searched

    def spectrum(self, deadline: Deadline) -> "Spectrum | None":
        matrices = self._searched.preserved
        # The residuals say all there is to say about diagonal matrices.
        if not self._spectra and any(
            j != i for m in matrices for i in range(m.n) for j, _ in m.row(i)
        ):
            from polydiag.search.components import spectrum

            self._spectra.append(spectrum(self._searched, self.rows, deadline))
        return self._spectra[0] if self._spectra else None

    def use_bound(self, deadline: Deadline) -> None:
        self.bounded = True
        if self.system:
            self.tableau = self.system.tableau(deadline)
        elif spectrum := self.spectrum(deadline):
            self.components = spectrum.bound

    def use_group(self, subgroup: Subgroup, expands: bool) -> None:
        """Search by orbits. Each is written whole if `expands`, else as one member."""
        twins, generators, most = self.anchors.product(subgroup) if self.anchors else subgroup
        self.group = Group(twins, checked(generators), most)
        kept = Subgroup(subgroup.twins, self.group.generators, self.group.listed)
        self.subgroup = self.anchors.factor(kept) if self.anchors else kept
        self.expands = expands


class Explorer:
    """Searches a stack of subtrees, a stretch at a time. For one thread at a time."""

    def __init__(self, problem: Problem, form: Form, maximal: bool = False) -> None:
        self._problem = problem
        self._search = Search(
            problem.rows,
            problem.pins,
            problem.components,
            problem.system.equations if problem.system else None,
            problem.tableau,
            problem.group,
            order=problem.order.cells,
            sifts=problem.order.feeds_forward and not problem.anchors,
            signs=problem.anchors.signs if problem.anchors else problem.query.has_signs,
            kind=problem.query.kind,
            dimensions=problem.dimensions,
            form=form,
            expands=problem.expands and form in ("text", "binary"),
            maximal=maximal,
        )
        self._held: list[Subtree] = []  # what the kernel is in the middle of

    def advance(self, stack: Sequence[Subtree], work: int, block: int) -> Report:
        """Search until the stack is empty, or `work` is done, or `block` bytes are written."""
        search = self._search
        waiting = self._resume(stack)
        start, nodes = search.work, search.nodes
        while search.run(start + work, block) and waiting:
            subtree = waiting.pop()
            search.load(subtree.path, subtree.share)
        self._held = list(map(Subtree._make, search.pending()))
        data, rows, stabilizers = search.take()
        order = self._problem.subgroup.order if stabilizers else 1
        size = {stabilizer: order // stabilizer for stabilizer in set(stabilizers)}
        sizes = list(map(size.__getitem__, stabilizers))
        return Report(
            data,
            rows,
            sum(sizes) or rows,
            sizes,
            waiting + self._held,
            search.work - start,
            search.nodes - nodes,
        )

    def cut(self, subtree: Subtree, work: int, block: int = sys.maxsize) -> Report:
        """Like `advance`, but afresh, and with the way down to the subtree on top of `work`."""
        self._search.load(subtree.path, subtree.share)
        while self._search.is_replaying:
            self._search.run(self._search.work + 1, block)
        self._held = [subtree]
        return self.advance(self._held, work, block)

    def hurry(self) -> None:
        """From another thread: end the stretch as soon as it has a subtree to share."""
        self._search.hurry()

    def _resume(self, stack: Sequence[Subtree]) -> list[Subtree]:
        """Spare the kernel replaying the top of the stack if it is still there. Gives the rest."""
        waiting, held = list(stack), self._held
        while held and waiting and waiting[-1] is not held[-1]:
            held.pop()
        end = len(held)
        while held and waiting and waiting[-1] is held[-1]:
            waiting.pop()
            held.pop()
        self._search.keep(len(held), end)
        return waiting
