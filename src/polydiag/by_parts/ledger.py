"""What a checkpoint keeps of a count by parts: costly nodes that are done, and leaves under way."""

import hashlib
import marshal
from collections.abc import Mapping
from typing import Any, NamedTuple

from polydiag.by_parts.choices import Choice
from polydiag.by_parts.part import Part
from polydiag.by_parts.tallies.quotient_types import QuotientComponent, identified
from polydiag.by_parts.tallies.tally import Tally
from polydiag.by_parts.tallies.weights import Scale


class Entry(NamedTuple):
    # For each term of a tally: a component of each type with its number, and counts by dimension.
    terms: list[tuple[list[tuple[QuotientComponent, int]], dict[int, int]]]
    left: Any  # What the kernel has not searched yet, or None if the tally is complete.


class Ledger:
    """A node's key is made of all that decides its count, so an entry is true wherever it fits."""

    def __init__(self, entries: Mapping[str, Entry]) -> None:
        self.entries = entries  # It is replaced and never changed, since another thread saves it.
        self._depths: dict[str, int] = {}  # Of the entries that this run has met.

    def recall(
        self, node: Part | Choice, scale: Scale, depth: int, is_sharded: bool = False
    ) -> tuple[Tally, Any] | None:
        if len(self._depths) == len(self.entries):  # No earlier run's entry is left to be found.
            return None
        if not (entry := self.entries.get(key := _key(node, scale, is_sharded))):
            return None
        if entry.left is None:
            self._depths[key] = depth
        tally = Tally()
        for components, counts in entry.terms:
            types = sorted((identified(QuotientComponent(*c))[0], k) for c, k in components)
            tally.add_term(tuple(types), scale.of(counts))
        return tally, entry.left

    def record(
        self,
        node: Part | Choice,
        scale: Scale,
        depth: int,
        found: tuple[Tally, Any],
        is_sharded: bool = False,
    ) -> None:
        """A complete tally takes the place of all entries that are deeper in the graph."""
        key, (tally, left) = _key(node, scale, is_sharded), found
        terms = [
            ([(kind.example, number) for kind, number in types], scale.counts(weight))
            for types, weight in tally.terms.items()
        ]
        needless = {k for k, other in self._depths.items() if other > depth and left is None}
        self._depths = {k: d for k, d in self._depths.items() if k not in needless} | {key: depth}
        kept = {k: entry for k, entry in self.entries.items() if k not in needless}
        self.entries = kept | {key: Entry(terms, left)}


def _key(node: Part | Choice, scale: Scale, is_sharded: bool) -> str:
    contents: Any = (node.contents, scale.width, scale.sign, is_sharded)
    return hashlib.sha256(marshal.dumps(contents, 2)).hexdigest()
