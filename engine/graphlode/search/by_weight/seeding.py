"""What both kernels do at the two ends of a match: take the next seed, and offer a whole mapping."""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import float64s_at, inlined, int32s_at, prefetch, scramble, wide
from graphlode.query.scoring import combine, repeat
from graphlode.search.by_weight.bounds import is_candidate, refresh_caps
from graphlode.search.by_weight.layout import Cursor, Lane, Plan, PlanLink, Settings

_SEEDS_BETWEEN_REFRESHES = 32
_SEEDS_AHEAD = 6


@inlined
def _advance(cursor: Cursor, both_ways: int) -> None:
    if both_ways and not cursor.flipped:
        cursor.flipped = 1
        return
    cursor.flipped = 0
    cursor.visited += 1
    cursor.seed += 1
    cursor.offset += 1
    if cursor.offset == cursor.block:
        cursor.seed += cursor.jump
        cursor.offset = 0


@inlined
def bind_next_seed(plan: Plan, lane: Lane, pointers: NDArray[np.int64], to_beat: float) -> bool:
    """Bind steps 0 and 1 to the lane's next seed. False if it is of no use, or if none is left."""
    settings: Settings = plan.settings[0]
    cursor: Cursor = lane.cursor[0]
    seed: PlanLink = plan.links[0]
    passed = 0
    while settings.seed_bounds and cursor.seed < cursor.stop:
        if float64s_at(settings.seed_bounds)[cursor.seed] > to_beat:
            break
        _advance(cursor, wide(0))
        passed += 1
    cursor.pruned += passed
    cursor.work += passed >> 5
    row = cursor.seed
    if row >= cursor.stop:
        return False

    score, mode = float64s_at(seed.scores)[row], settings.mode
    if cursor.fresh_for == 0:
        cursor.other_caps = refresh_caps(plan, lane, pointers, score)
        cursor.fresh_for = _SEEDS_BETWEEN_REFRESHES + len(plan.links) ** 2 // 4
    cursor.fresh_for -= 1
    if (
        settings.stops
        and combine(mode, cursor.other_caps, repeat(mode, score, settings.orbit_size)) <= to_beat
    ):
        cursor.seed = cursor.stop
        return False

    if row + _SEEDS_AHEAD < cursor.stop:
        # Seeds come in order of score and so lie all over memory. Ask early for what a later one will read.
        for number in range(1, len(plan.links)):
            link: PlanLink = plan.links[number]
            if link.anchor < 2:
                node = wide(int32s_at(seed.right if link.anchor else seed.left)[row + _SEEDS_AHEAD])
                prefetch(link.offsets + 4 * node)
                prefetch(link.bound + link.bound_size * node)
    left, right = wide(int32s_at(seed.left)[row]), wide(int32s_at(seed.right)[row])
    if cursor.flipped:
        left, right = right, left
    lane.levels[0].node, lane.levels[1].node = left, right
    lane.levels[1].partial, lane.links[0].row = score, row
    _advance(cursor, settings.both_ways)
    return is_candidate(plan.steps[0], left) and is_candidate(plan.steps[1], right)


@inlined
def identity(plan: Plan, lane: Lane) -> int:
    """A 64-bit hash of the set of edges, or of the mapping when each mapping counts."""
    key, by_mapping = np.uint64(0), plan.settings[0].by_mapping
    for place in range(len(lane.taken)):
        if (place < len(plan.steps)) == by_mapping:
            key += scramble(wide(lane.taken[place]) << 8 | (place if by_mapping else 0))
    return wide(key)
