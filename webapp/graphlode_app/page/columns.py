"""A match laid out by the pattern's nodes and edges, for the table, the chart of scores and the exports."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from graphlode import Edge, Match, Pattern
from graphlode_app.ui.pictures.matches import edge_titles, steps_of


def node_titles(result: Any) -> dict[str, str]:
    """What to call each variable. Those of Like this are ids, and read better as the example's names."""
    if hasattr(result, "example"):
        return {variable: f"like {name}" for variable, name in result.example.names.items()}
    return {
        node.variable: f"{node.variable}: {'|'.join(node.types)}" if node.types else node.variable
        for node in result.pattern.nodes
    }


def result_edge_titles(result: Any) -> list[str]:
    return edge_titles(result.pattern, result.example.names if hasattr(result, "example") else None)


def by_pattern_edge(pattern: Pattern, match: Match) -> Sequence[Edge | None]:
    """The match's edge for each of the pattern's, or None where it has none. A path's steps are added up."""
    return [_joined(steps) if steps else None for steps in steps_of(pattern, match)]


def _joined(steps: Sequence[Edge]) -> Edge:
    if len(steps) == 1:
        return steps[0]

    def total(name: str) -> Any:
        values = [getattr(step, name) for step in steps]
        return None if None in values else sum(values)

    first, last = steps[0], steps[-1]
    label = ", ".join(dict.fromkeys(step.label for step in steps if step.label)) or None
    end = last.time if last.end_time is None else last.end_time
    totals = {name: total(name) for name in ("weight", "measure", "score", "rows")}
    return replace(first, target=last.target, label=label, end_time=end, **totals)
