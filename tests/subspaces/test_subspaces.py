"""`verify`, `closure` and `quotient`."""

import random
from fractions import Fraction

import helpers
import pytest

import polydiag
from polydiag import Coloring, InputError, NotInvariantError
from polydiag.deadline import Deadline
from polydiag.families import family
from polydiag.subspaces import refinement

PATH = [[0, 1, 0], [1, 0, 1], [0, 1, 0]]


def random_cases(seed):
    """Matrices, with their invariant subspaces by brute force."""
    rng = random.Random(seed)
    for _ in range(30):
        n = rng.randint(1, 5)
        matrices = [helpers.random_matrix(rng, n) for _ in range(rng.choice([1, 1, 2]))]
        yield rng, matrices, list(map(Coloring, helpers.brute_force(*matrices)))


def product(a, b):
    columns = list(zip(*b, strict=True))
    return [[sum(x * y for x, y in zip(r, c, strict=True)) for c in columns] for r in a]


@pytest.fixture
def path_file(tmp_path):
    (tmp_path / "M.txt").write_text(helpers.as_text(PATH))
    return tmp_path / "M.txt"


def test_verify_against_brute_force():
    for _, (matrix, *also), invariant in random_cases(0):
        vectors = helpers.coloring_vectors(len(matrix))
        verdict = polydiag.verify(matrix, vectors, also=also)
        assert verdict.checked == len(vectors)
        assert [c for k, c in enumerate(vectors) if k not in verdict.failures] == invariant


@pytest.mark.parametrize("seed", range(3))
def test_closure_against_brute_force(seed):
    for rng, (matrix, *also), invariant in random_cases(seed):
        n = len(matrix)
        for vector in [None, *rng.choices(helpers.coloring_vectors(n), k=15)]:
            around = [c for c in invariant if c.contains(vector or [1] * n)]
            smallest = polydiag.closure(matrix, vector, also=also)
            assert smallest in around
            assert all(c.contains(smallest) for c in around)


def naive_closure(matrices, coloring):
    """Tell the cells apart by their inputs from every color, until nothing changes."""
    while True:
        sums = [product(matrix, coloring.basis()) for matrix in matrices]
        keys = [(c, *(x for rows in sums for x in rows[i])) for i, c in enumerate(coloring)]
        if (finer := Coloring(helpers.numbered(keys))) == coloring:
            return coloring
        coloring = finer


@pytest.mark.parametrize("weights", helpers.WEIGHTS)
def test_closure_against_naive_refinement(weights):
    """Large enough that skipping the largest part of a split matters."""
    rng = random.Random(0)

    def banded(n):
        steps = {rng.randrange(n): rng.choice(weights) for _ in range(2)}
        return [[steps.get(abs(i - j), 0) for j in range(n)] for i in range(n)]

    def sparse(n):
        table = helpers.random_network(rng, n)
        return [[w and w * rng.choice(weights) for w in row] for row in table]

    for _ in range(25):
        n = rng.randint(10, 24)
        matrices = [rng.choice([banded, sparse])(n) for _ in range(rng.choice([1, 1, 2]))]
        period = rng.choices([0, 0, 1, 1, -1], k=rng.randint(1, 4))
        start = Coloring.from_labels((period * n)[:n])
        found = polydiag.closure(matrices[0], start, also=matrices[1:])
        assert found == naive_closure(matrices, start)


def test_closure_tells_apart_sums_that_agree_in_64_bits():
    matrix = [[2**62] * 4 + [0], *[[0] * 5] * 4]
    assert polydiag.closure(matrix) == (1, 2, 2, 2, 2)


def test_closure_looks_at_the_time(monkeypatch):
    monkeypatch.setattr(refinement, "backstop", lambda: Deadline(0))
    with pytest.raises(polydiag.IncompleteError):
        polydiag.closure(family("path", 30_000))


def test_closure_reads_each_cell_of_a_path_a_few_times(monkeypatch):
    plain, read = helpers.uncompiled(refinement), []
    feed = plain._SignedPartition._feed

    def counting(partition, outputs, first, last):
        read.extend(range(first, last))
        feed(partition, outputs, first, last)

    monkeypatch.setattr(plain._SignedPartition, "_feed", counting)
    monkeypatch.setattr(refinement, "coarsest", plain.coarsest)
    n = 20_000
    assert list(polydiag.closure(family("path", n))) == [min(i + 1, n - i) for i in range(n)]
    assert n <= len(read) < 3 * n


def test_quotient_against_the_pseudoinverse_and_its_subspaces_lift():
    for rng, matrices, invariant in random_cases(4):
        for c in rng.choices([c for c in invariant if c.dimension], k=3):
            quotient, basis = polydiag.quotient(matrices[0], c, also=matrices[1:]), c.basis()
            columns = zip(*basis, strict=True)
            inverse = [[Fraction(x, sum(map(abs, column))) for x in column] for column in columns]
            expected = [product(inverse, product(matrix, basis)) for matrix in matrices]
            assert [matrix.tolist() for matrix in quotient.matrices] == expected
            lifted = sorted(map(quotient.lift, helpers.brute_force(*expected)))
            assert lifted == [other for other in invariant if c.contains(other)]


@pytest.mark.parametrize(
    ("vector", "reason"),
    [
        ([1, 1, 1], "cells 1 and 2 are equal, but receive 1/2 and 1 from the color of cell 1"),
        ([1, -1, 1], "cells 1 and 2 are opposite, but receive -1/2 and 1 from"),
        ([1, 1, 1], "(off by 1/2)"),
        ([0, 5, 0], "cell 1 is zero, but receives 1/2 from the color of cell 2"),
    ],
)
def test_reasons(vector, reason):
    matrix = [[Fraction(entry, 2) for entry in row] for row in PATH]
    assert reason in polydiag.verify(matrix, vector).failures[0]
    with pytest.raises(NotInvariantError):
        polydiag.quotient(matrix, vector)


@pytest.mark.parametrize("function", [polydiag.verify, polydiag.closure, polydiag.quotient])
@pytest.mark.parametrize("vector", [[1, 2], "1 2", "1 x 1", [1, 0.5, 1], 7])
def test_bad_vectors(function, vector):
    with pytest.raises(InputError):
        function(PATH, vector)


def test_verify_command(path_file):
    good = helpers.run("verify", path_file, stdin="1 2 1\r\n\n# a comment\n-3,0,3\n")
    assert (good.returncode, good.stdout, good.stderr) == (0, "2 of 2 invariant\n", "")
    bad = helpers.run("verify", path_file, stdin="1 2 1\n1 1 1\n")
    assert bad.returncode == 1
    assert bad.stdout.startswith("line 2: not invariant: cells 1 and 2")
    malformed = helpers.run("verify", path_file, stdin="1 2\n1 1 1\n")
    assert malformed.returncode == 2
    assert "standard input, line 1: the vector has 2 entries" in malformed.stderr
    assert helpers.run("verify", "-", stdin="0\n").returncode == 2


def test_ways_to_give_a_vector(path_file):
    vector_file = path_file.with_name("vector.txt")
    vector_file.write_text("-4\n0\n4\n", encoding="utf-16")
    for argument in ("-1,0,1", "-1 0 1", "-", f"@{vector_file}"):
        result = helpers.run("closure", path_file, argument, "--format", "subspace", stdin="1 0 -1")
        assert (result.stdout, result.stderr) == ("(a, 0, -a)\n", "")
    assert "cannot read" in helpers.run("closure", path_file, "@missing").stderr


def test_quotient_command(path_file):
    assert helpers.run("quotient", path_file, "1 2 1").stdout == "0 1\n2 0\n"
    assert helpers.run("quotient", path_file, "1 1 1").returncode == 1
    zero = helpers.run("quotient", path_file, "0 0 0")
    assert (zero.returncode, zero.stdout) == (2, "")
    assert "zero subspace" in zero.stderr


def test_a_large_quotient_is_sparse_and_reads_back(tmp_path):
    n = 10_001
    edges = tmp_path / "edges.txt"
    edges.write_text("".join(f"{i} {i + 1} 1/3\n" for i in range(1, n)))
    singletons = " ".join(map(str, range(1, n + 1)))
    quotient = helpers.run("quotient", edges, "-", "--undirected", stdin=singletons).stdout
    assert quotient.splitlines()[1:3] == [f"{n} {n} {2 * n - 2}", "1 2 1/3"]
    mirror = helpers.run("closure", "-", stdin=quotient).stdout.split()
    assert list(map(int, mirror)) == [min(i + 1, n - i) for i in range(n)]
