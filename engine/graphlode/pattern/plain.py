"""A Pattern as plain JSON values, for editors."""

from typing import Any

from graphlode.errors import PatternError
from graphlode.pattern.check import check_pattern
from graphlode.pattern.model import HasEdge, Not, Pattern, PatternEdge, PatternNode, variables_of
from graphlode.pattern.parse import parse_condition
from graphlode.pattern.write import condition_text

VERSION = 1
_REQUIRED = object()
_KIND_NAMES = {str: "text", bool: "true or false", list: "a list", float: "a number"}


def pattern_to_dict(pattern: Pattern) -> dict[str, Any]:
    """Nodes, edges and forbidden edges as fields, and every other condition as text."""
    forbidden, conditions = [], []
    for condition in pattern.conditions:
        if isinstance(condition, Not) and isinstance(condition.operand, HasEdge):
            forbidden.append(_link_to_dict(condition.operand))
        else:
            conditions.append(
                {"text": condition_text(condition), "variables": sorted(variables_of(condition))}
            )
    return {
        "version": VERSION,
        "nodes": [
            {"variable": node.variable, "types": list(node.types), "pin": node.pin} for node in pattern.nodes
        ],
        "edges": [
            _link_to_dict(edge)
            | {"variable": edge.variable, "importance": edge.importance, "target_weight": edge.target_weight}
            for edge in pattern.edges
        ],
        "forbidden": forbidden,
        "conditions": conditions,
    }


def pattern_from_dict(plain: dict[str, Any]) -> Pattern:
    """The inverse of `pattern_to_dict`, with forbidden edges last among the conditions.

    Fields that have a default may be left out, and unknown ones are ignored.
    """
    whole = _Fields(plain, "The pattern")
    if plain.get("version", VERSION) != VERSION:
        raise PatternError(f"The pattern has version {plain['version']!r}; this Graphlode reads {VERSION}.")
    nodes = [
        PatternNode(node.get("variable", str), node.names("types"), node.get("pin", str, None))
        for node in whole.parts("nodes")
    ]
    edges = [
        PatternEdge(
            *edge.link(),
            edge.get("variable", str, None) or None,
            edge.get("importance", float, 1.0),
            edge.get("target_weight", float, None),
        )
        for edge in whole.parts("edges")
    ]
    conditions = [parse_condition(condition.get("text", str)) for condition in whole.parts("conditions")]
    conditions += [Not(HasEdge(*edge.link())) for edge in whole.parts("forbidden")]
    pattern = Pattern(tuple(nodes), tuple(edges), tuple(conditions))
    check_pattern(pattern)
    return pattern


def _link_to_dict(edge: PatternEdge | HasEdge) -> dict[str, Any]:
    return {
        "source": edge.source,
        "target": edge.target,
        "directed": edge.directed,
        "labels": list(edge.labels),
    }


class _Fields:
    """One JSON object, whose values are checked as they are taken."""

    def __init__(self, fields: object, place: str) -> None:
        if not isinstance(fields, dict):
            raise PatternError(f"{place} must be an object, not {type(fields).__name__}.")
        self.fields, self.place = fields, place

    def get(self, key: str, kind: type, default: object = _REQUIRED) -> Any:
        value = self.fields.get(key)
        if value is None and default is not _REQUIRED:
            return default
        if kind is float and type(value) is int:
            return float(value) if value.bit_length() < 1024 else float("inf")
        if not isinstance(value, kind) or (isinstance(value, str) and not _is_text(value)):
            raise PatternError(f"{self.place}: {key!r} must be {_KIND_NAMES[kind]}, not {value!r:.40}.")
        return value

    def names(self, key: str) -> tuple[str, ...]:
        names = self.get(key, list, [])
        if not all(name and _is_text(name) for name in names):
            raise PatternError(f"{self.place}: {key!r} must be a list of names, not {names!r:.40}.")
        return tuple(dict.fromkeys(names))

    def parts(self, key: str) -> list["_Fields"]:
        parts = self.get(key, list, [])
        return [_Fields(part, f"The pattern's {key}[{position}]") for position, part in enumerate(parts)]

    def link(self) -> tuple[str, str, bool, tuple[str, ...]]:
        ends = self.get("source", str), self.get("target", str)
        return *ends, self.get("directed", bool, False), self.names("labels")


def _is_text(value: object) -> bool:
    """JSON can carry half of a surrogate pair, which no table can hold."""
    return isinstance(value, str) and not any("\ud800" <= character <= "\udfff" for character in value)
