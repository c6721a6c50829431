"""The model that has variables only for what a query's `Frame` leaves open."""

from polydiag.csp import named_colors, ties
from polydiag.csp.backend import Check
from polydiag.csp.frame import Frame
from polydiag.csp.framed import FramedModel
from polydiag.csp.model import Form
from polydiag.network import Network
from polydiag.query import Query


def size(network: Network, query: Query, form: Form, frame: Frame | None = None) -> int:
    """About how many terms and literals the constraints have, at most."""
    frame = frame or Frame(network, query)
    if query.quotient and not frame.is_empty:
        return named_colors.size(network, query)
    return ties.size(network, frame, form)


def build(network: Network, query: Query, form: Form, check: Check) -> FramedModel:
    frame = Frame(network, query)
    builder = named_colors.build if query.quotient and not frame.is_empty else ties.build
    model = builder(network, query, frame, form, check)
    for merge in query.apart:
        model.add_clause(-model._merged(*merge))
    if frame.is_empty:
        model.add_clause()
    if not model.variables:  # give the solver something to decide
        model.add_clause(model._boolean("possible"))
    return model
