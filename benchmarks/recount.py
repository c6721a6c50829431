"""Count a quotient's partitions by a second route: `recount.py FILE QUOTIENT`.

The cells are shuffled, which gives another search tree and another member of each orbit. BLISS, and
not the kernel, then tells the orbits apart and finds their sizes.
"""

import random
import sys

import numpy as np

from polydiag.api.search import prepare
from polydiag.runs import streams


def main() -> None:
    matrix = np.loadtxt(sys.argv[1], dtype=int)
    order = random.Random(1).sample(range(len(matrix)), len(matrix))
    job = prepare(matrix[np.ix_(order, order)], kind="synchrony", with_quotient=sys.argv[2])
    orbits = {coloring for coloring, _ in streams.orbits(job)}  # as canonical forms
    print(len(orbits), sum(map(job.symmetry.orbit_size, orbits)))


if __name__ == "__main__":
    main()
