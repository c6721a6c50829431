"""What is to be drawn, in no particular format. Places are complex numbers, in points."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Line = Literal["solid", "dashed", "dotted", "invis"]

BLACK, GRAY, WHITE = "#000000", "#555555", "#ffffff"


@dataclass(frozen=True)
class Vertex:
    label: str
    shape: Literal["circle", "square", "rounded", "box", "none"] = "circle"
    fill: str = WHITE
    line: Line = "solid"
    bold: bool = False
    note: str = ""  # written beside it
    tooltip: str = ""
    position: complex | None = None

    @property
    def diameter(self) -> float:
        """Of a circle or a square. Of two with the same, the square would look larger."""
        return max(23 if self.shape == "square" else 26, 8.5 * len(self.label))


class Route(NamedTuple):
    curve: tuple[complex, ...]  # the four points of a Bézier curve
    tip: complex | None  # of the arrow
    label: complex


@dataclass(frozen=True)
class Edge:
    tail: int
    head: int
    arrow: bool = False
    label: str = ""
    line: Line = "solid"
    color: str = BLACK
    route: Route | None = None


@dataclass(frozen=True)
class Picture:
    """With `ranks`, the vertices stand in these rows from the top."""

    vertices: list[Vertex]
    edges: list[Edge]
    caption: str = ""
    ranks: list[list[int]] = field(default_factory=list)


def signed(number: object) -> str:
    """A number with a true minus sign."""
    return str(number).replace("-", "−")


def printable(text: str) -> str:
    """Names come from files. No format can hold every control character."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)
