"""The example as a spanning tree of arcs, and the compiled passes that bound matches along one arc."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled, inlined
from graphlode.modes.like.similarity import Target, row_loss, shortfall
from graphlode.modes.like.vectors import BOX_ROWS, Grouping, Rows, VectorIndex

Losses = NDArray[np.float64]
"""A loss for each node of one type; inf where no match worth having can use it."""


class Fit(NamedTuple):
    """Which rows can stand for an arc."""

    from_end: tuple[bool, bool]
    """Whether the arc's near node can be a row's first end, and its second."""
    direction: int
    """1 away from the near node, -1 towards it, 0 for either."""
    least_triangles: int
    triangles: NDArray[np.uint8]
    """Each row's count. Read only if some are needed."""


class Arc(NamedTuple):
    """An example's edge, walked from the example's node `near` to `far`."""

    position: int
    near: int
    far: int
    index: VectorIndex
    target: Target
    fit: Fit


@inlined
def _fits(fit: Fit, rows: Rows, row: int, near_end: int) -> bool:
    away = -rows.way[row] if near_end else rows.way[row]
    return away * fit.direction >= 0 and (
        fit.least_triangles == 0 or fit.triangles[row] >= fit.least_triangles
    )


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
    """Lower `least` at each near node to the loss of its best row in these boxes, with all `beyond` that row."""
    losses = np.empty(BOX_ROWS)
    for box in boxes:
        start = box * BOX_ROWS
        size = min(BOX_ROWS, len(rows.edge) - start)
        # A feature at a time, which the compiler turns into vector instructions.
        losses[:] = 0.0
        for feature in range(len(target.shares)):
            share, wanted = target.shares[feature], target.vector[feature]
            if share > 0:
                related = rows.vectors[feature, start : start + size]
                for place in range(size):
                    losses[place] += share * shortfall(np.float64(related[place]), wanted)
        for near_end in range(2):
            if fit.from_end[near_end]:
                near, far = rows.ends[near_end], rows.ends[1 - near_end]
                for place in range(size):
                    row = start + place
                    if losses[place] < limit and _fits(fit, rows, row, near_end):
                        least[near[row]] = min(least[near[row]], losses[place] + beyond[far[row]])


@compiled
def extend(
    rows: Rows,
    grouping: Grouping,
    near_end: int,
    target: Target,
    fit: Fit,
    nodes: NDArray[np.int64],
    before: NDArray[np.float64],
    beyond: Losses,
    overlapping: bool,
    limit: float,
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]:
    """The rows at these nodes that a match could use and lose less than `limit`, their far ends, and the bound.

    `before` is what a match loses at each of the nodes. It adds to `beyond`, unless both count the same edges.
    """
    room = 0
    for node in nodes:
        room += grouping.starts[node + 1] - grouping.starts[node]
    found, reached, bounds = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room)
    count = 0
    for position in range(len(nodes)):
        for entry in range(grouping.starts[nodes[position]], grouping.starts[nodes[position] + 1]):
            row = grouping.rows[entry]
            far = rows.ends[1 - near_end, row]
            bound = max(before[position], beyond[far]) if overlapping else before[position] + beyond[far]
            if bound < limit and _fits(fit, rows, row, near_end):
                bound += row_loss(rows.vectors, target, row)
                found[count], reached[count], bounds[count] = row, far, bound
                count += bound < limit
    return found[:count], reached[:count], bounds[:count]
