"""Groups in the user's names, with each relationship in words."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.modes.like.features import Feature, Nodes, Number, Set
from graphlode.modes.like.query import Query, Wanted
from graphlode.modes.like.ranking import Groups
from graphlode.modes.like.results import LikeMatch, Relationship
from graphlode.modes.like.similarity import agreement, similarities
from graphlode.network.graph import Graph
from graphlode.results import describe_edges, describe_nodes

_DIFFERENT = "different {}"
_AGREES = 0.8
_FEW_BETWEEN = 0.1


def describe_example(query: Query) -> LikeMatch:
    rows = np.array([[edge.row for edge in query.edges]], np.int32)
    itself = Groups(np.array([query.example.nodes]), rows, np.array([float(len(query.edges))]))
    return describe_groups(query, itself, first_rank=0)[0]


def describe_groups(query: Query, groups: Groups, first_rank: int = 1) -> list[LikeMatch]:
    if not len(groups.scores):
        return []
    graph = query.indexes.graph
    edges, relationships = [], []
    for edge, rows in zip(query.edges, groups.rows.T.copy(), strict=True):
        table = edge.index.rows
        edges.append(
            describe_edges(graph, table.edge[rows], scores=similarities(table.vectors, edge.goal, rows))
        )
        by_feature = list(_relationships(graph, edge, rows))
        relationships.append([[column[place] for column in by_feature] for place in range(len(rows))])
    nodes = describe_nodes(graph, [node.variable for node in query.example.pattern.nodes], groups.nodes)
    return [
        LikeMatch(
            first_rank + place,
            score,
            *nodes[place],
            [column[place] for column in edges],
            [column[place] for column in relationships],
        )
        for place, score in enumerate(groups.scores.tolist())
    ]


def _relationships(graph: Graph, edge: Wanted, rows: NDArray[np.int32]) -> Iterator[list[Relationship]]:
    """For each feature that counts on this edge of the example, its relationship at each row."""
    numbers, vectors = edge.index.rows.edge[rows], edge.index.rows.vectors[:, rows]
    ends, alike = (graph.source[numbers], graph.target[numbers]), agreement(edge.goal, vectors)
    at_ends = pl.Series(np.concatenate(ends).astype(np.uint32))
    for position in np.argsort(-edge.goal.shares, kind="stable")[: np.count_nonzero(edge.goal.shares)]:
        name, feature, _ = edge.index.columns[position]
        related, share = vectors[position], float(edge.goal.shares[position])
        wanted = edge.goal.vector[position]
        values: list[tuple[Any, ...]]
        if feature is None:
            tests = [alike[position] == 1, alike[position] >= _AGREES, related < wanted]
            phrases = np.select(tests, ["same {}", "similar {}", "lower {}"], "higher {}")
            values = [(weight,) for weight in graph.weight[numbers].tolist()]
        else:
            held = feature.column[at_ends].to_list()
            values = list(zip(held[: len(rows)], held[len(rows) :], strict=True))
            phrases = _phrases(feature, *ends, related, held[: len(rows)])
            if isinstance(feature, Number):
                wider = np.where(related < wanted, "wider gap in {}", "narrower gap in {}")
                gaps = np.where(alike[position] >= _AGREES, "similar gap in {}", wider)
                phrases = np.where((phrases == _DIFFERENT) & (rows != edge.row), gaps, phrases)
        spoken = name.replace("_", " ")
        yield [
            Relationship(name, phrase.format(spoken), similarity >= _AGREES, similarity, share, pair)
            for phrase, similarity, pair in zip(
                phrases.tolist(), alike[position].tolist(), values, strict=True
            )
        ]


def _phrases(
    feature: Feature, source: Nodes, target: Nodes, related: NDArray[np.float32], at_source: list[Any]
) -> NDArray[np.str_]:
    cases = {"unknown {}": related < 0, "same {}": related == 1}
    if isinstance(feature, Number):
        # By rank, because a ratio calls any two recent years close.
        cases["similar {}"] = (feature.share_between(source, target) <= _FEW_BETWEEN) & (related >= 0.5)
    elif isinstance(feature, Set):
        cases |= {"mostly the same {}": related >= 0.5, "some {} in common": related > 0}
        cases["no {} in common"] = related == 0
    elif feature.column.dtype == pl.Boolean:
        holds = np.array(at_source, np.bool_)
        cases = {
            "unknown {}": related < 0,
            "only one {}": related == 0,
            "both {}": holds,
            "neither {}": ~holds,
        }
    return np.select(list(cases.values()), list(cases), _DIFFERENT)


def comparison_notes(query: Query) -> list[str]:
    """What is compared on the edges where no attribute is."""
    graph = query.indexes.graph
    bare = []
    for edge in query.edges:
        known = edge.index.rows.vectors[:, edge.row] >= 0
        if not any(column.feature and has for column, has in zip(edge.index.columns, known, strict=True)):
            bare.append(edge)
    if query.weights and not any(query.weights.values()):
        return ["Every feature is switched off, so all groups of this shape tie."]
    if not bare:
        return []
    weighed = any(edge.goal.shares.any() for edge in bare)
    instead = "edge weights are compared instead" if weighed else "only shape, types and labels are compared"
    if len(bare) < len(query.edges):
        kinds = dict.fromkeys(
            "–".join(graph.type_names[code] for code in edge.index.kind[:2]) for edge in bare
        )
        count = f"{len(bare)} of the example's {len(query.edges)} edges ({', '.join(kinds)})"
        return [f"On {count} the two ends share no usable attribute, so there {instead}."]
    cause = "The example's linked nodes share" if graph.node_attributes.width else "This network's nodes have"
    return [f"{cause} no usable attributes, so {instead}" + ("." if weighed else ", and all groups tie.")]
