"""Meeting in the middle of a ring: mark the nodes from which it can close, and grow only into those."""

import numpy as np

from graphlode.compiled import float64s_at, inlined, int32s_at, int64s_at, wide
from graphlode.query.scoring import SUM
from graphlode.search.walk.layout import Lane, Plan, PlanArc
from graphlode.search.walk.windows import first_from

MARKS = 2**15
"""Nodes share the places of a table small enough to stay in cache. A false mark only costs time."""
_ROUNDING = 1e-9


@inlined
def is_marked(lane: Lane, node: int) -> bool:
    return lane.marks[node & (MARKS - 1)] == lane.cursor[0].stamp


@inlined
def _shortfall(plan: Plan, arc: PlanArc, place: int) -> float:
    """How far an entry is below its edge's cap. NaN for one that cannot be taken."""
    strand = plan.strands[arc.edge]
    score = float64s_at(strand.score)[int32s_at(arc.targets)[place]]
    return strand.cap - score if -np.inf < score <= strand.cap else np.nan


@inlined
def _window(arc: PlanArc, node: int, earliest: float) -> tuple[int, int]:
    start, stop = int64s_at(arc.offsets)[node], int64s_at(arc.offsets)[node + 1]
    return first_from(arc.values, start, stop, earliest), stop


@inlined
def mark_ways_back(plan: Plan, lane: Lane, bar: float) -> None:
    """From the seed's end at which the ring closes, go back along the plan's last one or two edges."""
    settings, cursor, seed = plan.settings[0], lane.cursor[0], plan.levels[0]
    cursor.marked, cursor.stamp = True, cursor.stamp + 1
    last, before = plan.arcs[len(plan.arcs) - settings.ways_back], plan.arcs[len(plan.arcs) - 1]
    spare, time = np.inf, lane.choices[seed.edge].time
    if settings.mode == SUM:
        spare = lane.frames[0].partial + seed.tail - bar + abs(bar) * _ROUNDING
    to_last, to_before = plan.gaps[seed.edge, last.edge], plan.gaps[seed.edge, before.edge]
    between = plan.gaps[last.edge, before.edge]
    start, stop = _window(last, wide(lane.taken[last.near]), time + to_last.least)
    for place in range(start, stop):
        own, node = float64s_at(last.values)[place], wide(int32s_at(last.neighbors)[place])
        if not own <= time + to_last.most:
            break
        lost = _shortfall(plan, last, place)
        cursor.work += 1
        if not lost <= spare:
            continue
        if settings.ways_back == 1:
            lane.marks[node & (MARKS - 1)] = cursor.stamp
            continue
        onward, end = _window(before, node, max(time + to_before.least, own + between.least))
        latest = min(time + to_before.most, own + between.most)
        while onward < end and float64s_at(before.values)[onward] <= latest:
            if lost + _shortfall(plan, before, onward) <= spare:
                lane.marks[int32s_at(before.neighbors)[onward] & (MARKS - 1)] = cursor.stamp
            onward += 1
            cursor.work += 1
