"""Test graphs that `polydiag generate` does not have."""

import itertools
from collections.abc import Sequence
from pathlib import Path

import networkx as nx
from harness import Bench


def faces(fullerene: nx.Graph) -> list[tuple[object, ...]]:
    return [tuple(cycle) for cycle in nx.simple_cycles(fullerene, length_bound=6)]


def leapfrog(fullerene: nx.Graph) -> nx.Graph:
    """The truncated dual, with three times the vertices: one for each side of each edge."""
    graph, sides = nx.Graph(), {}
    for face in faces(fullerene):
        edges = [frozenset(edge) for edge in nx.utils.pairwise(face, cyclic=True)]
        nx.add_cycle(graph, [(face, edge) for edge in edges])
        for edge in edges:
            sides.setdefault(edge, []).append((face, edge))
    graph.add_edges_from(sides.values())
    return nx.convert_node_labels_to_integers(graph)


def chamfer(fullerene: nx.Graph) -> nx.Graph:
    """Each edge becomes a hexagon, which gives four times the vertices."""
    graph = nx.Graph()
    for face in faces(fullerene):
        nx.add_cycle(graph, [(face, vertex) for vertex in face])
        graph.add_edges_from((vertex, (face, vertex)) for vertex in face)
    return nx.convert_node_labels_to_integers(graph)


def hexads() -> list[frozenset[int]]:
    """The Steiner system S(3, 6, 22): the Golay code's words of weight 7 through one point."""
    words = [0]
    for shift in range(12):
        words += [word ^ 0b110001110101 << shift for word in words]
    heavy = (word for word in sorted(words) if word.bit_count() == 7 and word >> 22)
    return [frozenset(k for k in range(22) if word >> k & 1) for word in heavy]


def meeting(sets: Sequence[frozenset[int]], common: int) -> nx.Graph:
    """Sets are adjacent if they share so many points."""
    pairs = itertools.combinations(range(len(sets)), 2)
    return nx.Graph((i, j) for i, j in pairs if len(sets[i] & sets[j]) == common)


def higman_sims() -> nx.Graph:
    """The hexads, their points, and one vertex more."""
    graph = meeting(hexads(), 0)
    graph.add_edges_from((i, 77 + point) for i, hexad in enumerate(hexads()) for point in hexad)
    graph.add_edges_from((77 + point, 99) for point in range(22))
    return graph


GRAPHS = {
    "adjacency48": lambda: nx.cycle_graph(48),
    "cube5": lambda: nx.hypercube_graph(5),
    "cube6": lambda: nx.hypercube_graph(6),
    "cube7": lambda: nx.hypercube_graph(7),
    "cube8": lambda: nx.hypercube_graph(8),
    "foster": lambda: nx.LCF_graph(90, [17, -9, 37, -37, 9, -17], 15),
    "fullerene80": lambda: chamfer(nx.dodecahedral_graph()),
    "fullerene180": lambda: leapfrog(leapfrog(nx.dodecahedral_graph())),
    "fullerene240": lambda: chamfer(leapfrog(nx.dodecahedral_graph())),
    "higman-sims": higman_sims,
    "hoffman-singleton": nx.hoffman_singleton_graph,
    "johnson10": lambda: meeting(list(map(frozenset, itertools.combinations(range(10), 3))), 2),
    "karate": lambda: nx.Graph(nx.karate_club_graph().edges),
    "m22": lambda: meeting(hexads(), 0),
    "paley17": lambda: nx.paley_graph(17),
    "paley29": lambda: nx.paley_graph(29),
}


def matrix(bench: Bench, case: str) -> Path:
    """Like `bench.matrix`, with these graphs and random cubic ones."""
    path = bench.scratch / case / "M.txt"
    if path.exists():
        return path
    if case.startswith("cubic"):
        graph = nx.random_regular_graph(3, int(case.removeprefix("cubic")), seed=1)
    elif case in GRAPHS:
        graph = GRAPHS[case]()
    else:
        return bench.matrix(case)
    path.parent.mkdir()
    with path.open("w") as file:
        for row in nx.to_numpy_array(graph, sorted(graph), dtype=int).T:
            print(*row.tolist(), file=file)
    return path
