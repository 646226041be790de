"""Growing seeds in whatever order leaves the fewest choices, with a bound that knows what is taken.

A frame's bound is the total of its terms. Taking a list's head, or a link's best row, splits the frame in
two: a deeper one that has it, and the frame itself, which goes on without it and so with a lower bound.
"""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import float64s_at, inlined, int32s_at, kernel, wide
from graphlode.query.scoring import SUM, combine, neutral
from graphlode.records import Records
from graphlode.search.by_weight.bounds import is_candidate, path_bound
from graphlode.search.by_weight.choices import take_best_allowed
from graphlode.search.by_weight.layout import Cursor, Lane, Plan, PlanLink, Settings
from graphlode.search.by_weight.lookahead.choosing import choose_list, choose_split
from graphlode.search.by_weight.lookahead.layout import DONE, OPEN, Frame, Hub, Outline, Spoke, Stack, Term
from graphlode.search.by_weight.lookahead.lists import LOOKED_AT, admits, best_free, has, is_used, make_list
from graphlode.search.by_weight.seeding import bind_next_seed, identity
from graphlode.search.by_weight.top import Top, offer, score_to_beat

PAUSED, FINISHED, NEEDS_ROOM = range(3)
# A list is made before a split if that takes no more reads than this for each way of the split.
_READS_PER_WAY = 24


@inlined
def _refresh(plan: Plan, outline: Outline, lane: Lane, frame: Frame, terms: Records, heads: Records) -> float:
    """Bring each term up to date with the bound nodes, and give the frame's bound."""
    mode, size, levels = plan.settings[0].mode, len(plan.steps), lane.levels
    total = neutral(mode)
    for number in range(len(terms)):
        term: Term = terms[number]
        if term.checked == frame.bound:
            pass
        elif number < size and has(frame.listed, number):
            while term.start < term.stop:
                node = heads[term.start].node
                if admits(plan, outline, lane, frame, number, node, wide(term.checked), term.start < 0):
                    break
                term.start, term.checked = term.start + 1, 0
            term.value = heads[term.start].value if term.start < term.stop else -np.inf
        elif number >= size and term.owner == OPEN:
            link: PlanLink = plan.links[number - size]
            if has(frame.bound, link.anchor) or has(frame.bound, link.step):
                spoke: Spoke = outline.spokes[outline.spoke_of[number - size]]
                near = link.anchor if has(frame.bound, link.anchor) else link.step
                spoke = spoke if near == link.anchor else outline.spokes[spoke.back]
                term.value = best_free(spoke, frame, levels, levels[near].node, wide(term.start))
            else:
                for _ in range(min(LOOKED_AT, link.rows - term.start)):
                    left, right = int32s_at(link.left)[term.start], int32s_at(link.right)[term.start]
                    if not (is_used(frame, levels, wide(left)) or is_used(frame, levels, wide(right))):
                        break
                    term.start += 1
                term.value = float64s_at(link.scores)[term.start] if term.start < link.rows else -np.inf
        term.checked = frame.bound
        total = combine(mode, total, term.value)
        if total == -np.inf:
            break
    return total


@inlined
def _uncontested_bound(frame: Frame, terms: Records, heads: Records, size: int) -> float:
    """A sum's bound, given that of the lists with one head all but one must make do with their second."""
    total = 0.0
    for number in range(len(terms)):
        term: Term = terms[number]
        value = term.value
        if number < size and has(frame.listed, number):
            second = heads[term.start + 1].value if term.start + 1 < term.stop else -np.inf
            for other in range(size):
                rival: Term = terms[other]
                if has(frame.listed, other) and heads[rival.start].node == heads[term.start].node:
                    loses = heads[rival.start + 1].value if rival.start + 1 < rival.stop else -np.inf
                    if (rival.value - loses, other) > (term.value - second, number):
                        value = second
        total += value
    return total


@inlined
def _bind(
    plan: Plan, outline: Outline, lane: Lane, frame: Frame, terms: Records, step: int, node: int, checked: int
) -> bool:
    hub: Hub = outline.hubs[step]
    if not is_candidate(plan.steps[step], node):
        return False
    if not admits(plan, outline, lane, frame, step, node, checked, step >= 0):
        return False
    nothing = neutral(plan.settings[0].mode)
    for number in range(hub.first_spoke, hub.stop_spoke):
        spoke: Spoke = outline.spokes[number]
        term: Term = terms[len(plan.steps) + spoke.link]
        if has(frame.bound, spoke.far):
            row = lane.links[spoke.link].row
            if row < term.start:
                return False
            term.owner, term.value = DONE, float64s_at(spoke.scores)[row]
        frame.reserved &= ~spoke.branch
    for number in range(len(plan.steps), len(terms)):
        if terms[number].owner == step:
            terms[number].owner = OPEN
    terms[step].value = nothing
    frame.bound |= 1 << step
    frame.listed &= ~frame.bound
    frame.stale = (frame.stale | hub.neighbors) & ~frame.bound
    frame.signature |= 1 << (node & 63)
    return True


@inlined
def _open_seed(plan: Plan, lane: Lane, pointers: NDArray[np.int64], frame: Frame, terms: Records) -> None:
    """The frame above a seed, in which nothing is bound."""
    size, seed_row = len(plan.steps), lane.links[0].row
    frame.bound = frame.listed = frame.stale = frame.reserved = frame.signature = frame.used = 0
    for number in range(len(terms)):
        term: Term = terms[number]
        term.value, term.owner, term.checked, term.stop = neutral(plan.settings[0].mode), OPEN, 0, -1
        if number >= size:
            orbit = plan.links[number - size].orbit
            term.start = seed_row + (number > size) if orbit == plan.links[0].orbit else pointers[orbit]


@kernel
def look_ahead(
    plan: Plan, outline: Outline, lane: Lane, stack: Stack, pointers: NDArray[np.int64], top: Top, budget: int
) -> int:
    """Like `grow`, for the same seeds and the same matches. Gives PAUSED, FINISHED or NEEDS_ROOM."""
    settings: Settings = plan.settings[0]
    cursor: Cursor = lane.cursor[0]
    mode, size, heads = settings.mode, len(plan.steps), stack.candidates
    bar = score_to_beat(top, settings.tolerance)
    limit = cursor.work + budget

    while cursor.work < limit:
        cursor.work += 1
        frame: Frame = stack.frames[cursor.step]
        terms, deeper = stack.terms[cursor.step], stack.terms[cursor.step + 1]
        step, other_step, node, other_node, checked = wide(0), wide(1), wide(0), wide(0), wide(0)
        split = wide(-1)
        if cursor.step == 1:
            if cursor.seed >= cursor.stop:
                break
            if not bind_next_seed(plan, lane, pointers, bar):
                continue
            if path_bound(plan, lane, wide(1), mode) <= bar:
                cursor.pruned += 1
                cursor.pruned_by_path += 1
                continue
            _open_seed(plan, lane, pointers, frame, terms)
            node, other_node = lane.levels[0].node, lane.levels[1].node
        else:
            cursor.work += 1 + len(terms) // 8
            bound = _refresh(plan, outline, lane, frame, terms, heads)
            if bound > bar and mode == SUM:
                bound = bound if _uncontested_bound(frame, terms, heads, size) > bar else bar
            if bound <= bar:
                cursor.pruned += 1
                cursor.step -= 1
                continue
            split, ways = choose_split(plan, outline, frame, terms, heads, bound - bar, bar)
            if frame.stale:
                step, source, reads = choose_list(plan, outline, lane, frame, terms, bound - bar, bar)
                if reads <= _READS_PER_WAY * ways + cursor.work - frame.entered:
                    if not make_list(plan, outline, lane, frame, terms, heads, step, source, bar):
                        return NEEDS_ROOM
                    continue
            term: Term = terms[split]
            if split < size:
                step, other_step, node, checked = split, wide(-1), heads[term.start].node, frame.bound
            else:
                link: PlanLink = plan.links[split - size]
                node, other_node = (
                    wide(int32s_at(link.left)[term.start]),
                    wide(int32s_at(link.right)[term.start]),
                )
                step, other_step = link.anchor, link.step
                if link.anchor_is_left == (term.stop == term.start):
                    step, other_step = other_step, step

        child: Frame = stack.frames[cursor.step + 1]
        stack.frames[cursor.step + 1] = stack.frames[cursor.step]
        for number in range(len(terms)):
            deeper[number] = terms[number]
        if split >= size and plan.links[split - size].symmetric and terms[split].stop != terms[split].start:
            terms[split].stop = terms[split].start
        elif split >= 0:
            terms[split].start, terms[split].checked = terms[split].start + 1, 0
        for _ in range(2):
            if step < 0 or not _bind(plan, outline, lane, child, deeper, step, node, checked):
                break
            step, node, other_step = other_step, other_node, wide(-1)
        if step >= 0:
            continue
        count = 0
        for number in range(size):
            count += has(child.bound, number)
        lane.levels[count - 1].grown += 1
        if count < size:
            child.entered = cursor.work
            cursor.kept += 1
            cursor.step += 1
            continue
        score = take_best_allowed(plan, lane, size - 1)
        if score > bar:
            cursor.work += 4
            offer(top, score, identity(plan, lane), lane.taken, settings.tolerance)
            bar = score_to_beat(top, settings.tolerance)
    return FINISHED if cursor.step == 1 and cursor.seed >= cursor.stop else PAUSED
