"""The dialog of saved views. The server keeps the list, so each change is followed by reading it again."""

import re
from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update, set_props

from graphlode import GraphlodeError
from graphlode_app.page.modes import MODES
from graphlode_app.page.presenting import changes
from graphlode_app.page.presenting.changes import Outcome, ask
from graphlode_app.page.presenting.store import ViewStore
from graphlode_app.page.presenting.views import LONGEST_NAME, LONGEST_NOTE, SavedView
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children, action, attributes

_MODE_TITLES = {mode.name: mode.title for mode in MODES}
_INVITATION = (
    "Nothing is saved yet. A view keeps the network, the mode, the drawing, the settings and the case file."
)


def layout() -> html.Dialog:
    def box(id: str, label: str, placeholder: str, longest: int) -> dmc.TextInput:
        limits = {"maxLength": longest, "autoComplete": "off"}
        named = attributes(aria_label=label)
        return dmc.TextInput(id=id, value="", placeholder=placeholder, size="xs", inputProps=limits, **named)

    name = box("saved-name", "Name", "Name this view", LONGEST_NAME)
    note = box("saved-note", "Note", "A note to show when presenting (optional)", LONGEST_NOTE)
    naming = html.Div(
        [name, html.Div(_form_buttons(None), id="saved-buttons", className="row")], className="row"
    )
    footer = [
        dcc.Upload(widgets.button("Import…"), id="saved-upload", accept=".json,application/json"),
        widgets.button("Export all", ask("export"), id="saved-export"),
        widgets.button("Present these", action("presentViews"), id="saved-present"),
        widgets.button("Close", action("close")),
    ]
    parts = [
        html.H2("Saved views"),
        html.Form([naming, note], id="saved-form"),
        html.P(id="saved-message", className="saved-message row", role="status"),
        html.Ol(id="saved-list", **attributes(aria_label="Saved views")),
        html.Div(footer, id="saved-footer", className="row"),
        dcc.Store(id="saved-request"),
        dcc.Store(id="saved-editing"),
        dcc.Download(id="saved-download"),
    ]
    return html.Dialog(parts, id="saved-views", className="dialog", **attributes(aria_label="Saved views"))


def install(app: Dash, store: ViewStore) -> None:
    @app.callback(
        Output("saved-list", "children"),
        Output("saved-message", "children"),
        Output("saved-upload", "contents"),
        Input("saved-request", "data"),
        Input("saved-upload", "contents"),
        State("saved-upload", "filename"),
        State("saved-editing", "data"),
        prevent_initial_call=True,
    )
    def follow(request: object, upload: object, file_name: object, editing: object) -> tuple[Any, ...]:
        listed: Children = no_update
        try:
            if ctx.triggered_id == "saved-upload":
                outcome = changes.imported(store, str(file_name), str(upload).partition(",")[2])
            else:
                outcome = _do(store, request, editing if isinstance(editing, str) else None)
        except GraphlodeError as error:
            outcome = Outcome(str(error), failed=True)
        try:
            listed = _listed(store.views())
        except GraphlodeError as error:
            outcome = Outcome(str(error), failed=True)
        return listed, _message(outcome), None  # Or the same file could not be chosen again.


def _do(store: ViewStore, request: object, editing: str | None) -> Outcome:
    match request:
        case {"ask": "export", **rest}:
            set_props("saved-download", {"data": _file(store, str(rest.get("name", "")))})
            return Outcome()
        case {"ask": "open"}:
            _show_editing(None)
    outcome = changes.change(store, request, editing)
    if outcome.form is not None:
        set_props("saved-name", {"value": outcome.form.name})
        set_props("saved-note", {"value": outcome.form.note})
        _show_editing(outcome.form.editing)
    return outcome


def _show_editing(name: str | None) -> None:
    set_props("saved-editing", {"data": name})
    set_props("saved-buttons", {"children": _form_buttons(name)})


def _file(store: ViewStore, name: str) -> dict[str, str]:
    """Of one view, or without a name of all."""
    stem = re.sub(r"\W+", "-", name).strip("-")[:50] or "views"
    return {"content": store.export(name), "filename": f"{stem}.graphlode.json", "type": "application/json"}


def _form_buttons(editing: str | None) -> list[html.Button]:
    cancel = [widgets.button("Cancel", ask("cancel"), type="button")] if editing else []
    return [widgets.button("Apply" if editing else "Save this view", kind="main", type="submit"), *cancel]


def _message(outcome: Outcome) -> Children:
    offer = outcome.offer and widgets.button(*outcome.offer)
    return [html.Span(outcome.message, className="failed" * outcome.failed), offer]


def _listed(views: Sequence[SavedView]) -> Children:
    def item(place: int, view: SavedView) -> html.Li:
        def tool(icon: str, title: str, change: str, to: int = place) -> html.Button:
            is_off = not 0 <= to < len(views)  # Not `disabled`, which would drop the focus.
            asking = ask(change, name=view.name, to=to)
            return widgets.icon_button(icon, f"{title}: {view.name}", asking, aria_disabled=is_off)

        about = [_MODE_TITLES.get(view.state.get("mode") or "match"), view.state["network"], view.note]
        label = [html.B(view.name), html.Small(" · ".join(filter(None, about)))]
        opening = action("openView", state=view.state)
        opener = widgets.link(label, opening, kind="saved-open", title=f"Open {view.name}")
        tools = [
            tool("up", "Move up", "move", place - 1),
            tool("down", "Move down", "move", place + 1),
            tool("pencil", "Change the name or note", "edit"),
            tool("download", "Export", "export"),
            tool("trash", "Delete", "delete"),
        ]
        return html.Li([opener, *tools], key=view.name)

    return [item(*placed) for placed in enumerate(views)] or html.Li(_INVITATION, className="muted")
