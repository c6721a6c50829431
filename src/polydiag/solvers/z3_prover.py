"""Z3. The model goes over as SMT-LIB text, since building terms in Python is slow."""

import itertools
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from polydiag.csp import Backend, Check, Linear, Maximum, Model, Report, Sum
from polydiag.errors import require

_MAX_PSEUDO_BOOLEAN = 2**30  # the SAT core keeps its coefficients in 32 bits


class Z3(Backend):
    max_magnitude = 2**10_000 - 1  # Z3 has no limit, but Python has one on the digits it prints
    _context: Any = None

    def version(self) -> str:
        return str(_import_z3().get_version_string())

    def search(self, model: Model, report: Report, check: Check) -> bool:
        z3 = _import_z3()
        context = z3.Context()  # an interrupt must reach no other search
        writer = _Writer(model)
        solver = z3.SolverFor("QF_FD", context) if writer.finite else z3.SimpleSolver(context)
        solver.set(ctrl_c=False)  # its own handler loses signals, and can hang
        commands = writer.commands()
        while text := "".join(itertools.islice(commands, 2000)):
            check()
            solver.from_string(text)
        reader = _Reader(z3, context, model)
        self._context = context
        while True:
            check()
            verdict = solver.check()
            if verdict != z3.sat:
                return bool(verdict == z3.unsat)
            solver.from_string(reader.report_and_block(solver.model(), report))

    def interrupt(self) -> None:
        if self._context is not None:
            self._context.interrupt()


def _import_z3() -> ModuleType:
    return require("z3", "z3", "this back end")


class _Reader:
    """Reads solutions through the C interface, which is several times faster than `eval`."""

    def __init__(self, z3: ModuleType, context: Any, model: Model) -> None:
        self.z3, self.context, self.variables = z3, context.ref(), model.variables
        self.constants = {
            x: (z3.Bool if model.variables[x].boolean else z3.Int)(f"x{x}", context)
            for x in model.decisions
        }
        self.result = (z3.Ast * 1)()

    def report_and_block(self, solution: Any, report: Report) -> str:
        """The command that excludes the solution, by the values that told it from all others."""
        z3, differences = self.z3, []

        def value(x: int) -> int:
            # With completion, or a variable that the solver never needed would have no value.
            z3.Z3_model_eval(self.context, solution.model, self.constants[x].ast, True, self.result)
            if self.variables[x].boolean:
                number = int(z3.Z3_get_bool_value(self.context, self.result[0]) == z3.Z3_L_TRUE)
                differences.append(_literal(-x if number else x))
            else:
                number = int(z3.Z3_get_numeral_string(self.context, self.result[0]))
                differences.append(f"(distinct x{x} {_number(number)})")
            return number

        report(value)
        return f"(assert (or false {' '.join(differences)}))"


class _Writer:
    """The model as commands: pseudo-Boolean where it can be, else in integer arithmetic."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.finite = model.magnitude < _MAX_PSEUDO_BOOLEAN and all(
            v.boolean or isinstance(v.definition, Sum) for v in model.variables.values()
        )

    def commands(self) -> Iterator[str]:
        for x in self.model.variables:
            yield self._declaration(x)
        for clause in self.model.clauses:
            yield f"(assert (or {' '.join(map(_literal, clause))}))"
        for condition, relations in self.model.implications:
            for relation in map(self._relation, relations):
                if condition is not None:
                    relation = f"(=> {_literal(condition)} {relation})"
                yield f"(assert {relation})"

    def _declaration(self, x: int) -> str:
        _, low, high, boolean, definition = self.model.variables[x]
        match definition:
            case Linear():
                return f"(declare-const x{x} Bool)(assert (= x{x} {self._relation(definition)}))"
            case Sum():
                return " "  # written out where it is used
            case Maximum(variables):
                bounds = " ".join(f"(>= x{x} x{y})" for y in variables)
                attained = " ".join(f"(<= x{x} x{y})" for y in variables)
                return f"(declare-const x{x} Int)(assert (and {bounds} (or {attained})))"
        if boolean:
            return f"(declare-const x{x} Bool)"
        return f"(declare-const x{x} Int)(assert (<= {_number(low)} x{x} {_number(high)}))"

    def _relation(self, linear: Linear) -> str:
        coefficients, variables, relation, bound = self.model.expand(linear)
        terms = list(zip(coefficients, variables, strict=True))
        booleans = all(self.model.variables[x].boolean for x in variables)
        if booleans and self.model.magnitude < _MAX_PSEUDO_BOOLEAN:
            bound -= sum(a for a in coefficients if a < 0)  # a·x = a + |a|·(not x)
            if bound < 0:
                return "false"
            weights = " ".join(str(abs(a)) for a in coefficients)
            literals = " ".join(_literal(x if a > 0 else -x) for a, x in terms)
            return f"((_ {'pbeq' if relation == '==' else 'pble'} {bound} {weights}) {literals})"
        products = " ".join(
            f"(ite x{x} {_number(a)} 0)"
            if self.model.variables[x].boolean
            else f"(* {_number(a)} x{x})"
            for a, x in terms
        )
        return f"({'=' if relation == '==' else '<='} (+ 0 {products}) {_number(bound)})"


def _literal(x: int) -> str:
    return f"x{x}" if x > 0 else f"(not x{-x})"


def _number(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"
