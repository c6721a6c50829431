"""Signs that a matrix was rounded in a way that changes its invariant subspaces."""

from decimal import Context
from itertools import pairwise

from polydiag.network import Matrix

_NOISE = 10**6  # an entry this many times smaller than the largest may be meant as zero
_LOOSEST = 300  # 3 × 0.333 and 1 agree to one part in this many
_TIGHTEST = 10**13


def doubt(matrix: Matrix) -> str | None:
    """A warning if entries or row sums agree more closely than chance explains, yet differ."""
    if matrix.denominator == 1:
        return None
    sizes = sorted(set(map(abs, matrix.values)))
    least = sizes[0]
    if least * _NOISE < min(sizes[-1], matrix.denominator):
        return _warning("the entries", 0, least, matrix)
    if pair := _close({size: size for size in sizes}, least):
        return _warning("the entries", *pair, matrix)
    sums = {0: 0}  # each with the size of its terms
    for start, end in pairwise(matrix.starts):
        row = matrix.values[start:end]
        total = abs(sum(row))
        sums[total] = max(sums.get(total, 0), sum(map(abs, row)))
    if pair := _close(sums, least):
        return _warning("the row sums", *pair, matrix)
    return None


def _close(scales: dict[int, int], least: int) -> tuple[int, int] | None:
    """Two of the keys that differ by little, for their scale and beside the least entry."""
    # Of k values at random, the closest two agree to about one part in k².
    parts = min(max(_LOOSEST, 30 * len(scales) ** 2), _TIGHTEST)
    for low, high in pairwise(sorted(scales)):
        if (high - low) * parts <= max(scales[low], scales[high]) and (high - low) * 100 <= least:
            return low, high
    return None


def _warning(what: str, low: int, high: int, matrix: Matrix) -> str:
    low_text, high_text, gap = (
        Context(prec=17).divide(value, matrix.denominator) for value in (low, high, high - low)
    )
    power = gap.adjusted() + (gap.normalize().as_tuple().digits != (1,))  # 10^power ≥ gap
    return (
        f"{what} {low_text:g} and {high_text:g} nearly agree in size, but count as different; "
        f"if that is rounding, write fractions such as 1/3, or give --tolerance 1e{power}"
    )
