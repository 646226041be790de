"""The K best matches so far: a heap with the weakest on top, and a hash table that keeps out repeats."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import inlined, kernel, rarely_called
from graphlode.records import Record


class Slot(Record):
    score: float
    key: int
    """Equal for two mappings of one match."""
    arrival: int
    """Of equal scores, the earlier stays."""
    next: int
    """The next slot of the same bucket, or -1."""


class Tally(Record):
    size: int = 0
    arrivals: int = 0
    floor: float
    """Only higher scores are kept, however few those are."""


class Ranked(NamedTuple):
    scores: NDArray[np.float64]
    taken: NDArray[np.int32]
    """For each match its nodes, and then its edges."""

    def take(self, places: list[int] | NDArray[np.integer] | slice) -> "Ranked":
        return Ranked(self.scores[places], self.taken[places])


class Top(NamedTuple):
    tally: NDArray[np.void]
    slots: NDArray[np.void]
    taken: NDArray[np.int32]
    heap: NDArray[np.int32]
    buckets: NDArray[np.int32]

    def copy(self) -> "Top":
        return Top(*(array.copy() for array in self))  # type: ignore[arg-type]

    def to_beat(self, tolerance: float) -> float:
        return score_to_beat.py_func(self, tolerance)

    def ranked(self) -> Ranked:
        """Best first."""
        slots = self.slots[: self.tally[0]["size"]]
        order = np.lexsort((slots["arrival"], -slots["score"]))
        return Ranked(slots["score"][order], self.taken[order])


def new_top(k: int, width: int, floor: float) -> Top:
    """Only scores above `floor` will be kept."""
    tally, buckets = Tally(floor=floor).alone(), np.full(1 << k.bit_length(), -1, np.int32)
    return Top(tally, Slot.zeros(k), np.zeros((k, width), np.int32), np.zeros(k, np.int32), buckets)


@inlined
def score_to_beat(top: Top, tolerance: float) -> float:
    """A hair above the K-th score, so that a tie added up in another order is still a tie."""
    if top.tally[0]["size"] < len(top.heap):
        return top.tally[0]["floor"]
    weakest = top.slots[top.heap[0]]["score"]
    return max(top.tally[0]["floor"], weakest + abs(weakest) * tolerance)


@inlined
def _is_weaker(top: Top, first: int, second: int) -> bool:
    one, other = top.slots[first], top.slots[second]
    return one["score"] < other["score"] or (
        one["score"] == other["score"] and one["arrival"] > other["arrival"]
    )


@inlined
def _settle(top: Top, place: int) -> None:
    heap, size, slot = top.heap, top.tally[0]["size"], top.heap[place]
    while place and _is_weaker(top, slot, heap[(place - 1) // 2]):
        heap[place] = heap[(place - 1) // 2]
        place = (place - 1) // 2
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and _is_weaker(top, heap[child + 1], heap[child]):
            child += 1
        if not _is_weaker(top, heap[child], slot):
            break
        heap[place] = heap[child]
        place = child
    heap[place] = slot


@inlined
def _unlist(top: Top, slot: int) -> None:
    bucket = top.slots[slot]["key"] & (len(top.buckets) - 1)
    earlier = top.buckets[bucket]
    if earlier == slot:
        top.buckets[bucket] = top.slots[slot]["next"]
        return
    while top.slots[earlier]["next"] != slot:
        earlier = top.slots[earlier]["next"]
    top.slots[earlier]["next"] = top.slots[slot]["next"]


@rarely_called
def offer(top: Top, score: float, key: int, taken: NDArray[np.int32], tolerance: float) -> None:
    """Keep a match that beats the K-th. Of two with the same key, the better stays."""
    tally, bucket = top.tally[0], key & (len(top.buckets) - 1)
    slot, place = np.int64(top.buckets[bucket]), 0
    while slot >= 0 and top.slots[slot]["key"] != key:
        slot = top.slots[slot]["next"]
    if slot >= 0:
        if score - abs(score) * tolerance <= top.slots[slot]["score"]:
            return
        while top.heap[place] != slot:
            place += 1
    else:
        if tally["size"] < len(top.heap):
            slot = place = tally["size"]
            top.heap[place] = slot
            tally["size"] += 1
        else:
            slot = np.int64(top.heap[0])
            _unlist(top, slot)
        top.slots[slot]["key"], top.slots[slot]["next"] = key, top.buckets[bucket]
        top.buckets[bucket] = slot
    top.slots[slot]["score"], top.slots[slot]["arrival"] = score, tally["arrivals"]
    tally["arrivals"] += 1
    for column in range(len(taken)):
        top.taken[slot, column] = taken[column]
    _settle(top, place)


@kernel
def absorb(top: Top, copy: Top, since: int, tolerance: float) -> None:
    """Take in what a copy has gained since it had `since` arrivals."""
    for slot in range(copy.tally[0]["size"]):
        found = copy.slots[slot]
        if found["arrival"] >= since and found["score"] > score_to_beat(top, tolerance):
            offer(top, found["score"], found["key"], copy.taken[slot], tolerance)
