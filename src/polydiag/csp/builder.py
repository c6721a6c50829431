"""Network and query in, model out."""

from typing import get_args

from polydiag.csp import pairs, paper, quotient, reduced
from polydiag.csp.backend import Check
from polydiag.csp.model import Form, Model
from polydiag.errors import InputError, TooLarge
from polydiag.network import Network
from polydiag.phases import phase
from polydiag.query import Query

BUILDERS = {"reduced": reduced, "pairs": pairs, "paper": paper}
MAX_TERMS = 25_000_000  # CP-SAT takes about 200 bytes for each


def check_buildable(name: str, network: Network, query: Query, form: Form) -> None:
    """Refuse at once what would otherwise fill the memory."""
    if name not in BUILDERS:
        raise InputError(f"unknown model {name!r}; choose from {', '.join(BUILDERS)}")
    if form not in get_args(Form):
        raise InputError(f"unknown form {form!r}; choose from {', '.join(get_args(Form))}")
    size = BUILDERS[name].size(network, query, form)
    if query.quotient and name != "reduced":
        size += quotient.size(network.preserved, query.quotient[0].n)
    if size > MAX_TERMS:
        raise TooLarge(
            f"the {name} model of these {network.n} cells would have about {size // 10**6:,} "
            f"million terms, past the limit of {MAX_TERMS // 10**6} million; use --backend native"
        )


@phase("building the model")
def build(name: str, network: Network, query: Query, form: Form, check: Check) -> Model:
    """Build a model, calling `check` often so that it can raise to stop the work."""
    check_buildable(name, network, query, form)
    model: Model = BUILDERS[name].build(network, query, form, check)
    if name != "reduced":  # which has shorter ways to say all this
        model._add_query(check)
        if query.quotient:
            quotient.add_quotient(model, network.preserved, query.quotient, check)
    return model
