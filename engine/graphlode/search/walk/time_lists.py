"""Each node's events in order of time. An edge's rows are in order already, so they are only merged."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled, core_count, frozen, inlined, kernel, spread
from graphlode.network.edge_table import events
from graphlode.network.rows import starts_of
from graphlode.search.effort import Effort
from graphlode.search.strands import BACKWARD, FORWARD
from graphlode.search.walk.lists import Lists

_ROWS_WORTH_SHARING = 200_000


class _Edges(NamedTuple):
    source: NDArray[np.int32]
    target: NDArray[np.int32]
    at_source: NDArray[np.bool_]
    """Whether the edge stands in its source's list."""
    at_target: NDArray[np.bool_]
    starts: NDArray[np.int64]
    """Where its entries begin."""
    time: NDArray[np.float64]
    """Of each entry."""


class _Events(NamedTuple):
    neighbors: NDArray[np.int32]
    entries: NDArray[np.int32]
    times: NDArray[np.float64]


def time_lists(effort: Effort, way: int) -> Lists:
    """Each node's events that run this way, with the untimed last. Of equal times, the lower entry leads."""
    graph, table = effort.graph, events(effort.graph)

    def build() -> Lists:
        assert table.time is not None
        apart = graph.source != graph.target
        listed = (apart & (~graph.directed | (way != against)) for against in (BACKWARD, FORWARD))
        edges = _Edges(*map(frozen, (graph.source, graph.target, *listed, table.starts, table.time)))
        degrees = np.zeros(graph.node_count, np.int64)
        _count(edges, degrees)
        offsets = starts_of(degrees)
        size = int(offsets[-1])
        found = _Events(np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size))
        shares = min(effort.threads or core_count(), 1 + size // _ROWS_WORTH_SHARING)
        cuts = offsets.searchsorted(np.linspace(0, size, shares + 1)).tolist()
        spread(lambda at: _fill(edges, offsets, cuts[at], cuts[at + 1], found), range(shares))
        return Lists(offsets, *found)

    return effort.recent(("in time", way), build)


@kernel
def _count(edges: _Edges, degrees: NDArray[np.int64]) -> None:
    for edge in range(len(edges.source)):
        rows = edges.starts[edge + 1] - edges.starts[edge]
        if edges.at_source[edge]:
            degrees[edges.source[edge]] += rows
        if edges.at_target[edge]:
            degrees[edges.target[edge]] += rows


@compiled
def _fill(edges: _Edges, offsets: NDArray[np.int64], first: int, stop: int, found: _Events) -> None:
    """The lists of the nodes from `first` up to `stop`."""
    longest = 0
    for node in range(first, stop):
        longest = max(longest, offsets[node + 1] - offsets[node])
    spare = _Events(np.empty(longest, np.int32), np.empty(longest, np.int32), np.empty(longest))
    _deal(edges, offsets.copy(), first, stop, found)
    _sort(offsets, first, stop, found, spare)


@kernel
def _deal(edges: _Edges, free: NDArray[np.int64], first: int, stop: int, found: _Events) -> None:
    for edge in range(len(edges.source)):
        near, far = edges.source[edge], edges.target[edge]
        for is_listed in (edges.at_source[edge], edges.at_target[edge]):
            if is_listed and first <= near < stop:
                place = free[near]
                for entry in range(edges.starts[edge], edges.starts[edge + 1]):
                    found.neighbors[place], found.entries[place] = far, entry
                    found.times[place] = edges.time[entry]
                    place += 1
                free[near] = place
            near, far = far, near


@kernel
def _sort(offsets: NDArray[np.int64], first: int, stop: int, found: _Events, spare: _Events) -> None:
    for node in range(first, stop):
        start, end = offsets[node], offsets[node + 1]
        while _run_end(found.times, start, end) < end:
            _merge_runs(found, start, end, spare, 0)
            _merge_runs(spare, 0, end - start, found, start)


@inlined
def _is_before(time: float, other: float) -> bool:
    return (time == time) & (not time >= other)


@inlined
def _run_end(times: NDArray[np.float64], start: int, end: int) -> int:
    place = start + 1
    while place < end and not _is_before(times[place], times[place - 1]):
        place += 1
    return min(place, end)


@kernel
def _merge_runs(given: _Events, start: int, end: int, merged: _Events, place: int) -> None:
    """Merge each two ascending runs into one."""
    while start < end:
        middle = _run_end(given.times, start, end)
        stop = _run_end(given.times, middle, end)
        left, right = start, middle
        for _ in range(stop - start):
            # Without a branch, which the processor could not predict.
            is_earlier = _is_before(given.times[min(right, stop - 1)], given.times[min(left, stop - 1)])
            takes_right = (right < stop) & ((left == middle) | is_earlier)
            taken = left + takes_right * (right - left)
            merged.neighbors[place], merged.entries[place] = given.neighbors[taken], given.entries[taken]
            merged.times[place] = given.times[taken]
            left, right, place = left + 1 - takes_right, right + takes_right, place + 1
        start = stop
