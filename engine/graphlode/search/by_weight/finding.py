"""The K best matches of a problem on totals: where the plan by weight begins."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Cancelled
from graphlode.query.model import MAX_K
from graphlode.search.by_weight.exact_runs import ExactRuns
from graphlode.search.by_weight.links import EdgeValues
from graphlode.search.by_weight.top import Ranked
from graphlode.search.problem import Problem
from graphlode.search.sinks import first_disjoint
from graphlode.search.strategies import Approach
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
    size, work = len(problem.domains), Work(problem.effort.work.started, approaches={Approach.BY_WEIGHT})
    work.grown_by_size = [0] * (size - 1)
    free = [position for position, node in enumerate(problem.pattern.nodes) if node.pin is None]
    kept = Ranked(np.empty(0), np.empty((0, size + len(problem.strands)), np.int32))
    disjoint = problem.query.ranking.disjoint

    def extended(more: Ranked) -> Ranked:
        if not disjoint:
            return more.take(slice(k))
        picked = more.take(first_disjoint(more.taken[:, free].tolist(), k - len(kept.scores)))
        return Ranked(np.append(kept.scores, picked.scores), np.vstack([kept.taken, picked.taken]))

    def found(ranked: Ranked, complete: bool) -> Found:
        return Found(ranked.taken[:, :size], ranked.taken[:, size:], ranked.scores, complete, work)

    def report(so_far: Callable[[], Ranked]) -> None:
        if on_progress:
            on_progress(found(extended(so_far()), False))

    try:
        runs = ExactRuns(problem, edge_values, work)
    except Cancelled:
        problem.effort.complete = False
        return found(kept, False)
    # Only a disjoint search goes round again, without the nodes that it has picked.
    wanted = min(MAX_K, 2 * k) if disjoint else k
    while True:
        before = work.steps
        best, complete = runs.best(wanted, floor, report)
        known, kept = len(kept.scores), extended(best)
        if not (complete and disjoint and free) or len(kept.scores) == k or len(best.scores) < wanted:
            return found(kept, complete)
        runs.driver.forbid(kept.taken[known:, free].ravel(), but_at=set(range(size)).difference(free))
        was_long = work.steps - before > problem.effort.pace.patience
        wanted = _next_wanted(wanted, len(kept.scores) - known, k - len(kept.scores), was_long)


def _next_wanted(wanted: int, gained: int, missing: int, was_long: bool) -> int:
    """A disjoint search asks for more than it needs, since any of those that share no node save it a run.

    A long run that gains just one match was only slowed by asking for more.
    """
    if was_long and gained == 1:
        return max(wanted // 4, missing // 2, 1)
    return min(MAX_K, 2 * wanted, 64 + 4 * missing)
