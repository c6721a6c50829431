"""CP-SAT, from OR-Tools.

The model goes over as text, straight to the binding under `cp_model`. That module imports pandas,
which takes longer than most small searches, and its expressions wrap around silently. But the
binding is not public, so `cp_model` takes over if it has changed.
"""

import importlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from polydiag.csp import Backend, Check, Linear, Maximum, Model, Report, Sum
from polydiag.errors import BackendError, require

MAX_MAGNITUDE = 2**61 - 1  # the solver requires less than 2^62

PARAMETERS = {
    "num_workers": 1,  # several workers repeat solutions
    "catch_sigint_signal": False,  # off the main thread, its handler aborts the process
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "symmetry_level": 0,
    "use_sat_inprocessing": False,
}

_LEAST, _GREATEST = -(2**63), 2**63 - 1  # these stand for infinity

_Fill = Callable[[Any, Any], None]  # a CpModelProto and its SatParameters


class CpSat(Backend):
    max_magnitude = MAX_MAGNITUDE
    _stop: Callable[[], None] | None = None

    def version(self) -> str:
        return str(require("ortools", "ortools", "this back end").__version__)

    def search(self, model: Model, report: Report, check: Check) -> bool:
        kept = [x for x, v in model.variables.items() if not isinstance(v.definition, Sum)]
        index = {x: k for k, x in enumerate(kept)}
        has_reported = False

        def fill(problem: Any, parameters: Any) -> None:
            fields = _Writer(model, index).fields()
            while text := "".join(itertools.islice(fields, 2000)):
                check()
                if not problem.merge_text_format(text):
                    raise BackendError("ortools could not read the model")
            for name, setting in PARAMETERS.items():
                setattr(parameters, name, setting)
            parameters.enumerate_all_solutions = True
            check()

        def found(value: Callable[[int], int]) -> None:
            nonlocal has_reported
            report(lambda x: value(index[x]))
            has_reported = True

        try:
            status, reason = self._through_binding(fill, found)
            has_changed = status == "OPTIMAL" and not has_reported  # our callback was passed over
        except (ImportError, AttributeError, TypeError):
            if has_reported:
                raise
            has_changed = True
        if has_changed:
            status, reason = self._through_cp_model(fill, found)
        if status == "MODEL_INVALID":
            raise BackendError(f"ortools refused the model: {reason[:200]}")
        return status in ("OPTIMAL", "INFEASIBLE")

    def _through_binding(self, fill: _Fill, found: Report) -> tuple[str, str]:
        sat = importlib.import_module("ortools.sat.python.cp_model_helper")

        class Callback(sat.SolutionCallback):  # type: ignore[name-defined,misc]
            def OnSolutionCallback(self) -> None:
                found(value)

        problem, parameters, callback = sat.CpModelProto(), sat.SatParameters(), Callback()
        value, solver = callback.SolutionIntegerValue, sat.SolveWrapper()
        self._stop = solver.stop_search
        parameters.search_branching = sat.SatParameters.SearchBranching.FIXED_SEARCH
        fill(problem, parameters)
        solver.set_parameters(parameters)
        solver.add_solution_callback(callback)
        response = solver.solve(problem)
        return response.status.name, response.solution_info

    def _through_cp_model(self, fill: _Fill, found: Report) -> tuple[str, str]:
        sat = require("ortools.sat.python.cp_model", "ortools", "this back end")

        class Callback(sat.CpSolverSolutionCallback):  # type: ignore[name-defined,misc]
            def on_solution_callback(self) -> None:
                found(lambda k: self.value(problem.get_int_var_from_proto_index(k)))

        problem, solver = sat.CpModel(), sat.CpSolver()
        self._stop = solver.stop_search
        solver.parameters.search_branching = sat.FIXED_SEARCH
        fill(problem.proto, solver.parameters)
        status = solver.solve(problem, Callback())
        return solver.status_name(status), solver.solution_info()

    def interrupt(self) -> None:
        if self._stop is not None:
            self._stop()


class _Writer:
    """The fields of a CpModelProto in text format. Sums stay expressions."""

    def __init__(self, model: Model, index: dict[int, int]) -> None:
        self.model = model
        self.kept = list(index)
        self.names = {x: str(k) for x, k in index.items()}
        self.names |= {-x: str(-k - 1) for x, k in index.items()}

    def fields(self) -> Iterator[str]:
        model = self.model
        for x in self.kept:
            yield f"variables{{domain:[{model.variables[x].low},{model.variables[x].high}]}}"
        for x in self.kept:
            yield from self._definition(x)
        names = self.names
        for clause in model.clauses:
            if len(clause) == 3:  # Nearly all clauses have three, so they get the quickest way.
                p, q, r = clause
                yield f"constraints{{bool_or{{literals:[{names[p]},{names[q]},{names[r]}]}}}}"
            else:
                yield f"constraints{{bool_or{{literals:[{self._list(clause)}]}}}}"
        for condition, relations in model.implications:
            for linear in relations:
                yield self._linear(condition, linear)
        yield (
            f"search_strategy{{variables:[{self._list(model.decisions)}] "
            "domain_reduction_strategy:SELECT_MAX_VALUE}"
        )

    def _definition(self, x: int) -> Iterator[str]:
        match self.model.variables[x].definition:
            case Linear() as linear:  # both ways, or each solution comes once for each value of x
                yield self._linear(x, linear)
                yield self._linear(-x, linear, negated=True)
            case Maximum(variables):
                parts = "".join(f"exprs{{vars:{self.names[y]} coeffs:1}}" for y in variables)
                yield f"constraints{{lin_max{{target{{vars:{self.names[x]} coeffs:1}}{parts}}}}}"

    def _linear(self, condition: int | None, linear: Linear, negated: bool = False) -> str:
        coefficients, variables, relation, bound = self.model.expand(linear)
        if relation == "==":
            domain = [_LEAST, bound - 1, bound + 1, _GREATEST] if negated else [bound, bound]
        else:
            domain = [bound + 1, _GREATEST] if negated else [_LEAST, bound]
        when = "" if condition is None else f"enforcement_literal:{self.names[condition]} "
        return (
            f"constraints{{{when}linear{{vars:[{self._list(variables)}] "
            f"coeffs:{list(coefficients)} domain:{domain}}}}}"
        )

    def _list(self, literals: Iterable[int]) -> str:
        return ",".join(map(self.names.__getitem__, literals))
