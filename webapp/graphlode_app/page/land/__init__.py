"""The lie of the land: a network's types and relations, and all of a small network with the matches lit."""

import json
from dataclasses import replace
from typing import TypedDict

from dash import ClientsideFunction, Dash, Input, dcc, html

from graphlode.guidance.schema import RelationSchema
from graphlode_app.page.feature import Feature, Panels
from graphlode_app.page.land.whole import is_small, whole_picture
from graphlode_app.page.tabs.bar import tab_list
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import figure
from graphlode_app.ui.pictures.figure import live
from graphlode_app.ui.pictures.schema import schema_picture

_CLICKS = "land-click"
_LISTED = 60
_APART = 12
"""Up to this many relations each get a line of their own."""


class _DrawnRelation(TypedDict):
    """What the editor's `addRelation` takes."""

    source: str
    target: str
    label: str | None
    directed: bool


def _button() -> widgets.Children:
    title = "The network's types and relations. A click on one adds it to the drawing"
    return [
        widgets.button("Map", widgets.action("land"), title=title, id="land-button"),
        dcc.Store(id=_CLICKS),
    ]


def _install(app: Dash, _: object) -> None:
    chosen = ClientsideFunction("page", "relation")
    app.clientside_callback(chosen, Input(_CLICKS, "data"), prevent_initial_call=True)


def _paint(view: View) -> Panels:
    """With no answer to draw, the room goes to what the network holds, which is what to draw from."""
    is_waiting = view.running and view.previous is not None
    if view.entity or not (view.inspect.land or not (view.answers or is_waiting)):
        return {}
    about = view.network.about
    titles = {"types": "Types and relations"} | ({"whole": "Whole network"} if is_small(view) else {})
    current = view.inspect.land if view.inspect.land in titles else "types"
    close = widgets.icon_button("close", "Back to the matches", widgets.put("inspect.land", ""))
    prose = (
        [html.P(text.replace("`", ""), className="footnote") for text in (about.description, about.weights)]
        if about
        else []
    )
    return {
        "heading": view.opened.title,
        "actions": close if view.answers else None,
        "scene": live(whole_picture(view), view.picked_part) if current == "whole" else _diagram(view),
        "tab-list": tab_list(view, titles, current, "inspect.land"),
        "tab-panel": html.Div([_relations(view), *prose], className="about"),
    }


def _drawn(view: View, relation: RelationSchema) -> _DrawnRelation:
    directed = relation["directed"] and view.arrows
    return _DrawnRelation(
        source=relation["source"], target=relation["target"], label=relation["label"], directed=directed
    )


def _diagram(view: View) -> html.Div:
    schema = view.network.schema()
    picture = schema_picture(schema, view.looks, view.arrows, apart=len(schema["relations"]) <= _APART)
    edges = []
    for edge in picture.edges:
        relation = _drawn(view, schema["relations"][int(edge.key)])
        if relation["label"] != edge.label:  # The line stands for several, so its edge takes any.
            relation["label"] = None
        edges.append(replace(edge, key=json.dumps(relation)))
    return figure(replace(picture, edges=edges), "land-picture", _CLICKS)


def _relations(view: View) -> html.Table:
    relations = view.network.schema()["relations"]

    def row(relation: RelationSchema) -> html.Tr:
        drawn = _drawn(view, relation)
        source, target = (
            html.Span([widgets.type_mark(view.looks[drawn[end]]), drawn[end]]) for end in ("source", "target")
        )
        way = html.Span(f"{drawn['label'] or ''} {'→' if drawn['directed'] else '–'}", className="muted way")
        span = " to ".join(dict.fromkeys(widgets.number(relation[bound]) for bound in ("min", "max")))
        add = widgets.button(
            "Add", widgets.action("addRelation", relation=drawn), title="Add it to the drawing"
        )
        figures = [html.Td(cell, className="figure") for cell in (f"{relation['count']:,}", span, add)]
        return html.Tr(
            [html.Td(html.Div([source, way, target], className="ends"), className="wide"), *figures]
        )

    title = "Relations" if len(relations) <= _LISTED else "Largest relations"
    header = [
        html.Th(title),
        *(html.Th(one, className="figure") for one in ("Edges", "Weights")),
        html.Td(),
    ]
    return widgets.table(header, list(map(row, relations[:_LISTED])), id="land-relations")


FEATURE = Feature(_install, pattern_bar=_button, paint=_paint)
