"""Choosing among the parallel edges of a mapping, where conditions may rule out the best ones."""

import numpy as np

from graphlode.compiled import float64s_at, inlined, int32s_at, rarely_called
from graphlode.query.scoring import combine, neutral
from graphlode.search.by_weight.layout import Lane, Plan
from graphlode.search.checks import passes


@inlined
def _take_edges(plan: Plan, lane: Lane, link_count: int) -> float:
    """Write each link's chosen edges into `lane.taken`, and give their score."""
    mode = plan.settings[0].mode
    score = neutral(mode)
    for number in range(link_count):
        link, choice = plan.links[number], lane.links[number].choice
        score = combine(mode, score, float64s_at(link.choice_scores)[choice])
        for column in range(link.width):
            place = len(plan.steps) + plan.positions[link.first_position + column]
            lane.taken[place] = int32s_at(link.choice_edges)[choice * link.width + column]
    return score


@inlined
def _next_choices(plan: Plan, lane: Lane, link_count: int) -> bool:
    """Count through the combinations of choices like an odometer."""
    for number in range(link_count):
        if plan.links[number].choice_starts:
            starts, progress = int32s_at(plan.links[number].choice_starts), lane.links[number]
            progress.choice += 1
            if progress.choice < starts[progress.row + 1]:
                return True
            progress.choice = starts[progress.row]
    return False


@rarely_called
def take_best_allowed(plan: Plan, lane: Lane, depth: int) -> float:
    """Fill `lane.taken` with the best choice of edges that passes this step's checks; its score, or -inf."""
    link_count = plan.steps[depth].stop_link
    for step in range(depth + 1):
        lane.taken[plan.steps[step].position] = lane.levels[step].node
    for number in range(link_count):
        starts, row = plan.links[number].choice_starts, lane.links[number].row
        lane.links[number].choice = int32s_at(starts)[row] if starts else row
    first_check, stop_check = plan.steps[depth].first_check, plan.steps[depth].stop_check
    best, settling = -np.inf, False
    while True:
        score = _take_edges(plan, lane, link_count)
        if settling:
            return score
        lane.cursor[0].work += 1
        if score > best and passes(plan.tests, plan.checks, first_check, stop_check, lane.taken):
            if depth + 1 < len(plan.steps) or not plan.settings[0].has_choices:
                return score
            best = score
            for number in range(link_count):
                lane.links[number].best_choice = lane.links[number].choice
        if not _next_choices(plan, lane, link_count):
            if best == -np.inf:
                return best
            settling = True
            for number in range(link_count):
                lane.links[number].choice = lane.links[number].best_choice
