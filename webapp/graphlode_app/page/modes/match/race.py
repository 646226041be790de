"""What D buys on this pattern: the time, the work and the index's cost at each depth, beside a baseline."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dash import html

from graphlode import Cancelled, Control, Network, QueryError, Result
from graphlode.dicts import Keywords
from graphlode_app.page.view import Call, View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import byte_size, duration

RACE_LIMIT_SECONDS = 5.0
_TITLE = "What D buys on this pattern"
_QUICK_SECONDS, _QUICK_RUNS = 0.5, 3
_NOTICEABLE = 0.1
_RUNNERS = (
    ("D = 1", "rwm", 1),
    ("D = 2", "rwm", 2),
    ("D = 3", "rwm", 3),
    ("Rank after matching", "ram", None),
)
_OWN_INDEXES = {"events", "in_order", "within", "since", "until"}
"""A search with one of these does not use the index of the whole network."""


@dataclass(frozen=True)
class Lap:
    title: str
    seconds: float
    complete: bool
    steps: int
    """The search's work, which unlike its time is the same in every run."""
    index: Mapping[str, Any] | None
    scores: list[float]


def index_cost(network: Network, keywords: Mapping[str, Any], control: Control) -> Mapping[str, Any] | None:
    """Builds the index that a search with these keywords reads, if it reads that of the whole network."""
    if not keywords.keys() & _OWN_INDEXES:
        with suppress(QueryError):  # The search says what is wrong, unless a cluster holds the network.
            return network.build_index(
                keywords["d"], measure=keywords.get("measure", "weight"), control=control
            )
    return None


def race(view: View) -> html.Section:
    number, network, call = view.inspect.race, view.network, view.call
    if not view.running and "by weight" not in view.result.stats.get("approaches", ()):
        text = "Nothing. This kind of question is searched without the index that D sets."
        return widgets.section(_TITLE, html.P(text, className="footnote", id="race-verdict"))
    start = widgets.put("inspect.race", number + 1)
    if not number or view.running or call is None:
        text = "Compare the three depths, and the usual way: find every match, then rank them."
        tall = widgets.put("inspect.tall", True)
        button = widgets.button("Race", start, tall, kind="main", id="race-button", disabled=view.running)
        # Beside its heading, the button is in sight on a small screen.
        heading = html.Div([html.H3(_TITLE), button], className="row")
        return html.Section([heading, html.P(text, className="footnote")], className="section")
    job = view.aside(f"race {number}", lambda control: _run_race(network, call, control))
    if job.running:
        stop = widgets.button("Stop", widgets.put("inspect.race", 0), widgets.action("stop"))
        return widgets.section(_TITLE, widgets.progress(job.control.message, job.control.fraction, stop))
    again = widgets.button("Race again", start, id="race-button")
    if job.result is None:
        return widgets.section(_TITLE, html.Div([again, job.error or "It was stopped."], className="row"))
    said = html.Span(verdict(job.result, view.match_settings.d), id="race-verdict")
    text = "Work counts the steps of the search. An index is built once, and then serves every pattern."
    parts = html.Div([again, said], className="row"), _laps(job.result), html.P(text, className="footnote")
    return widgets.section(_TITLE, *parts)


def _run_race(network: Network, call: Call, control: Control) -> list[Lap]:
    laps = []
    for title, strategy, depth in _RUNNERS:
        keywords: Keywords = call.keywords | {"d": depth or call.keywords["d"], "strategy": strategy}
        index = index_cost(network, keywords, control) if depth else None
        runs: list[Result] = []
        # One run of a quick search mostly measures what else the machine was doing.
        while not runs or (len(runs) < _QUICK_RUNS and runs[-1].stats["seconds"] < _QUICK_SECONDS):
            lane = _Lane(control, title)
            runs.append(network.match(*call.arguments, **keywords, timeout=RACE_LIMIT_SECONDS, control=lane))
        if control.stopped:
            raise Cancelled("The race was stopped.")
        best = min(runs, key=lambda run: run.stats["seconds"])
        scores = [float(f"{match.score:.9g}") for match in best.matches]
        laps.append(Lap(title, best.stats["seconds"], best.complete, best.stats["steps"], index, scores))
    return laps


class _Lane(Control):
    """Follows one runner, and reports under its name."""

    def __init__(self, race: Control, title: str) -> None:
        super().__init__()
        self._race, self._title = race, title
        self.report("")

    @property
    def stopped(self) -> bool:
        return self._race.stopped

    def report(self, message: str, fraction: float | None = None) -> None:
        self._race.report(f"Running: {self._title}", fraction)


def verdict(laps: Sequence[Lap], depth: int) -> str:
    *depths, baseline = laps
    ours = depths[depth - 1]
    if not ours.complete:
        return f"D = {depth} did not finish in {RACE_LIMIT_SECONDS:g} s."
    ratio = baseline.seconds / ours.seconds
    times = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}"
    speed = f"{'' if baseline.complete else 'over '}{times} times as fast as ranking after matching"
    agree = all(lap.scores == ours.scores for lap in laps if lap.complete)
    scores = "All that finished gave the same scores." if agree else "The scores differ."
    return f"{_gain(depths)} D = {depth} was {speed}. {scores}"


def _gain(depths: Sequence[Lap]) -> str:
    first, finished = depths[0], [lap for lap in depths if lap.complete]
    least, most = (pick(finished, key=lambda lap: lap.steps) for pick in (min, max))
    if not first.complete:
        return f"{least.title} finished, and D = 1 did not."
    if least.steps < (1 - _NOTICEABLE) * first.steps:
        return f"{least.title} did {widgets.share(1 - least.steps / first.steps)} less work than D = 1."
    if most.steps > (1 + _NOTICEABLE) * first.steps or len(finished) < len(depths):
        return "A deeper index saves no work here."
    return "D hardly changes the work here."


def _laps(laps: Sequence[Lap]) -> html.Table:
    most = max(lap.steps for lap in laps[:-1]) or 1  # Beside the baseline, the depths would all look empty.

    def row(lap: Lap) -> html.Tr:
        over = "" if lap.complete else "over "
        cost = [byte_size(lap.index["bytes"]), duration(lap.index["seconds"])] if lap.index else ["", ""]
        figures = [f"{over}{lap.steps:,}", over + duration(lap.seconds), *cost][: len(titles)]
        drawn = (
            widgets.bar(lap.steps / most)
            if lap.steps <= most
            else html.Span("off the scale", className="muted")
        )
        bar = html.Td(drawn, className="wide")
        return html.Tr([html.Td(lap.title), bar, *(html.Td(one, className="figure") for one in figures)])

    titles = ["Work", "Time", *(["Index size", "Built in"] if laps[0].index else [])]
    header = [html.Td(colSpan=2), *(html.Th(title, className="figure") for title in titles)]
    return widgets.table(header, list(map(row, laps)), id="race")
