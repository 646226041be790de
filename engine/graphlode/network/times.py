"""The times of a network's rows, and which edges are held to none."""

from typing import Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import frozen
from graphlode.errors import QueryError
from graphlode.network.clock import DAY, Clock, ticks_of
from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph
from graphlode.network.relations import relation_keys
from graphlode.plurals import counted

IMPORT_AGAIN = (
    "An earlier release stored this network, and kept only one merged edge for rows with the same source, "
    "target and label. Import the file again to ask about its rows."
)


class TimeInfo(TypedDict):
    """A network's time column. `first` and `last` are ISO 8601 text in UTC, or steps."""

    column: str
    first: str | float | None
    last: str | float | None
    end_column: str | None
    kind: Literal["dates", "steps"]
    coarse: bool
    """The times are whole days or steps, so that many rows share one."""


def clock_for(graph: Graph, option: str) -> Clock:
    """The clock that an order, a span or a range needs."""
    if graph.clock is not None:
        return graph.clock
    remedy = "Import its file again" if graph.kept_rows is None or graph.rows_lost else "Read its file"
    raise QueryError(
        f"{option} needs times, and this network has none. {remedy} with --time COLUMN to say which column "
        "holds them."
    )


def column_ticks(graph: Graph, name: str) -> NDArray[np.float64]:
    """Each row's value in a column of times, dates or steps."""
    rows, unit = graph.rows, graph.edge_clocks.get(name)
    return graph.memo.get(("ticks", name), lambda: frozen(ticks_of(rows.read(rows.attributes[name]), unit)))


def row_times(graph: Graph) -> NDArray[np.float64] | None:
    return None if graph.time_column is None else column_ticks(graph, graph.time_column)


def row_ends(graph: Graph) -> NDArray[np.float64] | None:
    return None if graph.end_time_column is None else column_ticks(graph, graph.end_time_column)


@per_graph
def timeless_edges(graph: Graph) -> NDArray[np.bool_] | None:
    """The edges of the relations that have no time in any row, or None where there is no such relation."""
    time, starts = row_times(graph), graph.rows.starts
    if time is None:
        return None
    untimed = np.isnan(time if starts is None else time[starts[:-1]])  # Timed rows come first.
    if not untimed.any():
        return None
    keys = relation_keys(graph)
    timeless = ~np.isin(keys, np.unique(keys[~untimed]))
    return frozen(timeless) if timeless.any() else None


@per_graph
def time_extent(graph: Graph) -> tuple[float, float]:
    """The earliest and the latest tick, or NaN twice."""
    time = row_times(graph)
    if time is None or not len(time):
        return np.nan, np.nan
    return float(np.fmin.reduce(time)), float(np.fmax.reduce(time))


def time_info(graph: Graph) -> TimeInfo | None:
    if (clock := graph.clock) is None:
        return None
    first, last = time_extent(graph)
    return TimeInfo(
        column=clock.column,
        first=clock.plain(first),
        last=clock.plain(last),
        end_column=graph.end_time_column,
        kind=clock.kind,
        coarse=clock.kind == "steps" or is_coarse(graph),
    )


@per_graph
def is_coarse(graph: Graph) -> bool:
    """Whether every time is a whole day or a whole step."""
    time = row_times(graph)
    assert time is not None and graph.clock is not None
    unit = DAY if graph.clock.kind == "dates" else 1.0
    return not any((np.mod(part, unit) > 0).any() for part in (time[:1000], time))


def report_missing_times(graph: Graph) -> None:
    """Add to a new graph's report the rows that lack a time, and those that end before they start."""
    if graph.time_column is None:
        return
    column, report = graph.rows.attributes[graph.time_column], graph.report
    if (column.has_nulls() or column.dtype.is_float()) and (time := row_times(graph)) is not None:
        timeless, starts = timeless_edges(graph), graph.rows.starts
        whole = (
            0 if timeless is None else int((timeless if starts is None else np.diff(starts)[timeless]).sum())
        )
        missing = int(np.isnan(time).sum()) - whole
        message = (
            f"{counted(missing, 'row has', 'rows have')} no readable time in "
            f"{graph.time_column!r}: kept in totals, but left out by an order, a span or a range."
        )
        report.count("rows_without_time", missing, message)
        if whole:
            report.notes.append(
                f"{counted(whole, 'row belongs', 'rows belong')} to relations without times: "
                "these are held to no order, span or range."
            )
    if (end := row_ends(graph)) is not None:
        early = int(np.count_nonzero(end < column_ticks(graph, graph.time_column)))
        message = (
            f"{counted(early, 'row ends', 'rows end')} in {graph.end_time_column!r} before the "
            f"time in {graph.time_column!r}. Check that the two columns are not swapped."
        )
        report.count("rows_ending_early", early, message)
