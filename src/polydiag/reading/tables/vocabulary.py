# cython: wraparound=False
"""The distinct names of an edge list, numbered as they are met. This module is compiled.

It is a hash table over one buffer of text, so that a name costs no Python object.
"""

from array import array
from collections.abc import Iterator

from polydiag.reading.tables.plain_lines import Block

_LOW_BITS = (1 << 31) - 1
_AHEAD = 64  # lines whose names are fetched together


class Vocabulary:
    """Name k is `text[starts[k]:starts[k + 1] - 1]`, in UTF-8, and a line end follows it."""

    def __init__(self) -> None:
        self.count = self.fetched = 0
        self.text = self.text_buffer = bytearray(64)
        self.given = bytearray()  # the text in which names are being looked up
        self.starts = self.starts_buffer = array("q", [0]) * 8
        self.slots = array("q", [0]) * 16  # 0, or a name's hash above its number from 1

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, number: int) -> str:
        name = self.text_buffer[self.starts_buffer[number] : self.starts_buffer[number + 1] - 1]
        return name.decode("utf-8", "surrogatepass")

    def __iter__(self) -> Iterator[str]:
        return map(self.__getitem__, range(self.count))

    def lines(self) -> str:
        """All names, each with a line end. Beware that a name may have one inside it too."""
        return self.text_buffer[: self.starts[self.count]].decode("utf-8", "surrogatepass")

    def number(self, name: str) -> int:
        """That of a name, which is added if it is new."""
        self.given = bytearray(name, "utf-8", "surrogatepass")
        self._reserve(1, len(self.given))
        return self._number(0, len(self.given), self._hash(0, len(self.given)))

    def numbers(self, block: Block, columns: "array[int]") -> "array[int]":
        """Those of the names in some columns, line by line."""
        self.given, starts, ends = block.text, block.starts, block.ends
        width, count = block.width, block.count
        result = array("i", [0]) * (count * len(columns))
        found = result
        self._reserve(len(found), len(self.given) * len(columns))
        for line in range(count):
            for k in range(len(columns)):
                place = line * width + columns[k]
                found[line * len(columns) + k] = self._hash(starts[place], ends[place])
        for line in range(count):
            if not line % _AHEAD:
                self._fetch(found, line * len(columns), min(line + _AHEAD, count) * len(columns))
            for k in range(len(columns)):
                place, at = line * width + columns[k], line * len(columns) + k
                found[at] = self._number(starts[place], ends[place], found[at])
        return result

    def _hash(self, start: int, end: int) -> int:
        """31 bits, so that no product leaves a machine word."""
        hashed = 1
        for at in range(start, end):
            hashed = (hashed + self.given[at]) * 0x4F1BBCDD & _LOW_BITS
        return hashed ^ hashed >> 15

    def _fetch(self, hashes: "array[int]", first: int, last: int) -> None:
        """Bring likely names into the cache. With no branch, the processor fetches many at once."""
        mask = len(self.slots) - 1
        for k in range(first, last):
            number = max((self.slots[hashes[k] & mask] & _LOW_BITS) - 1, 0)
            self.fetched ^= self.text[self.starts[number]]

    def _number(self, start: int, end: int, hashed: int) -> int:
        mask = len(self.slots) - 1
        slot = hashed & mask
        while self.slots[slot]:
            number = (self.slots[slot] & _LOW_BITS) - 1
            if self.slots[slot] >> 31 == hashed and self._is_named(number, start, end):
                return number
            slot = (slot + 1) & mask
        free = self.starts[self.count]
        for at in range(start, end):
            self.text[free] = self.given[at]
            free += 1
        self.text[free] = ord("\n")
        self.count += 1
        self.starts[self.count], self.slots[slot] = free + 1, hashed << 31 | self.count
        return self.count - 1

    def _is_named(self, number: int, start: int, end: int) -> bool:
        shift = self.starts[number] - start
        if self.starts[number + 1] - 1 != end + shift:
            return False
        while start < end and self.text[start + shift] == self.given[start]:
            start += 1
        return start == end

    def _reserve(self, names: int, size: int) -> None:
        """Make room for so many more names, which have so many bytes between them."""
        while self.starts[self.count] + size + names >= len(self.text):
            self.text = self.text_buffer = self.text_buffer * 2
        while self.count + names >= len(self.starts):
            self.starts = self.starts_buffer = self.starts_buffer * 2
        while 2 * (self.count + names) > len(self.slots):
            old, mask = self.slots, 2 * len(self.slots) - 1
            self.slots = array("q", [0]) * (mask + 1)
            for k in range(len(old)):
                if old[k]:
                    slot = old[k] >> 31 & mask
                    while self.slots[slot]:
                        slot = (slot + 1) & mask
                    self.slots[slot] = old[k]
