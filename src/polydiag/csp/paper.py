"""The constraint satisfaction problem of Neuberger, Sieben and Swift.

The integer form is that of their Appendix A: running maximums, and one implication for each color
and pair. The Boolean form is that of Appendix B: disjunctions, and one implication for each pair.
"""

from polydiag.csp.backend import Check
from polydiag.csp.colors import ColorModel
from polydiag.csp.model import Form, Model
from polydiag.network import Network
from polydiag.query import Query

Vector = list[list[tuple[int, int]]]  # the terms of each entry


def size(network: Network, query: Query, form: Form) -> int:
    """About how many terms the constraints have, with the sums written out."""
    entries = sum(len(matrix.values) for matrix in network.preserved)
    return network.n**2 * (entries + network.n) * (1 if query.kind == "synchrony" else 4)


def build(network: Network, query: Query, form: Form, check: Check) -> Model:
    model = ColorModel(network, query, range(network.n), form)
    # The color n occurs only in the whole space, which is always invariant.
    spanning_set = [_basis_vector(model, k) for k in range(1, network.n)]
    for matrix in network.preserved:
        images = []
        for b in spanning_set:
            check()
            rows = ([(a * s, x) for j, a in matrix.row(i) for s, x in b[j]] for i in range(model.n))
            images.append([model._sum("w", row) for row in rows])
        for i in range(model.n):
            check()
            for j in range(i + 1):
                _add_invariance(model, images, i, j, form)
    return model


def _basis_vector(model: ColorModel, k: int) -> Vector:
    """b_i is 1 where c_i = k, −1 where c_i = −k, and 0 elsewhere."""
    return [
        model._sum("b", [(sign, model.holds([(1, c)], "==", sign * k)) for sign in (1, -1)])
        for c in model._c
    ]


def _add_invariance(model: Model, images: list[Vector], i: int, j: int, form: Form) -> None:
    """c_i = ±c_j implies w_i = ±w_j for each image w. With j = i that is the rule for zero."""
    for sign, condition in ((1, model.equal(i, j)), (-1, model.opposite(i, j))):
        relations = (
            model._linear(w[i] + [(-sign * a, x) for a, x in w[j]], "==", 0) for w in images
        )
        if form == "boolean":
            model._imply(condition, relations)
        else:
            for relation in relations:
                model._imply(condition, [relation])
