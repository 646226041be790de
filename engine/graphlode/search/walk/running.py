"""Running a plan in slices on all cores, with the same outcome for any number of them."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address, frozen, spread
from graphlode.search.effort import LANES, Effort
from graphlode.search.sinks import Best
from graphlode.search.walk import layout
from graphlode.search.walk.kernel import walk
from graphlode.search.walk.layout import Choice, Cursor, Frame, Lane
from graphlode.search.walk.marks import MARKS
from graphlode.search.walk.plans import Prepared
from graphlode.search.work import Work

_STEPS_WORTH_A_THREAD = 20_000


class Matches(NamedTuple):
    """Whole matches by number."""

    taken: NDArray[np.int32]
    """The nodes, and then the entries, in the pattern's order."""
    scores: NDArray[np.float64]
    seeds: NDArray[np.int32]
    """The seed that each grew from."""
    lanes: NDArray[np.int64]
    """The lane that found each. A lane finds a mapping's choices one after another."""

    def take(self, chosen: NDArray[np.bool_] | NDArray[np.integer]) -> "Matches":
        return Matches(self.taken[chosen], self.scores[chosen], self.seeds[chosen], self.lanes[chosen])


def new_lanes(effort: Effort, prepared: Prepared, seeds: NDArray[np.int32], count: int = LANES) -> list[Lane]:
    """Lanes that take the seeds in turns or, where those are few, divide each one's neighbours."""
    plan, seeds = prepared.plan, frozen(seeds, np.int32)
    prepared.kept.append(seeds)
    prepared.set(seeds=address(seeds))
    index, of = effort.share
    walked = len(plan.levels) - plan.settings[0]["tallied"]
    divides = len(seeds) < count * of and walked > 1 and plan.levels[1]["kind"] == layout.NEIGHBOR
    cursors = [
        Cursor(seed=0, stop=len(seeds), part=index * count + lane, parts=of * count, best=-np.inf)
        if divides
        else Cursor(seed=index * count + lane, stop=len(seeds), stride=of * count, best=-np.inf)
        for lane in range(count)
    ]
    width, room = len(plan.roles) + len(plan.strands), effort.pace.most_found + 1
    return [
        Lane(
            cursor=cursor.alone(),
            frames=Frame.zeros(len(plan.levels)),
            choices=Choice.zeros(len(plan.strands)),
            taken=np.zeros(width, np.int32),
            picks=np.empty(prepared.scratch, np.int32),
            gains=np.empty(prepared.scratch),
            promise=np.empty(prepared.scratch),
            marks=np.zeros(MARKS if plan.settings[0]["ways_back"] else 0, np.int32),
            tally=np.zeros(len(effort.graph.ids) + 1 if plan.settings[0]["tallied"] else 0, np.int64),
            found=np.empty((room, width + 1), np.int32),
            scores=np.empty(room),
        )
        for cursor in cursors
        if cursor.seed < cursor.stop
    ]


def run(
    effort: Effort, prepared: Prepared, lanes: list[Lane], best: Best | None = None, last_step: float = np.inf
) -> Iterator[Matches]:
    """What the lanes find, a slice at a time. Slices start short, so that a bar rises early."""
    plan, pace, busy = prepared.plan, effort.pace, dict(enumerate(lanes))
    budget = pace.first_slice
    room = min(best.wanted, pace.most_found) if best else pace.most_found
    while busy and effort.work.steps <= last_step and not effort.must_stop():
        bar, before = best.bar() if best else -np.inf, _total(lanes, "work")
        threads = effort.threads if effort.work.steps >= _STEPS_WORTH_A_THREAD else 1
        done = spread(lambda lane: walk(plan, lane, bar, budget, room), list(busy.values()), threads)  # noqa: B023
        steps = _total(lanes, "work") - before
        effort.work.steps += steps
        rows = _collect(busy)
        if steps >= budget:
            is_rising = best is not None and len(rows.scores) > 0
            budget = min(budget + budget // 2 + 1 if is_rising else 4 * budget, pace.longest_slice)
        if len(rows.scores) >= room:
            room = min(room + room // 2 + 1, pace.most_found)
        busy = {
            number: lane for (number, lane), finished in zip(busy.items(), done, strict=True) if not finished
        }
        effort.work.scored += len(rows.scores)
        if len(rows.scores):
            yield rows
    # This kernel drops a partial match before it binds it.
    kept, pruned = sum(int(lane.frames["grown"][:-1].sum()) for lane in lanes), _total(lanes, "pruned")
    effort.work.add(Work(grown=kept + pruned, kept=kept, pruned=pruned))


def run_out(effort: Effort, prepared: Prepared, lanes: list[Lane], last_step: float = np.inf) -> bool:
    """Run a plan that only counts. Gives whether it came to its end."""
    deque(run(effort, prepared, lanes, last_step=last_step), maxlen=0)
    return all(cursor["depth"] == 0 and cursor["seed"] >= cursor["stop"] for (cursor,), *_ in lanes)


def counted(lanes: list[Lane]) -> int:
    return _total(lanes, "count")


def _total(lanes: list[Lane], field: str) -> int:
    return sum(int(lane.cursor[field][0]) for lane in lanes)


def _collect(lanes: dict[int, Lane]) -> Matches:
    counts = [int(lane.cursor["found"][0]) for lane in lanes.values()]
    found = np.concatenate([lane.found[:count] for lane, count in zip(lanes.values(), counts, strict=True)])
    scores = np.concatenate([lane.scores[:count] for lane, count in zip(lanes.values(), counts, strict=True)])
    for lane, count in zip(lanes.values(), counts, strict=True):
        if count:
            # The first free row may hold the best choice so far of a mapping that is not yet closed.
            lane.found[0], lane.scores[0], lane.cursor["found"] = lane.found[count], lane.scores[count], 0
    return Matches(found[:, :-1], scores, found[:, -1], np.repeat(list(lanes), counts))
