"""A pattern as a value: what the text and the canvas both describe."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

MIN_NODES = 2
MAX_NODES = 20

Value = str | int | float | bool | date | datetime
Operator = Literal["=", "<>", "<", "<=", ">", ">=", "CONTAINS", "STARTS WITH", "ENDS WITH"]


@dataclass(frozen=True)
class PatternNode:
    variable: str
    types: tuple[str, ...] = ()
    """Any of these; any type at all when empty."""
    pin: str | None = None
    """The id of the one network node allowed here."""


@dataclass(frozen=True)
class PatternEdge:
    source: str
    target: str
    directed: bool = False
    labels: tuple[str, ...] = ()
    """Any of these; any label at all when empty."""
    variable: str | None = None
    importance: float = 1.0
    target_weight: float | None = None


@dataclass(frozen=True)
class Property:
    """`variable.name`: an attribute, a node's id, name or type, or an edge's weight or label."""

    variable: str
    name: str


@dataclass(frozen=True)
class Comparison:
    left: Property
    operator: Operator
    right: Property | Value


@dataclass(frozen=True)
class In:
    left: Property
    values: tuple[Value, ...]


@dataclass(frozen=True)
class IsNull:
    left: Property


@dataclass(frozen=True)
class HasEdge:
    """Some network edge joins two matched nodes. A forbidden edge is `Not(HasEdge(...))`."""

    source: str
    target: str
    directed: bool = False
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Not:
    operand: Condition


@dataclass(frozen=True)
class And:
    operands: tuple[Condition, ...]


@dataclass(frozen=True)
class Or:
    operands: tuple[Condition, ...]


Condition = Comparison | In | IsNull | HasEdge | Not | And | Or


@dataclass(frozen=True)
class Pattern:
    """Nodes, edges and conditions that must all hold. A comparison with a missing value never holds."""

    nodes: tuple[PatternNode, ...]
    edges: tuple[PatternEdge, ...]
    conditions: tuple[Condition, ...] = ()


def variables_of(condition: Condition) -> frozenset[str]:
    """The node and edge variables that a condition mentions."""
    match condition:
        case Comparison(left, _, Property() as right):
            return frozenset((left.variable, right.variable))
        case Comparison(left) | In(left) | IsNull(left):
            return frozenset((left.variable,))
        case HasEdge(source, target):
            return frozenset((source, target))
        case Not(operand):
            return variables_of(operand)
        case And(operands) | Or(operands):
            return frozenset().union(*map(variables_of, operands))
