"""Text that holds a table: a dense matrix, in brackets or not, an edge list, or triplets."""

import re
from collections.abc import Iterator

from polydiag.errors import InputError
from polydiag.network import Network
from polydiag.reading.request import Item, Reading, Request, ready
from polydiag.reading.source import Source
from polydiag.reading.tables import dense, layout, rows
from polydiag.writing.matrices import caption


def read(source: Source, request: Request) -> Iterator[Item]:
    if request.format in (None, "dense") and re.search(r"[\[{(]", head := source.head_text()):
        from polydiag.reading.tables import brackets

        if brackets.opens(head):
            yield from brackets.read(source, request)
            return
    first = source.head_text().lstrip()
    if request.format in (None, "dense") and first.startswith("# matrix 1 of "):
        yield from map(ready, _captioned(source, request))
        return
    lines, delimiter = rows.from_text(source.lines())
    for reading in layout.read(lines, request, source.name):
        check_marks(request, semicolons=delimiter == ";")
        yield ready(reading)


def _captioned(source: Source, request: Request) -> list[Reading]:
    """Matrices under `# matrix k of n`, as `format_matrices` writes those of one network."""
    captions: list[str] = []

    def noting_captions() -> Iterator[tuple[int, str]]:
        for number, line in source.lines():
            if line.lstrip().startswith("# matrix "):
                captions.append(line.strip())
            yield number, line

    lines, delimiter = rows.from_text(noting_captions())
    readings = list(dense.read(lines, request))
    check_marks(request, semicolons=delimiter == ";")
    networks = [reading.network for reading in readings]
    whole = captions == [caption(k, len(networks)) for k in range(1, len(networks) + 1)]
    alike = len({(network.n, network.names) for network in networks}) == 1
    if request.select is not None or not (whole and alike):
        return readings
    joined = Network([network.matrices[0] for network in networks], networks[0].names)
    return [readings[0]._replace(network=joined)]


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
