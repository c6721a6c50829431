"""`Matrix` against dense tables, with entries on both sides of a machine word."""

import copy
import dataclasses
import json
import pickle
import random
from array import array
from fractions import Fraction

import helpers
import pytest

from polydiag.network import Matrix


def random_tables():
    rng = random.Random(0)
    for _ in range(400):
        n, entries = rng.randint(1, 6), [0, 0, *rng.choice(helpers.WEIGHTS)]
        table = [rng.choices(entries, k=n) for _ in range(n)]
        yield table
        yield [[table[min(i, j)][max(i, j)] for j in range(n)] for i in range(n)]


def test_the_transpose():
    for table in random_tables():
        matrix, expected = Matrix.from_rows(table), list(map(list, zip(*table, strict=True)))
        assert matrix.tolist() == table
        assert matrix.transposed() == Matrix.from_rows(expected)
        assert matrix.is_symmetric() == (table == expected) == (matrix.transposed() is matrix)
        assert matrix.transposed() is matrix.transposed()


def test_the_laplacian():
    for table in random_tables():
        expected = [[sum(r) * (i == j) - w for j, w in enumerate(r)] for i, r in enumerate(table)]
        laplacian = Matrix.from_rows(table).laplacian()
        assert laplacian == Matrix.from_rows(expected)
        assert laplacian.is_symmetric() == Matrix.from_rows(expected).is_symmetric()


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        ([2**61, 1 - 2**61], array),
        ([2**61, -(2**61)], list),
        ([2**62 - 1, 0], array),
        ([-(2**63), 0], list),
        ([2**64, 0], list),
    ],
)
def test_words_hold_only_entries_whose_sums_fit(row, kind):
    matrix = Matrix.from_rows([row, [0, 0]])
    assert type(matrix.integers) is kind and matrix.tolist() == [row, [0, 0]]


def test_the_fields_are_plain_data():
    matrix = Matrix.from_rows([[0, Fraction(1, 2)], [3, 0]])
    assert matrix.values == [1, 6] and json.dumps(matrix.values) == "[1, 6]"
    assert Matrix([0, 1, 2], [1, 0], values=[1, 6], denominator=2) == matrix
    assert dataclasses.replace(matrix, values=[2, 4]).tolist() == [[0, 1], [2, 0]]
    assert list(dataclasses.asdict(matrix)) == ["starts", "columns", "values", "denominator"]
    with pytest.raises(dataclasses.FrozenInstanceError):
        matrix.values = [1, 1]
    stored = pickle.dumps(matrix)
    assert not matrix.is_symmetric() and pickle.dumps(matrix) == stored
    assert pickle.loads(stored) == copy.deepcopy(matrix) == matrix


def test_a_column_out_of_range_is_an_error():
    with pytest.raises(IndexError):
        Matrix.from_entries(2, [(0, 7, 1)]).transposed()
