"""Cell types, from a file or a Python object."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import islice
from typing import Any

from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.reading.exact.numbers import shown
from polydiag.reading.labels import normal
from polydiag.reading.request import Reading, counted, within
from polydiag.reading.source import display_name, opened
from polydiag.reading.tables import rows

_HEADER = re.compile(
    r"(cell|node|vertex|neuron)?[ _]?(type|label|class|kind|group|colou?r)s?", re.I
)


class CellTypes:
    """A file of labels, a label for each cell in order, or a mapping from the cells' names."""

    def __init__(self, given: Any, max_cells: int) -> None:
        is_path = isinstance(given, str | os.PathLike)
        self._place = display_name(given) if is_path else "cell_types"
        self._labels: Callable[[Network], list[Any]]
        with within(self._place):
            if is_path:
                with opened(given) as source:
                    lines, delimiter = rows.from_text(source.lines())
                    table = [list(map(normal, row.cells)) for row in islice(lines, max_cells + 2)]
                self._labels = partial(_from_table, table, delimiter)
            elif isinstance(given, Mapping):
                self._labels = partial(_by_name, [(str(k), label) for k, label in given.items()])
            elif isinstance(given, Iterable):
                labels = list(given)
                self._labels = lambda _: labels
            else:
                raise InputError("give a path, a list of labels, or a mapping from cells to labels")

    def numbers(self, network: Network) -> list[int]:
        """Each cell's type, from 1 in order of appearance."""
        with within(self._place):
            return _numbered(self._labels(network), network.n)


def with_types(reading: Reading, types: CellTypes | None, distinct_sources: bool) -> Reading:
    network = reading.network
    numbers = types.numbers(network) if types else [1] * network.n
    for cell in network.sources() if distinct_sources else ():
        numbers[cell] = -cell
    cell_types = _numbered(numbers, network.n)
    # Types that it has already, from an earlier `show`, stay in force as a matrix.
    typed = Network(
        network.preserved, network.names, edge_types=network.titles, cell_types=cell_types
    )
    return reading._replace(network=typed)


def _numbered(labels: list[Any], n: int) -> list[int]:
    if len(labels) != n:
        found, cells = counted(len(labels), "label"), counted(n, "cell")
        raise InputError(f"{found} for {cells}; give one label for each cell")
    values: dict[object, int] = {}
    try:
        return [values.setdefault(label, len(values) + 1) for label in labels]
    except TypeError as error:
        raise InputError(f"labels are words or numbers ({error})") from None


def _from_table(table: list[list[str]], delimiter: str, network: Network) -> list[str]:
    """Labels one a line or all on one, or lines `cell label`."""
    if len(table) > 1 and len(table) != network.n and _HEADER.fullmatch(table[0][-1]):
        table = table[1:]
    if len(table) == 1 < network.n or all(len(cells) == 1 for cells in table):
        flat = [cell for cells in table for cell in cells]
        return (
            [label.strip("[]{},;'") for label in flat] if flat[:1] and flat[0][:1] in "[{" else flat
        )
    keys = [cells[0] for cells in table]
    names = set(network.names or map(str, range(network.n + 1)))
    if delimiter != " " or (len(set(keys)) == len(keys) and names & set(keys)):
        if delimiter != " " and any(len(cells) != 2 for cells in table):
            raise InputError("write one label a line, or lines `cell,label`")
        return _by_name([(cells[0], " ".join(cells[1:])) for cells in table], network)
    if len(table) == network.n > 2 and len(set(keys)) == len(keys):
        raise InputError(f"{shown(keys[0])} is not a cell; quote labels that have spaces in them")
    return [" ".join(cells) for cells in table]


def _by_name(pairs: list[tuple[str, Any]], network: Network) -> list[Any]:
    labels: dict[str, Any] = {}
    for name, label in pairs:
        if labels.setdefault(normal(name), label) != label:
            raise InputError(f"cell {shown(name)} has two types")
    first = 0 if "0" in labels else 1
    names = network.names or [str(k) for k in range(first, network.n + first)]
    for name in names:
        if name not in labels:
            raise InputError(f"cell {shown(name)} has no type; give one for each cell")
    if not network.names and len(labels) > network.n:
        raise InputError(f"{len(labels):,} labels for {counted(network.n, 'cell')}")
    return [labels[name] for name in names]
