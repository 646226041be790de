"""Which network edges fit the pattern edges between two nodes, and the relation that they form."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.compiled import frozen, kernel
from graphlode.errors import PatternError, QueryError
from graphlode.index.relation import Options, Relation, Span, build_relation
from graphlode.index.scoring import MIN, SUM, Ranking
from graphlode.network.graph import Graph
from graphlode.pattern.conditions import edge_mask
from graphlode.pattern.model import Condition

Scorer = Callable[[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]], NDArray[np.float64]]
"""Scores edges, given the nodes that would take the link's left and right ends. -inf rules one out."""

_MAX_OPTIONS = 50_000_000


class EdgeFit(NamedTuple):
    """One pattern edge, seen from its link's left end."""

    direction: int = 0
    """1 towards the right end, -1 towards the left, 0 for either."""
    labels: tuple[int, ...] = ()
    condition: Condition | None = None
    importance: float = 1.0
    target: float | None = None
    scorer: Scorer | None = None


@dataclass(frozen=True)
class LinkKind:
    """All that decides a link's relation, and so the key under which it is kept."""

    left_types: tuple[int, ...]
    right_types: tuple[int, ...]
    fits: tuple[EdgeFit, ...] = (EdgeFit(),)
    ranking: Ranking = Ranking()
    keep_choices: bool = False

    @property
    def symmetric(self) -> bool:
        either_way = all(fit.direction == 0 and fit.scorer is None for fit in self.fits)
        return either_way and self.left_types == self.right_types


def type_span(graph: Graph, types: tuple[int, ...]) -> Span:
    """The shortest range that holds all nodes of these types, which ascend."""
    return Span(graph.node_range(types[0])[0], graph.node_range(types[-1])[1])


def build_link(graph: Graph, kind: LinkKind, values: NDArray[np.float64]) -> Relation:
    """`values` holds the ranked measure of every edge."""
    per_edge = [_scored_options(graph, kind, fit, values) for fit in kind.fits]
    options = per_edge[0] if len(per_edge) == 1 else _assignments(per_edge, kind)
    if kind.ranking.induced:
        options = options.take(_have_no_other_edge(graph, kind, options))
    spans = type_span(graph, kind.left_types), type_span(graph, kind.right_types)
    return build_relation(options, spans, kind.symmetric, kind.keep_choices)


def _scored_options(graph: Graph, kind: LinkKind, fit: EdgeFit, values: NDArray[np.float64]) -> Options:
    left, right, edges = _fitting_edges(graph, kind, fit)
    options = Options(
        left, right, fit.scorer(edges, left, right) if fit.scorer else values[edges], edges[:, None]
    )
    usable = np.isfinite(options.score)
    if not usable.all():
        options = options.take(usable)
    if kind.ranking.aggregate == "product" and fit.importance and (options.score < 0).any():
        edge = options.edges[options.score.argmin(), 0]
        ends = graph.names[int(graph.source[edge])], graph.names[int(graph.target[edge])]
        raise QueryError(
            f"aggregate: a product cannot be ranked over negative values, and the edge from {ends[0]!r} to "
            f"{ends[1]!r} has {kind.ranking.measure} {options.score.min():g}. Use sum or min, or add a "
            "condition such as e.weight >= 0."
        )
    scores = kind.ranking.searched(options.score, fit.importance, fit.target)
    if scores is not options.score and not np.isfinite(scores).all():
        raise QueryError("An edge's importance or target makes its score too large to hold.")
    return options._replace(score=scores)


def _fitting_edges(
    graph: Graph, kind: LinkKind, fit: EdgeFit
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]:
    """The left ends, right ends and numbers of the edges that fit, by edge number."""
    roles = np.zeros(len(graph.type_names), np.uint8)
    roles[list(kind.left_types)] |= 1
    roles[list(kind.right_types)] |= 2
    low, high = roles[graph.list_types].T
    lists = np.flatnonzero((low & high >> 1 | high & low >> 1) & 1)
    start, stop = graph.list_starts[[lists[0], lists[-1] + 1]].tolist() if len(lists) else (0, 0)

    allowed = graph.source[start:stop] != graph.target[start:stop]
    if fit.labels:
        wanted = np.zeros(len(graph.label_names) + 1, np.bool_)
        wanted[list(fit.labels)] = True
        allowed &= wanted[graph.label[start:stop]]
    if fit.condition is not None and stop:
        allowed &= edge_mask(graph, fit.condition, start, stop)
    found = np.empty((3, 2 * np.count_nonzero(allowed)), np.int32)
    ends = (frozen(column[start:stop]) for column in (graph.source, graph.target, graph.directed))
    node_roles = np.repeat(roles, np.diff(graph.type_starts))
    count = _orient(*ends, allowed, node_roles, fit.direction, kind.symmetric, found)
    return found[0, :count].copy(), found[1, :count].copy(), found[2, :count] + np.int32(start)


@kernel
def _orient(
    source: NDArray[np.int32],
    target: NDArray[np.int32],
    directed: NDArray[np.bool_],
    allowed: NDArray[np.bool_],
    roles: NDArray[np.uint8],
    direction: int,
    symmetric: bool,
    found: NDArray[np.int32],
) -> int:
    """Try each allowed edge both ways round. A node's role has bit 1 if it may be left, and 2 if right."""
    count = 0
    for edge in range(len(source)):
        if allowed[edge]:
            left, right = source[edge], target[edge]
            for way in (1, -1):
                # Written whether it fits or not: a branch here could not be predicted.
                found[0, count], found[1, count], found[2, count] = left, right, edge
                typed = roles[left] & (roles[right] >> 1) & 1
                count += (
                    typed & ((direction != -way) | (not directed[edge])) & ((not symmetric) | (left < right))
                )
                left, right = right, left
    return count


def _pair_keys(left: NDArray[np.int32], right: NDArray[np.int32]) -> NDArray[np.int64]:
    return left.astype(np.int64) << 32 | right


def _have_no_other_edge(graph: Graph, kind: LinkKind, options: Options) -> NDArray[np.bool_]:
    everything = kind if kind.symmetric else replace(kind, fits=(EdgeFit(direction=1),))
    keys = np.sort(_pair_keys(*_fitting_edges(graph, everything, EdgeFit())[:2]))
    width = len(kind.fits)
    crowded = pl.Series(keys[width:][keys[width:] == keys[:-width]])
    return ~pl.Series(_pair_keys(options.left, options.right)).is_in(crowded.implode()).to_numpy()


def _assignments(per_edge: list[Options], kind: LinkKind) -> Options:
    """Ways to give several pattern edges between two nodes a different network edge each."""
    width = len(per_edge)
    ways = pl.DataFrame()
    for column, options in enumerate(per_edge):
        edge, score = f"edge{column}", f"score{column}"
        pairs = _pair_keys(options.left, options.right)
        table = pl.DataFrame({"pair": pairs, edge: options.edges[:, 0], score: options.score})
        if not kind.keep_choices:
            # The other pattern edges can take at most width - 1 of this one's favourites.
            table = table.filter(pl.col(score).rank("ordinal", descending=True).over("pair") <= width)
        if column:
            _check_size(ways, table)
            distinct = (pl.col(edge) != pl.col(f"edge{earlier}") for earlier in range(column))
            table = ways.join(table, on="pair").filter(*distinct)
            if not kind.keep_choices and kind.fits[column] == kind.fits[column - 1]:
                table = table.filter(pl.col(edge) > pl.col(f"edge{column - 1}"))
        ways = table
    edges = ways.select(pl.col("^edge.*$")).to_numpy(order="c")
    scores = np.sort(ways.select(pl.col("^score.*$")).to_numpy(), axis=1)
    mode = kind.ranking.mode
    total = scores.sum(axis=1) if mode == SUM else scores[:, 0] if mode == MIN else scores[:, -1]
    pairs = ways["pair"].to_numpy()
    # Equal scores are settled by the set of edges, so that mirror-image mappings take the same set.
    order = np.lexsort((pairs, *edges.T[::-1], *np.sort(edges, axis=1).T[::-1], -total))
    return Options((pairs >> 32).astype(np.int32), pairs.astype(np.int32), total, edges).take(order)


def _check_size(ways: pl.DataFrame, table: pl.DataFrame) -> None:
    counts = ways.group_by("pair").len("ways").join(table.group_by("pair").len("edges"), on="pair")
    if (counts["ways"].cast(pl.Int64) * counts["edges"]).sum() > _MAX_OPTIONS:
        raise PatternError(
            f"The parallel edges of this pattern can be matched in more than {_MAX_OPTIONS:,} ways. "
            "Give them labels, or draw fewer edges between the same two nodes."
        )
