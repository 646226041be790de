"""The compiled part of a cycle pass: from each start node, mark one half's ends and walk the other half."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import (
    bytes_at,
    float32s_at,
    float64s_at,
    inlined,
    int32s_at,
    kernel,
    prefetch,
    uint32s_at,
    wide,
)
from graphlode.query.scoring import combine, neutral
from graphlode.records import Address, Record
from graphlode.search.by_weight.bounds import entries_of, entry_neighbor, entry_row, entry_score, is_candidate

BLOCK = 128
_STEPS_PER_LIST = 8


class Hop(Record):
    """One link of a half."""

    offsets: Address
    entries: Address
    mask: Address
    """Of the node that it leads to."""
    floor: int
    rest: float
    """The caps of the links that come after it in its half."""
    bound: Address
    """For each node that it starts from, a bound on it and some of those links, as in `PlanLink`."""
    bound_size: int
    off_bound: float
    """The caps of the links that `bound` leaves out."""
    useful: Address
    """For each row a byte, which is set if the row lies in a cycle that may beat the bar."""


class Place(Record):
    """A node of the path in hand, and the entries of its list that are left."""

    node: int
    cursor: int
    end: int
    partial: float


class Mark(Record):
    """The best half that ends at a node, and the best by way of any other last node but one."""

    node: int
    via: int
    best: float
    second: float


class Share(Record):
    """The start nodes of one call: blocks from `start` up to `stop`, `jump` apart."""

    mode: int
    start: int
    stop: int
    jump: int
    mask: Address
    budget: int
    symmetric: bool
    meeting_start: int
    """The first node at which the halves can meet."""
    stamps: Address
    """By node, the low byte of the start node that last marked it: small enough to stay in cache."""
    bar: float
    outside: float
    """The caps of the links that are not on the cycle."""
    walked_cap: float


class Scratch(NamedTuple):
    starts: NDArray[np.int64]
    """The nodes of a block whose halves may beat the bar."""
    places: NDArray[np.void]
    slot_of: NDArray[np.uint32]
    """With `marks`, a sparse set: it needs no clearing, as a slot counts only if its mark names the node."""
    marks: NDArray[np.void]


@inlined
def _on_path(places: NDArray[np.void], depth: int, node: int) -> bool:
    found = False
    for step in range(depth + 1):
        found |= places[step].node == node
    return found


@inlined
def _may_follow(hop: Hop, entry: int, places: NDArray[np.void], depth: int) -> bool:
    node = entry_neighbor(hop, entry)
    return (
        entry_row(hop, entry) >= hop.floor and is_candidate(hop, node) and not _on_path(places, depth, node)
    )


@inlined
def _half_bound(hop: Hop, node: int, mode: int) -> float:
    """The most that a half can score from this hop on."""
    cell = hop.bound + hop.bound_size * node
    known = np.float64(float32s_at(cell)[0]) if hop.bound_size == 4 else float64s_at(cell)[0]
    return combine(mode, known, hop.off_bound)


@inlined
def _fetch_lists(share: Share, hops: NDArray[np.void], start: int, beyond: float) -> None:
    """Ask early for the lists that a half will read second, which lie all over memory."""
    first, last = entries_of(hops[0], start)
    for entry in range(first, last if len(hops) > 1 else first):
        known = combine(share.mode, beyond, entry_score(hops[0], entry))
        if combine(share.mode, known, hops[0].rest) <= share.bar:
            break
        node = entry_neighbor(hops[0], entry)
        # Without a branch, so that the reads of many entries are under way at once.
        is_read = combine(share.mode, known, _half_bound(hops[1], node, share.mode)) > share.bar
        prefetch(hops[1].entries + 16 * is_read * wide(uint32s_at(hops[1].offsets)[node]))


@inlined
def _slot(scratch: Scratch, count: int, position: int) -> int:
    slot = wide(scratch.slot_of[position])
    return slot if slot < count and scratch.marks[slot].node == position else -1


@inlined
def _mark_ends(share: Share, hop: Hop, scratch: Scratch, depth: int, rest: float, count: int) -> int:
    """Mark the ends of the last hop of the marked half. Gives the new number of marks."""
    place, mode, bar, first_node = scratch.places[depth], share.mode, share.bar, share.meeting_start
    entries, scores, floor = int32s_at(hop.entries), float64s_at(hop.entries), hop.floor
    start, via, before = scratch.places[0].node, place.node, place.partial
    stamps = bytes_at(share.stamps)
    for entry in range(place.cursor, place.end):
        score, node = combine(mode, before, scores[2 * entry + 1]), wide(entries[4 * entry])
        if combine(mode, score, rest) <= bar:
            break
        if entries[4 * entry + 1] < floor or node == start:
            continue
        slot = _slot(scratch, count, node - first_node) if stamps[node] == start & 255 else -1
        if slot < 0:
            stamps[node], scratch.slot_of[node - first_node], mark = start & 255, count, scratch.marks[count]
            mark.node, mark.via, mark.best, mark.second = node - first_node, via, score, -np.inf
            count += 1
        else:
            mark = scratch.marks[slot]
            if via != mark.via:
                mark.second = max(mark.second, min(mark.best, score))
            if score > mark.best:
                mark.best, mark.via = score, via
    return count


@inlined
def _meet_marks(share: Share, hop: Hop, scratch: Scratch, depth: int, rest: float, count: int) -> float:
    """The best cycle that the last hop of the walked half closes."""
    place, mode, bar, first_node = scratch.places[depth], share.mode, share.bar, share.meeting_start
    entries, scores = int32s_at(hop.entries), float64s_at(hop.entries)
    start, before, best = scratch.places[0].node, place.partial, -np.inf
    stamps = bytes_at(share.stamps)
    for entry in range(place.cursor, place.end):
        score, node = combine(mode, before, scores[2 * entry + 1]), wide(entries[4 * entry])
        if combine(mode, score, rest) <= bar:
            break
        slot = _slot(scratch, count, node - first_node) if stamps[node] == start & 255 else -1
        if slot >= 0:
            mark = scratch.marks[slot]
            shared = mark.via != start and _on_path(scratch.places, depth, mark.via)
            cycle = combine(mode, score, mark.second if shared else mark.best)
            if combine(mode, cycle, share.outside) > bar and _may_follow(hop, entry, scratch.places, depth):
                best, bytes_at(hop.useful)[entry_row(hop, entry)] = max(best, cycle), 1
    return best


@inlined
def _next_node(
    share: Share, hops: NDArray[np.void], places: NDArray[np.void], depth: int, beyond: float
) -> bool:
    """Extend the path by the next entry that can still beat the K-th, if there is one."""
    hop, place, onward, mode = hops[depth], places[depth], places[depth + 1], share.mode
    for entry in range(place.cursor, place.end):
        partial, node = combine(mode, place.partial, entry_score(hop, entry)), entry_neighbor(hop, entry)
        known = combine(mode, partial, beyond)
        if combine(mode, known, hop.rest) <= share.bar:
            break
        if combine(mode, known, _half_bound(hops[depth + 1], node, mode)) <= share.bar:
            continue
        if _may_follow(hop, entry, places, depth):
            place.cursor, onward.node, onward.partial = entry + 1, node, partial
            onward.cursor, onward.end = entries_of(hops[depth + 1], node)
            return True
    return False


@kernel
def bound_rows(
    shares: NDArray[np.void],
    marked: NDArray[np.void],
    walked: NDArray[np.void],
    scratch: Scratch,
    bounds: NDArray[np.float64],
) -> int:
    """Past its budget it leaves the remaining rows unbounded. With no `bounds` it only counts its steps."""
    share, places = shares[0], scratch.places
    mode, budget, keeps, steps = share.mode, share.budget, len(bounds) > 0, 0
    places[0].partial = neutral(mode)
    for block in range(share.start, share.stop, share.jump):
        starts = range(block, min(block + BLOCK, share.stop))
        steps += len(starts)
        hopeful = 0
        for start in starts:
            walked_cap = combine(mode, share.outside, _half_bound(walked[0], start, mode))
            marked_cap = _half_bound(marked[0], start, mode)
            if combine(mode, walked_cap, marked_cap) > share.bar and is_candidate(share, start):
                scratch.starts[hopeful] = start
                hopeful += 1
                if steps < budget:
                    _fetch_lists(share, marked, start, walked_cap)
                    _fetch_lists(share, walked, start, combine(mode, share.outside, marked_cap))
        for start in scratch.starts[:hopeful]:
            other_half, count = min(_half_bound(walked[0], start, mode), share.walked_cap), 0
            for half in range(2):
                hops, beyond = walked if half else marked, combine(mode, share.outside, other_half)
                depth, places[0].node = 0, start
                places[0].cursor, places[0].end = entries_of(hops[0], start)
                while depth >= 0 and steps < budget and beyond > -np.inf:
                    hop, place = hops[depth], places[depth]
                    if depth < len(hops) - 1:
                        depth += 1 if _next_node(share, hops, places, depth, beyond) else -1
                        steps += _STEPS_PER_LIST
                        continue
                    steps += (place.end - place.cursor) >> 1
                    best = -np.inf
                    if half:
                        best = _meet_marks(share, hop, scratch, depth, beyond, count)
                    else:
                        count = _mark_ends(share, hop, scratch, depth, beyond, count)
                    if keeps and best > -np.inf:
                        row = entry_row(walked[0], places[0].cursor - 1)
                        end = 1 if share.symmetric and start > places[1].node else 0
                        bounds[row, end] = max(bounds[row, end], combine(mode, best, share.outside))
                        for earlier in range(depth):
                            row = entry_row(walked[earlier], places[earlier].cursor - 1)
                            bytes_at(walked[earlier].useful)[row] = 1
                    depth -= 1
                other_half = -np.inf
                for slot in range(0 if half else count):
                    other_half = max(other_half, scratch.marks[slot].best)
            if steps >= budget:
                if not keeps:
                    return steps
                first, last = entries_of(walked[0], start)
                for entry in range(first, last):
                    end = 1 if share.symmetric and start > entry_neighbor(walked[0], entry) else 0
                    bounds[entry_row(walked[0], entry), end] = np.inf
    return steps
