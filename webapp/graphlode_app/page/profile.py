"""An entity's attributes, its relations with their counts, and its activity over time."""

from collections.abc import Mapping
from typing import Any

from dash import html

from graphlode.guidance.details import NodeDetails
from graphlode.plurals import counted
from graphlode_app.page import parts
from graphlode_app.page.evidence import value_text
from graphlode_app.page.state import go
from graphlode_app.page.timing.activity import activity, bars
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures.expanding import NEIGHBOURS_DRAWN, Expansion
from graphlode_app.ui.times import time_text
from graphlode_app.ui.widgets import Children, put

_MOST_RELATIONS, _STRONGEST = 40, 8
_ARROWS = {"out": "→", "in": "←"}


def entity_actions(view: View, node: NodeDetails) -> list[html.Button]:
    id = node["id"]
    start = widgets.button(
        "Start a pattern here", widgets.action("startAt", id=id), title="Begin a new drawing with this entity"
    )
    tie = widgets.button(
        "Connect",
        widgets.action("include", path="connect.ids", item=id),
        go(mode="connect"),
        title="Add it to the entities that Connect ties together",
    )
    own = view.mode.node_actions(view, node) if view.answers else []
    return [start, *own, *([tie] if view.mode.name != "connect" or not view.answers else [])]


def profile(view: View, node: NodeDetails) -> html.Div:
    facts: list[tuple[str, Children]] = [("Type", node["type"]), ("Id", node["id"])]
    facts += view.mode.node_facts(view, node).items() if view.answers else ()
    facts += [(name, value_text(value)) for name, value in node["attributes"].items()]
    left = [_activity(view, node["id"]), widgets.facts([*facts, *_importance(view, node["id"])])]
    return html.Div(
        [html.Div(left), html.Div([_relations(view, node), _strongest(view, node)])], className="halves"
    )


def _activity(view: View, id: str) -> Children:
    if view.time is None:
        return None
    own = view.kept(("activity", id), lambda: activity(view, id))
    if not any(own.counts):
        return None
    rows = counted(sum(own.counts), "row")
    axis = [html.Span(text) for text in (time_text(own.edges[0]), rows, time_text(own.edges[-1]))]
    return html.Div([bars(own.counts, f"Its {rows} over time"), html.Div(axis)], id="entity-activity")


def _importance(view: View, id: str) -> list[tuple[str, Children]]:
    # The first call ranks every node, which takes seconds on the largest networks.
    network = view.network
    ranking = view.aside(
        "importance", lambda control: network.importance(id, control=control), 0.02, quiet=True
    )
    if ranking.result is None:
        return [("Importance", "…")] if ranking.running else []
    found = network.importance(id)
    text = f"no. {found['type_rank']:,} of {found['type_of']:,} of its type"
    return [
        ("Importance", html.Span(text, title="How often a walk along informative ties comes here (IRank)"))
    ]


def _relations(view: View, node: NodeDetails) -> html.Table:
    """Counts come before any expanding, so that a hub is known for one."""
    id, picture = node["id"], view.picture()
    relations = sorted(view.network.node_relations(id, **view.range), key=lambda one: -one["count"])
    types = {drawn.key: drawn.type for drawn in picture.nodes}
    listed = view.inspect.expanded
    # On an entity's page, the first relation that is chosen takes the place of the mixed few.
    edges = picture.edges if listed or not view.entity else []

    def row(relation: Mapping[str, Any]) -> html.Tr:
        label, direction, kind, count = (relation[name] for name in ("label", "direction", "type", "count"))
        item = list(Expansion(id, label or "", direction, kind))
        drawn = {
            edge.number
            for edge in edges
            for way, near, far in (("out", edge.source, edge.target), ("in", edge.target, edge.source))
            if near == id and types[far] == kind and edge.label == label and direction in (way, "undirected")
        }
        way = html.Span(f"{label or ''} {_ARROWS.get(direction, '–')}", className="muted way", title=label)
        words = html.Div([way, html.Span([widgets.type_mark(view.looks[kind]), kind])], className="ends")
        buttons = []
        if item in listed:
            buttons.append(widgets.icon_button("close", "Collapse", widgets.toggle("inspect.expanded", item)))
        if id in types and len(drawn) < count:
            title = (
                f"Draw the {min(NEIGHBOURS_DRAWN, count - len(drawn))} heaviest that are not in the picture"
            )
            grow = widgets.action("append", path="inspect.expanded", item=item), put("inspect.tall", False)
            buttons.append(widgets.button("More" if item in listed else "Expand", *grow, title=title))
        cells = [html.Td(words, className="wide"), html.Td(f"{count:,}", className="figure")]
        return html.Tr([*cells, html.Td(buttons, className="figure")])

    title = "Relations" if len(relations) <= _MOST_RELATIONS else "Largest relations"
    header = [
        html.Th(title + " in this range" * bool(view.range)),
        html.Th("Edges", className="figure"),
        html.Td(),
    ]
    return widgets.table(header, list(map(row, relations[:_MOST_RELATIONS])), id="relations")


def _strongest(view: View, node: NodeDetails) -> html.Table:
    rows = []
    for link in view.network.neighbors(node["id"], _STRONGEST, **view.range):
        end, edge = link["node"], link["edge"]
        way = ("→" if edge.source == node["id"] else "←") if edge.directed and view.arrows else ""
        label = html.Span(f"{edge.label or ''} {way}", className="muted way", title=edge.label)
        ends = html.Div(
            [label, parts.entity_link(view, end["id"], end["name"], end["type"])], className="ends"
        )
        weight = html.Td(widgets.number(edge.weight), className="figure")
        rows.append(html.Tr([html.Td(ends, className="wide"), weight]))
    return widgets.table([html.Th("Heaviest edges"), html.Th("Weight", className="figure")], rows)
