"""Watching and stopping long work from another thread."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from graphlode.errors import GraphlodeError, QueryError

if TYPE_CHECKING:
    from graphlode.results import Result


class Cancelled(GraphlodeError):
    """Work that has no partial answer, such as an import, was stopped."""


class Control:
    """Pass one as `control=` to follow a call's progress or to stop it.

    `message` says what is being done and `fraction` how far it is, or None where that is unknown.
    """

    def __init__(self) -> None:
        self.message = ""
        self.fraction: float | None = None
        self._stopped = False
        self._snapshot: Callable[[], Result] | None = None

    def stop(self) -> None:
        """Make a search return its best so far, and other work raise `Cancelled`."""
        self._stopped = True

    @property
    def stopped(self) -> bool:
        return self._stopped

    def best_so_far(self) -> Result | None:
        """What the running search has found, marked incomplete."""
        return self._snapshot() if self._snapshot else None

    def report(self, message: str, fraction: float | None = None) -> None:
        """Called by the work as it goes. Override it to print progress."""
        self.message, self.fraction = message, fraction


def checkpoint(control: Control | None, message: str, fraction: float | None = None) -> None:
    """Report progress of work that has no partial answer, and end it if it was stopped."""
    if control is not None:
        if control.stopped:
            raise Cancelled(f"Stopped at: {message}")
        control.report(message, fraction)


class Deadline:
    """When a search must end: at its time limit, or when its control is stopped."""

    def __init__(self, timeout: float | None = None, control: Control | None = None) -> None:
        if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
            raise QueryError(f"timeout must be a positive number of seconds, not {timeout!r}.")
        self.control = control or Control()
        self._end = None if timeout is None else time.monotonic() + timeout

    @property
    def passed(self) -> bool:
        return self.control.stopped or (self._end is not None and time.monotonic() >= self._end)

    def publish(self, snapshot: Callable[[], Result]) -> None:
        """Tell the control how to make the best result so far."""
        self.control._snapshot = snapshot
