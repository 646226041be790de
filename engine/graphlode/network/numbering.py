"""Numbering distinct values in the order in which they first appear."""

from collections.abc import Sequence
from itertools import count

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.compiled import frozen, inlined, kernel, prefetch, scramble

_LOOKAHEAD = 16


def number_keys(keys: NDArray[np.uint64], expected: int = 0) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Each key's number, and the position at which each number first occurs.

    `expected` is a guess at how many are distinct, which only saves time.
    """
    keys = frozen(keys)
    numbers, firsts, distinct = (
        np.empty(len(keys), np.int32),
        np.empty(len(keys), np.int32),
        np.empty_like(keys),
    )
    size, done, found = 1 << (2 * max(expected, 256)).bit_length(), 0, 0
    while done < len(keys):
        done, found = _number(keys, done, found, np.full(size, -1, np.int32), numbers, firsts, distinct)
        size *= 4
    return numbers, firsts[:found]


def number_texts(columns: Sequence[pl.Series]) -> tuple[pl.Series, list[NDArray[np.int32]]]:
    """The distinct texts of all the columns, and each value's position among them. Null counts as a text."""
    texts = pl.concat([column.alias("text") for column in columns], rechunk=False)
    for seed in count():
        numbers, firsts = number_keys(texts.hash(seed).to_numpy())
        distinct = texts.gather(firsts).rechunk()
        # Two texts with one hash are all but impossible, and a second seed then parts them.
        if all(
            distinct.gather(numbers[start : start + 2**20]).equals(texts[start : start + 2**20])
            for start in range(0, len(texts), 2**20)
        ):
            break
    return distinct, np.split(numbers, np.cumsum([len(column) for column in columns])[:-1])


@inlined
def _home(key: np.uint64, slots: NDArray[np.int32]) -> int:
    return int(np.int64(scramble(key) >> np.uint64(1)) & (len(slots) - 1))


@kernel
def _number(
    keys: NDArray[np.uint64],
    start: int,
    found: int,
    slots: NDArray[np.int32],
    numbers: NDArray[np.int32],
    firsts: NDArray[np.int32],
    distinct: NDArray[np.uint64],
) -> tuple[int, int]:
    """Go on from `start` with an empty table, until it is half full. Returns the new `start` and `found`."""
    last = len(slots) - 1
    for number in range(found):
        slot = _home(distinct[number], slots)
        while slots[slot] >= 0:
            slot = (slot + 1) & last
        slots[slot] = number
    for position in range(start, len(keys)):
        if 2 * found > last:
            return position, found
        if position + 2 * _LOOKAHEAD < len(keys):
            prefetch(slots.ctypes.data + 4 * _home(keys[position + 2 * _LOOKAHEAD], slots))
            prefetch(distinct.ctypes.data + 8 * slots[_home(keys[position + _LOOKAHEAD], slots)])
        key = keys[position]
        slot = _home(key, slots)
        while slots[slot] >= 0 and distinct[slots[slot]] != key:
            slot = (slot + 1) & last
        if slots[slot] < 0:
            slots[slot], firsts[found], distinct[found] = found, position, key
            found += 1
        numbers[position] = slots[slot]
    return len(keys), found
