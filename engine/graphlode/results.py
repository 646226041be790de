"""What a search returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

from graphlode.network.graph import Graph
from graphlode.pattern.model import Pattern

if TYPE_CHECKING:
    import networkx as nx


@dataclass(slots=True)
class Edge:
    """A network edge, with its ends in the order that the data gave them."""

    source: str
    target: str
    label: str | None
    weight: float
    directed: bool
    number: int
    """Identifies the edge within its network, for `Network.edge_attributes`."""
    measure: float | None = None
    """The value that was ranked by, where that is not the weight."""
    score: float | None = None
    """What the edge gave to its match's score, after importance and target."""

    def to_dict(self) -> dict[str, Any]:
        fields = {"source": self.source, "target": self.target, "label": self.label, "weight": self.weight}
        return fields if self.measure is None else fields | {"measure": self.measure}


@dataclass(slots=True)
class Match:
    """One place where a pattern occurs. `nodes`, `names` and `types` are keyed by variable."""

    rank: int
    score: float
    nodes: dict[str, str]
    names: dict[str, str]
    types: dict[str, str]
    edges: list[Edge]
    """In the order of the pattern's edges."""

    def to_dict(self) -> dict[str, Any]:
        edges = [edge.to_dict() for edge in self.edges]
        return {
            "rank": self.rank,
            "score": self.score,
            "nodes": self.nodes,
            "names": self.names,
            "edges": edges,
        }

    def to_networkx(self) -> nx.MultiDiGraph | nx.MultiGraph:
        """The matched nodes and edges; a directed graph unless no edge has a direction."""
        graph = edges_to_networkx(self.edges)
        graph.graph["score"] = self.score
        for variable, node_id in self.nodes.items():
            graph.add_node(node_id, variable=variable, name=self.names[variable], type=self.types[variable])
        return graph


@dataclass
class Result:
    """Matches, best first. `complete` is False when the search was stopped before it could be sure."""

    pattern: Pattern
    matches: list[Match]
    complete: bool
    stats: dict[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        matches = [match.to_dict() for match in self.matches]
        return {"complete": self.complete, "stats": self.stats, "matches": matches}


def edges_to_networkx(edges: Sequence[Edge]) -> nx.MultiDiGraph | nx.MultiGraph:
    import networkx as nx  # Slow to import, and most searches never need it.

    graph = nx.MultiDiGraph() if any(edge.directed for edge in edges) else nx.MultiGraph()
    for edge in edges:
        graph.add_edge(edge.source, edge.target, label=edge.label, weight=edge.weight, directed=edge.directed)
    return graph


def describe_edges(
    graph: Graph, numbers: ArrayLike, measures: ArrayLike | None = None, scores: ArrayLike | None = None
) -> list[Edge]:
    """The `Edge` for each edge number, flattened."""
    flat = np.asarray(numbers, dtype=np.int64).ravel()
    labels = (*graph.label_names, None)  # NO_LABEL is -1.
    absent = [None] * len(flat)
    ends = _texts(graph.ids, np.concatenate([graph.source[flat], graph.target[flat]]))
    return list(
        map(
            Edge,
            ends[: len(flat)],
            ends[len(flat) :],
            [labels[code] for code in graph.label[flat].tolist()],
            graph.weight[flat].tolist(),
            graph.directed[flat].tolist(),
            flat.tolist(),
            absent if measures is None else np.ravel(measures).tolist(),
            absent if scores is None else np.ravel(scores).tolist(),
        )
    )


def describe_nodes(
    graph: Graph, variables: Sequence[str], numbers: ArrayLike
) -> list[tuple[dict[str, str], dict[str, str], dict[str, str]]]:
    """The ids, names and types by variable, for each row of node numbers."""
    flat = np.asarray(numbers, dtype=np.int64).ravel()
    types = [graph.type_names[code] for code in graph.node_type[flat].tolist()]
    ids_by_row, names_by_row, types_by_row = (
        map(dict, map(zip, repeat(variables), zip(*[iter(column)] * len(variables), strict=True)))
        for column in (_texts(graph.ids, flat), _texts(graph.names, flat), types)
    )
    return list(zip(ids_by_row, names_by_row, types_by_row, strict=True))


def _texts(column: pl.Series, numbers: NDArray[np.integer]) -> list[str]:
    # Indexing goes straight to the column; `gather` would plan a query, which takes longer than a search.
    return column[pl.Series(numbers.astype(np.uint32))].to_list()
