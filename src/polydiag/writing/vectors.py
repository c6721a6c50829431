"""Coloring vectors as text."""

import re
from collections.abc import Callable, Iterable, Sequence

from polydiag.coloring import Coloring
from polydiag.network import Network

Names = Sequence[str] | None

_PLAIN_NAME = re.compile(r'[^\s{}"=-][^\s{}"=]*')


def variable(color: int) -> str:
    """The coordinate that a color stands for: a to z, then a1 to z1, a2 and so on.

    >>> [variable(color) for color in (0, 1, -2, 26, 27, -54)]
    ['0', 'a', '-b', 'z', 'a1', '-b2']
    """
    if not color:
        return "0"
    lap, letter = divmod(abs(color) - 1, 26)
    return f"{'-' * (color < 0)}{chr(ord('a') + letter)}{lap or ''}"


def quoted(name: str) -> str:
    """A cell's name, as a JSON string if it could be taken for punctuation or for two names."""
    if _PLAIN_NAME.fullmatch(name) and name.isprintable():
        return name
    import json

    return json.dumps(name, ensure_ascii=not name.isprintable())


def format_cells(groups: Iterable[Iterable[str]]) -> str:
    return " ".join("{" + " ".join(map(quoted, names)) + "}" for names in groups)


def classes(coloring: Coloring, names: Names) -> list[str]:
    """The zero cells, and then the cells of each color, in braces."""
    members: list[list[str]] = [[] for _ in range(coloring.dimension + 1)]
    for cell, color in enumerate(coloring):
        name = quoted(names[cell]) if names else str(cell + 1)
        members[abs(color)].append(f"-{name}" if color < 0 else name)
    return ["{" + " ".join(cells) + "}" for cells in members]


def _vector(coloring: Coloring, _names: Names) -> str:
    return str(coloring)


def _subspace(coloring: Coloring, _names: Names) -> str:
    return f"({', '.join(map(variable, coloring))})"


def format_partition(coloring: Coloring, names: Names) -> str:
    zero, *others = classes(coloring, names)
    return " ".join(others if zero == "{}" else [*others, f"0={zero}"])


def _jsonl(coloring: Coloring, _names: Names) -> str:
    return (
        f'{{"coloring": {list(coloring)}, "dimension": {coloring.dimension}, '
        f'"kind": "{coloring.kind}"}}'
    )


_WRITERS: dict[str, Callable[[Coloring, Names], str]] = {
    "vector": _vector,
    "subspace": _subspace,
    "partition": format_partition,
    "jsonl": _jsonl,
}
STYLES = tuple(_WRITERS)


def format_coloring(coloring: Coloring, style: str, network: Network | None = None) -> str:
    """One line, without its line end, in one of the `STYLES`.

    The names are the network's, or else the coloring's own.
    """
    names = (network or coloring).names if style == "partition" else None
    return _WRITERS[style](coloring, names)
