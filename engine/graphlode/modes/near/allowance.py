"""The time that the exact search gets when the caller sets no limit."""

from graphlode.control import Control, Deadline, search_clock

DEFAULT_SECONDS = 2.0
_MATCHES_THAT_DOUBLE_IT = 1000


class Allowance(Deadline):
    def __init__(self, control: Control, k: int) -> None:
        super().__init__(None, control)
        self._seconds = DEFAULT_SECONDS * (1 + k / _MATCHES_THAT_DOUBLE_IT)
        self._end = search_clock() + self._seconds

    def refund(self, seconds: float) -> None:
        """Other work took this long. It may use up half of the allowance, and no more."""
        self._end += max(0.0, seconds - self._seconds / 2)
