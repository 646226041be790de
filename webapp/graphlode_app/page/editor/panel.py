"""The editor's place in the page: empty containers that its scripts fill."""

import dash_cytoscape
from dash import html

from graphlode_app.ui.widgets import Props

_STAGE_ROLE: Props = {
    "role": "application",
    "aria-label": "Pattern canvas. N adds a node, arrows select, C connects, Enter changes, Delete removes.",
}


def layout() -> html.Div:
    canvas = dash_cytoscape.Cytoscape(
        id="editor-canvas",
        elements=[],
        layout={"name": "preset", "fit": False},
        autoRefreshLayout=False,
        autoungrabify=True,
        autounselectify=True,
        userZoomingEnabled=False,
        style={"position": "absolute", "inset": 0},
    )
    invitation = html.P(
        [html.B("Draw the pattern you are looking for"), "Drag a type here, or double-click."],
        className="editor-invitation",
    )
    stage = html.Div(
        [canvas, invitation, html.Div(id="editor-overlay")], id="editor-stage", tabIndex=0, **_STAGE_ROLE
    )
    parts = [
        html.Div(id="editor-palette"),
        html.Div([stage, html.Div(id="editor-tools")], id="editor-board"),
        html.Div([html.Div(id="editor-inspector"), html.Div(id="editor-text")], id="editor-controls"),
        html.Div(id="editor-conditions"),
    ]
    return html.Div(parts, id="editor")
