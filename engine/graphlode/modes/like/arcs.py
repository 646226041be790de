"""The example as a spanning tree of arcs, and the compiled passes that bound matches along one arc."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled, inlined, kernel, prefetch
from graphlode.modes.like.similarity import Target, row_loss, shortfall
from graphlode.modes.like.vectors import BOX_ROWS, Grouping, Rows, VectorIndex
from graphlode.records import Int32, Record

Losses = NDArray[np.float64]
"""A loss for each node of one type; inf where no match worth having can use it."""
LEVELS = 255
"""A loss from 0 to 1 is rounded down to one of so many, which fit in a byte."""


class Kept(Record):
    """A row that a match within the limit may use."""

    row: Int32
    far: Int32
    """The node that it leads to."""
    bound: float
    """The least loss of a match with this row."""


class _Way(Record):
    """A row of one box, taken from one of its ends. Unsigned numbers spare a check of each index."""

    place: Annotated[int, np.uint32]
    near: Annotated[int, np.uint32]
    far: Annotated[int, np.uint32]


_WAY = _Way.dtype


class Fit(NamedTuple):
    """Which rows can stand for an arc."""

    from_end: tuple[bool, bool]
    """Whether the arc's near node can be a row's first end, and its second."""
    direction: int
    """1 away from the near node, -1 towards it, 0 for either."""
    least_triangles: int
    triangles: NDArray[np.uint8]
    """Each row's count. Read only if some are needed."""


@dataclass(frozen=True)
class Arc:
    """An example's edge, walked from the example's node `near` to `far`."""

    position: int
    near: int
    far: int
    index: VectorIndex
    target: Target
    fit: Fit

    @property
    def ends(self) -> tuple[int, int]:
        return self.near, self.far


class Reach(NamedTuple):
    """A row is within reach if its own loss and those around it stay under `limit`."""

    before: Losses
    beyond: Losses
    overlapping: bool
    """Both count the same edges, so only the larger holds."""
    limit: float


class _Listed(NamedTuple):
    by_place: NDArray[np.float64]
    """The loss of each row of one box."""
    ways: NDArray[np.void]


@inlined
def row_fits(fit: Fit, rows: Rows, row: int, near_end: int) -> bool:
    away = -rows.way[row] if near_end else rows.way[row]
    in_triangles = fit.least_triangles == 0 or fit.triangles[row] >= fit.least_triangles
    return in_triangles & (away * fit.direction >= 0)


@inlined
def _list_box(rows: Rows, box: int, target: Target, fit: Fit, limit: float, listed: _Listed) -> int:
    """List each way in which a row of the box fits and loses less than `limit`. Gives their number."""
    start = box * BOX_ROWS
    size, losses, count = min(BOX_ROWS, len(rows.edge) - start), listed.by_place, 0
    for place in range(size):
        losses[place] = 0.0
    # A feature at a time, which the compiler turns into vector instructions.
    for feature in range(len(target.shares)):
        share, wanted, related = target.shares[feature], target.vector[feature], rows.vectors[feature][start:]
        if share > 0:
            for place in range(size):
                losses[place] += share * shortfall(np.float64(related[place]), wanted)
    for near_end in range(2):
        if fit.from_end[near_end]:
            near, far = rows.ends[near_end][start:], rows.ends[1 - near_end][start:]
            for place in range(size):
                # Written whether it fits or not: a branch here could not be predicted.
                way = listed.ways[np.uint64(count)]
                way.place, way.near, way.far = place, near[place], far[place]
                count += (losses[place] < limit) & row_fits(fit, rows, start + place, near_end)
    return count


@inlined
def _fetch(listed: _Listed, count: int, at_near: Losses, at_far: Losses) -> None:
    """The ends lie all over memory, so ask for them together."""
    for way in listed.ways[:count]:
        prefetch(at_near.ctypes.data + 8 * np.uint64(way.near))
        prefetch(at_far.ctypes.data + 8 * np.uint64(way.far))


@compiled
def scan_boxes(
    rows: Rows,
    boxes: NDArray[np.int64],
    target: Target,
    fit: Fit,
    beyond: Losses,
    limit: float,
    least: Losses,
) -> None:
    """Lower `least` at each near node to the loss of its best row here, with what lies `beyond` that row.

    Rows that lose `limit` by themselves are passed over.
    """
    listed = _Listed(np.empty(BOX_ROWS), np.empty(2 * BOX_ROWS, _WAY))
    for box in boxes:
        count = _list_box(rows, box, target, fit, limit, listed)
        _fetch(listed, count, least, beyond)
        for way in listed.ways[:count]:
            loss = listed.by_place[way.place] + beyond[way.far]
            least[way.near] = min(least[way.near], loss)


@compiled
def level_rows(
    rows: Rows, boxes: NDArray[np.int64], target: Target, fit: Fit, beyond: Losses, levels: NDArray[np.uint8]
) -> None:
    """Write, by near end, the level of each row that fits: its loss with that of its far node."""
    listed = _Listed(np.empty(BOX_ROWS), np.empty(2 * BOX_ROWS, _WAY))
    for box in boxes:
        count = _list_box(rows, box, target, fit, np.inf, listed)
        _fetch(listed, count, beyond, beyond)
        for way in listed.ways[:count]:
            row, loss = box * BOX_ROWS + way.place, listed.by_place[way.place] + beyond[way.far]
            near_end = fit.from_end[1] and not (fit.from_end[0] and rows.ends[0, row] == way.near)
            levels[np.int64(near_end), row] = min(loss * (LEVELS - 1e-6), LEVELS - 1)


@inlined
def _around(reach: Reach, near: int, far: int) -> float:
    before, beyond = reach.before[near], reach.beyond[far]
    return max(before, beyond) if reach.overlapping else before + beyond


@inlined
def _keep(kept: NDArray[np.void], count: int, row: int, far: int, bound: float) -> None:
    entry = kept[count]
    entry.row, entry.far, entry.bound = row, far, bound


@kernel
def extend_nodes(
    rows: Rows,
    grouping: Grouping,
    near_end: int,
    nodes: NDArray[np.int64],
    target: Target,
    fit: Fit,
    reach: Reach,
    kept: NDArray[np.void],
) -> int:
    """Keep the rows at these nodes that are within reach. Gives their number."""
    count = 0
    for near in nodes:
        for row in grouping.rows[grouping.starts[near] : grouping.starts[near + 1]]:
            if row_fits(fit, rows, row, near_end):
                far = rows.ends[1 - near_end, row]
                bound = _around(reach, near, far)
                if bound < reach.limit:
                    bound += row_loss(rows.vectors, target, row)
                    _keep(kept, count, row, far, bound)
                    count += bound < reach.limit
    return count


@compiled
def extend_boxes(
    rows: Rows,
    boxes: NDArray[np.int64],
    own_limit: float,
    target: Target,
    fit: Fit,
    reach: Reach,
    kept: NDArray[np.void],
) -> int:
    """The same by reading whole boxes in order, which is quicker once the nodes have many of the rows."""
    listed, count = _Listed(np.empty(BOX_ROWS), np.empty(2 * BOX_ROWS, _WAY)), 0
    for box in boxes:
        ways = _list_box(rows, box, target, fit, own_limit, listed)
        _fetch(listed, ways, reach.before, reach.beyond)
        for way in listed.ways[:ways]:
            bound = _around(reach, way.near, way.far) + listed.by_place[way.place]
            _keep(kept, count, box * BOX_ROWS + way.place, way.far, bound)
            count += bound < reach.limit
    return count
