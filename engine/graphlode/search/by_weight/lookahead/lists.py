"""A pattern node's list of candidates: making it, and testing its head."""

import numpy as np

from graphlode.compiled import float32s_at, float64s_at, inlined, int32s_at, int64s_at, wide
from graphlode.index.pairs import find_row
from graphlode.query.scoring import combine, neutral
from graphlode.records import Records
from graphlode.search.by_weight.bounds import (
    entries_of,
    entry_neighbor,
    entry_score,
    is_candidate,
    skip_rows_before,
)
from graphlode.search.by_weight.layout import ON_BOUND, Lane, Plan, PlanLink
from graphlode.search.by_weight.lookahead.layout import OPEN, Frame, Hub, Outline, Spoke, Term
from graphlode.search.checks import passes

# After so many entries that cannot be used, the next one's score is bound enough.
LOOKED_AT = 8
_SHELL_GAPS = (100894, 19930, 3937, 701, 132, 23, 4, 1)


@inlined
def has(nodes: int, step: int) -> bool:
    return (nodes >> step) & 1 != 0


@inlined
def is_used(frame: Frame, levels: Records, node: int) -> bool:
    found = False
    if has(frame.signature, node & 63):
        for step in range(len(levels)):
            found |= (levels[step].node == node) & has(frame.bound, step)
    return found


@inlined
def row_between(spoke: Spoke, near: int, far: int) -> int:
    left, right = (near, far) if spoke.near_is_left else (far, near)
    return find_row(spoke, left, right)


@inlined
def best_free(spoke: Spoke, frame: Frame, levels: Records, node: int, floor: int) -> float:
    """A bound on a link from this node to one that is not yet bound."""
    start, stop = entries_of(spoke, node)
    start = skip_rows_before(spoke, start, stop, floor)
    for entry in range(start, stop):
        far = entry_neighbor(spoke, entry)
        if entry == start + LOOKED_AT or (is_candidate(spoke, far) and not is_used(frame, levels, far)):
            return entry_score(spoke, entry)
    return -np.inf


@inlined
def admits(
    plan: Plan, outline: Outline, lane: Lane, frame: Frame, step: int, node: int, checked: int, joins: bool
) -> bool:
    """Whether a node may be taken, given that it might while only the `checked` steps were bound.

    It is written into the lane either way. With `joins`, so are the rows that join it to the bound nodes.
    """
    hub: Hub = outline.hubs[step]
    if is_used(frame, lane.levels, node):
        return False
    if (hub.below | hub.above) & frame.bound:
        for twin in range(len(plan.steps)):
            wrong_side = hub.above if lane.levels[twin].node < node else hub.below
            if has(wrong_side & frame.bound, twin):
                return False
    lane.levels[step].node = node
    lane.taken[plan.steps[step].position] = node
    for number in range(hub.first_spoke, hub.stop_spoke):
        spoke: Spoke = outline.spokes[number]
        if has(frame.bound, spoke.far) and (joins or hub.watches_edges):
            row, link = row_between(spoke, node, lane.levels[spoke.far].node), plan.links[spoke.link]
            if row < 0:
                return False
            lane.links[spoke.link].row = row
            for column in range(link.width if hub.watches_edges else 0):
                place = len(plan.steps) + plan.positions[link.first_position + column]
                lane.taken[place] = int32s_at(link.choice_edges)[row * link.width + column]
    for number in range(hub.first_check, hub.stop_check):
        others = outline.check_nodes[number] & ~(1 << step)
        if others & ~frame.bound == 0 and (others & ~checked or checked == 0):
            lane.cursor[0].work += 1
            if not passes(plan.tests, outline.checks, number, number + 1, lane.taken):
                return False
    return True


@inlined
def _sort(candidates: Records, start: int, stop: int) -> None:
    """Best first, by Shell's sort, which needs no memory and is quick on a list that is nearly in order."""
    for gap in _SHELL_GAPS:
        for place in range(start + gap, stop):
            value, node = candidates[place].value, candidates[place].node
            while place - gap >= start and candidates[place - gap].value < value:
                lower = candidates[place - gap]
                candidates[place].value, candidates[place].node = lower.value, lower.node
                place -= gap
            candidates[place].value, candidates[place].node = value, node


@inlined
def _take_over(plan: Plan, outline: Outline, lane: Lane, frame: Frame, terms: Records, step: int) -> int:
    """Make a step's list the owner of its open links and untouched branches. Gives the branches' nodes."""
    hub: Hub = outline.hubs[step]
    mode, size, whole = plan.settings[0].mode, len(plan.steps), 0
    for number in range(hub.first_spoke, hub.stop_spoke):
        spoke: Spoke = outline.spokes[number]
        is_whole = spoke.branch != 0 and spoke.branch & (frame.bound | frame.listed) == 0
        whole |= spoke.branch if is_whole else 0
        caps = neutral(mode)
        for place in range(spoke.link, len(plan.links) if is_whole else spoke.link + 1):
            term: Term = terms[size + place]
            if place > spoke.link and plan.cover[spoke.link, place] != ON_BOUND:
                continue
            if term.owner == OPEN:
                term.owner, term.value = step, neutral(mode)
            if place > spoke.link:
                caps = combine(mode, caps, float64s_at(plan.links[place].scores)[term.start])
        lane.links[spoke.link].branch_caps = caps
    frame.reserved |= whole
    return whole


@inlined
def _branch_bound(link: PlanLink, frame: Frame, levels: Records, node: int) -> float:
    cell = link.bound + link.bound_size * node
    if link.bound_size == 4:
        return np.float64(float32s_at(cell)[0])
    return float64s_at(cell)[1 if is_used(frame, levels, wide(int64s_at(cell)[2])) else 0]


@inlined
def make_list(
    plan: Plan,
    outline: Outline,
    lane: Lane,
    frame: Frame,
    terms: Records,
    candidates: Records,
    step: int,
    source: int,
    bar: float,
) -> bool:
    """List a step's candidates anew, from a spoke that leads to it or from its old list (-1).

    The list takes over each of the step's links that no other list owns. False if there is no room.
    """
    hub: Hub = outline.hubs[step]
    own: Term = terms[step]
    mode, size, levels = plan.settings[0].mode, len(plan.steps), lane.levels
    offering: Spoke = outline.spokes[max(source, 0)]
    offered = size + offering.link if source >= 0 else step
    first, last = wide(own.start), wide(own.stop)
    if source >= 0:
        first, last = entries_of(offering, levels[outline.spokes[offering.back].far].node)
        first = skip_rows_before(offering, first, last, wide(terms[offered].start))
    if frame.used + last - first > len(candidates):
        return False
    # What an old list owns has no value of its own to go by, so such a list of entries is read to its end.
    but_offered = neutral(mode) if source < 0 or terms[offered].owner == OPEN else np.inf
    for term in range(len(terms)):
        if term != offered and but_offered < np.inf:
            but_offered = combine(mode, but_offered, terms[term].value)
    own.value, whole = neutral(mode), _take_over(plan, outline, lane, frame, terms, step)
    outside = neutral(mode)
    for term in range(len(terms)):
        outside = combine(mode, outside, terms[term].value)

    count, work = frame.used, 0
    for entry in range(first, last):
        if source >= 0:
            node, score = entry_neighbor(offering, entry), entry_score(offering, entry)
        else:
            node, score = wide(candidates[entry].node), candidates[entry].value
        if but_offered < np.inf and combine(mode, but_offered, score) <= bar:
            break
        work += 1
        if not is_candidate(plan.steps[step], node):
            continue
        value = score if source >= 0 else neutral(mode)
        for number in range(hub.first_spoke, hub.stop_spoke):
            spoke: Spoke = outline.spokes[number]
            if has(frame.bound, spoke.far) and spoke.back != source:
                row = row_between(spoke, node, levels[spoke.far].node)
                if row < terms[size + spoke.link].start:
                    value = -np.inf
                    break
                value = combine(mode, value, float64s_at(spoke.scores)[row])
        if value == -np.inf or is_used(frame, levels, node):
            continue
        for number in range(hub.first_spoke, hub.stop_spoke):
            spoke = outline.spokes[number]
            link = terms[size + spoke.link]
            if link.owner == step and not has(frame.bound, spoke.far):
                onward = best_free(spoke, frame, levels, node, wide(link.start))
                if has(whole, spoke.far):
                    onward = combine(mode, onward, lane.links[spoke.link].branch_caps)
                    onward = min(onward, _branch_bound(plan.links[spoke.link], frame, levels, node))
                value = combine(mode, value, onward)
                work += 1
        if combine(mode, outside, value) > bar:
            candidates[count].value, candidates[count].node = value, node
            count += 1
    _sort(candidates, frame.used, count)
    lane.cursor[0].work += work // 2 + count - frame.used + 4
    own.start, own.stop, own.checked = frame.used, count, 0
    frame.used, frame.listed, frame.stale = count, frame.listed | 1 << step, frame.stale & ~(1 << step)
    return True
