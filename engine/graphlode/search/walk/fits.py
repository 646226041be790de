"""What each element of a pattern may take on its own: the nodes of a variable, and the entries of an edge."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import frozen
from graphlode.errors import QueryError
from graphlode.index.links import type_span
from graphlode.index.relation import Span
from graphlode.measures import entry_values
from graphlode.network.edge_table import EdgeTable
from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph
from graphlode.pattern.model import Expression, PatternEdge, PatternNode
from graphlode.pattern.tree import all_of, rename
from graphlode.query.evaluate import Entries, Nodes, holds, numbers_of
from graphlode.query.model import Query
from graphlode.query.scoring import MIN, SUM, Ranking, fold
from graphlode.search.checks import OWN, node_types
from graphlode.search.effort import Effort

Terms = tuple[tuple[float, Expression], ...]
"""Factors and expressions about the variable OWN, which add up to its part in an ORDER BY."""
MISSING = -1e200
"""Scores a term that has no value, which ranks last but still matches."""


@dataclass(frozen=True, eq=False)
class Domain:
    """The network nodes that a pattern node may take."""

    types: Span
    allowed: Span
    value: NDArray[np.float64] | None
    """Each node's own score, or -inf. None if all that are `allowed` fit and score nothing."""
    size: int

    @property
    def nbytes(self) -> int:
        return 0 if self.value is None else self.value.nbytes

    def mask(self, node_count: int) -> NDArray[np.bool_]:
        mask = np.zeros(node_count, np.bool_)
        mask[slice(*self.allowed)] = True
        return mask if self.value is None else mask & (self.value > -np.inf)

    def meets(self, other: "Domain") -> bool:
        """Whether some node fits both."""
        shared = slice(
            max(self.allowed.start, other.allowed.start), min(self.allowed.stop, other.allowed.stop)
        )
        values = [domain.value[shared] > -np.inf for domain in (self, other) if domain.value is not None]
        return shared.start < shared.stop and (not values or bool((values[0] & values[-1]).any()))


def domain_of(types: Span, value: NDArray[np.float64], scored: bool) -> Domain:
    fitting = np.flatnonzero(value > -np.inf)
    allowed = Span(int(fitting[0]), int(fitting[-1]) + 1) if len(fitting) else Span(0, 0)
    return Domain(
        types, allowed, frozen(value) if scored or allowed.size > len(fitting) else None, len(fitting)
    )


def node_domain(
    effort: Effort,
    node: PatternNode,
    conditions: tuple[Expression, ...],
    mode: int,
    terms: Terms = (),
    without: tuple[int, ...] = (),
) -> Domain:
    graph = effort.graph

    def build() -> Domain:
        types = node_types(graph, node)
        span = allowed = type_span(graph, types) if types else Span(0, 0)
        if node.pin is not None:
            pinned = graph.find_id(node.pin)
            fits = pinned is not None and graph.node_type[pinned] in types
            allowed = Span(pinned, pinned + 1) if pinned is not None and fits else Span(0, 0)
        contiguous = not types or types[-1] - types[0] == len(types) - 1
        if not allowed.size or (contiguous and not (conditions or terms or without)):
            return Domain(span, allowed, None, allowed.size)
        own = slice(*allowed)
        bindings = {OWN: Nodes(own)}
        fitting = np.isin(graph.node_type[own], types)
        if conditions:
            fitting &= holds(all_of(conditions), graph, bindings)
        value = np.full(graph.node_count, -np.inf)
        value[own] = np.where(fitting, _total(terms, graph, bindings) if terms else fold(mode, ()), -np.inf)
        value[list(without)] = -np.inf
        return domain_of(span, value, bool(terms))

    return effort.recent(("domain", node.types, node.pin, conditions, mode, terms, without), build)


def _total(
    terms: Terms, graph: Graph, bindings: dict[str, Nodes] | dict[str, Entries]
) -> NDArray[np.float64]:
    with np.errstate(over="ignore", invalid="ignore"):
        total = np.sum([factor * numbers_of(term, graph, bindings) for factor, term in terms], axis=0)
    return np.where(np.isfinite(total), total, MISSING)


class FitKind(NamedTuple):
    """All that decides which entries an edge may take and what they score, and so their key in a cache."""

    events: bool
    row_filter: Expression | None
    labels: tuple[str, ...]
    conditions: tuple[Expression, ...]
    ranking: Ranking
    importance: float
    target: float | None
    needs_time: bool = False
    most_parallel: int | None = None
    """How many network edges may join its ends, for an induced pattern."""
    terms: Terms | None = None
    score_factor: float = 0.0
    """With `terms`, what the ranking's own score counts for."""


@dataclass(frozen=True, eq=False)
class Fit:
    """The entries that a pattern edge may take, whatever the nodes at its ends."""

    kind: FitKind
    table: EdgeTable
    score: NDArray[np.float64]
    """As the search maximises it, or -inf."""
    negative: NDArray[np.int64]
    """The entries that would fit, but that no product can take."""

    @property
    def nbytes(self) -> int:
        return 0 if self.score is self.table.weight else self.score.nbytes

    @property
    def time(self) -> NDArray[np.float64] | None:
        return self.table.time if self.kind.events else None

    @cached_property
    def largest(self) -> float:
        """The greatest size of a score, whatever its sign."""
        lowest = self.score.min(initial=0.0)
        lowest = lowest if lowest > -np.inf else self.score.min(initial=0.0, where=self.score > -np.inf)
        return float(max(self.score.max(initial=0.0), -lowest))

    @cached_property
    def untimed(self) -> bool:
        return self.time is None or bool((self.score[np.isnan(self.time)] > -np.inf).any())


def row_filter(query: Query, edge: PatternEdge) -> Expression | None:
    found = query.row_filters.get(edge.variable or "")
    return None if found is None else rename(found, {edge.variable or "": OWN})


def fitting_values(effort: Effort, kind: FitKind, table: EdgeTable) -> NDArray[np.float64]:
    """The ranked measure of each entry that fits, and NaN for the others."""
    graph = effort.graph
    values = entry_values(graph, table, kind.ranking.measure, effort.deadline.control)
    of_edges, of_entries = [], []
    if kind.labels:
        of_edges.append(np.isin(graph.label, [graph.label_names.index(label) for label in kind.labels]))
    if kind.most_parallel is not None:
        of_edges.append(parallel_edges(graph) <= kind.most_parallel)
    if kind.conditions:
        of_entries.append(holds(all_of(kind.conditions), graph, {OWN: Entries(table, None)}))
    if kind.needs_time and table.time is not None:
        timed = ~np.isnan(table.time)
        of_entries.append(timed if table.timeless is None else timed | table.timeless)
    of_entries += [mask if table.one_an_edge else mask[table.edge] for mask in of_edges]
    fitting = np.logical_and.reduce(of_entries)
    return values if fitting.all() else np.where(fitting, values, np.nan)


def edge_fit(effort: Effort, kind: FitKind, table: EdgeTable) -> Fit:
    def build() -> Fit:
        ranking, values = kind.ranking, fitting_values(effort, kind, table)
        fitting = np.isfinite(values)
        is_product = ranking.aggregate == "product" and kind.importance
        negative = np.flatnonzero(values < 0) if is_product else np.empty(0, np.int64)
        score = ranking.searched(values, kind.importance, kind.target)
        if kind.terms is not None:
            score = score * kind.score_factor if kind.score_factor else np.zeros(len(values))
            if kind.terms:
                score += _total(kind.terms, effort.graph, {OWN: Entries(table, None)})
        if score is not values and (fitting & ~np.isfinite(score)).any():
            raise QueryError("An edge's importance or target makes its score too large to hold.")
        score = score if fitting.all() else np.where(fitting, score, -np.inf)
        return Fit(kind, table, score if score is table.weight else frozen(score), negative)

    return effort.recent(kind, build)


@per_graph
def parallel_edges(graph: Graph) -> NDArray[np.int32]:
    """For each edge, how many join its two ends, whatever their label and direction."""
    low, high = np.minimum(graph.source, graph.target), np.maximum(graph.source, graph.target)
    _, pair, counts = np.unique(low.astype(np.int64) << 32 | high, return_inverse=True, return_counts=True)
    return counts.astype(np.int32)[pair]


def anonymous(conditions: Sequence[Expression], variable: str) -> tuple[Expression, ...]:
    """Conditions on one element without its variable, so that equal ones compare equal."""
    return tuple(dict.fromkeys(rename(condition, {variable: OWN}) for condition in conditions))


def fold_columns(mode: int, columns: Sequence[NDArray[np.float64]]) -> NDArray[np.float64]:
    """Scores together, place by place. -inf means that there is no such edge, and always wins."""
    if mode == SUM:
        return reduce(np.add, columns)
    lowest = reduce(np.minimum, columns)
    return lowest if mode == MIN else np.where(lowest > -np.inf, reduce(np.maximum, columns), lowest)
