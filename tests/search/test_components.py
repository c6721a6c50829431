"""The short cuts to a sparse network's spectrum."""

import random

from flint import nmod_poly
from helpers import from_edges

import polydiag
from polydiag.deadline import Deadline
from polydiag.search import components
from polydiag.search._kernel import PRIME
from polydiag.search.polynomials import factors


def test_a_polynomial_in_the_square_has_the_factors_that_flint_finds():
    rng, x = random.Random(0), nmod_poly([0, 1], PRIME)
    for _ in range(200):
        lower = [rng.choice([0, 0, 1, -1, rng.randrange(PRIME)]) for _ in range(rng.randrange(12))]
        f = nmod_poly([*lower, 1], PRIME)
        whole = rng.choice([f * f.compose(-x), f.compose(x * x)]) * x ** rng.randrange(3)
        assert sorted(map(str, factors(whole, Deadline()))) == sorted(map(str, whole.factor()[1]))


def test_eigenvectors_that_are_split_give_the_same_spectrum(monkeypatch):
    rng, found, spectrum = random.Random(0), [], components._Splitter.spectrum

    def recorded(splitter):
        result = spectrum(splitter)
        found.append((splitter.n, sorted(result.simple), sorted(result.repeated)))
        return result

    monkeypatch.setattr(components._Splitter, "spectrum", recorded)
    monkeypatch.setenv("POLYDIAG_PARTS", "on")
    for laplacian in False, True:
        tree, spectra = from_edges(60, [(rng.randrange(i), i) for i in range(1, 60)]), []
        for bulk in 0, 60:
            monkeypatch.setattr(components, "_LARGE_BULK", bulk)
            found.clear()
            spectra.append((polydiag.count(tree, laplacian=laplacian), found[0]))
        assert spectra[0] == spectra[1] and spectra[0][1][2]
