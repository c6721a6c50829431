import itertools
import pickle
import random

import pytest
from helpers import coloring_vectors, numbered

from polydiag import Coloring, InputError
from polydiag.coloring import TaggedPartition, join


def is_valid(entries):
    try:
        Coloring(entries)
    except InputError:
        return False
    return True


def test_validity_matches_the_definition():
    valid = [c for c in itertools.product(range(-4, 6), repeat=4) if is_valid(c)]
    assert valid == sorted(coloring_vectors(4))


@pytest.mark.parametrize("entries", [[], [1.5], "12", [None], 3])
def test_what_is_no_vector_of_integers_is_refused(entries):
    with pytest.raises(InputError):
        Coloring(entries)


def test_tagged_partitions_are_in_bijection():
    partitions = [Coloring(c).tagged_partition() for c in coloring_vectors(5)]
    assert [Coloring.from_tagged_partition(p) for p in partitions] == coloring_vectors(5)


def test_the_papers_tagged_partition():
    a, zero, b, minus_a = map(frozenset, [{0, 3}, {1}, {2}, {4}])
    expected = {a, zero, b, minus_a}, {a: minus_a, minus_a: a, zero: zero}
    assert Coloring([1, 0, 2, 1, -1]).tagged_partition() == expected


A, B = frozenset({0}), frozenset({1})


@pytest.mark.parametrize(
    ("classes", "involution"), [({B}, {}), ({A, B}, {A: B}), ({A, B}, {A: A, B: B})]
)
def test_a_wrong_tagged_partition_is_refused(classes, involution):
    with pytest.raises(InputError):
        Coloring.from_tagged_partition(TaggedPartition(frozenset(classes), involution))


def test_the_basis_recovers_the_vector():
    for c in map(Coloring, coloring_vectors(4)):
        assert all(len(row) == c.dimension for row in c.basis())
        assert tuple(sum(k * x for k, x in enumerate(row, 1)) for row in c.basis()) == c


def test_containment_is_the_papers_order():
    cells = list(itertools.combinations_with_replacement(range(4), 2))
    for c, d in itertools.product(coloring_vectors(4), repeat=2):
        expected = all(d[i] == s * d[j] for i, j in cells for s in (1, -1) if c[i] == s * c[j])
        assert Coloring(c).contains(d) == expected


def test_it_is_a_value():
    c = Coloring([1, -1, 0])
    assert {c, pickle.loads(pickle.dumps(c)), Coloring.from_labels([-5, 5, 0])} == {(1, -1, 0)}
    assert (c.kind, Coloring([1, 1]).kind) == ("anti-synchrony", "synchrony")
    with pytest.raises(AttributeError):
        c.extra = 1


@pytest.mark.parametrize("unit", [1, 64, 2**40, 2**61, 2**63, 10**30])
def test_renumbering_against_a_dictionary(unit):
    rng = random.Random(unit)
    for _ in range(100):
        n, most = rng.randint(1, 150), rng.choice([1, 4, 200])
        least = rng.choice([-most, 0, 1])
        first, second = ([unit * rng.randint(least, most) for _ in range(n)] for _ in range(2))
        coloring = Coloring.from_labels(first)
        assert coloring == numbered([(label,) for label in first])
        assert join(first, second) == numbered(list(zip(first, second, strict=True)))
        assert str(coloring) == " ".join(map(str, coloring))
        assert coloring.dimension == max(coloring)
        assert (coloring.kind == "synchrony") == (min(coloring) > 0)
