"""Matches by number, many at a time, as the searches hand them over."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.measures import entry_values
from graphlode.network.edge_table import EdgeTable
from graphlode.network.graph import Graph
from graphlode.pattern.model import Expression, variables_of
from graphlode.query.conditions import entry_table
from graphlode.query.evaluate import Entries, Nodes, evaluate
from graphlode.query.model import SCORE
from graphlode.query.shapes import Shape
from graphlode.search.keys import Keys, hashed

_TOTALS: dict[str, Callable[..., NDArray[np.float64]]] = {
    "sum": np.sum,
    "mean": np.mean,
    "min": np.min,
    "product": np.prod,
}


@dataclass(frozen=True)
class Block:
    """Matches of one shape."""

    graph: Graph
    shape: Shape
    taken: NDArray[np.int32]
    """A row for each: its nodes, and then its entries, in the shape's order."""

    def __len__(self) -> int:
        return len(self.taken)

    @property
    def nodes(self) -> NDArray[np.int32]:
        return self.taken[:, : len(self.shape.query.pattern.nodes)]

    @property
    def entries(self) -> NDArray[np.int32]:
        return self.taken[:, len(self.shape.query.pattern.nodes) :]

    @cached_property
    def tables(self) -> list[EdgeTable]:
        query = self.shape.query
        return [entry_table(self.graph, query, edge.variable) for edge in query.pattern.edges]

    @property
    def edges(self) -> NDArray[np.int32]:
        """The network edges that the entries belong to."""
        return (
            self.entries
            if not self.tables or self.tables[0].one_an_edge
            else self.tables[0].edge[self.entries]
        )

    def filter(self, chosen: NDArray[np.bool_] | NDArray[np.integer]) -> Block:
        return replace(self, taken=self.taken[chosen])

    @cached_property
    def mapping_key(self) -> Keys:
        """A hash of which node each variable takes."""
        salt = hash(self.shape.lengths) & 0xFFFFFF
        return hashed(self.nodes.astype(np.int64) << 32 | (np.arange(self.nodes.shape[1]) | salt << 8))

    @cached_property
    def key(self) -> Keys:
        """A hash that is equal where two rows are one match."""
        ranking = self.shape.query.ranking
        if not self.entries.shape[1]:
            return self.mapping_key if ranking.all_mappings else hashed(-2 - self.nodes.astype(np.int64))
        if not ranking.all_mappings:
            return hashed(self.entries if ranking.all_edges else self.edges)
        return self.mapping_key + hashed(self.entries) if ranking.all_edges else self.mapping_key

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """The ranked measure of each entry."""
        values, measure = np.empty(self.entries.shape), self.shape.query.ranking.measure
        for column, table in enumerate(self.tables):
            values[:, column] = entry_values(self.graph, table, measure)[self.entries[:, column]]
        return values

    @cached_property
    def shown(self) -> NDArray[np.float64]:
        """What each entry gives to its match's score."""
        query, shown = self.shape.query, np.empty(self.entries.shape)
        for column, edge in enumerate(query.pattern.edges):
            shown[:, column] = query.ranking.shown(
                self.values[:, column], edge.importance, edge.target_weight
            )
        return shown

    @cached_property
    def score(self) -> NDArray[np.float64]:
        """In the user's units."""
        query = self.shape.query
        counted = [bool(edge.importance) or query.ranking.aggregate != "min" for edge in query.pattern.edges]
        if not any(counted):
            return np.zeros(len(self))
        with np.errstate(over="ignore"):
            return _TOTALS[query.ranking.aggregate](self.shown[:, counted], axis=1)

    def evaluate(self, expression: Expression, score: NDArray[np.float64] | None = None) -> pl.Series:
        """An expression of the asked query, for each match."""
        unrolled, pattern = self.shape.unrolled(expression), self.shape.query.pattern
        read = variables_of(unrolled) | {pattern.nodes[0].variable}
        bindings: dict[str, Nodes | Entries | pl.Series] = {
            node.variable: Nodes(self.nodes[:, column].copy())
            for column, node in enumerate(pattern.nodes)
            if node.variable in read
        }
        for column, edge in enumerate(pattern.edges):
            if edge.variable in read:
                bindings[edge.variable] = Entries(self.tables[column], self.entries[:, column].copy())
        if SCORE in read:
            bindings[SCORE] = pl.Series(self.score if score is None else score, nan_to_null=True)
        return evaluate(unrolled, self.graph, bindings)

    def meets(self, conditions: list[Expression] | tuple[Expression, ...]) -> NDArray[np.bool_]:
        met = np.ones(len(self), np.bool_)
        for condition in conditions:
            met[met] = self.filter(met).evaluate(condition).fill_null(False).to_numpy()
        return met
