"""The left column: the entities, the budget, the evidence, and what is left out."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html

from graphlode import Network
from graphlode_app.page.mode import MOST_CONNECTED, View
from graphlode_app.page.parts import entity_chip, entity_list, ties_setting
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children

LARGEST_BUDGET = 50
_GROWTH = 4


def controls() -> Children:
    marks: Any = [{"value": value, "label": str(value)} for value in (2, 10, 20, 30, 40, LARGEST_BUDGET)]
    slider = dmc.Slider(
        min=2, max=LARGEST_BUDGET, value=15, marks=marks, updatemode="drag", thumbLabel="Budget"
    )
    slider.label = None
    witnesses = dmc.Select(data=[], allowDeselect=False, size="xs")
    forward = "Only paths whose rows follow each other, from the first entity to the last"
    ordering = [widgets.checkbox("connect.in_order", "Forward in time", forward), ties_setting("connect")]
    return [
        html.Div(widgets.setting("connect.budget", slider), id="connect-budget"),
        html.Div(ordering, className="ordering needs-times"),
        widgets.setting(
            "connect.witnesses",
            witnesses,
            "Evidence for an edge",
            "Among a node's edges of one kind, those with more evidence are the stronger ties",
            shown="Evidence",
        ),
    ]


def witness_options(network: Network) -> list[dict[str, str]]:
    relations = network.schema()["relations"]
    by_weight = network.info()["weighted"] and all(relation["min"] >= 0 for relation in relations)
    names = [measure["name"] for measure in network.measures()]
    columns = [name for name in names[1 : names.index("percentile")] if name != "equal"]
    return [
        {"value": "", "label": "Its weight" if by_weight else "All edges alike"},
        *([{"value": "equal", "label": "All edges alike"}] if by_weight else []),
        *({"value": name, "label": f"Its {name.removeprefix('column:')}"} for name in columns),
    ]


def sidebar(view: View) -> Children:
    ids, in_order = view.connect_settings.ids, view.connect_settings.in_order
    turn = widgets.button(
        "Reverse", widgets.put("connect.ids", ids[::-1]), kind="quiet", title="Go the other way"
    )
    heading = _heading("From first to last", turn) if in_order and len(ids) > 1 else _heading("Entities")
    entities = html.Section([heading, entity_list(view, limit=MOST_CONNECTED)], className="section")
    return [
        entities,
        *_larger_budget(view),
        _size(view),
        html.Div(_exclusions(view), id="connect-exclusions"),
    ]


def _heading(title: str, *buttons: html.Button) -> html.Div:
    return html.Div([html.H3(title), *buttons], className="connect-heading")


def _size(view: View) -> html.Section:
    """The slider is hidden until the user has asked for more than the smallest picture."""
    if not view.connect_settings.smallest:
        back = widgets.button("Smallest", widgets.put("connect.smallest", True), kind="quiet")
        return html.Section(
            _heading(f"At most {view.connect_settings.budget} nodes", back), className="section"
        )
    shown = view.latest
    budget = min(LARGEST_BUDGET, len(shown.nodes) + _GROWTH) if shown else view.connect_settings.budget
    grow = widgets.put("connect.budget", budget), widgets.put("connect.smallest", False)
    more = widgets.button("Show more", *grow, title="Add the next strongest paths")
    return html.Section(_heading("The smallest picture", more), className="section", id="connect-smallest")


def _larger_budget(view: View) -> list[html.Div]:
    told = re.fullmatch(r"A budget .* the smallest that works is (\d+)\.", view.error or "")
    if not told:
        return []
    offer = widgets.button(f"Use {told[1]}", widgets.put("connect.budget", int(told[1])), kind="main")
    return [widgets.notice("The budget is too small.", offer, kind="warning")]


def _exclusions(view: View) -> list[html.Section]:
    answer = view.latest
    nodes, edges = (answer.nodes, answer.edges) if answer else ((), ())
    types = Counter(node.type for node in nodes if node.role != "query")
    labels = Counter(edge.label for edge in edges if edge.label is not None)
    parts: dict[str, list[Any]] = {
        "Types in between": _ticks(view, "exclude_types", types),
        "Edge labels": _ticks(view, "exclude_labels", labels),
        "Excluded nodes": [entity_chip(view, id, "connect.exclude") for id in view.connect_settings.exclude],
    }
    return [
        widgets.section(title, html.Div(items, className="entity-list"))
        for title, items in parts.items()
        if items
    ]


def _ticks(view: View, setting: str, counts: Mapping[str, int]) -> list[html.Button]:
    """What the answer uses and what is excluded, in an order that a click does not change."""
    excluded = getattr(view.connect_settings, setting)

    def tick(name: Any) -> html.Button:
        look = view.looks.get(str(name)) if setting == "exclude_types" else None
        is_out = name in excluded
        label = [
            *([widgets.type_mark(look)] if look else []),
            html.Span(str(name)),
            *([] if is_out else [html.Small(counts[name])]),
        ]
        toggling = widgets.toggle(f"connect.{setting}", name)
        title = f"{'Allow' if is_out else 'Exclude'} {name}"
        return widgets.tick(label, not is_out, toggling, "chip connect-tick", title=title)

    return [
        tick(name)
        for name in sorted([*excluded, *(name for name in counts if name not in excluded)], key=str)
    ]
