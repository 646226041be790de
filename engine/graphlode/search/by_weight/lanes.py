"""Sharing a batch of seeds among threads, with the same outcome for any number of them."""

from operator import add

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import spread
from graphlode.search.by_weight.kernel import grow
from graphlode.search.by_weight.layout import Cursor, Plan, new_lane
from graphlode.search.by_weight.lookahead.kernel import FINISHED, NEEDS_ROOM, look_ahead
from graphlode.search.by_weight.lookahead.layout import Outline, new_stack, with_more_room
from graphlode.search.by_weight.top import Top, absorb
from graphlode.search.effort import LANES
from graphlode.search.work import Work


class Batch:
    """Some rows of one orbit, dealt to lanes that take them in turns, a block at a time.

    With an outline, the lookahead kernel grows them.
    """

    def __init__(
        self, plan: Plan, outline: Outline | None, pointers: NDArray[np.int64], rows: range, shared: bool
    ) -> None:
        self._plan, self._outline, self._pointers, self._stop = plan, outline, pointers, rows.stop
        count = min(LANES, len(rows)) if shared else 1
        block = max(1, min(256, len(rows) // (16 * count)))
        self.lanes = [
            new_lane(plan, Cursor(seed=seed, stop=rows.stop, block=block, jump=(count - 1) * block))
            for seed in rows[: count * block : block]
        ]
        self._stacks = [new_stack(plan) for _ in self.lanes] if outline else []
        self.busy = list(range(count))
        """The lanes that have seeds left."""

    @property
    def work(self) -> int:
        return sum(int(lane.cursor[0]["work"]) for lane in self.lanes)

    @property
    def looks_ahead(self) -> bool:
        return self._outline is not None

    @property
    def seeds_done(self) -> int:
        cursors = [lane.cursor[0] for lane in self.lanes]
        return sum(max(0, int(cursor["visited"]) - int(cursor["step"] > 1)) for cursor in cursors)

    @property
    def first_unfinished(self) -> int:
        """The row before which all seeds are dealt with."""
        lanes = (self.lanes[number] for number in self.busy)
        rows = (
            lane.links[0]["row"] if lane.cursor[0]["step"] > 1 else lane.cursor[0]["seed"] for lane in lanes
        )
        return min([self._stop, *map(int, rows)])

    def add_to(self, work: Work) -> None:
        work.lookahead_batches += self.looks_ahead
        for lane in self.lanes:
            cursor, grown = lane.cursor[0], lane.levels["grown"].tolist()[1:]
            work.visited += int(cursor["visited"])
            work.kept += int(cursor["kept"])
            work.pruned += int(cursor["pruned"])
            work.pruned_by_path += int(cursor["pruned_by_path"])
            work.steps += int(cursor["work"])
            work.growing_steps += int(cursor["work"])
            work.grown_by_size = list(map(add, work.grown_by_size, grown))
        work.grown, work.scored = sum(work.grown_by_size[:-1]), work.grown_by_size[-1]

    def run_slice(self, top: Top, steps: int, threads: int | None) -> None:
        """Let each busy lane work a while from one threshold, and merge what they find in order."""
        if len(self.busy) == 1:
            done = [self._run_lane(self.busy[0], top, steps)]
        else:
            since, copies = int(top.tally[0]["arrivals"]), [(number, top.copy()) for number in self.busy]
            done = spread(lambda pair: self._run_lane(*pair, steps), copies, threads)
            for _, copy in copies:
                if copy.tally[0]["arrivals"] > since:
                    absorb(top, copy, since, float(self._plan.settings[0]["tolerance"]))
        self.busy = [number for number, finished in zip(self.busy, done, strict=True) if not finished]

    def _run_lane(self, number: int, top: Top, steps: int) -> bool:
        plan, lane, stacks = self._plan, self.lanes[number], self._stacks
        if self._outline is None:
            return bool(grow(plan, lane, self._pointers, top, steps))
        while True:
            outcome = look_ahead(plan, self._outline, lane, stacks[number], self._pointers, top, steps)
            if outcome != NEEDS_ROOM:
                return bool(outcome == FINISHED)
            stacks[number] = with_more_room(stacks[number])
