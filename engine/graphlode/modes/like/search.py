"""Beam-stack search: rank the most promising edges exactly, and widen until no others can do better."""

import time
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Cancelled, Deadline
from graphlode.dicts import Stats
from graphlode.modes.like.narrowing import Bounds
from graphlode.modes.like.query import Query, plan_walk
from graphlode.modes.like.ranking import Groups, no_groups, rank_groups
from graphlode.modes.like.rings import RingSearch, ring_of

# Losses that differ by less are ties. The bounds and the kernel add the same terms in different orders.
_TIE = 1e-12
_FIRST_BOXES = 256
_FIRST_WIDTH = 256
_WIDENING = 8
# Among fewer edges the tree's bounds and the kernel settle a ring at once.
_EDGES_OF_A_HARD_RING = 200_000


class LikeSearch:
    """`best` always holds real matches. They are the exact top K once `complete` is set.

    A `disjoint` search may end with only the first few of them, since a better group can displace several.
    """

    bounds_class = Bounds

    def __init__(self, query: Query, k: int, deadline: Deadline, disjoint: bool = False) -> None:
        self.query, self.k, self.deadline, self._disjoint = query, k, deadline, disjoint
        self.limit = np.inf
        """Only a match that loses less can enter the top K. It never rises."""
        self.best = no_groups(query)
        self.complete = False
        self._started = time.perf_counter()
        self._work = Stats(boxes_scanned=0, beams=0, edges_kept=0, matches_scored=0)

    def stats(self) -> Stats:
        listed = sum(len(edge.index.rows.edge) for edge in self.query.edges)
        return {"seconds": time.perf_counter() - self._started, "edges_listed": listed, **self._work}

    def run(self, boxes: int | None = _FIRST_BOXES, width: int = _FIRST_WIDTH) -> None:
        """Seed from each edge's best boxes. Their K-th score then rules out most of the other boxes."""
        with suppress(Cancelled):
            ring = ring_of(self.query)
            if ring and max(len(arc.index.rows.edge) for arc in ring) >= _EDGES_OF_A_HARD_RING:
                self.deadline.control.report("Following the ring")
                self.complete = RingSearch(self, ring).run()
            walk = plan_walk(self.query, self.deadline.control)
            most_boxes = max(arc.index.box_low.shape[1] for arc in walk.tree)
            width = max(width, self.k)
            while not self.complete:
                self.deadline.control.report("Bounding the search")
                bounds = self.bounds_class(self.query, walk, boxes, self.limit, self.deadline)
                self._work["boxes_scanned"] += bounds.boxes_scanned
                width, left_out = self._widen(bounds, width)
                self.complete = self.limit <= min(left_out, bounds.unseen)
                boxes = None if boxes is None or boxes * _WIDENING**2 > most_boxes else boxes * _WIDENING

    def _widen(self, bounds: Bounds, width: int) -> tuple[int, float]:
        """Widen the beam while its width is what holds the answer back. Gives the last width and bound."""
        while True:
            beam = bounds.beam(width, self.limit)
            if all(map(len, beam.rows)):
                self.rank(beam.rows)
            seeded = bounds.unseen < self.limit < np.inf
            if seeded or self.limit <= beam.left_out:
                return width, beam.left_out
            width *= _WIDENING

    def rank(self, rows: list[NDArray[np.int32]], strategy: str = "rwm") -> None:
        """Replace `best` with the best among these rows and its own."""
        rows = [np.concatenate([own, earlier]) for own, earlier in zip(rows, self.best.rows.T, strict=True)]
        floor = len(self.query.edges) - self.limit - 2 * _TIE
        groups, found = rank_groups(
            self.query, rows, self.k, floor, self.deadline, self._offer, self._disjoint, strategy
        )
        self._work["beams"] += 1
        self._work["edges_kept"] = max(self._work["edges_kept"], sum(map(len, rows)))
        self._work["matches_scored"] += found.work.scored
        if not found.complete:
            self._offer(groups)
            raise Cancelled("Stopped while ranking.")
        self.best = groups
        if len(groups.scores) == self.k:
            self.limit = min(self.limit, len(self.query.edges) - float(groups.scores[-1]) - _TIE)

    def _offer(self, groups: Groups) -> None:
        """An unfinished ranking may not have got back to what the one before it found."""
        if (len(groups.scores), groups.scores.sum()) > (len(self.best.scores), self.best.scores.sum()):
            self.best = groups


class DisjointSearch:
    """Each next group is the best that shares no node with the example or with any group before it."""

    def __init__(self, query: Query, k: int, deadline: Deadline) -> None:
        self._k, self._started = k, time.perf_counter()
        self._runs = [LikeSearch(query, k, deadline, disjoint=True)]
        self.complete = False

    @property
    def best(self) -> Groups:
        return Groups(*map(np.concatenate, zip(*(run.best for run in self._runs), strict=True)))

    def stats(self) -> Stats:
        each = [run.stats() for run in self._runs]
        return each[0] | {
            "seconds": time.perf_counter() - self._started,
            "boxes_scanned": sum(one["boxes_scanned"] for one in each),
            "beams": sum(one["beams"] for one in each),
            "matches_scored": sum(one["matches_scored"] for one in each),
        }

    def run(self) -> None:
        while not self.complete:
            last = self._runs[-1]
            last.run()
            if not last.complete:
                return
            wanted = self._k - len(self.best.scores)
            self.complete = not wanted or last.limit == np.inf
            if not self.complete:
                rest = replace(last.query, barred=(*last.query.barred, *last.best.nodes.ravel().tolist()))
                self._runs.append(LikeSearch(rest, wanted, last.deadline, disjoint=True))
