"""Upper bounds on what the links not yet matched can add. docs/search.md says why each is safe."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import (
    bytes_at,
    float32s_at,
    float64s_at,
    inlined,
    int32s_at,
    rarely_called,
    uint32s_at,
    uint64s_at,
    wide,
)
from graphlode.query.scoring import combine, neutral, repeat
from graphlode.search.by_weight.layout import OFF_BOUND, ON_BOUND, Lane, Level, Plan, PlanLink, Step


class Lists(Protocol):
    """Any record with the addresses of one side of a relation."""

    offsets: int
    entries: int


class Masked(Protocol):
    mask: int


@inlined
def entry_neighbor(link: Lists, entry: int) -> int:
    return wide(int32s_at(link.entries)[4 * entry])


@inlined
def entry_row(link: Lists, entry: int) -> int:
    return wide(int32s_at(link.entries)[4 * entry + 1])


@inlined
def entry_score(link: Lists, entry: int) -> float:
    return float64s_at(link.entries)[2 * entry + 1]


@inlined
def entries_of(link: Lists, node: int) -> tuple[int, int]:
    offsets = uint32s_at(link.offsets)
    return wide(offsets[node]), wide(offsets[node + 1])


@inlined
def skip_rows_before(link: Lists, start: int, stop: int, floor: int) -> int:
    """A node's entries ascend by row, so a hub's used-up ones are passed by bisection."""
    if start == stop or entry_row(link, start) >= floor:
        return start
    while start < stop:
        middle = (start + stop) >> 1
        if entry_row(link, middle) < floor:
            start = middle + 1
        else:
            stop = middle
    return start


@inlined
def is_candidate(step: Masked, node: int) -> bool:
    return step.mask == 0 or bytes_at(step.mask)[node] != 0


@inlined
def is_taken(lane: Lane, depth: int, node: int) -> bool:
    found = False
    for step in range(depth):
        found |= lane.levels[step].node == node
    return found


@rarely_called
def refresh_caps(plan: Plan, lane: Lane, pointers: NDArray[np.int64], seed_score: float) -> float:
    """Cap each link by the best unused row of its list. Gives the caps outside the seed's orbit."""
    mode, links = plan.settings[0].mode, plan.links
    others = neutral(mode)
    for number in range(len(links)):
        link, progress = links[number], lane.links[number]
        if link.orbit == links[0].orbit:
            progress.cap = seed_score
        else:
            progress.cap = float64s_at(link.scores)[pointers[link.orbit]]
            others = combine(mode, others, progress.cap)
    for level in lane.levels:
        level.tail = neutral(mode)
    for number in range(1, len(links)):
        progress = lane.links[number]
        progress.on_bound = progress.off_bound = progress.below = neutral(mode)
        for beyond in range(number, len(links)):
            cover, cap = plan.cover[number, beyond], lane.links[beyond].cap
            if cover == ON_BOUND:
                progress.on_bound = combine(mode, progress.on_bound, cap)
            elif cover == OFF_BOUND:
                progress.off_bound = combine(mode, progress.off_bound, cap)
            if cover and beyond != number:
                progress.below = combine(mode, progress.below, cap)
        for step in range(links[number].step):
            lane.levels[step].tail = combine(mode, lane.levels[step].tail, progress.cap)
    return others


@inlined
def _bound_at(link: PlanLink, lane: Lane, depth: int) -> float:
    cell = link.bound + link.bound_size * lane.levels[link.anchor].node
    if link.bound_size <= 4:
        return np.float64(float32s_at(cell)[0]) if link.bound_size else np.inf
    avoids = link.bound_size > 8 and is_taken(lane, depth + 1, wide(uint64s_at(cell)[2]))
    return float64s_at(cell)[1 if avoids else 0]


@inlined
def path_bound(plan: Plan, lane: Lane, depth: int, mode: int) -> float:
    """A bound on any completion of the nodes bound so far. Sets `ahead` for the links that start here."""
    total = lane.levels[depth].partial
    newest = depth if depth > 1 else 0
    for number in range(plan.steps[depth].stop_link, len(plan.links)):
        link, progress = plan.links[number], lane.links[number]
        if link.anchor > depth:
            continue
        if link.anchor >= newest:
            local = min(progress.on_bound, _bound_at(link, lane, depth))
            progress.ahead = combine(mode, local, progress.off_bound)
        total = combine(mode, total, progress.ahead)
    return total


@inlined
def row_floor(plan: Plan, lane: Lane, pointers: NDArray[np.int64], depth: int, number: int) -> int:
    """The first row that a link may still use."""
    frontier = plan.frontier[depth, number]
    floor = pointers[plan.links[number].orbit] if frontier.own_floor else 0
    return floor if frontier.after < 0 else max(floor, lane.links[frontier.after].row + 1)


@inlined
def _ranked_score(plan: Plan, lane: Lane, pointers: NDArray[np.int64], depth: int, number: int) -> float:
    """The best score left in the anchor's list once the link's siblings have had better ones."""
    link = plan.links[number]
    start, stop = entries_of(link, lane.levels[link.anchor].node)
    passed = plan.frontier[depth, number].rank
    for entry in range(
        skip_rows_before(link, start, stop, row_floor(plan, lane, pointers, depth, number)), stop
    ):
        if not is_taken(lane, depth, entry_neighbor(link, entry)):
            if passed == 0:
                return entry_score(link, entry)
            passed -= 1
    return -np.inf


@inlined
def open_step(plan: Plan, lane: Lane, pointers: NDArray[np.int64], depth: int, mode: int) -> None:
    """Choose the shortest list of candidates for a step, and bound everything but that list's own score."""
    step, level = plan.steps[depth], lane.levels[depth]
    driver, start, stop = -1, 0, 0
    for number in range(step.first_link, step.stop_link):
        link = plan.links[number]
        lane.links[number].floor = row_floor(plan, lane, pointers, depth, number)
        first, last = entries_of(link, lane.levels[link.anchor].node)
        if driver < 0 or last - first < stop - start:
            driver, start, stop = number, first, last
    level.driver, level.end = driver, stop
    level.cursor = skip_rows_before(plan.links[driver], start, stop, lane.links[driver].floor)

    by_path = by_rank = lean = combine(mode, lane.levels[depth - 1].partial, lane.links[driver].below)
    for number in range(step.first_link, len(plan.links)):
        if number == driver or plan.links[number].anchor >= depth:
            continue
        progress, frontier = lane.links[number], plan.frontier[depth, number]
        ranked = progress.ahead
        by_path = combine(mode, by_path, ranked)
        if frontier.rank >= 0:
            ranked = combine(mode, _ranked_score(plan, lane, pointers, depth, number), progress.below)
        by_rank = combine(mode, by_rank, ranked)
        lean = combine(mode, lean, progress.below if frontier.follows else ranked)
    level.rest = min(by_path, by_rank)
    level.lean = lean


@inlined
def driver_bound(step: Step, level: Level, score: float, mode: int) -> float:
    """A bound for this and every later candidate of a step. Twins that follow it can score no more."""
    bound = combine(mode, level.rest, score)
    if step.followers and level.driver == step.first_link:
        return min(bound, combine(mode, level.lean, repeat(mode, score, step.followers + 1)))
    return bound
