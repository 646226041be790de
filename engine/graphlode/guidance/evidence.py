"""The rows behind an edge, and the edges around a node."""

from typing import Literal, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

from graphlode.describing import describe_edges
from graphlode.errors import QueryError
from graphlode.guidance.details import Value, plain_attributes
from graphlode.network.adjacency import adjacency
from graphlode.network.arguments import check_edge_number, check_limit, check_text, known_name, name_numbers
from graphlode.network.edge_table import all_rows
from graphlode.network.graph import NO_LABEL, Graph
from graphlode.network.lookup import NodeSummary, resolve_entity, summarize_nodes
from graphlode.network.ranges import rows_between
from graphlode.network.rows import picked
from graphlode.network.times import IMPORT_AGAIN
from graphlode.pattern.model import variables_of
from graphlode.query.bindings import Entries
from graphlode.query.evaluate import holds
from graphlode.query.model import Options
from graphlode.query.query import resolve_query
from graphlode.results import Edge

Direction = Literal["out", "in", "undirected"]
_DIRECTIONS: tuple[Direction, ...] = ("out", "in", "undirected")


class Row(TypedDict):
    """One row of the edge data. Its times are ISO 8601 text in UTC, or steps."""

    source: str
    target: str
    weight: float
    time: str | float | None
    end_time: str | float | None
    line: int
    attributes: dict[str, Value]


class EdgeRows(TypedDict):
    """The `count` of an edge's rows, the earliest of those `rows`, and a `warning` if they were not kept."""

    count: int
    rows: list[Row]
    warning: NotRequired[str]


class Neighbor(TypedDict):
    """An edge of a node, and the `node` at its other end."""

    node: NodeSummary
    edge: Edge


class NodeRelation(TypedDict):
    """A node's edges of one label and direction to one `type`, with their `count`, `rows` and `weight`."""

    label: str | None
    direction: Direction
    type: str
    count: int
    rows: int
    weight: float


def edge_rows(
    graph: Graph, number: int, ticks: tuple[float, float] | None, where: str | None, limit: int
) -> EdgeRows:
    check_edge_number(graph, number)
    check_limit(limit)
    table, rows, clock = all_rows(graph), graph.rows, graph.clock
    if ticks is not None:
        first, stop = (int(bound[0]) for bound in rows_between(graph, *ticks, np.array([number])))
    else:
        first, stop = (
            (number, number + 1) if rows.starts is None else rows.starts[number : number + 2].tolist()
        )
    chosen = np.arange(first, stop)
    if where is not None:
        chosen = chosen[_meeting(graph, where, chosen)]
    shown = chosen[:limit]

    def times(of_rows: NDArray[np.float64] | None) -> list[str | float | None]:
        if clock is None or of_rows is None:
            return [None] * len(shown)
        return [clock.plain(tick) for tick in of_rows[shown].tolist()]

    names, values = (
        rows.attributes.columns,
        [rows.read(column, shown).to_list() for column in rows.attributes],
    )
    columns = zip(
        *(picked(graph.ids, ends).to_list() for ends in table.ends(shown)),
        rows.weight[shown].tolist(),
        times(table.time),
        times(table.end),
        (rows.position[shown] + 1 if rows.line is None else rows.line[shown]).tolist(),
        *values,
        strict=True,
    )
    listed = [
        Row(
            source=source,
            target=target,
            weight=weight,
            time=time,
            end_time=end,
            line=line,
            attributes=plain_attributes(dict(zip(names, held, strict=True))),
        )
        for source, target, weight, time, end, line, *held in columns
    ]
    found = EdgeRows(count=len(chosen), rows=listed)
    return {**found, "warning": IMPORT_AGAIN} if graph.rows_lost else found


def _meeting(graph: Graph, condition: str, rows: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Which rows meet a condition on `e`."""
    check_text(condition, "where")
    query = resolve_query(f"()-[e]-() WHERE {condition}", graph, Options(events=True))
    meeting = np.ones(len(rows), np.bool_)
    for part in (*query.pattern.conditions, *query.row_filters.values()):
        if variables_of(part) - {"e"}:
            raise QueryError(f"where may only name the row, as e, and {condition!r:.80} names more.")
        meeting &= holds(part, graph, {"e": Entries(all_rows(graph), rows)})
    return meeting


def neighbors(
    graph: Graph, id: str, limit: int, label: str | None, direction: str | None, type: str | None
) -> list[Neighbor]:
    """A node's heaviest edges, of any kind or of one. The label "" stands for none."""
    check_limit(limit)
    neighbor, edge, way = _around(graph, id)
    fits = np.ones(len(edge), np.bool_)
    if label is not None:
        fits &= graph.label[edge] == (
            name_numbers(label, graph.label_names, "label")[0] if label else NO_LABEL
        )
    if direction is not None:
        if direction not in _DIRECTIONS:
            raise QueryError(f"direction must be 'out', 'in' or 'undirected', not {direction!r:.60}.")
        fits &= way == _DIRECTIONS.index(direction)
    if type is not None:
        fits &= graph.node_type[neighbor] == graph.type_names.index(
            known_name(type, graph.type_names, "type")
        )
    neighbor, edge = neighbor[fits], edge[fits]
    heaviest = np.argsort(-graph.weight[edge], kind="stable")[:limit]
    ends, edges = summarize_nodes(graph, neighbor[heaviest].tolist()), describe_edges(graph, edge[heaviest])
    return [Neighbor(node=end, edge=link) for end, link in zip(ends, edges, strict=True)]


def node_relations(graph: Graph, id: str) -> list[NodeRelation]:
    """The kinds of edge that a node has, the most numerous first."""
    neighbor, edge, way = _around(graph, id)
    shape = len(graph.label_names) + 1, len(_DIRECTIONS), len(graph.type_names)
    keys = np.ravel_multi_index((graph.label[edge] + 1, way, graph.node_type[neighbor]), shape)
    kinds, kind, counts = np.unique(keys, return_inverse=True, return_counts=True)
    starts, labels = graph.rows.starts, (None, *graph.label_names)
    rows = counts if starts is None else np.bincount(kind, starts[edge + 1] - starts[edge]).astype(np.int64)
    weights = np.nan_to_num(np.bincount(kind, graph.weight[edge]))
    columns = (column.tolist() for column in (*np.unravel_index(kinds, shape), counts, rows, weights))
    found = [
        NodeRelation(
            label=labels[label],
            direction=_DIRECTIONS[direction],
            type=graph.type_names[node_type],
            count=count,
            rows=row_count,
            weight=weight,
        )
        for label, direction, node_type, count, row_count, weight in zip(*columns, strict=True)
    ]
    return sorted(found, key=lambda relation: -relation["count"])


def _around(graph: Graph, id: str) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int64]]:
    """A node's neighbours, the edges to them, and each edge's place in `_DIRECTIONS`."""
    number = resolve_entity(graph, id)
    starts, neighbor, edge = adjacency(graph)
    neighbor, edge = (column[starts[number] : starts[number + 1]] for column in (neighbor, edge))
    return neighbor, edge, np.where(graph.directed[edge], graph.source[edge] != number, 2)
