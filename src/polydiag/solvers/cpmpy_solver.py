"""CPMpy, over CP-SAT."""

from collections.abc import Iterator
from types import ModuleType
from typing import Any

from polydiag.csp import Backend, Check, Linear, Maximum, Model, Report, Sum
from polydiag.errors import require
from polydiag.solvers import cp_sat


class CPMpy(Backend):
    max_magnitude = cp_sat.MAX_MAGNITUDE
    _solver: Any = None

    def version(self) -> str:
        return str(_import_cpmpy().__version__)

    def search(self, model: Model, report: Report, check: Check) -> bool:
        cp = _import_cpmpy()
        from ortools.sat.python import cp_model

        solver = cp.SolverLookup.get("ortools")
        translation = _Translation(cp, model)
        terms = translation.terms
        for constraint in translation.constraints():
            check()
            solver.add(constraint)
        # Through the solver, so that a variable in no constraint is enumerated as well.
        decisions = {x: solver.solver_var(terms[x]) for x in model.decisions}
        native = {x: solver.solver_var(term) for x, term in terms.items()}
        for clause in model.clauses:  # already flat, and too many for CPMpy's transformations
            check()
            solver.native_model.add_bool_or([native[x] for x in clause])
        solver.native_model.add_decision_strategy(
            decisions.values(), cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE
        )

        class Callback(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                report(lambda x: self.value(decisions[x]))

        self._solver = solver.ort_solver
        check()
        solver.solve(
            enumerate_all_solutions=True,
            solution_callback=Callback(),
            search_branching=cp_model.FIXED_SEARCH,
            **cp_sat.PARAMETERS,
        )
        return solver.status().exitstatus.name in ("OPTIMAL", "UNSATISFIABLE")

    def interrupt(self) -> None:
        if self._solver is not None:
            self._solver.stop_search()


def _import_cpmpy() -> ModuleType:
    return require("cpmpy", "cpmpy", "this back end")


class _Translation:
    """The model in CPMpy's terms. Sums stay expressions."""

    def __init__(self, cp: ModuleType, model: Model) -> None:
        self.cp, self.model = cp, model
        self.terms: dict[int, Any] = {}  # variables and literals
        for x, variable in model.variables.items():
            if variable.boolean:
                self.terms[x] = cp.boolvar(name=variable.name)
                self.terms[-x] = ~self.terms[x]
            elif not isinstance(variable.definition, Sum):
                self.terms[x] = cp.intvar(variable.low, variable.high, name=variable.name)

    def constraints(self) -> Iterator[Any]:
        terms = self.terms
        for x, variable in self.model.variables.items():
            match variable.definition:
                case Linear() as linear:
                    yield self._relation(linear) == terms[x]
                case Maximum(variables):
                    yield self.cp.max([terms[y] for y in variables]) == terms[x]
        for condition, relations in self.model.implications:
            linears = map(self._relation, relations)
            yield [r if condition is None else terms[condition].implies(r) for r in linears]

    def _relation(self, linear: Linear) -> Any:
        coefficients, variables, relation, bound = self.model.expand(linear)
        arguments = [list(coefficients), [self.terms[x] for x in variables]]
        total = self.cp.expressions.core.Operator("wsum", arguments)
        return total == bound if relation == "==" else total <= bound
