"""What all the searches for one question share: limits, settings, what has been built, and the work done."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.network.graph import Graph
from graphlode.network.memo import Built
from graphlode.search.strategies import STRATEGIES, Pace, Strategy
from graphlode.search.work import Work

LANES = 8
"""Seeds are dealt to so many lanes on any number of threads, so that the answer does not depend on that."""


@dataclass
class Effort:
    indexes: Indexes
    deadline: Deadline
    threads: int | None = None
    share: tuple[int, int] = (0, 1)
    """Of so many equal parts of the seeds, the one to search."""
    depth: int = 2
    """D, the depth of the metapath index."""
    strategy: Strategy = STRATEGIES["rwm"]
    complete: bool = True
    work: Work = field(default_factory=Work)
    built: dict[Hashable, Any] = field(default_factory=dict)
    """What the question's patterns have in common, such as the lengths of a path do."""

    @property
    def graph(self) -> Graph:
        return self.indexes.graph

    @property
    def pace(self) -> Pace:
        return self.strategy.pace

    @property
    def is_shared(self) -> bool:
        """Others search the rest of the seeds."""
        return self.share[1] > 1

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
        return self.once(key, lambda: self.indexes.recent.get(key, build))
