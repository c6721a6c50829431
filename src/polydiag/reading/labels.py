"""The labels of a matrix's rows and columns, as the names of its cells."""

from collections.abc import Collection, Sequence
from typing import Any

from polydiag.errors import InputError
from polydiag.network import Matrix, Network
from polydiag.reading.exact import sparse
from polydiag.reading.exact.numbers import shown, whole_number
from polydiag.reading.request import Request, counted

TOTALS = {"total", "totals", "grand total", "sum", "all"}


def normal(name: str) -> str:
    """One spelling for an accented letter, which macOS stores in two parts."""
    if name.isascii():
        return name
    import unicodedata

    return unicodedata.normalize("NFC", name)


def doubt_spellings(names: Collection[str], what: str, warnings: list[str]) -> None:
    """Warn of two names that differ only as typing makes names differ."""
    import unicodedata

    spellings: dict[str, str] = {}
    for name in names:
        key = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if len(name) > 1 and (other := spellings.setdefault(key, name)) != name:
            warnings.append(f"{shown(other)} and {shown(name)} were read as two {what}")
            return


def counts(labels: Sequence[str]) -> bool:
    """Whether the labels are 0, 1, 2, ... or 1, 2, 3, ..."""
    first = whole_number(labels[0]) if labels else None
    return first in (0, 1) and all(whole_number(s) == k for k, s in enumerate(labels, first or 0))


def labelled(
    rows: list[sparse.SparseRow],
    row_labels: Sequence[str] | None,
    column_labels: Sequence[str] | None,
    request: Request,
) -> Network:
    """The matrix with its columns in the order of its rows."""
    if row_labels and column_labels and (places := _places(row_labels, column_labels, request)):
        for i, row in enumerate(rows):
            rows[i] = sparse.moved(row, places)
    names = row_labels or column_labels
    if names and column_labels and counts(names) and whole_number(column_labels[0]) is None:
        names = column_labels
    if names and len(names) > 2 and names[-1].casefold() in TOTALS:
        request.warnings.append(
            f"the last row and column, {shown(names[-1])}, were read as a cell; "
            "if they are totals, remove them"
        )
    return Network([sparse.from_rows(rows)], tuple(map(normal, names)) if names else None)


class Blanks:
    """The blank cells of a labelled table, which are zero unless they are a whole triangle."""

    def __init__(self) -> None:
        self._rows = self._count = 0
        self._lower = self._upper = False  # whether anything is written there

    def filled(self, row: list[Any]) -> list[Any]:
        i, blanks = self._rows, row.count("")
        self._rows, self._count = i + 1, self._count + blanks
        self._lower = self._lower or row[:i].count("") < i
        self._upper = self._upper or row[i + 1 :].count("") < len(row) - i - 1
        return ["0" if cell == "" else cell for cell in row] if blanks else row

    def settled(self, network: Network, request: Request) -> Network:
        request.used |= {"directed"} if self._count else set()
        if self._count and self._lower != self._upper and not request.directed:
            if request.directed is None:
                raise InputError(
                    "one triangle of the table is blank: give --undirected if it mirrors the "
                    "other, or --directed if it is zero"
                )
            given = list(network.matrices[0].entries())
            mirrored = [(j, i, entry) for i, j, entry in given if i != j]
            return Network([Matrix.from_entries(network.n, given + mirrored)], network.names)
        if self._count:
            request.warnings.append(f"{counted(self._count, 'blank cell')} read as 0")
        return network


def _places(rows: Sequence[str], columns: Sequence[str], request: Request) -> list[int] | None:
    """The row of each column's label; None where the columns stay as they are."""
    for spell in normal, _loosely:
        row_keys, column_keys = list(map(spell, rows)), list(map(spell, columns))
        if row_keys == column_keys:
            return None
        place = {key: i for i, key in enumerate(row_keys)}
        if len(place) == len(rows) and place.keys() == set(column_keys):
            return [place[key] for key in column_keys]
    shared = [j for j, key in enumerate(column_keys) if key in place]
    if not shared and request.directed is not None:
        request.warnings.append(
            "this was read as a matrix, though its rows and columns have different labels; "
            "if its rows are edges, give --ends SOURCE,TARGET"
        )
    if not shared or (counts(rows) and counts(columns)):
        return None
    j = next(j for j, key in enumerate(column_keys) if key != row_keys[j])
    fault = f"row {j + 1} is labelled {shown(rows[j])}, but column {j + 1} {shown(columns[j])}"
    if any(column_keys[j] != row_keys[j] for j in shared):
        raise InputError(f"{fault}, and the labels do not pair up; give both the same labels")
    request.warnings.append(f"{fault}; they were taken for the same cell")
    return None


def _loosely(label: str) -> str:
    """A label apart from case, punctuation, and the X that R puts before a number."""
    if (number := whole_number(label.removeprefix("X"))) is not None:
        return str(number)
    return "".join(filter(str.isalnum, normal(label).casefold()))
