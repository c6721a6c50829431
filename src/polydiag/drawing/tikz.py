"""Pictures as standalone TikZ documents, at the coordinates that Graphviz chose."""

from collections.abc import Iterator
from typing import Any

from polydiag.deadline import Deadline
from polydiag.drawing.dot import BOLD_WIDTH, FONT_SIZE, SMALL_FONT_SIZE, to_dot
from polydiag.drawing.graphviz import laid_out
from polydiag.drawing.picture import Edge, Picture, Vertex, printable

_PREAMBLE = rf"""\documentclass[tikz,border=4pt]{{standalone}}
\begin{{document}}
\begin{{tikzpicture}}[x=1bp, y=1bp, line width=0.8bp, >=latex, inner sep=0,
  font=\fontsize{{{FONT_SIZE}}}{{{FONT_SIZE}}}\selectfont,
  note/.style={{font=\fontsize{{{SMALL_FONT_SIZE}}}{{{SMALL_FONT_SIZE}}}\selectfont}}]"""
_SHAPES = {"circle": "circle", "rounded": "rounded corners=6bp"}
_SPECIAL = {
    **{character: rf"\{character}" for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "-": "-{}",
    "−": "$-$",
}


def to_tikz(picture: Picture, deadline: Deadline) -> str:
    graph = laid_out(to_dot(picture), deadline)
    colors = {vertex.fill for vertex in picture.vertices} | {edge.color for edge in picture.edges}
    lines = [_PREAMBLE]
    lines += [rf"\definecolor{{{_name(c)}}}{{HTML}}{{{c[1:].upper()}}}" for c in sorted(colors)]
    # Graphviz orders the edges by their ends, but keeps the order of those with the same ends.
    numbers = {node["_gvid"]: k for k, node in enumerate(graph["nodes"])}
    routes = sorted(graph.get("edges", []), key=lambda e: (numbers[e["tail"]], numbers[e["head"]]))
    for edge, route in zip(
        sorted(picture.edges, key=lambda e: (e.tail, e.head)), routes, strict=True
    ):
        lines += _edge(edge, route)
    for vertex, node in zip(picture.vertices, graph["nodes"], strict=True):
        lines += _vertex(vertex, node)
    if picture.caption:
        lines.append(_note(picture.caption, graph["lp"], ", below"))
    return "\n".join([*lines, r"\end{tikzpicture}", r"\end{document}", ""])


def _vertex(vertex: Vertex, node: dict[str, Any]) -> Iterator[str]:
    if vertex.shape == "none":
        yield _note(vertex.label, node["pos"], r", black!67, node font=\itshape")
        return
    width, height = (72 * float(node[key]) for key in ("width", "height"))
    if vertex.shape in ("circle", "square"):  # Graphviz reports the room that the label takes
        width = height = vertex.diameter
    style = [
        f"draw, {_SHAPES.get(vertex.shape, 'rectangle')}, {vertex.line}, fill={_name(vertex.fill)}",
        f"minimum width={width:.1f}bp, minimum height={height:.1f}bp",
        *[f"line width={0.8 * BOLD_WIDTH:.1f}bp"] * vertex.bold,
    ]
    yield rf"\node[{', '.join(style)}] at {_at(node['pos'])} {{{_escaped(vertex.label)}}};"


def _edge(edge: Edge, route: dict[str, Any]) -> Iterator[str]:
    if edge.line == "invis":
        return
    words = route["pos"].split()  # "e,x,y" for an arrow's tip, then the points of a Bézier spline
    tip = f" -- {_at(words.pop(0))}" if words[0].startswith("e") else ""
    start, *rest = map(_at, words)
    curves = "".join(
        " .. controls {} and {} .. {}".format(*rest[k : k + 3]) for k in range(0, len(rest), 3)
    )
    yield rf"\draw[{'->, ' * edge.arrow}{edge.line}, {_name(edge.color)}] {start}{curves}{tip};"
    if edge.label:
        yield _note(edge.label, route["lp"], f", {_name(edge.color)}")


def _note(text: str, place: str, style: str = "") -> str:
    return rf"\node[note{style}] at {_at(place)} {{{_escaped(text)}}};"


def _at(place: str) -> str:
    x, y = map(float, place.split(",")[-2:])
    return f"({x:.1f},{y:.1f})"


def _name(color: str) -> str:
    return f"rgb{color[1:]}"


def _escaped(text: str) -> str:
    return "".join(_SPECIAL.get(character, character) for character in printable(text))
