"""The node or edge that was clicked, or else every edge of the selected answer with its evidence."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from dash import html

from graphlode import GraphlodeError, Match
from graphlode_app.page import parts
from graphlode_app.page.evidence import Evidence, value_text
from graphlode_app.page.profile import entity_actions, profile
from graphlode_app.page.stage import shown_picture
from graphlode_app.page.tabs.distribution import standing
from graphlode_app.page.timing.rows import Rows, all_rows_of, rows_of
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import PictureEdge, PictureNode
from graphlode_app.ui.pictures.matches import by_key
from graphlode_app.ui.pictures.merging import recurrences
from graphlode_app.ui.pictures.model import Fact
from graphlode_app.ui.times import period_text
from graphlode_app.ui.widgets import Children, put

MOST_ROWS = 30
_MOST_COLUMNS = 8
Nodes = Mapping[str, PictureNode]


def details(view: View) -> Children:
    picked = view.picked
    if picked and picked.kind == "node":
        return _node(view, picked.key)
    picture = shown_picture(view)
    nodes = {node.key: node for node in picture.nodes}
    edges = [edge for edge in picture.edges if edge.number is not None]
    for edge in edges:
        if picked and edge.key == picked.key:
            return _edge(view, edge, nodes)
    if view.entity:
        return _node(view, view.entity)
    if view.shows_overview:
        return _recurring(view)
    if not edges and len(nodes) == 1:
        return [_returned(view), *_node(view, picture.nodes[0].key)]
    return [_returned(view), _edges(view, edges, nodes), _node_evidence(view, picture.nodes), _footnote(view)]


def _ends(view: View, edge: PictureEdge, nodes: Nodes) -> list[Any]:
    source, target = (
        parts.entity_link(view, key, nodes[key].name, nodes[key].type) for key in (edge.source, edge.target)
    )
    way = f"{edge.label or ''} {'→' if edge.directed else '' if edge.label else '–'}"
    return [source, html.Span(way, className="muted way", title=edge.label), target]


def _standing(view: View, edge: PictureEdge, nodes: Nodes) -> Children:
    """Only a whole edge's weight has a place among its relation's, and not a row's or a part's."""
    found = by_key(view.answer.edges).get(edge.key) if view.answers else None
    is_whole = not view.range and (
        found is None or not view.repeats or found.rows == all_rows_of(view, found.number, True).total
    )
    shown = (
        edge
        if found is None
        else PictureEdge(edge.source, edge.target, found.weight, edge.label, key=edge.key)
    )
    return standing(view, shown, (nodes[edge.source].type, nodes[edge.target].type)) if is_whole else None


def _marked(text: str, is_met: bool) -> Children:
    return html.Mark(text, title="This met a condition") if is_met else text


def _listed(facts: Sequence[Fact]) -> list[Children]:
    return [
        html.Span([html.Span(f"{name} ", className="muted"), _marked(text, met)], className="fact")
        for name, text, met in facts
    ]


def _edges(view: View, edges: Sequence[PictureEdge], nodes: Nodes) -> html.Table:
    found = by_key(view.answer.edges)
    edges = edges[:MOST_ROWS]

    def figures(values: Sequence[float | None]) -> list[Children]:
        return [None if one is None else widgets.number(one) for one in values]

    weights = figures([found[edge.key].weight if edge.key in found else edge.weight for edge in edges])
    columns = {"Weight": [_marked(text, edge.weight_met) for text, edge in zip(weights, edges, strict=True)]}
    measures = [getattr(found.get(edge.key), "measure", None) for edge in edges]
    if any(measure is not None for measure in measures):
        measure = view.settings.measure if view.mode.uses_pattern else "ranked value"
        columns[widgets.measure_title(measure)] = figures(measures)
    # An importance or a target makes an edge count for something other than its value.
    if view.mode.uses_pattern and any(
        asked.importance != 1 or asked.target_weight is not None for asked in view.result.pattern.edges
    ):
        columns["Counts as"] = figures([getattr(found.get(edge.key), "score", None) for edge in edges])
    numeric = set(columns)
    times = [getattr(found.get(edge.key), "time", None) is not None for edge in edges]
    columns["Time"] = [
        _marked(edge.time, edge.time_met) if timed else None for edge, timed in zip(edges, times, strict=True)
    ]
    columns["Total of"] = [
        widgets.link(edge.time, *parts.pick("edge", edge.key), kind="link underlined")
        if edge.time and not timed
        else None
        for edge, timed in zip(edges, times, strict=True)
    ]
    columns["Evidence"] = [_listed(edge.facts) or None for edge in edges]
    if not any(times) and not any(columns["Evidence"]):
        with suppress(GraphlodeError):  # A network on a cluster cannot say.
            columns["Among its kind"] = [_standing(view, edge, nodes) for edge in edges]
    shown = {title: cells for title, cells in columns.items() if any(cell is not None for cell in cells)}
    kinds = {
        title: "figure" if title in numeric else "wraps" if title == "Evidence" else "" for title in shown
    }
    rows = [
        html.Tr(
            [
                html.Td(html.Div(_ends(view, edge, nodes), className="ends"), className="wide"),
                *(html.Td(cells[at], className=kinds[title]) for title, cells in shown.items()),
            ]
        )
        for at, edge in enumerate(edges)
    ]
    return widgets.table(
        [html.Th("Edge"), *(html.Th(title, className=kind) for title, kind in kinds.items())],
        rows,
        id="edges",
    )


def _node_evidence(view: View, nodes: Sequence[PictureNode]) -> Children:
    rows = [
        html.Tr(
            [
                html.Td(parts.entity_link(view, node.key, node.name, node.type)),
                html.Td(_listed(node.facts), className="wide wraps"),
            ]
        )
        for node in nodes[:MOST_ROWS]
        if node.facts
    ]
    return widgets.table([html.Th("Node"), html.Th("Evidence")], rows, id="node-evidence") if rows else None


def _returned(view: View) -> Children:
    """The columns that RETURN asked for."""
    if not getattr(view.result, "columns", None):
        return None
    values = view.result.rows[view.selected]
    return widgets.facts(
        [
            (name, "" if one is None else value_text(one))
            for name, one in zip(view.result.columns, values, strict=True)
        ]
    )


def _footnote(view: View) -> html.P:
    about = view.network.about
    return html.P(about.weights if about else "Click a node or an edge for more.", className="footnote")


def _recurring(view: View) -> Children:
    count = len(view.answers)
    recurring = [(id, times) for id, times in recurrences(view.answers).most_common(MOST_ROWS) if times > 1]
    if not recurring:
        return html.P(f"No entity is in more than one of these {count:,} matches.", className="footnote")
    rows = []
    for id, times in recurring:
        node = view.network.node(id)
        link = html.Td(parts.entity_link(view, id, node["name"], node["type"]), className="wide")
        rows.append(
            html.Tr([link, html.Td(f"{times:,}", className="figure"), html.Td(widgets.bar(times / count))])
        )
    return widgets.table(
        [html.Th("Entities that recur"), html.Th(f"In how many of {count:,}", colSpan=2)], rows
    )


def _header(view: View, title: Children, *buttons: Any) -> html.Div:
    back = widgets.icon_button("back", "Back to the list", put("inspect.picked", {})) if view.picked else None
    return html.Div([back, html.H3(title, className="ends"), *buttons], className="details-header")


def _edge(view: View, edge: PictureEdge, nodes: Nodes) -> Children:
    assert edge.number is not None
    is_own = view.answers and not view.entity and not (view.shows_overview and isinstance(view.answer, Match))
    found = by_key(view.answer.edges).get(edge.key) if is_own else None
    rows = rows_of(view, found) if found else all_rows_of(view, edge.number, edge.directed)
    weight = found.weight if found else edge.weight
    facts: list[tuple[str, Children]] = [] if weight is None else [("Weight", widgets.number(weight))]
    if (place := _standing(view, edge, nodes) if not view.shows_overview else None) is not None:
        facts.append(("Among its kind", place))
    if rows.total > 1:
        return [_header(view, _ends(view, edge, nodes)), widgets.facts(facts), _rows(view, rows)]
    if rows.listed and rows.listed[0].time is not None:
        facts.append(("Time", period_text(rows.listed[0].time, rows.listed[0].end)))
    attributes = Evidence(view).attributes(found) if found else view.network.edge_attributes(edge.number)
    met = {fact.name for fact in edge.facts if fact.met}
    facts += [
        (name, _marked(value_text(value), name in met))
        for name, value in attributes.items()
        if value is not None
    ]
    return [_header(view, _ends(view, edge, nodes)), widgets.facts(facts)]


def _rows(view: View, rows: Rows) -> html.Table:
    """The rows behind a total."""
    listed = rows.listed[: 2 * MOST_ROWS]
    times = (view.time["column"], view.time["end_column"]) if view.time else ()
    names = dict.fromkeys(name for row in listed for name in row.attributes)
    others = [name for name in names if name not in times][:_MOST_COLUMNS]
    body = [
        html.Tr(
            [
                html.Td(f"Row {at}" if row.time is None else period_text(row.time, row.end)),
                html.Td(widgets.number(row.weight), className="figure"),
                *(
                    html.Td("" if (one := row.attributes.get(name)) is None else value_text(one))
                    for name in others
                ),
            ]
        )
        for at, row in enumerate(listed, 1)
    ]
    title = (
        f"Its {rows.total:,} rows"
        if len(listed) == rows.total
        else f"{len(listed)} of its {rows.total:,} rows"
    )
    return widgets.table(
        [html.Th(title), html.Th("Weight", className="figure"), *map(html.Th, others)], body, id="rows"
    )


def _node(view: View, id: str) -> list[Children]:
    node = view.network.node(id)
    name = widgets.link(
        [widgets.type_mark(view.looks[node["type"]]), html.Span(node["name"])],
        widgets.action("entity", id=node["id"]),
        kind="link underlined",
        title=f"Open the page of {node['name']}",
    )
    return [_header(view, name, *entity_actions(view, node)), profile(view, node)]
