"""The loops over all entries that a `Matrix` needs. This module is compiled.

Each routine first works out where the entries go, which involves no entry. `add_at` then moves
them, so it alone has to tell machine words from Python's integers.
"""

import math
from array import array
from collections.abc import Sequence
from typing import TypeAlias

from polydiag.numbering import as_words

# An array holds only integers whose absolute values add up to less than 2^62, so that no sum of
# them overflows, even with each taken twice. Any others are in a list.
Integers: TypeAlias = "array[int] | list[int]"
Compressed: TypeAlias = "tuple[array[int], array[int], Integers]"  # starts, columns and entries


def compact(values: Sequence[int]) -> Integers:
    """The values as `Integers`, without a copy if they have the right form."""
    try:
        is_words = isinstance(values, array) and values.typecode == "q"
        result = values if isinstance(values, array) and is_words else as_words(values)
    except OverflowError:
        return values if isinstance(values, list) else list(values)
    words, room = result, 1 << 62
    for k in range(len(words)):
        if not -room < words[k] < room:
            return list(values)
        room -= abs(words[k])
    return result


def zeros(count: int, like: Integers) -> Integers:
    return [0] * count if isinstance(like, list) else array("q", [0]) * count


def add_at(totals: Integers, slots: "array[int]", values: Integers, sign: int) -> None:
    """Add ± values[k] to totals[slots[k]] for each k, unless that slot is negative."""
    if isinstance(values, list):
        for k in range(len(slots)):
            if slots[k] >= 0:
                totals[slots[k]] += values[k] if sign > 0 else -values[k]
    else:
        total_words, words = totals, values
        for k in range(len(slots)):
            if slots[k] >= 0:
                total_words[slots[k]] += sign * words[k]


def row_sums(starts: "array[int]", values: Integers) -> Integers:
    rows, sums = array("q", [0]) * len(values), zeros(len(starts) - 1, values)
    for i in range(len(starts) - 1):
        for k in range(starts[i], starts[i + 1]):
            rows[k] = i
    add_at(sums, rows, values, 1)
    return sums


def common_divisor(first: int, others: Integers) -> int:
    for value in others:
        if first == 1:
            break
        if value % first:
            first = math.gcd(first, value)
    return first


def transposed(starts: "array[int]", columns: "array[int]", values: Integers) -> Compressed:
    n, count = len(starts) - 1, len(columns)
    new_starts, new_columns = array("q", [0]) * (n + 1), array("i", [0]) * count
    ends, rows, slots = new_starts, new_columns, array("q", [0]) * count
    for k in range(count):
        ends[columns[k]] += 1
    for j in range(n):
        ends[j + 1] += ends[j]
    for i in range(n - 1, -1, -1):  # Each row fills from its end, which so becomes its start.
        for k in range(starts[i], starts[i + 1]):
            ends[columns[k]] -= 1
            slots[k] = ends[columns[k]]
            rows[slots[k]] = i
    new_values = zeros(count, values)
    add_at(new_values, slots, values, 1)
    return new_starts, new_columns, new_values


def laplacian(starts: "array[int]", columns: "array[int]", values: Integers) -> Compressed:
    n, count = len(starts) - 1, len(columns)
    new_starts, new_columns = array("q", [0]) * (n + 1), array("i", [0]) * (count + n)
    ends, kept = new_starts, new_columns
    slots, diagonals = array("q", [0]) * count, array("q", [0]) * count
    for i in range(n):
        diagonal = ends[i]
        for k in range(starts[i], starts[i + 1]):
            diagonal += columns[k] < i
        kept[diagonal], left, right = i, ends[i], diagonal + 1
        for k in range(starts[i], starts[i + 1]):
            slots[k] = diagonals[k] = diagonal  # A loop is added and taken away there.
            if columns[k] < i:
                kept[left], slots[k] = columns[k], left
                left += 1
            elif columns[k] > i:
                kept[right], slots[k] = columns[k], right
                right += 1
        ends[i + 1] = right
    new_values = zeros(ends[n], values)
    add_at(new_values, slots, values, -1)
    add_at(new_values, diagonals, values, 1)
    return without_zeros(new_starts, new_columns[: ends[n]], new_values)


def without_zeros(starts: "array[int]", columns: "array[int]", values: Integers) -> Compressed:
    if all(values):
        return starts, columns, values
    new_starts, new_columns = array("q", [0]) * len(starts), array("i", [0]) * len(columns)
    ends, kept, slots = new_starts, new_columns, array("q", [-1]) * len(columns)
    old_starts, old_columns, count = starts, columns, 0
    for i in range(len(old_starts) - 1):
        for k in range(old_starts[i], old_starts[i + 1]):
            if values[k]:
                kept[count], slots[k] = old_columns[k], count
                count += 1
        ends[i + 1] = count
    new_values = zeros(count, values)
    add_at(new_values, slots, values, 1)
    return new_starts, new_columns[:count], new_values
