"""Runs of the plan by weight whose order is exact, even where sums of floats overflow or cancel."""

import math
import time
from collections.abc import Callable

import numpy as np

from graphlode.query.model import MAX_K
from graphlode.search.by_weight.driver import Driver
from graphlode.search.by_weight.links import EdgeValues, Linked, link_problem
from graphlode.search.by_weight.top import Ranked, new_top
from graphlode.search.problem import Problem
from graphlode.search.rounding import SHRINK, Extremes, cancellation, may_overflow, too_wide_a_range
from graphlode.search.work import Work

Report = Callable[[Callable[[], Ranked]], None]
"""Is handed a way to get the best so far, whenever those are at rest."""


class ExactRuns:
    """Making one builds the indexes that it needs, and raises Cancelled if that is stopped."""

    def __init__(self, problem: Problem, edge_values: EdgeValues, work: Work) -> None:
        effort, began = problem.effort, time.perf_counter()
        index = effort.indexes.metapaths(problem.query.ranking.measure, effort.depth, effort.deadline.control)
        in_triangles = set() if edge_values else _sides_to_look_up(problem)
        work.started += time.perf_counter() - began  # Building an index is no part of the search's time.
        self._problem, self._scale = link_problem(problem, edge_values, in_triangles), 1.0
        if may_overflow(_extremes(self._problem)):
            self._problem, self._scale = link_problem(problem, edge_values, in_triangles, SHRINK), SHRINK
        self.driver = Driver(self._problem, index, work)

    def best(self, wanted: int, floor: float, report: Report) -> tuple[Ranked, bool]:
        """The best matches above the floor, and whether the search came to its end."""
        problem, floor = self._problem, floor * self._scale
        best, complete = self._run(wanted, floor, report)
        error = cancellation(_extremes(problem), [link.relation.score for link in problem.links], best.scores)
        if error and complete:
            # Sums may be off by the error, so all that come near the last are added up again, exactly.
            if len(best.scores) == wanted:
                best, complete = self._run(MAX_K + 1, max(floor, best.scores[-1] - 2 * error), report)
            if len(best.scores) > MAX_K:
                raise too_wide_a_range()
            best = _exactly(problem, best).take(slice(wanted))
        return self._unscaled(best), complete

    def _run(self, wanted: int, floor: float, report: Report) -> tuple[Ranked, bool]:
        top = new_top(wanted, len(self._problem.domains) + len(self._problem.strands), floor)
        complete = self.driver.run(top, lambda: report(lambda: self._unscaled(top.ranked())))
        self._problem.effort.complete &= complete
        return top.ranked(), complete

    def _unscaled(self, ranked: Ranked) -> Ranked:
        with np.errstate(over="ignore"):
            return ranked._replace(scores=ranked.scores / self._scale)


def _sides_to_look_up(problem: Problem) -> set[frozenset[int]]:
    """The pairs of nodes that are a side of a triangle, if the triangle index pays. It is then built.

    This does not depend on whether it is built already, so that a search repeats exactly.
    """
    effort, graph, pairs = problem.effort, problem.effort.graph, problem.bundles
    if not effort.strategy.tightens or graph.edge_count < effort.pace.edges_worth_triangles:
        return set()
    # A pin leaves little to search, and a part of a network is seldom searched often enough to pay.
    if graph.origin is not None or any(node.pin is not None for node in problem.pattern.nodes):
        return set()
    sides = {pair for pair in pairs if any(pair ^ other in pairs for other in pairs)}
    if not sides or effort.indexes.share_in_triangles > effort.pace.most_in_triangles:
        return set()
    effort.indexes.triangles(effort.deadline.control)
    return sides


def _extremes(problem: Linked) -> Extremes:
    """Those of each link's score, if the ranking is a sum of them."""
    scores = [link.relation.score for link in problem.links] if problem.adds_up else []
    return [(float(score[-1]), float(score[0])) for score in scores if len(score)]


def _exactly(problem: Linked, ranked: Ranked) -> Ranked:
    """The same matches, scored and ordered by sums that are rounded only once."""
    indexes, ranking, terms = problem.effort.indexes, problem.query.ranking, []
    for position, (strand, fit) in enumerate(zip(problem.strands, problem.fits, strict=True)):
        edges, sources = ranked.taken[:, len(problem.domains) + position], ranked.taken[:, strand.source]
        values = (
            fit.own.of(indexes.graph, edges, sources) if fit.own else indexes.values(ranking.measure)[edges]
        )
        terms.append(ranking.searched(values, fit.importance, fit.target))
    scores = np.array([math.fsum(row) for row in np.stack(terms, axis=1).tolist()])
    return Ranked(scores, ranked.taken).take(np.argsort(-scores, kind="stable"))
