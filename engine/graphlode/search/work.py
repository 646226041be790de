"""A count of what a search did."""

import time
from dataclasses import dataclass, field

from graphlode.dicts import Stats
from graphlode.search.strategies import Approach


@dataclass
class Work:
    started: float = field(default_factory=time.perf_counter)
    steps: int = 0
    """The kernels' own unit. Every decision rests on it and none on time, so a search repeats exactly."""
    approaches: set[Approach] = field(default_factory=set)
    """Those that the question's shapes were ranked by."""
    grown: int = 0
    kept: int = 0
    """Partial matches that were made, and those of them that were grown further."""
    pruned: int = 0
    """How often a bound dropped a partial match, or the rest of a list."""
    scored: int = 0
    """Whole matches that were reached."""

    # Only a plan by weight counts the rest.
    grown_by_size: list[int] = field(default_factory=list)
    """Partial and whole matches, from two nodes up."""
    candidates: dict[str, dict[str, int]] = field(default_factory=dict)
    filter_seconds: float = 0.0
    listed: int = 0
    visited: int = 0
    pruned_by_path: int = 0
    tightenings: int = 0
    cycle_passes: int = 0
    siftings: int = 0
    wagers: int = 0
    wagers_lost: int = 0
    lookahead_batches: int = 0
    growing_steps: int = 0
    """The steps that went into growing seeds."""

    def add(self, other: "Work") -> None:
        """Take in another search's counts, but for those that belong to the nodes of its shape."""
        self.approaches |= other.approaches
        for name, count in vars(other).items():
            if isinstance(count, int):
                setattr(self, name, getattr(self, name) + count)

    def totals(self) -> Stats:
        """The counts that every approach keeps."""
        return Stats(
            steps=self.steps,
            partial_grown=self.grown,
            partial_kept=self.kept,
            partial_pruned=self.pruned,
            matches_scored=self.scored,
        )

    def to_dict(self) -> Stats:
        visited = min(self.visited, self.listed)
        return {
            "seconds": time.perf_counter() - self.started,
            "approaches": sorted(each.value for each in self.approaches),
            **self.totals(),
            "filter_seconds": self.filter_seconds,
            "candidates_before": sum(counts["before"] for counts in self.candidates.values()),
            "candidates_after": sum(counts["after"] for counts in self.candidates.values()),
            "candidates": self.candidates,
            "edges_listed": self.listed,
            "edges_visited": visited,
            "edges_never_visited": self.listed - visited,
            "pruned_by_path_bound": self.pruned_by_path,
            "grown_by_size": list(self.grown_by_size),
            "tightenings": self.tightenings,
            "cycle_passes": self.cycle_passes,
            "siftings": self.siftings,
            "wagers": self.wagers,
            "wagers_lost": self.wagers_lost,
            "lookahead_batches": self.lookahead_batches,
        }
