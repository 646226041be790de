"""An example tied to the indexes: each edge's target, and the order in which its edges are walked."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Control
from graphlode.errors import QueryError, suggest
from graphlode.index.indexes import Indexes
from graphlode.modes.like.arcs import Arc, Fit, Losses
from graphlode.modes.like.example import Example
from graphlode.modes.like.members import Member, member, nodes_of_type, summed, surprises
from graphlode.modes.like.significance import (
    blended_significance,
    checked_shares,
    divided,
    feature_statistics,
    feature_weights,
)
from graphlode.modes.like.similarity import Target, edge_target
from graphlode.modes.like.triangles import triangle_counts
from graphlode.modes.like.vectors import VectorIndex, edge_kind, vector_index
from graphlode.network.directory import degrees

COMPARED = ("relationships", "values", "both")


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
    members: list[Member]
    """Empty unless the members' own values are compared."""
    values_part: float
    """How much of an edge's score comes from the values of its two ends."""
    statistics: dict[str, float]
    weights: dict[str, float]
    suggested: dict[str, float]
    """The weights as they would be if the user had fixed none."""
    barred: tuple[int, ...]
    """The nodes that no group may use."""

    @cached_property
    def node_losses(self) -> list[Losses]:
        """For each of the example's nodes, what each node of its type loses in its place; inf if unfit."""
        graph, found = self.indexes.graph, []
        for position, (node, others) in enumerate(zip(self.example.nodes, self.neighbors(), strict=True)):
            start, stop = graph.node_range(graph.node_type[node])
            losses = np.where(degrees(graph)[start:stop] >= len(others), 0.0, np.inf)
            losses[[barred - start for barred in self.barred if start <= barred < stop]] = np.inf
            if self.members:
                edges = sum(position in (edge.source, edge.target) for edge in self.edges)
                losses += edges * self.end_losses(position, nodes_of_type(graph, node))
            found.append(losses)
        return found

    def end_losses(self, position: int, nodes: NDArray[np.int32]) -> NDArray[np.float64]:
        """What an edge loses by having each of these nodes stand for one of the example's."""
        return self.values_part / 2 * self.members[position].losses(nodes)

    def neighbors(self) -> list[set[int]]:
        neighbors: list[set[int]] = [set() for _ in self.example.nodes]
        for edge in self.edges:
            neighbors[edge.source].add(edge.target)
            neighbors[edge.target].add(edge.source)
        return neighbors

    def every_row(self) -> list[NDArray[np.int32]]:
        """For each of the example's edges, all rows of its kind whose ends a group may use."""
        graph, barred = self.indexes.graph, self.barred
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
    compare: str = "relationships",
) -> Query:
    graph = indexes.graph
    if not isinstance(compare, str) or compare not in COMPARED:
        raise QueryError(f"compare: unknown name {compare!r}. {suggest(str(compare), COMPARED)}")
    shares, places = checked_shares(graph, chosen), []
    for edge in example.edges:
        index = vector_index(indexes, edge_kind(graph, edge), control)
        places.append((index, index.row_of(graph, edge)))
    statistics = feature_statistics(graph, places)
    rarities = [] if compare == "relationships" else surprises(graph, example.nodes, control)
    totals = summed(rarities)
    # Where the members have nothing to compare, their relationships make the whole score.
    related = () if compare == "values" and totals else statistics
    significance = blended_significance(statistics, totals, related) if totals else statistics
    weights = feature_weights(significance, shares)
    of_edges, of_members = divided(weights, related, totals)
    part, at = min(1.0, sum(of_members.values())), example.nodes.index
    edges = [
        Wanted(
            at(graph.source[edge]),
            at(graph.target[edge]),
            index,
            row,
            edge_target(index, row, of_edges, 1 - part),
        )
        for edge, (index, row) in zip(example.edges, places, strict=True)
    ]
    owners = zip(example.nodes, rarities, strict=True) if totals else ()
    members = [member(node, own, totals, of_members) for node, own in owners]
    barred, suggested = () if overlap else tuple(example.nodes), feature_weights(significance, {})
    return Query(indexes, example, edges, members, part, statistics, weights, suggested, barred)


def plan_walk(query: Query, control: Control | None = None) -> Walk:
    """Breadth first from the node with the most neighbours."""
    neighbors = query.neighbors()
    reached = [max(range(len(neighbors)), key=lambda node: len(neighbors[node]))]
    walk = Walk([], [])
    for done, near in enumerate(reached):
        for far in sorted(neighbors[near].difference(reached[:done])):
            triangles = len(neighbors[near] & neighbors[far])
            arcs = [
                plan_arc(query, position, near, far, triangles, control)
                for position, edge in enumerate(query.edges)
                if {edge.source, edge.target} == {near, far}
            ]
            if far not in reached:
                reached.append(far)
                first, *arcs = _gather_shares(arcs)
                walk.tree.append(first)
            walk.closing.extend(arcs)
    return walk


def plan_arc(
    query: Query, position: int, near: int, far: int, triangles: int = 0, control: Control | None = None
) -> Arc:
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
