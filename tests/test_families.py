import os
import subprocess
import sysconfig
from pathlib import Path

import helpers
import igraph
import networkx as nx
import pytest

import polydiag

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.mark.parametrize(
    ("arguments", "graph"),
    [
        (["zero", 3], nx.empty_graph(3)),
        (["path", 1], nx.path_graph(1)),
        (["path", 5], nx.path_graph(5)),
        (["cycle", 3], nx.cycle_graph(3)),
        (["complete", 4], nx.complete_graph(4)),
        (["grid", 3], nx.grid_2d_graph(3, 3)),
        (["grid", 2, 3, 4], nx.grid_graph([4, 3, 2])),
        (["torus", 3, 4], nx.grid_2d_graph(3, 4, periodic=True)),
        (["hypercube", 4], nx.hypercube_graph(4)),
        (["petersen"], nx.petersen_graph()),
    ],
)
def test_families_agree_with_networkx(arguments, graph):
    nodes = sorted(graph)
    assert polydiag.generate(*arguments) == nx.to_numpy_array(graph, nodes).tolist()
    laplacian = nx.laplacian_matrix(graph, nodes).toarray().tolist()
    assert polydiag.generate(*arguments, laplacian=True) == laplacian


def test_the_buckyball():
    graph = igraph.Graph.Adjacency(polydiag.generate("buckyball"), mode="undirected")
    assert (graph.degree(), graph.girth(), graph.count_automorphisms()) == ([3] * 60, 5, 120)


@pytest.mark.parametrize(
    "arguments",
    [["wheel", 5], ["cycle"], ["cycle", 2], ["path", 2.5], ["petersen", 5], ["hypercube", 10**12]],
)
def test_bad_arguments(arguments):
    with pytest.raises(polydiag.InputError):
        polydiag.generate(*arguments)


@pytest.mark.parametrize(
    ("folder", "arguments"),
    [
        ("petersen", "petersen"),
        ("cycle50", "cycle 50 --laplacian"),
        ("path100", "path 100 --laplacian"),
        ("buckyball", "buckyball"),
    ],
)
def test_the_examples_are_what_the_command_prints(folder, arguments):
    printed = helpers.run("generate", *arguments.split()).stdout
    assert printed == (EXAMPLES / folder / "M.txt").read_text()


def run_script(*files, folder):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    command = ["sh", EXAMPLES / "solve-all.sh", *files]
    return subprocess.run(
        command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )


def test_the_script_solves_every_example(tmp_path):
    result = run_script(folder=tmp_path)
    rows = [line.split("\t") for line in result.stdout.splitlines()]
    counts = {Path(file).parent.name: int(count) for count, file in rows}
    basic = len(helpers.brute_force(helpers.BASIC))
    assert result.returncode == 0
    assert counts == {
        "basic": basic,
        "petersen": 240,
        "cycle50": 250,
        "path100": 20,
        "buckyball": 1244,
    }


def test_the_script_goes_on_after_a_bad_file(tmp_path, save):
    result = run_script("missing", save("0 1\n1 0\n", "a b.txt").name, folder=tmp_path)
    assert (result.returncode, result.stdout) == (1, "4\ta b.txt\n")
    assert "missing" in result.stderr
