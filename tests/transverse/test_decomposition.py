"""Blocks against the definition, against character theory, and against planted structure."""

import itertools
import operator
import random
from collections import Counter
from fractions import Fraction

import helpers
import networkx
import numpy as np
import pytest

import polydiag
from polydiag.api import blocks as api
from polydiag.api.blocks import table
from polydiag.transverse import decomposition, layers, pieces, semisimple

pytestmark = pytest.mark.filterwarnings("error::polydiag.PolydiagWarning")

COLUMNS = operator.attrgetter("size", "equivalence_class", "colors")


def kernel(a):
    _, values, rows = np.linalg.svd(a)
    return rows[(values > 1e-7).sum() :]


def intertwiners(these, those):
    one, other = np.eye(len(these[0])), np.eye(len(those[0]))
    pairs = zip(these, those, strict=True)
    return kernel(np.vstack([np.kron(a, other) - np.kron(one, b.T) for a, b in pairs]))


def is_irreducible(generators):
    """By Wedderburn: the commutant is a division algebra, and the algebra is all it leaves."""
    n = len(generators[0])
    span = np.eye(n).reshape(1, -1)
    while True:
        words = [(g @ span.reshape(-1, n, n)).reshape(-1, n * n) for g in generators]
        _, values, rows = np.linalg.svd(np.vstack([span, *words]), full_matrices=False)
        if (values > 1e-7).sum() == len(span):
            break
        span = rows[: (values > 1e-7).sum()]
    commutant = intertwiners(generators, generators).reshape(-1, n, n)
    signs = np.linalg.eigvalsh(np.einsum("aij,bji->ab", commutant, commutant))
    is_division = (signs > -1e-7).sum() == 1
    return is_division and len(span) * len(commutant) == n * n


def check_form(found, matrices):
    """The basis is orthonormal, transverse, on one color a column, and triangularizes."""
    c, basis = found.coloring, found.basis
    whole = np.hstack([np.array(c.basis()).reshape(len(c), -1), basis])
    assert whole.shape == (len(c), len(c))
    assert np.allclose(whole.T @ basis, np.eye(len(c))[:, c.dimension :], atol=1e-12)
    assert not basis[np.abs(c)[:, None] != found.coordinate_colors].any()
    number = np.repeat(range(len(found)), [block.size for block in found])
    for k, matrix in enumerate(np.array(matrices, float)):
        tolerance = 1e-9 * np.abs(matrix).max()
        assert np.abs(basis.T @ matrix @ basis - found.matrices[k]).max(initial=0) <= tolerance
        assert not found.matrices[k][number[:, None] > number].any()
        for j, block in enumerate(found):
            assert (block.matrices[k] == found.matrices[k][np.ix_(number == j, number == j)]).all()
            assert (block.basis == basis[:, number == j]).all()
            assert block.colors == tuple(sorted(set(block.coordinate_colors)))
    assert found.residual < 1e-9
    assert found.confirmed


def certified(matrices, vector, **options):
    """By Jordan and Hölder, any triangular form with irreducible blocks has the same ones."""
    found = polydiag.blocks(matrices[0], vector, also=matrices[1:], **options)
    check_form(found, matrices)
    rows = table(matrices[0], vector, also=matrices[1:], **options)
    assert list(map(COLUMNS, rows)) == list(map(COLUMNS, found))
    colors = range(found.coloring.dimension + 1)
    actions = [
        [*block.matrices, *(np.diag(block.coordinate_colors == k) * 1.0 for k in colors)]
        for block in found
    ]
    assert all(map(is_irreducible, actions))
    for (a, these), (b, those) in itertools.combinations(zip(found, actions, strict=True), 2):
        is_equivalent = a.size == b.size and len(intertwiners(these, those)) > 0
        assert is_equivalent == (a.equivalence_class == b.equivalence_class)
    return found


def classes(found):
    """The size and the number of copies of each class."""
    copies = Counter((block.equivalence_class, block.size) for block in found)
    return sorted((size, count) for (_, size), count in copies.items())


@pytest.mark.parametrize("seed", range(60))
def test_random_networks(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 8)
    family = rng.choice([helpers.random_matrix, helpers.random_network])
    matrices = [family(rng, n) for _ in range(rng.choice([1, 1, 2]))]
    options = {"cell_types": rng.choices("ab", k=n)} if seed % 5 == 0 else {}
    patterns = list(polydiag.solve(matrices[0], also=matrices[1:], sort=True, limit=40, **options))
    for c in [patterns[0], *rng.sample(patterns, min(4, len(patterns)))]:
        certified(matrices, c, **options)


@pytest.mark.parametrize("family", [("petersen",), ("hypercube", 4)])
def test_every_orbit(family):
    matrix = polydiag.generate(*family)
    for c in polydiag.solve(matrix, kind="synchrony", up_to_symmetry=True):
        found = certified([matrix], c)
        assert np.allclose(found.matrices[0], found.matrices[0].T)


def regular(*generators):
    """The permutation matrices of some permutations, in the group that they generate."""
    group = [tuple(range(len(generators[0])))]
    for g in group:
        group += {tuple(s[i] for i in g) for s in generators}.difference(group)
    return [
        np.array([[tuple(s[i] for i in g) == h for g in group] for h in group], int)
        for s in generators
    ]


GROUPS = {  # generators, and the real irreducible constituents of the regular representation
    "cyclic 7": ([(1, 2, 3, 4, 5, 6, 0)], [(1, 1)] + [(2, 1)] * 3),
    "dihedral 5": ([(1, 2, 3, 4, 0), (0, 4, 3, 2, 1)], [(1, 1)] * 2 + [(2, 2)] * 2),
    "quaternion": ([(1, 2, 3, 0, 5, 6, 7, 4), (4, 7, 6, 5, 2, 1, 0, 3)], [(1, 1)] * 4 + [(4, 1)]),
    "dicyclic 3": (
        [(1, 2, 0, 3, 4, 5, 6), (0, 2, 1, 4, 5, 6, 3)],
        [(1, 1), (1, 1), (2, 1), (2, 2), (4, 1)],
    ),
    "Frobenius 21": ([(1, 2, 3, 4, 5, 6, 0), (0, 2, 4, 6, 1, 3, 5)], [(1, 1), (2, 1), (6, 3)]),
    "alternating 5": ([(1, 2, 3, 4, 0), (1, 2, 0, 3, 4)], [(1, 1), (3, 3), (3, 3), (4, 4), (5, 5)]),
}


@pytest.mark.parametrize("name", GROUPS)
def test_cayley_digraphs_follow_the_character_table(name):
    generators, expected = GROUPS[name]
    matrices = regular(*generators)
    n = len(matrices[0])
    assert classes(certified(matrices, [0] * n)) == expected
    assert classes(certified(matrices, [1] * n)) == expected[1:]


@pytest.mark.parametrize("name", GROUPS)
def test_undirected_covers_follow_it_too(name):
    """Two copies of the group, with a matching for each generator and for 1: each block doubles."""
    generators, expected = GROUPS[name]
    matrices = regular(*generators)
    n = len(matrices[0])
    halves = [np.kron([[0, 1], [0, 0]], g) for g in [np.eye(n, dtype=int), *matrices]]
    found = certified([half + half.T for half in halves], [1] * n + [2] * n)
    assert classes(found) == [(2 * size, copies) for size, copies in expected[1:]]


def cover(rng):
    """A random cover of a small network, and its fibers, of which some may be zero."""
    a, b = (regular(*GROUPS[rng.choice(list(GROUPS)[:4])][0]) * 2)[:2]
    voltages, base = [a, b, a @ b, a @ a, a @ a.T], rng.randint(1, 3)
    matrices = np.zeros((rng.randint(1, 2), base, len(a), base, len(a)), int)
    for _ in range(rng.randint(1, 7)):
        k, i, j = rng.randrange(len(matrices)), rng.randrange(base), rng.randrange(base)
        matrices[k, i, :, j] += rng.choice([1, 1, -1, 2]) * rng.choice(voltages)
    matrices = matrices.reshape(len(matrices), base * len(a), -1)
    if rng.random() < 0.5:
        matrices = matrices + matrices.transpose(0, 2, 1)
    signs = np.array(rng.choices([1, -1], k=base * len(a)))
    fibers = np.repeat(rng.choices([0, 1, 2, 3], k=base), len(a))
    return list(matrices * signs * signs[:, None]), fibers * signs


@pytest.mark.parametrize("seed", [*range(30), 827])
def test_random_covers(seed):
    matrices, fibers = cover(random.Random(seed))
    certified(matrices, polydiag.closure(matrices[0], fibers, also=matrices[1:]))


QUATERNIONS = [
    [[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]],
    [[0, 0, -1, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, -1, 0, 0]],
]
SIMPLE = [  # two generators each, and the sizes of the real blocks
    ([[[1]], [[2]]], [1]),
    ([[[0]], [[2]]], [1]),
    ([[[0, -1], [1, 0]], [[1, 0], [0, 1]]], [2]),
    ([[[0, 2], [1, 0]], [[1, 2], [1, 1]]], [1, 1]),
    ([[[0, 0, 2], [1, 0, 0], [0, 1, 0]], np.zeros((3, 3), int)], [1, 2]),
    ([[[0, 1], [0, 0]], [[0, 0], [1, 0]]], [2]),
    (QUATERNIONS, [4]),
]


def planted(rng):
    """A block triangular pair with known constituents, hidden by a change of basis."""
    chosen = rng.choices(rng.sample(SIMPLE, 2), k=rng.randint(2, 4))
    n = sum(sum(sizes) for _, sizes in chosen)
    matrices, start = np.zeros((2, n, n), object), 0
    for generators, sizes in chosen:
        end = start + sum(sizes)
        matrices[:, start:end, start:end] = generators
        for _ in range(rng.choice([0, 1, 3]) * (end < n)):
            matrices[rng.randrange(2), rng.randrange(start, end), rng.randrange(end, n)] = 1
        start = end
    for _ in range(2 * n):
        (i, j), sign = rng.sample(range(n), 2), rng.choice([-1, 1])
        matrices[:, i] += sign * matrices[:, j]
        matrices[:, :, j] -= sign * matrices[:, :, i]
    return matrices, chosen


@pytest.mark.parametrize("seed", [*range(40), 974, 1036, 1627, 3157])
def test_planted_extensions(seed):
    matrices, chosen = planted(random.Random(seed))
    found = polydiag.blocks(
        matrices[0].tolist(), [0] * len(matrices[0]), also=[matrices[1].tolist()]
    )
    check_form(found, matrices)
    copies = Counter(map(id, chosen))
    expected = [
        (size, copies[id(item)]) for item in SIMPLE for size in item[1] if id(item) in copies
    ]
    assert classes(found) == sorted(expected)


@pytest.mark.parametrize("weight", range(1, 13))
def test_a_rotation_that_feeds_its_conjugate(weight):
    """No element has a Jordan block, and half of all primes cannot tell i from −i."""
    turn, mirror = np.array([[0, -1], [1, 0]]), np.diag([weight, -weight])
    matrices = [np.kron(np.eye(3, dtype=int), turn), np.kron(np.eye(3, k=2, dtype=int), mirror)]
    shear = np.eye(6, dtype=int) + np.eye(6, k=-3, dtype=int)
    hidden = [shear @ matrix @ (2 * np.eye(6, dtype=int) - shear) for matrix in matrices]
    assert classes(certified(hidden, [0] * 6)) == [(2, 3)]


def test_a_jordan_block_of_a_directed_ring_with_chords():
    # The characteristic polynomial is (x - 2)(x + 1)², and -1 has one eigenvector.
    matrix = [[0, 2, 0], [1, 0, 1], [1, 1, 0]]
    found = certified([matrix], [1, 1, 1])
    assert classes(found) == [(1, 2)]
    assert np.allclose(found.matrices[0].diagonal(), -1, atol=1e-14)
    assert abs(found.matrices[0][0, 1]) > 0.1


@pytest.mark.parametrize("digits", [3, 8, 12, 16, 40, 400])
def test_nearly_equal_weights(digits):
    e = Fraction(1, 10**digits)

    def sizes(*matrices):
        found = polydiag.blocks(matrices[0], [0] * len(matrices[0]), also=matrices[1:])
        check_form(found, matrices)
        return classes(found)

    ring = [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]
    assert sizes(ring) == [(1, 1), (1, 1), (1, 2)]
    assert sizes(helpers.from_edges(4, [(0, 1, 1 + e), (1, 2), (2, 3), (3, 0)])) == [(1, 1)] * 4
    assert sizes([[0, 1], [1, 0]], [[1, 1], [1, 1 + e]]) == [(2, 1)]
    assert sizes([[1, 1], [e, 1]]) == [(1, 1), (1, 1)]
    assert sizes([[1, 1], [-e, 1]]) == [(2, 1)]
    assert sizes([[1, -1], [1, -1 + e]]) == [(2, 1)]
    assert sizes([[1, -1], [1, -1 - e]]) == [(1, 1), (1, 1)]
    assert sizes([[e, -1], [e * e, -e]]) == [(1, 2)]


@pytest.mark.parametrize("seed", range(20))
def test_a_faint_weight_counts_as_much_as_any(seed):
    rng = random.Random(seed)
    (matrix, *others), fibers = cover(rng)
    change = np.diag([int(rng.random() < 0.2) for _ in fibers]).astype(object)
    matrix = matrix + matrix.T
    others = [(other + other.T).tolist() for other in others]
    expected = []
    for digits in (0, rng.choice([6, 10, 14, 20, 60])):
        matrices = [(matrix + change * Fraction(7919, 10007 * 10**digits)).tolist(), *others]
        c = polydiag.closure(matrices[0], fibers, also=others)
        found = polydiag.blocks(matrices[0], c, also=others)
        check_form(found, matrices)
        expected = expected or classes(certified(matrices, c))
        assert classes(found) == expected


@pytest.mark.parametrize("scale", [10**200, Fraction(1, 10**200)], ids=["huge", "tiny"])
def test_the_scale_of_weights_does_not_matter(scale):
    matrix = polydiag.generate("petersen")
    scaled = [[scale * x for x in row] for row in matrix]
    found = polydiag.blocks(scaled, [1] * 10)
    check_form(found, [scaled])
    assert classes(found) == [(1, 4), (1, 5)]


def test_what_cannot_be_confirmed_says_so(monkeypatch):
    monkeypatch.setattr(semisimple, "_MOST_BITS", 0)
    ring = helpers.from_edges(4, [(0, 1, 1 + Fraction(1, 10**40)), (1, 2), (2, 3), (3, 0)])
    assert [row.equivalence_class for row in table(ring, [0] * 4)] == [1, 2, 3, 4]
    with pytest.warns(polydiag.PolydiagWarning, match="color 0 could not be confirmed"):
        found = polydiag.blocks(ring, [0] * 4)
    assert not found.confirmed
    assert found.residual < 1e-12


def test_a_submodule_of_too_many_digits_says_so(monkeypatch):
    big = 10**100 + 1
    matrix = [[big, -1], [big**2, -big]]
    assert classes(polydiag.blocks(matrix, [0, 0])) == [(1, 2)]
    monkeypatch.setattr(layers, "_MOST_PRIMES", 2)
    with pytest.warns(polydiag.PolydiagWarning, match="could not be confirmed"):
        assert classes(polydiag.blocks(matrix, [0, 0])) == [(2, 1)]


def test_zero_cells_of_different_types_differ():
    pair = [[0, 1], [1, 0]]
    assert classes(certified([pair], [0, 0])) == [(1, 1), (1, 1)]
    assert classes(certified([pair], [0, 0], cell_types=["a", "b"])) == [(2, 1)]


def test_no_transverse_direction():
    found = certified([helpers.BASIC], [1, 2, 3])
    assert (len(found), found.basis.shape, found.matrices.shape) == (0, (3, 0), (1, 0, 0))


def test_a_large_network_of_small_problems():
    """A path, with three legs of two cells on each of its cells."""
    n = 1500
    edges = [(i, i + 1) for i in range(n - 1)] + [(0, 0)]
    for leg in range(3 * n):
        edges += [(leg // 3, n + 2 * leg), (n + 2 * leg, n + 2 * leg + 1)]
    graph = networkx.Graph(edges)
    found = polydiag.blocks(graph, polydiag.closure(graph))
    assert classes(found) == [(2, 2)] * n
    assert found.residual < 1e-14
    assert np.allclose(np.linalg.eigvalsh(found[-1].matrices[0]), [-1, 1])


def test_one_large_problem_is_refused():
    n = decomposition.MAX_DIMENSION + 2
    with pytest.raises(polydiag.InputError, match="color 1 form one connected problem of 2,001"):
        polydiag.blocks(polydiag.generate("cycle", n), [1] * n)


@pytest.mark.parametrize("seed", range(15))
def test_any_cell_may_be_the_reference(seed, monkeypatch):
    monkeypatch.setattr(pieces, "_SHORT", 0)
    rng = random.Random(seed)
    matrix = helpers.random_network(rng, rng.randint(4, 8))
    for c in polydiag.solve(matrix, sort=True, limit=6):
        certified([matrix], c)


def test_a_hub_is_not_the_reference():
    star = networkx.star_graph(3_000)
    rows = table(star, [1] * 3_001, laplacian=True)
    assert classes(rows) == [(1, 1), (1, 2_999)]


def stars(count, size):
    """Colors of one size, each with a hub of its own, and their pattern."""
    cells = range(count * (size + 1))
    edges = [(cell - cell % (size + 1), cell) for cell in cells if cell % (size + 1)]
    pattern = [2 * k + 1 + (cell > 0) for k in range(count) for cell in range(size + 1)]
    return networkx.Graph(edges), pattern


@pytest.mark.parametrize(
    ("count", "size", "name", "fault"),
    [
        (1, 9_999, "out.npz", "color 2 has 9,999 cells"),
        (2, 4_900, "out.mat", "color 2 has 4,900 cells"),
        (6_000, 2, "out.npz", "an array of 18,000 × 6,000 numbers"),
        (1, 2_002, "out.png", "up to 2,000 transverse dimensions"),
    ],
)
def test_a_large_output_is_refused_first(count, size, name, fault, tmp_path, monkeypatch):
    monkeypatch.setattr(api, "decompose", None)
    with pytest.raises(polydiag.InputError, match=fault):
        polydiag.blocks(*stars(count, size), output=tmp_path / name)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(("count", "size"), [(1, 9_999), (101, 1_000)])
def test_blocks_too_large_for_a_basis_keep_their_table(count, size):
    found = polydiag.blocks(*stars(count, size))
    assert len(found) == count * (size - 1)
    with pytest.raises(polydiag.InputError, match="dense on each color"):
        found[0].matrices  # noqa: B018
