"""Which plan a problem gets. Any that applies gives the same answer, but their costs differ widely."""

import numpy as np

from graphlode.network.times import time_extent
from graphlode.query.model import Query
from graphlode.search.problem import Problem
from graphlode.search.strategies import Approach
from graphlode.search.walk.onward import is_ordered_ring

FEW_ENDS = 100
"""A path with an end among so few nodes is bounded better by its distances to them than by sorted lists."""
# Pair lists of up to so many rows are built sooner than lists in time.
_FEW_ROWS = 5_000_000
_ROWS_PER_SPARSE_EDGE = 1.5


def ranks_totals(query: Query) -> bool:
    """Whether the answer is the mappings with the best totals, which lists sorted by weight can give."""
    return bool(query.pattern.edges) and not (query.events or query.order or query.ranking.all_edges)


def approach_to_rank(problem: Problem, has_paths: bool) -> Approach:
    """For the top K. `has_paths` says that the problem is one of the shapes of a query with paths."""
    # Those who share the seeds must all take them in one order, which only this approach has.
    if problem.effort.is_shared:
        return Approach.NODES_FIRST
    sizes, nodes = [domain.size for domain in problem.domains], problem.effort.graph.node_count
    if ranks_totals(problem.query) and not problem.late_conditions:
        # Matches of several shapes must be told apart from each other, which one shape's list cannot do.
        walks = has_paths and (problem.query.ranking.disjoint or min(sizes) <= min(FEW_ENDS, nodes // 4))
        return Approach.NODES_FIRST if walks else Approach.BY_WEIGHT
    if not _suits_time(problem):
        return Approach.NODES_FIRST
    # The ring's bounds know nothing of what the nodes must be, and so serve only where most nodes fit.
    return (
        Approach.ORDERED_RING
        if 2 * min(sizes) > nodes and is_ordered_ring(problem)
        else Approach.THROUGH_TIME
    )


def approach_to_list(problem: Problem) -> Approach:
    """For all matches.

    A walk through time meets one mapping's choices of rows far apart, and so serves only if all are wanted.
    """
    return (
        Approach.THROUGH_TIME
        if problem.query.ranking.all_edges and _suits_time(problem)
        else Approach.NODES_FIRST
    )


def approach_to_any_choice(problem: Problem) -> Approach:
    """For a count in which all of a mapping's choices of rows are the same match.

    Through time each choice is met and the repeats are removed, which pays where edges have few rows.
    """
    in_time = not problem.effort.is_shared and _suits_time(problem) and is_sparse(problem)
    return Approach.THROUGH_TIME if in_time else Approach.NODES_FIRST


def is_sparse(problem: Problem) -> bool:
    return _rows_per_edge(problem) <= _ROWS_PER_SPARSE_EDGE


def _rows_per_edge(problem: Problem) -> float:
    return max(len(strand.fit.score) for strand in problem.strands) / max(problem.effort.graph.edge_count, 1)


def _suits_time(problem: Problem) -> bool:
    """Whether windows of time cut the choices down further than pairs of nodes do."""
    graph, densest, within = problem.effort.graph, problem.effort.pace.densest, problem.query.within
    if problem.hopeless or problem.scores_nodes or not problem.constrained:
        return False
    is_pinned = min(domain.size for domain in problem.domains) == 1
    if is_pinned and len(graph.rows) < _FEW_ROWS and densest < np.inf:
        return False
    first, last = time_extent(graph)
    widths = problem.gaps["most"] - problem.gaps["least"] + np.diag([np.inf] * len(problem.strands))
    width = min(float(widths.min(axis=0).max()), np.inf if within is None else within)
    share = min(1.0, width / (last - first)) if last > first else 1.0
    return _rows_per_edge(problem) * share <= densest
