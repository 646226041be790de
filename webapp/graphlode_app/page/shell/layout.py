"""The regions of the page. Those that depend on a search start empty, and panels.py fills them."""

import json
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from graphlode_app.page import editor, evidence
from graphlode_app.page.case import Case
from graphlode_app.page.features import FEATURES
from graphlode_app.page.modes import MODES, examples
from graphlode_app.page.shell.help import help_dialog
from graphlode_app.page.state import RANGE_DEFAULTS, ChosenEvidence, go
from graphlode_app.page.workbench import Workbench
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures.figure import live_canvas
from graphlode_app.ui.widgets import action, attributes

_THEME: Any = {"fontFamily": "var(--font)", "defaultRadius": "var(--radius)", "cursorType": "pointer"}


def page(workbench: Workbench) -> dmc.MantineProvider:
    config = {
        "network": workbench.networks.first,
        "modes": {
            mode.name: {
                "usesPattern": mode.uses_pattern,
                "hasTable": mode.has_table,
                "version1": mode.version_1_defaults,
            }
            for mode in MODES
        },
        "defaults": {mode.name: vars(mode.defaults) for mode in MODES}
        | {"range": RANGE_DEFAULTS, "evidence": vars(ChosenEvidence()), "case": vars(Case())},
    }
    columns = [
        _question(),
        _divider("question"),
        *_slot("strip"),
        _results(),
        _divider("results"),
        _answer(),
    ]
    regions = [
        _top_bar(workbench),
        html.Main(columns, id="workspace"),
        help_dialog(),
        *_slot("overlay"),
        html.Div(id="toast", role="alert"),
        html.Div(id="painted", hidden=True),
        dcc.Store(id=widgets.PICTURE_CLICKS),
    ]
    return dmc.MantineProvider(
        html.Div(regions, id="shell", **attributes(data_config=json.dumps(config))), theme=_THEME
    )


def _slot(name: str) -> list[Any]:
    made = [make() for feature in FEATURES if (make := getattr(feature, name))]
    return [part for parts in made for part in (parts if isinstance(parts, list | tuple) else [parts])]


def _top_bar(workbench: Workbench) -> html.Header:
    picker = dmc.Select(
        id="network-picker",
        data=workbench.networks.choices(),
        placeholder="Pick a network",
        allowDeselect=False,
        maxDropdownHeight="70vh",
        comboboxProps={"width": "20rem", "position": "bottom-start", "shadow": "md"},
        **attributes(aria_label="Network"),
    )
    modes = [
        html.Button(
            mode.title,
            title=mode.summary,
            **widgets.acts(go(mode=mode.name)),
            **attributes(data_mode=mode.name),
        )
        for mode in MODES
    ]
    tools = [
        *_slot("top_bar"),
        widgets.icon_button("theme", "Switch between light and dark", action("theme"), id="theme-button"),
        widgets.icon_button("help", "Help (?)", action("help"), id="help-button"),
    ]
    parts = [
        html.H1([html.Img(src="assets/app/logo.svg", alt=""), html.Span("Graphlode")]),
        html.Div([picker, html.Div(id="network-size"), *_slot("network_bar")], id="network-bar"),
        html.Nav(modes, id="modes", **attributes(aria_label="Mode")),
        html.Div(tools, id="tools"),
    ]
    return html.Header(parts, id="top-bar")


def _divider(panel: str) -> html.Div:
    """The gap after a panel, which resizes and folds it. See assets/app/dividers.mjs."""
    name = f"Width of the {panel}"
    handle = html.Div(
        role="separator",
        tabIndex=0,
        title="Drag to resize. A double-click puts it back",
        **attributes(aria_label=name, aria_orientation="vertical", aria_valuenow="30"),
    )
    fold = widgets.icon_button("back", f"Fold or unfold the {panel}", action("fold", panel=panel))
    return html.Div([handle, fold], className="divider", **attributes(data_panel=panel))


def _question() -> html.Section:
    inputs = [html.Div(mode.inputs(), className="inputs", **attributes(data_for=mode.name)) for mode in MODES]
    parts = [
        html.H2("Your question", className="unseen"),
        html.Div([html.Div(examples.menu(), id="examples"), *_slot("pattern_bar")], className="bar"),
        html.Div(editor.layout(), id="drawing"),
        html.Div([html.Div(id="sidebar"), *inputs, html.Div(id="chips")], id="settings"),
    ]
    return html.Section(parts, id="question", **attributes(aria_label="Question"))


def _results() -> html.Section:
    status = html.H2(id="status", **attributes(aria_live="polite"))
    # Never repainted, or a click could fall between two paintings of the progress.
    stop = widgets.button("Stop", action("stop"), kind="main", title="Keep the best found so far", id="stop")
    switch = [
        widgets.icon_button(
            name.lower(), name, widgets.put("inspect.table", name == "Table"), id=f"show-{name.lower()}"
        )
        for name in ("Cards", "Table")
    ]
    parts = [
        html.Div([status, stop, html.Div(switch, id="list-switch"), *_slot("results_bar")], className="bar"),
        html.Div(id="count"),
        html.Div(id="basis"),
        html.Div(id="activity"),
        html.Div(id="notices"),
        html.Div(widgets.progress("Starting", None), id="cards"),
        html.Div(id="table"),
        html.Nav(id="pager", **attributes(aria_label="Pages of results")),
    ]
    return html.Section(parts, id="results", **attributes(aria_label="Results"))


def _answer() -> html.Section:
    parts = [
        html.Div(
            [html.H2(id="heading"), html.Div(id="verdicts"), html.Div(id="actions"), evidence.chooser()],
            className="bar",
        ),
        html.Div([live_canvas(widgets.PICTURE_CLICKS), html.Div(id="scene")], id="stage"),
        html.Div([html.Div(id="tab-list"), html.Div(id="tab-panel", role="tabpanel", tabIndex=0)], id="tabs"),
    ]
    return html.Section(parts, id="answer", **attributes(aria_label="Selected answer"))
