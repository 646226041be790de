"""The parts that panels are made of. What a click does is plain data, which assets/app/actions.js runs."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import dash_mantine_components as dmc
from dash import html

from graphlode.dicts import Keywords
from graphlode_app.ui.palette import Look

Children = Any
"""Whatever Dash takes as `children`."""
Props = dict[str, Any]
"""Properties for a Dash component, whose signature names none of the `data-` and `aria-` ones."""
Path = str | Sequence[str]
"""A place in the page's state: "match.k", or a list of keys."""

MAX_K = 10_000
PICTURE_CLICKS = "picture-click"
_PLAIN_WRAPPER: Any = {"className": "popover-target"}


@dataclass(frozen=True)
class Action:
    """The name of one of the browser's actions, and what it is called with."""

    name: str
    arguments: Keywords


def action(name: str, /, **arguments: Any) -> Action:
    return Action(name, arguments)


def put(path: Path, value: Any) -> Action:
    return action("put", path=path, value=value)


def toggle(path: Path, item: Any) -> Action:
    """Add the item to the list at `path`, or take it out."""
    return action("toggle", path=path, item=item)


def attributes(**named: Any) -> Props:
    """HTML attributes. Those such as `aria_pressed` get hyphens, and say "true" or "false" in words."""
    return {
        name.replace("_", "-"): str(value).lower() if "_" in name and isinstance(value, bool) else value
        for name, value in named.items()
    }


def acts(*actions: Action) -> Props:
    return attributes(data_actions=json.dumps([{"do": one.name, **one.arguments} for one in actions]))


def button(
    text: Children, *actions: Action, kind: str = "plain", title: str | None = None, **more: Any
) -> html.Button:
    return html.Button(text, className=f"button {kind}", title=title, **acts(*actions), **attributes(**more))


def link(text: Children, *actions: Action, kind: str = "link", **more: Any) -> html.Button:
    """A button without a button's frame. `kind` is its whole class."""
    return html.Button(text, className=kind, **acts(*actions), **attributes(**more))


def tick(text: Children, is_ticked: bool, toggling: Action, kind: str, **more: Any) -> html.Button:
    return link(text, toggling, kind=kind, role="checkbox", aria_checked=is_ticked, **more)


def icon_button(icon: str, title: str, *actions: Action, **more: Any) -> html.Button:
    """`icon` is one of assets/app/icons.css."""
    return button(None, *actions, kind=f"quiet icon icon-{icon}", title=title, aria_label=title, **more)


def setting(path: Path, control: Any, label: str = "", title: str | None = None, shown: str = "") -> html.Div:
    """Bind a control to a place in the state, both ways. `shown` is a shorter label for the eye."""
    key = path if isinstance(path, str) else json.dumps(path)
    prop = "checked" if "checked" in control.available_properties else "value"
    control.id = {prop: key}
    if label:
        setattr(control, "aria-label", label)
    return html.Div(
        [html.Span(shown or label, className="setting-label"), control] if label else control,
        className="setting",
        title=title,
        **attributes(data_setting=key, data_prop=prop),
    )


def checkbox(path: str, label: str, title: str | None = None, checked: bool = False, **more: Any) -> html.Div:
    return setting(path, dmc.Checkbox(label=label, checked=checked, size="xs", **more), title=title)


def k_setting(mode: str) -> html.Div:
    # Not clamped: a number out of range gets the search's own message.
    box = dmc.NumberInput(min=1, max=MAX_K, allowDecimal=False, clampBehavior="none", size="xs", w="4.25rem")
    return setting(f"{mode}.k", box, "Top K", f"How many to find, from 1 to {MAX_K:,}")


def popover(opener: html.Button, *content: Children, position: str = "top-end") -> dmc.Popover:
    """A panel that a button opens. Its controls are always on the page, so that they follow the state."""
    parts = [
        dmc.PopoverTarget(opener, boxWrapperProps=_PLAIN_WRAPPER),
        dmc.PopoverDropdown(list(content), className="popover"),
    ]
    look: Props = {
        "position": position,
        "width": "23rem",
        "shadow": "md",
        "transitionProps": {"duration": 0},
    }
    return dmc.Popover(parts, keepMounted=True, withinPortal=False, withRoles=False, **look)


def more_settings(*controls: Children) -> dmc.Popover:
    """The settings that are seldom needed. `Mode.chips` keeps in sight those that are set."""
    return popover(icon_button("settings", "More settings", aria_haspopup="true"), *controls)


def notice(text: Children, *buttons: Any, kind: str = "") -> html.Div:
    return html.Div([html.Span(text), *buttons], className=f"notice {kind}")


def empty_state(title: str, text: Children, *buttons: Any) -> html.Div:
    return html.Div([html.H3(title), html.P(text), *buttons], className="empty-state")


def dialog(id: str, title: str, *children: Children) -> html.Dialog:
    header = html.Header([html.H2(title), icon_button("close", "Close", action("close"))])
    return html.Dialog([header, *children], id=id, className="dialog", **attributes(aria_label=title))


def section(title: str, *children: Any) -> html.Section:
    return html.Section([html.H3(title), *children], className="section")


def progress(message: str, fraction: float | None, *buttons: Any) -> html.Div:
    bar = html.Progress(
        value=None if fraction is None else str(round(fraction, 3)), **attributes(aria_label=message)
    )
    return html.Div([html.Span(message), *buttons, bar], className="notice progress")


def table(header: Sequence[Children], rows: Sequence[html.Tr], **more: Any) -> html.Table:
    return html.Table([html.Thead(html.Tr(header)), html.Tbody(rows)], className="data-table", **more)


def facts(named: Sequence[tuple[str, Children]]) -> html.Dl:
    return html.Dl(
        [part for name, value in named for part in (html.Dt(name, title=name), html.Dd(value))],
        className="facts",
    )


def bar(fraction: float) -> html.Span:
    return html.Span(className="share-bar", style={"--share": f"{fraction:.1%}"})


def type_mark(look: Look, name: str = "") -> html.Img:
    return html.Img(src=look["icon"], alt=name, title=name, className="type-mark")


def chip(text: str, look: Look | None = None, remove: Action | None = None) -> html.Span:
    mark = [type_mark(look)] if look else []
    cross = [icon_button("close", f"Remove {text}", remove)] if remove else []
    return html.Span([*mark, html.Span(text, title=text), *cross], className="chip")


def number(value: float) -> str:
    """Six significant digits, and every digit before the point up to a thousand billion.

    >>> [number(value) for value in (2.1999999999999997, 1234567.8, 0.00001234, -0.0)]
    ['2.2', '1,234,568', '1.234e-05', '0']
    """
    if math.isnan(value):  # The score of a match for which ORDER BY has no value.
        return "no value"
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e12 else f"{value + 0.0:,.6g}"


def measure_title(name: str) -> str:
    """
    >>> [measure_title(name) for name in ("rarity", "first_season", "surprise:country", "isFraud")]
    ['Rarity', 'First season', 'Surprise by country', 'isFraud']
    """
    words = name.replace("surprise:", "surprise by ").replace("column:", "column ").replace("_", " ")
    return words[:1].upper() + words[1:] if words.partition(" ")[0].islower() else words


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:,.1f} s"
    return f"{seconds * 1000:.0f} ms" if seconds >= 0.01 else f"{seconds * 1000:.1f} ms"


def byte_size(size: int) -> str:
    for unit, scale in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if size >= scale:
            return f"{size / scale:.3g} {unit}"
    return f"{size} bytes"


def share(fraction: float) -> str:
    """A percentage that says 0 or 100 only when it is so.

    >>> [share(fraction) for fraction in (0, 0.00001, 0.5, 0.995, 0.99999, 1)]
    ['0%', 'under 0.1%', '50%', '99.5%', 'over 99.9%', '100%']
    """
    if 0 < fraction < 0.001 or 0.999 < fraction < 1:
        return "under 0.1%" if fraction < 0.5 else "over 99.9%"
    return f"{fraction:.1%}" if 0 < fraction < 0.01 or 0.99 < fraction < 1 else f"{fraction:.0%}"


def chart_text(text: str) -> str:
    """Plotly reads tags in its labels, and `%{...}` in templates."""
    return escape(text, quote=False).replace("%{", "%\u200b{")
