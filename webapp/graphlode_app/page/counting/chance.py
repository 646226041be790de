"""Is this unusual: the real count beside those of random networks."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from dash import html

from graphlode import Null
from graphlode.dicts import Keywords
from graphlode.plurals import counted
from graphlode_app.page.counting import asking
from graphlode_app.page.parts import chart
from graphlode_app.page.view import View
from graphlode_app.ui.widgets import Children

SAMPLES = 100
_RARE = 0.05
_MOST_BINS = 40
_MODELS = {"rewire": "Random edges", "times": "Random times"}


def is_it_unusual(view: View) -> list[Children]:
    model, controls = "rewire", None
    # Shuffling times can change only a count that depends on them.
    if view.time and view.result.events:
        model = view.inspect.counting.model if view.inspect.counting.model in _MODELS else "times"
        switch = asking.switch("Random networks", "model", _MODELS, model)
        controls = html.Div(["Compare with", switch], className="count-controls")
    network, text, name = view.network, asking.searched(view), f"chance {model}"
    options: Keywords = asking.options(view) | {"null": model, "samples": SAMPLES, "estimate": False}
    job = asking.beside(
        view,
        name,
        2 * asking.SECONDS,
        lambda timeout, control: network.count(text, **options, timeout=timeout, control=control),
    )
    if job.result is None:
        return [controls, asking.unfinished(view, name, job)]
    count, null = job.result.count, job.result.null
    go_on = asking.lift_limit(f"Count all {SAMPLES} networks", name)
    if null is None:
        cause = "any random network was" if job.result.complete else "this network's own matches were"
        advice = f"Time ran out before {cause} counted. A type or a condition makes that quicker. "
        return [controls, html.P([advice, go_on])]
    verdict, evidence = judge(count, null)
    sentence: list[Any] = [html.B(verdict), f" {evidence} ", *([go_on] if null.samples < SAMPLES else [])]
    kept = html.P(null.kept, className="muted", id="count-kept")
    return [controls, html.P(sentence, id="count-verdict"), kept, _histogram(view, count, null.counts)]


def judge(count: int, null: Null) -> tuple[str, str]:
    """A verdict, and the figures behind it."""
    at_least, at_most = (sum(sign * (other - count) >= 0 for other in null.counts) for sign in (1, -1))
    way, as_far = ("more", at_least) if at_least <= at_most else ("fewer", at_most)
    p = (1 + as_far) / (1 + null.samples)
    if 1 / (1 + null.samples) > _RARE:
        verdict = "Too few random networks to tell."
    elif at_least == at_most == null.samples:
        verdict = "No, every random network has exactly as many."
    elif p > _RARE:
        verdict = "No, chance gives about as many."
    elif p > _RARE / 2:  # Too many and too few would both be news, so each has half of the allowance.
        verdict = f"Perhaps. There are {way} than chance usually gives."
    else:
        verdict = f"Yes, there are {way} than chance gives."
    mean = f"{null.mean:,.1f}" if null.mean < 100 else f"{null.mean:,.0f}"
    statistics = ("" if null.z is None else f"z = {null.z:,.1f}, ") + f"p = {p:.2g}"
    networks = counted(null.samples, "random network has", "random networks have")
    reached = f"{as_far or 'none'} {'has' if as_far < 2 else 'have'} that many or {way}"
    real = counted(count, "match", "matches")
    return verdict, f"This network has {real}; {networks} {mean} on average, and {reached} ({statistics})."


def _histogram(view: View, real: int, counts: Sequence[int]) -> Children:
    """Bins span the real count too, so that the random ones stay visible however far away it lies."""
    low, high = min(real, *counts), max(real, *counts)
    width = max(1, math.ceil((high - low + 1) / _MOST_BINS))
    bins = sorted(Counter(low + (count - low) // width * width for count in counts).items())
    bars = {
        "type": "bar",
        "x": [start + (width - 1) / 2 for start, _ in bins],
        "y": [height for _, height in bins],
        "width": 0.92 * width,
        "hovertext": [
            f"{start:,}" + (f" to {start + width - 1:,}" if width > 1 else "") for start, _ in bins
        ],
        "hovertemplate": "%{y} with %{hovertext} matches<extra></extra>",
        "marker": {"color": asking.BAR_COLOUR},
    }
    at, margin = float(real), max(3.5, 1.5 * width)
    mark = {"type": "line", "x0": at, "x1": at, "y0": 0, "y1": 1, "yref": "paper"}
    label = {"x": at, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    side = "right" if 2 * real > low + high else "left"
    layout = {
        "xaxis": asking.axis("Matches") | {"range": [low - margin, high + margin]},
        "yaxis": asking.axis("Random networks"),
        "margin": {"l": 8, "r": 8, "t": 22, "b": 8},
        "shapes": [mark | {"line": {"color": "#e8590c", "width": 3}}],
        "annotations": [label | {"text": f"<b>This network: {real:,}</b>", "xanchor": side}],
    }
    return chart(view, [bars], layout, id="count-histogram")
