"""The example's edges, each of which the user may drop."""

from dash import html

from graphlode import Edge, GraphlodeError
from graphlode_app.page.mode import MOST_CONNECTED, View
from graphlode_app.page.parts import dropped_form
from graphlode_app.page.state import go
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Action, Children

MOST_ENTITIES = 20


def tick(text: Children, is_ticked: bool, toggling: Action, title: str) -> html.Button:
    return widgets.tick(html.Span(text), is_ticked, toggling, "like-tick", title=title)


def dropped(view: View) -> list[list[str]]:
    """The dropped edges that the example still has, now that entities may have been removed."""
    return [entry for entry in map(dropped_form, _edges(view)) if entry in view.like_settings.drop]


def edge_text(edge: Edge, names: dict[str, str]) -> str:
    return f"{names[edge.source]} {'→' if edge.directed else '–'} {names[edge.target]}"


def edge_controls(view: View) -> list[Children]:
    edges, ids = _edges(view), view.like_settings.ids
    ends = {end for edge in edges for end in (edge.source, edge.target)}
    names = {end: view.network.node(end)["name"] for end in ends}
    ticks = [
        tick(
            [edge_text(edge, names), html.Span(f" {edge.label or ''}", className="muted")],
            dropped_form(edge) not in view.like_settings.drop,
            widgets.toggle("like.drop", dropped_form(edge)),
            f"{edge_text(edge, names)} {edge.label or ''}".strip(),
        )
        for edge in edges
    ]
    controls: list[Children] = (
        [widgets.section("Edges to keep", html.Div(ticks, id="like-edges"))] if ticks else []
    )
    if view.error and "Use Connect" in view.error:
        connect = go(mode="connect", connect={"ids": ids[:MOST_CONNECTED]})
        button = widgets.button("Connect these", connect, kind="main")
        controls.append(widgets.notice("These entities are not all linked to each other.", button))
    return controls


def _edges(view: View) -> list[Edge]:
    try:
        return view.network.edges_among(view.like_settings.ids[:MOST_ENTITIES], **view.range)
    except GraphlodeError:  # The search says what is wrong with the entities.
        return []
