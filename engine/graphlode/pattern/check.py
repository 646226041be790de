"""What makes a Pattern well formed, whatever network it is meant for."""

import math

from graphlode.errors import PatternError, suggest
from graphlode.pattern.model import And, Condition, HasEdge, Not, Or, Pattern, PatternEdge, variables_of
from graphlode.pattern.write import condition_text, edge_text

MAX_DEPTH = 64
TOO_DEEP = f"conditions are nested more than {MAX_DEPTH} deep."


def check_pattern(pattern: Pattern) -> None:
    """An unfinished drawing passes: size and connectedness matter only to a search."""
    nodes = [node.variable for node in pattern.nodes]
    known: set[str] = set()
    for variable in nodes + [edge.variable for edge in pattern.edges if edge.variable is not None]:
        if not variable:
            raise PatternError("A variable's name cannot be empty.")
        if variable in known:
            raise PatternError(f"The variable {variable!r} names two elements. Give each its own.")
        known.add(variable)
    node_set = set(nodes)
    for edge in pattern.edges:
        _check_ends(edge, node_set)
        _check_scoring(edge)
    for condition in pattern.conditions:
        _check_condition(condition, node_set, known, 0)


def _check_ends(edge: PatternEdge | HasEdge, nodes: set[str]) -> None:
    for end in (edge.source, edge.target):
        if end not in nodes:
            raise PatternError(
                f"In {edge_text(edge)}: the pattern has no node {end!r}. {suggest(end, sorted(nodes))}"
            )


def _check_scoring(edge: PatternEdge) -> None:
    if not (math.isfinite(edge.importance) and edge.importance >= 0):
        raise PatternError(
            f"In {edge_text(edge)}: importance must be 0 or more. To prefer light edges, rank lowest first."
        )
    if edge.target_weight is not None and not math.isfinite(edge.target_weight):
        raise PatternError(f"In {edge_text(edge)}: target must be a finite number.")


def _check_condition(condition: Condition, nodes: set[str], known: set[str], depth: int) -> None:
    if depth > MAX_DEPTH:
        raise PatternError(f"The pattern's {TOO_DEEP}")
    match condition:
        case Not(operand):
            _check_condition(operand, nodes, known, depth + 1)
        case And(operands) | Or(operands):
            for operand in operands:
                _check_condition(operand, nodes, known, depth + 1)
        case HasEdge():
            _check_ends(condition, nodes)
        case _:
            for variable in sorted(variables_of(condition) - known):
                raise PatternError(
                    f"In {condition_text(condition)}: the pattern has no variable {variable!r}. "
                    + suggest(variable, sorted(known))
                )
