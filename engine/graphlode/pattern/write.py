"""From a Pattern to the text that reads back as the same Pattern."""

import json
import re
from datetime import date, datetime

from graphlode.pattern.model import (
    And,
    Comparison,
    Condition,
    HasEdge,
    In,
    IsNull,
    Not,
    Or,
    Pattern,
    PatternEdge,
    PatternNode,
    Property,
    Value,
)

_PLAIN_NAME = re.compile(r"[^\W\d]\w*")
_RESERVED = re.compile(r"not|true|false|null", re.IGNORECASE)


def pattern_text(pattern: Pattern) -> str:
    """The pattern as a person would type it. `parse_pattern` gives it back whole, in the same order.

    >>> from graphlode import parse_pattern
    >>> pattern_text(parse_pattern("MATCH (a:A)--(b), (c)-->(b) where 3 < c.size"))
    '(a:A)--(b)<--(c) WHERE c.size > 3'
    """
    paths = ", ".join(_paths(pattern))
    if not pattern.conditions:
        return paths
    if len(pattern.conditions) == 1 and isinstance(pattern.conditions[0], Or):
        return f"{paths} WHERE {condition_text(pattern.conditions[0])}"
    return f"{paths} WHERE {condition_text(And(pattern.conditions))}"


def condition_text(condition: Condition) -> str:
    match condition:
        case Comparison(left, operator, right):
            return f"{operand_text(left)} {operator} {operand_text(right)}"
        case In(left, values):
            return f"{operand_text(left)} IN [{', '.join(map(operand_text, values))}]"
        case IsNull(left):
            return f"{operand_text(left)} IS NULL"
        case HasEdge():
            return edge_text(condition)
        case Not(IsNull(left)):
            return f"{operand_text(left)} IS NOT NULL"
        case Not(operand):
            return f"NOT {_grouped(operand)}"
        case And(operands):
            return " AND ".join(map(_grouped, operands))
        case Or(operands):
            return " OR ".join(map(_grouped, operands))


def operand_text(operand: Property | Value) -> str:
    match operand:
        case Property(variable, name):
            return f"{_variable(variable)}.{_name(name)}"
        case str() | bool():
            return json.dumps(operand, ensure_ascii=False)
        case datetime():
            return f'datetime("{operand.isoformat()}")'
        case date():
            return f'date("{operand.isoformat()}")'
    return str(operand)


def edge_text(edge: PatternEdge | HasEdge) -> str:
    return f"({_variable(edge.source)}){_link(edge, backward=False)}({_variable(edge.target)})"


def node_text(node: PatternNode) -> str:
    pin = "" if node.pin is None else f"{{id: {operand_text(node.pin)}}}"
    return f"({_inside(node.variable, node.types, pin)})"


def _paths(pattern: Pattern) -> list[str]:
    """Edges in their order, chained where they meet. A node stands alone only to keep the nodes' order."""
    order = {node.variable: position for position, node in enumerate(pattern.nodes)}
    paths: list[str] = []
    written = 0
    tail = None

    def in_turn(*variables: str) -> bool:
        new = [order[variable] for variable in dict.fromkeys(variables) if order[variable] >= written]
        return new == list(range(written, written + len(new)))

    def mention(variable: str) -> str:
        nonlocal written
        if order[variable] < written:
            return f"({_variable(variable)})"
        written += 1
        return node_text(pattern.nodes[order[variable]])

    for edge in pattern.edges:
        # Only an arrow can be turned round without swapping the edge's source and target.
        ways = [(edge.source, edge.target), (edge.target, edge.source)][: 1 + edge.directed]
        while not (possible := [way for way in ways if in_turn(*way)]):
            tail = pattern.nodes[written].variable
            paths.append(mention(tail))
        left, right = next((way for way in possible if way[0] == tail), possible[0])
        if left != tail:
            paths.append(mention(left))
        paths[-1] += _link(edge, backward=left != edge.source) + mention(right)
        tail = right
    return paths + [node_text(node) for node in pattern.nodes[written:]]


def _link(edge: PatternEdge | HasEdge, *, backward: bool) -> str:
    if isinstance(edge, HasEdge):
        inside = _inside(None, edge.labels, "")
    else:
        scoring = {
            "importance": None if edge.importance == 1 else edge.importance,
            "target": edge.target_weight,
        }
        entries = [
            f"{key}: {str(number).removesuffix('.0')}"
            for key, number in scoring.items()
            if number is not None
        ]
        inside = _inside(edge.variable, edge.labels, f"{{{', '.join(entries)}}}" if entries else "")
    line = f"-[{inside}]-" if inside else "--"
    if not edge.directed:
        return line
    return f"<{line}" if backward else f"{line}>"


def _inside(variable: str | None, names: tuple[str, ...], entries: str) -> str:
    head = (_variable(variable) if variable else "") + (":" + "|".join(map(_name, names)) if names else "")
    return f"{head} {entries}" if head and entries else head + entries


def _grouped(condition: Condition) -> str:
    text = condition_text(condition)
    return f"({text})" if isinstance(condition, And | Or) else text


def _name(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else "`" + name.replace("`", "``") + "`"


def _variable(name: str) -> str:
    return f"`{name}`" if _RESERVED.fullmatch(name) else _name(name)
