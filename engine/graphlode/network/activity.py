"""How many rows fall in each stretch of a log's time."""

import math
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from graphlode.network.clock import DAY, SECOND
from graphlode.network.graph import Graph
from graphlode.network.memo import Memo
from graphlode.network.rows import blocks, runs
from graphlode.network.times import clock_for, is_coarse, row_times, time_extent

_HOUR = 3600 * SECOND
_ROUND_WIDTHS = (
    *(count * unit for unit in (SECOND, 60 * SECOND) for count in (1, 2, 5, 10, 15, 30)),
    *(count * _HOUR for count in (1, 2, 3, 4, 6, 8, 12)),
)


class Activity(TypedDict):
    """Bin i has the rows from `edges[i]` up to `edges[i + 1]`, which are ISO 8601 text in UTC, or steps."""

    edges: list[str | float | None]
    counts: list[int]
    weights: list[float]
    """The sum of each bin's weights."""


def activity(graph: Graph, bins: int, since: float, until: float, node: int | None = None) -> Activity:
    """The rows in a range of ticks, of all nodes or of one, in at most `bins` bins of a round width."""
    clock, time, weight = clock_for(graph, "Activity over time"), row_times(graph), graph.rows.weight
    assert time is not None

    def count() -> tuple[NDArray[np.float64], NDArray[np.int64], NDArray[np.float64]]:
        # Every node gets the whole network's bins, so that their strips line up.
        low, high = _extent(graph, since, until)
        edges = _round_edges(low, high, bins, dates=clock.kind == "dates", whole=is_coarse(graph))
        rows = slice(None) if node is None else _rows_of(graph, node)
        return edges, *_histogram(time[rows], weight[rows], edges, since, until)

    recent = graph.memo.get("activity", lambda: Memo(16))
    edges, counts, weights = recent.get((bins, since, until, node), count)
    return Activity(
        edges=[clock.plain(tick) for tick in edges.tolist()],
        counts=counts.tolist(),
        weights=np.nan_to_num(weights).tolist(),
    )


def _extent(graph: Graph, since: float, until: float) -> tuple[float, float]:
    first, last = time_extent(graph)
    low = first if math.isinf(since) else since
    return low, last if math.isinf(until) else math.nextafter(until, -math.inf)


def _rows_of(graph: Graph, node: int) -> NDArray[np.integer]:
    edges, starts = np.flatnonzero((graph.source == node) | (graph.target == node)), graph.rows.starts
    return edges if starts is None else runs(starts[edges], starts[edges + 1] - starts[edges])


def _round_edges(low: float, high: float, bins: int, *, dates: bool, whole: bool) -> NDArray[np.float64]:
    """Edges at multiples of a round width, so that no bin holds more days or steps than another."""
    if not (low <= high and math.isfinite(high - low)):
        return np.empty(0)
    unit = DAY if dates else 1.0
    width = max((high - low) / bins, unit if whole or high == low else 0.0, math.ulp(high) * 8, 1.0 * dates)
    while True:
        width = _rounded_up(width, dates)
        first, last = math.floor(low / width), math.floor(high / width)
        if last - first < bins or bins == 1:
            edges = np.arange(first, last + 2, dtype=np.float64) * np.float64(width)
            return edges[[0, -1]] if bins == 1 else edges
        width *= 1.01


def _rounded_up(width: float, dates: bool) -> float:
    if dates and SECOND <= width <= _ROUND_WIDTHS[-1]:
        return next(round_width for round_width in _ROUND_WIDTHS if round_width >= width)
    if dates and width > SECOND:
        return math.ceil(width / DAY) * DAY
    power = 10.0 ** math.floor(math.log10(width))
    if not dates and power >= 1:
        step = max(power / 2, 1)
        return math.ceil(width / step) * step
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= width)


def _histogram(
    time: NDArray[np.float64],
    weight: NDArray[np.float64],
    edges: NDArray[np.float64],
    since: float,
    until: float,
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    bins = max(len(edges) - 1, 0)
    counts, weights = np.zeros(bins, np.int64), np.zeros(bins)
    for block in blocks(len(time) if bins else 0):
        ticks = time[block]
        inside = (ticks >= since) & (ticks < until)
        place = ((ticks[inside] - edges[0]) / (edges[1] - edges[0])).astype(np.intp).clip(0, bins - 1)
        counts += np.bincount(place, minlength=bins)
        weights += np.bincount(place, weight[block][inside], minlength=bins)
    return counts, weights
