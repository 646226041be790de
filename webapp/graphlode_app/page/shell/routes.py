"""How the page is painted.

Painting is a plain route and not a callback, so that the browser can drop an answer that has been overtaken,
and can ask again without complaint while the server restarts. What it answers with are Dash components.
"""

import hashlib
import json
from typing import Any, Literal, TypedDict

from dash import MATCH, ClientsideFunction, Dash, Input, Output, State
from dash.development.base_component import Component
from flask import Response
from plotly.io.json import to_json_plotly

from graphlode import GraphlodeError
from graphlode.dicts import JsonObject
from graphlode.guidance.causes import Cause
from graphlode_app.page import evidence, state
from graphlode_app.page.modes import MODES, examples
from graphlode_app.page.shell import panels
from graphlode_app.page.workbench import WAIT_SECONDS, Outdated, Question, Workbench
from graphlode_app.server.jobs import Job
from graphlode_app.server.networks import Opened, PickerGroup
from graphlode_app.server.replies import body, field, refusing_routes
from graphlode_app.ui.widgets import PICTURE_CLICKS, Children

_LONGEST_TAB_ID = 64


class NetworkFacts(TypedDict):
    """What the browser needs of a network before it can ask anything."""

    openers: dict[str, state.State]
    """What each mode starts from."""
    choices: dict[str, list[Any]]
    """The options of the lists that depend on the network, by their path in the state."""
    times: Literal["none", "coarse", "fine"]
    inSteps: bool


class Painted(TypedDict, total=False):
    """What comes with the panels. assets/app/painter.js reads it."""

    outdated: bool
    failed: bool
    """The network cannot be opened."""
    network: NetworkFacts
    count: int
    selected: int
    sought: bool
    """The starred answer that was asked for is in the list."""
    running: bool
    blame: Cause | None
    again: bool
    """Ask again at once. With only `later`, ask again but do not show the page as busy."""
    later: bool


def install(app: Dash, workbench: Workbench) -> None:
    routes = refusing_routes("page", beacons=True)

    @routes.post("/paint")
    def paint() -> Response:
        question = _question()
        try:
            workbench.admit(question)
            answer, regions = _answer(workbench, question, is_drawn=body().get("drawn") is not False)
        except Outdated:
            answer, regions = {"outdated": True}, {}
        return _with_changed(answer, regions, field("held", dict | None) or {})

    @routes.post("/stop")
    def stop() -> JsonObject:
        workbench.stop(_tab())
        return {}

    @routes.post("/leave")
    def leave() -> JsonObject:
        workbench.leave(_tab())
        return {}

    @routes.get("/networks")
    def networks() -> list[PickerGroup]:
        return workbench.networks.choices()

    app.server.register_blueprint(routes)
    for prop in ("value", "checked"):
        control = {prop: MATCH}
        _in_browser(app, "setting", Output(control, prop), Input(control, prop), State(control, "id"))
    _in_browser(app, "network", Input("network-picker", "value"))
    _in_browser(app, "picked", Input(PICTURE_CLICKS, "data"))


def _in_browser(app: Dash, name: str, *dependencies: Any) -> None:
    """Bind one of the functions in assets/app/controls.js."""
    app.clientside_callback(ClientsideFunction("page", name), *dependencies, prevent_initial_call=True)


def _tab() -> str:
    if len(tab := field("tab", str)) > _LONGEST_TAB_ID:
        raise GraphlodeError(f"A tab's id has at most {_LONGEST_TAB_ID} characters.")
    return tab


def _question() -> Question:
    search, problem = (field(name, str | None) for name in ("search", "problem"))
    theme = "dark" if body().get("theme") == "dark" else "light"
    return Question(_tab(), field("rev", int), state.read_state(field("state", dict)), search, problem, theme)


def _answer(workbench: Workbench, question: Question, is_drawn: bool) -> tuple[Painted, panels.Panels]:
    """Until the browser has put the network's pattern on its canvas, it is told only of the network."""
    try:
        opened = workbench.networks.opened(question.network, WAIT_SECONDS)
    except GraphlodeError as error:
        return {"failed": True}, panels.of_failure(str(error))
    if isinstance(opened, Job):
        return {"again": True}, panels.while_opening(opened)
    if not is_drawn:
        return {"network": _describe(opened)}, {}
    view = workbench.view(question, opened)
    regions = panels.of_view(view)
    answer: Painted = {
        "count": len(view.answers),
        "selected": view.selected,
        "sought": view.sought is not None,
        "running": view.running,
        "blame": question.mode.blame(view),
        "again": view.running or view.awaits_aside,
        "later": view.awaits_quietly,
    }
    return answer, regions


def _describe(opened: Opened) -> NetworkFacts:
    choices = {path: options for mode in MODES for path, options in mode.choices(opened.network).items()}
    choices |= evidence.choices(opened.network)
    time = opened.info["time"]
    return NetworkFacts(
        openers=examples.openers(opened),
        choices=choices,
        times="none" if not time else "coarse" if time["coarse"] else "fine",
        inSteps=time is not None and time["kind"] == "steps",
    )


def _with_changed(answer: Painted, regions: panels.Panels, held: dict[str, str]) -> Response:
    """Leaves out the panels that the browser holds, since rendering is most of the cost of an edit."""
    changed = []
    for region, children in regions.items():
        text = _json(children)
        digest = hashlib.blake2b(text.encode(errors="replace"), digest_size=8).hexdigest()
        if held.get(region) != digest:
            changed.append(f'"{region}": {{"digest": "{digest}", "children": {text}}}')
    whole = f'{{"answer": {json.dumps(answer)}, "panels": {{{", ".join(changed)}}}}}'
    return Response(whole.encode(errors="replace"), mimetype="application/json")


def _json(children: Children) -> str:
    """As Dash writes components, but without walking every property that they could have had."""

    def plain(value: object) -> object:
        if not isinstance(value, Component):
            raise TypeError
        props = {name: one for name, one in vars(value).items() if not name.startswith(("_", "available_"))}
        return {"props": props, "type": value._type, "namespace": value._namespace}

    try:
        return json.dumps(children, default=plain, allow_nan=False)
    except (TypeError, ValueError):  # Arrays, times and NaN.
        return to_json_plotly(children)
