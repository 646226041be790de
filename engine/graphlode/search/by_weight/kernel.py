"""The search itself: grow matches from seed edges, depth first, while they can still beat the K-th."""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import float64s_at, inlined, kernel
from graphlode.index.pairs import find_row
from graphlode.query.scoring import combine
from graphlode.search.by_weight.bounds import (
    driver_bound,
    entry_neighbor,
    entry_row,
    entry_score,
    is_candidate,
    is_taken,
    open_step,
    path_bound,
)
from graphlode.search.by_weight.choices import take_best_allowed
from graphlode.search.by_weight.layout import Cursor, Lane, Level, Plan, PlanLink, Settings, Step
from graphlode.search.by_weight.seeding import bind_next_seed, identity
from graphlode.search.by_weight.top import Top, offer, score_to_beat


@inlined
def _bind_node(plan: Plan, lane: Lane, depth: int, entry: int, mode: int) -> bool:
    """Take the driving list's entry for this step, if the step's other links reach the same node."""
    step: Step = plan.steps[depth]
    level: Level = lane.levels[depth]
    driver = plan.links[level.driver]
    node = entry_neighbor(driver, entry)
    partial = combine(mode, lane.levels[depth - 1].partial, entry_score(driver, entry))
    for number in range(step.first_link, step.stop_link):
        if number != level.driver:
            link: PlanLink = plan.links[number]
            anchor = lane.levels[link.anchor].node
            left, right = (anchor, node) if link.anchor_is_left else (node, anchor)
            row = find_row(link, left, right)
            if row < lane.links[number].floor:
                return False
            lane.links[number].row = row
            partial = combine(mode, partial, float64s_at(link.scores)[row])
    lane.links[level.driver].row = entry_row(driver, entry)
    level.node, level.partial = node, partial
    return is_candidate(step, node) and not is_taken(lane, depth, node)


@kernel
def grow(plan: Plan, lane: Lane, pointers: NDArray[np.int64], top: Top, budget: int) -> bool:
    """Go on for about `budget` candidates. True when the lane has nothing left to do.

    `pointers` holds each orbit's first unused row: every match with an earlier row has been dealt with.
    """
    settings: Settings = plan.settings[0]
    cursor: Cursor = lane.cursor[0]
    mode, last = settings.mode, len(plan.steps) - 1
    to_beat = score_to_beat(top, settings.tolerance)
    bar = to_beat if settings.prunes else -np.inf
    depth, limit = cursor.step, cursor.work + budget

    while cursor.work < limit:
        cursor.work += 1
        step: Step = plan.steps[depth]
        level: Level = lane.levels[depth]
        if depth == 1:
            if cursor.seed >= cursor.stop:
                break
            if not bind_next_seed(plan, lane, pointers, to_beat):
                continue
        else:
            entry = level.cursor
            if entry == level.end:
                depth -= 1
                continue
            if driver_bound(step, level, entry_score(plan.links[level.driver], entry), mode) <= bar:
                cursor.pruned += 1
                depth -= 1
                continue
            level.cursor = entry + 1
            if not _bind_node(plan, lane, depth, entry, mode):
                continue

        level.grown += 1
        if combine(mode, level.partial, level.tail) <= (to_beat if depth == last else bar):
            cursor.pruned += depth < last
            continue
        if depth < last and path_bound(plan, lane, depth, mode) <= bar:
            cursor.pruned += 1
            cursor.pruned_by_path += 1
            continue
        score = 0.0
        if depth == last or step.first_check < step.stop_check:
            score = take_best_allowed(plan, lane, depth)
        if depth == last and score > to_beat:
            cursor.work += 4
            offer(top, score, identity(plan, lane), lane.taken, settings.tolerance)
            to_beat = score_to_beat(top, settings.tolerance)
            bar = to_beat if settings.prunes else -np.inf
        elif depth < last and score > -np.inf:
            depth += 1
            cursor.kept += 1
            cursor.work += len(plan.links) - step.stop_link
            open_step(plan, lane, pointers, depth, mode)
    cursor.step = depth
    return depth == 1 and cursor.seed >= cursor.stop
