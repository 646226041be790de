"""Ranking through time. These plans give every choice of rows that beats the bar."""

from collections.abc import Iterator

import numpy as np

from graphlode.compiled import address
from graphlode.network.ordering import best_first
from graphlode.query.scoring import SUM, fold, fold_columns
from graphlode.search.effort import LANES
from graphlode.search.sinks import Best
from graphlode.search.walk.layout import EMIT
from graphlode.search.walk.lists import Seeds, ranked_entries
from graphlode.search.walk.onward import onward_bounds
from graphlode.search.walk.plans import ring_plan, time_plan
from graphlode.search.walk.running import Matches, new_lanes, run
from graphlode.search.walk.walk import Walk

_SEEDS_WORTH_SHARING = 1024


def ranked_ring(walk: Walk, best: Best) -> Iterator[Matches]:
    problem, onward = walk.problem, onward_bounds(walk.problem)
    bounds = fold_columns(problem.mode, [problem.strands[0].fit.score, onward[0]])
    seeds = np.flatnonzero(bounds > best.bar()).astype(np.int32)
    if len(seeds):
        seeds = seeds[best_first(bounds[seeds])]
        prepared, bounds = ring_plan(problem, walk.mirrors, onward), bounds[seeds]
        prepared.set(seed_bounds=address(bounds))
        yield from run(walk.effort, prepared, new_lanes(walk.effort, prepared, seeds), best)


def ranked_through_time(walk: Walk, best: Best) -> Iterator[Matches]:
    """Each edge has a pointer into its entries, best first. Matches with an earlier one are dealt with.

    So an open edge adds at most the score at its pointer, and the search ends once those together cannot
    beat the bar, or one list is used up.
    """
    problem, effort = walk.problem, walk.effort
    lists = [ranked_entries(problem, strand, whole=False) for strand in problem.strands]
    pointers, plans = [0] * len(lists), {}
    costs: dict[int, float] = {}
    while True:
        for edge, strand in enumerate(problem.strands):
            if pointers[edge] == len(lists[edge].numbers):
                if not lists[edge].left_out:
                    return
                lists[edge] = ranked_entries(problem, strand, whole=True)
        caps = [float(seeds.bounds[pointer]) for pointer, seeds in zip(pointers, lists, strict=True)]
        if fold(problem.mode, caps) <= best.bar() or effort.must_stop():
            return
        rates = _rates(lists, pointers, caps, problem.mode, best.bar())
        # An edge whose seeds are untried is taken to cost less than any other.
        cheapest = min(costs.values(), default=1.0) / 2
        edge = int(np.argmax([rate / costs.get(at, cheapest) for at, rate in enumerate(rates)]))
        if edge not in plans:
            plans[edge] = time_plan(problem, walk.mirrors, EMIT, edge)
        prepared, batch = plans[edge], slice(pointers[edge], 2 * pointers[edge] + effort.pace.first_batch)
        numbers, bounds, levels = lists[edge].numbers[batch], lists[edge].bounds[batch], prepared.plan.levels
        later = [caps[other] for other in levels["edge"].tolist()]
        levels["tail"] = [fold(problem.mode, later[depth + 1 :]) for depth in range(len(later))]
        prepared.plan.strands["cap"] = caps
        prepared.set(seed_bounds=address(bounds))
        before, lanes = effort.work.steps, LANES if len(numbers) >= _SEEDS_WORTH_SHARING else 1
        yield from run(effort, prepared, new_lanes(effort, prepared, numbers, lanes), best)
        pointers[edge] += len(numbers)
        costs[edge] = 1 + (effort.work.steps - before) / len(numbers)


def _rates(lists: list[Seeds], pointers: list[int], caps: list[float], mode: int, bar: float) -> list[float]:
    """For each list, the share of the gap to the bar that one seed closes. Using a list up closes all."""

    def rate(edge: int) -> float:
        left = lists[edge].bounds[pointers[edge] :]
        to_the_end = 1 / (len(left) + lists[edge].left_out)
        gap = (fold(mode, caps) if mode == SUM else caps[edge]) - bar
        ahead = 256 << np.arange(max(0, (len(left) - 1).bit_length() - 8))
        if not (0 < gap < np.inf and len(ahead)):
            return to_the_end
        return max(to_the_end, float((np.minimum((caps[edge] - left[ahead]) / gap, 1) / ahead).max()))

    return list(map(rate, range(len(lists))))
