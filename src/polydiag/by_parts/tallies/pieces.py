"""The connected pieces of a subspace's quotient that other islands could share."""

import functools
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polydiag.by_parts.forms import Digraph, Tag, digest
from polydiag.by_parts.part import ZERO, Part, Row, Sum
from polydiag.by_parts.tallies.tally import Piece, Types
from polydiag.subspaces.invariance import on_colors

_OPPOSITE = -1  # the weight of the arrows between a color and its opposite; all others are positive


class Quotient(NamedTuple):
    """A connected one, with its colors numbered from 0."""

    names: tuple[int, ...]  # of each color's class
    rows: tuple[Sum, ...]


def shared_pieces(part: Part, coloring: Sequence[int]) -> Iterator[tuple[list[int], Quotient]]:
    """Each piece that lies in shared classes alone, with its colors."""
    if not part.shared:
        return
    firsts: dict[int, int] = {}
    for cell, color in enumerate(coloring):
        firsts.setdefault(color, cell)
    rows = {c: on_colors(part.rows[i].items(), coloring) for c, i in firsts.items() if c > 0}
    seen = set()
    for first in rows:
        if first not in seen:
            colors = [first]
            seen.add(first)
            for color in colors:  # undirected: each arrow has one back
                colors += (new := [other for other in rows[color] if other not in seen])
                seen.update(new)
            classes = [part.classes[firsts[color]] for color in colors]
            if all(k in part.shared for k in classes):
                place = {color: k for k, color in enumerate(colors)}
                sums = (tuple((place[c], w) for c, w in rows[color].items()) for color in colors)
                yield colors, Quotient(tuple(part.shared[k] for k in classes), tuple(sums))


def types_of(part: Part, coloring: Sequence[int]) -> Types:
    pieces = Counter(piece_of(quotient) for _, quotient in shared_pieces(part, coloring))
    return tuple(sorted(pieces.items()))


def only_piece(part: Part) -> Piece | None:
    """In a piece of an eigenspace, each color is a piece of one and the same type."""
    if part.shared != {ZERO: ZERO} or part.least_dimension:
        return None
    loop = part.rows[0].get(0)
    if any(row != ({i: loop} if loop else {}) for i, row in enumerate(part.rows)):
        return None
    return piece_of(Quotient((ZERO,), (((0, loop),) if loop else (),)))


@functools.lru_cache(4096)
def piece_of(quotient: Quotient) -> Piece:
    if len(quotient.rows) == 1:
        return Piece(digest(tuple(quotient)), 1, 2 if quotient.names == (ZERO,) else 1)
    digraph = _double_cover(quotient)
    return Piece(digraph.form(), len(quotient.rows), digraph.graph.order())


def random_isomorphism(quotient: Quotient, rng: random.Random) -> list[int]:
    """Onto the one model of its type, whose colors are ±1, ±2, ..."""
    images = [0] * len(quotient.rows)
    count = 0
    for vertex in _double_cover(quotient).graph.random_canonical_order(rng):
        if vertex < 2 * len(images) and not images[vertex // 2]:
            count += 1
            images[vertex // 2] = -count if vertex % 2 else count
    return images


def _double_cover(quotient: Quotient) -> Digraph:
    """Vertex 2k is color k, and 2k + 1 its opposite. Only the zero class may exchange them."""
    tags: list[Tag] = []
    rows: list[Row] = []
    for k, (name, terms) in enumerate(zip(*quotient, strict=True)):
        for side in (0, 1):
            tags.append((0, name, side * (name != ZERO), dict(terms).get(k, 0)))
            rows.append({2 * j + (side ^ (w < 0)): abs(w) for j, w in terms if j != k})
            rows[-1][2 * k + 1 - side] = _OPPOSITE
    return Digraph(tags, rows)
