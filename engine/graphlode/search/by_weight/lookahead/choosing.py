"""What a frame does next. Any choice would be exact."""

import numpy as np

from graphlode.compiled import float64s_at, inlined, wide
from graphlode.query.scoring import MIN, SUM
from graphlode.records import Records
from graphlode.search.by_weight.bounds import entries_of, skip_rows_before
from graphlode.search.by_weight.layout import Lane, Plan, PlanLink
from graphlode.search.by_weight.lookahead.layout import OPEN, Frame, Hub, Outline, Spoke, Term
from graphlode.search.by_weight.lookahead.lists import has

# A node whose links all lead to bound ones already counts at its true best, unless another wants the same.
_LEAF_PRICE = 1000.0
_SECOND_SEED_PRICE = 0.5


@inlined
def _least(mode: int, best: float, slack: float, bar: float) -> float:
    """What a term must exceed for the frame to stay above the bar."""
    return best - slack if mode == SUM else bar if mode == MIN else -np.inf


@inlined
def _count_above(scores: int, stride: int, start: int, stop: int, least: float) -> int:
    """How many of some descending scores, which lie `stride` numbers apart, exceed `least`."""
    low, high = start, stop
    if low < high and float64s_at(scores)[stride * (high - 1)] > least:
        return stop - start
    while low < high:
        middle = (low + high) >> 1
        if float64s_at(scores)[stride * middle] > least:
            low = middle + 1
        else:
            high = middle
    return low - start


@inlined
def choose_split(
    plan: Plan, outline: Outline, frame: Frame, terms: Records, heads: Records, slack: float, bar: float
) -> tuple[int, float]:
    """The term with the fewest ways left to beat the bar, for what it would settle; and their number."""
    mode, size = plan.settings[0].mode, len(plan.steps)
    chosen, lowest, ways = wide(-1), np.inf, np.inf
    for number in range(len(terms)):
        term: Term = terms[number]
        if number < size:
            if not has(frame.listed, number):
                continue
            least, start = _least(mode, term.value, slack, bar), wide(term.start)
            count = max(1, _count_above(wide(heads.ctypes.data), 2, start, wide(term.stop), least))
            onward, contested = 0, False
            for other in range(size):
                onward += has(outline.hubs[number].neighbors & ~frame.bound, other)
                if other != number and has(frame.listed, other):
                    contested |= heads[terms[other].start].node == heads[start].node
            price = (count - 0.9) / (1 + onward)
            if onward == 0 and not contested:
                price *= _LEAF_PRICE
        else:
            link: PlanLink = plan.links[number - size]
            if term.owner != OPEN or (frame.bound | frame.reserved) & (1 << link.anchor | 1 << link.step):
                continue
            stop = wide(min(link.rows, term.start + 1 + min(lowest / _SECOND_SEED_PRICE, 1e6)))
            count = _count_above(link.scores, 1, wide(term.start), stop, _least(mode, term.value, slack, bar))
            if count == stop - term.start and stop < link.rows:
                continue
            count = max(1, count) << link.symmetric
            price = count * _SECOND_SEED_PRICE
        if price < lowest:
            chosen, lowest, ways = number, price, float(count)
    return chosen, ways


@inlined
def choose_list(
    plan: Plan, outline: Outline, lane: Lane, frame: Frame, terms: Records, slack: float, bar: float
) -> tuple[int, int, int]:
    """The stale step that is quickest to list, the spoke to read for it or -1, and the entries that takes."""
    mode, size = plan.settings[0].mode, len(plan.steps)
    chosen, source, fewest = wide(-1), wide(-1), wide(1 << 40)
    for step in range(size):
        if not has(frame.stale, step):
            continue
        hub: Hub = outline.hubs[step]
        if has(frame.listed, step) and terms[step].stop - terms[step].start < fewest:
            chosen, source, fewest = step, wide(-1), wide(terms[step].stop - terms[step].start)
        for number in range(hub.first_spoke, hub.stop_spoke):
            spoke: Spoke = outline.spokes[outline.spokes[number].back]
            near, link = outline.spokes[number].far, terms[size + spoke.link]
            if has(frame.bound, near):
                start, stop = entries_of(spoke, lane.levels[near].node)
                start = skip_rows_before(spoke, start, stop, wide(link.start))
                count = stop - start
                if link.owner == OPEN:
                    count = _count_above(
                        spoke.entries + 8, 2, start, stop, _least(mode, link.value, slack, bar)
                    )
                if count < fewest:
                    chosen, source, fewest = step, outline.spokes[number].back, count
    return chosen, source, fewest
