"""The adding up of edges, against a dictionary of entries."""

import random
from array import array
from fractions import Fraction

import helpers
import pytest

from polydiag.network import Matrix
from polydiag.reading.exact.numbers import Numbers
from polydiag.reading.graphs import pairs
from polydiag.reading.graphs.edges import Edges
from polydiag.reading.request import Question, Request


def added_up(listed, unstated):
    """The entries in the order in which they were first given, and the repeated edges."""
    entries, repeats = {}, []
    for source, target, weight, directed in listed:
        repeats += [f"{source + 1} {target + 1}"] * ((target, source) in entries)
        is_arrow = unstated if directed is None else directed
        for place in dict.fromkeys([(target, source), (source, target)][: 2 - is_arrow]):
            entries[place] = entries.get(place, 0) + weight
    return entries, repeats


def gathered(n, listed, directed):
    edges, request = Edges(), Request(n, Numbers(), directed)
    for edge in listed:
        edges.add(*edge)
    return edges.matrix(n, None, request), request.warnings


@pytest.mark.parametrize("weights", helpers.WEIGHTS)
def test_random_edges(weights):
    rng = random.Random(0)
    for _ in range(150):
        n, kinds = rng.choice([2, 5, 40]), rng.choice([[None], [False], [None, True, False]])
        listed = [
            (rng.randrange(n), rng.randrange(n) % 3, rng.choice([0, *weights]), rng.choice(kinds))
            for _ in range(rng.choice([0, 2, 6, 90]))
        ]
        listed += [(b, a, *rest) for a, b, *rest in listed] * rng.randrange(2)
        directed = rng.choice([None, True, False])
        entries, repeats = added_up(listed, unstated=True)
        lone = [(j, i) for (i, j), entry in entries.items() if entries.get((j, i)) != entry]
        if lone and not directed and any(kind is None for *_, kind in listed):
            if directed is None:
                with pytest.raises(Question, match=f"^{lone[0][0] + 1} {lone[0][1] + 1} is listed"):
                    gathered(n, listed, directed)
                continue
            entries, repeats = added_up(listed, unstated=False)
        matrix, warnings = gathered(n, listed, directed)
        expected = Matrix.from_entries(n, [(*place, entry) for place, entry in entries.items()])
        assert matrix == expected and matrix.is_symmetric() == expected.is_symmetric()
        assert len(warnings) == bool(repeats)
        assert all(w.startswith(f"{len(repeats)} ") and f"as {repeats[0]}:" in w for w in warnings)


def test_only_the_sums_are_held_to_the_limit_on_denominators():
    weights = [sign * Fraction(1, 10**6_000 + k) for k in (1, 3) for sign in (1, -1)]
    matrix, _ = gathered(2, [(0, 1, weight, True) for weight in [*weights, Fraction(1, 2)]], None)
    assert matrix.tolist() == [[0, 0], [Fraction(1, 2), 0]]


@pytest.mark.parametrize("bits", [0, 3, 11, 12, 40, 63])
def test_ranks(bits):
    rng = random.Random(bits)
    numbers = [rng.getrandbits(bits) for _ in range(200)] * 2
    distinct, places = pairs.ranked(array("q", numbers))
    assert list(distinct) == sorted(set(numbers))
    assert [distinct[place] for place in places] == numbers
