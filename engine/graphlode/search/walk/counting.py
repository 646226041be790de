"""Counting the matches of a problem in which none is met twice, without listing them."""

from math import comb, perm

import numpy as np

from graphlode.search.walk import layout
from graphlode.search.walk.plans import node_plan
from graphlode.search.walk.running import counted, run_out
from graphlode.search.walk.sums import count_by_sums, mergings
from graphlode.search.walk.walk import Walk


def count_on(walk: Walk, through_time: bool) -> int:
    """A lower bound if the effort was stopped."""
    problem, all_edges = walk.problem, walk.problem.query.ranking.all_edges
    if _pairs_decide(walk):
        return _count_by_pairs(walk)
    sink = layout.COUNT if all_edges else layout.COUNT_ANY
    prepared, lanes = walk.whole_plan(sink, through_time)
    run_out(problem.effort, prepared, lanes)
    return counted(lanes)


def _pairs_decide(walk: Walk) -> bool:
    """Whether each mapping whose pairs of nodes are joined is exactly one match."""
    problem = walk.problem
    if problem.constrained or len(problem.bundles) < len(problem.strands):
        return False
    if any(check.edges for check in problem.checks.checks):
        return False
    return not problem.query.ranking.all_edges or all(
        each.most_entries < 2 for each in walk.bounds.lists.values()
    )


def _count_by_pairs(walk: Walk) -> int:
    """By sums where they serve, unless a walk ends sooner than they could all be set up."""
    effort, terms = walk.effort, mergings(walk.problem)
    if not terms:
        return _count_mappings(walk, np.inf)[0]
    walked = 0
    if len(terms) > 1:
        walked, finished = _count_mappings(
            walk, effort.work.steps + (len(terms) - 1) * effort.pace.steps_per_sum
        )
        if finished or not effort.complete:
            return walked
    mappings = count_by_sums(walk.problem, terms)
    if mappings is not None:
        return mappings // walk.mirrors.count
    return _count_mappings(walk, np.inf)[0] if effort.complete else walked


def _count_mappings(walk: Walk, last_step: float) -> tuple[int, bool]:
    """The number found by that step, and whether that is all.

    The last node is not walked, nor are its twins: n candidates for t of them are n choose t matches.
    """
    problem, order = walk.problem, walk.order
    tested = {node for check in problem.checks.checks for node in check.nodes}

    def leaf(node: int) -> object:
        strands = [problem.strands[number] for number in problem.strands_at[node]]
        if len(strands) > 1 or node in tested:
            return node
        return problem.domains[node], strands[0].other(node), strands[0].fit, strands[0].way_from(node)

    tallied, twins = len(order) > 1 and order[-1] not in tested, 1
    while tallied and twins + 1 < len(order) and leaf(order[-1 - twins]) == leaf(order[-1]):
        twins += 1
    prepared = node_plan(walk.bounds, walk.mirrors, layout.COUNT, nodes_only=len(order) + 1 - twins)
    prepared.set(tallied=tallied)
    lanes = walk.node_lanes(prepared)
    finished = run_out(problem.effort, prepared, lanes, last_step)
    if not (tallied and lanes):
        return counted(lanes), finished
    tally = np.sum([lane.tally for lane in lanes], axis=0)
    ways = comb if (order[-2], order[-1]) in walk.mirrors.lower_nodes else perm
    return sum(int(tally[free]) * ways(free, twins) for free in np.flatnonzero(tally).tolist()), finished
