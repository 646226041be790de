"""Paints one answer at a time, in the order of asking.

Painting is pure Python, so threads that paint together only share one core, and each ends as late as the
last. Worse, a search lets go of the interpreter at every array operation, and then queues behind all of them.
"""

import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask

# After this long a turn no longer holds anyone back, so a slow request cannot stop the others.
LONGEST_TURN_SECONDS = 0.15
_SWITCH_SECONDS = 0.0005
_PAINTING = ("/page/paint", "/pictures")


class Turns:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: deque[int] = deque()
        self._holder: int | None = None
        self._ends_at = 0.0

    @contextmanager
    def taken(self) -> Iterator[None]:
        self._take(first=False)
        try:
            yield
        finally:
            self._give_back()

    @contextmanager
    def lent(self) -> Iterator[None]:
        """Let others go on while this thread waits for something. It is then the next again."""
        had_it = self._give_back()
        try:
            yield
        finally:
            if had_it:
                self._take(first=True)

    def _take(self, *, first: bool) -> None:
        me = threading.get_ident()
        with self._changed:
            self._waiting.insert(0 if first else len(self._waiting), me)
            while self._waiting[0] != me or (self._holder and time.monotonic() < self._ends_at):
                self._changed.wait(max(self._ends_at - time.monotonic(), 0.01))
            self._holder, self._ends_at = self._waiting.popleft(), time.monotonic() + LONGEST_TURN_SECONDS

    def _give_back(self) -> bool:
        with self._changed:
            if had_it := self._holder == threading.get_ident():
                self._holder = None
                self._changed.notify_all()
            return had_it


turns = Turns()


def paint_in_turns(server: Flask) -> None:
    inner = server.wsgi_app

    def in_turn(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not environ.get("PATH_INFO", "").endswith(_PAINTING):
            return inner(environ, start_response)
        with turns.taken():
            return inner(environ, start_response)

    server.wsgi_app = in_turn  # type: ignore[method-assign]


def switch_threads_sooner() -> None:
    """For a process that only serves. A search waits this long each time it needs the interpreter back."""
    sys.setswitchinterval(_SWITCH_SECONDS)
