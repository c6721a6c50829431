"""A checkpoint folder: a lock, and a state file that is replaced whole. See docs/long-runs.md."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from polydiag.atomic import lock
from polydiag.deadline import checked
from polydiag.errors import IncompleteError, InputError, unwritable
from polydiag.network import Network
from polydiag.runs.native import Remainder
from polydiag.search._kernel import Op
from polydiag.search.subgroup import Subgroup
from polydiag.search.subtree import STEP, Subtree, below, packed, unpacked

if TYPE_CHECKING:
    from polydiag.by_parts.ledger import Entry

FORMAT = 3
FOUND = "found.txt"  # the list, when the caller names no file for it
_STATE, _DRAFT, _LOCK = "state.json", "state.json.new", "lock"
_DIGESTS = ("matrices", "names", "pins", "quotient")
OWN_FILES = (_STATE, _DRAFT, _LOCK)


class State(NamedTuple):
    found: int
    size: int  # of the output so far, in bytes
    crc: int  # of those bytes
    remainder: Remainder | None  # None before the search has been planned
    dimensions: Counter[int] | None = None  # what was found of each, if that is asked for
    parts: "Mapping[str, Entry] | None" = None  # the ledger of a count by parts

    @property
    def counts(self) -> Counter[int]:
        return self.dimensions or Counter({0: self.found})

    @property
    def is_finished(self) -> bool:
        return self.remainder is not None and not self.remainder.subtrees


def digest(network: Network) -> str:
    """A name for the exact matrices, whatever file they came from."""
    result = hashlib.sha256()
    for matrix in network.preserved:
        result.update(b"matrix %x %x\n" % (matrix.n, matrix.denominator))
        for i in checked(range(matrix.n)):
            result.update(b"".join(b"%x:%x " % pair for pair in matrix.row(i)) + b"\n")
    return result.hexdigest()


class Checkpoint:
    def __init__(self, folder: Path, problem: dict[str, Any]) -> None:
        self.folder, self._problem = folder, problem
        self.lock: BinaryIO
        self.format = FORMAT  # That of the state which was loaded.

    def load(self) -> State | None:
        """The saved state. One of another problem, or a damaged one, is refused."""
        try:
            stored = json.loads((self.folder / _STATE).read_bytes())
            if type(stored["format"]) is int and stored["format"] > FORMAT:
                raise InputError(f"{self.folder}: a newer polydiag wrote this checkpoint; upgrade")
            if stored.pop("sha256") != _checksum(stored) or stored["format"] not in (1, 2, FORMAT):
                raise ValueError
            self._check_problem(stored["problem"])
            self.format = stored["format"]
            return _decoded(stored, self._problem["cells"])
        except FileNotFoundError:
            return None
        except InputError:
            raise
        except OSError as error:
            raise InputError(
                f"{self.folder}: cannot read the checkpoint: {error.strerror}"
            ) from None
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            raise InputError(
                f"{self.folder}: the checkpoint is damaged; restore it, or use another folder"
            ) from None

    def save(self, state: State) -> None:
        stored = {"format": FORMAT, "problem": self._problem, **_encoded(state)}
        stored["sha256"] = _checksum(stored)
        # The copy of the lock keeps other runs out, should this one end in the middle of a save.
        with writing(self.folder), open(os.dup(self.lock.fileno()), "wb"):
            with (self.folder / _DRAFT).open("w", newline="\n") as draft:
                draft.write(json.dumps(stored, separators=(",", ":")) + "\n")
                draft.flush()
                os.fsync(draft.fileno())
            os.replace(self.folder / _DRAFT, self.folder / _STATE)

    def _check_problem(self, stored: dict[str, Any]) -> None:
        for key, value in self._problem.items():
            if stored.get(key) != value:  # a key that is newer than the checkpoint is None
                other = "" if key in _DIGESTS else f" {stored.get(key)}, not {value}"
                raise InputError(
                    f"{self.folder}: the checkpoint is from another problem or other options "
                    f"({key.replace('_', '-')}{other or ' differ'}); repeat its command, "
                    "or use another folder"
                )


@contextmanager
def opened(folder: str | os.PathLike[str], problem: dict[str, Any]) -> Iterator[Checkpoint]:
    """Hold the folder's lock, which the system releases however the process ends."""
    path = Path(folder)
    try:
        path.mkdir(parents=True, exist_ok=True)
        names = set(os.listdir(path))
        if _STATE not in names and not names <= {_DRAFT, _LOCK}:
            raise InputError(f"{path}: holds other files and no checkpoint; name an empty folder")
        checkpoint = Checkpoint(path, problem)
        if _LOCK not in names:
            checkpoint.load()  # a refusal leaves no trace
        checkpoint.lock = open(path / _LOCK, "a+b", buffering=0)  # noqa: SIM115
    except OSError as error:
        raise unwritable(path, error, "keep a checkpoint there") from None
    with checkpoint.lock:
        try:
            if not lock(checkpoint.lock):
                raise InputError(f"{path}: the checkpoint is in use by another process")
        except OSError as error:
            raise InputError(f"{path}: cannot lock the checkpoint: {error.strerror}") from None
        yield checkpoint


def has_state(folder: str | os.PathLike[str]) -> bool:
    return os.path.exists(os.path.join(folder, _STATE))


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"{path}: cannot write: {error.strerror}, so the result is incomplete"
        raise IncompleteError(message) from None


def _checksum(stored: dict[str, Any]) -> str:
    text = json.dumps(stored, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _encoded(state: State) -> dict[str, Any]:
    stored: dict[str, Any] = {
        "count": hex(state.found),
        "output": {"size": state.size, "crc32": state.crc},
        **_encoded_remainder(state.remainder),
    }
    if state.dimensions:
        stored["dimensions"] = _encoded_counts(state.dimensions)
    if state.parts:
        stored["parts"] = {
            key: {"terms": list(map(_encoded_term, terms)), **_encoded_remainder(left)}
            for key, (terms, left) in state.parts.items()
        }
    return stored


def _encoded_counts(counts: Mapping[int, int]) -> list[tuple[int, str]]:
    return [(dimension, hex(count)) for dimension, count in sorted(counts.items())]


def _encoded_term(term: Any) -> dict[str, Any]:
    components = [
        [number, names, [[(color, hex(weight)) for color, weight in row] for row in rows]]
        for (names, rows), number in term[0]
    ]
    return {"components": components, "counts": _encoded_counts(term[1])}


def _encoded_remainder(remainder: Remainder | None) -> dict[str, Any]:
    if not remainder:
        return dict.fromkeys(("group", "trunks", "subtrees"))
    trunks: dict[bytes, int] = {}
    subtrees = [
        [trunks.setdefault(trunk, len(trunks)), length, unpacked(branch), share]
        for trunk, length, branch, share in remainder.subtrees
    ]
    group = remainder.subgroup._asdict()
    return {"group": group, "trunks": list(map(unpacked, trunks)), "subtrees": subtrees}


def _decoded(stored: dict[str, Any], n: int) -> State:
    output, version, parts = stored["output"], stored["format"], {}
    remainder = _remainder(stored, version, n, stored["problem"].get("anchors") or 0)
    for key, entry in stored.get("parts", {}).items():
        from polydiag.by_parts.ledger import Entry

        cells = sum(map(len, entry["group"]["twins"])) if entry["group"] else 0
        parts[key] = Entry(list(map(_term, entry["terms"])), _remainder(entry, version, cells, 0))
    found, dimensions = int(stored["count"], 16), _counts(stored.get("dimensions", ())) or None
    return State(found, int(output["size"]), int(output["crc32"]), remainder, dimensions, parts)


def _counts(stored: Any) -> Counter[int]:
    return Counter({int(dimension): int(count, 16) for dimension, count in stored})


def _term(stored: dict[str, Any]) -> Any:
    components = [
        ((tuple(names), tuple(tuple((j, int(w, 16)) for j, w in row) for row in rows)), int(number))
        for number, names, rows in stored["components"]
    ]
    return components, _counts(stored["counts"])


def _remainder(stored: dict[str, Any], version: int, n: int, anchors: int) -> Remainder | None:
    if not stored["group"]:
        return None
    subgroup = Subgroup(**stored["group"])
    # The kernel trusts its indices.
    classes = list(range(len(subgroup.twins)))
    if (
        sorted(cell for cells in subgroup.twins for cell in cells) != list(range(n))
        or not all(subgroup.twins)
        or any(sorted(generator) != classes for generator in subgroup.generators)
    ):
        raise ValueError
    return Remainder(subgroup, list(_subtrees(stored, version, n + anchors)))


def _subtrees(stored: dict[str, Any], version: int, n: int) -> Iterator[Subtree]:
    if version == 1:
        for subtree in stored["subtrees"]:
            yield below(_checked(subtree["path"], n), float(subtree["share"]))
        return
    trunks = [_checked(trunk, n) for trunk in stored["trunks"]]
    for number, length, branch, share in stored["subtrees"]:
        if type(length) is not int or not 0 <= length * STEP.size <= len(trunks[number]):
            raise ValueError
        yield Subtree(trunks[number], length, _checked(branch, n), float(share))


def _checked(steps: list[list[int]], n: int) -> bytes:
    for op, x, y in steps:
        least = -1 if op == Op.AT_MOST else 0
        if not (0 <= op <= Op.AT_MOST and least <= x <= 2 * n + 1 and 0 <= y <= 2 * n + 1):
            raise ValueError
    return packed(steps)
