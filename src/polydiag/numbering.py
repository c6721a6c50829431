"""The loops over all cells that a `Coloring` needs. This module is compiled."""

import operator
from array import array
from collections.abc import Iterable, Sequence

_NO_WORD = array("q", [0])
_LARGEST_WORD = 2**63 - 1


def as_words(integers: Sequence[int]) -> "array[int]":
    """As `array("q", integers)`, which takes five times as long."""
    result = _NO_WORD * len(integers)
    words = result
    for k, integer in enumerate(integers):
        words[k] = integer if type(integer) is int else operator.index(integer)
    return result


def renumbered(labels: Sequence[int]) -> "array[int]":
    """The coloring vector that keeps which of the labels are equal, opposite and zero."""
    try:
        return renumber(as_words(labels))
    except OverflowError:
        sizes = {0: 0}
        words = array("q")
        for label in labels:
            words.append(sizes.setdefault(abs(label), len(sizes)) * (-1 if label < 0 else 1))
        return renumber(words)


def paired(first: Sequence[int], second: Sequence[int]) -> "array[int]":
    """The same for the pairs of labels, where the opposite of (a, b) is (−a, −b)."""
    if len(first) != len(second):
        raise ValueError(f"cannot pair {len(first)} labels with {len(second)}")
    words = renumbered(first)
    keys, others, base = words, renumbered(second), 2 * len(first) + 1
    for cell in range(len(keys)):
        keys[cell] = keys[cell] * base + others[cell]
    return renumber(words)


def renumber(words: "array[int]") -> "array[int]":
    """`renumbered` in place, by a hash table in which small labels keep their order in memory."""
    labels, mask = words, 7
    while mask < 3 * len(labels) // 2:
        mask = 2 * mask + 1
    # A slot holds the color of a positive label, and `size_of` holds the label of a color.
    slots, size_of = array("i", [0]) * (mask + 1), _NO_WORD * (len(labels) + 1)
    count = 0
    for cell in range(len(labels)):
        label = labels[cell]
        if label < -_LARGEST_WORD:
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
    return words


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
    words, widest = as_words(colors), len(str(len(colors)))
    text = bytearray(len(words) * (widest + 2))
    characters, at = text, len(text)
    for cell in range(len(words) - 1, -1, -1):
        rest = abs(words[cell])
        while True:
            at -= 1
            characters[at] = ord("0") + rest % 10
            rest //= 10
            if not rest:
                break
        if words[cell] < 0:
            at -= 1
            characters[at] = ord("-")
        at -= 1
        characters[at] = ord(" ")
    return text[at + 1 :].decode()
