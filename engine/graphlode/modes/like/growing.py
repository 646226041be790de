"""The compiled step of the search for rings: many paths grow by one edge.

Nodes are counted within their type. Nearly all the time goes into waiting for memory, so rows are sifted in
passes that each read one array: a byte that bounds their loss first, and then one feature after another.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import inlined, kernel, prefetch
from graphlode.modes.like.arcs import LEVELS, Fit, Losses, row_fits
from graphlode.modes.like.similarity import Target, shortfall
from graphlode.modes.like.vectors import Grouping, Rows
from graphlode.records import Int32, Record

_AHEAD = 16


class PathEnd(Record):
    """A path, by its newest edge."""

    parent: Int32
    """The path that it grew from."""
    row: Int32
    node: Int32
    """Its newest node."""
    before: Int32
    """The node before that."""
    first: Int32
    loss: float


class Step(NamedTuple):
    """One edge of the ring, as paths come to it."""

    target: Target
    fit: Fit
    features: NDArray[np.int64]
    """Those that count, weightiest first."""
    levels: NDArray[np.uint8]
    """By near end and by `row >> shift`: the least that the step can lose, rounded down to one of LEVELS."""
    shift: int
    at_far: Losses
    closes: bool
    """It must lead to the path's first node."""
    may_turn_back: bool
    """It leads to the type of the node before, which must then be told from that node."""


class Sieve(NamedTuple):
    """The rows that are still in question."""

    row: NDArray[np.uint32]
    way: NDArray[np.uint32]
    """Twice the number of the path, plus the end of the row at which the path stands."""
    loss: NDArray[np.float64]


@inlined
def _gather(
    by_end: tuple[Grouping, Grouping],
    step: Step,
    limit: float,
    paths: NDArray[np.void],
    at: int,
    sieve: Sieve,
    count: int,
) -> np.int64:
    """Add the rows at one path's newest node whose levels leave hope."""
    node, last = paths[at].node, len(paths) - 1
    level, filled = np.int64(LEVELS * min(limit - paths[at].loss, 1.0)), np.uint64(count)
    for near_end in range(2):
        if step.fit.from_end[near_end]:
            starts, own = by_end[near_end]
            prefetch(starts.ctypes.data + 8 * np.uint64(paths[min(at + 8, last)].node))
            ahead = own.ctypes.data + 4 * np.uint64(starts[paths[min(at + 4, last)].node])
            for line in range(3):
                prefetch(ahead + np.uint64(64 * line))
            first, levels = filled, step.levels[near_end]
            for slot in range(starts[node], starts[node + 1]):
                # Written whether it fits or not: a branch here could not be predicted.
                row = np.uint32(own[np.uint64(slot)])
                sieve.row[filled] = row
                filled += np.uint64(levels[row >> np.uint32(step.shift)] <= level)
            for place in range(first, filled):
                sieve.way[place], sieve.loss[place] = 2 * at + near_end, paths[at].loss
    return np.int64(filled)


@inlined
def _carry(sieve: Sieve, place: int, kept: int, loss: float) -> None:
    to = np.uint64(kept)
    sieve.row[to], sieve.way[to], sieve.loss[to] = sieve.row[place], sieve.way[place], loss


@kernel
def grow_paths(
    rows: Rows,
    by_end: tuple[Grouping, Grouping],
    step: Step,
    limit: float,
    paths: NDArray[np.void],
    done: int,
    most: int,
    sieve: Sieve,
    grown: NDArray[np.void],
) -> tuple[int, int]:
    """Lengthen the paths after the `done` first by each row that keeps them under `limit`.

    It stops once `most` rows are in question. Gives how many paths are done, and how many have grown.
    """
    count = 0
    while done < len(paths) and count < most:
        count = int(_gather(by_end, step, limit, paths, done, sieve, count))
        done += 1
    if step.closes:
        kept = 0
        for place in range(count):
            coming = min(place + _AHEAD, count - 1)
            offset = (1 - np.int64(sieve.way[coming] & 1)) * len(rows.edge) + sieve.row[coming]
            prefetch(rows.ends.ctypes.data + 4 * np.uint64(offset))
            way = np.int64(sieve.way[place])
            if rows.ends[1 - way % 2, sieve.row[place]] == paths[way // 2].first:
                _carry(sieve, place, kept, sieve.loss[place])
                kept += 1
        count = kept
    for feature in step.features:
        share, wanted, related = (
            step.target.shares[feature],
            step.target.vector[feature],
            rows.vectors[feature],
        )
        kept = 0
        for place in range(count):
            prefetch(related.ctypes.data + 4 * np.uint64(sieve.row[min(place + _AHEAD, count - 1)]))
            loss = sieve.loss[place] + share * shortfall(np.float64(related[sieve.row[place]]), wanted)
            _carry(sieve, place, kept, loss)
            kept += loss < limit
        count = kept
    for place in range(count):  # A loop without branches, whose reads can all be under way at once.
        grown[place].node = rows.ends[1 - np.int64(sieve.way[place] & 1), sieve.row[place]]
    kept = 0
    for place in range(count):
        prefetch(step.at_far.ctypes.data + 8 * np.uint64(grown[min(place + _AHEAD, count - 1)].node))
        row, way, far = np.int64(sieve.row[place]), np.int64(sieve.way[place]), grown[place].node
        path, loss = paths[way // 2], sieve.loss[place] + step.at_far[far]
        turns_back = step.may_turn_back and far == path.before
        if (
            loss < limit
            and not turns_back
            and (not step.fit.direction or row_fits(step.fit, rows, row, way % 2))
        ):
            entry = grown[kept]
            entry.parent, entry.row, entry.node, entry.loss = way // 2, row, far, loss
            entry.before = path.node
            entry.first = path.first
            kept += 1
    return done, kept
