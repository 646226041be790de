"""Work in a child process, for reading files: one that exhausts memory then kills only the child."""

from __future__ import annotations

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from graphlode import Cancelled, Control, DataError, GraphlodeError

Outcome = TypeVar("Outcome")

IDLE_SECONDS = 120.0
# A reader that is inside one long library call cannot see a stop.
_SECONDS_TO_STOP = 3.0
_POLL_SECONDS = 0.05
_STOP, _PROGRESS, _RETURNED, _RAISED, _GONE = "stop", "progress", "returned", "raised", "gone"
_Message = tuple[str, Any]


class ChildProcesses:
    """Keeps one child idle for a while, since starting one takes longer than a preview does."""

    def __init__(self) -> None:
        self._idle: _Child | None = None
        self._retirement: threading.Timer | None = None
        self._lock = threading.Lock()

    def prepare(self) -> None:
        """Start a child now, if none is idle, for work that is about to come."""
        self._keep(self._take())

    def call(
        self,
        work: Callable[..., Outcome],
        *arguments: Any,
        subject: str,
        control: Control | None = None,
        reuse: bool = True,
    ) -> Outcome:
        """`work(*arguments, control)` in a child. `work` is a module's function, and the rest is pickled.

        `subject` names the files, for the message if the child dies. Without `reuse` the child ends
        afterwards, which gives its memory back.
        """
        child = self._take()
        try:
            kind, value = child.ask((work, arguments), control or Control())
        except BaseException:
            child.end()
            raise
        if reuse and kind != _GONE:
            self._keep(child)
        else:
            child.end()
        if kind == _RETURNED:
            return value
        if control is not None and control.stopped:
            raise Cancelled(f"Stopped while reading {subject}.")
        if kind == _GONE or isinstance(value, MemoryError):
            raise DataError(
                f"{subject} could not be read: the process that read it ran out of memory or was killed. "
                "The file may be too large for this machine, or a worksheet may have a stray cell far from "
                "its table. Nothing else was affected."
            )
        raise value

    def close(self) -> None:
        self._keep(None)

    def _take(self) -> _Child:
        with self._lock:
            child, self._idle = self._idle, None
        if child is not None and child.process.poll() is not None:
            child.end()
            child = None
        return child or _Child()

    def _keep(self, child: _Child | None) -> None:
        with self._lock:
            surplus, self._idle = self._idle, child
            if self._retirement:
                self._retirement.cancel()
            if child:
                self._retirement = threading.Timer(IDLE_SECONDS, self.close)
                self._retirement.daemon = True
                self._retirement.start()
        if surplus:
            surplus.end()


class _Child:
    """Not `multiprocessing`, whose children would run the main script of a program that embeds the app."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,  # Ctrl+C is for the server. The child ends when its input closes.
        )
        assert self.process.stdin and self.process.stdout
        self._input, self._output = self.process.stdin, self.process.stdout
        self._replies: queue.SimpleQueue[_Message] = queue.SimpleQueue()
        threading.Thread(target=self._listen, name="graphlode-child", daemon=True).start()

    def ask(self, request: object, control: Control) -> _Message:
        self._send(request)
        give_up_at = None
        while give_up_at is None or time.monotonic() < give_up_at:
            if give_up_at is None and control.stopped:
                self._send(_STOP)
                give_up_at = time.monotonic() + _SECONDS_TO_STOP
            with suppress(queue.Empty):
                kind, value = self._replies.get(timeout=_POLL_SECONDS)
                if kind != _PROGRESS:
                    return kind, value
                control.report(*value)
        return _GONE, None

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self._input.close()

    def _send(self, message: object) -> None:
        with suppress(OSError):  # It has died, which `_listen` reports.
            _write(self._input, message)

    def _listen(self) -> None:
        try:
            with self._output as replies, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._replies.put(pickle.load(replies))
        finally:
            self._replies.put((_GONE, None))


def _write(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


class _Reporting(Control):
    def __init__(self, replies: IO[bytes]) -> None:
        super().__init__()
        self._replies = replies

    def report(self, message: str, fraction: float | None = None) -> None:
        _write(self._replies, (_PROGRESS, (message, fraction)))


def _be_the_child() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")  # When memory runs out, Linux picks this process.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints stays out of the replies.

    def run(work: Callable[..., Any], arguments: tuple[Any, ...], control: Control) -> None:
        try:
            _write(replies, (_RETURNED, work(*arguments, control)))
        except (GraphlodeError, MemoryError) as error:
            _write(replies, (_RAISED, error))
        except BaseException as error:  # A panic in a Rust library is no Exception.
            traceback.print_exc()
            message = f"Graphlode failed here ({type(error).__name__}). The server's log has the details."
            _write(replies, (_RAISED, GraphlodeError(message)))

    control = Control()
    try:
        while True:
            request = pickle.load(sys.stdin.buffer)
            if request == _STOP:
                control.stop()
            else:
                control = _Reporting(replies)
                threading.Thread(target=run, args=(*request, control)).start()
    except EOFError:
        os._exit(0)  # The server has gone. A change to the library is whole or absent at any moment.


if __name__ == "__main__":
    _be_the_child()
