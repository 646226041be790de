"""The dialog's frame and the fixed parts of its Import panel. Scripts draw the two other panels."""

import dash_mantine_components as dmc
from dash import html

from graphlode import MERGE_RULES
from graphlode.readers.detecting import format_titles
from graphlode_app.page.importing.cards import labelled, select
from graphlode_app.page.importing.draft import Draft
from graphlode_app.page.importing.words import MERGES
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children, action, attributes

_PANELS = {"about": "This network", "import": "Import files", "library": "Library"}


def buttons() -> Children:
    panels = (
        ("about", "About", "This network's types, relations, weights and credit"),
        ("import", "Import", "Import your own files, or manage the imported networks"),
    )
    return [widgets.button(text, action("data", panel=panel), title=title) for panel, text, title in panels]


def dialog() -> html.Dialog:
    links = [
        widgets.link(title, action("data", panel=panel), kind="data-link", data_panel=panel)
        for panel, title in _PANELS.items()
    ]
    parts = [
        html.Nav(
            [*links, widgets.icon_button("close", "Close", action("close"))],
            **attributes(aria_label="Panels"),
        ),
        html.Div(id="data-scripted", className="data-panel"),
        _import_panel(),
    ]
    return html.Dialog(
        parts, id="data-dialog", className="dialog data-dialog", **attributes(aria_label="Data")
    )


def _import_panel() -> html.Div:
    """assets/importing/main.mjs sets its `data-step`, by which the style sheet shows some of these parts."""
    invitation = [
        html.H2("Drop files or a folder anywhere on the page"),
        widgets.button("Choose files", action("pickFiles"), kind="main"),
        html.P("Edge and node tables, a log, a wide table or a graph file, zipped or not."),
        html.P(f"It reads {', '.join(format_titles())}.", className="muted"),
        html.P("You will see how they are read before anything is stored."),
    ]
    review = [html.Div(id="import-cards", className="data-cards"), html.Div(id="import-outcome", tabIndex=0)]
    choices = [
        labelled("Network name", dmc.TextInput(id="import-name", value="", inputProps={"maxLength": 100})),
        html.Div(id="import-merge"),
        html.Span(id="import-status", className="muted data-gap", role="status"),
        widgets.button("Add files", action("pickFiles")),
        widgets.button("Cancel", action("cancelImport"), action("close")),
        widgets.button("Import", action("confirmImport"), kind="main import-new"),
        widgets.button("Replace it", action("confirmImport"), kind="main import-replace"),
    ]
    progress = [
        html.Div(
            [html.Span(), html.Progress(**attributes(aria_label="Progress"))],
            className="data-progress",
            role="status",
        ),
        widgets.button("Stop", action("stopImport")),
    ]
    footer = [
        html.P(id="import-error", className="data-message error", role="alert"),
        html.Div(choices, id="import-choices", className="data-controls"),
        html.Div(progress, id="import-progress", className="data-controls"),
    ]
    body = [html.Div(invitation, className="data-invitation"), html.Div(review, id="import-review")]
    return html.Div(
        [html.Div(body, className="data-body data-import"), html.Footer(footer)],
        id="import-panel",
        className="data-panel",
    )


def merge_field(draft: Draft) -> html.Label:
    rules = [(rule, MERGES[rule]) for rule in MERGE_RULES]
    return labelled("Repeated rows", select({"do": "merge"}, rules, draft.merge or "sum", name="merge"))
