"""Constraint satisfaction problems in a small normal form.

    variable     a number from 1: a Boolean or a bounded integer, either free or defined
    literal      a Boolean variable x, or its negation −x
    relation     Σ a·x == b  or  Σ a·x <= b, over variables
    definition   the truth of a relation, a sum Σ a·x, or a maximum, of earlier variables
    constraint   a clause of literals, or an implication: a literal implies some relations

Constants are folded on the way in, so a back end meets no empty clause and no trivial relation.
"""

import math
import operator
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from polydiag.errors import InputError

TRUE = 2**31  # the literal that always holds; it is the number of no variable
FALSE = -TRUE

Terms = Iterable[tuple[int, int]]  # (coefficient, variable or literal)
Relation = Literal["==", "<=", ">="]


class Linear(NamedTuple):
    """The relation Σ coefficients[k] · variables[k] == bound, or <= bound."""

    coefficients: tuple[int, ...]
    variables: tuple[int, ...]
    relation: Literal["==", "<="]
    bound: int


class Sum(NamedTuple):
    """The value Σ coefficients[k] · variables[k] + constant."""

    coefficients: tuple[int, ...]
    variables: tuple[int, ...]
    constant: int


class Maximum(NamedTuple):
    """The greatest value among some variables."""

    variables: tuple[int, ...]


class Variable(NamedTuple):
    """A variable. One that has a definition may be translated as an expression."""

    name: str
    low: int
    high: int
    boolean: bool
    definition: Linear | Sum | Maximum | None = None


class Implication(NamedTuple):
    """All the relations hold when the literal does; always, if it is None."""

    condition: int | None
    relations: tuple[Linear, ...]


class Problem:
    """Variables and constraints, and the means to add more."""

    def __init__(self) -> None:
        self.variables: dict[int, Variable] = {}
        self.decisions: list[int] = []  # the free variables, in the order to branch on them
        self.clauses: list[tuple[int, ...]] = []
        self.implications: list[Implication] = []
        self.magnitude = 1  # no partial sum in any relation exceeds this in absolute value
        self._magnitudes: dict[int, int] = {}
        self._defined: dict[Linear | Sum | Maximum, int] = {}

    def add_clause(self, *literals: int) -> None:
        """Require at least one of the literals."""
        if TRUE in literals:
            return
        clause = tuple(self._literal(literal) for literal in literals if literal != FALSE)
        if clause:
            self.clauses.append(clause)
        else:
            impossible = self._boolean("impossible")
            self.clauses += [(impossible,), (-impossible,)]

    def add_linear(self, terms: Terms, relation: Relation, bound: int, *, when: int = TRUE) -> None:
        """Require Σ coefficient · variable to compare so with the bound, if `when` holds."""
        self._imply(self._literal(when), [self._linear(terms, relation, bound)])

    def holds(self, terms: Terms, relation: Relation, bound: int) -> int:
        """The literal that says that Σ coefficient · variable compares so with the bound."""
        linear = self._linear(terms, relation, bound)
        if isinstance(linear, bool):
            return TRUE if linear else FALSE
        return self._define(Variable("holds", 0, 1, True, linear))

    def expand(self, linear: Linear) -> Linear:
        """The same relation with each `Sum` written out, in exact arithmetic."""
        total: dict[int, int] = {}
        bound = linear.bound
        terms = list(zip(linear.coefficients, linear.variables, strict=True))
        for factor, x in terms:
            inner = self.variables[x].definition
            if isinstance(inner, Sum):
                bound -= factor * inner.constant
                terms += zip([factor * a for a in inner.coefficients], inner.variables, strict=True)
            else:
                total[x] = total.get(x, 0) + factor
        # If everything cancels, one term 0·x keeps the relation from being empty.
        total = {x: a for x, a in total.items() if a} or {next(iter(total)): 0}
        return Linear(tuple(total.values()), tuple(total), linear.relation, bound)

    # The rest is for the builders in this package.

    def _boolean(self, name: str) -> int:
        return self._new(Variable(name, 0, 1, True))

    def _integer(self, name: str, low: int, high: int) -> int:
        return self._new(Variable(name, low, high, False))

    def _sum(self, name: str, terms: Terms) -> list[tuple[int, int]]:
        """Define a sum, and give the terms that stand for it: one, or none for zero."""
        total, constant = self._collect(terms)
        if not total:
            return [(constant, TRUE)] if constant else []
        low, high, magnitude = self._range(total)
        definition = Sum(tuple(total.values()), tuple(total), constant)
        x = self._define(Variable(name, low + constant, high + constant, False, definition))
        self._magnitudes[x] = magnitude + abs(constant)
        self.magnitude = max(self.magnitude, self._magnitudes[x])
        return [(1, x)]

    def _maximum(self, name: str, variables: Sequence[int]) -> int:
        if len(variables) == 1:
            return variables[0]
        low = max(self.variables[x].low for x in variables)
        high = max(self.variables[x].high for x in variables)
        return self._define(Variable(name, low, high, False, Maximum(tuple(variables))))

    def _imply(self, condition: int, relations: Iterable[Linear | bool]) -> None:
        if condition == FALSE:
            return
        needed = dict.fromkeys(relations)
        if False in needed:
            self.add_clause(-condition)
        elif linears := tuple(linear for linear in needed if isinstance(linear, Linear)):
            self.implications.append(Implication(None if condition == TRUE else condition, linears))

    def _linear(self, terms: Terms, relation: Relation, bound: int) -> Linear | bool:
        """The relation in lowest terms, or its truth if the domains decide it."""
        if relation not in ("==", "<=", ">="):
            raise InputError(f"the relation must be '==', '<=' or '>=', not {relation!r}")
        total, constant = self._collect(terms)
        bound = _exact(bound) - constant
        if relation == ">=":
            total, relation, bound = {x: -a for x, a in total.items()}, "<=", -bound
        if (divisor := math.gcd(*total.values())) > 1:
            if relation == "==" and bound % divisor:
                return False
            total, bound = {x: a // divisor for x, a in total.items()}, bound // divisor
        low, high, magnitude = self._range(total)
        if bound < low or (relation == "==" and bound > high):
            return False
        if low == high or (relation == "<=" and bound >= high):
            return True
        self.magnitude = max(self.magnitude, magnitude + abs(bound))
        return Linear(tuple(total.values()), tuple(total), relation, bound)

    def _collect(self, terms: Terms) -> tuple[dict[int, int], int]:
        """Each variable's coefficient, and the constant. The literal −x counts as 1 − x."""
        total: dict[int, int] = {}
        constant = 0
        for coefficient, x in terms:
            a = coefficient if type(coefficient) is int else _exact(coefficient)
            if x in self.variables:
                total[x] = total.get(x, 0) + a
            elif self._literal(x) != FALSE:
                constant += a
                if x != TRUE:
                    total[-x] = total.get(-x, 0) - a
        return {x: a for x, a in total.items() if a}, constant

    def _range(self, total: dict[int, int]) -> tuple[int, int, int]:
        """The least and greatest value of a sum, and a bound on its partial sums."""
        low = high = magnitude = 0
        for x, a in total.items():
            variable = self.variables[x]
            low += a * (variable.low if a > 0 else variable.high)
            high += a * (variable.high if a > 0 else variable.low)
            magnitude += abs(a) * self._magnitudes[x]
        return low, high, magnitude

    def _literal(self, literal: int) -> int:
        x = abs(_exact(literal))
        if isinstance(literal, bool) or not (
            x == TRUE or (x in self.variables and self.variables[x].boolean)
        ):
            raise InputError(f"{literal!r} is not a literal of this model")
        return literal

    def _define(self, variable: Variable) -> int:
        assert variable.definition is not None
        if variable.definition not in self._defined:
            self._defined[variable.definition] = self._new(variable)
        return self._defined[variable.definition]

    def _new(self, variable: Variable) -> int:
        x = len(self.variables) + 1
        # The number makes the name unique: some libraries merge variables of one name.
        self.variables[x] = variable._replace(name=f"{variable.name}_{x}")
        self._magnitudes[x] = max(1, -variable.low, variable.high)
        if variable.definition is None:
            self.decisions.append(x)
        return x


def _exact(number: int) -> int:
    """A Python int, which unlike NumPy's cannot wrap."""
    try:
        return operator.index(number)
    except TypeError:
        raise InputError(f"a constraint takes integers, not {number!r}") from None
