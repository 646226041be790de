"""The search box of the top bar, and the page of the entity that it finds."""

from textwrap import shorten
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, html

from graphlode import GraphlodeError, Network
from graphlode.network.lookup import NodeSummary
from graphlode.plurals import counted
from graphlode_app.page.evidence import value_text
from graphlode_app.page.feature import Feature, Panels
from graphlode_app.page.profile import entity_actions, profile
from graphlode_app.page.stage import live_picture, pattern_button
from graphlode_app.page.state import RESET_PICTURE, Picked
from graphlode_app.page.tabs.bar import tab_list
from graphlode_app.page.tabs.details import details
from graphlode_app.page.view import View
from graphlode_app.page.workbench import Workbench
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Props

_OFFERED, _LONGEST_REASON = 10, 60


def _box() -> dmc.Select:
    room: Any = {"width": "24rem", "position": "bottom-end", "shadow": "md"}
    scripts: Props = {
        "filter": {"function": "everyOption"},
        "renderOption": {"function": "describedOption"},
    }
    return dmc.Select(
        id="find",
        data=[],
        placeholder="Find anyone",
        searchable=True,
        autoSelectOnBlur=False,
        selectFirstOptionOnDropdownOpen=True,
        selectFirstOptionOnChange=True,
        leftSection=html.Span(className="icon icon-search"),
        comboboxProps=room,
        maxDropdownHeight="70vh",
        **scripts,
        **widgets.attributes(aria_label="Find anyone"),
    )


def _install(app: Dash, workbench: Workbench) -> None:
    @app.callback(
        Output("find", "data"),
        Output("find", "nothingFoundMessage"),
        Input("find", "searchValue"),
        State("network-picker", "value"),
        prevent_initial_call=True,
    )
    def find(text: object, network: object) -> tuple[list[dict[str, str]], str | None]:
        if not (isinstance(text, str) and text.strip() and isinstance(network, str)):
            return [], None
        try:
            opened = workbench.networks.get(network)
            options = [_option(opened, node, text) for node in opened.find_nodes(text, limit=_OFFERED)]
        except GraphlodeError as error:
            return [], str(error)
        return options, "No name, id or attribute holds that."

    chosen = ClientsideFunction("page", "found")
    app.clientside_callback(chosen, Input("find", "value"), prevent_initial_call=True)


def _option(network: Network, node: NodeSummary, typed: str) -> dict[str, str]:
    facts = [
        _found_by(network, node, typed.strip().casefold()),
        node["type"],
        node["id"] if node["id"] != node["name"] else "",
        counted(node["degree"], "edge"),
    ]
    return {"value": node["id"], "label": node["name"], "description": " · ".join(filter(None, facts))}


def _found_by(network: Network, node: NodeSummary, typed: str) -> str:
    """The alias or other attribute that holds the text, where the name and the id do not."""
    if typed in f"{node['name']} {node['id']}".casefold():
        return ""
    texts = {name: value_text(value) for name, value in network.node(node["id"])["attributes"].items()}
    holding = [f"{name}: {text}" for name, text in texts.items() if typed in text.casefold()]
    return shorten(min(holding, key=len, default=""), _LONGEST_REASON, placeholder="…")


def _paint(view: View) -> Panels:
    """An entity's page takes the place of the selected match."""
    if view.entity is None:
        return {}
    node = view.network.node(view.entity)
    leave = widgets.put("inspect.entity", ""), *RESET_PICTURE
    is_own = view.picked in (None, Picked("node", view.entity))
    grown = [pattern_button(view)] if view.inspect.expanded else []
    return {
        "heading": [widgets.type_mark(view.looks[node["type"]]), node["name"]],
        "actions": [
            *grown,
            *entity_actions(view, node)[: 1 if grown else None],
            widgets.icon_button("close", "Back to the matches", *leave),
        ],
        "scene": live_picture(view),
        "tab-list": tab_list(view, {"details": "Details"}, "details"),
        "tab-panel": profile(view, node) if is_own else details(view),
    }


FEATURE = Feature(_install, top_bar=_box, paint=_paint, help=(("/", "Find anyone by name, id or alias"),))
