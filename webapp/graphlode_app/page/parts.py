"""The widgets that know of the view, or of its state."""

from collections.abc import Iterable
from typing import Any

from dash import dcc, html

from graphlode import Edge, GraphlodeError, Network
from graphlode.dicts import JsonObject
from graphlode_app.page.state import go
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture, figure

_CHART_INK = {"light": ("#1b2230", "#e3e7ed", "#ffffff"), "dark": ("#e6e9ef", "#323a47", "#1d222b")}


def entity_list(view: View, limit: int) -> html.Div:
    """The entities that the mode is asked about, each removable, and a way to add another by name."""
    path, ids = f"{view.mode.name}.ids", view.settings.ids
    is_full = len(ids) >= limit
    add = widgets.button(
        "+ Add by name",
        widgets.action("addEntity", path=path),
        kind="plain" if len(ids) > 1 else "main",
        title=f"At most {limit}" if is_full else None,
        disabled=is_full,
    )
    return html.Div([*(entity_chip(view, id, path) for id in ids), add], className="entity-list")


def entity_chip(view: View, id: str, path: str) -> html.Span:
    """An entity, with a cross that takes it out of the list at `path`."""
    try:
        node = view.network.node(id)
    except GraphlodeError:  # The search says what is wrong with it.
        return widgets.chip(str(id), remove=widgets.toggle(path, id))
    return widgets.chip(node["name"], view.looks[node["type"]], widgets.toggle(path, id))


def entity_name(network: Network, id: str) -> str:
    try:
        return network.node(id)["name"]
    except GraphlodeError:  # A link may hold any id.
        return id


def name_and_id(network: Network, id: str) -> str:
    """An id alone may tell a reader nothing."""
    name = entity_name(network, id)
    return id if name == id else f"{name} ({id})"


def entity_link(view: View, id: str, name: str, type_name: str) -> html.Button:
    """A name that opens its entity's details."""
    label = [widgets.type_mark(view.looks[type_name], type_name), html.Span(name)]
    return widgets.link(label, *pick("node", id), title=name)


def pick(kind: str, key: str) -> list[widgets.Action]:
    return [widgets.put("inspect.picked", {"kind": kind, "key": key}), widgets.put("inspect.tab", "details")]


def large(view: View, picture: Picture, id: str = "large-picture") -> html.Div:
    """A picture whose nodes and edges open their details when clicked."""
    return figure(picture, id, widgets.PICTURE_CLICKS, view.picked_part)


def chart(view: View, data: list[JsonObject], layout: JsonObject, **more: Any) -> dcc.Graph:
    """A plotly chart in the page's theme. Plain dicts, since plotly's own classes are slow to check."""
    ink, grid, paper = _CHART_INK[view.theme]
    axis = {"gridcolor": grid, "zerolinecolor": grid, "automargin": True, "fixedrange": True}
    themed = {
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "font": {"color": ink, "family": "Segoe UI, Roboto, Arial, sans-serif", "size": 12},
        "hoverlabel": {"bgcolor": paper, "font": {"color": ink}},
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
    }
    axes = {name: axis | layout.get(name, {}) for name in ("xaxis", "yaxis")}
    return dcc.Graph(
        figure={"data": data, "layout": themed | layout | axes},
        config={"displayModeBar": False},
        responsive=True,
        className="chart",
        **more,
    )


def dropped_form(edge: Edge) -> list[str]:
    """How Like this names an edge in the address, which must outlast a new import of the network."""
    return [edge.source, edge.target, edge.label or ""]


def more_like(view: View, ids: list[str], among: Iterable[Edge]) -> widgets.Action:
    """Opens Like this on these entities. Of the edges `among` them, the example keeps the answer's."""
    shown = {edge.number for edge in view.answer.edges}
    drop = [dropped_form(edge) for edge in among if edge.number not in shown]
    return go(mode="like", like={"ids": ids, "drop": drop})


def ties_setting(mode: str) -> html.Div:
    box = widgets.checkbox(
        f"{mode}.allow_ties", "Allow ties", "Let rows of the same day or step follow each other"
    )
    return html.Div(box, className="needs-coarse-times")
