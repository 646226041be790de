"""From matches by number to a Result in the user's names and units."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.describing import describe_edges, describe_nodes
from graphlode.dicts import Cells, Stats
from graphlode.errors import QueryError
from graphlode.modes.match.leaders import Standing
from graphlode.network.edge_table import EdgeTable, varies
from graphlode.network.graph import Graph
from graphlode.pattern.tree import rename
from graphlode.pattern.write import condition_text
from graphlode.query.lines import ONE_LINE, adds_one_line
from graphlode.query.model import Query
from graphlode.query.operators import floats
from graphlode.query.shown import cells
from graphlode.results import (
    Details,
    Edge,
    InnerNode,
    Match,
    Result,
    unread_matches,
)
from graphlode.search.blocks import Block

# A longer list keeps its network alive until names and edges are first read, and looks them up then.
_DESCRIBED_AT_ONCE = 100


@contextmanager
def _without_collections() -> Iterator[None]:
    """Thousands of new objects, none of them garbage, would set off collections that outlast the search."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@_without_collections()
def describe(query: Query, standing: Standing, complete: bool, stats: Stats) -> Result:
    described = [iter(_describe_block(query, block)) for block in standing.blocks]
    listed = [next(described[number]) for number in standing.block_of]
    if not query.order:
        # The search adds in another order, which can turn near-ties round in the last digit.
        listed.sort(key=lambda each: each[0].score, reverse=not query.ranking.lowest)
    for rank, (match, _) in enumerate(listed, 1):
        match.rank = rank
    warnings = list(query.warnings)
    if query.ranking.aggregate in ("sum", "mean") and any(map(_adds_one_line, standing.blocks)):
        warnings.append(ONE_LINE.format("The score"))
    return Result(
        query.asked or query.pattern,
        [match for match, _ in listed],
        complete,
        stats,
        events=query.events,
        events_column=query.events_column,
        warnings=warnings,
        columns=[column.name or "" for column in query.columns],
        rows=[row for _, row in listed] if query.columns else [],
    )


def _adds_one_line(block: Block) -> bool:
    edges, matches = block.shape.query.pattern.edges, np.arange(len(block))
    counted = (column for column, edge in enumerate(edges) if edge.importance)
    return adds_one_line(block.graph, ((block.tables[at], block.entries[:, at], matches) for at in counted))


def _describe_block(query: Query, block: Block) -> list[tuple[Match, list[Any]]]:
    if not len(block):
        return []
    scores = _scores(query, block)
    matches = unread_matches(scores, partial(_details, query, block))
    if len(matches) <= _DESCRIBED_AT_ONCE:
        matches[0].edges  # noqa: B018
    columns = [
        cells(each.expression, block.evaluate(each.expression, np.array(scores))) for each in query.columns
    ]
    return list(zip(matches, map(list, zip(*columns, strict=True)) if columns else repeat([]), strict=False))


@_without_collections()
def _details(query: Query, block: Block) -> list[Details]:
    shape, graph, width = block.shape, block.graph, block.entries.shape[1]
    variables, edges = [node.variable for node in query.pattern.nodes], _edges(block)
    named = describe_nodes(graph, variables, block.nodes[:, [shape.place_of(name) for name in variables]])
    inner: list[list[InnerNode]] = [[] for _ in named]
    for place, position in shape.inner:
        for own, (ids, names, types) in zip(
            inner, describe_nodes(graph, [""], block.nodes[:, place]), strict=True
        ):
            own.append(InnerNode(ids[""], names[""], types[""], position))
    return [(*named[row], edges[row * width : (row + 1) * width], inner[row]) for row in range(len(named))]


def _scores(query: Query, block: Block) -> list[float]:
    if query.order and (first := block.evaluate(query.order[0].expression)).dtype.is_numeric():
        return floats(first).tolist()
    ranking, edges = query.ranking, block.shape.query.pattern.edges
    counted = block.shown[:, [bool(edge.importance) for edge in edges]]
    scores = list(map(ranking.total, counted.tolist(), repeat(len(edges)))) if edges else [0.0] * len(block)
    if not all(map(math.isfinite, scores)):
        raise QueryError(f"aggregate: the {ranking.aggregate} of a match's weights is too large to hold.")
    return scores


def _edges(block: Block) -> list[Edge]:
    """Match by match, in the shape's order."""
    query, width = block.shape.query, block.entries.shape[1]
    measures = None if query.ranking.measure == "weight" else block.values
    edges = describe_edges(block.graph, block.edges, measures, block.shown)
    sharing: dict[int, list[int]] = {}
    for column, drawn in enumerate(query.pattern.edges):
        sharing.setdefault(id(block.tables[column].keep), []).append(column)
        keep = query.row_filters.get(drawn.variable or "")
        where = None if keep is None else condition_text(rename(keep, {drawn.variable or "": "e"}))
        for edge in edges[column::width]:
            edge.position, edge.where = block.shape.positions[column], where
    for columns in sharing.values():
        own = [edge for column in columns for edge in edges[column::width]]
        _add_rows(own, block.tables[columns[0]], block.entries[:, columns].T.ravel())
    return edges


def _add_rows(edges: list[Edge], table: EdgeTable, entries: NDArray[np.int32]) -> None:
    """Put what the entries themselves hold in place of the whole edges' totals."""
    graph = table.graph
    for edge, attributes in zip(edges, _attributes(table, entries), strict=True):
        edge.attributes = attributes
    if table.kind == "totals" and table.keep is None:
        return
    turned = (table.ends(entries)[0] != graph.source[table.edges_of(entries)]).tolist()
    for edge, weight, rows, turn in zip(
        edges, table.weight[entries].tolist(), table.rows[entries].tolist(), turned, strict=True
    ):
        edge.weight, edge.rows = weight, rows
        if turn:
            edge.source, edge.target = edge.target, edge.source
    if table.kind != "totals":
        for name, ticks in (("time", table.time), ("end_time", table.end)):
            for edge, shown in zip(edges, _times(graph, ticks, entries), strict=False):
                setattr(edge, name, shown)


def _times(graph: Graph, ticks: NDArray[np.float64] | None, entries: NDArray[np.int32]) -> list[Any]:
    return (
        [] if ticks is None or graph.clock is None else list(map(graph.clock.show, ticks[entries].tolist()))
    )


def _attributes(table: EdgeTable, entries: NDArray[np.int32]) -> list[Cells]:
    names = table.graph.edge_attributes.columns
    if not names:
        return [{} for _ in range(len(entries))]
    distinct, places = np.unique(entries, return_inverse=True)
    merges = table.graph.repeats and (table.rows[distinct] > 1).any()
    columns = [
        _extremes(*table.extremes(name, distinct))
        if merges and varies(table.graph, name)
        else table.column(name, distinct).to_list()
        for name in names
    ]
    rows = [
        {name: value for name, value in zip(names, row, strict=True) if value is not None}
        for row in zip(*columns, strict=True)
    ]
    return [rows[place].copy() for place in places.tolist()]


def _extremes(least: pl.Series, greatest: pl.Series) -> list[Any]:
    return [
        low if low == high else [low, high]
        for low, high in zip(least.to_list(), greatest.to_list(), strict=True)
    ]
