"""What tests share: an oracle that follows the definitions, random matrices, the command."""

import functools
import importlib.util
import itertools
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import polydiag

COMMAND = [sys.executable, "-m", "polydiag"]
BASIC = [[0, -1, 2], [0, -1, 0], [2, -1, 0]]
# Sets of entries. Some are past a machine word, or have sums that are, or agree in their low bits.
WEIGHTS = [
    [1],
    [1, -1],
    [1, 2, -3],
    [Fraction(1, 2), Fraction(1, 3), 1],
    [2**58, -(2**58), 1],
    [2**61, 2**62, -(2**62)],
    [2**63 - 1, -(2**63), 1],
    [1, 2**64, 2**64 + 1, -(2**64)],
]


@functools.cache
def coloring_vectors(n):
    vectors = [()]
    for _ in range(n):
        vectors = [(*c, k) for c in vectors for m in [max(c, default=0)] for k in range(-m, m + 2)]
    return vectors


def is_invariant(c, matrix):
    for k in range(1, max(c) + 1):
        b = [(color == k) - (color == -k) for color in c]
        w = [sum(entry * x for entry, x in zip(row, b, strict=True)) for row in matrix]
        for i, j in itertools.combinations_with_replacement(range(len(c)), 2):
            if (c[i] == c[j] and w[i] != w[j]) or (c[i] == -c[j] and w[i] != -w[j]):
                return False
    return True


def numbered(keys):
    """The coloring vector that keeps which of the tuples are equal, opposite and zero."""
    colors = {(0,) * len(keys[0]): 0}
    for key in keys:
        if key not in colors:
            color = max(colors.values()) + 1
            colors[key], colors[tuple(-x for x in key)] = color, -color
    return tuple(colors[key] for key in keys)


def brute_force(*matrices):
    """Every invariant coloring vector, as sorted tuples."""
    candidates = coloring_vectors(len(matrices[0]))
    return sorted(c for c in candidates if all(is_invariant(c, m) for m in matrices))


def random_matrix(rng, n):
    """A small integer matrix from one of several families that have many invariant subspaces."""
    entries = rng.choice([(0, 1), (0, 0, 0, 1), (-1, 0, 1), (-2, -1, 0, 0, 0, 1, 2), (0, 1, 2)])
    table = [[rng.choice(entries) for _ in range(n)] for _ in range(n)]
    types = [rng.randrange(3) % n for _ in range(n)]
    entry = rng.choice(
        [
            lambda i, j: table[i][j],
            lambda i, j: table[min(i, j)][max(i, j)] * (i != j),  # a graph
            lambda i, j: table[i][j] * (j < i),  # nilpotent
            lambda i, j: table[0][(i - j) % n],  # circulant
            lambda i, j: table[types[i]][types[j]] * (i != j),  # interchangeable cells
            lambda i, j: table[i][j] + table[-1 - i][-1 - j],  # a mirror symmetry
        ]
    )
    return [[entry(i, j) for j in range(n)] for i in range(n)]


def uncompiled(module):
    """A compiled module as an install without a compiler runs it."""
    source = Path(module.__file__).with_name(module.__name__.rpartition(".")[2] + ".py")
    spec = importlib.util.spec_from_file_location(module.__name__, source)
    plain = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(plain)
    return plain


def assert_uniform(expected, matrix, **options):
    each = 25
    drawn = Counter(polydiag.solve(matrix, sample=each * len(expected), seed=0, **options))
    assert sorted(drawn) == expected and drawn.total() == each * len(expected), matrix
    chi_square, freedom = sum((n - each) ** 2 / each for n in drawn.values()), len(expected) - 1
    assert chi_square <= freedom + 5 * (2 * freedom) ** 0.5 + 5, matrix


def as_text(matrix):
    return "".join(" ".join(map(str, row)) + "\n" for row in matrix)


def run(*arguments, stdin="", **options):
    """Run the command in a process of its own."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=120, **options
    )


def from_edges(n, edges, directed=False):
    """From (source, target) or (source, target, weight), counted from 0."""
    matrix = [[0] * n for _ in range(n)]
    for source, target, *weight in edges:
        matrix[target][source] = weight[0] if weight else 1
        if not directed:
            matrix[source][target] = matrix[target][source]
    return matrix


def random_network(rng, n):
    """A tree, a sparse network, or copies of small ones; some directed, signed or as Laplacians."""
    weights = rng.choice([(1,), (1,), (1, -1), (1, 2)])

    def sparse(size):
        pairs = [
            (rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(0, size + 1))
        ]
        return [(a, b, rng.choice(weights)) for a, b in pairs]

    family = rng.choice(["tree", "sparse", "copies", "copies around a hub"])
    edges = [(rng.randrange(i), i) for i in range(1, n)] if family == "tree" else sparse(n)
    if "copies" in family:
        edges, start = [], int("hub" in family)
        while start < n:
            size = rng.randint(1, min(4, n - start))
            island = sparse(size)
            for _ in range(min(rng.randint(1, 3), (n - start) // size)):
                edges += [(start + a, start + b, weight) for a, b, weight in island]
                edges += [(0, start)] * ("hub" in family)
                start += size
    matrix = from_edges(n, edges, directed=rng.random() < 0.3)
    if rng.random() < 0.3:
        return [[sum(r) * (i == j) - w for j, w in enumerate(r)] for i, r in enumerate(matrix)]
    return matrix


def regular_tree(children, n):
    """Each cell has so many children, level by level, until there are n cells."""
    return from_edges(n, [((i - 1) // children, i) for i in range(1, n)])


def caterpillar(hubs):
    """A path with a pair of leaves at each cell, and a tail that spoils its mirror symmetry."""
    edges = [(i, i + 1) for i in range(hubs + 2)]
    return edges + [(i, hubs + 3 + 2 * i + leaf) for i in range(hubs) for leaf in (0, 1)]
