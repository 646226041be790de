"""A match in time: one lane a node, and one arrow a row."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple
from urllib.parse import quote

from dash import html

from graphlode.plurals import counted
from graphlode_app.page.timing.rows import MOST_ROWS, Row, rows_of, rows_of_answer
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture, PictureNode
from graphlode_app.ui.pictures.marks import THEMES, Theme, node_mark
from graphlode_app.ui.pictures.text import FONT, escape, number_text, text_width, wrap
from graphlode_app.ui.times import as_number, period_text, span_text, time_text

_LANE, _TOP, _AXIS = 24, 14, 22
_WIDEST_NAME = 150
_LEFT, _RIGHT = 3.0, 97.0
"""The lanes take the width that the names leave, so their places are percentages."""
_NUMBERED = 12
_NARROW = 400
"""The width in pixels down to which the weights keep clear of each other."""
_APART = 2.0
"""How far apart rows of one time are drawn, lest one hide another."""


def has_timeline(view: View) -> bool:
    return view.time is not None and bool(rows_of_answer(view, view.answer))


class Timeline(NamedTuple):
    """Two SVGs that stand side by side, and a sentence on them."""

    names: str
    lanes: str
    summary: str


def timeline_tab(view: View) -> widgets.Children:
    names, lanes, summary = timeline(view, view.answer, view.mode.picture(view, view.selected), view.theme)
    images = [
        html.Img(src="data:image/svg+xml," + quote(svg), alt=text)
        for svg, text in ((names, ""), (lanes, f"Timeline: {summary}"))
    ]
    return [html.Div(images, id="timeline"), html.P(summary, className="footnote")]


def timeline(view: View, answer: Any, picture: Picture, theme: str) -> Timeline:
    rows = sorted(rows_of_answer(view, answer), key=lambda row: as_number(row.time))
    first = rows[0].time
    last = max((row.time if row.end is None else row.end for row in rows), key=as_number)
    length = as_number(last) - as_number(first)
    summary = counted(len(rows), "row")
    summary += f" over {span_text(length, not isinstance(first, datetime))}" if length else " at one time"
    summary += ". Times are in UTC." if isinstance(first, datetime) else "."
    if any(rows_of(view, edge).total > MOST_ROWS for edge in answer.edges):
        summary += f" At most {MOST_ROWS} rows of an edge are drawn."

    colors = THEMES[theme]
    order = dict.fromkeys(end for row in rows for end in (row.source, row.target))
    lanes = {id: _TOP + _LANE * lane for lane, id in enumerate(order)}
    bottom = _TOP + _LANE * (len(lanes) - 1) + _AXIS
    parts = [
        _ARROWHEAD.format(colors.ramp[1]),
        *(
            f'<line x2="100%" y1="{y}" y2="{y}" stroke="{colors.faint}" opacity="0.3"/>'
            for y in lanes.values()
        ),
        *_arrows(rows, lanes, as_number(first), length, colors),
    ]
    ends = [(_LEFT - 1, "start", first), (_RIGHT + 1, "end", last)] if length else [(50, "middle", first)]
    for x, anchor, moment in ends:
        look = f'text-anchor="{anchor}" fill="{colors.faint}"'
        parts.append(f'<text x="{x}%" y="{bottom}" {look}>{time_text(moment)}</text>')
    return Timeline(_names(lanes, picture, bottom + 4, colors), _svg(parts, "100%", bottom + 4), summary)


def _svg(parts: Sequence[str], width: str, height: int) -> str:
    frame = f'xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
    return f'<svg {frame} font-family="{FONT}" font-size="12">{"".join(parts)}</svg>'


def _names(lanes: dict[str, int], picture: Picture, height: int, colors: Theme) -> str:
    nodes = {node.key: node for node in picture.nodes}
    parts, widest = [], 0.0
    for id, y in lanes.items():
        node = nodes.get(id) or PictureNode(id, id, "")
        name = "".join(wrap(node.name, _WIDEST_NAME, 12))
        widest = max(widest, text_width(name, 12))
        parts.append(node_mark(picture.look(node.type), "plain", complex(14, y), 6, colors))
        parts.append(f'<text x="26" y="{y + 4}" fill="{colors.ink}">{escape(name)}</text>')
    return _svg(parts, f"{widest + 34:.0f}", height)


_ARROWHEAD = (
    '<marker id="head" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" '
    'markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0 8 4 0 8z" fill="{}"/></marker>'
)


class _Arrow(NamedTuple):
    """From `x` to `end` in percent of the width, and from `top` to `tip` in pixels."""

    row: Row
    x: float
    end: float
    top: int
    tip: int

    def crossings(self) -> dict[float, float]:
        """Where it is at the middle of each gap between lanes that it passes, nearest its start first."""
        way = 1 if self.tip > self.top else -1
        middles = range(self.top + way * _LANE // 2, self.tip, way * _LANE)
        return {y: self.x + (self.end - self.x) * (y - self.top) / (self.tip - self.top) for y in middles}


def _arrows(
    rows: Sequence[Row], lanes: dict[str, int], start: float, length: float, colors: Theme
) -> list[str]:
    """A row that lasts slants from its start to its end."""

    def place(moment: Any) -> float:
        return _LEFT + (_RIGHT - _LEFT) * ((as_number(moment) - start) / length if length else 0.5)

    is_few = len(rows) <= _NUMBERED
    arrows: list[Any] = []
    before = -100.0
    for row in rows:
        x = place(row.time)
        if is_few:  # Room is kept for the rows that are still to come.
            x = before = min(max(x, before + _APART), _RIGHT - _APART * (len(rows) - len(arrows) - 1))
        end = x if row.end is None else max(x, place(row.end))
        arrows.append(_Arrow(row, x, end, lanes[row.source], lanes[row.target]))
    is_numbered = is_few and any(row.weight != 1 for row in rows)
    lines = [_line(arrow, is_few, colors.ramp[1]) for arrow in arrows]
    return lines + (_numbers(arrows, colors) if is_numbered else [])


def _line(arrow: _Arrow, is_bold: bool, color: str) -> str:
    row, x, end, top, tip = arrow
    paint = (
        f'stroke="{color}" stroke-width="{2 if is_bold else 1}"' + ' marker-end="url(#head)"' * row.directed
    )
    tooltip = f"<title>{period_text(row.time, row.end)}: {number_text(row.weight)}</title>"
    return (
        f'<line class="row" x1="{x:.2f}%" x2="{end:.2f}%" y1="{top}" y2="{tip}" {paint}>{tooltip}</line>'
        f'<circle cx="{x:.2f}%" cy="{top}" r="{3 if is_bold else 1.5}" fill="{color}"/>'
    )


def _numbers(arrows: Sequence[_Arrow], colors: Theme) -> list[str]:
    """Each weight beside its arrow, where it covers no other arrow or weight. Details has any left out."""
    taken = [(y, x, x) for arrow in arrows for y, x in arrow.crossings().items()]
    numbers = []
    for arrow in arrows:
        text, gap = number_text(arrow.row.weight), 6 if arrow.end == arrow.x else 16
        room = 100 * (gap + text_width(text, 12) + 4) / _NARROW
        spots = [(y, x, side) for side in (1, -1) for y, x in arrow.crossings().items()]
        for y, x, side in spots:
            low, high = sorted((x + side * 0.01, x + side * room))
            is_inside = low > 0 and high < 100
            if is_inside and not any(
                y == level and low < right and left < high for level, left, right in taken
            ):
                taken.append((y, low, high))
                spot = f'x="{x:.2f}%" dx="{side * gap}" y="{y + 4}"' + ' text-anchor="end"' * (side < 0)
                halo = f'stroke="{colors.paper}" stroke-width="3" paint-order="stroke"'
                numbers.append(f'<text class="weight" {spot} fill="{colors.ink}" {halo}>{text}</text>')
                break
    return numbers
