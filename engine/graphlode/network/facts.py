"""What a store and an export both say about a network's columns, beside the tables themselves.

Each key means what the Graph's field of that name does. Files of version 1 have none of them.
"""

from typing import TypedDict

from graphlode.network.graph import Graph
from graphlode.network.tables import ClockUnit


class NodeFacts(TypedDict, total=False):
    node_clocks: dict[str, ClockUnit]
    node_synonyms: dict[str, str]


class EdgeFacts(TypedDict, total=False):
    merge: str
    rows_lost: bool
    weight_column: str | None
    time_column: str | None
    end_time_column: str | None
    edge_clocks: dict[str, ClockUnit]
    edge_synonyms: dict[str, str]


def node_facts(graph: Graph) -> NodeFacts:
    return NodeFacts(node_clocks=graph.node_clocks, node_synonyms=graph.node_synonyms)


def edge_facts(graph: Graph) -> EdgeFacts:
    return EdgeFacts(
        merge=graph.merge,
        rows_lost=graph.rows_lost,
        weight_column=graph.weight_column,
        time_column=graph.time_column,
        end_time_column=graph.end_time_column,
        edge_clocks=graph.edge_clocks,
        edge_synonyms=graph.edge_synonyms,
    )
