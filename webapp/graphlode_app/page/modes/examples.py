"""A network's examples, as changes to the page's state."""

from functools import lru_cache
from typing import Any

import dash_mantine_components as dmc
from dash import html

from graphlode import Example, parse_pattern, pattern_text
from graphlode_app.page.modes import MODES
from graphlode_app.page.state import RANGE_DEFAULTS, State, go, with_defaults
from graphlode_app.page.view import View
from graphlode_app.server.networks import Opened
from graphlode_app.ui import widgets

_MODE_NAMED = {mode.name: mode for mode in MODES} | {"count": MODES[0]}  # Match shows counts too.


def openers(opened: Opened) -> dict[str, State]:
    """What each mode starts from: its first example, over a pattern for the canvas."""
    examples = [example for example in opened.examples if example.mode in _MODE_NAMED]
    drawn = next((_patch(example) for example in examples if example.pattern), State(pattern=""))
    first = {_MODE_NAMED[example.mode].name: _patch(example) for example in reversed(examples)}
    return {mode.name: drawn | first.get(mode.name, {}) | {"mode": mode.name} for mode in MODES}


def menu() -> dmc.Menu:
    """`panels` fills it."""
    face = html.Span([html.B("Examples"), html.Span(id="examples-title")], id="examples-button")
    as_button: Any = {"component": "button", "className": "button"}
    listed = dmc.MenuDropdown(html.Div(id="examples-list"), className="examples-menu")
    parts = [dmc.MenuTarget(face, boxWrapperProps=as_button), listed]
    return dmc.Menu(parts, position="bottom-start", shadow="md", transitionProps={"duration": 0})


def panels(view: View) -> dict[str, widgets.Children]:
    """The examples of the current mode come first. The button names the one that is shown."""
    items: list[Any] = []
    for mode in sorted(MODES, key=lambda mode: mode.name != view.mode.name):
        own = [example for example in view.opened.examples if _MODE_NAMED.get(example.mode) is mode]
        items += [dmc.MenuLabel(mode.title)] if own else []
        items += [dmc.MenuItem(example.title, **widgets.acts(go(**_patch(example)))) for example in own]
    title = example_title(view)
    invitation = html.Span("Pick a question to start from" if items else "None", className="muted")
    return {
        "examples-title": html.Span(title, title=title) if title else invitation,
        "examples-list": items or dmc.MenuLabel("This network has no examples."),
    }


def example_title(view: View) -> str | None:
    """The title of the example that the view shows, if it shows one."""
    return next((example.title for example in view.opened.examples if _is_shown(example, view)), None)


def has_example_pattern(view: View) -> bool:
    """Whether the drawing is that of an example, whatever the settings."""
    return any(one.pattern and _spelled(one.pattern) == view.drawn for one in view.opened.examples)


def offers(view: View) -> list[html.Button]:
    """The first few examples of the current mode, for an empty state."""
    own = [example for example in view.opened.examples if example.mode == view.mode.name]
    return [widgets.button(example.title, go(**_patch(example)), kind="offer") for example in own[:4]]


def _patch(example: Example) -> State:
    mode = _MODE_NAMED[example.mode]
    settings = mode.example(example)
    span = {name: settings.pop(name) for name in RANGE_DEFAULTS if name in settings}
    patch = State(mode=mode.name, range=span)
    patch[mode.name] = settings
    return patch | State(pattern=example.pattern) if mode.uses_pattern else patch


def _is_shown(example: Example, view: View) -> bool:
    mode = _MODE_NAMED.get(example.mode)
    if mode is None or mode.name != view.mode.name:
        return False
    if example.pattern and _spelled(example.pattern) != view.drawn:
        return False
    wanted, shown = vars(with_defaults(mode.example(example), mode.defaults)), vars(view.settings)
    return all(wanted[name] == shown[name] for name in wanted.keys() - {"k", "d"})


@lru_cache(maxsize=256)
def _spelled(pattern: str) -> str:
    return pattern_text(parse_pattern(pattern))
