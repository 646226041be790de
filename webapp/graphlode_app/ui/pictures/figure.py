"""The large picture on the page. The browser knows its size and theme, so it asks for the drawing."""

import json
from typing import Any

import dash_cytoscape
from dash import html

from graphlode.dicts import JsonObject
from graphlode_app.ui.pictures.model import Picture
from graphlode_app.ui.widgets import Props, attributes


def figure(
    picture: Picture, id: Any = None, click_store: str | None = None, selected: str | None = None
) -> html.Div:
    """An element that fills its parent with the picture.

    A click sets the store to `{"kind": "node" or "edge", "key": ...}`.
    `selected` is "node KEY" or "edge KEY".
    """
    settings = _showing(picture, selected) | attributes(data_click_store=click_store or "")
    return html.Div(className="picture", **settings, **({} if id is None else {"id": id}))


def live(picture: Picture, selected: str | None = None) -> html.Div:
    """Asks for the picture on the page's one live canvas, which lies under this element."""
    return html.Div(className="live", **_showing(picture, selected))


def _showing(picture: Picture, selected: str | None) -> Props:
    return attributes(data_picture=json.dumps(picture_to_dict(picture)), data_selected=selected or "")


def live_canvas(click_store: str) -> html.Div:
    canvas = dash_cytoscape.Cytoscape(
        id="live-canvas",
        elements=[],
        layout={"name": "preset", "fit": False},
        autoRefreshLayout=False,
        autounselectify=True,
        wheelSensitivity=1,
        style={"position": "absolute", "inset": 0},
    )
    return html.Div(canvas, id="live", className="picture", **attributes(data_click_store=click_store))


def picture_to_dict(picture: Picture) -> JsonObject:
    return vars(picture) | {
        "nodes": [vars(node) for node in picture.nodes],
        "edges": [vars(edge) for edge in picture.edges],
        "looks": {node.type: picture.look(node.type)._asdict() for node in picture.nodes},
    }
