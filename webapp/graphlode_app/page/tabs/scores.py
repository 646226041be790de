"""Each match's score, split by the pattern's edges."""

from graphlode import Edge, Match
from graphlode_app.page import parts
from graphlode_app.page.cards import PAGE_SIZE
from graphlode_app.page.columns import by_pattern_edge, result_edge_titles
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.palette import COLORS
from graphlode_app.ui.pictures.matches import names_of

_HATCHES = ("", "/", ".", "x")


def scores(view: View) -> widgets.Children:
    first = view.selected // PAGE_SIZE * PAGE_SIZE
    matches, pattern = view.answers[first : first + PAGE_SIZE], view.result.pattern
    ranks = list(range(first + 1, first + len(matches) + 1))
    columns = zip(*(by_pattern_edge(pattern, match) for match in matches), strict=True)
    aggregate = view.settings.aggregate
    bars = []
    for place, (title, edges) in enumerate(zip(result_edge_titles(view.result), columns, strict=True)):
        names = [_edge_name(match, edge) for match, edge in zip(matches, edges, strict=True)]
        hatch = _HATCHES[place // len(COLORS) % len(_HATCHES)]
        bars.append(
            {
                "type": "bar",
                "name": widgets.chart_text(title[:40]),
                "x": ranks,
                "y": [edge and (edge.weight if edge.score is None else edge.score) for edge in edges],
                "hovertext": names,
                "hovertemplate": "%{hovertext}: %{y:,.4~f}<extra></extra>",
                "marker": {
                    "color": COLORS[place % len(COLORS)],
                    "pattern": {"shape": hatch, "fillmode": "overlay"},
                },
            }
        )
    rank = view.selected + 1
    band = {"type": "rect", "x0": rank - 0.5, "x1": rank + 0.5, "yref": "paper", "y0": 0, "y1": 1}
    layout = {
        # Only a sum is the height of its parts stacked.
        "barmode": "relative" if aggregate == "sum" else "group",
        "showlegend": True,
        "legend": {"title": {"text": "Edge"}},
        "xaxis": {"title": {"text": "Match", "standoff": 4}, "tickvals": ranks},
        "yaxis": {"title": {"text": "Score" if aggregate == "sum" else "Each edge's value", "standoff": 6}},
        "shapes": [band | {"layer": "below", "line": {"width": 0}, "fillcolor": "rgba(110,150,220,0.25)"}],
    }
    return parts.chart(view, bars, layout, id="scores-chart")


def _edge_name(match: Match, edge: Edge | None) -> str:
    if edge is None:
        return ""
    names = names_of(match)
    return widgets.chart_text(f"{names[edge.source][:40]} – {names[edge.target][:40]}")
