"""Lines of text as rows of cells: comments, quotes, and which character parts the cells."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from polydiag.reading.exact.numbers import is_number
from polydiag.reading.limits import MAX_SPARSE_CELLS
from polydiag.reading.request import at_line
from polydiag.reading.source import Lines
from polydiag.reading.tables.comments import Comments, may_be_data, uncommented
from polydiag.reading.tables.plain_lines import Block, split

_SAMPLE_ROWS = 200
_SAMPLE_SIZE = 100_000  # characters or cells
_SHORT = 200
_BLOCK = 1 << 16  # characters that are split at once
_WIDEST = MAX_SPARSE_CELLS + 2
_ATTRIBUTES = r"([^{]*)(\{(?:['\"].*)?\})\s*"
_SPACES = " "  # as a delimiter: any run of white space


class Row(NamedTuple):
    line: int
    cells: list[str]  # without the empty ones at the end
    gap: bool  # whether a blank line or a comment comes before it
    width: int  # with the empty ones


class Rows:
    """A stream of rows in which one can look ahead."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._rest = iter(rows)
        self._ahead: deque[Row] = deque()
        self.text: Lines | None = None  # what they are split from, if each row is a line of it
        self.delimiter = ""
        self.remark: list[str] = []  # the cells of the last comment above the rows

    def peek(self, offset: int = 0) -> Row | None:
        while len(self._ahead) <= offset:
            if (row := next(self._rest, None)) is None:
                return None
            self._ahead.append(row)
        return self._ahead[offset]

    def pop(self) -> Row:
        return self._ahead.popleft() if self._ahead else next(self._rest)

    def sample(self) -> list[Row]:
        """The next rows, which stay in the stream."""
        rows: list[Row] = []
        size = 0
        while len(rows) < _SAMPLE_ROWS and size < _SAMPLE_SIZE and (row := self.peek(len(rows))):
            rows.append(row)
            size += row.width
        return rows

    def __iter__(self) -> Iterator[Row]:
        return chain(self._ahead, self._rest)

    def offer(self, after: int, take: Callable[[str, str], bool], size: int = 0) -> None:
        """Give `take` the text after that line and its delimiter, unless some was read ahead."""
        if self.text and self.text.number == after:
            self.text.offer(lambda block: take(block, self.delimiter), size)

    def declined(self, width: int, take: Callable[[Block], bool]) -> Iterator[Row]:
        """The rows that are left when `take` is offered each block of plain ones.

        It must decline whatever calls for a message, so that reading it by rows gives the same.
        """

        def take_plain(lines: str, delimiter: str) -> bool:
            block = split(lines, width, delimiter)
            return block is not None and take(block)

        for row in self:
            yield row
            if row.line >= _SAMPLE_ROWS:
                self.offer(row.line, take_plain, _BLOCK)


def usual_width(rows: Iterable[Row]) -> int:
    """The width of the rows that hold the most cells between them."""
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (width > 1, widths[width], width))


def from_cells(lines: Iterable[tuple[int, list[str]]], text: Lines | None = None) -> Rows:
    """Drop empty rows, and empty columns at either side."""

    def filled() -> Iterator[Row]:
        gap = False
        for number, cells in lines:
            width = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield tuple.__new__(Row, (number, cells, gap, width))  # thrice as fast as Row()
            gap = not cells

    rows = Rows(filled())
    sample = [row for row in rows.sample() if len(row.cells) > 1]
    margin = min((next(k for k, cell in enumerate(row.cells) if cell) for row in sample), default=0)
    if not margin:
        rows.text = text
        return rows
    return Rows(
        row
        if any(row.cells[:margin])
        else Row(row.line, row.cells[margin:], row.gap, row.width - margin)
        for row in rows
    )


def from_text(lines: Iterator[tuple[int, str]], warnings: list[str]) -> Rows:
    sample: list[tuple[int, str]] = []
    data: list[str] = []
    size, remark = 0, ""
    for number, raw in lines:
        line = uncommented(raw)
        remark = remark if data or line else raw[:_SHORT].lstrip("#% ")
        if line or may_be_data(raw) or (sample and sample[-1][1]):
            sample.append((number, raw if line or may_be_data(raw) else ""))
        data += [line] * bool(line)
        size += len(line)
        if len(data) >= _SAMPLE_ROWS or size > _SAMPLE_SIZE:
            break
    if data and (hint := re.fullmatch(r'"?sep=(.)"?[,;]*\n?', data[0])):  # as Excel reads
        delimiter, sample = hint[1], [pair for pair in sample if pair[1] != data[0]]
    else:
        delimiter = _delimiter(data)
    comments = Comments(delimiter, sample, warnings)
    text = lines if isinstance(lines, Lines) else None
    rows = from_cells(_split(chain(sample, lines), delimiter, comments), text)
    rows.delimiter = delimiter
    rows.remark = remark.split(None if delimiter == _SPACES else delimiter)
    return rows


def _delimiter(lines: list[str]) -> str:
    """Each line votes, and one that falls into numbers outweighs a title."""
    even = len({line.count("\t") for line in lines}) == 1 and any("\t\t" in s for s in lines)
    if even and not lines[0][0].isdigit() and _suggested(lines[0][:300].rstrip()) == "\t":
        return "\t"  # below a full header, runs of tabs are blank cells and not alignment
    votes: Counter[str] = Counter()
    for line in lines:
        start = re.sub(r'"[^"]*"|\{.*', "x", line[:300]).strip(" \n")
        delimiter = _suggested(start)
        cells = start.split() if delimiter == _SPACES else start.split(delimiter)
        if len(cells) > 1:
            numbers = sum(is_number(cell.strip()) for cell in cells[:4])
            votes[delimiter] += 1 + (delimiter != _SPACES) + 2 * numbers
    return max(votes, key=votes.__getitem__, default=_SPACES)


def _suggested(line: str) -> str:
    if ";" in line.rstrip(";") or line.endswith(";;"):
        return ";"
    if "\t" in line.strip() and ",\t" not in line:
        aligned = not re.search(r"[^\t]\t[^\t]", line)
        mixed = re.search(r"(^|\t) *[-+.0-9]+ +[-+.0-9]", line)
        return _SPACES if aligned or mixed else "\t"
    if "," in line:
        words = line.split()
        decimal = all(
            is_number(word) and word[0] != "," != word[-1] for word in words if "," in word
        )
        if decimal and (len(words) > 2 or (len(words) == 2 and is_number(words[0]))):
            return _SPACES
        return _SPACES if re.match(r" *\[([0-9]+,|,[0-9]+)\]", line) else ","  # as R prints
    return "|" if "|" in line.replace(" -| ", "") else _SPACES


def _split(
    lines: Iterator[tuple[int, str]], delimiter: str, comments: Comments
) -> Iterator[tuple[int, list[str]]]:
    spaces = delimiter == _SPACES
    is_special = re.compile(r'[#%/`\x1a"{;]' if spaces else r'[#%/`\x1a"{]').search
    for number, line in lines:
        if len(line) > _SHORT or is_special(line):
            for k, data in comments.data(number, line):
                yield k, _cells(k, data, lines, delimiter)
        else:  # the lines of a long edge list
            yield number, line.split() if spaces else _fields(line, delimiter)


def _cells(number: int, line: str, rest: Iterator[tuple[int, str]], delimiter: str) -> list[str]:
    if len(line) > _WIDEST and max(map(line.count, (delimiter, "\t"))) > 10 * _WIDEST:
        raise at_line(number, f"more than {MAX_SPARSE_CELLS:,} cells, which is the limit")
    if "{" in line and (data := re.fullmatch(_ATTRIBUTES, line)) and not data[1].count('"') % 2:
        # NetworkX ends a line with the edge's attributes, which are kept as one cell.
        return [*_cells(number, data[1].rstrip().rstrip(delimiter), rest, delimiter), data[2]]
    if delimiter == _SPACES:
        return _words(line)
    return _quoted(number, line, rest, delimiter) if '"' in line else _fields(line, delimiter)


def _words(line: str) -> list[str]:
    if '"' in line:
        return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
    return (line.rstrip().removesuffix(";") if ";" in line else line).split(None, _WIDEST)


def _fields(line: str, delimiter: str) -> list[str]:
    cells = line.rstrip("\n").split(delimiter, _WIDEST)
    if len(cells) == 1 and all(map(is_number, words := _words(line))):
        return words  # a line of sizes, or one typed in later
    if " " in line or not line.isascii() or (delimiter != "\t" and "\t" in line):
        return list(map(str.strip, cells))
    return cells


def _quoted(number: int, line: str, lines: Iterator[tuple[int, str]], delimiter: str) -> list[str]:
    import csv

    whole = chain([line.rstrip(" \n") + "\n"], (more for _, more in lines))  # quotes may span lines
    try:
        cells = next(csv.reader(whole, delimiter=delimiter, skipinitialspace=True, strict=True))
    except (csv.Error, ValueError) as error:
        raise at_line(number, f"the quotes do not pair up ({error})") from None
    return list(map(str.strip, cells))
