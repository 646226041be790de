"""Counts by node, where hubs are in too many matches to list.

A node's group is, by definition, the matches of the pattern with that node pinned. Those can be counted
without listing them, which pays for a hub and not for a node with a few.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.index.links import label_codes
from graphlode.modes.count.groups import stage_inputs
from graphlode.modes.count.records import whole_numbers
from graphlode.modes.match.stream import count_matches
from graphlode.network.graph import Graph
from graphlode.network.properties import nodes_labelled
from graphlode.pattern.model import Call, In, Not, Property, variables_of
from graphlode.query.bindings import Nodes
from graphlode.query.evaluate import evaluate
from graphlode.query.model import Query

# Listing this many takes about as long as setting up one count.
MATCHES_OF_A_HUB = 20_000
_RECENT = 16


def counted_node(query: Query, *, repeats: bool) -> str | None:
    """The variable, if the groups only count matches by what one node is.

    With `repeats`, a match may have two nodes with one key there, so the key must be the node itself.
    """
    stage, pattern = query.groups[0], query.pattern
    keys = stage.keys or {}
    read = set().union(*map(variables_of, keys.values()))
    node = next((node for node in pattern.nodes if read == {node.variable} and node.pin is None), None)
    counts_matches = all(
        each.function == "count"
        and not each.distinct
        and (each.operand is None or (isinstance(each.operand, Call) and each.operand.function == "number"))
        for each in stage.aggregates.values()
    )
    if node is None or not counts_matches or any(edge.shortest for edge in pattern.edges):
        return None
    return None if repeats and node.variable not in keys else node.variable


def count_hubs(
    indexes: Indexes, query: Query, variable: str, deadline: Deadline
) -> tuple[dict[int, int], bool]:
    """The matches of each node, from the one with the most edges down, for as long as they are many.

    Also whether those counts are exact.
    """
    graph, counts = indexes.graph, {}
    recent: deque[int] = deque(maxlen=_RECENT)
    for number in map(int, _by_degree(graph, query, variable)):
        if len(recent) == _RECENT and sum(recent) < _RECENT * MATCHES_OF_A_HUB:
            break
        nodes = tuple(
            replace(node, pin=graph.ids[number]) if node.variable == variable else node
            for node in query.pattern.nodes
        )
        pinned = replace(query, pattern=replace(query.pattern, nodes=nodes))
        counts[number], complete = count_matches(indexes, pinned, deadline)
        if not complete:
            return counts, False
        recent.append(counts[number])
    return counts, True


def _by_degree(graph: Graph, query: Query, variable: str) -> NDArray[np.intp]:
    """The nodes of the variable's types, by their edges of the kinds that the pattern has there."""
    degrees = np.zeros(graph.node_count, np.int64)
    for edge in query.pattern.edges:
        if variable in edge.ends:
            labels = label_codes(graph, edge.labels)
            fits = np.isin(graph.label, labels) if labels else np.ones(graph.edge_count, np.bool_)
            for end, ends in ((edge.source, graph.source), (edge.target, graph.target)):
                either_way = end == variable or not edge.directed
                degrees += np.bincount(ends[fits & (either_way | ~graph.directed)], minlength=len(degrees))
    (types,) = (node.types for node in query.pattern.nodes if node.variable == variable)
    fitting = np.flatnonzero(nodes_labelled(graph, types or graph.type_names))
    return fitting[np.argsort(-degrees[fitting], kind="stable")]


def without(graph: Graph, query: Query, variable: str, hubs: Iterable[int]) -> Query:
    """The query for the other nodes."""
    others = Not(In(Property(variable, "id"), tuple(graph.ids[hub] for hub in hubs)))
    return replace(query, pattern=replace(query.pattern, conditions=(*query.pattern.conditions, others)))


def with_hubs(
    graph: Graph, query: Query, variable: str, hubs: dict[int, int], groups: pl.DataFrame
) -> pl.DataFrame:
    """The groups of the other nodes, with the hubs' counts added."""
    stage, found = query.groups[0], {hub: count for hub, count in hubs.items() if count}
    inputs, nodes = stage_inputs(query, stage), {variable: Nodes(np.array(list(found), np.int64))}
    keys = {name: evaluate(inputs[name], graph, nodes) for name in stage.keys or ()}
    own = pl.DataFrame(keys | dict.fromkeys(stage.aggregates, whole_numbers(list(found.values()))))
    return pl.concat([groups, own], how="vertical_relaxed").group_by(*keys).sum()
