"""The Network: the one object that users ask their questions of."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from graphlode.control import Control, Deadline
from graphlode.explore import candidates, details, empty, lookup, schema, starters
from graphlode.index.indexes import Indexes
from graphlode.index.scoring import Ranking
from graphlode.library.export import export
from graphlode.measures import list_measures
from graphlode.modes.connect import explain, irank
from graphlode.modes.connect.connection import Connection
from graphlode.modes.like import Dropped, LikeResult, edges_among, find_like
from graphlode.modes.match import match
from graphlode.modes.near.results import NearResult
from graphlode.modes.near.search import near
from graphlode.network.graph import Graph
from graphlode.pattern.model import Pattern
from graphlode.pattern.resolve import resolve_pattern
from graphlode.results import Edge, Match, Result

if TYPE_CHECKING:
    from graphlode.bundled import About


class Network:
    """A loaded network and its indexes. Get one from `graphlode.load`. Threads may share it."""

    def __init__(self, graph: Graph, *, name: str = "", about: About | None = None) -> None:
        self._graph = graph
        self._indexes = Indexes(graph)
        self.name = name
        self.about = about

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self._graph.node_count:,} nodes, {self._graph.edge_count:,} edges>"

    def info(self) -> dict[str, Any]:
        """Counts of nodes, edges, types and labels, and how the data was read."""
        graph = self._graph
        label_counts = np.bincount(graph.label + 1, minlength=len(graph.label_names) + 1)[1:]
        return {
            "nodes": graph.node_count,
            "edges": graph.edge_count,
            "edge_rows": graph.edge_rows,
            "self_loops": graph.self_loops,
            "types": dict(zip(graph.type_names, np.diff(graph.type_starts).tolist(), strict=True)),
            "labels": dict(zip(graph.label_names, label_counts.tolist(), strict=True)),
            "directed": graph.direction_declared,
            "weighted": graph.weighted,
            "notes": list(graph.report.notes),
            "warnings": list(graph.report.warnings),
            "counts": dict(graph.report.counts),
        }

    def schema(self) -> dict[str, Any]:
        """The `types` and `relations`, with counts, attributes and weights. Shared: do not change it."""
        return schema.schema(self._graph)

    def measures(self) -> list[dict[str, str]]:
        """The `name` and `description` of each measure that `match` can rank by."""
        return list_measures(self._graph)

    def find_nodes(self, text: str, types: Sequence[str] = (), limit: int = 10) -> list[dict[str, Any]]:
        """Nodes whose name or id holds the text, whatever its case and accents, best first."""
        return lookup.find_nodes(self._graph, text, types, limit)

    def node(self, id: str) -> dict[str, Any]:
        """A node's `id`, `name`, `type`, `degree` and `attributes`."""
        return details.node(self._graph, id)

    def neighbors(self, id: str, limit: int = 25) -> list[dict[str, Any]]:
        """A node's heaviest edges, each as an `edge` and the `node` at its other end."""
        return details.neighbors(self._graph, id, limit)

    def edge_attributes(self, number: int) -> dict[str, Any]:
        """The attributes of the edge with this `Edge.number`."""
        return details.edge_attributes(self._graph, number)

    def weight_percentile(self, number: int) -> float | None:
        """The share of an edge's relation that is lighter, from 0 to 1. None for a self-loop."""
        return details.weight_percentile(self._graph, number)

    def attribute_values(
        self, name: str, *, edge: bool = False, types: Sequence[str] = (), text: str = "", limit: int = 20
    ) -> list[dict[str, Any]]:
        """An attribute's commonest values, each as `value` and `count`. For edges, `types` are labels."""
        return details.attribute_values(self._graph, name, edge=edge, types=types, text=text, limit=limit)

    def candidates(self, pattern: str | Pattern) -> dict[str, Any]:
        """How many `nodes` (by variable) and `edges` fit each part of a pattern, which may be unfinished."""
        return candidates.candidates(self._graph, pattern)

    def explain_empty(self, pattern: str | Pattern, **options: Any) -> dict[str, Any] | None:
        """Why `match` finds nothing: a `message`, and the `edge`, `condition`, `node` or `option` to blame.

        None if there is a match, or if no cause is found within `timeout` seconds (2 unless given).
        """
        return empty.explain_empty(self._graph, self.match, pattern, **options)

    def starter_patterns(self, limit: int = 4) -> list[dict[str, str]]:
        """Patterns that have matches here, each as `title` and `pattern`."""
        return starters.starter_patterns(self._graph, self.match, limit)

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the whole network: to `.zip`, which loads back exactly, or to `.graphml` or `.csv`."""
        export(self._graph, path)

    def build_index(
        self, d: int = 2, *, measure: str = "weight", control: Control | None = None
    ) -> dict[str, Any]:
        """Build the indexes for paths of up to `d` edges, unless they exist, and say what they cost."""
        self._indexes.metapaths(measure, d, control)
        self._graph.find_id("")  # So that the first pin does not wait for the ids to be hashed.
        return self._indexes.describe(measure, d)

    def match(
        self,
        pattern: str | Pattern,
        k: int = 10,
        d: int = 2,
        *,
        lowest: bool = False,
        aggregate: str = "sum",
        induced: bool = False,
        all_mappings: bool = False,
        disjoint: bool = False,
        measure: str = "weight",
        timeout: float | None = None,
        control: Control | None = None,
        strategy: str = "rwm",
        threads: int | None = None,
    ) -> Result:
        """The `k` best places where a pattern occurs, exactly (Gupta et al., ICDE 2014).

        `d`, `strategy` and `threads` change the work done and never the scores. A search that passes
        `timeout` seconds, or whose `control` is stopped, returns its best so far with `complete` False.

        >>> import graphlode
        >>> result = graphlode.load("paper-example").match("(a:A)--(b:A)--(c:A)--(d:B)", k=2)
        >>> [round(match.score, 1) for match in result.matches]
        [2.2, 2.2]
        """
        ranking = Ranking(measure, aggregate, bool(lowest), bool(induced), bool(all_mappings), bool(disjoint))
        resolved, deadline = resolve_pattern(pattern, self._graph), Deadline(timeout, control)
        return match(self._indexes, resolved, ranking, k, deadline, d=d, strategy=strategy, threads=threads)

    def connect(
        self,
        ids: Sequence[str],
        budget: int = 15,
        *,
        witnesses: str | None = None,
        exclude: Sequence[str] = (),
        exclude_types: Sequence[str] = (),
        exclude_labels: Sequence[str] = (),
        control: Control | None = None,
    ) -> Connection:
        """The subgraph of at most `budget` nodes that best explains how 2 to 10 entities are related.

        It follows MING (Kasneci et al., 2009). `ids` and `exclude` take ids or names. `witnesses` says how
        well attested each edge is: a numeric edge column, "weight" (unless one is negative) or "equal".

        >>> import graphlode
        >>> connection = graphlode.load("paper-example").connect(["3", "5"], budget=3)
        >>> connection.paths[0].text
        '3 -- 4 -- 5'
        """
        excluded = exclude, exclude_types, exclude_labels
        return explain.connect(self._indexes, ids, budget, witnesses, excluded, control)

    def importance(self, id: str, *, control: Control | None = None) -> dict[str, Any]:
        """A node's `irank`, with its `rank` out `of` all nodes and its `type_rank` out of `type_of`."""
        return irank.importance(self._indexes, id, control)

    def near(
        self,
        pattern: str | Pattern,
        k: int = 10,
        *,
        lowest: bool = False,
        measure: str = "weight",
        similarity: str = "full",
        timeout: float | None = None,
        control: Control | None = None,
    ) -> NearResult:
        """The `k` closest things to a pattern: fewest missing edges first, then by score.

        Exact for up to two missing edges that leave the rest connected. Beyond that a `similarity`, "full"
        or "low-rank", guides the search (Du et al., KDD 2017), and the result is marked `approximate`.
        Without a `timeout`, the exact search is given up after about two seconds.

        >>> import graphlode
        >>> result = graphlode.load("paper-example").near("(a:A)--(b:B)--(c:B)--(a)", k=1)
        >>> len(result.matches[0].missing)
        1
        """
        resolved, ranking = resolve_pattern(pattern, self._graph), Ranking(measure, lowest=bool(lowest))
        return near(self._indexes, resolved, ranking, k, similarity, timeout, control)

    def like(
        self,
        ids: Sequence[str] | Match,
        k: int = 10,
        *,
        drop: Sequence[Dropped] = (),
        weights: Mapping[str, float] | None = None,
        overlap: bool = True,
        timeout: float | None = None,
        control: Control | None = None,
    ) -> LikeResult:
        """The `k` groups most nearly related as these nodes are, exactly (Vachery et al., WWW 2019).

        The example is the edges among `ids` (ids or names), or those of a `Match`, less the ones in `drop`:
        each an `Edge.number`, `(id, id)` or `(source, target, label)`. `weights` fixes some features'
        shares, and 0 switches one off. With `overlap=False` no group uses a node of the example.

        >>> import graphlode
        >>> graphlode.load("paper-example").like(["3", "4", "5"], k=1).feature_weights
        {'edge weight': 1.0}
        """
        deadline = Deadline(timeout, control)
        return find_like(self._indexes, ids, k, deadline, drop=drop, weights=weights, overlap=overlap)

    def edges_among(self, ids: Sequence[str]) -> list[Edge]:
        """Every edge that joins two of these nodes."""
        return edges_among(self._graph, ids)
