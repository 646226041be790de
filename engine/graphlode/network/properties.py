"""The columns that a condition can name: attributes, and what every node or edge has."""

from collections.abc import Collection
from typing import Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.network.edge_table import tidy
from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph

Kind = Literal["number", "text", "boolean", "date", "datetime", "list"]

NODE_BUILT_INS: dict[str, Kind] = {"id": "text", "name": "text", "type": "text"}
EDGE_BUILT_INS: dict[str, Kind] = {"weight": "number", "label": "text"}
_KINDS: dict[type, Kind] = {pl.Boolean: "boolean", pl.Date: "date", pl.Datetime: "datetime", pl.List: "list"}


def kind_of(dtype: pl.DataType) -> Kind:
    return "number" if dtype.is_numeric() else _KINDS.get(dtype.base_type(), "text")


def attribute_kinds(graph: Graph, *, edge: bool) -> dict[str, Kind]:
    """The attributes that a condition can reach: a built-in property hides one of the same name."""
    table, built_in = (
        (graph.edge_attributes, EDGE_BUILT_INS) if edge else (graph.node_attributes, NODE_BUILT_INS)
    )
    return {name: kind_of(dtype) for name, dtype in table.schema.items() if name not in built_in}


def property_kinds(graph: Graph, *, edge: bool) -> dict[str, Kind]:
    return (EDGE_BUILT_INS if edge else NODE_BUILT_INS) | attribute_kinds(graph, edge=edge)


def property_column(graph: Graph, name: str, *, edge: bool) -> pl.Series:
    """A property's values for all nodes or all edges. NaN is missing, and times are in UTC."""
    match edge, name:
        case True, "weight":
            return pl.Series(graph.weight)
        case True, "label":  # NO_LABEL is -1: the last entry.
            return pl.Series([*graph.label_names, None], dtype=pl.String).gather(graph.label.astype(np.int64))
        case False, "id":
            return graph.ids
        case False, "name":
            return graph.names
        case False, "type":
            return pl.Series(graph.type_names, dtype=pl.String).gather(graph.node_type)
    return tidy((graph.edge_attributes if edge else graph.node_attributes).get_column(name))


@per_graph
def further_labels(graph: Graph) -> dict[str, NDArray[np.uint32]]:
    """For each label that some node has beside its type, those nodes."""
    if graph.node_labels is None:
        return {}
    pairs = pl.DataFrame({"label": graph.node_labels}).with_row_index("node").explode("label").drop_nulls()
    grouped = pairs.group_by("label").agg("node").sort("label")
    return {label: nodes.to_numpy() for label, nodes in zip(grouped["label"], grouped["node"], strict=True)}


def nodes_labelled(graph: Graph, names: Collection[str]) -> NDArray[np.bool_]:
    """Which nodes have one of these as their type, or as a further label."""
    mask = np.repeat([name in names for name in graph.type_names], np.diff(graph.type_starts))
    for name in further_labels(graph).keys() & names:
        mask[further_labels(graph)[name]] = True
    return mask.astype(np.bool_, copy=False)
