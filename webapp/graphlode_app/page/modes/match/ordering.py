"""The controls that hold a match to an order and a span, and the line that says what is ranked."""

import dash_mantine_components as dmc
from dash import html

from graphlode.network.times import TimeInfo
from graphlode_app.page.parts import ties_setting
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import put, setting

CHIPS = {"in_order": "In this order", "within": "Within {}", "allow_ties": "Ties allowed"}
"""For when their controls are not on the page."""
_SPANS = ["15m", "1h", "2h", "6h", "1d", "3d", "7d", "30d"]


def controls() -> html.Div:
    within = dmc.Autocomplete(
        value="",
        data=_SPANS,
        placeholder="any time",
        debounce=400,
        size="xs",
        w="5.25rem",
        clearable=True,
        clearButtonProps={"aria-label": "Remove the span"},
        filter={"function": "everyOption"},
        comboboxProps={"position": "top", "shadow": "md"},
    )
    parts = [
        widgets.checkbox(
            "match.in_order", "In this order", "Each edge is one row, later than the edge numbered before it"
        ),
        ties_setting("match"),
        setting(
            "match.within",
            within,
            "Within",
            "From the first row to the last: 90s, 15m, 2h, 7d, or a number of steps",
        ),
        html.Span("steps", className="needs-steps"),
    ]
    return html.Div(parts, className="ordering needs-times")


def span_options(time: TimeInfo | None) -> list[str]:
    if time and time["kind"] == "steps":
        return ["1", "2", "5", "10", "20", "30", "50", "100"]
    return [span for span in _SPANS if span.endswith("d") or not (time and time["coarse"])]


def hidden_settings(view: View) -> list[str]:
    """Those that are in force, as a link may ask, though this network offers no control for them."""
    settings, time = view.match_settings, view.time
    is_hidden = {
        "in_order": settings.in_order and not time,
        "within": settings.within and not time,
        "allow_ties": settings.allow_ties and settings.in_order and not (time and time["coarse"]),
    }
    return [name for name in CHIPS if is_hidden[name]]


def basis(view: View) -> widgets.Children:
    """Whether totals or single events are ranked. Where no rows repeat, the two are the same."""
    if view.result is None or not (view.repeats or view.time):
        return None

    def switch(text: str, to: bool) -> html.Button:
        return widgets.link(text, put("match.events", to))

    if not view.result.events:
        return ["Ranking totals of rows. ", switch("Rank single events", True)]
    if view.result.events_column:
        return f"Ranking single events, as {view.result.events_column} is compared."
    is_forced = view.match_settings.in_order or view.match_settings.within
    return (
        "Ranking single events." if is_forced else ["Ranking single events. ", switch("Rank totals", False)]
    )
