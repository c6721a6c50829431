"""The table of names, against a dictionary."""

import random
from array import array

from polydiag.reading.tables.plain_lines import split
from polydiag.reading.tables.vocabulary import Vocabulary


def test_names_are_numbered_as_they_are_met():
    rng, vocabulary, expected = random.Random(0), Vocabulary(), {}
    for _ in range(30):
        names = ["".join(rng.choices("ab1é東\ud800", k=rng.randint(1, 6))) for _ in range(300)]
        lines = [f"{a},unused, {b}\n" for a, b in zip(names[1::2], names[::2], strict=True)]
        numbers = vocabulary.numbers(split("".join(lines), 3, ","), array("i", [2, 0]))
        assert list(numbers) == [expected.setdefault(name, len(expected)) for name in names]
        odd = rng.choice(["a\nb", " ", "\0", "b" * 5_000, names[0]])
        assert vocabulary.number(odd) == expected.setdefault(odd, len(expected))
    assert list(vocabulary) == list(expected)
    assert vocabulary.lines() == "".join(f"{name}\n" for name in expected)


def test_names_with_one_hash_stay_apart():
    """The Thue–Morse word and its complement agree in every polynomial hash modulo 2^31."""
    word, other = (
        "".join(letters[k.bit_count() % 2] for k in range(1024)) for letters in ("ab", "ba")
    )
    assert list(map(Vocabulary().number, [word, other, word])) == [0, 1, 0]
