"""The head start for large networks agrees with exact refinement alone."""

import random

import pytest

import polydiag
from polydiag import Coloring
from polydiag.network import Matrix, Network
from polydiag.subspaces import hashed_refinement, refinement


@pytest.mark.parametrize("split", [True, False])
def test_a_head_start_leaves_the_closure_as_it_is(split, monkeypatch):
    rng = random.Random(1)
    cases = []
    for _ in range(150):
        n, weights = rng.randint(1, 40), rng.choice([[1], [1, -1], [1, 2**64, 2**64 + 1]])
        matrices = [
            Matrix.from_entries(
                n, [(rng.randrange(n), rng.randrange(n), w) for w in rng.choices(weights, k=count)]
            )
            for count in rng.choices([0, n // 2, n, 2 * n], k=rng.randint(1, 2))
        ]
        start = Coloring.from_labels(rng.choices([1, 2, 3], [20, 1, 1], k=n))
        cases.append((Network(matrices), start, polydiag.closure(Network(matrices), start)))
    monkeypatch.setattr(refinement, "WORTH_NUMPY", 1)
    if not split:
        monkeypatch.setattr(hashed_refinement, "_split", lambda _, labels: labels.astype(int))
    for network, start, expected in cases:
        assert polydiag.closure(network, start) == expected
