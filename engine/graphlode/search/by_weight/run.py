"""One run of a search: where its matches go, when it must end, and how far it has come."""

from collections.abc import Callable

import numpy as np

from graphlode.search.by_weight.lanes import Batch
from graphlode.search.by_weight.top import Top
from graphlode.search.effort import Effort
from graphlode.search.work import Work


class Run:
    """`on_progress` is called while `top` is at rest."""

    def __init__(self, effort: Effort, top: Top, work: Work, on_progress: Callable[[], None]) -> None:
        self.deadline, self.pace, self.threads = effort.deadline, effort.pace, effort.threads
        self.top, self.work = top, work
        self._on_progress, self._first_step = on_progress, work.steps
        self._first_gap, self._fraction = np.inf, 0.0

    @property
    def spent(self) -> int:
        return self.work.steps - self._first_step

    @property
    def next_work(self) -> float:
        """The work of the next batch: about a third of all so far."""
        return max(self.pace.smallest_batch, self.spent / 3)

    def estimate_progress(self, gap: float, used_share: float) -> None:
        if self._first_gap == np.inf:
            self._first_gap = gap
        closed = 1 - gap / self._first_gap if gap < np.inf else 0.0
        self._fraction = max(self._fraction, closed, used_share)

    def may_go_on(self, batch: Batch) -> bool:
        """A batch that runs far over is given up, to be tried again with a better threshold or otherwise."""
        return (
            bool(batch.busy) and batch.work < max(self.pace.patience, self.spent) and not self.deadline.passed
        )

    def advance(self, batch: Batch, steps: int) -> None:
        """Work on a batch for one slice, and show how things stand if that is worth it."""
        batch.run_slice(self.top, steps, self.threads)
        if batch.busy or self.spent > self.pace.patience:
            self._on_progress()
            self.deadline.control.report("Searching", self._fraction)
