"""The strip of activity over time. assets/timing drags a range on it."""

import json
from collections.abc import Iterable
from contextlib import suppress

import dash_mantine_components as dmc
from dash import html

from graphlode import GraphlodeError
from graphlode.network.times import TimeInfo
from graphlode_app.page.feature import Feature, Panels
from graphlode_app.page.mode import Tab
from graphlode_app.page.timing.activity import Activity, activity, bars, stretched
from graphlode_app.page.timing.rows import MOST_ROWS, rows_of_answer
from graphlode_app.page.timing.timeline import has_timeline, timeline_tab
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.times import Moment, as_number, span_text, time_text, typed_text
from graphlode_app.ui.widgets import Props

_MARKED_MATCHES = 500


def layout() -> html.Section:
    def end(name: str, label: str, meaning: str, absent: str) -> html.Div:
        box = dmc.TextInput(value="", placeholder=absent, debounce=True, size="xs")
        return widgets.setting(f"range.{name}", box, label, meaning)

    ends = [
        end("since", "From", "Keep the rows from this time on, in UTC", "the start"),
        end("until", "Until", "Keep the rows before this time, in UTC", "the end"),
    ]
    whole = widgets.icon_button("close", "Remove the time range", widgets.put("range", {}), id="range-clear")
    track = html.Div(
        [html.Div(id="strip-bars"), html.Div(id="strip-marks"), html.Div(id="strip-range")],
        id="strip-track",
        title="Drag to keep a range of time. The marks show when the listed matches happened",
    )
    parts = [
        html.Div(ends, id="range-ends"),
        whole,
        html.Div([track, html.Div(id="strip-axis")], id="strip-chart"),
    ]
    return html.Section(parts, id="strip", **widgets.attributes(aria_label="Activity over time"))


def _paint(view: View) -> Panels:
    with suppress(GraphlodeError):  # A log on a cluster has no bars, but its range can still be typed.
        if view.time is not None:
            return _chart(view, view.time)
    return dict.fromkeys(("strip-bars", "strip-marks", "strip-axis"))


def _chart(view: View, time: TimeInfo) -> Panels:
    whole = activity(view)
    first, last = (time_text(whole.edges[end]) for end in (0, -1))
    step = span_text(as_number(whole.edges[1]) - as_number(whole.edges[0]), view.counts_steps)
    scale = f"{time['column']}: up to {max(whole.counts):,} rows in {step}"
    cuts: Props = {"data-cuts": json.dumps(list(map(typed_text, whole.edges)))}
    return {
        "strip-bars": html.Div(bars(whole.counts, f"Rows from {first} to {last}"), **cuts),
        "strip-marks": _marks(view, whole),
        "strip-axis": [html.Span(first), html.Span(scale), html.Span(last)],
    }


def _marks(view: View, whole: Activity) -> widgets.Children:
    """A tick for each row of the listed matches, and a taller one for each of the selected match."""

    def ticks(moments: Iterable[Moment], length: int, color: str) -> str:
        places = sorted({round(998 * whole.share(moment)) + 1 for moment in moments})
        line = "".join(f"M{place} 0V{length}" for place in places)
        return f"<path d='{line}' stroke='{color}' stroke-width='2' vector-effect='non-scaling-stroke'/>"

    # Only a busy total's first rows are read, and their marks would say that it ended early.
    if not view.answers or any(edge.rows > MOST_ROWS for one in view.answers[:10] for edge in one.edges):
        return None
    listed = [
        edge.time for one in view.answers[:_MARKED_MATCHES] for edge in one.edges if edge.time is not None
    ]
    if not listed:  # Totals have no time of their own.
        listed = view.of_result(
            "marks", lambda: [row.time for one in view.answers[:10] for row in rows_of_answer(view, one)]
        )
    own = [row.time for row in rows_of_answer(view, view.answer)]
    body = ticks(listed, 16, "#3b7de0") + ticks(own, 32, "#e8590c")
    return stretched(1000, body, "When the listed matches happened", "activity-marks")


FEATURE = Feature(
    strip=layout,
    paint=_paint,
    tabs=(
        Tab(
            "timeline",
            "Timeline",
            timeline_tab,
            has_timeline,
            leads=lambda view: bool(getattr(view.result, "events", False)),
        ),
    ),
    help=(("Drag on the strip", "Keep a range of time. Drag its middle to move it, or its ends"),),
)
