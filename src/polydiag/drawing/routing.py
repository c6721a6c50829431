"""Curves for the edges of a network, and places for its weights and names.

Graphviz would put opposite arrows on top of each other, and weights where either could own them.
"""

import cmath
import itertools
import math
from dataclasses import replace

from polydiag.drawing.layout import distance, positions
from polydiag.drawing.picture import Edge, Picture, Route, Vertex

_Curve = tuple[complex, complex, complex, complex]  # a cubic Bézier curve

# Lengths are in points.
_ARROW = 8.0
_FAN = 18.0  # between the middles of edges with the same ends
_CLEARANCE = 18.0  # from an edge to the center of a cell that it passes
_DETOURS = (0, 10, -10, 20, -20, 30, -30)
_MOST_DETOURED = 500  # edges
_LOOP = 34.0


def placed(picture: Picture) -> Picture:
    """The same picture, with nothing left for Graphviz to decide."""
    scene = _Scene(picture)
    bundles: dict[tuple[int, int], list[Edge]] = {}
    for edge in picture.edges:
        bundles.setdefault((min(edge.tail, edge.head), max(edge.tail, edge.head)), []).append(edge)
    edges = [e for (u, v), bundle in bundles.items() if u != v for e in scene.fan(u, v, bundle)]
    edges += [scene.loop(edge) for edge in picture.edges if edge.tail == edge.head]
    notes = [scene.note(k) for k, vertex in enumerate(picture.vertices) if vertex.note]
    cells = [replace(vertex, note="") for vertex in scene.vertices]
    return replace(picture, vertices=cells + notes, edges=edges)


class _Scene:
    def __init__(self, picture: Picture) -> None:
        self._points = positions(picture)
        self.vertices = [
            replace(vertex, position=p)
            for vertex, p in zip(picture.vertices, self._points, strict=True)
        ]
        self._taken: list[list[float]] = [[] for _ in self._points]  # the directions in use
        self._obstacles = self._points if len(picture.edges) <= _MOST_DETOURED else []

    def fan(self, u: int, v: int, bundle: list[Edge]) -> list[Edge]:
        """Edges between the same two cells, side by side."""
        a, b = self._points[u], self._points[v]
        bends = [_FAN * (k - (len(bundle) - 1) / 2) for k in range(len(bundle))]
        others = [p for p in self._obstacles if p not in (a, b) and distance(p, a, b) < 60]
        detour = max(_DETOURS, key=lambda d: min(_clearance(a, b, d + x, others) for x in bends))
        return [
            self._arc(edge, detour + bend, bend or detour or 1, edge.tail == u)
            for edge, bend in zip(bundle, bends, strict=True)
        ]

    def loop(self, edge: Edge) -> Edge:
        cell = edge.tail
        way = self._free_direction(cell, math.pi / 2)
        out, back = way * cmath.rect(1, -0.45), way * cmath.rect(1, 0.45)
        start, tip = self._leave(cell, out), self._leave(cell, back)
        end = tip + _ARROW * back * edge.arrow
        curve = (start, start + _LOOP * out, tip + _LOOP * back, end)
        return _routed(edge, curve, tip, _beside(_at(curve, 0.5), way, edge.label))

    def note(self, cell: int) -> Vertex:
        text, way = self.vertices[cell].note, self._free_direction(cell, 3 * math.pi / 4)
        return Vertex(text, "none", position=_beside(self._leave(cell, way), way, text))

    def _arc(self, edge: Edge, bend: float, label_side: float, forward: bool) -> Edge:
        """Bends and sides count to the left of the way from the lesser cell to the greater."""
        a, b = self._points[edge.tail], self._points[edge.head]
        left = _direction(b - a) * (1j if forward else -1j)
        control = (a + b) / 2 + 2 * bend * left
        start, tip = self._leave(edge.tail, control - a), self._leave(edge.head, control - b)
        end = tip + _ARROW * _direction(control - b) * edge.arrow
        control = (control + (a + b) / 2 + bend * left) / 2  # the ends have moved outward
        curve = (start, (start + 2 * control) / 3, (end + 2 * control) / 3, end)
        side = left if label_side > 0 else -left
        share = 0.5 if bend else 0.35  # straight edges often cross at their middles
        return _routed(edge, curve, tip, _beside(_at(curve, share), side, edge.label))

    def _leave(self, cell: int, way: complex) -> complex:
        """Where a line in this direction leaves the cell's outline."""
        way, vertex = _direction(way), self.vertices[cell]
        self._taken[cell].append(cmath.phase(way))
        reach = max(abs(way.real), abs(way.imag)) if vertex.shape == "square" else 1
        return self._points[cell] + way * vertex.diameter / 2 / reach

    def _free_direction(self, cell: int, default: float) -> complex:
        """The middle of the widest gap between the lines at a cell."""
        angles = sorted(self._taken[cell]) or [default + math.pi]
        gaps = itertools.pairwise([*angles, angles[0] + math.tau])
        return cmath.rect(1, sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2)


def _routed(edge: Edge, curve: _Curve, tip: complex, label: complex) -> Edge:
    return replace(edge, route=Route(curve, tip if edge.arrow else None, label))


def _clearance(a: complex, b: complex, bend: float, others: list[complex]) -> float:
    """How far an arc stays from other cells, as far as that matters."""
    left = _direction(b - a) * 1j
    path = [a + (b - a) * k / 6 + left * bend * k * (6 - k) / 9 for k in range(7)]
    gaps = [distance(p, *segment) for p in others for segment in itertools.pairwise(path)]
    return min([_CLEARANCE, *gaps])


def _beside(point: complex, way: complex, text: str) -> complex:
    """The center of a text that lies just off a point, in this direction."""
    half_width, half_height = 3.1 * len(text), 4.5
    reach = 2.5 + abs(way.real) * half_width + abs(way.imag) * half_height
    return point + way * reach


def _at(curve: _Curve, t: float) -> complex:
    return sum((math.comb(3, k) * t**k * (1 - t) ** (3 - k) * p for k, p in enumerate(curve)), 0j)


def _direction(z: complex) -> complex:
    return z / abs(z) if z else 1
