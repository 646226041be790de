"""Long work: progress on standard error, and Ctrl+C as a request to stop."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager
from typing import TypeVar

import click

from graphlode import Cancelled, Control
from graphlode.control import on_thread
from graphlode.terminal import TerminalLine, progress_of, with_share
from graphlode_app.cli import INTERRUPTED
from graphlode_app.cli.output import printable, tell

Outcome = TypeVar("Outcome")

_POLL_SECONDS = 0.1
_QUIET_SECONDS = 0.5
_LOG_SECONDS = 5.0


def watched(work: Callable[[Control], Outcome]) -> Outcome:
    """Do the work on another thread, since compiled code would hold back Ctrl+C on this one."""
    control = Control()
    with _display() as display:
        outcome = on_thread(lambda: work(control), "graphlode-command")
        while not outcome.done():
            try:
                wait([outcome], _POLL_SECONDS)
                if control.stopped:
                    display("Stopping. Press Ctrl+C again to quit at once", None)
                else:
                    display(*progress_of(control))
            except KeyboardInterrupt:
                if control.stopped:
                    os._exit(INTERRUPTED)  # A normal exit would wait for the search's threads.
                control.stop()
                click.get_current_context().meta["interrupted"] = True
    if isinstance(outcome.exception(), Cancelled):
        tell("Stopped.")
        raise click.exceptions.Exit(INTERRUPTED)
    return outcome.result()


@contextmanager
def _display() -> Iterator[Callable[[str, float | None], None]]:
    """One line that is rewritten on a terminal, and a line now and then in a log."""
    line, on_terminal = TerminalLine(), sys.stderr.isatty()
    started = logged = time.monotonic()

    def display(message: str, fraction: float | None) -> None:
        nonlocal logged
        now = time.monotonic()
        text = printable(f"[{now - started:.0f} s] {message}")
        if on_terminal and now - started > _QUIET_SECONDS:
            line.show(text, fraction)
        elif not on_terminal and now - logged > _LOG_SECONDS:
            tell(with_share(text, fraction))
            logged = now

    try:
        yield display
    finally:
        line.clear()
