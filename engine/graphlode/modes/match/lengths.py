"""Which lengths of a path to search for the top K, and in what order."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from graphlode.modes.match.shortest import path_alone
from graphlode.query.model import Query
from graphlode.query.scoring import SUM
from graphlode.query.shapes import Shape, shapes, step_range
from graphlode.search.effort import Effort
from graphlode.search.walk.lists import pair_lists, reach
from graphlode.search.walk.problem import build_problem

FEW_ENDS = 100
"""A path with an end among so few nodes is bounded better by its distances to them than by sorted lists."""
_FEW_STEPS = 7
_ROUNDING = 1e-12


def hopeful_shapes(effort: Effort, query: Query, score_to_beat: Callable[[], float]) -> Iterator[Shape]:
    """The shapes of a query without shortest paths, but for those that cannot beat the score any more."""
    ranking, most = query.ranking, sum(step_range(edge).stop - 1 for edge in query.pattern.edges)
    by_sum = ranking.aggregate == "sum" and not query.order
    if by_sum and ranking.lowest and most > _FEW_STEPS and (bounds := _bounds_by_length(effort, query)):
        for length in step_range(query.pattern.edges[0]):
            if bounds.get(length, np.inf) > score_to_beat():
                yield from shapes(query, effort.graph, {0: length})
        return
    # Long paths have the greatest sums, which then rule out most short ones at a glance. Where they may be
    # very long, the short ones go first, so that a search that is stopped has found some.
    yield from shapes(query, effort.graph, longest_first=by_sum and not ranking.lowest and most <= _FEW_STEPS)


def _bounds_by_length(effort: Effort, query: Query) -> dict[int, float]:
    """For a pattern that is one path with few ends: the best walk of each length from two steps on."""
    if len(query.pattern.edges) > 1:
        return {}
    shape = Shape(path_alone(query, 0), (3,))
    shape.decide_constants(effort.graph)
    problem, passed = build_problem(effort, shape.query), list(map(shape.place_of, shape.passed[0]))
    first, inner, _, last = (problem.domains[place] for place in passed)
    if min(first.size, last.size) > FEW_ENDS:
        return {}
    # Only the last step is free of what `prev` asks of the one before it.
    links = [link._replace(fit=problem.links[-1].fit) for link in problem.links]
    leaving, passing, arriving = map(partial(pair_lists, problem), links, passed)
    is_first, is_inner, is_last = (each.mask(effort.graph.node_count) for each in (first, inner, last))
    to_end, bounds = reach(arriving, np.where(is_last, 0.0, -np.inf), SUM), {}
    for length in range(2, step_range(query.pattern.edges[0]).stop):
        to_end[~is_inner] = -np.inf
        best = reach(leaving, to_end, SUM)[is_first].max(initial=-np.inf)
        bounds[length], to_end = best * (1 + _ROUNDING * np.sign(best)), reach(passing, to_end, SUM)
    return bounds
