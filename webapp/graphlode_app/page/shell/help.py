"""The help dialog: what the modes are for, and every gesture and key."""

from collections.abc import Iterable

from dash import html

from graphlode_app.page import editor
from graphlode_app.page.features import FEATURES
from graphlode_app.page.modes import MODES
from graphlode_app.ui import widgets

_RESULTS = (
    ("Down, Up, or J, K", "Next and previous match"),
    ("Page Down, Page Up", "Next and previous page"),
    ("Home, End", "First and last match"),
    ("Click a node or edge", "Its details. From there, expand, pin or exclude it"),
    ("Scroll or drag the picture", "Zoom, pan or move a node. A double-click fits it again"),
    ("Drag between panels", "Resize them. The arrow there folds one away"),
    ("?", "This help"),
)
_TERMS = (
    ("Score", "The sum of a match's edge weights, unless you rank another way"),
    ("Top K", "How many of the best matches to find. None that is left out scores higher"),
    ("Totals, events", "An edge adds up its rows, unless an order or a span asks for single ones"),
    ("Depth D", "How many edges ahead the index looks. It changes the work done, never the scores"),
    ("The address", "Holds the whole view. Reload it, bookmark it, or send it to someone"),
)


def help_dialog() -> html.Dialog:
    features = [row for feature in FEATURES for row in feature.help]
    columns = [
        html.Div(
            [
                _table("Four ways to ask", [(mode.title, mode.summary) for mode in MODES]),
                _table("Terms", _TERMS),
                _table("Reading the results", [*_RESULTS, *features]),
            ]
        ),
        html.Div(_table("Drawing a pattern", editor.HELP)),
    ]
    return widgets.dialog("help", "Help", html.Div(columns, className="help-columns", tabIndex=0))


def _table(title: str, rows: Iterable[tuple[str, str]]) -> html.Section:
    return widgets.section(
        title, html.Dl([part for term, text in rows for part in (html.Dt(term), html.Dd(text))])
    )
