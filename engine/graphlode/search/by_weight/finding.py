"""The K best matches of a problem on totals: where the plan by weight begins."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Cancelled
from graphlode.query.model import MAX_K
from graphlode.search.by_weight.driver import Driver
from graphlode.search.by_weight.links import EdgeValues, Linked, link_problem
from graphlode.search.by_weight.top import Ranked, new_top
from graphlode.search.problem import Problem
from graphlode.search.rounding import SHRINK, Extremes, cancellation, may_overflow, too_wide_a_range
from graphlode.search.sinks import first_disjoint
from graphlode.search.work import Work


class Found(NamedTuple):
    """Matches by number, best first. Columns follow the pattern's order."""

    nodes: NDArray[np.int32]
    edges: NDArray[np.int32]
    scores: NDArray[np.float64]
    """As the search maximises them: see `Ranking.searched`."""
    complete: bool
    work: Work

    @property
    def taken(self) -> NDArray[np.int32]:
        return np.concatenate([self.nodes, self.edges], axis=1)


def best_by_weight(
    problem: Problem,
    k: int,
    floor: float = -np.inf,
    on_progress: Callable[[Found], None] | None = None,
    edge_values: EdgeValues = (),
) -> Found:
    """The best K matches that score above `floor`, whatever the problem's late conditions say of them."""
    effort, ranking, size = problem.effort, problem.query.ranking, len(problem.domains)
    work, scale, began = Work(effort.work.started, grown_by_size=[0] * (size - 1)), 1.0, time.perf_counter()
    free = [position for position, node in enumerate(problem.pattern.nodes) if node.pin is None]
    kept = Ranked(np.empty(0), np.empty((0, size + len(problem.strands)), np.int32))

    def extended(more: Ranked) -> Ranked:
        if not ranking.disjoint:
            return more
        picked = more.take(first_disjoint(more.taken[:, free].tolist(), k - len(kept.scores)))
        return Ranked(np.append(kept.scores, picked.scores), np.vstack([kept.taken, picked.taken]))

    def found(ranked: Ranked, complete: bool) -> Found:
        with np.errstate(over="ignore"):
            return Found(
                ranked.taken[:, :size], ranked.taken[:, size:], ranked.scores / scale, complete, work
            )

    def run(wanted: int, floor: float) -> tuple[Ranked, bool]:
        def report() -> None:
            if on_progress:
                on_progress(found(extended(top.ranked()).take(slice(k)), False))

        top = new_top(wanted, kept.taken.shape[1], floor)
        complete = driver.run(top, report)
        effort.complete &= complete
        return top.ranked(), complete

    try:
        index = effort.indexes.metapaths(ranking.measure, effort.depth, effort.deadline.control)
        in_triangles = set() if edge_values else _sides_to_look_up(problem)
    except Cancelled:
        effort.complete = False
        return found(kept, False)
    work.started += time.perf_counter() - began  # Building an index is no part of the search's time.
    linked = link_problem(problem, edge_values, in_triangles)
    if may_overflow(_extremes(linked)):
        linked, scale = link_problem(problem, edge_values, in_triangles, SHRINK), SHRINK
    driver, wanted = Driver(linked, index, work), min(MAX_K, 2 * k) if ranking.disjoint else k
    while True:
        before = work.steps
        best, complete = run(wanted, floor * scale)
        error = cancellation(_extremes(linked), [link.relation.score for link in linked.links], best.scores)
        if error and complete:
            # Sums may be off by the error, so all that come near the last are added up again, exactly.
            if len(best.scores) == wanted:
                best, complete = run(MAX_K + 1, max(floor * scale, best.scores[-1] - 2 * error))
            if len(best.scores) > MAX_K:
                raise too_wide_a_range()
            best = _exactly(linked, best).take(slice(wanted))
        known, kept = len(kept.scores), extended(best)
        if not (complete and ranking.disjoint and free) or len(kept.scores) == k or len(best.scores) < wanted:
            return found(kept, complete)
        driver.forbid(kept.taken[known:, free].ravel(), but_at=set(range(size)).difference(free))
        was_long = work.steps - before > effort.pace.patience
        wanted = _next_wanted(wanted, len(kept.scores) - known, k - len(kept.scores), was_long)


def _next_wanted(wanted: int, gained: int, missing: int, was_long: bool) -> int:
    """A disjoint search asks for more than it needs, since any of those that share no node save it a run.

    A long run that gains just one match was only slowed by asking for more.
    """
    if was_long and gained == 1:
        return max(wanted // 4, missing // 2, 1)
    return min(MAX_K, 2 * wanted, 64 + 4 * missing)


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
