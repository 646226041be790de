"""A pattern edge tied to a network: which entries it may take, and what each of them scores."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import frozen
from graphlode.index.links import label_codes, score_too_large
from graphlode.measures import entry_values
from graphlode.network.edge_table import EdgeTable
from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph
from graphlode.pattern.model import Expression
from graphlode.pattern.tree import all_of
from graphlode.query.evaluate import Entries, holds
from graphlode.query.scoring import Ranking
from graphlode.search.effort import Effort
from graphlode.search.elements import OWN, Terms, total_of

FORWARD, EITHER, BACKWARD = 1, 0, -1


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


@dataclass(frozen=True)
class Strand:
    """One pattern edge. Its ends are places among the pattern's nodes."""

    source: int
    target: int
    directed: bool
    kind: FitKind
    table: EdgeTable = field(compare=False)
    effort: Effort = field(compare=False, repr=False)

    @property
    def ends(self) -> tuple[int, int]:
        return self.source, self.target

    @property
    def pair(self) -> frozenset[int]:
        return frozenset(self.ends)

    def other(self, node: int) -> int:
        return self.source + self.target - node

    def way_from(self, near: int) -> int:
        return (FORWARD if near == self.source else BACKWARD) if self.directed else EITHER

    @cached_property
    def fit(self) -> Fit:
        """It takes a pass over all entries, which a plan by weight is spared."""
        return self.effort.recent(self.kind, lambda: _fit(self.effort, self.kind, self.table))


def fitting_values(effort: Effort, kind: FitKind, table: EdgeTable) -> NDArray[np.float64]:
    """The ranked measure of each entry that fits, and NaN for the others."""
    graph = effort.graph
    values = entry_values(graph, table, kind.ranking.measure, effort.deadline.control)
    of_edges, of_entries = [], []
    if kind.labels:
        of_edges.append(np.isin(graph.label, label_codes(graph, kind.labels)))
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


def _fit(effort: Effort, kind: FitKind, table: EdgeTable) -> Fit:
    ranking, values = kind.ranking, fitting_values(effort, kind, table)
    fitting = np.isfinite(values)
    is_product = ranking.aggregate == "product" and kind.importance
    negative = np.flatnonzero(values < 0) if is_product else np.empty(0, np.int64)
    score = ranking.searched(values, kind.importance, kind.target)
    if kind.terms is not None:
        score = score * kind.score_factor if kind.score_factor else np.zeros(len(values))
        if kind.terms:
            score += total_of(kind.terms, effort.graph, {OWN: Entries(table, None)})
    if score is not values and (fitting & ~np.isfinite(score)).any():
        raise score_too_large()
    score = score if fitting.all() else np.where(fitting, score, -np.inf)
    return Fit(kind, table, score if score is table.weight else frozen(score), negative)


@per_graph
def parallel_edges(graph: Graph) -> NDArray[np.int32]:
    """For each edge, how many join its two ends, whatever their label and direction."""
    low, high = np.minimum(graph.source, graph.target), np.maximum(graph.source, graph.target)
    _, pair, counts = np.unique(low.astype(np.int64) << 32 | high, return_inverse=True, return_counts=True)
    return counts.astype(np.int32)[pair]
