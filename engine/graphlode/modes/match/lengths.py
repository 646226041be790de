"""Which lengths of a path to search for the top K, and in what order."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from graphlode.modes.match.leaders import Leaders
from graphlode.modes.match.shortest import path_alone
from graphlode.query.model import Query
from graphlode.query.scoring import SUM
from graphlode.query.shapes import Shape, shapes, step_range
from graphlode.search.effort import Effort
from graphlode.search.planning import FEW_ENDS
from graphlode.search.problem import state_problem
from graphlode.search.walk.bounds import best_onward
from graphlode.search.walk.lists import pair_lists
from graphlode.search.walk.walk import walkable

_FEW_STEPS = 7
_ROUNDING = 1e-12


def hopeful_shapes(effort: Effort, query: Query, leaders: Leaders) -> Iterator[Shape]:
    """The shapes of a query without shortest paths, but for those that can no longer beat the leaders."""
    ranking, most = query.ranking, sum(step_range(edge).stop - 1 for edge in query.pattern.edges)
    by_sum = ranking.aggregate == "sum" and not query.order
    if by_sum and ranking.lowest and most > _FEW_STEPS and (bounds := _bounds_by_length(effort, query)):
        for length in step_range(query.pattern.edges[0]):
            if bounds.get(length, np.inf) > leaders.score_to_beat:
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
    problem, passed = walkable(state_problem(effort, shape.query)), list(map(shape.place_of, shape.passed[0]))
    first, inner, _, last = (problem.domains[place] for place in passed)
    if min(first.size, last.size) > FEW_ENDS:
        return {}
    # Only the last step is free of what `prev` asks of the one before it.
    strands = [
        replace(strand, kind=problem.strands[-1].kind, table=problem.strands[-1].table)
        for strand in problem.strands
    ]
    leaving, passing, arriving = map(partial(pair_lists, problem), strands, passed)
    is_first, is_inner, is_last = (each.among_all() for each in (first, inner, last))
    to_end, bounds = best_onward(arriving, np.where(is_last, 0.0, -np.inf), SUM), {}
    for length in range(2, step_range(query.pattern.edges[0]).stop):
        to_end[~is_inner] = -np.inf
        best = best_onward(leaving, to_end, SUM)[is_first].max(initial=-np.inf)
        bounds[length], to_end = best * (1 + _ROUNDING * np.sign(best)), best_onward(passing, to_end, SUM)
    return bounds
