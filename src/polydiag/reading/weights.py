"""`--weight` and `--edge-type` for matrices, which have no column to choose or to leave out."""

import dataclasses
from itertools import chain

from polydiag.network import Matrix, Network, Rational
from polydiag.reading.limits import check_layers
from polydiag.reading.request import NONE, Request


def applied(network: Network, request: Request, by_weight: bool) -> Network:
    matrices = network.matrices
    if request.weight == NONE and "weight" not in request.used:
        matrices = [Matrix(m.starts, m.columns, [1] * len(m.columns)) for m in matrices]
        network = dataclasses.replace(network, matrices=matrices)
    if request.edge_type == NONE and len(matrices) > 1:
        total = Matrix.from_entries(network.n, chain(*map(Matrix.entries, matrices)))
        network = dataclasses.replace(network, matrices=[total], edge_types=())
    return _typed_by_weight(network) if by_weight else network


def _typed_by_weight(network: Network) -> Network:
    """A matrix of ones for each distinct nonzero entry, in ascending order."""
    check_layers(sum(len(set(m.integers)) for m in network.matrices), network.n)
    layers, titles = [], []
    for matrix, title in zip(network.matrices, network.titles, strict=False):
        places: dict[Rational, list[tuple[int, int, Rational]]] = {}
        for i, j, entry in matrix.entries():
            places.setdefault(entry, []).append((i, j, 1))
        for entry in sorted(places):
            layers.append(Matrix.from_entries(network.n, places[entry]))
            titles.append(f"{title} {entry}".lstrip())
    return dataclasses.replace(network, matrices=layers, edge_types=titles) if layers else network
