"""The exact best groups among some of a network's edges, from the search kernel that all modes share."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.modes.like.query import Query
from graphlode.modes.like.similarity import similarities
from graphlode.modes.like.vectors import VectorIndex
from graphlode.network.graph import Graph
from graphlode.pattern.model import Comparison, Or, Pattern, Property
from graphlode.query import model
from graphlode.query.scoring import Ranking
from graphlode.search.by_weight.finding import Found, best_by_weight
from graphlode.search.effort import Effort
from graphlode.search.problem import state_problem
from graphlode.search.strategies import STRATEGIES

_OUTSIDE = "outside"


class Groups(NamedTuple):
    """Matches, best first. Columns follow the example's order."""

    nodes: NDArray[np.int32]
    rows: NDArray[np.int32]
    """Each edge, as a row of the index for its kind."""
    scores: NDArray[np.float64]


def no_groups(query: Query) -> Groups:
    return Groups(
        np.empty((0, len(query.example.nodes)), np.int32),
        np.empty((0, len(query.edges)), np.int32),
        np.empty(0),
    )


def rank_groups(
    query: Query,
    rows: list[NDArray[np.int32]],
    k: int,
    floor: float,
    deadline: Deadline,
    on_progress: Callable[[Groups], None],
    disjoint: bool = False,
    strategy: str = "rwm",
) -> tuple[Groups, Found]:
    """The best K groups above `floor` in which each of the example's edges takes one of its `rows`."""
    part = _Part(query, rows)

    def groups(found: Found) -> Groups:
        nodes = part.nodes[found.nodes]
        kept = np.flatnonzero(~np.isin(nodes, query.example.nodes).all(axis=1))[:k]
        taken = [part.row_of[column][found.edges[kept, column]] for column in range(len(query.edges))]
        return Groups(nodes[kept], np.stack(taken, axis=1), found.scores[kept])

    def search(pattern: Pattern, wanted: int) -> Found:
        effort = Effort(part.indexes, deadline, depth=1, strategy=STRATEGIES[strategy])
        problem = state_problem(effort, model.Query(pattern, Ranking(disjoint=disjoint)))
        scores = [part.scores[position] for position in range(len(query.edges))]
        return best_by_weight(problem, wanted, floor, lambda found: on_progress(groups(found)), scores)

    # Asking for one more is enough to lose the example, unless its dropped edges let it match in other ways.
    pattern, wanted = query.example.pattern, k if disjoint else min(k + 1, model.MAX_K)
    found = search(pattern, wanted)
    if found.complete and len(found.scores) == wanted and len(groups(found).scores) < k:
        outside = (Comparison(Property(node.variable, _OUTSIDE), "=", True) for node in pattern.nodes)
        found = search(replace(pattern, conditions=(Or(tuple(outside)),)), k)
    return groups(found), found


class _Part:
    """Some rows as a network of their own, with every edge's score for each of the example's edges."""

    def __init__(self, query: Query, rows: list[NDArray[np.int32]]) -> None:
        graph = query.indexes.graph
        # Edges with equal targets share their scores, which lets the kernel see the example's symmetries.
        alike: defaultdict[Hashable, list[int]] = defaultdict(list)
        for position, edge in enumerate(query.edges):
            alike[edge.index, edge.goal.vector.tobytes(), edge.goal.shares.tobytes()].append(position)
        classes = []
        for positions in alike.values():
            edge = query.edges[positions[0]]
            own = _with_parallel(edge.index, np.concatenate([rows[position] for position in positions]))
            classes.append((positions, edge, own, edge.index.rows.edge[own]))

        edges, place = _renumber(np.concatenate([numbers for *_, numbers in classes]), graph.edge_count)
        self.scores: dict[int, NDArray[np.float64]] = {}
        self.row_of: dict[int, NDArray[np.int32]] = {}
        for positions, edge, own, numbers in classes:
            scores, row_of = np.full(len(edges), -np.inf), np.zeros(len(edges), np.int32)
            places, place = place[: len(numbers)], place[len(numbers) :]
            scores[places], row_of[places] = similarities(edge.index.rows.vectors, edge.goal, own), own
            self.scores |= dict.fromkeys(positions, scores)
            self.row_of |= dict.fromkeys(positions, row_of)
        for position, edge in enumerate(query.edges if query.members else ()):
            # Which end stands for which member decides the score, so there is one for each way round.
            ends = graph.source[edges], graph.target[edges]
            at_source, at_target = (
                [query.end_losses(at, end) for end in ends] for at in (edge.source, edge.target)
            )
            self.scores[position] = self.scores[position] - np.add(at_source, at_target[::-1])
        self.nodes, numbers = _renumber(
            np.concatenate([graph.source[edges], graph.target[edges]]), graph.node_count
        )
        outside = pl.DataFrame({_OUTSIDE: ~np.isin(self.nodes, query.example.nodes)})
        self.indexes = Indexes(_subgraph(graph, self.nodes, edges, numbers, outside))


def _with_parallel(index: VectorIndex, rows: NDArray[np.int32]) -> NDArray[np.int32]:
    """Among edges with and without direction several can fit one pair, and a mapping must see its best."""
    if not index.mixes_directions:
        return rows
    table = index.rows
    pairs = table.ends.min(axis=0).astype(np.int64) << 32 | table.ends.max(axis=0)
    return np.flatnonzero(np.isin(pairs, pairs[rows])).astype(np.int32)


def _renumber(numbers: NDArray[np.int32], count: int) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The distinct numbers in order, and where each given one stands among them."""
    used = np.zeros(count, np.bool_)
    used[numbers] = True
    distinct, places = np.flatnonzero(used).astype(np.int32), np.empty(count, np.int32)
    places[distinct] = np.arange(len(distinct))
    return distinct, places[numbers]


def _subgraph(
    graph: Graph,
    nodes: NDArray[np.int32],
    edges: NDArray[np.int32],
    ends: NDArray[np.int32],
    marks: pl.DataFrame,
) -> Graph:
    """Numbers ascend, so nodes stay grouped by type and edges stay in their sorted lists."""
    list_starts = np.searchsorted(edges, graph.list_starts)
    filled = np.diff(list_starts) > 0
    nameless = pl.repeat("", len(nodes), eager=True)
    return replace(
        graph.bare(),
        ids=nameless,
        names=nameless,
        type_starts=np.searchsorted(nodes, graph.type_starts),
        node_attributes=marks,
        source=ends[: len(edges)],
        target=ends[len(edges) :],
        weight=graph.weight[edges],
        directed=graph.directed[edges],
        label=graph.label[edges],
        edge_attributes=pl.DataFrame(),
        list_types=graph.list_types[filled],
        list_starts=np.append(list_starts[:-1][filled], len(edges)),
    )
