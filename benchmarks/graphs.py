"""Test graphs that `polydiag generate` does not have."""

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


def circuit() -> nx.DiGraph:
    """Twenty cells like a motor circuit: two command cells drive ten twins and two pairs."""
    graph = nx.DiGraph([(0, 1), (1, 0), (2, 3), (3, 2), (0, 2), (1, 3), (4, 2), (5, 3)])
    graph.add_edges_from([(6, 7), (7, 6), (8, 9), (9, 8)], weight=2)
    graph.add_edges_from([(a, b) for a in (0, 1) for b in (6, 8, *range(10, 20))], weight=2)
    return graph


GRAPHS = {
    "cube5": lambda: nx.hypercube_graph(5),
    "cube6": lambda: nx.hypercube_graph(6),
    "circuit": circuit,
    "foster": lambda: nx.LCF_graph(90, [17, -9, 37, -37, 9, -17], 15),
    "fullerene80": lambda: chamfer(nx.dodecahedral_graph()),
    "fullerene180": lambda: leapfrog(leapfrog(nx.dodecahedral_graph())),
    "fullerene240": lambda: chamfer(leapfrog(nx.dodecahedral_graph())),
    "hoffman-singleton": nx.hoffman_singleton_graph,
    "karate": lambda: nx.Graph(nx.karate_club_graph().edges),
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
