"""Text that holds a table: a dense matrix, in brackets or not, an edge list, or triplets."""

import re
from collections.abc import Iterator

from polydiag.errors import InputError
from polydiag.formats import rows, table
from polydiag.formats.reading import Item, Request, ready
from polydiag.formats.source import Source


def read(source: Source, request: Request) -> Iterator[Item]:
    if request.format in (None, "dense") and re.search(r"[\[{(]", head := source.head_text()):
        from polydiag.formats import brackets

        if brackets.opens(head):
            yield from brackets.read(source, request)
            return
    lines, delimiter = rows.from_text(source.lines())
    for reading in table.read(lines, request, source.name):
        check_marks(request, semicolons=delimiter == ";")
        yield ready(reading)


def check_marks(request: Request, semicolons: bool) -> None:
    """Refuse 1,234 and 1.234 where the rest of the file leaves open what they mean."""
    marks = request.numbers.marks
    commas = (",", False) in marks or (",", True) in marks
    points = (".", False) in marks or (".", True) in marks
    doubtful = None
    if (",", True) in marks and (points or not (semicolons or (",", False) in marks)):
        doubtful = marks[",", True]
    elif (".", True) in marks and commas:
        doubtful = marks[".", True]
    if doubtful:
        raise InputError(
            f"{doubtful!r} could be {re.sub('[.,]', '', doubtful)} or a decimal; write numbers "
            "without thousands separators, and decimals with a point"
        )
    if semicolons and (".", True) in marks and (".", False) not in marks:
        request.warnings.append(
            f"{marks['.', True]!r} was read as a decimal; if the point parts thousands, remove it"
        )
