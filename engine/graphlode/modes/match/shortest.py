"""The shapes of a query, each with the shortest paths that it must take, if it asks for those."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import frozen
from graphlode.errors import PatternError
from graphlode.pattern.model import MAX_NODES, Call, In, Pattern, Variable, variables_of
from graphlode.pattern.tree import walk
from graphlode.pattern.write import edge_text
from graphlode.query.model import Query
from graphlode.query.scoring import Ranking
from graphlode.query.shapes import Shape, shapes, step_range
from graphlode.search.effort import Effort
from graphlode.search.keys import firsts
from graphlode.search.problem import Problem, state_problem
from graphlode.search.search import Search
from graphlode.search.walk.layers import Breadth, Paths, Steps
from graphlode.search.walk.walk import walkable

_PATHS_IN_A_BATCH = 50_000


def shortest_edge(query: Query) -> int | None:
    asked = [position for position, edge in enumerate(query.pattern.edges) if edge.shortest]
    if len(asked) > 1:
        raise PatternError(
            f"In {edge_text(query.pattern.edges[asked[1]])}: a pattern can have only one shortest path. "
            "Ask for each in a query of its own."
        )
    return asked[0] if asked else None


def shaped(
    effort: Effort, query: Query, plain: Iterator[Shape] | None = None
) -> Iterator[tuple[Shape, Paths | None]]:
    """A shape comes again, as the same object, with each further batch of shortest paths.

    `plain` can narrow or order the shapes of a query that asks for none.
    """
    position = shortest_edge(query)
    if position is None:
        ordered = shapes(query, effort.graph) if plain is None else plain
        found: Iterator[tuple[Shape, Paths | None]] = ((shape, None) for shape in ordered)
    else:
        found = _with_shortest(effort, query, position)
    for shape, paths in found:
        if effort.must_stop():
            return
        yield shape, paths


def _with_shortest(effort: Effort, query: Query, position: int) -> Iterator[tuple[Shape, Paths | None]]:
    edge = query.pattern.edges[position]
    if 0 in step_range(edge):
        yield from ((shape, None) for shape in shapes(query, effort.graph, {position: 0}))
        if edge.source == edge.target:
            return
    by_length: dict[int, list[Shape]] = {}
    for paths in _shortest_paths(effort, path_alone(query, position)):
        if (length := paths.edges.shape[1]) not in by_length:
            by_length[length] = list(shapes(query, effort.graph, {position: length}))
        yield from ((shape, paths) for shape in by_length[length])


def path_alone(query: Query, position: int) -> Query:
    """The path with the conditions on its ends, steps and inner nodes. Its length filters only afterwards."""
    edge, ranking = query.pattern.edges[position], query.ranking
    conditions = [
        condition
        for condition in query.pattern.conditions
        if variables_of(condition) <= {*edge.ends, edge.variable, edge.path}
        and not any(isinstance(part, Call) and part.function == "length" for part in walk(condition))
    ]
    nodes = tuple(node for node in query.pattern.nodes if node.variable in edge.ends)
    plain = Ranking(ranking.measure, ranking.aggregate, ranking.lowest, all_mappings=True)
    filters = {name: keep for name, keep in query.row_filters.items() if name == edge.variable}
    return replace(
        query, pattern=Pattern(nodes, (edge,), tuple(conditions)), ranking=plain, row_filters=filters
    )


def _shortest_paths(effort: Effort, query: Query) -> Iterator[Paths]:
    edge, shape = query.pattern.edges[0], Shape(query, (2,))
    shape.decide_constants(effort.graph)
    problem, lengths = walkable(state_problem(effort, shape.query)), step_range(edge)
    first, inner, last = map(shape.place_of, shape.passed[0])
    joint = (*problem.joint_conditions, *problem.late_conditions)
    step_by_step = all(variables_of(condition) <= set(edge.ends) for condition in joint)
    looks_back = any(
        isinstance(part, Call) and part.function == "prev"
        for each in query.pattern.conditions
        for part in walk(each)
    )
    most = min(lengths.stop, MAX_NODES) - 1
    if step_by_step and not (looks_back or problem.constrained) and lengths.start < 2 and first != last:
        return _batched(_breadth_first(problem, (first, inner, last), most, edge.shortest == "all"))
    return _by_length(effort, query, problem, (first, inner, last))


def _breadth_first(problem: Problem, places: tuple[int, int, int], most: int, every: bool) -> Iterator[Paths]:
    effort, graph, strand = problem.effort, problem.effort.graph, problem.strands[0]
    table, score = strand.fit.table, strand.fit.score
    first, inner, last = (problem.domains[place].among_all() for place in places)
    # One search serves all of the other ends, so it starts from the side that has fewer.
    turned = problem.domains[places[2]].size < problem.domains[places[0]].size
    starts, ends = (np.flatnonzero(last), first) if turned else (np.flatnonzero(first), last)
    way = strand.way_from(places[0]) * (-1 if turned else 1)
    of_edges = score if table.one_an_edge else np.maximum.reduceat(score, table.starts[:-1])
    search = Breadth(
        graph,
        Steps(frozen(graph.source), frozen(graph.directed), frozen(of_edges), way, problem.mode),
        inner,
        every,
    )
    if len(starts) == 1 == np.count_nonzero(ends):
        yield from search.between(int(starts[0]), int(ends.argmax()), most) if not ends[starts[0]] else ()
        return
    for start in starts.tolist():
        if effort.must_stop():
            return
        search.start(start)
        for _ in range(most):
            if not len(layer := search.advance()):
                break
            if len(reached := layer[ends[layer]]):
                for paths in search.paths_to(reached):
                    yield Paths(paths.nodes[:, ::-1], paths.edges[:, ::-1]) if turned else paths


def _batched(found: Iterator[Paths]) -> Iterator[Paths]:
    """Many small sets of paths as a few large ones."""
    waiting: defaultdict[int, list[Paths]] = defaultdict(list)
    held = 0

    def flush() -> Iterator[Paths]:
        for length in sorted(waiting):
            yield Paths(*map(np.concatenate, zip(*waiting.pop(length), strict=True)))

    for paths in found:
        waiting[paths.edges.shape[1]].append(paths)
        if (held := held + len(paths.nodes)) >= _PATHS_IN_A_BATCH:
            held = 0
            yield from flush()
    yield from flush()


def _by_length(
    effort: Effort, query: Query, relaxed: Problem, places: tuple[int, int, int]
) -> Iterator[Paths]:
    """Where a step depends on those before it, try each length in turn on the ends that are still apart."""
    edge, joined = query.pattern.edges[0], np.empty(0, np.int64)
    hoped, whole = _hoped_for(relaxed, places), replace(effort, share=(0, 1))
    for length in range(max(1, step_range(edge).start), step_range(edge).stop):
        asked = query
        if hoped is not None:
            if not len(hoped := np.setdiff1d(hoped, joined & 0xFFFFFFFF)):
                return
            apart = In(Call("number", (Variable(edge.ends[1]),)), tuple(hoped.tolist()))
            asked = replace(
                query, pattern=replace(query.pattern, conditions=(*query.pattern.conditions, apart))
            )
        for shape in shapes(asked, effort.graph, {0: length}):
            paths = _paths_not_yet_joined(Search(whole, shape), joined, edge.shortest == "all")
            if not whole.complete:
                effort.complete = False
                return
            joined = np.union1d(joined, _end_pairs(paths.nodes))
            yield from [paths] if len(paths.nodes) else []


def _hoped_for(problem: Problem, places: tuple[int, int, int]) -> NDArray[np.int64] | None:
    """For a path from one node, the ends that can be reached at all, in order of time if that is asked."""
    graph, strand, query = problem.effort.graph, problem.strands[0], problem.query
    first, inner, last = (problem.domains[place].among_all() for place in places)
    if np.count_nonzero(first) != 1:
        return None
    entries = np.flatnonzero(strand.fit.score > -np.inf)
    edges, way = strand.fit.table.edge[entries], strand.way_from(places[0])
    ordered = query.in_order and strand.fit.time is not None
    time = (
        strand.fit.time[entries] if ordered and strand.fit.time is not None else np.full(len(entries), np.nan)
    )
    arrival, reached = np.where(first, -np.inf, np.inf), np.zeros(graph.node_count, np.bool_)
    for _ in range(MAX_NODES):
        before = arrival.copy()
        for near, far, against in ((graph.source, graph.target, -1), (graph.target, graph.source, 1)):
            leaves = np.where(first | inner, before, np.inf)[near[edges]]
            late = time < leaves if query.allow_ties else time <= leaves
            usable = (leaves < np.inf) & ~late & (~graph.directed[edges] | (way != against))
            np.minimum.at(arrival, far[edges[usable]], np.fmax(time, leaves)[usable])
            reached[far[edges[usable]]] = True
        if np.array_equal(before, arrival):
            break
    return np.flatnonzero(reached & last)


def _end_pairs(nodes: NDArray[np.int32]) -> NDArray[np.int64]:
    return nodes[:, 0].astype(np.int64) << 32 | nodes[:, -1]


def _paths_not_yet_joined(search: Search, joined: NDArray[np.int64], every: bool) -> Paths:
    columns = [search.shape.place_of(variable) for variable in search.shape.passed[0]]
    kept = Paths(np.empty((0, len(columns)), np.int32), np.empty((0, len(columns) - 1), np.int32))
    scores = np.empty(0)
    for block, rows in search.mappings(search.rows()):
        new = ~np.isin(_end_pairs(block.nodes[:, columns]), joined)
        kept = Paths(
            np.concatenate([kept.nodes, block.nodes[new][:, columns]]),
            np.concatenate([kept.edges, block.edges[new]]),
        )
        scores = np.concatenate([scores, rows.scores[new]])
        if not every:
            order = np.lexsort((kept.edges.sum(axis=1), -scores))
            best = order[firsts(_end_pairs(kept.nodes)[order])]
            kept, scores = Paths(kept.nodes[best], kept.edges[best]), scores[best]
    return kept
