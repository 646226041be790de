"""Query by example: groups related as the example's nodes are (Vachery et al., WWW 2019)."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from graphlode.control import Cancelled, Deadline
from graphlode.describing import describe_edges, describe_nodes
from graphlode.index.indexes import Indexes
from graphlode.modes.like.example import Dropped, Example, edges_among, pick_example
from graphlode.modes.like.query import prepare_query
from graphlode.modes.like.results import LikeMatch, LikeResult, Relationship
from graphlode.modes.like.search import DisjointSearch, LikeSearch
from graphlode.modes.like.words import comparison_notes, describe_example, describe_groups
from graphlode.query.passes.settings import check_k
from graphlode.results import Match

__all__ = ["Dropped", "LikeMatch", "LikeOptions", "LikeResult", "Relationship", "edges_among", "find_like"]


class LikeOptions(NamedTuple):
    """What `Network.like` takes beside the example and K."""

    drop: Iterable[Dropped]
    weights: Mapping[str, float] | None
    overlap: bool
    disjoint: bool
    compare: str


def find_like(
    indexes: Indexes, picked: Iterable[str] | Match, k: int, options: LikeOptions, deadline: Deadline
) -> LikeResult:
    drop, weights, overlap, disjoint, compare = options
    k, example = check_k(k), pick_example(indexes.graph, picked, drop)
    try:
        query = prepare_query(indexes, example, weights, overlap and not disjoint, deadline.control, compare)
    except Cancelled:
        return _unstarted(indexes, example)

    def result() -> LikeResult:
        return LikeResult(
            pattern=example.pattern,
            matches=describe_groups(query, search.best),
            complete=search.complete,
            stats=search.stats(),
            example=describe_example(query),
            feature_weights=query.weights,
            suggested_weights=query.suggested,
            chi_square=query.statistics,
            notes=comparison_notes(query, compare),
        )

    search = (DisjointSearch if disjoint else LikeSearch)(query, k, deadline)
    deadline.publish(result)
    search.run()
    return result()


def _unstarted(indexes: Indexes, example: Example) -> LikeResult:
    """The answer of a search that was stopped while its index was being built."""
    nodes = describe_nodes(indexes.graph, [node.variable for node in example.pattern.nodes], example.nodes)
    edges = describe_edges(indexes.graph, example.edges)
    itself = LikeMatch(0, float(len(edges)), *nodes[0], edges, [[] for _ in edges])
    return LikeResult(
        pattern=example.pattern, matches=[], complete=False, stats={"seconds": 0.0}, example=itself
    )
