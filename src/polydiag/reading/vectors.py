"""A coloring vector from a Python object, or from text in any form that polydiag prints."""

import itertools
import os
import re
from collections.abc import Iterable, KeysView, Mapping, Set
from typing import Any

from polydiag.coloring import Coloring, named
from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.reading import by_cell, vector_files

_LABEL = re.compile(r"[+-]?[0-9]{1,1000}")
_VARIABLE = re.compile(r"0|[+-]?[a-z][0-9]*")
_BRACED_LABELS = r"[{\s]+[-−+0-9,\s]*+[}\s]*"
_PARTITION = r"\{|0\s*=|\.\.\.$"
# In a partition, a space or a brace follows a quoted name.
_JSON = r'\{\s*"(?:(?:[^"\\]|\\.)*+"|coloring"\s*):'
_KEYS = ("coloring", vector_files.COLUMN)


def as_coloring(vector: Any, network: Network) -> Coloring:
    """With the network's names."""
    if isinstance(vector, os.PathLike):
        vector = vector_files.whole_text(vector)
    if isinstance(vector, str):
        return named(parse_vector(vector, network), network.names)
    if (held := _held(vector)) is not None:
        return as_coloring(held, network)
    if (isinstance(vector, Set) and not isinstance(vector, KeysView)) or hasattr(vector, "columns"):
        raise InputError(f"a {type(vector).__name__} is not a vector; give a list or a mapping")
    if by_cell.is_keyed(vector):
        vector, extra = by_cell.values(vector, network, "entry")
        if extra:
            raise InputError(f"the vector has an entry for {extra[0]!r}, which is not a cell")
    coloring, n = Coloring.from_labels(vector), network.n
    if len(coloring) != n:
        raise InputError(f"the vector has length {len(coloring)}, but the matrix is {n} x {n}")
    return named(coloring, network.names)


def _held(record: Any) -> Any:
    """The vector of an orbit, a node or a table's row; not the label of a cell of that name."""
    is_keyed = by_cell.is_keyed(record)
    found = (record.get(key) if is_keyed else getattr(record, key, None) for key in _KEYS)
    return next((vector for vector in found if isinstance(vector, Iterable)), None)


def one_or_many(vectors: Any) -> Iterable[Any]:
    if isinstance(vectors, os.PathLike):
        return (text for _, text in vector_files.numbered_vectors(vectors))
    is_one = isinstance(vectors, str) or hasattr(vectors, "columns") or _held(vectors) is not None
    if is_one or not isinstance(vectors, Iterable):
        return [vectors]
    if isinstance(vectors, Mapping):  # by cell, unless its keys are results
        return vectors if isinstance(next(iter(vectors), None), Coloring) else [vectors]
    items = iter(vectors)
    for first in items:
        whole = itertools.chain([first], items)
        if isinstance(first, Iterable | os.PathLike) or _held(first) is not None:
            return whole
        return [whole if items is vectors else vectors]
    return [vectors] if by_cell.is_keyed(vectors) else []


def parse_vector(text: str, network: Network) -> Coloring:
    """Integer labels, a subspace, a partition or a JSON object.

    >>> from polydiag.network import Matrix
    >>> network = Network([Matrix.from_entries(3, [])], ["x", "y", "z"])
    >>> forms = "[7, 0, -7]", "(a, 0, -a)", "{x -z} 0={y}", '{"coloring": [1, 0, -1]}'
    >>> {parse_vector(text, network) for text in forms}
    {Coloring([1, 0, -1])}
    """
    text = text.lstrip("\ufeff").strip()
    try:
        return _parsed(text, network)
    except InputError as error:
        if os.path.isfile(text):
            raise InputError(f"{text} is a file; in Python, give it as a pathlib.Path") from error
        first, *others = text.split("\n")
        if others and _is_vector(first, network):
            raise InputError(f"one vector is wanted, but {len(others):,} more follow") from error
        raise


def _is_vector(text: str, network: Network) -> bool:
    try:
        return bool(_parsed(text.strip(), network))
    except InputError:
        return False


def _parsed(text: str, network: Network) -> Coloring:
    if re.match(_JSON, text):
        import json

        try:
            record = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"the vector is not valid JSON: {error}") from None
        return as_coloring(record, network)
    if re.match(_PARTITION, text):
        from polydiag.reading.partitions import is_one_class, parse_partition

        if not re.fullmatch(_BRACED_LABELS, text) or is_one_class(text, network):
            return parse_partition(text, network)
    labels = _labels(text.removeprefix("Coloring"))
    if len(labels) != (n := network.n):
        entries = "1 entry" if len(labels) == 1 else f"{len(labels)} entries"
        raise InputError(f"the vector has {entries}, but the matrix is {n} x {n}")
    return Coloring.from_labels(labels)


def _labels(text: str) -> list[int]:
    words = text.strip(" \t\r\n()[]{}").replace("−", "-").replace(",", " ").split()
    if text.startswith("(") and all(map(_VARIABLE.fullmatch, words)):
        numbers = {"0": 0}
        return [
            numbers.setdefault(word.lstrip("+-"), len(numbers)) * (-1 if word[0] == "-" else 1)
            for word in words
        ]
    for place, word in enumerate(words, 1):
        if not _LABEL.fullmatch(word):
            raise InputError(
                f"entry {place} of the vector, {word[:40]!r}, is not an integer; "
                'write a vector as "1 0 -1", 1,0,-1, "(a, 0, -a)" or "{1 -3} 0={2}"'
            )
    return list(map(int, words))
