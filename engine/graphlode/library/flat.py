"""A network as two plain tables, as every export writes it: its nodes, and its rows in the file's order."""

from typing import NamedTuple

import numpy as np
import polars as pl

from graphlode.library.writing_tables import UTC_TIME
from graphlode.network.edge_table import all_rows, tidy
from graphlode.network.graph import Graph
from graphlode.network.properties import property_column
from graphlode.network.rows import gathered, picked
from graphlode.network.tables import DEFAULT_TYPE
from graphlode.readers.tables.conversions import as_text


class Flat(NamedTuple):
    own: pl.DataFrame
    """The columns that `Tables` names."""
    attributes: pl.DataFrame
    written: pl.DataFrame


def flat_nodes(graph: Graph) -> Flat:
    own = {"id": graph.ids, "type": property_column(graph, "type", edge=False), "name": graph.names}
    if graph.node_labels is not None:
        own["labels"] = graph.node_labels
    return Flat(pl.DataFrame(own), graph.node_attributes, graph.node_written)


def flat_rows(graph: Graph) -> Flat:
    """In the order in which they were read, which decides ties and the rules `first` and `last`."""
    rows, table = graph.rows, all_rows(graph)
    order = np.argsort(rows.position)
    edge = order if table.one_an_edge else table.edge[order]
    source, target = graph.source[edge], graph.target[edge]
    if rows.flipped is not None:
        flipped = rows.flipped[order]
        source, target = np.where(flipped, target, source), np.where(flipped, source, target)
    own = {"source": picked(graph.ids, source), "target": picked(graph.ids, target)}
    if graph.label_names:
        own["label"] = picked(pl.Series(graph.label_names), graph.label[edge])
    if graph.weighted or (rows.weight != 1).any():
        own["weight"] = pl.Series(rows.weight[order])
    if graph.direction_declared or not graph.directed.all():
        own["directed"] = pl.Series(graph.directed[edge])
    if rows.no_weight is not None:
        own["no_weight"] = pl.Series(rows.no_weight[order])
    if rows.line is not None or rows.position.max(initial=-1) >= len(rows):
        own["line"] = pl.Series(table.line[order])
    return Flat(pl.DataFrame(own), gathered(rows.attributes, order), gathered(rows.written, order))


def joined(*frames: pl.DataFrame) -> pl.DataFrame:
    """Frames side by side. A column whose name an earlier frame has gives way."""
    columns: dict[str, pl.Series] = {}
    for frame in frames:
        for column in frame:
            name = column.name
            while name in columns or (name != column.name and name in frame):
                name += " (attribute)"
            columns[name] = column
    return pl.DataFrame(columns)


def for_other_tools(graph: Graph) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The nodes and the rows, with only numbers, flags and text in their cells."""
    nodes, rows = flat_nodes(graph), flat_rows(graph)
    own = nodes.own.with_columns(label="name")  # Where Gephi looks for a node's name.
    if "labels" in own:
        own = own.with_columns(
            pl.col("labels").list.set_difference([DEFAULT_TYPE]).list.join(";").replace("", None)
        )
        own = own.drop("labels") if own["labels"].is_null().all() else own
    return _simple(own, nodes), _simple(rows.own.drop("line", "no_weight", strict=False), rows)


def _simple(own: pl.DataFrame, table: Flat) -> pl.DataFrame:
    def simple(column: pl.Series) -> pl.Series:
        if isinstance(column.dtype, pl.Datetime):
            return tidy(column).dt.to_string(UTC_TIME)
        if column.name in table.written and not column.dtype.is_temporal():
            return table.written[column.name]  # It also has the cells that could not be read.
        return as_text(column) if column.dtype.is_nested() else column

    return joined(own, pl.DataFrame([simple(column) for column in table.attributes]))
