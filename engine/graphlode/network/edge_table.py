"""What a pattern edge takes one entry of: an edge's total, or a single row."""

from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.compiled import frozen
from graphlode.network.graph import Graph
from graphlode.network.memo import Memo
from graphlode.network.per_graph import per_graph
from graphlode.network.rows import Picks, picked, runs, starts_of
from graphlode.network.times import row_ends, row_times, timeless_edges
from graphlode.network.totalling import Totals, merge_runs

_FIRST_LOOK = 2**16


class EdgeTable:
    """Entries, each of which is a run of one edge's rows. They are grouped by edge, in edge order.

    A table is a light view. Its arrays are read-only, are worked out when first read, and stay with the
    graph unless the table is filtered. `entries` is an array of entry numbers, a slice, or None for all.
    """

    def __init__(
        self, graph: Graph, kind: str, bounds: NDArray[np.int64] | None, keep: NDArray[np.bool_] | None = None
    ) -> None:
        self.graph = graph
        self.kind = kind
        """"totals", "events" or "rows"."""
        self.keep = keep
        self._bounds = bounds  # Entry i has the rows from bounds[i] up to bounds[i + 1]. None: row i alone.
        self._memo = graph.memo if keep is None else Memo()

    def __len__(self) -> int:
        return len(self.graph.rows) if self._bounds is None else len(self._bounds) - 1

    @property
    def one_an_edge(self) -> bool:
        """Entry i belongs to edge i."""
        return len(self) == self.graph.edge_count

    @property
    def starts(self) -> NDArray[np.int64]:
        """Edge e has the entries from `starts[e]` up to `starts[e + 1]`."""
        row_starts, bounds = self.graph.rows.starts, self._bounds
        if self.one_an_edge or row_starts is None:
            return self._kept("starts", lambda: np.arange(len(self) + 1, dtype=np.int64))
        return row_starts if bounds is None else self._kept("starts", lambda: bounds.searchsorted(row_starts))

    @property
    def edge(self) -> NDArray[np.int32]:
        def build() -> NDArray[np.int32]:
            numbers = np.arange(self.graph.edge_count, dtype=np.int32)
            return numbers if self.one_an_edge else np.repeat(numbers, np.diff(self.starts))

        return self._kept("edge", build)

    @property
    def weight(self) -> NDArray[np.float64]:
        """NaN where no row is left."""
        if self.keep is None and self.one_an_edge:
            return self.graph.weight
        return self.graph.rows.weight if self._is_rows else self._totals.value

    @property
    def rows(self) -> NDArray[np.int32]:
        """How many rows each entry has."""
        if self._is_rows:
            return self._kept("rows", lambda: np.ones(len(self), np.int32))
        return self._totals.rows

    @property
    def time(self) -> NDArray[np.float64] | None:
        """The standing row's tick, or None for a network without times."""
        return self._of_standing("time", row_times(self.graph), np.nan)

    @property
    def end(self) -> NDArray[np.float64] | None:
        """The standing row's end, NaN where it has none, or None for a network without end times."""
        return self._of_standing("end", row_ends(self.graph), np.nan)

    @property
    def timeless(self) -> NDArray[np.bool_] | None:
        """The entries of relations that have no times, or None where there is no such relation."""
        edges = timeless_edges(self.graph)
        return (
            edges if edges is None or self.one_an_edge else self._kept("timeless", lambda: edges[self.edge])
        )

    @property
    def position(self) -> NDArray[np.int32]:
        """The standing row's place in the file. Of two entries that score alike, the lower is taken."""
        return self._of_standing("position", self.graph.rows.position, -1)

    @property
    def standing(self) -> NDArray[np.int32]:
        """The row whose columns each entry shows, or -1 where none is left."""
        return self._totals.standing

    @property
    def line(self) -> NDArray[np.int64]:
        line = self.graph.rows.line
        if line is None:
            return self._kept("line", lambda: np.add(self.position, 1, dtype=np.int64))
        return self._of_standing("line", line, 0)

    def ends(self, entries: NDArray[np.integer]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The source and target of some entries. An undirected row has them as the file wrote them."""
        edges, flipped = self.edges_of(entries), self.graph.rows.flipped
        source, target = self.graph.source[edges], self.graph.target[edges]
        if flipped is None or self.kind == "totals":
            return source, target
        swap = flipped[self._standing(entries)]
        return np.where(swap, target, source), np.where(swap, source, target)

    def edges_of(self, entries: NDArray[np.integer]) -> NDArray[np.integer]:
        """`edge[entries]`, without working out `edge` for the whole table."""
        return entries if self.one_an_edge else self.starts.searchsorted(entries, side="right") - 1

    def column(self, name: str, entries: Picks = None) -> pl.Series:
        """An attribute of the standing row, or the weight under its column's name.

        NaN is missing, and times are in UTC without a zone.
        """
        graph = self.graph
        if name not in graph.edge_attributes:
            return picked(pl.Series(name, self._given_weight), entries).fill_nan(None)
        if self.keep is None and self.one_an_edge:
            return tidy(picked(graph.edge_attributes[name], entries))
        return tidy(graph.rows.read(graph.rows.attributes[name], self._standing(entries)))

    def written(self, name: str, entries: Picks = None) -> pl.Series | None:
        """The standing row's original text, for a column that was read as times. None for any other."""
        rows = self.graph.rows
        return rows.read(rows.written[name], self._standing(entries)) if name in rows.written else None

    def extremes(self, name: str, entries: Picks = None) -> tuple[pl.Series, pl.Series]:
        """A column's least and greatest value among each entry's rows."""
        standing = self.column(name, entries)
        if self._bounds is None or self.graph.merge in ("first", "last") or standing.dtype.is_nested():
            return standing, standing
        chosen = slice(None) if entries is None else entries
        firsts = self._bounds[:-1][chosen]
        lengths = self._bounds[1:][chosen] - firsts
        rows = runs(firsts, lengths)
        values = all_rows(self.graph).column(name, rows)
        table = pl.DataFrame({"entry": np.repeat(np.arange(len(firsts)), lengths), "value": values})
        value = pl.col("value") if self.keep is None else pl.when(pl.Series(self.keep[rows])).then("value")
        found = table.with_columns(value).group_by("entry", maintain_order=True)
        both = found.agg(least=pl.col("value").min(), greatest=pl.col("value").max())
        return both["least"].alias(name), both["greatest"].alias(name)

    def merged(self, name: str) -> NDArray[np.float64]:
        """A numeric column, merged over each entry's rows as weights are. NaN where none has a value."""
        values = all_rows(self.graph).column(name).cast(pl.Float64).to_numpy()
        values = np.where(np.isfinite(values), values, np.nan)
        if self._is_rows and (self.kind != "totals" or self.graph.merge != "count"):
            return values
        merged = self._merge(values).value
        return np.where(np.isfinite(merged), merged, np.nan)

    @property
    def _given_weight(self) -> NDArray[np.float64]:
        """An empty cell weighs 1, but its column has no value there."""
        rows = self.graph.rows
        if (empty := rows.no_weight) is None:
            return self.weight

        def build() -> NDArray[np.float64]:
            given = np.where(empty, np.nan, rows.weight)
            return given if self._is_rows else self._merge(given).value

        return self._kept("given weight", build)

    @property
    def _is_rows(self) -> bool:
        return self._bounds is None and self.keep is None

    @property
    def _totals(self) -> Totals:
        def build() -> Totals:
            merged = self._merge(self.graph.rows.weight)
            return Totals(frozen(merged.value), frozen(merged.rows), frozen(merged.standing))

        return self._memo.get((self.kind, "totals"), build)

    def _merge(self, values: NDArray[np.float64]) -> Totals:
        bounds = np.arange(len(self) + 1) if self._bounds is None else self._bounds
        return merge_runs(
            bounds[:-1], bounds[1:], values, self.graph.rows.position, self.graph.merge, self.keep
        )

    def _standing(self, entries: Picks) -> Picks:
        return (
            entries if self._is_rows else self._totals.standing[slice(None) if entries is None else entries]
        )

    def _of_standing(self, name: str, of_rows: Any, missing: float) -> Any:
        if of_rows is None or self._is_rows:
            return of_rows
        standing = self._totals.standing
        return self._kept(name, lambda: np.where(standing < 0, missing, of_rows[standing]))

    def _kept(self, name: str, build: Callable[[], NDArray[Any]]) -> NDArray[Any]:
        return self._memo.get(("rows" if self._bounds is None else self.kind, name), lambda: frozen(build()))


def totals(graph: Graph, keep: NDArray[np.bool_] | None = None) -> EdgeTable:
    """One entry an edge, merged over the rows of `all_rows` that `keep` leaves."""
    return EdgeTable(graph, "totals", graph.rows.starts, keep)


def events(graph: Graph, keep: NDArray[np.bool_] | None = None) -> EdgeTable:
    """One entry a row, by time within each edge. An edge of a relation without times is one entry."""
    return EdgeTable(graph, "events", _event_bounds(graph), keep)


def all_rows(graph: Graph) -> EdgeTable:
    """Strictly one entry a row."""
    return EdgeTable(graph, "rows", None)


@per_graph
def _event_bounds(graph: Graph) -> NDArray[np.int64] | None:
    starts, timeless = graph.rows.starts, timeless_edges(graph)
    if starts is None or timeless is None or (np.diff(starts)[timeless] == 1).all():
        return None
    firsts = runs(starts[:-1], np.where(timeless, 1, np.diff(starts)))
    return frozen(starts_of(np.diff(firsts, append=starts[-1])))


def varies(graph: Graph, column: str) -> bool:
    """Whether an attribute, or the weight's column, differs among the rows of some edge.

    Under the rules `first` and `last` nothing does, since one row stands for the edge.
    """
    starts = graph.rows.starts
    if starts is None or graph.merge in ("first", "last"):
        return False

    def differs_before(stop: int) -> bool:
        values = all_rows(graph).column(column, slice(0, stop))
        changes = values.ne_missing(values.shift(1)).to_numpy(writable=True)
        changes[starts[: starts.searchsorted(len(values))]] = False
        return bool(changes.any())

    return graph.memo.get(
        ("varies", column), lambda: any(map(differs_before, (_FIRST_LOOK, int(starts[-1]))))
    )


def tidy(column: pl.Series) -> pl.Series:
    """A column as conditions read it: NaN is missing, and times are in UTC without a zone."""
    if column.dtype.is_float():
        return column.fill_nan(None)
    if isinstance(column.dtype, pl.Datetime) and column.dtype.time_zone:
        return column.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
    return column
