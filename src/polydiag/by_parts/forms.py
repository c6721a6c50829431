"""Parts up to isomorphism, through BLISS."""

import marshal
from collections import Counter
from collections.abc import Mapping, Sequence

from polydiag.by_parts.part import ZERO, Part, Row, gap
from polydiag.deadline import checked
from polydiag.symmetry.bliss import Graph, ranks_of
from polydiag.symmetry.permutations import components
from polydiag.symmetry.twins import twin_classes

Tag = tuple[int, ...]  # what tells a vertex from others

_CELL, _CLASS, _SUM, _CONSTRAINT, _PIN, _WEIGHT = range(6)
_UNMARKED = 2
_SHORT = 200  # bytes, which are their own digest


def digest(value: object) -> bytes:
    # Later versions of the format depend on which objects are identical.
    data = marshal.dumps(value, 2)  # type: ignore[arg-type]
    if len(data) < _SHORT:
        return data
    import hashlib

    return hashlib.blake2b(data, digest_size=24).digest()


class Digraph:
    """Tagged vertices and weighted arrows. BLISS has no weights, so a rare one gets a vertex."""

    def __init__(self, tags: Sequence[Tag], rows: Sequence[Row]) -> None:
        weights = Counter(weight for row in rows for weight in row.values())
        self._usual = max(weights, key=lambda weight: (weights[weight], weight), default=0)
        self._tags = list(tags)
        edges = []
        for i, row in enumerate(checked(rows)):
            tails = {self._usual: i}
            for j, weight in row.items():
                if weight not in tails:
                    tails[weight] = len(self._tags)
                    self._tags.append((_WEIGHT, weight))
                    edges.append((i, tails[weight]))
                edges.append((tails[weight], j))
        self.graph = Graph(ranks_of(self._tags, 0), edges, True)

    def form(self) -> bytes:
        """Equal for isomorphic digraphs, and for no others."""
        graph = self.graph.reordered(self.graph.canonical_order())
        return digest((self._usual, sorted(set(self._tags)), graph.colors, graph.edges))


class Shape:
    """A part with marks on some cells, as a digraph that has one vertex for each set of twins."""

    def __init__(self, part: Part, marks: Mapping[int, int]) -> None:
        self._part = part
        n = len(part)
        rows = [dict(row) for row in part.rows]
        tags: list[Tag] = [
            (_CELL, marks.get(i, _UNMARKED), row.pop(i, 0)) for i, row in enumerate(rows)
        ]
        for k in range(part.least_dimension + 1):
            tags.append((_CLASS, int(k == ZERO), part.shared.get(k, -1)))
            rows.append({})
        for cell, k in enumerate(part.classes):
            rows[n + k][cell] = 1
        pins = [(_PIN, pin) for pin in part.apart if gap(pin, marks) in (None, 0)]
        for tag, constraint in [*((_CONSTRAINT, c) for c in part.constraints), *pins]:
            tags += [(tag,), *[(_SUM,)] * len(constraint)]
            rows.append(dict.fromkeys(range(len(rows) + 1, len(tags)), 1))
            rows += map(dict, constraint)
        links: list[dict[int, tuple[int, int]]] = [{} for _ in rows]
        for i, row in enumerate(checked(rows)):
            for j, weight in row.items():
                back = rows[j].get(i, 0)
                links[i][j], links[j][i] = (weight, back), (back, weight)
        self._twins = twin_classes(links, tags)
        index = {twins[0]: k for k, twins in enumerate(self._twins)}
        self.digraph = Digraph(
            [(*tags[t[0]], len(t), rows[t[0]].get(t[-1], 0)) for t in self._twins],
            [{index[j]: w for j, w in rows[i].items() if j in index} for i in index],
        )

    def blocks(self, k: int) -> list[list[int]]:
        """Class k in blocks: the part's symmetries can permute one freely, and fix the others."""
        classes, twins = self._part.classes, self._twins
        inside = [
            v for v, (cell, *_) in enumerate(twins) if cell < len(classes) and classes[cell] == k
        ]
        swaps = []
        if sum(len(twins[v]) == 1 for v in inside) > 1:
            for generator in self.digraph.graph.generators(len(twins)):
                moved = [v for v in inside if generator[v] != v]
                if len(moved) == 2 and len(twins[moved[0]]) == 1:
                    swaps.append(generator)
        orbits = components(swaps, len(twins))
        blocks: dict[int, list[int]] = {}
        for v in inside:
            blocks.setdefault(orbits[v], []).extend(twins[v])
        return list(blocks.values())
