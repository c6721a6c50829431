"""The loops over all cells that a `Coloring` needs. This module is compiled."""

from array import array
from collections.abc import Iterable, Sequence

_NO_WORD = array("q", [0])


def renumbered(labels: Sequence[int]) -> "array[int]":
    """The coloring vector that keeps which of the labels are equal, opposite and zero."""
    try:
        words = array("q", labels)
        _renumber(words)
    except OverflowError:
        sizes = {0: 0}
        words = array("q")
        for label in labels:
            words.append(sizes.setdefault(abs(label), len(sizes)) * (-1 if label < 0 else 1))
        _renumber(words)
    return words


def paired(first: Sequence[int], second: Sequence[int]) -> "array[int]":
    """The same for the pairs of labels, where the opposite of (a, b) is (−a, −b)."""
    if len(first) != len(second):
        raise ValueError(f"cannot pair {len(first)} labels with {len(second)}")
    words = renumbered(first)
    keys, others, base = words, renumbered(second), 2 * len(first) + 1
    for cell in range(len(keys)):
        keys[cell] = keys[cell] * base + others[cell]
    _renumber(keys)
    return words


def _renumber(labels: "array[int]") -> None:
    """In place, through a hash table in which small labels keep their order in memory."""
    mask = 7
    while mask < 3 * len(labels) // 2:
        mask = 2 * mask + 1
    # A slot holds the color of a positive label, and `size_of` holds the label of a color.
    slots, size_of = array("i", [0]) * (mask + 1), _NO_WORD * (len(labels) + 1)
    count = 0
    for cell in range(len(labels)):
        label = labels[cell]
        if label < -0x7FFFFFFFFFFFFFFF:
            raise OverflowError("the least word has no opposite")
        if label:
            size = unused_bits = abs(label)
            slot = size & mask
            while slots[slot] and size_of[abs(slots[slot])] != size:
                unused_bits >>= 5
                slot = (5 * slot + 1 + (unused_bits & mask)) & mask
            if not slots[slot]:
                count += 1
                slots[slot], size_of[count] = count if label > 0 else -count, size
            labels[cell] = slots[slot] if label > 0 else -slots[slot]


def extremes(colors: Iterable[int]) -> tuple[int, int]:
    """The least and the largest entry of a coloring vector."""
    least, largest = 1, 0
    for color in colors:
        if color > largest:
            largest = color
        elif color < least:
            least = color
    return least, largest


def spelled(colors: Sequence[int]) -> str:
    """The entries with spaces between them, made without a string for each."""
    text = bytearray(len(colors) * (len(str(len(colors))) + 2))
    characters, at = text, len(text)
    for color in reversed(colors):
        rest = abs(color)
        while True:
            at -= 1
            characters[at] = ord("0") + rest % 10
            rest //= 10
            if not rest:
                break
        if color < 0:
            at -= 1
            characters[at] = ord("-")
        at -= 1
        characters[at] = ord(" ")
    return text[at + 1 :].decode()
