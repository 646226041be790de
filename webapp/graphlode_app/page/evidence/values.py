"""The values of the attributes that show, for a picture and for a table."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from graphlode import Edge, GraphlodeError, Match, Pattern, parse_pattern, pattern_text
from graphlode.dicts import Cells
from graphlode.pattern.model import Expression
from graphlode_app.page.evidence.named import Mention, met, named
from graphlode_app.page.view import View
from graphlode_app.ui.pictures import Picture, PictureEdge, PictureNode
from graphlode_app.ui.pictures.matches import by_key, edge_titles, steps_of
from graphlode_app.ui.pictures.model import Fact
from graphlode_app.ui.times import as_moment, typed_text

_LONGEST_VALUE = 600
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(\+00:00|Z)?")


def value_text(value: Any) -> str:
    """
    >>> [value_text(one) for one in (True, 0.1 + 0.2, ["a", 1], "2001-01-05T14:30:00", {"min": 1, "max": 5})]
    ['true', '0.3', 'a, 1', '2001-01-05 14:30', '1 to 5']
    """
    if isinstance(value, datetime) or (isinstance(value, str) and _ISO_TIME.fullmatch(value)):
        try:
            return typed_text(as_moment(value))
        except ValueError:  # It only looked like a time.
            return str(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, dict):
        return " to ".join(map(value_text, value.values()))
    text = ", ".join(map(value_text, value)) if isinstance(value, list | tuple) else str(value)
    return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…"


class Evidence:
    """What one view shows as evidence."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._pattern: Pattern | None = None
        if view.call and view.mode.uses_pattern and view.drawn:
            self._pattern = parse_pattern(view.drawn)
        self._named = named(self._pattern) if self._pattern else []
        self.is_empty = not (self._named or view.evidence)
        self._chosen = {
            kind: [one[len(kind) + 1 :] for one in view.evidence if one.startswith(f"{kind}:")]
            for kind in ("node", "edge")
        }

    def of_node(self, id: str, place: str | int | None = None) -> Cells:
        """The values to show for a node, which stands for this variable or lies inside this path."""
        asked = [
            one.name for one in self._named if one.place == place and one.inside == isinstance(place, int)
        ]
        names = [*asked, *self._chosen["node"]]
        if not set(names) - {"id", "name", "type"} and not self._chosen["node"]:
            return {}
        try:
            node = self._view.kept(("node", id), lambda: self._view.network.node(id))
        except GraphlodeError:  # A network on a cluster answers only searches.
            return {}
        return _picked(node["attributes"], names)

    def of_edge(self, edge: Edge, place: int | None = None) -> Cells:
        asked = [one.name for one in self._named if one.place == place and not one.inside]
        names = [*asked, *self._chosen["edge"]]
        return _picked(self.attributes(edge), names) if names else {}

    def attributes(self, edge: Edge) -> Mapping[str, Any]:
        return self._view.network.edge_attributes(edge.number) if edge.attributes is None else edge.attributes

    def on(self, picture: Picture, match: Match | None) -> Picture:
        """The picture with its evidence. `match` is the one that it shows, if it shows just one."""
        if self.is_empty:
            return picture
        places: dict[str, str | int] = {}
        edges: dict[str, tuple[Edge, int | None]] = {}
        marked: set[Mention] = set()
        if match is not None:
            positions = {}
            if self._pattern:
                steps = steps_of(self._pattern, match)
                positions = {id(edge): at for at, own in enumerate(steps) for edge in own}
                places = {id: variable for variable, id in match.nodes.items()}
                places |= {node.id: node.position for node in match.inner}
                found = met(self._pattern, lambda branch: self._holds(branch, match))
                marked = {one._replace(name=one.name.casefold()) for one in found}
            edges = {key: (edge, positions.get(id(edge))) for key, edge in by_key(match.edges).items()}

        def is_met(place: str | int | None, names: Iterable[str | None], inside: bool = False) -> bool:
            return any((place, name.casefold(), inside) in marked for name in names if name)

        def facts(values: Mapping[str, Any], place: str | int | None, inside: bool) -> tuple[Fact, ...]:
            return tuple(
                Fact(name, value_text(one), is_met(place, [name], inside)) for name, one in values.items()
            )

        def node_with(node: PictureNode) -> PictureNode:
            place = places.get(node.key)
            return replace(node, facts=facts(self.of_node(node.key, place), place, isinstance(place, int)))

        def edge_with(shown: PictureEdge) -> PictureEdge:
            if shown.key not in edges:
                held = {} if shown.number is None else self._view.network.edge_attributes(shown.number)
                return replace(shown, facts=facts(_picked(held, self._chosen["edge"]), None, False))
            (edge, place), info = edges[shown.key], self._view.opened.info
            clock = info["time"] if edge.time is not None else None
            times = ["time", clock["column"], clock["end_column"]] if clock else []
            weights = ["weight", info.get("weight_column")] if edge.measure is None else []
            # The weight and the time are on the picture already.
            others = {
                name: one for name, one in self.of_edge(edge, place).items() if name not in times + weights
            }
            is_weight_met, is_time_met = is_met(place, weights), is_met(place, times)
            return replace(
                shown, facts=facts(others, place, False), weight_met=is_weight_met, time_met=is_time_met
            )

        return replace(
            picture, nodes=list(map(node_with, picture.nodes)), edges=list(map(edge_with, picture.edges))
        )

    def _holds(self, branch: Expression, match: Match) -> bool:
        """Asks the engine, with every node pinned, whether this branch alone lets the same match through."""
        assert self._pattern is not None
        nodes = tuple(replace(node, pin=match.nodes[node.variable]) for node in self._pattern.nodes)
        conditions = (*self._pattern.conditions, branch)
        text = pattern_text(Pattern(nodes, self._pattern.edges, conditions))
        options = self._view.asked.keywords if self._view.mode.name == "match" else self._view.range

        def taken(one: Match) -> list[tuple[int, object]]:
            return [(edge.number, edge.time) for edge in one.edges]

        def ask() -> bool:
            try:
                found = self._view.network.match(text, **{**options, "k": 20}, timeout=1)
            except GraphlodeError:
                return False
            return taken(match) in map(taken, found.matches)

        return self._view.kept(("holds", text, str(taken(match))), ask)


def evidence_columns(view: View) -> dict[str, list[Any]]:
    """The evidence as columns, each with a value for every answer. A path's values are listed in one cell."""
    return view.of_result(("columns", *view.evidence), lambda: _columns(view))


def _columns(view: View) -> dict[str, list[Any]]:
    evidence, pattern = Evidence(view), view.result.pattern
    titles = edge_titles(pattern)
    columns: dict[str, list[Any]] = {}
    if evidence.is_empty:
        return columns

    def put(row: int, title: str, parts: list[Cells], is_path: bool = False) -> None:
        for name in dict.fromkeys(name for part in parts for name in part):
            values = [part.get(name) for part in parts]
            is_plain = not is_path and not isinstance(values[0], list | tuple | dict)
            cell = (
                values[0] if is_plain else "; ".join("" if one is None else value_text(one) for one in values)
            )
            columns.setdefault(f"{title}.{name}", [None] * len(view.answers))[row] = cell

    for row, match in enumerate(view.answers):
        for variable, id in match.nodes.items():
            put(row, variable, [evidence.of_node(id, variable)])
        for at, (asked, steps) in enumerate(zip(pattern.edges, steps_of(pattern, match), strict=True)):
            inner = [evidence.of_node(node.id, at) for node in match.inner if node.position == at]
            put(row, f"{titles[at]} via", inner, is_path=True)
            put(row, titles[at], [evidence.of_edge(edge, at) for edge in steps], is_path=bool(asked.steps))
    return columns


def _picked(attributes: Mapping[str, Any], names: Iterable[str]) -> Cells:
    """A condition may write a name in another letter case."""
    spelled = {name.casefold(): name for name in attributes}
    found = (name if name in attributes else spelled.get(name.casefold()) for name in names)
    return {name: attributes[name] for name in found if name is not None and attributes[name] is not None}
