"""Sharing a batch of seeds among threads, with the same outcome for any number of them."""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import spread
from graphlode.search.kernel import grow
from graphlode.search.layout import Lane, Plan, new_lane
from graphlode.search.top import Top, absorb

_LANES = 8  # Fixed, so that results do not depend on the number of threads.


def deal(plan: Plan, start: int, stop: int, shared: bool) -> list[Lane]:
    """Lanes that take the rows from `start` up to `stop` in turns, a block at a time."""
    count = min(_LANES, stop - start) if shared else 1
    block = max(1, min(256, (stop - start) // (16 * count)))
    return [new_lane(plan, start + lane * block, stop, block, (count - 1) * block) for lane in range(count)]


def run_slice(
    plan: Plan, lanes: list[Lane], pointers: NDArray[np.int64], top: Top, steps: int, threads: int | None
) -> list[Lane]:
    """Let each lane work a while from one threshold, and merge in order. Gives those not done."""
    if len(lanes) == 1:
        return [] if grow(plan, lanes[0], pointers, top, steps) else lanes
    since, copies = int(top.tally[0]["arrivals"]), [(lane, top.copy()) for lane in lanes]
    done = spread(lambda pair: grow(plan, pair[0], pointers, pair[1], steps), copies, threads)
    for _, copy in copies:
        if copy.tally[0]["arrivals"] > since:
            absorb(top, copy, since, float(plan.settings[0]["tolerance"]))
    return [lane for lane, finished in zip(lanes, done, strict=True) if not finished]


def first_unfinished(lane: Lane) -> int:
    """The row of the seed that a paused lane is growing, or will take next."""
    return int(lane.links[0]["row"] if lane.cursor[0]["step"] > 1 else lane.cursor[0]["seed"])
