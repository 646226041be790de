"""Counts that run beside a finished search, and what the page shows until they have ended."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

from dash import html

from graphlode import Cancelled, Control
from graphlode.dicts import Keywords
from graphlode_app.page.count_patterns import count_options
from graphlode_app.page.view import View
from graphlode_app.server.jobs import Job
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Action, Children

Outcome = TypeVar("Outcome")

SECONDS = 10.0
BAR_COLOUR = "#5b8fdc"
# The matches are painted meanwhile, and while the user drags or types no count starts at all.
_HEAD_START_SECONDS = 0.12


def searched(view: View) -> str:
    return view.asked.arguments[0]


def options(view: View) -> Keywords:
    """The search's options. Its ORDER BY may have asked for events, and a count may leave that out."""
    return count_options(view.asked.keywords) | ({"events": True} if view.result.events else {})


def beside(
    view: View, name: str, seconds: float, work: Callable[[float | None, Control], Outcome]
) -> Job[Outcome]:
    """`work` gets a time limit of `seconds`, or none once the user has pressed `lift_limit(name)`."""
    is_patient = name in view.inspect.patient
    if not is_patient and (unlimited := view.asides.pop(f"count: {name}, True", None)):
        unlimited.stop()

    def run(control: Control) -> Outcome:
        time.sleep(_HEAD_START_SECONDS)
        if control.stopped:
            raise Cancelled("The count was stopped.")
        return work(None if is_patient else seconds, control)

    return view.aside(f"count: {name}, {is_patient}", run, wait=0, quiet=True)


def lift_limit(text: str, name: str) -> Children:
    return link(text, widgets.toggle("inspect.patient", name), title="Count with no time limit")


def stop_link(view: View, name: str) -> Children:
    """Puts back the time limit of a count that has none."""
    return link("Stop", widgets.toggle("inspect.patient", name)) if name in view.inspect.patient else None


def unfinished(view: View, name: str, job: Job[Any]) -> Children:
    """In place of a result that is not there."""
    if job.running:
        return widgets.progress(
            job.control.message or "Counting", job.control.fraction, stop_link(view, name)
        )
    return widgets.notice(job.error or "The count was stopped.", kind="warning")


def link(text: str, *actions: Action, **more: Any) -> html.Button:
    return widgets.link(text, *actions, kind="count-link", **more)


def axis(title: str) -> dict[str, object]:
    return {"title": {"text": widgets.chart_text(title), "standoff": 6, "font": {"size": 12}}}


def partial_note(name: str) -> Children:
    text = "Time ran out, so these figures hold only some of the matches and may mislead. "
    return html.P([text, lift_limit("Count them all", name)], className="count-warning")


def switch(label: str, choice: str, titles: dict[str, str], current: str) -> html.Div:
    """Buttons that set a field of `CountChoices`."""
    buttons = [
        widgets.button(
            title,
            widgets.put(f"inspect.counting.{choice}", value),
            aria_pressed=value == current,
            data_choice=f"{choice} {value}",
        )
        for value, title in titles.items()
    ]
    return html.Div(buttons, role="group", className="count-switch", **widgets.attributes(aria_label=label))
