"""Every back end but the native search: a network in, its colorings out.

Each is imported only when it is chosen. Read `registry` first.
"""

import functools
from collections.abc import Generator

from polydiag.coloring import Coloring
from polydiag.deadline import Deadline
from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.query import Query
from polydiag.solvers import registry


def colorings(
    name: str, network: Network, query: Query, model: str | None, deadline: Deadline
) -> Generator[Coloring, None, None]:
    """The subspaces from one model of the whole network. Closing the generator stops the search."""
    if name == "split-cir":
        from polydiag.solvers import split_cir

        return split_cir.colorings(network, query, deadline)

    from polydiag.csp import builder
    from polydiag.solvers.worker import solutions

    backend, chosen = registry.load(name), model or "reduced"
    build = functools.partial(builder.build, chosen, network, query, backend.form)
    return solutions(name, backend, build, deadline)


def check(name: str, network: Network, query: Query, model: str | None) -> None:
    """Raise at once what would otherwise come later, such as a wrong name or kind."""
    if name == "split-cir":
        if model is not None:
            raise InputError("split-cir uses no constraint model; leave out --model")
        if query.kind != "synchrony":
            raise InputError("split-cir finds only synchrony subspaces; add --kind synchrony")
        return
    form = registry.load(name).form
    if model not in (None, "reduced"):
        from polydiag.csp import builder

        builder.check_buildable(model, network, query, form)
