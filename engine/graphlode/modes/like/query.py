"""An example tied to the indexes: each edge's target, and the order in which its edges are walked."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Control
from graphlode.index.indexes import Indexes
from graphlode.modes.like.arcs import Arc, Fit
from graphlode.modes.like.example import Example
from graphlode.modes.like.significance import checked_shares, feature_statistics, feature_weights
from graphlode.modes.like.similarity import Target, edge_target
from graphlode.modes.like.triangles import triangle_counts
from graphlode.modes.like.vectors import VectorIndex, edge_kind, vector_index


@dataclass(frozen=True)
class Wanted:
    """One edge of the example."""

    source: int
    target: int
    """Positions among the example's nodes."""
    index: VectorIndex
    row: int
    goal: Target


@dataclass(frozen=True)
class Query:
    indexes: Indexes
    example: Example
    edges: list[Wanted]
    statistics: dict[str, float]
    weights: dict[str, float]
    overlap: bool

    def neighbors(self) -> list[set[int]]:
        neighbors: list[set[int]] = [set() for _ in self.example.nodes]
        for edge in self.edges:
            neighbors[edge.source].add(edge.target)
            neighbors[edge.target].add(edge.source)
        return neighbors

    def every_row(self) -> list[NDArray[np.int32]]:
        """For each of the example's edges, all rows of its kind whose ends a group may use."""
        graph, barred = self.indexes.graph, [] if self.overlap else self.example.nodes
        ends = (
            (graph.source[edge.index.rows.edge], graph.target[edge.index.rows.edge]) for edge in self.edges
        )
        return [np.flatnonzero(~np.isin(pair, barred).any(axis=0)).astype(np.int32) for pair in ends]


class Walk(NamedTuple):
    tree: list[Arc]
    """From the root outwards."""
    closing: list[Arc]
    """The edges that close a cycle or run beside another."""


def prepare_query(
    indexes: Indexes,
    example: Example,
    chosen: Mapping[str, float] | None = None,
    overlap: bool = True,
    control: Control | None = None,
) -> Query:
    graph = indexes.graph
    shares, places = checked_shares(graph, chosen), []
    for edge in example.edges:
        index = vector_index(indexes, edge_kind(graph, edge), control)
        places.append((index, index.row_of(graph, edge)))
    statistics = feature_statistics(graph, places)
    weights = feature_weights(statistics, shares)
    at = example.nodes.index
    edges = [
        Wanted(at(graph.source[edge]), at(graph.target[edge]), index, row, edge_target(index, row, weights))
        for edge, (index, row) in zip(example.edges, places, strict=True)
    ]
    return Query(indexes, example, edges, statistics, weights, overlap)


def plan_walk(query: Query, control: Control | None = None) -> Walk:
    """Breadth first from the node with the most neighbours."""
    neighbors = query.neighbors()
    reached = [max(range(len(neighbors)), key=lambda node: len(neighbors[node]))]
    walk = Walk([], [])
    for done, near in enumerate(reached):
        for far in sorted(neighbors[near].difference(reached[:done])):
            triangles = len(neighbors[near] & neighbors[far])
            arcs = [
                _arc(query, position, near, far, triangles, control)
                for position, edge in enumerate(query.edges)
                if {edge.source, edge.target} == {near, far}
            ]
            if far not in reached:
                reached.append(far)
                first, *arcs = _gather_shares(arcs)
                walk.tree.append(first)
            walk.closing.extend(arcs)
    return walk


def _arc(query: Query, position: int, near: int, far: int, triangles: int, control: Control | None) -> Arc:
    graph, edge = query.indexes.graph, query.edges[position]
    near_type = int(graph.node_type[query.example.nodes[near]])
    direction = (1 if edge.source == near else -1) if query.example.pattern.edges[position].directed else 0
    counts = _triangles_by_row(query.indexes, edge.index, control) if triangles else np.empty(0, np.uint8)
    kind = edge.index.kind
    fit = Fit((near_type == kind.low_type, near_type == kind.high_type), direction, triangles, counts)
    return Arc(position, near, far, edge.index, edge.goal, fit)


def _triangles_by_row(indexes: Indexes, index: VectorIndex, control: Control | None) -> NDArray[np.uint8]:
    counts = indexes.cached("triangles by edge", lambda: triangle_counts(indexes.graph, control), control)
    return indexes.cached(("triangles by row", index.kind), lambda: counts[index.rows.edge], control)


def _gather_shares(arcs: list[Arc]) -> list[Arc]:
    """Parallel edges lose alike on their nodes' features, so the first one bounds that loss for all."""
    first, gathered = arcs[0], []
    shares = first.target.shares.copy()
    for arc in arcs[1:]:
        if arc.index is first.index:
            moved = arc.target.shares * [column.feature is not None for column in arc.index.columns]
            shares += moved
            arc = replace(arc, target=arc.target._replace(shares=arc.target.shares - moved))
        gathered.append(arc)
    return [replace(first, target=first.target._replace(shares=shares)), *gathered]
