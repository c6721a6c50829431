"""A query's pins in the kernel's terms."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from polydiag.coloring import Merge, join, merges_of
from polydiag.network import Network
from polydiag.query import Query
from polydiag.search._kernel import Pins

if TYPE_CHECKING:
    from polydiag.search.anchors import Anchors


def pins(network: Network, query: Query, anchors: "Anchors | None", zero: int) -> Pins:
    """`zero` is the signed cell that stands for 0."""
    n = network.n
    merges = signed_merges(query.inside or (), zero)
    forbids = [_signed(merge, zero) for merge in query.apart]
    floor: Sequence[int] = ()
    if query.containing:
        from polydiag.subspaces.refinement import closure

        floor = closure(network, query.containing)
    if not anchors:
        return Pins(n, 0, merges, forbids, floor, ())
    # Anchors have no rows for cell types that the quotient does not give.
    types = network.cell_types if len(anchors.matrices) < len(network.preserved) else ()
    if not anchors.zeros:
        floor = join(floor or [0] * n, types or [1] * n)
    return Pins(n, anchors.colors, merges + anchors.merges(), forbids, floor, types)


def signed_merges(coloring: Sequence[int], zero: int) -> list[tuple[int, int]]:
    return [_signed(merge, zero) for merge in merges_of(coloring)]


def _signed(merge: Merge, zero: int) -> tuple[int, int]:
    i, j, sign = merge
    return 2 * i, zero if i == j and sign < 0 else 2 * j + (sign < 0)
