"""Each browser tab's search. A request carries the whole question, so nothing here needs to survive."""

import json
import threading
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from graphlode import GraphlodeError, Network, QueryError
from graphlode_app.page.case import without_dismissed, without_entities
from graphlode_app.page.mode import Call, Mode
from graphlode_app.page.modes import mode_named
from graphlode_app.page.state import State
from graphlode_app.page.view import View
from graphlode_app.server.jobs import Job
from graphlode_app.server.networks import Networks, Opened
from graphlode_app.server.warming import start_warming
from graphlode_app.ui.widgets import MAX_K

TIME_LIMIT_SECONDS = 10.0
MOST_TABS = 32
# Most searches end within this, and are then answered by the request that started them.
WAIT_SECONDS = 0.25


@dataclass(frozen=True)
class Question:
    tab: str
    rev: int
    """Counts the tab's changes. Requests can overtake each other."""
    state: State
    search: str | None = None
    problem: str | None = None
    """Why the drawing has nothing to search."""
    theme: str = "light"

    @property
    def network(self) -> str:
        return str(self.state.get("network"))

    @property
    def mode(self) -> Mode:
        return mode_named(self.state.get("mode"))


@dataclass
class _Session:
    question: Question
    subject: tuple[int, str] | None = None
    """The network and the mode."""
    call: str | None = None
    job: Job[Any] | None = None
    previous: Any = None
    asides: dict[str, Job[Any]] = field(default_factory=dict)
    memory: dict[Hashable, Any] = field(default_factory=dict)

    def stop(self) -> None:
        for job in (self.job, *self.asides.values()):
            if job is not None:
                job.stop()

    def drop_job(self) -> None:
        self.stop()
        if self.job is not None and self.job.result is not None and not self.job.stopped:
            self.previous = self.job.result
        self.call, self.job, self.asides, self.memory = None, None, {}, {}


class Outdated(Exception):
    """A newer request from the same tab has already arrived."""


class Workbench:
    def __init__(self, given: Network | None = None) -> None:
        self.networks = Networks(given)
        self._sessions: OrderedDict[str, _Session] = OrderedDict()
        self._lock = threading.Lock()

    def admit(self, question: Question) -> None:
        """Make this the tab's current question."""
        with self._lock:
            session = self._sessions.setdefault(question.tab, _Session(question))
            if question.rev < session.question.rev:
                raise Outdated
            if question.network != session.question.network:
                session.drop_job()
            session.question = question
            self._sessions.move_to_end(question.tab)
            while len(self._sessions) > MOST_TABS:
                self._sessions.popitem(last=False)[1].stop()

    def view(self, question: Question, opened: Opened, seconds: float = WAIT_SECONDS) -> View:
        """Start the search that an admitted question asks for, unless it has been, and wait a moment."""
        view = _asked(question, opened)
        with self._lock:
            session = self._sessions.get(question.tab)
            if session is None or question.rev < session.question.rev:
                raise Outdated
            self._follow(session, view)
            view.memory = session.memory
            job, view.previous, view.asides = session.job, session.previous, session.asides
        if job is not None:
            job.wait(seconds)
            if question.rev < session.question.rev:
                raise Outdated
            view.job, view.running = job, job.running
            so_far, final = job.control.best_so_far(), job.result
            view.result, view.error = so_far if final is None else final, job.error
            view.is_final = final is not None
            _dismiss(view)
        return view

    def answered(self, question: Question, opened: Opened) -> View:
        """Search apart from any tab, and wait for the end."""
        view = _asked(question, opened)
        if view.call is not None:
            job = self._search(question.mode, view.network, _widened(view), TIME_LIMIT_SECONDS)
            while not job.wait(1):
                pass
            view.result, view.error, view.is_final = job.result, job.error, True
        return view

    def shown(self, tab: str) -> View:
        """What a tab shows now."""
        session = self._sessions.get(tab)
        if session is not None:
            question = session.question
            opened = self.networks.opened(question.network, WAIT_SECONDS)
            if isinstance(opened, Opened):
                try:
                    view = self.view(question, opened, 0)
                except Outdated:
                    return self.shown(tab)
                if view.result is not None:
                    return view
        raise QueryError("There are no results yet. Wait for the search, and try again.")

    def stop(self, tab: str) -> None:
        with self._lock:
            if tab in self._sessions:
                self._sessions[tab].stop()

    def leave(self, tab: str) -> None:
        with self._lock:
            if tab in self._sessions:
                self._sessions.pop(tab).stop()

    def _follow(self, session: _Session, view: View) -> None:
        subject, attempt = (view.opened.serial, view.mode.name), view.inspect.attempt
        call = json.dumps([vars(_widened(view)), attempt], sort_keys=True) if view.call else None
        if subject != session.subject:
            session.drop_job()
            session.subject, session.previous = subject, None
        if call != session.call or (session.job is not None and session.job.abandoned):
            session.drop_job()
        if session.job is None and view.call is not None:
            timeout = None if attempt else TIME_LIMIT_SECONDS
            session.call, session.job = (
                call,
                self._search(session.question.mode, view.network, _widened(view), timeout),
            )

    def _search(self, mode: Mode, network: Network, call: Call, timeout: float | None) -> Job[Any]:
        start_warming()
        return Job(lambda control: mode.run(network, call, control, timeout))


def _asked(question: Question, opened: Opened) -> View:
    """The view with its call, or with the reason why there is none."""
    view = View(opened, question.mode, question.state, question.search, question.theme, question.search)
    try:
        if view.pattern and view.case.excluded:
            view.pattern = without_entities(view.pattern, view.case.excluded)
        call = question.mode.call(view) if view.pattern or not view.mode.uses_pattern else question.problem
    except GraphlodeError as error:
        call, view.error = None, str(error)
    if isinstance(call, Call):
        view.call = call
    else:
        view.prompt = call or "Draw a pattern on the left."
    return view


def _widened(view: View) -> Call:
    """The call, for as many more matches as may turn out to be dismissed."""
    k = view.asked.keywords.get("k")
    if not (type(k) is int and 0 < k <= MAX_K):
        return view.asked
    return Call(view.asked.arguments, view.asked.keywords | {"k": min(k + len(view.case.dismissed), MAX_K)})


def _dismiss(view: View) -> None:
    if view.case.dismissed and view.result is not None and view.settings.k is not None:
        found, key = view.result, ("kept", view.settings.k)
        view.result = view.of_result(
            key, lambda: without_dismissed(found, view.case.dismissed, view.settings)
        )
