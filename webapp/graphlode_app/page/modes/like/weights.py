"""The feature weights: sliders to move them, and a chart of what they are and what the data suggested."""

from dash import html

from graphlode import LikeResult
from graphlode_app.page import parts
from graphlode_app.page.modes.like.question import tick
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children

_PATH = "like.weights"
_USED, _SUGGESTED = "#3b6fd4", "#9aa3b2"
_MEANING = "A feature counts for more the rarer the example is in it, across the network."


def weight_controls(view: View) -> list[Children]:
    result: LikeResult | None = view.latest
    chosen = view.like_settings.weights
    reset = [widgets.button("Reset weights", widgets.put(_PATH, {}), kind="quiet")] if chosen else []
    if result is None or not result.feature_weights:
        return reset
    rows = [_control(name, share, chosen) for name, share in result.feature_weights.items()]
    heading = html.Div([html.H3("What counts", title=_MEANING), *reset], className="like-heading")
    return [html.Section([heading, html.Div(rows, id="like-weights")], className="section")]


def _control(name: str, share: float, chosen: dict[str, float]) -> html.Div:
    is_on = chosen.get(name) != 0
    others = {other: fixed for other, fixed in chosen.items() if other != name}
    switch = widgets.put(_PATH, others | {name: 0} if is_on else others)
    return html.Div(
        [
            tick(name.replace("_", " "), is_on, switch, f"Switch {name} {'off' if is_on else 'on'}"),
            html.Div(
                className="like-slider",
                role="slider",
                tabIndex=0,
                style={"--share": f"{share:.1%}"},
                **widgets.attributes(
                    aria_label=f"Weight of {name}",
                    aria_valuemin=0,
                    aria_valuemax=100,
                    aria_valuenow=round(100 * share),
                ),
            ),
            html.Span(_percent(share) if is_on else "off", className="like-share"),
        ],
        className="like-weight",
        **widgets.attributes(data_feature=name, data_chosen=name in chosen),
    )


def _percent(share: float) -> str:
    return "<1%" if 0 < share < 0.005 else f"{share:.0%}"


def weight_chart(view: View) -> Children:
    result: LikeResult = view.result
    if not result.feature_weights:
        return html.P("There are no features to weigh here.", className="footnote")
    names = [widgets.chart_text(name.replace("_", " ")) for name in result.feature_weights]
    series = [("Weight", list(result.feature_weights.values()), _USED)]
    if view.like_settings.weights:
        series.append(("As the data suggests", list(result.suggested_weights.values()), _SUGGESTED))
    bars = [
        {
            "type": "bar",
            "name": title,
            "x": names,
            "y": shares,
            "marker": {"color": color},
            "hovertemplate": "%{x}: %{y:.1%}<extra></extra>",
        }
        for title, shares, color in series
    ]
    layout = {
        "xaxis": {"type": "category"},
        "yaxis": {"tickformat": ".0%"},
        "showlegend": len(bars) > 1,
        "legend": {"x": 1, "y": 1, "xanchor": "right"},
    }
    return html.Div(
        [html.P(_MEANING, className="footnote"), parts.chart(view, bars, layout)], className="like-chart"
    )
