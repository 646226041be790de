"""Cutting a network down to the few edges that the best groups can use."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import core_count, spread
from graphlode.control import Cancelled, Deadline
from graphlode.modes.like.arcs import Arc, Kept, Losses, Reach, extend_boxes, extend_nodes, scan_boxes
from graphlode.modes.like.query import Query, Walk
from graphlode.modes.like.similarity import box_losses
from graphlode.search import trees

_BOXES_WORTH_A_THREAD = 1000
_SCATTERED_READ_COST = 12  # Of a row, in rows read in order.
_ANY_LOSS = 1e9  # Finite, so that it can be taken from an infinite limit.


class Beam(NamedTuple):
    rows: list[NDArray[np.int32]]
    """For each of the example's edges, the rows of its index that are kept."""
    left_out: float
    """No match that the beam was too narrow for loses less."""


class _Alive(NamedTuple):
    nodes: NDArray[np.int64]
    losses: Losses


class Bounds(trees.TreePass[Arc, Losses]):
    """The least loss below each network node, from at most `boxes` of the best boxes for each arc."""

    def __init__(self, query: Query, walk: Walk, boxes: int | None, limit: float, deadline: Deadline) -> None:
        super().__init__()
        self._query, self._walk, self._most_boxes, self._limit, self._deadline = (
            query,
            walk,
            boxes,
            limit,
            deadline,
        )
        self.unseen = np.inf
        """No match with an edge in a box that was not reached loses less."""
        self.boxes_scanned = 0
        self._spent = [0.0] * len(query.example.nodes)
        """The least that each node's finished branches lose, which leaves so much less for the next arc."""
        self._root = walk.tree[0].near
        self._tree = trees.lay_out(walk.tree, [self._root, *(arc.far for arc in walk.tree)])
        self.gather(self._root, self._tree.leaving[self._root])

    def start(self, node: int) -> Losses:
        return self._query.node_losses[node].copy()

    def along(self, arc: trees.Arc[Arc], onward: Losses) -> Losses:
        self._check_deadline()
        return self._scan(arc.edge, onward, self._limit - sum(self._spent))

    def join(self, arc: trees.Arc[Arc], total: Losses, branch: Losses) -> Losses:
        total += branch
        self._spent[arc.far], self._spent[arc.near] = 0.0, min(float(total.min()), _ANY_LOSS)
        return total

    def _check_deadline(self) -> None:
        if self._deadline.passed:
            raise Cancelled("Stopped while narrowing the search.")

    def _box_losses(self, arc: Arc) -> NDArray[np.float64]:
        return box_losses(arc.index, arc.target)

    def _scan(self, arc: Arc, onward: Losses, limit: float) -> Losses:
        losses, most = self._box_losses(arc), self._most_boxes
        boxes = np.flatnonzero(losses < limit)
        if most is not None and len(boxes) > most:
            boxes = boxes[np.argsort(losses[boxes], kind="stable")]
            self.unseen = min(self.unseen, float(losses[boxes[most]]))
            boxes = boxes[:most]
        self.boxes_scanned += len(boxes)

        def scan(part: NDArray[np.int64]) -> Losses:
            least = np.full(len(self._query.node_losses[arc.near]), np.inf)
            scan_boxes(arc.index.rows, part, arc.target, arc.fit, onward, limit, least)
            return least

        least, *others = spread(
            scan, np.array_split(boxes, min(core_count(), 1 + len(boxes) // _BOXES_WORTH_A_THREAD))
        )
        for other in others:
            np.minimum(least, other, out=least)
        return least

    def roots(self, width: int, limit: float) -> tuple[NDArray[np.int64], float]:
        """The most promising nodes for the tree's root, and the least loss at any other."""
        losses = self.at[self._root]
        nodes = np.flatnonzero(losses < limit)
        kept, left_out = _best(losses[nodes], width)
        return nodes[kept], left_out

    def beam(self, width: int, limit: float) -> Beam:
        """From the root outwards, each arc's `width` most promising rows that could lose under `limit`."""
        root, (nodes, left_out) = self._root, self.roots(width, limit)
        # For each of the example's nodes, the least loss of a whole match at each node still in the beam.
        whole = {root: _scattered(len(self.at[root]), nodes, self.at[root][nodes])}
        rows = {}
        for branch in self._tree.arcs:
            arc, nodes = branch.edge, whole[branch.near].nodes
            before = whole[arc.near].losses.copy()
            before[nodes] -= self.reach(branch)[nodes]
            found = self._extend(arc, nodes, Reach(before, self.at[arc.far], False, limit))
            best, dropped = _best(found["bound"], width)
            kept, left_out = found[best], min(left_out, dropped)
            rows[arc.position] = kept["row"]
            whole[arc.far] = _scattered(len(self.at[arc.far]), kept["far"], kept["bound"])
        for arc in self._walk.closing:
            reach = Reach(whole[arc.near].losses, whole[arc.far].losses, True, limit)
            rows[arc.position] = self._extend(arc, whole[arc.near].nodes, reach)["row"]
        return Beam([rows[position] for position in sorted(rows)], left_out)

    def _extend(self, arc: Arc, nodes: NDArray[np.int64], reach: Reach) -> NDArray[np.void]:
        self._check_deadline()
        index, ends = arc.index, [end for end in (0, 1) if arc.fit.from_end[end]]
        room = sum(
            int((index.by_end[end].starts[nodes + 1] - index.by_end[end].starts[nodes]).sum()) for end in ends
        )
        kept, count = np.empty(room + 1, Kept.dtype), 0
        if room * _SCATTERED_READ_COST > len(index.rows.edge):
            least = reach.before.min(), reach.beyond.min()
            own_limit = reach.limit - min(max(least) if reach.overlapping else sum(least), _ANY_LOSS)
            boxes = np.flatnonzero(self._box_losses(arc) < own_limit)
            count = extend_boxes(index.rows, boxes, own_limit, arc.target, arc.fit, reach, kept)
        else:
            for end in ends:
                count += extend_nodes(
                    index.rows, index.by_end[end], end, nodes, arc.target, arc.fit, reach, kept[count:]
                )
        return kept[:count]


def _scattered(size: int, nodes: NDArray[np.integer], bounds: NDArray[np.float64]) -> _Alive:
    losses = np.full(size, np.inf)
    np.minimum.at(losses, nodes, bounds)
    return _Alive(np.flatnonzero(losses < np.inf), losses)


def _best(bounds: NDArray[np.float64], width: int) -> tuple[NDArray[np.int64], float]:
    """Where the `width` least bounds are, the earlier of equal ones first, and the least of the others."""
    if len(bounds) <= width:
        return np.arange(len(bounds)), np.inf
    cut = float(np.partition(bounds, width)[width])
    below = np.flatnonzero(bounds < cut)
    return np.concatenate([below, np.flatnonzero(bounds == cut)[: width - len(below)]]), cut
