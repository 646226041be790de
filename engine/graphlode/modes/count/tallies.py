"""Two summaries of all the matches that RETURN cannot put into words."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.errors import QueryError, suggest
from graphlode.index.indexes import Indexes
from graphlode.modes.count.records import number_of
from graphlode.modes.count.table import Table
from graphlode.modes.match.stream import Mappings
from graphlode.network.edge_table import EdgeTable, all_rows
from graphlode.query.model import Query
from graphlode.search.blocks import Block
from graphlode.search.effort import Effort
from graphlode.search.spilling import OnceEach

Ticks = NDArray[np.float64]


def totals_by_node(indexes: Indexes, query: Query, variable: str, deadline: Deadline) -> Table:
    """For each node that stands at `variable`, the scores of all the edges in its matches, each once."""
    variables = [node.variable for node in query.pattern.nodes]
    if variable not in variables:
        raise QueryError(f"The pattern has no node {variable!r}. {suggest(str(variable), variables)}")
    # Every choice of edges, so that none is passed over for a better one beside it.
    query = replace(query, ranking=replace(query.ranking, all_edges=True))
    mappings = Mappings(Effort(indexes, deadline), query, every_mapping=True)
    schema = pl.Schema({"node": pl.Int64, "entry": pl.Int64, "score": pl.Float64})
    with OnceEach(["node", "entry"], together=["node"], descending=["score"]) as once:
        once.add(pl.DataFrame(schema=schema))
        for block in mappings:
            nodes = np.repeat(block.evaluate(number_of(variable)).to_numpy(), block.entries.shape[1])
            once.add(pl.DataFrame([nodes, block.entries.ravel(), block.shown.ravel()], schema, orient="col"))
        # In a fixed order, so that rounding gives the same total every time.
        total = pl.col("score").sort().sum()
        totals = pl.concat(frame.group_by("node").agg(total=total, edges=pl.len()) for frame in once.frames())
    graph, numbers = indexes.graph, totals["node"]
    types = pl.Series(graph.type_names, dtype=pl.String).gather(graph.node_type[numbers.to_numpy()])
    named = pl.DataFrame({"id": graph.ids[numbers], "name": graph.names[numbers], "type": types})
    table = named.hstack(totals.drop("node")).sort("total", "id", descending=[True, False])
    return Table(len(table), mappings.complete, table)


def count_over_time(indexes: Indexes, query: Query, cuts: Sequence[float], deadline: Deadline) -> Table:
    """How many matches fall from each tick of `cuts` up to the next."""
    mappings, moments = Mappings(Effort(indexes, deadline), query), _Moments(query.events)
    counts, total = np.zeros(len(cuts) + 1, np.int64), 0

    def tally(frame: pl.DataFrame) -> None:
        nonlocal total
        total += len(frame)
        # A match without a time sorts after the last cut.
        counts[:] += np.bincount(np.searchsorted(cuts, frame["tick"], "right"), minlength=len(counts))

    with OnceEach(["match"]) as once:
        for block in mappings:
            rank = block.score if query.ranking.lowest else -block.score
            frame = pl.DataFrame({"match": block.key, "rank": rank, "tick": moments.of(block)})
            (once.add if mappings.repeats else tally)(frame)
        for frame in once.frames():
            tally(frame)
    clock = indexes.graph.clock
    assert clock is not None
    shown = [clock.show(cut) for cut in cuts]
    periods = pl.DataFrame({"since": shown[:-1], "until": shown[1:], "count": counts[1:-1]}, strict=False)
    return Table(total, mappings.complete, periods)


class _Moments:
    """When matches happen: events at their first row, and totals once each of their edges has had a row."""

    def __init__(self, events: bool) -> None:
        self._events = events
        self._firsts: dict[int, tuple[EdgeTable, Ticks]] = {}

    def of(self, block: Block) -> Ticks:
        moments, combine = np.full(len(block), np.nan), np.fmin if self._events else np.fmax
        for table, entries in zip(block.tables, block.entries.T, strict=True):
            moments = combine(moments, self._first_times(table)[entries])
        return moments

    def _first_times(self, table: EdgeTable) -> Ticks:
        rows = all_rows(table.graph)
        assert rows.time is not None and table.time is not None
        if self._events:
            return table.time
        if id(table.keep) not in self._firsts:  # The table is held too, so that this id stays its filter's.
            times = rows.time if table.keep is None else np.where(table.keep, rows.time, np.nan)
            self._firsts[id(table.keep)] = table, np.fmin.reduceat(times, rows.starts[:-1])
        return self._firsts[id(table.keep)][1]
