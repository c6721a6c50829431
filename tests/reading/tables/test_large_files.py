"""The short cuts for large files give what the line-by-line reading gives, messages included."""

import pickle
import random
import warnings

import pytest

import polydiag
from polydiag.api import inputs
from polydiag.reading import source
from polydiag.reading.tables import rows

SLIPS = ["", "# note", "1 2", "1 2 3 4", "0 1 1", "x 1 1", "1 2 x", "1 2 1/3", '"1" 2 3', "é 2 3"]
SLIPS += ["1 2 3 # note", "1  2 3 ", "1 99 3", "01 2.0 0,5", "1 2 -", "from to weight", "1 2 1-1"]


def outcome(path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = polydiag.show(path, **options)
        except polydiag.InputError as error:
            return str(error)
    return found.matrices, found.names, [str(warning.message) for warning in caught]


@pytest.fixture
def compare(monkeypatch, save):
    def compare(lines, delimiter, **options):
        path = save("".join(line.replace(" ", delimiter) + "\n" for line in lines))
        with monkeypatch.context() as patch:
            patch.setattr(rows, "_SAMPLE_ROWS", 6)
            with patch.context() as slow:
                slow.setattr(source.Lines, "offer", lambda *_: None)
                expected = outcome(path, **options)
            patch.setattr(rows, "_BLOCK", 30)
            assert outcome(path, **options) == expected
        return not isinstance(expected, str)

    return compare


@pytest.mark.parametrize(
    "top",
    [
        "",
        "from to weight",
        "%%MatrixMarket matrix coordinate real general\n12 12 {}",
        "%%MatrixMarket matrix coordinate real symmetric\n12 12 {}",
    ],
)
def test_lists_of_entries(compare, top):
    rng, read = random.Random(top), 0
    for _ in range(50):
        weights = rng.choice([["1"], ["0", "1", "-1", "0.5", str(2**70)]])
        pairs = [(rng.randint(1, 12), rng.randint(1, 12), rng.choice(weights)) for _ in range(30)]
        pairs += [(j, i, weight) for i, j, weight in pairs] * rng.randrange(2)
        lines = [f"{i} {j} {weight}" for i, j, weight in pairs]
        for slip in rng.sample(SLIPS, rng.randrange(3)):
            lines.insert(rng.randrange(10, len(lines)), slip)
        delimiter = " " if "%" in top else rng.choice([" ", "\t", ",", "; "])
        options = {"directed": rng.choice([None, True, False]), "transpose": rng.random() < 0.5}
        read += compare([top.format(len(lines)), *lines], delimiter, **options)
    assert read >= 10


def test_rows_of_integers(compare):
    rng, read = random.Random(1), 0
    for _ in range(120):
        entries = ["0", "0", "1", "-1", "-0", "007", "-250", "999999999"]
        table = [rng.choices(entries, k=14) for _ in range(rng.choice([13, 14, 14, 14, 15]))]
        if len(table) == 13:
            table = [[str(i), *row[1:]] for i, row in enumerate(table)]
        if rng.random() < 0.6:
            slip = rng.choice(["", "-", "1-1", "--1", "x", "0.5", "1 1", "9" * 20, "1\n", "+1"])
            rng.choice(table)[rng.randrange(14)] = slip
        read += compare(map(" ".join, table), rng.choice(" \t,;"))
    assert read >= 30


NAMES = [
    [f"Gene{k}" for k in range(20)],
    [str(k * 10**16) for k in range(5, 200, 9)],
    ["New York", "São Paulo", "東京", "a/b", "GO:1", "x", "y", "z"],
]
ODD_NAMES = ["gene1", "x.", "e\u0301", "é", "//x", "#x", "x(", "a\xa0b", "\ufeffx", '"x"', "007"]
WEIGHTS = [
    ["0.5", "-0.25", "0.50", "007.5", "-0.0", "3"],
    ["0.125", "1.234", "12.5"],
    ["1.234", "0.123", "2", "3", "4", "5", "6", "7", "8", "1,5"],
    ["0.33333333333333", "0.333333333333333", "1.3333333333333", "1.33333333333333"],
    ["999999999999999999", "9223372036854775808", "-9223372036854775808", "1"],
    ["1/3", "1e-3", ".5", "5.", "+1", "true"],
]


@pytest.mark.parametrize("weights", WEIGHTS)
def test_names_and_decimals(compare, weights):
    rng, read = random.Random(weights[0]), 0
    for _ in range(40):
        names = rng.choice(NAMES)
        table = [[*rng.sample(names, 2), "1"] for _ in range(10)]
        table += [[*rng.sample(names, 2), rng.choice(weights)] for _ in range(20)]
        for odd in rng.sample(ODD_NAMES, rng.randrange(3)):
            rng.choice(table[10:])[rng.randrange(2)] = odd
        lines = map(rng.choice(["\t", ";", " | "]).join, table)
        tolerance = rng.choice([None, None, "0.01"])
        read += compare(lines, " ", directed=rng.random() < 0.5, tolerance=tolerance)
    assert read >= 5


def test_the_line_with_one_cell_too_many_is_named(save):
    path = save("".join(f"a{k} a{k + 1}\n" for k in range(3_000)))
    with pytest.raises(polydiag.InputError, match="line 2000: the matrix has more than 2,000"):
        inputs.load(path, 2_000, directed=False)


def test_names_reach_the_user_as_a_tuple(save):
    for text, names in ("b a\na c\n", ("b", "a", "c")), ("3 1\n1 2\n2 3\n", ("1", "2", "3")):
        path = save(text, "M.edges")
        found = polydiag.closure(path, directed=False)
        for coloring in found, pickle.loads(pickle.dumps(found)):
            assert type(coloring.names) is tuple and coloring.names == names
        shown = polydiag.show(path, directed=False)
        assert shown == polydiag.show(path, directed=False) == pickle.loads(pickle.dumps(shown))


def test_a_list_of_nothing_but_headers(save):
    with pytest.raises(polydiag.InputError, match="has no edges"):
        polydiag.show(save("from to\nfrom to\n"))
