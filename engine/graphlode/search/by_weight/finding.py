"""The K best matches of a pattern over edges' totals, by number: the search's one entrance."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Cancelled, Deadline
from graphlode.dicts import Stats
from graphlode.errors import QueryError
from graphlode.index.indexes import Indexes
from graphlode.pattern.model import Pattern
from graphlode.query.model import MAX_K
from graphlode.query.passes.settings import check_k, check_ranking
from graphlode.query.scoring import Ranking
from graphlode.search.by_weight.driver import Search
from graphlode.search.by_weight.problem import EdgeValues, Problem, build_problem, own_values, triangle_sides
from graphlode.search.by_weight.top import new_top
from graphlode.search.rounding import SHRINK, Extremes, cancellation, may_overflow, too_wide_a_range
from graphlode.search.strategies import Strategy, strategy_named
from graphlode.search.work import Work


class Found(NamedTuple):
    """Matches by number, best first. Columns follow the pattern's order."""

    nodes: NDArray[np.int32]
    edges: NDArray[np.int32]
    scores: NDArray[np.float64]
    """As the search maximises them: see `Ranking.searched`."""
    complete: bool
    stats: Stats


class Ranked(NamedTuple):
    scores: NDArray[np.float64]
    taken: NDArray[np.int32]
    """For each match its nodes, and then its edges."""

    def take(self, places: Any) -> "Ranked":
        return Ranked(self.scores[places], self.taken[places])


def nothing_found(pattern: Pattern) -> Found:
    nodes, edges = (np.empty((0, len(part)), np.int32) for part in (pattern.nodes, pattern.edges))
    stats = Work(np.zeros(len(pattern.nodes), np.int64)).to_dict()
    return Found(nodes, edges, np.empty(0), False, {"seconds": 0.0, **stats})


def find_matches(
    indexes: Indexes,
    pattern: Pattern,
    ranking: Ranking,
    k: int,
    deadline: Deadline,
    *,
    d: int = 2,
    floor: float = -np.inf,
    edge_values: EdgeValues = (),
    strategy: str | Strategy = "rwm",
    threads: int | None = None,
    on_progress: Callable[[Found], None] | None = None,
) -> Found:
    """The best K matches of a resolved pattern that score above `floor`."""
    k, switches = check_k(k), strategy_named(strategy)
    check_ranking(pattern, ranking)
    if threads is not None and (not isinstance(threads, int) or threads < 1):
        raise QueryError(f"threads must be a whole number of at least 1, not {threads!r}.")
    try:
        index = indexes.metapaths(ranking.measure, d, deadline.control)
        in_triangles = _sides_to_look_up(indexes, pattern, edge_values, switches, deadline)
    except Cancelled:
        return nothing_found(pattern)
    started = time.perf_counter()
    problem, scale = build_problem(indexes, pattern, ranking, edge_values, in_triangles), 1.0
    if may_overflow(_extremes(problem)):
        scale = SHRINK
        edges = tuple(replace(edge, importance=edge.importance * scale) for edge in pattern.edges)
        problem = build_problem(indexes, replace(pattern, edges=edges), ranking, edge_values, in_triangles)
    search, size = Search(indexes, problem, index, d, switches, threads), len(pattern.nodes)
    free = [position for position, node in enumerate(pattern.nodes) if node.pin is None]
    kept = Ranked(np.empty(0), np.empty((0, size + len(pattern.edges)), np.int32))

    def extended(more: Ranked) -> Ranked:
        if not ranking.disjoint:
            return more
        picked = more.take(_first_disjoint(more.taken[:, free], k - len(kept.scores)))
        return Ranked(np.append(kept.scores, picked.scores), np.vstack([kept.taken, picked.taken]))

    def found(ranked: Ranked, complete: bool) -> Found:
        stats = {"seconds": time.perf_counter() - started, **search.work.to_dict()}
        with np.errstate(over="ignore"):
            return Found(
                ranked.taken[:, :size], ranked.taken[:, size:], ranked.scores / scale, complete, stats
            )

    def run(wanted: int, floor: float) -> tuple[Ranked, bool]:
        def report() -> None:
            if on_progress:
                on_progress(found(extended(Ranked(*top.ranked())).take(slice(k)), False))

        top = new_top(wanted, kept.taken.shape[1], floor)
        complete = search.run(top, deadline, report)
        return Ranked(*top.ranked()), complete

    wanted = min(MAX_K, 2 * k) if ranking.disjoint else k
    while True:
        before = search.work.steps
        best, complete = run(wanted, floor * scale)
        error = cancellation(_extremes(problem), [link.relation.score for link in problem.links], best.scores)
        if error and complete:
            # Sums may be off by the error, so all that come near the last are added up again, exactly.
            if len(best.scores) == wanted:
                best, complete = run(MAX_K + 1, max(floor * scale, best.scores[-1] - 2 * error))
            if len(best.scores) > MAX_K:
                raise too_wide_a_range()
            best = _exactly(indexes, problem, edge_values, best).take(slice(wanted))
        known, kept = len(kept.scores), extended(best)
        if not (complete and ranking.disjoint and free) or len(kept.scores) == k or len(best.scores) < wanted:
            return found(kept, complete)
        search.forbid(kept.taken[known:, free].ravel(), but_at=set(range(size)).difference(free))
        was_long = search.work.steps - before > switches.pace.patience
        wanted = _next_wanted(wanted, len(kept.scores) - known, k - len(kept.scores), was_long)


def _next_wanted(wanted: int, gained: int, missing: int, was_long: bool) -> int:
    """A disjoint search asks for more than it needs, since any of those that share no node save it a run.

    A long run that gains just one match was only slowed by asking for more.
    """
    if was_long and gained == 1:
        return max(wanted // 4, missing // 2, 1)
    return min(MAX_K, 2 * wanted, 64 + 4 * missing)


def _sides_to_look_up(
    indexes: Indexes, pattern: Pattern, edge_values: EdgeValues, strategy: Strategy, deadline: Deadline
) -> set[frozenset[str]]:
    """The pattern's triangle sides, if the triangle index is worth having. It is then built.

    This does not depend on whether it is built already, so that a search repeats exactly.
    """
    graph, pace = indexes.graph, strategy.pace
    # A pin leaves little to search, and a part of a network is seldom searched often enough to pay.
    passing = graph.origin is not None or any(isinstance(values, np.ndarray) for values in edge_values)
    if passing or not strategy.tightens or graph.edge_count < pace.edges_worth_triangles:
        return set()
    sides = set() if any(node.pin is not None for node in pattern.nodes) else triangle_sides(pattern)
    if not sides or indexes.share_in_triangles > pace.most_in_triangles:
        return set()
    indexes.triangles(deadline.control)
    return sides


def _extremes(problem: Problem) -> Extremes:
    """Those of each link's score, if the ranking is a sum of them."""
    scores = [link.relation.score for link in problem.links] if problem.ranking.aggregate == "sum" else []
    return [(float(score[-1]), float(score[0])) for score in scores if len(score)]


def _exactly(indexes: Indexes, problem: Problem, edge_values: EdgeValues, ranked: Ranked) -> Ranked:
    """The same matches, scored and ordered by sums that are rounded only once."""
    pattern, ranking, terms = problem.pattern, problem.ranking, []
    place = {node.variable: position for position, node in enumerate(pattern.nodes)}
    for position, (edge, own) in enumerate(zip_longest(pattern.edges, own_values(edge_values))):
        edges, sources = ranked.taken[:, len(place) + position], ranked.taken[:, place[edge.source]]
        values = own.of(indexes.graph, edges, sources) if own else indexes.values(ranking.measure)[edges]
        terms.append(ranking.searched(values, edge.importance, edge.target_weight))
    scores = np.array([math.fsum(row) for row in np.stack(terms, axis=1).tolist()])
    return Ranked(scores, ranked.taken).take(np.argsort(-scores, kind="stable"))


def _first_disjoint(nodes: NDArray[np.int32], limit: int) -> list[int]:
    """Going down a ranked list, each row that shares no node with those picked before it."""
    used: set[int] = set()
    picked: list[int] = []
    for position, row in enumerate(nodes.tolist()):
        if len(picked) < limit and used.isdisjoint(row):
            picked.append(position)
            used.update(row)
    return picked
