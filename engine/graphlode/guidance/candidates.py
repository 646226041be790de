"""How many network nodes and edges could stand at each place of a drawing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from graphlode.index.links import label_codes
from graphlode.network.graph import Graph
from graphlode.pattern.model import Condition, Pattern, PatternEdge, PatternNode, variables_of
from graphlode.pattern.tree import calls
from graphlode.query.conditions import entry_table
from graphlode.query.evaluate import Entries, holds
from graphlode.query.model import Options, Query
from graphlode.query.query import resolve_drawing
from graphlode.search.domains import domain_of
from graphlode.search.elements import anonymous

Mask = NDArray[np.bool_]


class Candidates(TypedDict):
    nodes: dict[str, int]
    edges: list[int]


def candidates(graph: Graph, pattern: Pattern | str, options: Options | None = None) -> Candidates:
    """Counts for each node by variable, and for each edge in order. The drawing may be unfinished.

    An edge's candidates fit it, and their ends fit its ends' own types, pins and conditions. A path's are
    the edges that could be one of its steps. A node's candidates fit it and have such an edge for each of
    its pattern edges. The counts look no further, so that a zero stays where its cause is.
    """
    query = resolve_drawing(pattern, graph, options)
    fitting = {node.variable: _fitting_nodes(graph, query.pattern, node) for node in query.pattern.nodes}
    linked = {variable: mask.copy() for variable, mask in fitting.items()}
    edge_counts = []
    for edge in query.pattern.edges:
        sources, targets = fitting[edge.source], fitting[edge.target]
        if edge.steps and edge.steps[1] != 1:
            sources = targets = np.ones_like(sources)
        elif edge.source == edge.target:
            sources = targets = np.zeros_like(sources)
        count, as_source, as_target = _fitting_edges(graph, query, edge, sources, targets)
        if not edge.steps or edge.steps[0]:
            linked[edge.source] &= as_source
            linked[edge.target] &= as_target
        edge_counts.append(count)
    node_counts = {variable: int(np.count_nonzero(mask)) for variable, mask in linked.items()}
    return {"nodes": node_counts, "edges": edge_counts}


def _own_conditions(pattern: Pattern, variable: str | None) -> list[Condition]:
    return [
        each for each in pattern.conditions if variables_of(each) == {variable} and not calls(each, "prev")
    ]


def _fitting_nodes(graph: Graph, pattern: Pattern, node: PatternNode) -> Mask:
    # A pin that names no node is still being typed.
    node = replace(node, pin=None) if node.pin is not None and graph.find_id(node.pin) is None else node
    return domain_of(
        graph, node, anonymous(_own_conditions(pattern, node.variable), node.variable)
    ).among_all()


def _edge_ranges(graph: Graph, sources: Mask, targets: Mask) -> Iterator[tuple[int, int]]:
    """The edge lists between types that have a candidate, with neighbouring lists joined."""
    if not graph.edge_count:
        return
    at_source, at_target = (
        np.logical_or.reduceat(mask, graph.type_starts[:-1]) for mask in (sources, targets)
    )
    low, high = graph.list_types.T
    wanted = (at_source[low] & at_target[high]) | (at_source[high] & at_target[low])
    bounds = graph.list_starts[np.flatnonzero(np.diff(wanted, prepend=False, append=False))].tolist()
    yield from zip(bounds[::2], bounds[1::2], strict=True)


def _meeting_conditions(graph: Graph, query: Query, variable: str, start: int, stop: int) -> Mask:
    """Which of a run of edges have an entry, a total or a row, that meets the variable's own conditions."""
    table = entry_table(graph, query, variable)
    starts = None if table.one_an_edge else table.starts[start : stop + 1]
    run = slice(start, stop) if starts is None else slice(int(starts[0]), int(starts[-1]))
    fits = np.ones(run.stop - run.start, np.bool_) if table.keep is None else table.rows[run] > 0
    for condition in _own_conditions(query.pattern, variable):
        fits &= holds(condition, graph, {variable: Entries(table, run)})
    return fits if starts is None else np.logical_or.reduceat(fits, starts[:-1] - starts[0])


def _fitting_edges(
    graph: Graph, query: Query, edge: PatternEdge, sources: Mask, targets: Mask
) -> tuple[int, Mask, Mask]:
    """How many network edges fit, and the nodes that they offer to the pattern edge's two ends."""
    count, as_source, as_target = 0, np.zeros_like(sources), np.zeros_like(targets)
    for start, stop in _edge_ranges(graph, sources, targets):
        first, second = graph.source[start:stop], graph.target[start:stop]
        fits = first != second
        if edge.labels:
            fits &= np.isin(graph.label[start:stop], label_codes(graph, edge.labels))
        if edge.variable and start < stop:
            fits &= _meeting_conditions(graph, query, edge.variable, start, stop)
        along = fits & sources.take(first) & targets.take(second)
        against = fits & sources.take(second) & targets.take(first)
        if edge.directed:
            against &= ~graph.directed[start:stop]
        count += int(np.count_nonzero(along | against))
        for way, near, far in ((along, first, second), (against, second, first)):
            rows = np.flatnonzero(way)
            as_source[near.take(rows)] = as_target[far.take(rows)] = True
    return count, as_source, as_target
