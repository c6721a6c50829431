"""Other programs' writers, and ours, against the readers."""

import random
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from helpers import brute_force

import polydiag
from polydiag.network import Matrix
from polydiag.writing.matrices import format_matrix


def digraph(a):
    return nx.from_numpy_array(a.T, create_using=nx.DiGraph)


def frame(a):
    names = [f"cell {k}" for k in range(len(a))]
    return pd.DataFrame(a, names, names)


def edge_list(path, a):
    edges = nx.generate_edgelist(nx.relabel_nodes(digraph(a), lambda k: k + 1), data=["weight"])
    path.write_text(f"{len(a)}\nsource target weight\n" + ("\n".join(edges) or "1 1 0"))


def triplets(path, a):
    path.write_text("".join(f"{i + 1} {j + 1} {x}\n" for (i, j), x in np.ndenumerate(a)))


def as_igraph(a):
    return igraph.Graph.Weighted_Adjacency(a.T.tolist(), mode="directed")


def text(make):
    return lambda path, a: path.write_text(make(a))


WRITERS = {
    "savetxt.txt": np.savetxt,
    "savetxt.txt.gz": lambda path, a: np.savetxt(path, a, delimiter=",", header="a title"),
    "print.txt": text(lambda a: np.array2string(a, precision=17, max_line_width=60)),
    "lists.json": text(lambda a: str(a.tolist())),
    "matlab.m": text(
        lambda a: "M = [" + ";".join(" ".join(f"{x:.15g}" for x in r) for r in a) + "];"
    ),
    "mathematica.m": text(
        lambda a: str(a.tolist()).replace("[", "{").replace("]", "}").replace("e", "*^")
    ),
    "pandas.csv": lambda path, a: pd.DataFrame(a).to_csv(path),
    "labelled.csv": lambda path, a: frame(a).to_csv(path),
    "reversed.csv": lambda path, a: frame(a).iloc[:, ::-1].to_csv(path),
    "german.csv": lambda path, a: frame(a).to_csv(
        path, sep=";", decimal=",", float_format="%.15g", encoding="cp1252", lineterminator="\r\n"
    ),
    "unicode.txt": lambda path, a: frame(a).to_csv(path, sep="\t", encoding="utf-16"),
    "labelled.xlsx": lambda path, a: frame(a).to_excel(path),
    "plain.xlsx": lambda path, a: frame(a).to_excel(path, header=False, index=False),
    "edges.txt": edge_list,
    "wam.txt": triplets,
    "array.mtx": scipy.io.mmwrite,
    "coordinate.mtx": lambda path, a: scipy.io.mmwrite(path, scipy.sparse.coo_array(a)),
    "networkx.graphml": lambda path, a: nx.write_graphml(digraph(a), path),
    "networkx.gml": lambda path, a: nx.write_gml(digraph(a), path),
    "networkx.net": lambda path, a: nx.write_pajek(digraph(a), path),
    "igraph.graphml": lambda path, a: as_igraph(a).write_graphml(str(path)),
    "igraph.gml": lambda path, a: as_igraph(a).write_gml(str(path)),
    "igraph.net": lambda path, a: as_igraph(a).write_pajek(str(path)),
    "c.npy": np.save,
    "fortran.npy": lambda path, a: np.save(path, np.asfortranarray(a)),
    "dense.npz": np.savez,
    "sparse.npz": lambda path, a: scipy.sparse.save_npz(path, scipy.sparse.csr_array(a)),
    "dense.mat": lambda path, a: scipy.io.savemat(path, {"A": a}),
    "sparse.mat": lambda path, a: scipy.io.savemat(path, {"A": scipy.sparse.csc_array(a)}),
}
ENTRIES = [0, 0, 0, 1, 1, -1, 2, 1200, *map(Fraction, ["1/10", "3/10", "1/3", "-22/7"])]


def written_and_read(folder, name, matrix):
    WRITERS[name](folder / name, np.array(matrix, float))
    return polydiag.show(folder / name, **{"directed": True} if name == "edges.txt" else {})


@pytest.mark.filterwarnings("ignore:.*nearly agree")
@pytest.mark.parametrize("name", WRITERS)
def test_random_matrices(tmp_path, name):
    rng = random.Random(name)
    for n in [1, *[2, 3, 4] * 5, 7, 12]:
        matrix = [[rng.choice(ENTRIES) for _ in range(n)] for _ in range(n)]
        assert written_and_read(tmp_path, name, matrix).matrices == [matrix]


@pytest.mark.parametrize("name", WRITERS)
def test_one_sample_gives_the_same_subspaces(tmp_path, name):
    tenths = [[0, 1, 2, 0], [3, 0, 0, 0], [3, 0, 0, 0], [0, -5, 8, 0]]
    expected = brute_force(tenths)
    assert expected != brute_force([list(column) for column in zip(*tenths, strict=True)])
    found = written_and_read(tmp_path, name, [[0.1 * x for x in row] for row in tenths])
    assert sorted(polydiag.solve(found)) == expected


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_and_sparse6(show, encode):
    for seed, n in enumerate([*range(1, 18)] * 8 + [32, 62, 63, 64, 100]):
        graph = nx.gnp_random_graph(n, 0.1 + seed % 5 / 5, seed)
        found = show(encode(graph, header=seed % 2 == 0))
        assert found.matrices == [nx.to_numpy_array(graph).tolist()]


def test_digraph6(show):
    rng = random.Random(3)
    for n in range(1, 14):
        arrows = [[rng.randrange(2) for _ in range(n)] for _ in range(n)]
        bits = "".join(str(bit) for row in arrows for bit in row) + "00000"
        data = "".join(chr(63 + int(bits[k : k + 6], 2)) for k in range(0, n * n, 6))
        assert show(f"&{chr(63 + n)}{data}\n", transpose=True).matrices == [arrows]


def test_our_own_output(show):
    rng = random.Random(4)
    entries = [*ENTRIES, 10**30 + 1, Fraction(10**17 + 1, 3 * 10**17)]
    for n in [1, 2, 3, 4, 5] * 40:
        matrix = [[rng.choice(entries) for _ in range(n)] for _ in range(n)]
        assert show("\n".join(format_matrix(Matrix.from_rows(matrix)))).matrices == [matrix]
