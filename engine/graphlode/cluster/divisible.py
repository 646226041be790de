"""Which questions can be answered slice by slice, and which slices cannot hold a better match."""

import math
from collections.abc import Iterator

import numpy as np
import polars as pl

from graphlode.cluster.log import Log
from graphlode.cluster.portions import RELATION
from graphlode.cluster.slices import Slice
from graphlode.errors import QueryError
from graphlode.network.graph import Graph
from graphlode.pattern.model import MAX_NODES, Expression, HasEdge, Neighbors, PatternEdge
from graphlode.pattern.tree import expressions_of, walk
from graphlode.query.model import Query
from graphlode.query.passes.totals import edge_variables, group_inputs
from graphlode.query.rows import LINE, columns_read
from graphlode.query.shapes import has_paths
from graphlode.search.gaps import time_gaps

_WHOLE_LOG_MEASURES = ("percentile", "rarity", "surprise")


def needs_one_machine(what: str) -> QueryError:
    return QueryError(
        f"{what} needs one machine, and this log is cut into slices of time on a cluster. "
        "Open it without --cluster, or store it with `graphlode import` and name that."
    )


def span_of(query: Query, log: Log, sample: Graph) -> float:
    """The most ticks between the rows of one match, by `within` or by the conditions on their times."""
    if query.within is not None:
        return query.within
    edges = query.pattern.edges
    if query.events and not has_paths(query):
        if len(edges) > 1:
            gaps = time_gaps(query, query.pattern.conditions, [True] * len(edges), sample.clock)["most"]
            if math.isfinite(widest := float(gaps[~np.eye(len(edges), dtype=np.bool_)].max())):
                return max(widest, 0.0)
        elif (log.relations["rows"] == log.relations["timed"]).all():
            return 0.0
    raise QueryError(
        "A log on a cluster is cut into slices of time, so a question needs a span: give --within. "
        "For totals, store the log with `graphlode import`, and give the cluster that network's name."
    )


def check_divisible(query: Query, log: Log) -> None:
    """Refuse a question unless a match's own rows decide it."""
    for reason in _reasons(query, log):
        raise needs_one_machine(reason)
    if query.ranking.all_edges or log.rows.merge in ("first", "last"):
        return
    for whole in group_inputs(query):
        for column in columns_read(whole, edge_variables(query.pattern, whole)):
            # Had it differed in the sample, the query would already have all edges.
            raise QueryError(
                f"What this counts depends on whether {'line' if column == LINE else column} differs among "
                "the rows of some edge, which no slice of the log can tell. Give --events and --all-edges "
                "to count every row."
            )


def _reasons(query: Query, log: Log) -> Iterator[str]:
    ranking, edges = query.ranking, query.pattern.edges
    switches = {
        "--induced": ranking.induced,
        "--no-shortcuts": ranking.no_shortcuts,
        "--disjoint": ranking.disjoint,
    }
    yield from (flag for flag, is_set in switches.items() if is_set)
    if ranking.measure in _WHOLE_LOG_MEASURES:
        yield f"The measure {ranking.measure}"
    if any(edge.shortest for edge in edges):
        yield "A shortest path"
    if all(_step_range(edge)[0] == 0 for edge in edges):
        yield "A match without edges"
    if any(isinstance(part, HasEdge | Neighbors) for whole in _expressions(query) for part in walk(whole)):
        yield "A test of edges outside the match, such as a forbidden edge or a neighbour,"
    for source, target, label, _ in log.relations.filter(pl.col("timed") == 0).select(RELATION).rows():
        if any(_may_take(query, edge, source, target, label) for edge in edges):
            yield f"A pattern edge that may take ({source})-[{label or ''}]->({target}), which has no times,"
    if any(edge.variable in (stage.keys or ()) for edge in edges for stage in query.groups):
        yield "Grouping by an edge itself"


def _may_take(query: Query, edge: PatternEdge, source: str, target: str, label: str | None) -> bool:
    """Whether a relation fits a pattern edge, in either direction."""
    types = {node.variable: node.types for node in query.pattern.nodes if not edge.steps}
    one, other = (types.get(end) or (source, target) for end in (edge.source, edge.target))
    fits_ends = (source in one and target in other) or (target in one and source in other)
    return fits_ends and label in (edge.labels or [label])


def may_take_parallel_edges(query: Query, log: Log) -> bool:
    """Whether a mapping's choice of rows can decide which match it belongs to."""
    if query.ranking.all_edges or query.ranking.all_mappings:
        return False
    one_label = log.relations["label"].n_unique() == 1
    edges_are_exact = all(
        edge.directed and (one_label or len(edge.labels) == 1) for edge in query.pattern.edges
    )
    return not (edges_are_exact and log.relations["directed"].all())


def _expressions(query: Query) -> Iterator[Expression]:
    yield from query.pattern.conditions
    yield from (part.expression for part in (*query.order, *query.columns))  # type: ignore[attr-defined]
    for stage in query.groups:
        yield from (*(stage.keys or {}).values(), *stage.aggregates.values(), *expressions_of(stage.shown))


def _step_range(edge: PatternEdge) -> tuple[int, int]:
    least, most = edge.steps or (1, 1)
    return least, min(most or MAX_NODES, MAX_NODES)


def promise(query: Query, part: Slice) -> float:
    """No match in the slice scores better. Signs are turned under `lowest`, so that higher is better."""
    ranking, edges = query.ranking, query.pattern.edges
    if query.order or ranking.measure != "weight":
        return math.inf
    if any(edge.importance != 1 or edge.target_weight is not None for edge in edges):
        return math.inf
    if ranking.aggregate == "product" and part.lightest < 0:
        return math.inf
    fewest, most = map(sum, zip(*map(_step_range, edges), strict=True))
    best, sign = (part.lightest, -1) if ranking.lowest else (part.heaviest, 1)
    return max(sign * ranking.total([best] * steps) for steps in (fewest, most))
