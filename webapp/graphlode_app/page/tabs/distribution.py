"""Where an edge's weight lies among the weights of its relation."""

import math
from urllib.parse import quote

from dash import html

from graphlode.guidance.schema import RelationSchema
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import PictureEdge

_WIDTH, _HEIGHT = 120, 22


def standing(view: View, edge: PictureEdge, types: tuple[str, str]) -> widgets.Children:
    """A small histogram of the relation with this weight marked, and its place in words."""
    relation = _relation(view, edge, types)
    if relation is None or edge.weight is None or edge.number is None:
        return None
    low, high, count = relation["min"], relation["max"], relation["count"]
    if low == high == 1:  # As in data without weights.
        return None
    if low == high:
        return html.Span("all weigh the same" if count > 1 else "the only one", className="muted")
    lighter = view.network.weight_percentile(edge.number) or 0.0
    if edge.weight in (low, high):
        place = "the highest" if edge.weight == high else "the lowest"
    else:
        end, part = ("top", 1 - lighter) if lighter >= 0.5 else ("bottom", lighter)
        place = f"{end} {part:.0%}" if part >= 0.01 else f"{end} {max(100 * part, 0.001):.1g}%"
    spread = f"{count:,} edges of this kind, weighing from {widgets.number(low)} to {widgets.number(high)}"
    at = (edge.weight / 2 - low / 2) / (high / 2 - low / 2)  # In halves, as the range can overflow.
    histogram = html.Img(src=_histogram(relation["histogram"]["counts"], at), alt=spread, title=spread)
    return html.Span([histogram, place], className="standing")


def _relation(view: View, edge: PictureEdge, types: tuple[str, str]) -> RelationSchema | None:
    alike = [
        relation
        for relation in view.network.schema()["relations"]
        if relation["label"] == edge.label
        and (relation["source"], relation["target"]) in (types, types[::-1])
        and edge.weight is not None
        and relation["min"] <= edge.weight <= relation["max"]
    ]
    return min(
        alike,
        key=lambda one: (one["directed"] and one["source"] != types[0], not one["directed"]),
        default=None,
    )


def _histogram(counts: list[int], at: float) -> str:
    step, tallest = (_WIDTH - 4) / len(counts), max(counts)
    # By square root, or a heavy tail, which is where the best matches are, would not show at all.
    heights = [max(1.0, (_HEIGHT - 2) * math.sqrt(count / tallest)) if count else 0 for count in counts]
    bars = "".join(
        f"M{2 + bin * step:.1f} {_HEIGHT}v-{height:.1f}h{step - 0.8:.1f}V{_HEIGHT}z"
        for bin, height in enumerate(heights)
    )
    mark = f"<rect x='{0.5 + at * (_WIDTH - 4):.1f}' width='3' height='{_HEIGHT}' rx='1.5' fill='#e8590c'/>"
    svg = f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {_WIDTH} {_HEIGHT}'>"
    return "data:image/svg+xml," + quote(f"{svg}<path d='{bars}' fill='#94a0b4'/>{mark}</svg>")
