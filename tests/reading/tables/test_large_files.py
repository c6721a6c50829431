"""The short cuts for large files give what the line-by-line reading gives, messages included."""

import random
import warnings

import pytest

import polydiag
from polydiag.reading import source
from polydiag.reading.tables import dense, rows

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
            patch.setattr(dense, "_WIDE", 1)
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
