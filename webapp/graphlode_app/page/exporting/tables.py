"""Any mode's result as plain tables, which every export format is written from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from graphlode import Edge, LikeMatch, LikeResult, Match, NearMatch, Result
from graphlode.listing import json_value
from graphlode_app.page.columns import by_pattern_edge, node_titles, result_edge_titles
from graphlode_app.page.evidence import Evidence, evidence_columns, value_text
from graphlode_app.page.view import View
from graphlode_app.ui.pictures.matches import steps_of

Row = dict[str, Any]
Table = list[Row]


def main_table(view: View) -> tuple[str, Table]:
    """The one table that says most: a row for each match, or for each edge of a connection."""
    result = view.result
    if not isinstance(result, Result):
        return "Edges", edge_table(view)
    if result.columns:
        rows = [dict(zip(result.columns, row, strict=True)) for row in result.rows]
    else:
        titles = _node_titles(result), result_edge_titles(result)
        rows = [_match_row(result, match, *titles) for match in result.matches]
    evidence = evidence_columns(view)
    return "Matches", [
        _plain(
            {"rank": match.rank, "score": match.score}
            | row
            | {title: cells[at] for title, cells in evidence.items()}
        )
        for at, (match, row) in enumerate(zip(result.matches, rows, strict=True))
    ]


def all_tables(view: View) -> dict[str, Table]:
    def build() -> dict[str, Table]:
        tables = {"Matches": main_table(view)[1]} if isinstance(view.result, Result) else {}
        return tables | {"Edges": edge_table(view), "Nodes": node_table(view)} | side_tables(view.result)

    return view.once("tables", build)


def side_tables(result: Any) -> dict[str, Table]:
    if isinstance(result, LikeResult):
        shares = result.feature_weights.items()
        return {"Feature weights": [{"feature": name, "share": share} for name, share in shares]}
    if isinstance(result, Result):
        return {}
    return {"Paths": [{"path": path.text, "strength": path.strength} for path in result.paths]}


def node_table(view: View) -> Table:
    """A row for each place of a node in an answer."""
    result, evidence = view.result, Evidence(view)
    if isinstance(result, Result):
        return [
            _beside({"rank": match.rank} | row, evidence.of_node(row["id"], place))
            for match in result.matches
            for row, place in _match_nodes(match)
        ]
    return [
        _beside(
            {"id": node.id, "name": node.name, "type": node.type, "role": node.role, "score": node.score},
            evidence.of_node(node.id),
        )
        for node in result.nodes
    ]


def edge_table(view: View, *, numbered: bool = False) -> Table:
    """A row for each place of an edge in an answer."""
    result, evidence = view.result, Evidence(view)
    names = {node["id"]: node["name"] for node in node_table(view)}

    def row(edge: Edge, role: str | None, place: int | None = None) -> Row:
        ends = {"source": edge.source, "source name": names[edge.source]}
        ends |= {"target": edge.target, "target name": names[edge.target]}
        facts = {"label": edge.label, "weight": edge.weight, "directed": edge.directed}
        extras = {
            "time": edge.time,
            "end time": edge.end_time,
            "rows": edge.rows if view.repeats else None,
            "measure": edge.measure,
            "role": role,
            "number": edge.number if numbered else None,
        }
        known = ends | facts | {name: value for name, value in extras.items() if value is not None}
        return _beside(known, evidence.of_edge(edge, place))

    if not isinstance(result, Result):
        backbone = {edge.number for edge in result.backbone}
        return [row(edge, "backbone" if edge.number in backbone else "support") for edge in result.edges]
    rows = []
    for match in result.matches:
        gaps, own = (match.gaps, "exact") if isinstance(match, NearMatch) else ((), None)
        found = [
            row(edge, own, at) for at, steps in enumerate(steps_of(result.pattern, match)) for edge in steps
        ]
        bridging = {edge.number: edge for gap in gaps for edge in gap.edges}
        rows += [
            {"rank": match.rank} | one
            for one in (*found, *(row(edge, "bridge") for edge in bridging.values()))
        ]
    return rows


def columns_of(table: Table) -> list[str]:
    return list(dict.fromkeys(column for row in table for column in row))


def _plain(row: Row) -> Row:
    """Cells that every format can hold. Times are ISO 8601 with their zone."""
    plain = json_value(row)
    return {name: _joined(one) if isinstance(one, list | dict) else one for name, one in plain.items()}


def _joined(values: list[Any] | dict[str, Any]) -> str:
    items = values.values() if isinstance(values, dict) else values
    return (" to " if isinstance(values, dict) else ", ").join(
        one if isinstance(one, str) else value_text(one) for one in items
    )


_OWN_COLUMNS = frozenset(("rank", "ranks", "best_rank", "matches", "label", "number", "role", "key"))


def _beside(row: Row, attributes: Mapping[str, Any]) -> Row:
    """An attribute may have the name of one of the export's own columns."""
    taken = row.keys() | _OWN_COLUMNS
    return _plain(
        row | {f"{name} (attribute)" if name in taken else name: one for name, one in attributes.items()}
    )


def _match_nodes(match: Match) -> Iterator[tuple[Row, str | int | None]]:
    for variable, id in match.nodes.items():
        yield (
            {"variable": variable, "id": id, "name": match.names[variable], "type": match.types[variable]},
            variable,
        )
    for node in match.inner:
        yield (
            {"variable": None, "id": node.id, "name": node.name, "type": node.type, "role": "inner"},
            node.position,
        )
    between = {
        id: {"variable": None, "id": id, "name": name, "type": kind, "role": "bridge"}
        for gap in (match.gaps if isinstance(match, NearMatch) else ())
        for id, name, kind in zip(gap.ids, gap.names, gap.types, strict=True)
        if id not in match.nodes.values()
    }
    yield from ((row, None) for row in between.values())


def _node_titles(result: Result) -> dict[str, str]:
    """The variables of Like this are ids, which read better as names unless two are the same."""
    titles = node_titles(result)
    is_clear = isinstance(result, LikeResult) and len(set(titles.values())) == len(titles)
    return titles if is_clear else {variable: variable for variable in titles}


def _match_row(result: Result, match: Match, nodes: dict[str, str], edges: list[str]) -> Row:
    row: Row = {}
    for variable, title in nodes.items():
        row |= {f"{title} id": match.nodes[variable], f"{title} name": match.names[variable]}
        row[f"{title} type"] = match.types[variable]
    fields = ["label", "weight"]
    fields += [
        name
        for name in ("measure", "time", "end_time")
        if any(getattr(edge, name) is not None for edge in match.edges)
    ]
    for place, (title, edge) in enumerate(zip(edges, by_pattern_edge(result.pattern, match), strict=True)):
        if result.pattern.edges[place].steps:
            row[f"{title} via"] = [node.name for node in match.inner if node.position == place]
        row |= {f"{title} {field.replace('_', ' ')}": getattr(edge, field, None) for field in fields}
        if isinstance(match, LikeMatch):
            row[f"{title} similarity"] = match.edges[place].score
            row[f"{title} agrees"] = "; ".join(one.text for one in match.relationships[place] if one.agrees)
    if isinstance(match, LikeMatch):
        row["reasons"] = "; ".join(match.reasons)
    if isinstance(match, NearMatch):
        row["missing"] = ", ".join(edges[gap.position] for gap in match.gaps)
        row["bridges"] = "; ".join(" – ".join(gap.names) for gap in match.gaps if gap.names)
    return row
