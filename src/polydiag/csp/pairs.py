"""Invariance stated on pairs of cells, without naming a color.

Let E[i][j] mean x_i = x_j and O[i][j] mean x_i = −x_j. Then E[l][k] − O[l][k] is entry l of the
basis vector through cell k. If x_i = ±x_j on an invariant subspace, v = row_i ∓ row_j vanishes on
each basis vector, and only those through a cell k with v_k ≠ 0 need to be tried.
"""

from polydiag.csp.backend import Check
from polydiag.csp.colors import ColorModel
from polydiag.csp.model import Form, Model
from polydiag.csp.problem import FALSE
from polydiag.csp.relations import RelationModel
from polydiag.network import Matrix, Network
from polydiag.query import Query

Table = list[list[int]]


def size(network: Network, query: Query, form: Form) -> int:
    """About how many terms and literals the constraints have, at most."""
    n = network.n
    total = 3 * n**3 // 2 if form == "boolean" else 10 * n**2
    for matrix in network.preserved:
        degrees = (matrix.starts[i + 1] - matrix.starts[i] for i in range(n))
        total += n * sum(min(n, 2 * degree) ** 2 for degree in degrees) // 2
    return total * (1 if query.kind == "synchrony" else 4)


def build(network: Network, query: Query, form: Form, check: Check) -> Model:
    order = network.breadth_first()
    model: Model
    if form == "boolean":
        model = RelationModel(network, query, order, check)
    else:
        model = ColorModel(network, query, order, form)
    equal, opposite = [], []
    for i in range(model.n):
        check()
        equal.append([model.equal(i, j) for j in range(model.n)])
        opposite.append([model.opposite(i, j) for j in range(model.n)])
    for matrix in network.preserved:
        for i in range(model.n):
            for j in range(i + 1):
                check()
                for sign, condition in ((1, equal[i][j]), (-1, opposite[i][j])):
                    if condition != FALSE:
                        v = _difference(matrix, i, j, sign)
                        _add_vanishing(model, condition, v, equal, opposite)
    return model


def _difference(matrix: Matrix, i: int, j: int, sign: int) -> dict[int, int]:
    """row_i − sign · row_j, shortened by using x_i = sign · x_j."""
    v = dict(matrix.row(i))
    for k, a in matrix.row(j):
        v[k] = v.get(k, 0) - sign * a
    own = v.pop(i, 0)
    if i != j:
        v[j] = v.get(j, 0) + sign * own
    return {k: a for k, a in v.items() if a}


def _add_vanishing(
    model: Model, condition: int, v: dict[int, int], equal: Table, opposite: Table
) -> None:
    """The condition implies that v · x = 0 on the subspace."""
    relations = []
    for k in v:
        terms = [(a, equal[k][cell]) for cell, a in v.items()]
        terms += [(-a, opposite[k][cell]) for cell, a in v.items()]
        relations.append(model._linear(terms, "==", 0))
    model._imply(condition, relations)
