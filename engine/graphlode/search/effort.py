"""What all the walks for one question share: limits, what has been built, and a count of the work."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.network.graph import Graph
from graphlode.network.memo import Built, Memo

_BYTES_PER_ROW = 64


class Pace(NamedTuple):
    """When a walk does what. Tests change it, to take small logs down every path."""

    first_slice: int = 4_000
    longest_slice: int = 400_000
    """The kernel's steps between looks at the bar and the deadline."""
    most_found: int = 16_384
    """The matches that a lane hands over at once."""
    first_batch: int = 256
    sorted_at_once: int = 500_000
    """Of more entries than this, only the best part is sorted until the rest is needed."""
    densest: float = 4.0
    """With more rows than this between two nodes in one window, choices of rows would explode."""
    patience: int = 5_000_000
    """The steps after which a walk through time gives way to one that binds the nodes first."""
    steps_per_sum: int = 100_000
    """What it costs to set up one term of a count by sums."""


@dataclass
class Effort:
    indexes: Indexes
    deadline: Deadline
    threads: int | None = None
    share: tuple[int, int] = (0, 1)
    """Of so many equal parts of the seeds, the one to search."""
    pace: Pace = field(default_factory=Pace)
    complete: bool = True
    steps: int = 0
    pruned: int = 0
    grown: int = 0
    scored: int = 0
    built: dict[Hashable, Any] = field(default_factory=dict)
    """What the lengths of a path have in common."""

    @property
    def graph(self) -> Graph:
        return self.indexes.graph

    def must_stop(self) -> bool:
        """Ask only while work is left, since a yes marks the answer incomplete."""
        self.complete = self.complete and not self.deadline.passed
        return not self.complete

    def once(self, key: Hashable, build: Callable[[], Built]) -> Built:
        """Kept for this question."""
        if (value := self.built.get(key)) is None:
            value = self.built[key] = build()
        return value

    def recent(self, key: Hashable, build: Callable[[], Built]) -> Built:
        """Kept for later questions too, as far as memory allows. The value must have `nbytes`."""

        def kept() -> Memo:
            budget = max(self.indexes.budget, _BYTES_PER_ROW * len(self.graph.rows))
            return self.indexes.cached("walks", lambda: Memo(budget, lambda value: value.nbytes + 4096))

        return self.once(key, lambda: kept().get(key, build))
