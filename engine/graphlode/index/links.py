"""Which network edges fit the pattern edges between two nodes, and the relation that they form."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.compiled import frozen, kernel
from graphlode.errors import QueryError
from graphlode.index.bundles import assignments
from graphlode.index.relation import Options, Relation, Span, build_relation
from graphlode.index.scaling import scaled
from graphlode.network.edge_table import totals
from graphlode.network.graph import Graph
from graphlode.pattern.model import Condition
from graphlode.query.conditions import edge_mask
from graphlode.query.scoring import Ranking

Edges = NDArray[np.int32] | None
"""Some edges by number, ascending; None for all."""


@dataclass(frozen=True)
class OwnValues:
    """What each network edge is worth to some pattern edges, in place of the measure."""

    key: Hashable
    """Equal keys promise equal values, on one network."""
    values: NDArray[np.float64] = field(repr=False, compare=False)
    """By edge number. NaN or an infinity rules an edge out.

    Of two rows, the first holds where the pattern edge's source is the network edge's source.
    """
    lasting: bool = True
    """Whether the key holds beyond one search, so that relations may be kept under it."""

    def turned(self) -> "OwnValues":
        """The same, for the pattern edge seen from its target."""
        return (
            self
            if self.values.ndim == 1
            else OwnValues(("turned", self.key), self.values[::-1], self.lasting)
        )

    def of(self, graph: Graph, edges: NDArray[np.int32], sources: NDArray[np.int32]) -> NDArray[np.float64]:
        """The values of some edges, given the node that the pattern edge's source takes on each."""
        if self.values.ndim == 1:
            return self.values[edges]
        return self.values[(sources != graph.source[edges]).view(np.uint8), edges]


class EdgeFit(NamedTuple):
    """One pattern edge, seen from its link's left end."""

    direction: int = 0
    """1 towards the right end, -1 towards the left, 0 for either."""
    labels: tuple[int, ...] = ()
    condition: Condition | None = None
    importance: float = 1.0
    target: float | None = None
    own: OwnValues | None = None

    def turned(self) -> "EdgeFit":
        """The same, seen from the other end."""
        return self._replace(direction=-self.direction, own=self.own and self.own.turned())


@dataclass(frozen=True)
class LinkKind:
    """All that decides a link's relation, and so the key under which it is kept."""

    left_types: tuple[int, ...]
    right_types: tuple[int, ...]
    fits: tuple[EdgeFit, ...] = (EdgeFit(),)
    ranking: Ranking = Ranking()
    keep_choices: bool = False
    in_triangle: bool = False
    """Only edges that lie in a triangle are wanted."""

    @property
    def symmetric(self) -> bool:
        either_way = all(
            fit.direction == 0 and not (fit.own and fit.own.values.ndim > 1) for fit in self.fits
        )
        return either_way and self.left_types == self.right_types

    @property
    def reusable(self) -> bool:
        return all(fit.own is None or fit.own.lasting for fit in self.fits)


def type_span(graph: Graph, types: tuple[int, ...]) -> Span:
    """The shortest range that holds all nodes of these types, which ascend."""
    return Span(graph.node_range(types[0])[0], graph.node_range(types[-1])[1])


def label_codes(graph: Graph, labels: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(sorted(map(graph.label_names.index, labels)))


def negative_factor(graph: Graph, edge: int, value: str) -> QueryError:
    source, target = graph.names[int(graph.source[edge])], graph.names[int(graph.target[edge])]
    return QueryError(
        f"aggregate: a product cannot be ranked over negative values, and the edge from {source!r} to "
        f"{target!r} has {value}. Use sum or min, or add a condition such as e.weight >= 0."
    )


def score_too_large() -> QueryError:
    return QueryError("An edge's importance or target makes its score too large to hold.")


def build_link(
    graph: Graph,
    kind: LinkKind,
    values: NDArray[np.float64],
    listed: Relation | None = None,
    among: Edges = None,
) -> Relation:
    """`values` holds the ranked measure of every edge.

    `listed`, if given, has a row for every edge between the link's two types, so that no pair repeats.
    `among`, if given, are the only edges to consider, and `listed` then has rows for just these.
    """
    per_edge = [_scored_options(graph, kind, fit, values, listed, among) for fit in kind.fits]
    options, distinct = per_edge[0], listed is not None
    if listed is not None and len(per_edge) == 1 and options.edges is listed.edges:
        factor = kind.fits[0].importance * (-1 if kind.ranking.lowest else 1)
        if np.array_equal(options.score, factor * listed.score):
            return scaled(listed, factor)
    if len(per_edge) > 1:
        twins = [place > 0 and fit == kind.fits[place - 1] for place, fit in enumerate(kind.fits)]
        options, distinct = assignments(per_edge, twins, kind.ranking.mode, kind.keep_choices)
    if kind.ranking.induced and listed is None:
        options = options.take(_have_no_other_edge(graph, kind, options))
    spans = type_span(graph, kind.left_types), type_span(graph, kind.right_types)
    return build_relation(options, spans, kind.symmetric, keep_choices=kind.keep_choices, distinct=distinct)


def _scored_options(
    graph: Graph,
    kind: LinkKind,
    fit: EdgeFit,
    values: NDArray[np.float64],
    listed: Relation | None,
    among: Edges,
) -> Options:
    if listed is None or fit.direction or listed.symmetric != kind.symmetric:
        left, right, edges = _fitting_edges(graph, kind, fit, among)
        options = Options(left, right, values[edges], edges[:, None])
    else:
        own = listed.score if values is graph.weight else values[listed.edges[:, 0]]
        options = Options(listed.left, listed.right, own, listed.edges)
        if fit.labels or fit.condition is not None:
            start, stop = graph.edge_lists[kind.left_types[0], kind.right_types[0]]
            options = options.take(_allowed(graph, fit, start, stop)[listed.edges[:, 0] - start])
    if fit.own:
        options = options._replace(score=fit.own.of(graph, options.edges[:, 0], options.left))
    by_weight = values is graph.weight and not fit.own and fit.target is None and fit.importance
    if listed is None and not by_weight and not (fit.own and not fit.own.lasting):
        # Of parallel edges that score alike the first in the file is taken. Equal weights are in that order.
        options = options.take(np.argsort(totals(graph).position[options.edges[:, 0]]))
    usable = np.isfinite(options.score)
    if not usable.all():
        options = options.take(usable)
    if kind.ranking.aggregate == "product" and fit.importance and (options.score < 0).any():
        edge = options.edges[options.score.argmin(), 0]
        raise negative_factor(graph, edge, f"{kind.ranking.measure} {options.score.min():g}")
    scores = kind.ranking.searched(options.score, fit.importance, fit.target)
    if scores is not options.score and not np.isfinite(scores).all():
        raise score_too_large()
    return options._replace(score=scores)


def _fitting_edges(
    graph: Graph, kind: LinkKind, fit: EdgeFit, among: Edges = None
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]:
    """The left ends, right ends and numbers of the edges that fit, by edge number."""
    roles = np.zeros(len(graph.type_names), np.uint8)
    roles[list(kind.left_types)] |= 1
    roles[list(kind.right_types)] |= 2
    low, high = roles[graph.list_types].T
    lists = np.flatnonzero((low & high >> 1 | high & low >> 1) & 1)
    start, stop = graph.list_starts[[lists[0], lists[-1] + 1]].tolist() if len(lists) else (0, 0)

    picked = (
        None if among is None else among[slice(*np.searchsorted(among, np.array([start, stop], np.int32)))]
    )
    source, target, directed = (
        frozen(column[start:stop] if picked is None else column[picked])
        for column in (graph.source, graph.target, graph.directed)
    )
    allowed = source != target
    if fit.labels or fit.condition is not None:
        allowed &= _allowed(graph, fit, start, stop)[slice(None) if picked is None else picked - start]
    found = np.empty((3, 2 * np.count_nonzero(allowed)), np.int32)
    node_roles = np.repeat(roles, np.diff(graph.type_starts))
    count = _orient(source, target, directed, allowed, node_roles, fit.direction, kind.symmetric, found)
    edges = found[2, :count] + np.int32(start) if picked is None else picked[found[2, :count]]
    return found[0, :count].copy(), found[1, :count].copy(), edges


def _allowed(graph: Graph, fit: EdgeFit, start: int, stop: int) -> NDArray[np.bool_]:
    """Which edges of a range have the right label and meet the condition."""
    allowed = np.ones(stop - start, np.bool_)
    if fit.labels:
        wanted = np.zeros(len(graph.label_names) + 1, np.bool_)
        wanted[list(fit.labels)] = True
        allowed &= wanted[graph.label[start:stop]]
    if fit.condition is not None and stop:
        allowed &= edge_mask(graph, fit.condition, start, stop)
    return allowed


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
