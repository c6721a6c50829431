"""The compiled scans agree with NetworkX."""

import random
from collections import Counter

import networkx
import pytest
from helpers import random_network

import polydiag
from polydiag.by_parts import scans
from polydiag.network import Matrix


def networks(scale):
    rng = random.Random(scale)
    for _ in range(150):
        rows = [[scale * w for w in row] for row in random_network(rng, rng.randint(1, 30))]
        graph = networkx.DiGraph()
        graph.add_nodes_from(range(len(rows)))
        arrows = ((j, i, w) for i, row in enumerate(rows) for j, w in enumerate(row))
        graph.add_weighted_edges_from((j, i, w) for j, i, w in arrows if w and i != j)
        yield rows, graph


@pytest.mark.parametrize("scale", [1, 10**30])
def test_degrees_and_upstream_cells(scale):
    for rows, graph in networks(scale):
        matrix, signs = Matrix.from_rows(rows), {w > 0 for *_, w in graph.edges(data="weight")}
        degrees = [abs(degree) for _, degree in graph.in_degree(weight="weight")]
        assert scans.degrees(matrix) == (degrees if len(signs) < 2 else None)
        assert sorted(scans.upstream(matrix, 0)) == sorted({0, *networkx.ancestors(graph, 0)})


@pytest.mark.parametrize("scale", [1, 10**30])
def test_connected_sets(scale):
    repeated = 0
    for rows, graph in networks(scale):
        colors = polydiag.closure(rows)
        alone, kinds = scans.connected_sets([Matrix.from_rows(rows)], colors)
        sizes = Counter(colors)
        assert list(alone) == [cell for cell in graph if sizes[colors[cell]] == 1]
        graph.remove_nodes_from(alone)
        graph.add_edges_from([(cell, colors.index(colors[cell])) for cell in graph])
        found = []
        for size, cells in kinds:
            sets = [list(cells[k : k + size]) for k in range(0, len(cells), size)]
            blocks = {
                tuple((rows[i][j] * (i != j), colors[i] == colors[j]) for i in own for j in own)
                for own in sets
            }
            assert len(blocks) == 1
            found, repeated = found + sets, repeated + len(sets) - 1
        assert sorted(found) == sorted(map(sorted, networkx.weakly_connected_components(graph)))
    assert repeated


def test_zero_cells_are_never_alone():
    alone, ((size, cells),) = scans.connected_sets([Matrix.from_rows([[1]])], [0])
    assert (list(alone), size, list(cells)) == ([], 1, [0])
