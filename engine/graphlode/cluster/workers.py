"""Connecting to Dask, and running tasks on it. It is imported only when a cluster is asked for."""

from __future__ import annotations

import asyncio
import atexit
import hashlib
import secrets
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import polars as pl

from graphlode.cluster import local
from graphlode.control import Cancelled, Control, Deadline
from graphlode.errors import GraphlodeError, QueryError

Outcome = TypeVar("Outcome")
Task = Callable[[Control], Outcome]
"""It runs on a worker, so it must be a module's function or a `partial` of one. It may run twice."""

SECONDS_TO_CONNECT = 10.0
SECONDS_WITHOUT_WORKERS = 30.0
_SECONDS_TO_STOP = 1.0
_POLL_SECONDS = 0.1


def _dask() -> Any:
    try:
        import distributed
    except ImportError:
        raise GraphlodeError(
            "--cluster needs Dask, which is not installed. Install it with: pip install 'graphlode[cluster]'"
        ) from None
    return distributed


@cache
def version() -> str:
    """Workers must run the same sources, and the same Polars, whose hashes differ between versions."""
    sources = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix):
        sources.update(path.read_bytes().replace(b"\r", b""))
    return f"Graphlode {sources.hexdigest()[:12]} with Polars {pl.__version__}"


class Workers:
    """A client of a scheduler. `cluster` is a `distributed.Client`, an address, or "local:N"."""

    def __init__(self, cluster: Any) -> None:
        dask = _dask()
        self._owned: list[Any] = []
        if isinstance(cluster, dask.Client):
            self.client = cluster
        elif isinstance(cluster, str):
            if local.is_local(cluster):
                self._owned.append(cluster := local.start_cluster(cluster))
            self.client = self._connect(cluster)
            self._owned.append(self.client)
            atexit.register(self.close)
        else:
            raise QueryError(f"--cluster takes a Dask client, an address or local:N, not {cluster!r:.60}.")
        try:
            self._check_versions()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """End the workers and the connection, unless they were the caller's."""
        atexit.unregister(self.close)
        while self._owned:
            with suppress(OSError, RuntimeError):
                self._owned.pop().close()

    def _connect(self, address: Any) -> Any:
        try:
            if isinstance(address, str):
                with ThreadPoolExecutor(1) as pool:  # A notebook's own thread already runs an event loop.
                    pool.submit(asyncio.run, _greet(address)).result()
            return _dask().Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except Exception as error:  # Whatever else listens there can cause any.
            cause = "" if isinstance(error, TimeoutError) else f" ({str(error).rstrip('.')[:200]})"
            raise GraphlodeError(
                f"--cluster: no Dask scheduler answers at {address!r:.100}{cause}. "
                "Give its address, as in tcp://HOST:8786, or local:N for N workers on this machine."
            ) from None

    def _check_versions(self) -> None:
        def their_version() -> str:  # Nested, so that it is sent whole to a worker that lacks Graphlode.
            try:
                from graphlode.cluster import workers
            except ImportError:
                return "no Graphlode that can run on a cluster"
            return workers.version()

        for address, theirs in self.on_each(their_version).items():
            _check_version(address, theirs, version())

    @property
    def slots(self) -> int:
        """How many tasks can run at once. It waits a while for a first worker."""
        give_up = time.monotonic() + SECONDS_WITHOUT_WORKERS
        while not (threads := sum(self._reached(self.client.nthreads).values())):
            if time.monotonic() > give_up:
                raise GraphlodeError(
                    "--cluster: the scheduler has no workers. Start some with `dask worker`."
                )
            time.sleep(_POLL_SECONDS)
        return threads

    @property
    def memory_per_slot(self) -> float:
        """The bytes that one task may use on the smallest worker."""
        workers = self._reached(lambda: self.client.scheduler_info(n_workers=-1))["workers"].values()
        shares = [one["memory_limit"] / one["nthreads"] for one in workers if one["memory_limit"]]
        return min(shares, default=float("inf"))

    def on_each(self, function: Callable[..., Outcome], *arguments: Any) -> dict[str, Outcome]:
        """What a function gives on every worker, by the worker's address."""
        _ = self.slots
        return self._reached(lambda: self.client.run(function, *arguments, on_error="ignore"))

    def tidy(self, removal: Callable[[], object]) -> None:
        """Have some worker delete what a question left, without waiting for it."""
        with suppress(GraphlodeError):
            _dask().fire_and_forget(self._reached(self.client.submit, removal, pure=False))

    def one(self, task: Task[Outcome], control: Control | None) -> Outcome:
        return self.all([task], control, None)[0]

    def all(self, tasks: list[Task[Outcome]], control: Control | None, message: str | None) -> list[Outcome]:
        """For work that has no partial answer."""
        deadline, outcomes = Deadline(None, control), []
        if message:
            deadline.control.report(message, 0.0)
        for outcome in self.in_order(tasks, deadline, ahead=16):
            outcomes.append(outcome)
            if message:
                deadline.control.report(message, len(outcomes) / len(tasks))
        if len(outcomes) < len(tasks) or deadline.passed:
            raise Cancelled("The work on the cluster was stopped.")
        return outcomes

    def in_order(
        self, tasks: Iterable[Task[Outcome]], deadline: Deadline, ahead: int = 2
    ) -> Iterator[Outcome]:
        """The tasks' outcomes in their order. Past the deadline, only those that end soon after it.

        A task is taken from `tasks` when the outcome `ahead` rounds before it has been consumed. So it can
        use what earlier ones found, and what it is told does not depend on which worker was faster.
        """
        dask, waiting, window = _dask(), iter(tasks), ahead * self.slots
        halt = dask.Event(f"graphlode-{secrets.token_hex(8)}", self.client)
        running: deque[Any] = deque()
        try:
            while not deadline.passed:
                while len(running) < window and (task := next(waiting, None)) is not None:
                    submit = self.client.submit
                    running.append(self._reached(submit, _on_worker, task, halt.name, version(), pure=False))
                if not running:
                    return
                if self._has_ended(running[0]):
                    yield from self._outcome(running.popleft())
            self._reached(halt.set)
            give_up = time.monotonic() + _SECONDS_TO_STOP
            while running and time.monotonic() < give_up and not all(map(self._has_ended, running)):
                pass
            for future in [future for future in running if future.done()]:
                yield from self._outcome(future)
        finally:
            if running:
                with suppress(GraphlodeError):
                    self._reached(halt.set)
                    self._reached(self.client.cancel, list(running))

    def _has_ended(self, future: Any) -> bool:
        try:
            future.exception(timeout=_POLL_SECONDS)
        except TimeoutError:
            _ = self.slots  # Raises if the workers or the scheduler have gone for good.
        except BaseException:
            if not future.cancelled():
                raise
        return future.done()

    def _outcome(self, future: Any) -> Iterator[Any]:
        """Nothing for a task that was stopped with no partial answer."""
        if future.cancelled():
            raise GraphlodeError(_LOST)
        try:
            outcome = future.result()
        except _dask().KilledWorker:
            raise GraphlodeError(
                "--cluster: every worker that took one part of this work died, most likely for lack of "
                "memory. Give the workers more, or ask with a shorter span."
            ) from None
        if not isinstance(outcome, GraphlodeError):
            yield outcome
        elif not isinstance(outcome, Cancelled):
            raise outcome

    def _reached(self, call: Callable[..., Outcome], *arguments: Any, **keywords: Any) -> Outcome:
        if self.client.status != "running":
            raise GraphlodeError(_LOST)
        try:
            return call(*arguments, **keywords)
        except OSError:
            raise GraphlodeError(_LOST) from None


_LOST = "--cluster: the connection to the Dask scheduler was closed or lost."


async def _greet(address: str) -> None:
    """A client would wait for ever on a port that accepts the connection and then stays silent."""
    dask = _dask()
    connecting = dask.comm.connect(address, **dask.Security().get_connection_args("client"))
    await (await asyncio.wait_for(connecting, SECONDS_TO_CONNECT)).close()


def _check_version(address: str, theirs: str, ours: str) -> None:
    if theirs != ours:
        raise GraphlodeError(
            f"--cluster: the worker at {address} has {theirs}, and this process has {ours}. "
            "Install the same versions on every machine."
        )


class _Halted(Control):
    """Stopped by an event on the scheduler, which it looks at a few times a second."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._halt, self._next_look = _dask().Event(name, _dask().get_client()), 0.0

    @property
    def stopped(self) -> bool:
        if not self._stopped and time.monotonic() > self._next_look:
            self._next_look = time.monotonic() + 2 * _POLL_SECONDS
            self._stopped = self._halt.is_set()
        return self._stopped


def _on_worker(task: Task[Outcome], halt: str, expected: str) -> Outcome | GraphlodeError:
    """Bad input is returned and not raised, since Dask would log it as a fault."""
    address = _dask().get_worker().address
    try:
        _check_version(address, version(), expected)  # It may have joined since the first check.
        return task(_Halted(halt))
    except GraphlodeError as error:
        return error
    except MemoryError:
        return GraphlodeError(f"--cluster: the worker at {address} has too little memory for its part.")
    except OSError as error:
        place = f" {error.filename}" if error.filename else " a file"
        return GraphlodeError(
            f"--cluster: the worker at {address} cannot use{place}: {error.strerror or error}."
        )
