"""A table from a pair of nodes to its row, so that closing a cycle costs the same at a hub as anywhere.

Most lookups miss. A Bloom filter, small enough to stay in cache, answers those without the table.
"""

from typing import NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address, frozen, inlined, int32s_at, kernel, prefetch, scramble, uint64s_at
from graphlode.records import Address, Record

_AHEAD = 16


class Pairs(Record):
    """What `find_row` reads. A record class that derives from this one can be handed to it."""

    left: Address = 0
    """Each row's left node, as int32."""
    right: Address = 0
    symmetric: bool = False
    """A row stands for both orders of its pair, and has the lower node on the left."""
    slots: Address = 0
    slot_mask: int = 0
    bloom: Address = 0


class PairFields(TypedDict, total=False):
    """The same, as keywords for such a record."""

    left: Address
    right: Address
    symmetric: bool
    slots: Address
    slot_mask: int
    bloom: Address


class _Lookups(Pairs):
    """Were a kernel given a bare `Pairs`, numba would cast the records that extend it, and warn."""

    count: int


class PairTable(NamedTuple):
    slots: NDArray[np.int32]
    """Row + 1, or 0 where empty."""
    bloom: NDArray[np.uint64]

    def fields(self, left: NDArray[np.int32], right: NDArray[np.int32], symmetric: bool) -> PairFields:
        return PairFields(
            left=address(left),
            right=address(right),
            symmetric=symmetric,
            slots=address(self.slots),
            slot_mask=len(self.slots) - 1,
            bloom=address(self.bloom),
        )

    def upside_down(self, rows: int) -> "PairTable":
        """The table of the same pairs in the opposite order."""
        return PairTable((np.int32(rows + 1) - self.slots) * (self.slots > 0), self.bloom)


def _slot_count(pairs: int) -> int:
    return 1 << (pairs * 3 // 2 + 8).bit_length()


def table_bytes(pairs: int) -> int:
    return 5 * _slot_count(pairs)


def index_pairs(
    left: NDArray[np.int32], right: NDArray[np.int32]
) -> tuple[PairTable, NDArray[np.int32], int]:
    """A table of the distinct pairs, numbered as they first appear; each entry's number; their count."""
    size = _slot_count(len(left))
    table = PairTable(np.zeros(size, np.int32), np.zeros(size // 8, np.uint64))
    rows, firsts = np.empty(len(left), np.int32), np.empty(len(left), np.int32)
    count = _fill(frozen(left), frozen(right), table.slots, table.bloom, rows, firsts)
    return table, rows, count


def find_rows(table: PairFields, left: NDArray[np.int32], right: NDArray[np.int32]) -> NDArray[np.int32]:
    """The row of each pair, or -1."""
    rows = np.empty(len(left), np.int32)
    _find_each(_Lookups(count=len(left), **table).alone(), frozen(left), frozen(right), rows)
    return rows


@inlined
def _pair_hash(left: int, right: int) -> np.uint64:
    return scramble((np.int64(left) << 32) | np.int64(right))


@inlined
def _bloom_bits(code: np.uint64) -> np.uint64:
    one, six_bits = np.uint64(1), np.uint64(63)
    return (one << (code >> np.uint64(58))) | (one << ((code >> np.uint64(52)) & six_bits))


@kernel
def _fill(
    left: NDArray[np.int32],
    right: NDArray[np.int32],
    slots: NDArray[np.int32],
    bloom: NDArray[np.uint64],
    rows: NDArray[np.int32],
    firsts: NDArray[np.int32],
) -> int:
    count, slot_mask = 0, len(slots) - 1
    for entry in range(len(left)):
        if entry + _AHEAD < len(left):
            later = np.int64(_pair_hash(left[entry + _AHEAD], right[entry + _AHEAD])) & slot_mask
            prefetch(np.int64(slots.ctypes.data) + 4 * later)
            prefetch(np.int64(bloom.ctypes.data) + later)
        code = _pair_hash(left[entry], right[entry])
        word, bits = (np.int64(code) & slot_mask) >> 3, _bloom_bits(code)
        may_repeat = bloom[word] & bits == bits
        bloom[word] |= bits
        slot = np.int64(code) & slot_mask
        while slots[slot]:
            if may_repeat:
                first = firsts[slots[slot] - 1]
                if left[first] == left[entry] and right[first] == right[entry]:
                    break
            slot = (slot + 1) & slot_mask
        if not slots[slot]:
            firsts[count] = entry
            count += 1
            slots[slot] = count
        rows[entry] = slots[slot] - 1
    return count


@inlined
def find_row(table: np.void, left: int, right: int) -> int:
    """The row of a pair, or -1. `table` is a record with PAIR_FIELDS."""
    if table["symmetric"] and left > right:
        left, right = right, left
    code = _pair_hash(left, right)
    slot, bits = np.int64(code) & table["slot_mask"], _bloom_bits(code)
    if uint64s_at(table["bloom"])[slot >> 3] & bits != bits:
        return -1
    slots = int32s_at(table["slots"])
    while slots[slot]:
        row = slots[slot] - 1
        if int32s_at(table["left"])[row] == left and int32s_at(table["right"])[row] == right:
            return row
        slot = (slot + 1) & table["slot_mask"]
    return -1


@kernel
def _find_each(
    tables: NDArray[np.void], left: NDArray[np.int32], right: NDArray[np.int32], rows: NDArray[np.int32]
) -> None:
    for position in range(tables[0].count):
        rows[position] = find_row(tables[0], np.int64(left[position]), np.int64(right[position]))
