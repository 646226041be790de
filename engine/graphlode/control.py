"""Watching and stopping long work from another thread."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TYPE_CHECKING, Any, TypeVar

from numba.core import event

from graphlode.errors import GraphlodeError, QueryError

if TYPE_CHECKING:
    from graphlode.results import Result

Outcome = TypeVar("Outcome")
_GRACE_SECONDS = 0.04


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


class _SearchClock(event.Listener):
    """Stands still while numba compiles, so that a first run does not use up its time limit on that."""

    def __init__(self) -> None:
        self._lock, self._compilers, self._paused_at, self._paused_for = threading.Lock(), 0, 0.0, 0.0
        event.register("numba:compiler_lock", self)

    def now(self) -> float:
        with self._lock:
            return (self._paused_at if self._compilers else time.monotonic()) - self._paused_for

    def on_start(self, event: Any) -> None:
        with self._lock:
            if not self._compilers:
                self._paused_at = time.monotonic()
            self._compilers += 1

    def on_end(self, event: Any) -> None:
        with self._lock:
            if self._compilers == 1:
                self._paused_for += time.monotonic() - self._paused_at
            self._compilers = max(0, self._compilers - 1)


search_clock = _SearchClock().now


class Deadline:
    """When a search must end: at its time limit, or when its control is stopped."""

    def __init__(self, timeout: float | None = None, control: Control | None = None) -> None:
        if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
            raise QueryError(f"timeout must be a positive number of seconds, not {timeout!r}.")
        self.control = control or Control()
        self._end = math.inf if timeout is None else search_clock() + timeout
        self._endless = timeout is None and control is None

    @property
    def passed(self) -> bool:
        return self.control.stopped or search_clock() >= self._end

    def wait_for(self, work: Callable[[], Outcome]) -> Outcome | None:
        """What `work` gives, or None if it runs on past the deadline. It is then left to end by itself."""
        if self._endless:
            return work()
        outcome: Future[Outcome] = Future()

        def run() -> None:
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

        threading.Thread(target=run, name="graphlode-search", daemon=True).start()
        try:
            while True:
                passed = self.passed
                if wait([outcome], _GRACE_SECONDS).done:
                    return outcome.result()
                if passed:
                    return None
        except KeyboardInterrupt:
            self._end = -math.inf
            raise

    def publish(self, snapshot: Callable[[], Result]) -> None:
        """Tell the control how to make the best result so far."""
        self.control._snapshot = snapshot
