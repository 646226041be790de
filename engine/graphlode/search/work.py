"""A count of what a search did."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from graphlode.dicts import Stats
from graphlode.search.by_weight.layout import Lane


@dataclass
class Work:
    grown: NDArray[np.int64]
    """Partial matches made, by their number of nodes less one."""
    candidates: dict[str, dict[str, int]] = field(default_factory=dict)
    filter_seconds: float = 0.0
    listed: int = 0
    visited: int = 0
    pruned: int = 0
    pruned_by_path: int = 0
    tightenings: int = 0
    cycle_passes: int = 0
    siftings: int = 0
    wagers: int = 0
    wagers_lost: int = 0
    lookahead_batches: int = 0
    steps: int = 0
    """The kernel's own unit. Every decision rests on it and none on time, so a search repeats exactly."""
    growing_steps: int = 0
    """Those of them that went into growing seeds."""

    def add(self, lane: Lane) -> None:
        cursor = lane.cursor[0]
        self.visited += int(cursor["visited"])
        self.pruned += int(cursor["pruned"])
        self.pruned_by_path += int(cursor["pruned_by_path"])
        self.steps += int(cursor["work"])
        self.growing_steps += int(cursor["work"])
        self.grown += lane.levels["grown"]

    def to_dict(self) -> Stats:
        grown, visited = self.grown.tolist(), min(self.visited, self.listed)
        return {
            "filter_seconds": self.filter_seconds,
            "candidates_before": sum(counts["before"] for counts in self.candidates.values()),
            "candidates_after": sum(counts["after"] for counts in self.candidates.values()),
            "candidates": self.candidates,
            "edges_listed": self.listed,
            "edges_visited": visited,
            "edges_never_visited": self.listed - visited,
            "partial_grown": sum(grown[1:-1]),
            "partial_pruned": self.pruned,
            "pruned_by_path_bound": self.pruned_by_path,
            "grown_by_size": grown[1:],
            "matches_scored": grown[-1],
            "tightenings": self.tightenings,
            "cycle_passes": self.cycle_passes,
            "siftings": self.siftings,
            "wagers": self.wagers,
            "wagers_lost": self.wagers_lost,
            "lookahead_batches": self.lookahead_batches,
            "steps": self.steps,
        }
