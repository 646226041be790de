"""What the editor needs to know of a drawing: its text, and the part of it that can be searched."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from datetime import date, timedelta
from typing import TypedDict

from graphlode import (
    GraphlodeError,
    Network,
    Pattern,
    PatternError,
    pattern_from_dict,
    pattern_text,
    pattern_to_dict,
)
from graphlode.pattern.model import MAX_NODES, Expression, Projection, variables_of
from graphlode.pattern.plain import PlainPattern
from graphlode.pattern.tree import expressions_of
from graphlode_app.page.count_patterns import aggregates


class Pinned(TypedDict):
    id: str
    name: str


class Description(TypedDict):
    drawing: Mapping[str, object]
    """The pattern's plain form, with a `tree` on each condition and `needs_columns` on each sort key."""
    text: str
    search: str | None
    """The text of the part that is searched."""
    searched: list[str]
    """That part's variables."""
    problem: str | None
    """What to do next, when there is nothing to search."""
    counts: Mapping[str, object] | None
    pins: list[Pinned]


def describe(network: Network, pattern: Pattern, counts: Mapping[str, object] | None) -> Description:
    plain = pattern_to_dict(pattern)
    _check_drawable(plain)
    pattern = pattern_from_dict(plain)  # Orders the conditions as the editor does when it marks a blamed one.
    searched = _largest_part(pattern)
    return {
        "drawing": _annotated(plain, pattern),
        "text": pattern_text(pattern),
        "search": pattern_text(_within(pattern, searched)) if searched else None,
        "searched": sorted(searched),
        "problem": None if searched else _next_step(pattern),
        "counts": counts,
        "pins": _pinned(network, pattern),
    }


def _check_drawable(plain: PlainPattern) -> None:
    if len(plain["nodes"]) > MAX_NODES:
        raise PatternError(f"A pattern has at most {MAX_NODES} nodes. This one has {len(plain['nodes'])}.")
    for edge in [*plain["edges"], *plain["forbidden"]]:
        if edge["source"] == edge["target"] and "steps" not in edge:
            raise PatternError(
                f"An edge joins {edge['source']!r} to itself. Self-loops match nothing. "
                "For a ring, give it a number of steps, as in -[*2..4]->."
            )


def _annotated(plain: PlainPattern, pattern: Pattern) -> dict[str, object]:
    own = _variables(pattern)
    keys = pattern.returns.order if pattern.returns else ()
    return {
        **plain,
        "conditions": [
            {**written, "tree": _tree(condition)}
            for written, condition in zip(plain["conditions"], pattern.conditions, strict=False)
        ],
        "order": [
            {**written, "needs_columns": _needs_columns(key.expression, own)}
            for written, key in zip(plain.get("order", []), keys, strict=True)
        ],
    }


def _needs_columns(expression: Expression, own: set[str]) -> bool:
    """Whether a sort key is about groups, or names a column of RETURN or WITH."""
    return aggregates(expression) or not variables_of(expression) <= own | {"score"}


def _variables(pattern: Pattern) -> set[str]:
    of_edges = {name for edge in pattern.edges for name in (edge.variable, edge.path) if name}
    return {node.variable for node in pattern.nodes} | of_edges


def _largest_part(pattern: Pattern) -> set[str]:
    """The variables of the largest connected part, the earliest drawn among equals.

    A node with no edge is a pattern only when it is alone. Beside another, it waits to be connected.
    """
    if not pattern.edges and len(pattern.nodes) != 1:
        return set()
    part_of = {node.variable: {node.variable} for node in pattern.nodes}
    for edge in pattern.edges:
        joined = part_of[edge.source] | part_of[edge.target]
        part_of.update(dict.fromkeys(joined, joined))
    with_edges = {edge.source for edge in pattern.edges}
    nodes = max(part_of.values(), key=lambda part: (len(part), bool(part & with_edges)))
    return nodes | _variables(Pattern((), tuple(edge for edge in pattern.edges if edge.source in nodes)))


def _within(pattern: Pattern, variables: set[str]) -> Pattern:
    own = _variables(pattern)

    def inside(*expressions: Expression) -> bool:
        return all(variables_of(expression) & own <= variables for expression in expressions)

    grouping, returns = pattern.grouping, pattern.returns or Projection()
    order = [key for key in returns.order if inside(key.expression)]
    if not inside(*expressions_of(grouping or Projection()), *(one.expression for one in returns.columns)):
        grouping, returns = None, Projection(limit=returns.limit)
        order = [key for key in order if not _needs_columns(key.expression, own)]
    returns = replace(returns, order=tuple(order))
    return Pattern(
        tuple(node for node in pattern.nodes if node.variable in variables),
        tuple(edge for edge in pattern.edges if edge.source in variables),
        tuple(filter(inside, pattern.conditions)),
        grouping,
        None if returns == Projection() else returns,
    )


def _next_step(pattern: Pattern) -> str:
    if pattern.nodes:
        return "Connect two nodes: drag one onto another."
    return "Drag a type onto the canvas to start a pattern, or pick an example."


def _pinned(network: Network, pattern: Pattern) -> list[Pinned]:
    found: list[Pinned] = []
    for node in pattern.nodes:
        if node.pin is not None:
            with suppress(GraphlodeError):  # Counting reports an unknown id, with its place.
                found.append({"id": node.pin, "name": network.node(node.pin)["name"]})
    return found


def _tree(part: object) -> object:
    """A condition's parts, for the form that changes it. Constants other than durations are text."""
    if is_dataclass(part):
        parts = {one.name: _tree(getattr(part, one.name)) for one in fields(part)}
        return parts | {"kind": type(part).__name__, "own": getattr(part, "own", False)}
    if isinstance(part, timedelta):
        return {"kind": "Duration", "seconds": part.total_seconds()}
    return [_tree(item) for item in part] if isinstance(part, tuple) else as_typed(part)


def as_typed(value: object) -> str:
    """A value as it is typed. Sent as a number, a long integer would lose digits in the browser."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return value.isoformat() if isinstance(value, date) else str(value)
