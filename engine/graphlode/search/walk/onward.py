"""For a ring in order of time: the most that the steps after each row can add, if it need not close.

Few such chains come near the best rings, so these bounds leave little to walk. Without them, a ring that has
no span to narrow it would be grown from every heavy row.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address, frozen, kernel
from graphlode.query.scoring import combine, fold, fold_columns
from graphlode.search.problem import Problem
from graphlode.search.strands import BACKWARD, FORWARD, Fit
from graphlode.search.walk.time_lists import time_lists
from graphlode.search.walk.windows import first_from

Bounds = NDArray[np.float64]


def is_ordered_ring(problem: Problem) -> bool:
    """Whether each edge starts where the one before ends, and later, with no limit on how much later."""
    strands = problem.strands
    return (
        len(strands) == len(problem.domains) > 2
        and all(strand.directed and not strand.fit.untimed for strand in strands)
        and all(one.target == other.source for one, other in pairwise([*strands, strands[0]]))
        and bool((np.diagonal(problem.gaps["least"], 1) >= 0).all())
        and not problem.spanned
        and bool(problem.effort.once("all directed", problem.effort.graph.directed.all))
    )


def onward_bounds(problem: Problem) -> list[Bounds]:
    """For each edge, a bound for each of its entries on all later edges."""
    fits = tuple(strand.fit for strand in problem.strands)
    bounds = [_best_chain(problem, fits[edge + 1 :], FORWARD) for edge in range(len(fits))]
    # The first entry also tells where the last must arrive.
    apart = [_best_chain(problem, fits[1:-1], FORWARD), _best_chain(problem, fits[-1:], BACKWARD)]
    return [np.minimum(bounds[0], fold_columns(problem.mode, apart)), *bounds[1:]]


def _best_chain(problem: Problem, later: tuple[Fit, ...], way: int) -> Bounds:
    """For each entry, the best chain of later ones: onward from its target, or backward from its source."""
    effort, mode, entries = problem.effort, problem.mode, len(problem.strands[0].fit.score)

    def build() -> Bounds:
        if not later:
            return frozen(np.full(entries, fold(mode, ())))
        lists, best = time_lists(effort, way), np.empty(entries + 1)
        ahead = frozen(later[0].score), _best_chain(problem, later[1:], way)
        _best_from_each_place(frozen(lists.offsets), frozen(lists.targets), *ahead, mode, best)
        return frozen(best[_followers(problem, way)])

    return effort.once(("chain", later, way, mode), build)


def _followers(problem: Problem, way: int) -> NDArray[np.int32]:
    """For each entry, the first place that can come after it in the list of its far end, or -1."""
    effort, strict = problem.effort, problem.query.in_order and not problem.query.allow_ties

    def build() -> NDArray[np.int32]:
        lists, places = time_lists(effort, way), np.full(len(problem.strands[0].fit.score), -1, np.int32)
        columns = frozen(lists.offsets), frozen(lists.neighbors), frozen(lists.targets), frozen(lists.values)
        _find_followers(*columns, address(lists.values), strict, places)
        return places

    return effort.recent(("followers", way, strict), build)


@kernel
def _find_followers(
    offsets: NDArray[np.int64],
    neighbors: NDArray[np.int32],
    entries: NDArray[np.int32],
    times: NDArray[np.float64],
    times_address: int,
    strict: bool,
    places: NDArray[np.int32],
) -> None:
    for place in range(len(entries)):
        far, earliest = neighbors[place], np.nextafter(times[place], np.inf) if strict else times[place]
        first = first_from(times_address, offsets[far], offsets[far + 1], earliest)
        if first < offsets[far + 1]:
            places[entries[place]] = first


@kernel
def _best_from_each_place(
    offsets: NDArray[np.int64],
    entries: NDArray[np.int32],
    score: Bounds,
    onward: Bounds,
    mode: int,
    best: Bounds,
) -> None:
    """The best entry from each place to the end of its list, with what follows it. The last item is -inf."""
    best[len(best) - 1] = -np.inf
    for node in range(len(offsets) - 1):
        most = -np.inf
        for place in range(offsets[node + 1] - 1, offsets[node] - 1, -1):
            most = max(most, combine(mode, score[entries[place]], onward[entries[place]]))
            best[place] = most
