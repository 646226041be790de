"""How it searched: what each step pruned, and what the index cost."""

from dash import html

from graphlode.dicts import Stats
from graphlode_app.page.modes.match.race import race
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children, byte_size, duration, share

_APPROACHES = {
    "by weight": "from the heaviest edges",
    "nodes first": "from node to node",
    "through time": "through time",
    "round the ring": "round the ring in time",
}


def _index_note(view: View) -> html.P:
    stats = view.result.stats if view.result is not None else {}
    if "index" not in stats or not stats.get("candidates_before"):
        return html.P(id="index-note")
    index, removed = stats["index"], 1 - stats["candidates_after"] / stats["candidates_before"]
    size, took = byte_size(index["bytes"]), duration(index["seconds"])
    text = f"{size}, built in {took}, pruned {share(removed)} of candidates."
    return html.P([html.B(f"Index for D = {index['d']}: "), text], id="index-note", title=text)


def how_it_searched(view: View) -> Children:
    parts = [_funnel(view.result.stats, len(view.answers)), _index_note(view), race(view)]
    return html.Div(parts, className="searched")


def _funnel(stats: Stats, count: int) -> html.Section:
    # A search of events or paths does not take every one of these steps.
    steps = (
        (
            "Candidates",
            stats.get("candidates_before"),
            stats.get("candidates_after", 0),
            "have the right neighbours",
        ),
        ("Starting edges", stats.get("edges_listed"), stats.get("edges_visited", 0), "had to be tried"),
        ("Partial matches", stats.get("partial_grown"), stats.get("partial_kept", 0), "could still win"),
        ("Whole matches", max(count, stats.get("matches_scored", 0)), count, "were kept"),
    )
    rows = [
        html.Div(
            [
                html.B(title),
                widgets.bar(after / before),
                html.Span([html.B(f"{after:,}"), f" of {before:,} {outcome}"]),
            ],
            className="funnel-step",
        )
        for title, before, after, outcome in steps
        if before
    ]
    how = " and ".join(_APPROACHES[name] for name in stats.get("approaches", ()))
    title = f"What each step left, in {duration(stats.get('seconds', 0))}"
    return widgets.section(f"{title}, going {how}" if how else title, html.Div(rows, id="funnel"))
