"""A line of progress under a long call, in a notebook or on a terminal."""

import inspect
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import wait
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from graphlode.control import Control, on_thread
from graphlode.notebook import kernel
from graphlode.notebook.picture import shortened
from graphlode.terminal import TerminalLine, progress_of

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")
Class = TypeVar("Class", bound=type)

_QUIET_SECONDS = 1.0
_POLL_SECONDS = 0.25


def with_progress(call: Callable[Arguments, Outcome]) -> Callable[Arguments, Outcome]:
    """Show a call's progress where someone is watching, unless it is given a `control` of its own."""

    @wraps(call)
    def shown(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Outcome:
        if keywords.get("control") is not None or not _someone_is_watching():
            return call(*arguments, **keywords)
        control = keywords["control"] = Control()
        return _watch(lambda: call(*arguments, **keywords), control)

    return shown


def methods_with_progress(owner: Class) -> Class:
    """Apply `with_progress` to each public method that takes the keyword `control`."""
    for name, method in inspect.getmembers(owner, inspect.isfunction):
        control = inspect.signature(method).parameters.get("control")
        if not name.startswith("_") and control is not None and control.kind == control.KEYWORD_ONLY:
            setattr(owner, name, with_progress(method))
    return owner


def _someone_is_watching() -> bool:
    if (
        threading.current_thread() is not threading.main_thread()
        or os.environ.get("GRAPHLODE_PROGRESS") == "0"
    ):
        return False
    return kernel.in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


def _watch(work: Callable[[], Outcome], control: Control) -> Outcome:
    """The work goes on another thread, since compiled code would hold back an interrupt on this one."""
    line, started = _NotebookLine() if kernel.in_notebook() else TerminalLine(), time.monotonic()
    try:
        outcome = on_thread(work, "graphlode-call")
        while not wait([outcome], _POLL_SECONDS).done:
            if (seconds := time.monotonic() - started) > _QUIET_SECONDS:
                message, fraction = progress_of(control)
                line.show(f"[{seconds:.0f} s] {message}", fraction)
    except KeyboardInterrupt:
        control.stop()
        raise
    finally:
        line.clear()
    return outcome.result()


class _NotebookLine:
    _handle: Any = None

    def show(self, text: str, fraction: float | None) -> None:
        value = "" if fraction is None else f' value="{fraction:.3f}"'
        html = f"<progress{value}></progress> {shortened(text, 200)}"
        if self._handle is None:
            self._handle = kernel.display(html, text)
        else:
            kernel.replace(self._handle, html, text)

    def clear(self) -> None:
        if self._handle is not None:
            kernel.replace(self._handle, "", "")
