"""From tables to a Graph: number the nodes, group the rows into edges and sort the edge lists."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.control import Control, checkpoint
from graphlode.errors import DataError
from graphlode.network.clock import ticks_of
from graphlode.network.edge_lists import sort_edges
from graphlode.network.graph import NO_LABEL, Graph
from graphlode.network.merge import FileRows, Merged, check_merge_rule, merge_rows
from graphlode.network.nodes import (
    build_nodes,
    encode_names,
    listed_labels,
    numbered_aliases,
    warn_of_lookalikes,
)
from graphlode.network.ordering import grouped_in_time
from graphlode.network.rows import Rows, gathered, taken
from graphlode.network.tables import Report, Tables
from graphlode.network.times import report_missing_times
from graphlode.plurals import counted

_EXACT_WHOLE_NUMBERS = 2.0**53


def build_graph(
    tables: Tables,
    *,
    merge: str = "sum",
    mirrors: bool = True,
    control: Control | None = None,
) -> Graph:
    """Without `mirrors`, undirected rows that are listed both ways all count, as in a slice of a log."""
    check_merge_rule(merge)
    merge = tables.merge if tables.merge and merge == "sum" else merge
    tables = _counting_rows(tables) if merge == "count" else tables
    report = deepcopy(tables.report)

    checkpoint(control, "Numbering the nodes", 0.0)
    nodes, source, target = build_nodes(tables, report)

    checkpoint(control, "Grouping the rows into edges", 0.4)
    label_names, given = _file_rows(tables, source, target, report)
    self_loops = int(np.count_nonzero(source == target))
    loops = counted(self_loops, "row joins", "rows join")
    report.count("self_loops", self_loops, f"{loops} a node to itself: kept, but never matched.")
    merged = merge_rows(given, merge, report, mirrors)
    _check_weights(merged, tables.edges, report)

    checkpoint(control, "Sorting the edge lists", 0.6)
    if merged.edge is not None:
        source, target = source[merged.standing], target[merged.standing]
    ranked, source, target, weight, list_types, list_starts = sort_edges(
        nodes.type, source, target, merged.weight
    )
    standing = ranked if merged.edge is None else merged.standing[ranked]
    rows = _keep_rows(tables, given, merged, ranked, standing, weight)
    shown = rows.attributes if rows.starts is None else gathered(tables.edge_attributes, standing)
    graph = Graph(
        ids=nodes.table["id"],
        names=nodes.table["name"],
        type_names=nodes.type_names,
        type_starts=np.searchsorted(nodes.type, np.arange(len(nodes.type_names) + 1)).astype(np.int64),
        node_attributes=gathered(tables.node_attributes, nodes.table["row"]),
        source=source,
        target=target,
        weight=weight,
        directed=_of_edges(given.directed, standing),
        label=_of_edges(given.label, standing),
        label_names=label_names,
        edge_attributes=shown,
        list_types=list_types,
        list_starts=list_starts,
        direction_declared=tables.direction_declared and bool(given.directed.any()),
        weighted="weight" in tables.edges,
        edge_rows=tables.edges.height,
        self_loops=self_loops,
        report=report,
        kept_rows=rows,
        merge=merge,
        rows_lost=tables.rows_lost,
        weight_column=tables.weight_column,
        time_column=tables.time_column,
        end_time_column=tables.end_time_column,
        edge_clocks=dict(tables.edge_clocks),
        node_clocks=dict(tables.node_clocks),
        edge_synonyms=dict(tables.edge_synonyms),
        node_synonyms=dict(tables.node_synonyms),
        node_written=gathered(tables.node_written, nodes.table["row"]),
        node_labels=listed_labels(tables, nodes),
        aliases=numbered_aliases(tables, nodes),
    )
    report_missing_times(graph)
    return graph


def _of_edges(of_rows: NDArray, standing: NDArray[np.int32]) -> NDArray:
    is_constant = len(of_rows) > 0 and of_rows.min() == of_rows.max()
    return np.full(len(standing), of_rows[0]) if is_constant else of_rows[standing]


def _counting_rows(tables: Tables) -> Tables:
    """Each row weighs 1, and the file's weights stay as an ordinary column."""
    if "weight" not in tables.edges:
        return tables
    columns = tables.edge_attributes.get_columns()
    if tables.weight_column is not None and tables.weight_column not in tables.edge_attributes:
        given = pl.when(pl.col("no_weight")).then(None).otherwise("weight")
        column = tables.edges.select(given if "no_weight" in tables.edges else "weight").to_series()
        columns.append(column.alias(tables.weight_column))
    edges = tables.edges.with_columns(weight=1.0)
    synonyms = {name: role for name, role in tables.edge_synonyms.items() if name != tables.weight_column}
    return replace(
        tables, edges=edges, edge_attributes=pl.DataFrame(columns), weight_column=None, edge_synonyms=synonyms
    )


def _file_rows(
    tables: Tables, source: NDArray[np.int32], target: NDArray[np.int32], report: Report
) -> tuple[tuple[str, ...], FileRows]:
    edges = tables.edges

    def constant(value: float, dtype: type) -> NDArray:
        return np.broadcast_to(np.array(value, dtype), edges.height)  # Takes no memory.

    label_names, label = (
        encode_names(edges["label"]) if "label" in edges else ((), constant(NO_LABEL, np.int32))
    )
    warn_of_lookalikes("labels", label_names, report)
    times = [
        ticks_of(tables.edge_attributes[name], tables.edge_clocks.get(name))
        for name in (tables.time_column, tables.end_time_column)
        if name is not None
    ]
    return label_names, FileRows(
        source,
        target,
        label,
        edges["directed"].to_numpy() if "directed" in edges else constant(True, np.bool_),
        edges["weight"].to_numpy() if "weight" in edges else constant(1.0, np.float64),
        times,
        (0, *edges["table_start"].arg_true()) if "table_start" in edges else (0,),
    )


def _keep_rows(
    tables: Tables,
    given: FileRows,
    merged: Merged,
    ranked: NDArray[np.int32],
    standing: NDArray[np.int32],
    weight: NDArray[np.float64],
) -> Rows:
    """The rows in the order of their edges. `ranked` says which of the merged edges each edge is."""
    order, starts, flipped = standing, None, None
    if merged.edge is not None and np.count_nonzero(merged.edge >= 0) > len(standing):
        renumbered = np.full(len(ranked) + 1, -1, np.int32)  # The last is for the mirror rows.
        renumbered[ranked] = np.arange(len(ranked), dtype=np.int32)
        time = given.times[0] if tables.time_column else None
        order, starts = grouped_in_time(taken(renumbered, merged.edge), len(ranked), time)
        weight = taken(given.weight, order)
        if not given.directed.all():
            flipped = given.source[order] != np.repeat(given.source[standing], np.diff(starts))
    no_weight = tables.edges.get_column("no_weight", default=None) if tables.weight_column else None
    return Rows(
        weight,
        order,
        starts,
        line=tables.edges["line"].cast(pl.Int64).to_numpy()[order] if "line" in tables.edges else None,
        flipped=flipped if flipped is not None and flipped.any() else None,
        no_weight=None if no_weight is None else no_weight.fill_null(False).to_numpy()[order],
        attributes=gathered(tables.edge_attributes, order),
        written=gathered(tables.edge_written, order),
    )


def _check_weights(merged: Merged, edges: pl.DataFrame, report: Report) -> None:
    def mention(edge: int) -> str:
        row = int(merged.standing[edge])
        return f"the edge from {edges['source'][row]!r} to {edges['target'][row]!r}"

    weight = merged.weight
    if weight.min(initial=0) > -_EXACT_WHOLE_NUMBERS and weight.max(initial=0) < _EXACT_WHOLE_NUMBERS:
        return
    if not np.isfinite(weight).all():
        raise DataError(
            f"The weight of {mention(np.flatnonzero(~np.isfinite(weight))[0])} is not a finite number. "
            "If repeated rows add up past the largest one, choose another rule with --merge."
        )
    huge = np.flatnonzero(np.abs(weight) >= _EXACT_WHOLE_NUMBERS)
    message = (
        f"{counted(len(huge), 'weight reaches', 'weights reach')} 2^53 (about 9.007e15), "
        f"such as that of {mention(huge[0])}. Whole numbers that large are rounded to about 16 digits, so "
        "two that differ only in their last digits rank as equal."
    )
    report.count("rounded_weights", len(huge), message)
