"""The search for an example that is one ring, where a tree's bounds say nothing of the closing edge.

Share a limit out among the ring's edges. A ring that loses less than the limit has an edge from which, going
round, the loss so far never passes the shares so far (the cycle lemma). So paths are grown from each edge in
turn under those running limits, which few paths meet. The limit starts low and rises until K rings are in.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import core_count, spread
from graphlode.control import Cancelled, Deadline
from graphlode.modes.like.arcs import LEVELS, Arc, Kept, Reach, extend_boxes, level_rows
from graphlode.modes.like.growing import PathEnd, Sieve, Step, grow_paths
from graphlode.modes.like.query import Query, plan_arc
from graphlode.modes.like.similarity import box_losses, similarities
from graphlode.modes.like.vectors import BOX_ROWS

# An edge's share of the limit is the loss that this part of its kind stays under. The part keeps doubling.
_FIRST_PART, _LAST_PART = 2.0**-12, 2.0**-2
_SAMPLE = 50_000
_BOXES_A_BATCH = 256
_ROWS_A_BATCH = 100_000
_BATCHES_A_TURN = 24
_RINGS_A_TURN = 2000
_ROUNDING = 1e-9

Paths = NDArray[np.int32]
"""The rows of some paths' edges so far, one path a line."""


class Ranker(Protocol):
    """The search that ranks the rings."""

    query: Query
    deadline: Deadline
    limit: float

    def rank(self, rows: list[NDArray[np.int32]]) -> None: ...


def ring_of(query: Query) -> list[Arc] | None:
    """The example's edges in the order round it, if it is a ring of four or more and nothing else."""
    neighbors = query.neighbors()
    if len(query.edges) != len(neighbors) or len(neighbors) < 4 or any(len(own) != 2 for own in neighbors):
        return None
    order = [0, min(neighbors[0])]
    while len(order) <= len(neighbors):
        order.extend(neighbors[order[-1]] - {order[-2]})
    places = {frozenset((edge.source, edge.target)): place for place, edge in enumerate(query.edges)}
    return [plan_arc(query, places[frozenset(ends)], *ends) for ends in zip(order, order[1:], strict=False)]


class RingSearch:
    """Hands the rings that it finds to the search, which ranks them and so lowers the limit."""

    def __init__(self, search: Ranker, ring: list[Arc]) -> None:
        self._search, self._ring, self._own = search, ring, search.query.node_losses
        self._boxes = [box_losses(arc.index, arc.target) for arc in ring]
        self._steps = [self._step(place) for place in range(len(ring))]
        self._no_loss = np.zeros(max(map(len, self._own)))
        self._found: list[Paths] = []

    def run(self) -> bool:
        """False if rings are too rare for any limit to help."""
        search, samples = self._search, [self._sampled_losses(arc) for arc in self._ring]
        part, reached = _FIRST_PART, 0.0
        while part <= _LAST_PART and search.limit > reached:
            shares = np.array([sample[int(part * len(sample))] + _ROUNDING for sample in samples])
            if reached < shares.sum() < np.inf:
                self._round(shares)
                reached = float(shares.sum())
            part *= 2
        return search.limit <= reached

    def _sampled_losses(self, arc: Arc) -> NDArray[np.float64]:
        """In ascending order. A step's loss is that of its edge and of the node that it leads to."""
        table, own = arc.index.rows, self._own[arc.far]
        rows = np.arange(0, len(table.edge), len(table.edge) // _SAMPLE + 1, dtype=np.int32)
        at_far = own[table.ends[int(arc.fit.from_end[0]), rows]]
        return np.sort(1 - similarities(table.vectors, arc.target, rows) + at_far)

    def _round(self, shares: NDArray[np.float64]) -> None:
        """Find every ring that loses less than the shares add up to, and less than the K-th."""
        search, workers = self._search, core_count()
        running = [self._batches(shares, worker, workers) for worker in range(workers)]
        while running:
            turns = spread(_take_turn, running)
            running = [batches for batches, (_, more) in zip(running, turns, strict=True) if more]
            if found := [rings for batches, _ in turns for rings in batches]:
                self._found += found
                search.rank(list(np.concatenate(self._found).T))
            if search.deadline.passed:
                raise Cancelled("Stopped while following the ring.")

    def _batches(self, shares: NDArray[np.float64], worker: int, workers: int) -> Iterator[Paths]:
        """The rings of one batch after another, with their columns in the example's order."""
        room = _ROWS_A_BATCH + max(arc.index.most_at_a_node for arc in self._ring) + 1
        sieve = Sieve(np.empty(room, np.uint32), np.empty(room, np.uint32), np.empty(room))
        for first in range(len(self._ring)):
            order, turned = np.roll(np.arange(len(self._ring)), -first).tolist(), np.roll(shares, -first)
            columns = np.argsort([self._ring[place].position for place in order])
            for kept in self._seeds(first, partial(self._limit, turned, 1), slice(worker, None, workers)):
                seeds, ends = PathEnd.zeros(len(kept)), self._ring[first].index.rows.ends
                seeds["row"], seeds["node"], seeds["loss"] = kept["row"], kept["far"], kept["bound"]
                seeds["first"] = seeds["before"] = ends[:, kept["row"]].sum(axis=0) - kept["far"]
                for rings in self._grown(order, turned, seeds, seeds["row"][:, None], sieve):
                    yield rings[:, columns]

    def _seeds(self, place: int, limit: Callable[[], float], share: slice) -> Iterator[NDArray[np.void]]:
        """The paths of one edge. The loss of their first node is added when they come round to it."""
        find = self._seeds_by_box if self._steps[place].shift else self._seeds_by_row
        return find(place, limit, share)

    def _seeds_by_row(
        self, place: int, limit: Callable[[], float], share: slice
    ) -> Iterator[NDArray[np.void]]:
        arc, step, rows = self._ring[place], self._steps[place], self._ring[place].index.rows
        for near_end in (0, 1):
            hopeful = np.flatnonzero(step.levels[near_end] <= min(int(LEVELS * limit()), LEVELS - 1))[share]
            losses = 1 - similarities(rows.vectors, arc.target, hopeful.astype(np.int32))
            kept = np.empty(len(hopeful), Kept.dtype)
            kept["row"], kept["far"] = hopeful, rows.ends[1 - near_end, hopeful]
            kept["bound"] = losses + step.at_far[kept["far"]]
            yield kept[kept["bound"] < limit()]

    def _seeds_by_box(
        self, place: int, limit: Callable[[], float], share: slice
    ) -> Iterator[NDArray[np.void]]:
        arc, step, rows = self._ring[place], self._steps[place], self._ring[place].index.rows
        boxes = np.flatnonzero(self._boxes[place] < limit())[share]
        for start in range(0, len(boxes), _BOXES_A_BATCH):
            batch = boxes[start : start + _BOXES_A_BATCH].copy()
            kept = np.empty(2 * BOX_ROWS * _BOXES_A_BATCH + 1, Kept.dtype)
            reach = Reach(self._no_loss[: len(self._own[arc.near])], step.at_far, False, limit())
            yield kept[: extend_boxes(rows, batch, reach.limit, arc.target, arc.fit, reach, kept)]

    def _limit(self, shares: NDArray[np.float64], steps: int) -> float:
        """For a path of this many steps. As the K-th loss falls all shares do, which keeps the lemma true."""
        if self._search.limit <= 0:
            return -1.0
        spare = max(0.0, float(shares.sum()) - self._search.limit)
        return float(shares[:steps].sum()) - spare * steps / len(shares)

    def _grown(
        self,
        order: list[int],
        shares: NDArray[np.float64],
        ends: NDArray[np.void],
        paths: Paths,
        sieve: Sieve,
    ) -> Iterator[Paths]:
        steps = paths.shape[1]
        if steps == len(order) or not len(ends):
            yield paths if len(ends) else np.empty((0, len(order)), np.int32)
            return
        index, done = self._ring[order[steps]].index, 0
        step, grown = (
            self._steps[order[steps]]._replace(closes=steps + 1 == len(order)),
            np.empty(len(sieve.row), PathEnd.dtype),
        )
        while done < len(ends):
            limit = self._limit(shares, steps + 1)
            done, count = grow_paths(
                index.rows, index.by_end, step, limit, ends, done, _ROWS_A_BATCH, sieve, grown
            )
            longer = np.column_stack([paths[grown["parent"][:count]], grown["row"][:count]])
            yield from self._grown(order, shares, grown[:count], longer, sieve)

    def _step(self, place: int) -> Step:
        arc, nodes = self._ring[place], self._search.query.example.pattern.nodes
        features = np.argsort(-arc.target.shares, kind="stable")[: np.count_nonzero(arc.target.shares)]
        may_turn_back = nodes[self._ring[place - 1].near].types == nodes[arc.far].types
        return Step(
            arc.target, arc.fit, features, *self._levels(place), self._own[arc.far], False, may_turn_back
        )

    def _levels(self, place: int) -> tuple[NDArray[np.uint8], int]:
        """Those of the boxes cost nothing and fit in a fast cache, but know nothing of the members' values.

        Where those count, one pass gives every row a level of its own.
        """
        arc, boxes = self._ring[place], self._boxes[place]
        if not self._search.query.members:
            return np.tile((boxes * (LEVELS - _ROUNDING)).astype(np.uint8), (2, 1)), BOX_ROWS.bit_length() - 1
        levels = np.full((2, len(arc.index.rows.edge)), LEVELS, np.uint8)
        parts = np.array_split(np.arange(len(boxes)), core_count())
        spread(
            lambda part: level_rows(arc.index.rows, part, arc.target, arc.fit, self._own[arc.far], levels),
            parts,
        )
        if self._search.deadline.passed:
            raise Cancelled("Stopped while following the ring.")
        return levels, 0


def _take_turn(batches: Iterator[Paths]) -> tuple[list[Paths], bool]:
    """The rings of the next few batches, and whether there may be more."""
    found: list[Paths] = []
    for count, rings in enumerate(batches, 1):
        found += [rings] if len(rings) else []
        if count == _BATCHES_A_TURN or sum(map(len, found)) >= _RINGS_A_TURN:
            return found, True
    return found, False
