"""Cutting a network down to the few edges that the best groups can use.

Every bound here is the least loss of the example's spanning tree when its nodes need not be distinct.
A real match is such a tree and more, so it cannot lose less.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import core_count, spread
from graphlode.control import Cancelled, Deadline
from graphlode.explore.lookup import degrees
from graphlode.modes.like.arcs import Arc, Losses, extend, scan_boxes
from graphlode.modes.like.query import Query, Walk
from graphlode.modes.like.similarity import box_losses

_BOXES_WORTH_A_THREAD = 1000


class Beam(NamedTuple):
    rows: list[NDArray[np.int32]]
    """For each of the example's edges, the rows of its index that are kept."""
    left_out: float
    """No match that the beam was too narrow for loses less."""


class Bounds:
    """The least loss below each network node, from at most `boxes` of the best boxes for each arc."""

    def __init__(self, query: Query, walk: Walk, boxes: int | None, limit: float, deadline: Deadline) -> None:
        self._walk, self._deadline = walk, deadline
        self.unseen = np.inf
        """No match with an edge in a box that was not reached loses less."""
        self.boxes_scanned = 0
        self._below = [_allowed(query, node, len(others)) for node, others in enumerate(query.neighbors())]
        self._along: dict[int, Losses] = {}
        for arc in reversed(walk.tree):
            self._check_deadline()
            self._along[arc.position] = self._scan(arc, boxes, limit)
            self._below[arc.near] += self._along[arc.position]

    def _check_deadline(self) -> None:
        if self._deadline.passed:
            raise Cancelled("Stopped while narrowing the search.")

    def _scan(self, arc: Arc, most: int | None, limit: float) -> Losses:
        losses = box_losses(arc.index, arc.target)
        boxes = np.flatnonzero(losses < limit)
        if most is not None and len(boxes) > most:
            boxes = boxes[np.argsort(losses[boxes], kind="stable")]
            self.unseen = min(self.unseen, float(losses[boxes[most]]))
            boxes = boxes[:most]
        self.boxes_scanned += len(boxes)

        def scan(part: NDArray[np.int64]) -> Losses:
            least = np.full(len(self._below[arc.near]), np.inf)
            scan_boxes(arc.index.rows, part, arc.target, arc.fit, self._below[arc.far], limit, least)
            return least

        least, *others = spread(
            scan, np.array_split(boxes, min(core_count(), 1 + len(boxes) // _BOXES_WORTH_A_THREAD))
        )
        for other in others:
            np.minimum(least, other, out=least)
        return least

    def roots(self, width: int, limit: float) -> tuple[NDArray[np.int64], float]:
        """The most promising nodes for the tree's root, and the least loss at any other."""
        losses = self._below[self._walk.tree[0].near]
        nodes = np.flatnonzero(losses < limit)
        kept, left_out = _best(losses[nodes], width)
        return nodes[kept], left_out

    def beam(self, width: int, limit: float) -> Beam:
        """From the root outwards, each arc's `width` most promising rows among those that lose under `limit`."""
        tree, closing = self._walk
        root = tree[0].near
        nodes, left_out = self.roots(width, limit)
        # The nodes that each of the example's nodes may take, and the least loss of a whole match there.
        alive = {root: (nodes, self._below[root][nodes])}
        rows = {}
        for arc in tree:
            nodes, whole = alive[arc.near]
            before = whole - self._along[arc.position][nodes]
            found, far, bounds = self._extend(arc, nodes, before, self._below[arc.far], False, limit)
            kept, dropped = _best(bounds, width)
            rows[arc.position], left_out = found[kept], min(left_out, dropped)
            least = np.full(len(self._below[arc.far]), np.inf)
            np.minimum.at(least, far[kept], bounds[kept])
            nodes = np.flatnonzero(least < np.inf)
            alive[arc.far] = nodes, least[nodes]
        for arc in closing:
            at_far = np.full(len(self._below[arc.far]), np.inf)
            at_far[alive[arc.far][0]] = alive[arc.far][1]
            rows[arc.position] = self._extend(arc, *alive[arc.near], at_far, True, limit)[0]
        return Beam([rows[position] for position in sorted(rows)], left_out)

    def _extend(
        self,
        arc: Arc,
        nodes: NDArray[np.int64],
        before: Losses,
        beyond: Losses,
        overlapping: bool,
        limit: float,
    ) -> list[NDArray]:
        self._check_deadline()
        index = arc.index
        parts = [
            extend(
                index.rows,
                index.by_end[end],
                end,
                arc.target,
                arc.fit,
                nodes,
                before,
                beyond,
                overlapping,
                limit,
            )
            for end in (0, 1)
            if arc.fit.from_end[end]
        ]
        return [np.concatenate(column) for column in zip(*parts, strict=True)]


def _allowed(query: Query, position: int, neighbors: int) -> Losses:
    """0 for each node of the right type that could take this place in the example, else inf."""
    graph = query.indexes.graph
    start, stop = graph.node_range(graph.node_type[query.example.nodes[position]])
    losses = np.where(degrees(graph)[start:stop] >= neighbors, 0.0, np.inf)
    if not query.overlap:
        losses[[node - start for node in query.example.nodes if start <= node < stop]] = np.inf
    return losses


def _best(bounds: NDArray[np.float64], width: int) -> tuple[NDArray[np.int64], float]:
    """Where the `width` least bounds are, the earlier of equal ones first, and the least of the others."""
    if len(bounds) <= width:
        return np.arange(len(bounds)), np.inf
    cut = float(np.partition(bounds, width)[width])
    below = np.flatnonzero(bounds < cut)
    return np.concatenate([below, np.flatnonzero(bounds == cut)[: width - len(below)]]), cut
