"""When the matches happen: all of them, counted period by period."""

from itertools import pairwise

from dash import html

from graphlode.plurals import counted
from graphlode_app.page.counting import asking
from graphlode_app.page.parts import chart
from graphlode_app.page.view import View
from graphlode_app.ui.times import as_moment, as_number, period_text, span_text, typed_text
from graphlode_app.ui.widgets import Children

_MOST_PERIODS = 60


def over_time(view: View) -> list[Children]:
    network, text, options = view.network, asking.searched(view), asking.options(view)
    edges = view.kept("periods", lambda: network.activity(_MOST_PERIODS, **view.range)["edges"])
    cuts = [as_moment(edge) for edge in edges if edge is not None]
    job = asking.beside(
        view,
        "when",
        asking.SECONDS,
        lambda timeout, control: network.count_over_time(
            text, cuts, **options, timeout=timeout, control=control
        ),
    )
    if job.result is None:
        return [asking.unfinished(view, "when", job)]
    counts, in_steps = [count for *_, count in job.result.rows], view.counts_steps
    length = as_number(cuts[1]) - as_number(cuts[0])
    when = "its first row" if view.result.events else "the time when each of its edges had had a row"
    note = f"A bar spans {span_text(length, in_steps)}. A match counts once, at {when}."
    if untimed := job.result.count - sum(counts):
        note += f" {counted(untimed, 'match has', 'matches have')} no time."
    bars = {
        "type": "bar",
        "x": [cut if in_steps else typed_text(cut) for cut in cuts[:-1]],
        "y": counts,
        "offset": 0,
        "width": 0.9 * length * (1 if in_steps else 1000),  # Plotly measures time in milliseconds.
        "hovertext": [period_text(*period) for period in pairwise(cuts)],
        "hovertemplate": "%{hovertext}: %{y:,}<extra></extra>",
        "marker": {"color": asking.BAR_COLOUR},
    }
    layout = {
        "xaxis": {"type": "linear" if in_steps else "date"},
        "yaxis": asking.axis("Matches") | {"range": [0, 1.05 * max(5, *counts)]},
    }
    partial = None if job.result.complete else asking.partial_note("when")
    return [partial, html.P(note, className="muted"), chart(view, [bars], layout, id="count-periods")]
