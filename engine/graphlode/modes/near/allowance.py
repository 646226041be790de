"""The time that the exact search gets when the caller sets no limit."""

import time

from numba.core import event

from graphlode.control import Control, Deadline

DEFAULT_SECONDS = 2.0
_MATCHES_THAT_DOUBLE_IT = 1000

_compiling = event.TimingListener()
event.register("numba:compiler_lock", _compiling)


def working_clock() -> float:
    """Seconds, not counting compilation, so that a first search gets as far as any other."""
    return time.monotonic() - (_compiling.duration if _compiling.done else 0.0)


class Allowance(Deadline):
    def __init__(self, control: Control, k: int) -> None:
        super().__init__(None, control)
        self._seconds = DEFAULT_SECONDS * (1 + k / _MATCHES_THAT_DOUBLE_IT)
        self._ends = working_clock() + self._seconds

    def refund(self, seconds: float) -> None:
        """Other work took this long. It may use up half of the allowance, and no more."""
        self._ends += max(0.0, seconds - self._seconds / 2)

    @property
    def passed(self) -> bool:
        return self.control.stopped or working_clock() >= self._ends
