"""Who is here most often: the entities that stand at one node of the drawing, over all matches."""

from collections import Counter
from typing import NamedTuple

from dash import html

from graphlode import Control
from graphlode.dicts import Keywords
from graphlode_app.page.count_patterns import commonest
from graphlode_app.page.counting import asking
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children, action, put

LISTED = 50
_WAYS = {"count": "By count", "total": "By total score"}


class _Entity(NamedTuple):
    id: str
    name: str
    type: str
    figure: float


def who_is_here(view: View) -> list[Children]:
    nodes, chosen = view.result.pattern.nodes, view.inspect.counting
    variables = [node.variable for node in nodes]
    free = [node.variable for node in nodes if node.pin is None] or variables
    variable = chosen.node if chosen.node in variables else free[0]
    by = chosen.by if chosen.by in _WAYS else "count"
    network, text, options = view.network, asking.searched(view), asking.options(view)

    def work(timeout: float | None, control: Control) -> tuple[list[_Entity], bool]:
        limits: Keywords = options | {"timeout": timeout, "control": control}
        if by == "count":
            table = network.count(commonest(text, variable, LISTED), estimate=False, **limits)
        else:
            table = network.totals_by_node(text, variable, **limits)
        return [_Entity(*row[:4]) for row in table.to_polars().head(LISTED).iter_rows()], table.complete

    name = f"who {variable} {by}"
    job = asking.beside(view, name, asking.SECONDS, work)
    places = asking.switch("Node of the drawing", "node", {one: one for one in variables}, variable)
    controls = html.Div(
        ["At node", places, asking.switch("Order", "by", _WAYS, by)], className="count-controls"
    )
    if job.result is None:
        return [controls, asking.unfinished(view, name, job)]
    entities, complete = job.result
    note = "A click keeps only that entity's matches."
    if by == "total":
        note += f" A total adds each {'row' if view.result.events else 'edge'} in the entity's matches once."
    partial = None if complete else asking.partial_note(name)
    return [controls, partial, html.P(note, className="muted"), _list(view, variable, entities)]


def _list(view: View, variable: str, entities: list[_Entity]) -> html.Div:
    largest = max((abs(entity.figure) for entity in entities), default=0) or 1
    namesakes = Counter(entity.name for entity in entities)

    def row(entity: _Entity) -> html.Button:
        figure = f"{entity.figure:,}" if isinstance(entity.figure, int) else widgets.number(entity.figure)
        name = entity.name if namesakes[entity.name] == 1 else f"{entity.name} ({entity.id})"
        parts = [
            html.Span([widgets.type_mark(view.looks[entity.type], entity.type), name]),
            widgets.bar(abs(entity.figure) / largest),
            html.B(figure),
        ]
        pin = widgets.acts(
            action("pin", variable=variable, id=entity.id), put("inspect.tab", ""), put("inspect.tall", False)
        )
        return html.Button(parts, title=f"Pin {variable} to {name}", **pin)

    return html.Div(list(map(row, entities)), id="count-entities")
