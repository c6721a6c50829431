"""A query's subspaces, or some of each orbit, from the reduced models of its cases."""

import functools
from collections.abc import Generator

from polydiag.coloring import Coloring
from polydiag.csp import Check, Form, Model, builder
from polydiag.csp.framed import FramedModel
from polydiag.csp.leaders import break_symmetry
from polydiag.deadline import Deadline
from polydiag.explanation import explain
from polydiag.network import Network
from polydiag.query import Query
from polydiag.solvers import registry
from polydiag.solvers.cases import Case, Planner, cost
from polydiag.solvers.worker import solutions
from polydiag.symmetry.group import Symmetry
from polydiag.tasks import Steps

_WORTH_THE_GROUP = 50_000  # terms; a smaller model is solved before igraph has loaded
_HARDER = 20  # times as long for each term, with a quotient, or with signs on Z3
_TERMS_PER_ELEMENT = 2000  # so that breaking the symmetry does not outweigh the model


class Reduction:
    def __init__(self, solver: str, network: Network, query: Query, deadline: Deadline) -> None:
        self._solver, self._network, self._query, self._deadline = solver, network, query, deadline
        self._planner = Planner(network, query, deadline)

    def members(self, is_explained: bool) -> Steps[tuple[Generator[Coloring], bool]]:
        """At least one member of each orbit, and whether they are every subspace, each once."""
        yield cost([self._planner.whole]) // 16  # Planning takes a small share of what it can save.
        cases = self._planner.cases()
        form = registry.load(self._solver).form
        builder.check_buildable("reduced", self._network, cases[-1].query, form)  # The largest.
        yield cost(cases)
        if is_explained:
            sizes = ", ".join(f"{case.size:,}" for case in cases)
            explain(f"{self._solver} starts; the terms in its models are about {sizes}")
        return self._members(cases), len(cases) == 1 and not self._breaks_symmetry(cases[0])

    def _members(self, cases: list[Case]) -> Generator[Coloring]:
        for case in cases:
            symmetry = self._planner.symmetry(case) if self._breaks_symmetry(case) else None
            if symmetry:
                _ = symmetry.order  # found on this thread, which hears signals
            backend = registry.load(self._solver)
            build = functools.partial(self._model, case, backend.form, symmetry)
            yield from solutions(self._solver, backend, build, self._deadline)

    def _model(self, case: Case, form: Form, symmetry: Symmetry | None, check: Check) -> Model:
        model = builder.build("reduced", self._network, case.query, form, check)
        assert isinstance(model, FramedModel)
        if symmetry:
            break_symmetry(model, symmetry, self._effort(case) // _TERMS_PER_ELEMENT, check)
        return model

    def _breaks_symmetry(self, case: Case) -> bool:
        return self._effort(case) >= _WORTH_THE_GROUP

    def _effort(self, case: Case) -> int:
        is_hard = self._query.quotient or (self._solver == "z3" and 0 in case.frame.floor)
        return case.size * (_HARDER if is_hard else 1)
