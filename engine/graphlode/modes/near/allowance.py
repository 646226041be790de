"""The time that the exact search gets when the caller sets no limit."""

import time

from numba.core import event

from graphlode.control import Control, Deadline

DEFAULT_SECONDS = 2.0

_compiling = event.TimingListener()
event.register("numba:compiler_lock", _compiling)


def working_clock() -> float:
    """Seconds, not counting compilation, so that a first search gets as far as any other."""
    return time.monotonic() - (_compiling.duration if _compiling.done else 0.0)


class Allowance(Deadline):
    def __init__(self, control: Control) -> None:
        super().__init__(None, control)
        self._ends = working_clock() + DEFAULT_SECONDS

    @property
    def passed(self) -> bool:
        return self.control.stopped or working_clock() >= self._ends
