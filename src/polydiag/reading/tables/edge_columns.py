"""Which column of an edge list is the source, the target, the weight and the type."""

import re
from typing import NamedTuple

from polydiag.reading.exact.numbers import is_entry, is_number, shown
from polydiag.reading.request import Request, at_line
from polydiag.reading.tables.rows import Row

_CELL = "(node|vertex|neuron|cell|gene|protein|id|name|label|index|root|pt|synaptic)"
_ROLES = {
    "source": f"{_CELL}*(source|src|from|pre|origin|start|sender|sending|regulator|tf){_CELL}*",
    "target": f"{_CELL}*(target|tgt|trg|dst|dest|destination|to|post|end|receiv(er|ing)){_CELL}*",
    "first": f"{_CELL}+(1|a|i)|v1",
    "second": f"{_CELL}+(2|b|j)|v2",
    "weight": "(edge|syn|total)?(weights?|w|value|val|strength|count|nbr|synapses|coupling)",
    "type": "(edge|synapse|syn|link|interaction)?(type|kind|layer|relation|interaction|colou?r)",
    "unused": "|(edge)?id|index|key|unnamed0|timeset|comments?|notes?",
}
_HEADER_LINES = 20
DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}  # Gephi's column "Type"


class Columns(NamedTuple):
    width: int
    source: int = 0
    target: int = 1
    weight: int | None = None
    type: int | None = None
    direction: int | None = None


def _role(label: str) -> str | None:
    word = re.sub(r"\(.*\)|\[.*\]|[\W_]", "", label[:60].casefold())
    return next((role for role, words in _ROLES.items() if re.fullmatch(words, word)), None)


def names_ends(row: Row) -> bool:
    """Whether the row names a source and a target, if only as node 1 and node 2."""
    roles = set(map(_role, row.cells))
    return {"source", "target"} <= roles or {"first", "second"} <= roles


def find_header(sample: list[Row]) -> Row | None:
    """The row that shows a table to be an edge list, whatever its shape."""
    for index, row in enumerate(sample[:_HEADER_LINES]):
        if len(row.cells) <= 50 and not is_entry(row.cells[-1]):
            roles = set(map(_role, row.cells))
            # The cells of a matrix are often called node 1, node 2, and so on.
            plain = {"first", "second"} <= roles and roles & {"weight", "type"}
            below = [r.cells for r in sample[index + 1 :] if r.cells != row.cells]
            is_cell = any(cells[0] and cells[0] in row.cells for cells in below)
            if ({"source", "target"} <= roles or plain) and not is_cell:
                return row
    return None


def is_word(cell: str) -> bool:
    """Whether a cell is a type rather than a weight, well or badly written."""
    if cell.lower() in ("true", "false"):
        return True
    return not (not cell or is_entry(cell) or re.match(r"[-+−(.,$€£]*\d|\{", cell))


def assign(header: Row | None, body: list[Row], width: int, request: Request) -> Columns:
    """Go by the header's words where it has known ones, and else by place and content."""
    roles = list(map(_role, header.cells)) if header else []
    roles += [None] * (width - len(roles))
    source, target = _ends(roles)
    for k in source, target:
        if header and roles[k] == "weight" and len(header.cells[k]) > 1:  # `v w` names two ends
            request.warnings.append(
                f"column {shown(header.cells[k])} was read as cells, not as weights; "
                "is the source or the target missing?"
            )
    others = [k for k in range(width) if k not in (source, target) and roles[k] != "unused"]

    def cells(column: int) -> list[str]:
        return [row.cells[column] for row in body if len(row.cells) > column and row.cells[column]]

    def has_words(column: int) -> bool:
        return 2 * sum(map(is_word, cells(column))) > len(cells(column))

    found: dict[str, int] = {}
    for k in others:
        if cells(k) and {cell.lower() for cell in cells(k)} <= DIRECTIONS.keys():
            found["direction"] = k
        elif (role := roles[k]) in ("weight", "type"):
            found.setdefault(role, k)
    unknown = [k for k in others if k not in found.values() and cells(k)]
    if (len(unknown) == 1 and not found) or (
        not header and len(set(map(has_words, unknown))) == len(unknown)
    ):
        found |= {"type" if has_words(k) else "weight": k for k in unknown}
    elif unknown:
        _leave_out(
            header,
            body[0],
            unknown,
            "weight" not in found and not all(map(has_words, unknown)),
            request,
        )
    if header and "type" in found and all(map(is_number, cells(found["type"]))):
        request.warnings.append(
            f"the numbers under {shown(header.cells[found['type']])} were read as edge types; "
            "if they are weights, name the column 'weight'"
        )
    return Columns(width, source, target, **found)


def _ends(roles: list[str | None]) -> tuple[int, int]:
    for source, target in ("source", "target"), ("first", "second"):
        if source in roles and target in roles:
            return roles.index(source), roles.index(target)
    return (1, 2) if roles[0] == "unused" and len(roles) > 2 else (0, 1)  # pandas's index


def _leave_out(
    header: Row | None, first: Row, columns: list[int], may_be_weight: bool, request: Request
) -> None:
    if header is None:
        raise at_line(
            first.line,
            f"{len(first.cells)} columns are too many for `source target [weight or type]`; "
            "add a header that names those columns",
        )
    names = ", ".join(
        shown(header.cells[k]) if k < len(header.cells) else str(k + 1) for k in columns
    )
    if may_be_weight:
        raise at_line(
            header.line,
            f"cannot tell whether the weight is in column {names}; name its column 'weight', "
            "or remove the numbers that are not weights",
        )
    request.warnings.append(f"column {names} was left out; only 'weight' and 'type' are read")
