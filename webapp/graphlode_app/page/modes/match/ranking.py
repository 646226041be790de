"""The controls for K, D and the ways to rank, and what they mean in plain words."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from graphlode import Network
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import setting

DISJOINT = "Each next match is the best that shares no unpinned entity with those above it"
_AGGREGATES = {"sum": "Sum", "mean": "Mean", "min": "Weakest", "product": "Product"}
_DERIVED = ("percentile", "rarity", "surprise")
_SWITCHES = {
    "lowest": ("Lowest first", "Find the weakest matches, or the shortest, or the cheapest"),
    "disjoint": ("No overlap", DISJOINT),
    "no_shortcuts": ("No shortcuts", "Entities that you left unjoined have no edge between them"),
    "induced": ("No extra edges", "Stricter: no edge at all but those drawn, not even the way back"),
    "all_edges": ("Every choice of edges", "List the same entities again for their other edges or rows"),
    "all_mappings": ("Every mapping", "List a match once for each way in which the pattern fits it"),
}
CHIPS = {name: label for name, (label, _) in _SWITCHES.items()} | {"events": "Single events"}


def in_page_words(message: str) -> str:
    """The engine names options as the command line does.

    >>> in_page_words("Try --no-shortcuts, or allow ties (--allow-ties). (a)--(b) stays.")
    'Try “No shortcuts”, or allow ties. (a)--(b) stays.'
    """
    for name, label in CHIPS.items():
        message = message.replace(f" --{name.replace('_', '-')}", f" “{label}”")
    return message.replace(" (--allow-ties)", "")


def controls() -> widgets.Children:
    depth = dmc.SegmentedControl(data=["1", "2", "3"], value="2", size="xs", transitionDuration=0)
    depth_help = "Depth D: how many edges ahead the index looks. It changes the work done, never the scores"
    aggregates = [{"value": name, "label": title} for name, title in _AGGREGATES.items()]
    aggregate = dmc.SegmentedControl(data=aggregates, value="sum", size="xs", transitionDuration=0)
    folded = [
        setting("match.aggregate", aggregate, "Score", "How a match's edges make its score"),
        *(
            widgets.checkbox(f"match.{name}", label, description=meaning)
            for name, (label, meaning) in _SWITCHES.items()
        ),
    ]
    row = [
        widgets.k_setting("match"),
        setting("match.d", depth, "Depth D", depth_help, shown="D"),
        measure_setting("match"),
        widgets.more_settings(*folded),
    ]
    return html.Div(row, className="ranking")


def aggregate_chip(view: View) -> list[html.Span]:
    name = view.match_settings.aggregate
    text = f"Score: {(_AGGREGATES.get(name) or name).lower()}"
    return [] if name == "sum" else [widgets.chip(text, remove=widgets.put("match.aggregate", "sum"))]


def measure_options(network: Network) -> list[dict[str, str]]:
    return [
        {"value": one["name"], "label": widgets.measure_title(one["name"]), "description": one["description"]}
        for one in network.measures()
    ]


def grouped(of_edges: list[dict[str, str]], of_nodes: list[dict[str, str]]) -> list[dict[str, object]]:
    derived = [one for one in of_edges if one["value"].partition(":")[0] in _DERIVED]
    groups = {
        "A number on the edges": [one for one in of_edges if one not in derived],
        "How interesting an edge is": derived,
        "A number on the nodes, added up over the drawn ones": of_nodes,
    }
    return [{"group": title, "items": items} for title, items in groups.items() if items]


def measure_setting(mode: str) -> html.Div:
    """Its options are `measure_options`."""
    room: Any = {"width": "30rem", "position": "top-start", "shadow": "md"}
    described: Any = {"function": "describedOption"}
    select = dmc.Select(
        data=[],
        allowDeselect=False,
        size="xs",
        comboboxProps=room,
        maxDropdownHeight="75vh",
        renderOption=described,
    )
    return setting(f"{mode}.measure", select, "Rank by")
