"""The cells of an edge list: their order, and those that only its line of sizes tells of."""

import re
import unicodedata
from array import array
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, Self

from polydiag.errors import InputError
from polydiag.names import LazyNames
from polydiag.reading.exact.numbers import shown, whole_number
from polydiag.reading.graphs.pairs import ranked
from polydiag.reading.labels import TOTALS, doubt_spellings, normal
from polydiag.reading.request import Request, at_line, counted
from polydiag.reading.tables.plain_lines import split
from polydiag.reading.tables.rows import Row
from polydiag.reading.tables.vocabulary import Vocabulary

_CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"


class Sizes(NamedTuple):
    """A line `n`, `n m` or `n n m` above m edges between n cells."""

    line: int
    cells: int
    edges: int | None

    @classmethod
    def parse(cls, row: Row, numbers: list[int], request: Request) -> Self:
        if len(numbers) == 3 and numbers[0] != numbers[1]:
            raise at_line(row.line, "this row is neither like the edges nor their sizes, `n n m`")
        return cls(row.line, numbers[0], numbers[-1] if len(numbers) > 1 else None)

    @staticmethod
    def could_be(row: Row, edges_seen: int) -> bool:
        *cells, edges = map(whole_number, row.cells)
        return (
            len(row.cells) <= 3
            and None not in cells
            and len(set(cells)) == 1
            and (edges or 0) >= edges_seen > 0
        )

    @classmethod
    def confirmed(
        cls, row: Row, following: Row, names: Vocabulary, edges: int, request: Request
    ) -> Self | None:
        """The sizes, if a first row that looks like an edge agrees with the rest as sizes."""
        n, m = whole_number(row.cells[0]) or 0, whole_number(row.cells[-1])
        if m != edges or not len(names) <= n <= 2 * edges:
            return None
        if (numbers := _numbers(names)) is None:
            return cls(row.line, n, m) if not set(row.cells[:2]) & set(names) else None
        if max(numbers, default=0) > n - (0 in numbers):
            return None
        # In a tree or a cycle either is plausible. An edge brings a new cell or leads to the next.
        leads = len(names) < n or set(row.cells) & set(following.cells[:2])
        is_edge = request.format == "edges" or (len(row.cells) == 2 and edges <= n and leads)
        if is_edge and not request.format:
            request.warnings.append(
                f"line {row.line} was read as an edge; if it gives the numbers of cells and "
                f"edges, keep only the {n}"
            )
        elif not is_edge:
            request.warnings.append(
                f"line {row.line} was read as the numbers of cells and edges; if it is an edge, "
                "give --input-format edges"
            )
        return None if is_edge else cls(row.line, n, m)


def arrange(
    met: Vocabulary, in_front: list[str], sizes: Sizes | None, edges: int, request: Request
) -> tuple[Sequence[str], Sequence[int] | None, str]:
    """The names, the place of each cell that was met unless none moves, and the order in words."""
    numbers = _numbers(met)
    if numbers is None:
        names, places = _in_order(met, in_front)
        lines = names.lines()
        if not request.ends:
            _check_whole(names, lines)
        _doubt_names(names, lines, request.warnings)
        _doubt_words(names, lines, request.warnings)
        unnamed = _unnamed(names, sizes, edges, request)
        return LazyNames(names, unnamed), places, "in order of appearance"
    distinct: Sequence[int]
    if isinstance(numbers, array):
        distinct, places = ranked(numbers)
    else:
        distinct = sorted(set(numbers))
        place = {number: k for k, number in enumerate(distinct)}
        places = [place[number] for number in numbers]
    cells = _numbered(distinct, sizes, edges, request)
    if len(cells) > len(distinct):  # They run from 0 or 1, without a gap.
        places = [number - cells[0] for number in numbers]
    return LazyNames(cells), places, "in ascending order"


def _in_order(met: Vocabulary, in_front: list[str]) -> tuple[Vocabulary, Sequence[int] | None]:
    """The names in their normal forms, and the places of those that were met."""
    if not in_front and normal(lines := met.lines()) == lines:
        return met, None
    names = Vocabulary()
    places = [names.number(normal(name)) for name in chain(in_front, met)]
    return names, places[len(in_front) :]


def _numbers(names: Vocabulary) -> Sequence[int] | None:
    """The cells' numbers, if all have one."""
    if len(names) and whole_number(names[0]) is None:
        return None
    block = split(lines := names.lines(), 1, " ")
    is_bare = block and block.count == len(names) and " " not in lines and "\t" not in lines
    if block and is_bare and (numbers := block.whole_numbers()):
        return numbers
    if any(whole_number(name) is None for name in names):
        return None
    return [whole_number(name) or 0 for name in names]


def _stated(sizes: Sizes | None, met: int, edges: int, request: Request) -> int:
    """The number of cells, by the line of sizes if there is one."""
    if sizes is None:
        return met
    if sizes.edges not in (None, edges, edges // 2, sizes.cells):
        found = counted(edges, "edge")
        raise at_line(sizes.line, f"this announces {sizes.edges:,} edges, but the file has {found}")
    if sizes.edges is None and sizes.cells == edges != met:
        request.warnings.append(
            f"line {sizes.line}: {edges} was read as the number of edges; if it is that of the "
            f"cells, write `{edges} {edges} {edges}`"
        )
        return met
    if sizes.cells < met:
        raise at_line(
            sizes.line, f"this announces {counted(sizes.cells, 'cell')}, but the edges name {met:,}"
        )
    return request.check_cells(sizes.cells)


def _numbered(
    numbers: Sequence[int], sizes: Sizes | None, edges: int, request: Request
) -> Sequence[int]:
    first = min(numbers[0], 1)
    if sizes and sizes.cells == numbers[-1] + 1 - first:
        sizes = sizes._replace(edges=sizes.edges or edges)  # it counts the cells, beyond doubt
    n = _stated(sizes, len(numbers), edges, request)
    if n > len(numbers):
        if numbers[-1] >= n + first:
            raise InputError(f"cell {numbers[-1]} is past the {n:,} cells that the file announces")
        return range(first, n + first)
    if not sizes and numbers[-1] + 1 - first > n:
        missing = next(k for k, number in enumerate(numbers, first) if number != k)
        request.warnings.append(
            f"numbers without an edge, such as {missing}, are not cells; to keep them, put the "
            "number of cells on the first line"
        )
    return numbers


def _check_whole(names: Vocabulary, lines: str) -> None:
    """A name with half of a pair of brackets, or a colon after it, was split off something else."""
    if not any(mark in lines for mark in [*"()[]{}<>", ":\n"]):
        return
    arrows = all(name.count("<") != name.count(">") for name in names)  # one may be a class, >60
    for name in names:
        halved = any(name.count(a) != name.count(b) for a, b in ("()", "[]", "{}"))
        if arrows or halved or name.endswith(":"):
            raise InputError(
                f"{shown(name)} would be a cell: write one edge a line, without arrows, colons or "
                "brackets, or give --ends SOURCE,TARGET to keep them in the names"
            )


def _may_be_spelled_alike(lines: str) -> bool:
    """False only if `doubt_spellings` would find nothing, which this tells far more quickly."""
    if ".\n" in lines or not lines.isascii():
        lines = re.sub(r"\.(?<!\.\.)\.*+\n", "\n", unicodedata.normalize("NFKC", lines))
    elif not any(letter in lines and letter.lower() in lines for letter in _CAPITALS):
        return False
    block, spellings = split(lines.casefold(), 1, "\t"), Vocabulary()
    return not block or len(spellings.numbers(block, array("i", [0]))) > len(spellings)


def _doubt_names(names: Vocabulary, lines: str, warnings: list[str]) -> None:
    if _may_be_spelled_alike(lines):
        doubt_spellings(list(names), "cells", warnings)
    for name in map(names.__getitem__, range(len(names))[-2:]):
        if name.casefold() in TOTALS:
            warnings.append(f"{shown(name)} was read as a cell; if its row has totals, remove it")
    known = set(names) if "," in lines or ";" in lines else set()
    for name in names if known else ():
        parts = [part.strip() for part in name.replace(";", ",").split(",")]
        if len(parts) > 1 and not known.isdisjoint(parts):
            warnings.append(f"{shown(name)} was read as one cell; give each edge its own line")
            break


def _doubt_words(names: Vocabulary, lines: str, warnings: list[str]) -> None:
    like_numbers = re.findall(r"\n[0-9][0-9.,eE+]*+(?=\n)", "\n" + lines)
    if 2 * len(like_numbers) > len(names):
        words = [name for name in names if whole_number(name) is None]
        if 2 * len(words) < len(names):
            warnings.append(
                f"{shown(words[0])} is not a number like most cells, so all were read as names, "
                "in order of appearance"
            )


def _unnamed(names: Vocabulary, sizes: Sizes | None, edges: int, request: Request) -> list[str]:
    unnamed = range(len(names) + 1, _stated(sizes, len(names), edges, request) + 1)
    if unnamed:
        request.warnings.append(
            f"the size at the top leaves {counted(len(unnamed), 'cell')} without an edge or a "
            f"name, from #{unnamed[0]} on"
        )
    return [f"#{number}" for number in unnamed]
