"""The levels that bind a node: listing its candidates, and taking one."""

import numpy as np

from graphlode.compiled import float64s_at, inlined, int32s_at, int64s_at, wide
from graphlode.query.scoring import combine, neutral
from graphlode.records import Address
from graphlode.search.walk.layout import NEIGHBOR, Frame, Lane, Level, Plan, PlanArc, Role


@inlined
def list_of(arc: PlanArc, lane: Lane) -> tuple[int, int]:
    node = wide(lane.taken[arc.near])
    return int64s_at(arc.offsets)[node], int64s_at(arc.offsets)[node + 1]


@inlined
def _seek(neighbors: Address, start: int, stop: int, node: int) -> int:
    """The first place that holds this node or a higher one. It gallops, since that is often near."""
    leap = 1
    while start + leap <= stop and int32s_at(neighbors)[start + leap - 1] < node:
        start += leap
        leap *= 2
    stop = min(stop, start + leap - 1)
    while start < stop:
        middle = (start + stop) >> 1
        if int32s_at(neighbors)[middle] < node:
            start = middle + 1
        else:
            stop = middle
    return start


@inlined
def allowed_range(role: Role, lane: Lane, bound: int) -> tuple[int, int]:
    """The network nodes that are of the right types, and in the right order among mirror images."""
    first, stop, other = wide(role.first), wide(role.stop), 0
    while ((role.above | role.below) & bound) >> other:
        if (role.above & bound) >> other & 1:
            first = max(first, lane.taken[other] + 1)
        if (role.below & bound) >> other & 1:
            stop = min(stop, wide(lane.taken[other]))
        other += 1
    return first, stop


@inlined
def is_taken(plan: Plan, lane: Lane, bound: int, node: int) -> bool:
    found = False
    for other in range(plan.settings[0].nodes if plan.settings[0].distinct else 0):
        found |= (lane.taken[other] == node) & (bound >> other & 1 == 1)
    return found


@inlined
def _sink(lane: Lane, base: int, size: int, place: int) -> None:
    """Restore the heap of a level's candidates, which has the most promising on top."""
    pick, gain, promise = lane.picks[base + place], lane.gains[base + place], lane.promise[base + place]
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += child + 1 < size and lane.promise[base + child + 1] > lane.promise[base + child]
        if lane.promise[base + child] <= promise:
            break
        _move(lane, base + child, base + place)
        place = child
    lane.picks[base + place], lane.gains[base + place], lane.promise[base + place] = pick, gain, promise


@inlined
def _move(lane: Lane, source: int, target: int) -> None:
    lane.picks[target], lane.gains[target] = lane.picks[source], lane.gains[source]
    lane.promise[target] = lane.promise[source]


@inlined
def free_neighbors(plan: Plan, lane: Lane, level: Level) -> int:
    """How many nodes a level with one arc and no conditions could take, without walking through them."""
    arc = plan.arcs[level.first_arc]
    start, stop = list_of(arc, lane)
    first, last = allowed_range(plan.roles[level.node], lane, level.bound_nodes)
    start = _seek(arc.neighbors, start, stop, first)
    stop = _seek(arc.neighbors, start, stop, last)
    free = stop - start
    for other in range(plan.settings[0].nodes if plan.settings[0].distinct else 0):
        node = wide(lane.taken[other])
        if level.bound_nodes >> other & 1 and other != arc.near and first <= node < last:
            place = _seek(arc.neighbors, start, stop, node)
            free -= place < stop and int32s_at(arc.neighbors)[place] == node
    return free


@inlined
def open_node(plan: Plan, lane: Lane, depth: int, bar: float) -> None:
    """List the nodes that all of the level's arcs reach, and that can still beat the bar."""
    settings, cursor, level, frame = plan.settings[0], lane.cursor[0], plan.levels[depth], lane.frames[depth]
    mode, role, base = settings.mode, plan.roles[level.node], level.scratch
    rest = lane.frames[depth - 1].partial
    for number in range(level.stop_arc, len(plan.arcs)):
        arc = plan.arcs[number]
        if level.bound_nodes >> arc.near & 1 and arc.reach:
            rest = combine(mode, rest, float64s_at(arc.reach)[lane.taken[arc.near]])
    first, last = allowed_range(role, lane, level.bound_nodes)
    if level.kind != NEIGHBOR:
        given = wide(int32s_at(settings.seeds)[cursor.current * settings.seed_width + level.column])
        first, last = max(first, given), min(last, given + 1)

    driver, start, stop = -1, 0, 0
    for number in range(level.first_arc, level.stop_arc):
        own_start, own_stop = list_of(plan.arcs[number], lane)
        if driver < 0 or own_stop - own_start < stop - start:
            driver, start, stop = number, own_start, own_stop
    arc, size = plan.arcs[driver], 0
    alone = level.stop_arc - level.first_arc == 1
    for place in range(_seek(arc.neighbors, start, stop, first), stop):
        node = wide(int32s_at(arc.neighbors)[place])
        if node >= last:
            break
        gain = float64s_at(arc.values)[place]
        beyond = float64s_at(role.beyond)[node] if role.beyond else neutral(mode)
        lane.picks[base + size], lane.gains[base + size], lane.promise[base + size] = node, gain, beyond
        size += combine(mode, rest, combine(mode, gain, beyond)) > (bar if alone else -np.inf)
        cursor.work += 1
    for number in range(level.first_arc, level.stop_arc):
        if number != driver:
            size = _intersect(plan.arcs[number], lane, base, size, mode)

    kept = 0
    for place in range(base, base + size):
        node, promise = wide(lane.picks[place]), combine(mode, lane.gains[place], lane.promise[place])
        if combine(mode, rest, promise) <= bar:
            cursor.pruned += 1
        elif not is_taken(plan, lane, level.bound_nodes, node) and (
            cursor.parts == 1 or depth > 1 or node % cursor.parts == cursor.part
        ):
            _move(lane, place, base + kept)
            lane.promise[base + kept] = promise
            kept += 1
    for place in range(kept // 2 - 1 if settings.ranks else -1, -1, -1):
        _sink(lane, base, kept, place)
    frame.stop, frame.rest = kept, rest


@inlined
def _intersect(arc: PlanArc, lane: Lane, base: int, size: int, mode: int) -> int:
    start, stop = list_of(arc, lane)
    kept = 0
    for place in range(base, base + size):
        start = _seek(arc.neighbors, start, stop, wide(lane.picks[place]))
        if start == stop:
            break
        if int32s_at(arc.neighbors)[start] == lane.picks[place]:
            _move(lane, place, base + kept)
            lane.gains[base + kept] = combine(mode, lane.gains[place], float64s_at(arc.values)[start])
            kept += 1
    return kept


@inlined
def next_node(plan: Plan, lane: Lane, depth: int, bar: float) -> bool:
    """Bind the level's next candidate. False if none is left."""
    settings, level, frame = plan.settings[0], plan.levels[depth], lane.frames[depth]
    if frame.stop == 0:
        return False
    frame.stop -= 1
    place = level.scratch + (0 if settings.ranks else frame.stop)
    if combine(settings.mode, frame.rest, lane.promise[place]) <= bar:
        lane.cursor[0].pruned += frame.stop + 1
        return False
    gain = combine(settings.mode, lane.frames[depth - 1].partial, lane.gains[place])
    bind_node(plan, lane, level, frame, wide(lane.picks[place]), gain)
    if settings.ranks:
        _move(lane, place + frame.stop, place)
        _sink(lane, place, frame.stop, wide(0))
    return True


@inlined
def bind_node(plan: Plan, lane: Lane, level: Level, frame: Frame, node: int, score: float) -> None:
    value = plan.roles[level.node].value
    lane.taken[level.node] = node
    frame.partial = combine(plan.settings[0].mode, score, float64s_at(value)[node]) if value else score


@inlined
def find_pairs(plan: Plan, lane: Lane, level: Level) -> None:
    """Note where the entries are of each edge that the level's node completes."""
    for number in range(level.first_arc, level.stop_arc):
        arc = plan.arcs[number]
        start, stop = list_of(arc, lane)
        pair = wide(int32s_at(arc.targets)[_seek(arc.neighbors, start, stop, wide(lane.taken[level.node]))])
        choice, starts = lane.choices[arc.edge], int64s_at(plan.strands[arc.edge].pair_starts)
        choice.first, choice.start, choice.stop = starts[pair], starts[pair], starts[pair + 1]
