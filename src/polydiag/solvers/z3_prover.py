"""Z3. The model goes over as SMT-LIB text, since building terms in Python is slow."""

import itertools
from collections.abc import Iterator
from contextlib import closing

from polydiag.csp import Backend, Check, Linear, Maximum, Model, Report, Sum
from polydiag.solvers import libz3

_MAX_PSEUDO_BOOLEAN = 2**30  # the SAT core keeps its coefficients in 32 bits


class Z3(Backend):
    max_magnitude = 2**10_000 - 1  # Z3 has no limit, but Python has one on the digits it prints
    _solver: libz3.Solver | None = None

    def version(self) -> str:
        return libz3.version()

    def search(self, model: Model, report: Report, check: Check) -> bool:
        writer = _Writer(model)
        with closing(libz3.Solver(writer.finite)) as solver:
            self._solver = solver
            commands = writer.commands()
            while text := "".join(itertools.islice(commands, 2000)):
                check()
                solver.add(text)
            while (verdict := solver.check()) == libz3.SAT:
                _report_and_block(solver, model, report)
                check()
            return verdict == libz3.UNSAT

    def interrupt(self) -> None:
        if self._solver is not None:
            self._solver.interrupt()


def _report_and_block(solver: libz3.Solver, model: Model, report: Report) -> None:
    """Exclude the solution by just the values that told it from all others."""
    differences = []

    def value(x: int) -> int:
        boolean = model.variables[x].boolean
        number = solver.value(f"x{x}", boolean)
        if boolean:
            differences.append(_literal(-x if number else x))
        else:
            differences.append(f"(distinct x{x} {_number(number)})")
        return number

    report(value)
    solver.add(f"(assert (or false {' '.join(differences)}))")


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
