"""A network cut to the rows in a range of time."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled, frozen
from graphlode.errors import QueryError
from graphlode.network.clock import Moment
from graphlode.network.edge_lists import sort_edges
from graphlode.network.graph import Graph
from graphlode.network.ordering import best_first
from graphlode.network.rows import gathered, runs, starts_of
from graphlode.network.times import clock_for, row_times, timeless_edges
from graphlode.network.totalling import merge_runs


def time_range(graph: Graph, since: Moment | None, until: Moment | None) -> tuple[float, float]:
    """The ticks of a range as users give it. An open end is infinite."""
    low = -math.inf if since is None else clock_for(graph, "--since").moment(since, "--since")
    high = math.inf if until is None else clock_for(graph, "--until").moment(until, "--until")
    if high < low:
        raise QueryError(
            f"The range ends before it starts: its end is {until} (--until), and its start {since} (--since)."
        )
    return low, high


def between(graph: Graph, since: float, until: float) -> Graph:
    """The rows from the tick `since` up to `until`, and those of relations without times, as a Graph.

    Nodes keep their numbers. Edges do not: `origin` gives each one's number in the whole graph.
    """
    rows = graph.rows
    firsts, stops = rows_between(graph, since, until)
    alive = np.flatnonzero(stops > firsts)
    firsts, stops = firsts[alive], stops[alive]
    merged = merge_runs(firsts, stops, rows.weight, rows.position, graph.merge)
    if not np.isfinite(merged.value).all():
        raise QueryError("In this range an edge's rows add up past the largest number. Choose another range.")

    in_file = best_first(-rows.position[merged.standing].astype(np.float64))
    ends = graph.source[alive[in_file]], graph.target[alive[in_file]]
    ranked, source, target, weight, list_types, list_starts = sort_edges(
        graph.node_type, *ends, merged.value[in_file]
    )
    order = in_file[ranked]
    edges, standing, lengths = alive[order].astype(np.int32), merged.standing[order], merged.rows[order]
    return replace(
        graph,
        source=source,
        target=target,
        weight=weight,
        directed=graph.directed[edges],
        label=graph.label[edges],
        edge_attributes=gathered(rows.attributes, standing if rows.at is None else rows.at[standing]),
        list_types=list_types,
        list_starts=list_starts,
        edge_rows=int(lengths.sum()),
        self_loops=int(lengths[source == target].sum()),
        kept_rows=rows.chosen(runs(firsts[order], lengths), starts_of(lengths)),
        origin=edges if graph.origin is None else graph.origin[edges],
    )


def rows_between(
    graph: Graph, since: float, until: float, edges: NDArray[np.integer] | slice = slice(None)
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each of some edges, the first of its rows that a range keeps, and the row after the last."""
    time, starts, timeless = row_times(graph), graph.rows.starts, timeless_edges(graph)
    assert time is not None
    if starts is None:
        starts = np.arange(graph.edge_count + 1)
    firsts, stops = frozen(starts[:-1][edges], np.int64), frozen(starts[1:][edges], np.int64)
    low = _first_not_before(frozen(time), firsts, stops, float(since))
    high = _first_not_before(frozen(time), frozen(low), stops, float(until))
    if timeless is None:
        return low, high
    return np.where(timeless[edges], firsts, low), np.where(timeless[edges], stops, high)


@compiled
def _first_not_before(
    time: NDArray[np.float64], firsts: NDArray[np.int64], stops: NDArray[np.int64], tick: float
) -> NDArray[np.int64]:
    """A binary search in each run. NaN is before nothing, so it counts as the latest time."""
    found = np.empty(len(firsts), np.int64)
    for run in range(len(firsts)):
        low, high = firsts[run], stops[run]
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if time[middle] < tick else (low, middle)
        found[run] = low
    return found
