# cython: wraparound=False
"""Many lines of a table, split without making a string of each cell. This module is compiled.

A line is plain if it has as many cells as the table is wide, none of them empty, and nothing that
could be a comment or a quote. All others, and so all messages, are left to the reading by rows.
"""

import re
from array import array

from polydiag.errors import InputError
from polydiag.network import Rational
from polydiag.reading.exact.numbers import Numbers
from polydiag.reading.exact.rationals import ROUNDED_DIGITS
from polydiag.reading.exact.sparse import SparseRow
from polydiag.reading.limits import MAX_LINE

_LETTER, _BLANK, _DELIMITER, _LINE_END, _SPECIAL = range(5)
_SPECIALS = b'#%`"{;\x7f' + bytes(range(32))
_WORD_DIGITS = 18  # Any number with so many fits a machine word.


def split(lines: str, width: int, delimiter: str) -> "Block | None":
    """The cells of whole lines, if all are plain. A space as delimiter is any run of blanks."""
    if len(lines) > MAX_LINE or not delimiter.isascii():
        return None
    if not lines.isascii() and re.search(r"[^\S\x00-\x7f]|\ufeff", lines):  # other white space
        return None
    kinds = bytearray([_LETTER]) * 256
    for character in _SPECIALS:
        kinds[character] = _SPECIAL
    if delimiter == " ":
        kinds[ord("\t")] = _BLANK
    kinds[ord(delimiter)], kinds[ord(" ")], kinds[ord("\n")] = _DELIMITER, _BLANK, _LINE_END
    block = Block(lines, width)
    return block if block._find_cells(kinds, delimiter == " ") else None


class Block:
    """Cell c of line k is `text[starts[p]:ends[p]]`, in UTF-8, where p = k × width + c."""

    def __init__(self, lines: str, width: int) -> None:
        self.lines, self.encoded = lines, bytearray(lines, "utf-8", "surrogatepass")
        self.text, self.width, self.count = self.encoded, width, lines.count("\n")
        size = min(self.count * width, len(self.text))
        self.starts, self.ends = array("i", [0]) * size, array("i", [0]) * size

    def _find_cells(self, kinds: bytearray, blanks_part: bool) -> bool:
        """Whether all lines are plain. A cell may have blanks in it unless those part the cells."""
        text, at = self.text, 0
        for line in range(self.count):
            for column in range(self.width):
                while kinds[text[at]] == _BLANK:
                    at += 1
                start = end = at
                while kinds[text[at]] == _LETTER:
                    while kinds[text[at]] == _LETTER:
                        at += 1
                    end = at
                    while kinds[text[at]] == _BLANK:
                        at += 1
                    if blanks_part:
                        break
                if start == end or (column == 0 and text[start] == text[start + 1] == ord("/")):
                    return False
                is_last = column == self.width - 1
                if is_last or not blanks_part:
                    if kinds[text[at]] != (_LINE_END if is_last else _DELIMITER):
                        return False
                    at += 1
                self.starts[line * self.width + column] = start
                self.ends[line * self.width + column] = end
        return True

    def cell(self, place: int) -> str:
        return self.encoded[self.starts[place] : self.ends[place]].decode("utf-8", "surrogatepass")

    def has_first_cell(self, cell: str) -> bool:
        firsts = range(0, self.count * self.width, self.width)
        return cell in self.lines and cell in map(self.cell, firsts)

    def indices(self, column: int, last: int) -> "array[int] | None":
        """Counted from 0, if the column has only bare numbers from 1 to `last`."""
        result = array("i", [0]) * self.count
        found = result
        for line in range(self.count):
            place = line * self.width + column
            number = self._digits(self.starts[place], self.ends[place])
            if not 0 < number <= last:
                return None
            found[line] = number - 1
        return result

    def whole_numbers(self) -> "array[int] | None":
        """The values of all cells, if they are bare numbers that fit machine words."""
        result = array("q", [0]) * len(self.starts)
        found = result
        for place in range(len(found)):
            found[place] = self._digits(self.starts[place], self.ends[place])
            if found[place] < 0:
                return None
        return result

    def integer_row(self) -> "SparseRow | None":
        """The cells that are not 0, if all are integers that fit machine words."""
        columns = array("i")
        entries: list[Rational] = []
        for place in range(len(self.starts)):
            is_negative = self.text[self.starts[place]] == ord("-")
            size = self._digits(self.starts[place] + is_negative, self.ends[place])
            if size < 0:
                return None
            if size:
                columns.append(place)
                entries.append(-size if is_negative else size)
        return columns, entries

    def weights(self, column: int | None, numbers: Numbers) -> tuple[list[int], list[int]] | None:
        """The numerators and denominators of a column, or all 1; None if an entry is bad."""
        try:
            return ([1] * self.count,) * 2 if column is None else self._entries(column, numbers)
        except InputError:
            return None

    def _entries(self, column: int, numbers: Numbers) -> tuple[list[int], list[int]]:
        """Short decimals are read here, and are not put in lowest terms.

        `numbers` reads the rest. It also gets the first decimal of each shape, since it keeps note
        of how numbers were written.
        """
        numerators, denominators = [], []
        text, is_known = self.text, bytearray(2 * _WORD_DIGITS * _WORD_DIGITS)
        most_digits = 0 if numbers.tolerance else ROUNDED_DIGITS - 1
        for line in range(self.count):
            place = line * self.width + column
            sign = -1 if text[self.starts[place]] == ord("-") else 1
            start = point = self.starts[place] + (sign < 0)
            end = self.ends[place]
            while point < end and text[point] != ord("."):
                point += 1
            whole = self._digits(start, point)
            if point == end and whole >= 0:
                numerators.append(sign * whole)
                denominators.append(1)
                continue
            decimals = self._digits(point + 1, end)
            if whole >= 0 and decimals >= 0 and end - start - 1 <= most_digits:
                shape = 2 * ((point - start) * _WORD_DIGITS + end - point)
                shape += text[start] == ord("0")
                if is_known[shape]:
                    unit = 1
                    for _ in range(point + 1, end):
                        unit *= 10
                    numerators.append(sign * (whole * unit + decimals))
                    denominators.append(unit)
                    continue
                is_known[shape] = True
            entry = numbers[self.cell(place)]
            numerator, denominator = entry.as_integer_ratio()
            numerators.append(numerator)
            denominators.append(denominator)
        return numerators, denominators

    def _digits(self, start: int, end: int) -> int:
        """The number that is written there in bare digits, or −1 if there is none that fits."""
        if not 0 < end - start <= _WORD_DIGITS:
            return -1
        number = 0
        for at in range(start, end):
            if not ord("0") <= self.text[at] <= ord("9"):
                return -1
            number = 10 * number + self.text[at] - ord("0")
        return number
