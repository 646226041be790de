"""A pattern as a value: what the text and the canvas both describe.

One tree of expressions serves conditions, rankings and columns. A constant in it is a bare Python value.
`pattern/tree.py` walks and rebuilds the tree.
"""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal

MIN_NODES = 2
"""The fewest nodes that an edge needs. Only `match` and `count` take a lone node."""
MAX_NODES = 20

Value = str | int | float | bool | date | datetime | timedelta
Operator = Literal["=", "<>", "<", "<=", ">", ">=", "CONTAINS", "STARTS WITH", "ENDS WITH", "=~"]
Sign = Literal["+", "-", "*", "/", "%"]
Steps = tuple[int, int | None]
"""The fewest and the most steps of a path. None is as many as there can be."""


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
    steps: Steps | None = None
    """Set where the edge stands for a path, as `*2..4` does."""
    shortest: Literal["one", "all"] | None = None
    """`shortestPath` or `allShortestPaths`. Such an edge has `steps`."""
    path: str | None = None
    """The name of the path that this edge is part of. A path's edges follow each other in the pattern."""
    backward: bool = False
    """Written from target to source, which orders the steps. Set only with `steps` or `path`."""

    @property
    def ends(self) -> tuple[str, str]:
        """The two nodes in the order in which a path passes them."""
        return (self.target, self.source) if self.backward else (self.source, self.target)


@dataclass(frozen=True)
class Variable:
    """A bare name: a node, an edge, a path, a column named by AS, or `score`."""

    name: str


@dataclass(frozen=True)
class Property:
    """`variable.name`: an attribute, a node's id, name or type, or an edge's weight, label or time."""

    variable: str
    name: str
    own: bool = False
    """`variable["name"]`: the data's own column, even where a built-in property hides it."""


@dataclass(frozen=True)
class TimePart:
    """`e.time.hour` and the like."""

    operand: Expression
    part: str


class _Computed:
    """To Python 1, 1.0 and True are equal, but they compute different values and must not share a cache."""

    def _key(self) -> tuple[object, ...]:
        parts = (
            each
            for field in vars(self).values()
            for each in (field if isinstance(field, tuple) else (field,))
        )
        return type(self), *((type(part), part) for part in parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Computed) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))


@dataclass(frozen=True, eq=False)
class Arithmetic(_Computed):
    left: Expression
    sign: Sign
    right: Expression


@dataclass(frozen=True, eq=False)
class Call(_Computed):
    """A function of `query/functions.py`, or `prev`, `length`, `nodes` or `relationships` of a path."""

    function: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True, eq=False)
class Aggregate(_Computed):
    """A function of a group of matches. `count(*)` has no operand.

    Without `*` or DISTINCT, the text gives a `Call`, which resolving turns into this.
    """

    function: str
    operand: Expression | None = None
    distinct: bool = False


@dataclass(frozen=True)
class Comparison:
    """Also `item IN list`, as `list CONTAINS item`."""

    left: Expression
    operator: Operator
    right: Expression


@dataclass(frozen=True)
class In:
    left: Expression
    values: tuple[Value, ...]


@dataclass(frozen=True)
class IsNull:
    left: Expression


@dataclass(frozen=True)
class HasType:
    """`a:Person|Firm`: the node has one of these as its type or as a further label."""

    variable: str
    types: tuple[str, ...]


@dataclass(frozen=True)
class HasEdge:
    """Some network edge joins two matched nodes. A forbidden edge is `Not(HasEdge(...))`."""

    source: str
    target: str
    directed: bool = False
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Neighbors:
    """The edges, or with `edge.steps` the paths, that lead from a matched node to some other node."""

    edge: PatternEdge
    other: PatternNode | None = None
    """The end that is no part of the match, whose variable is "" if it has none. None if both are matched."""
    where: Expression | None = None


@dataclass(frozen=True)
class Exists(Neighbors):
    """There is such an edge or path."""


@dataclass(frozen=True)
class Count(Neighbors):
    """The number of such edges."""


@dataclass(frozen=True)
class Quantifier:
    """`all(x IN nodes(p) WHERE ...)`, over a path's nodes or relationships, or over a list."""

    kind: Literal["all", "any", "none"]
    variable: str
    collection: Expression
    where: Expression


@dataclass(frozen=True)
class Not:
    operand: Expression


@dataclass(frozen=True)
class And:
    operands: tuple[Expression, ...]


@dataclass(frozen=True)
class Or:
    operands: tuple[Expression, ...]


Test = Comparison | In | IsNull | HasType | HasEdge | Exists | Quantifier | Not | And | Or
Expression = Value | Variable | Property | TimePart | Arithmetic | Call | Aggregate | Count | Test
Condition = Expression
"""An expression whose value is true, false or unknown."""


@dataclass(frozen=True)
class Column:
    expression: Expression
    name: str | None = None
    """What follows AS. Every column of a resolved query has a name."""


@dataclass(frozen=True)
class SortKey:
    expression: Expression
    descending: bool = False


@dataclass(frozen=True)
class Projection:
    """A RETURN or WITH clause, with the ORDER BY and LIMIT that follow it."""

    columns: tuple[Column, ...] = ()
    """Empty for `RETURN *`."""
    distinct: bool = False
    order: tuple[SortKey, ...] = ()
    limit: int | None = None
    where: Expression | None = None
    """Only WITH has one."""


@dataclass(frozen=True)
class Pattern:
    """Nodes, edges and conditions that must all hold. A comparison with a missing value never holds.

    Make one with `parse_pattern` or `pattern_from_dict`, and write it with `pattern_text`.

    Attributes
    ----------
    nodes, edges
        In the order in which they were written.
    conditions
        What follows WHERE, one entry for each part that AND joins.
    grouping
        The WITH clause, if there is one.
    returns
        The RETURN, ORDER BY and LIMIT clauses, if there are any.

    Examples
    --------
    >>> from graphlode import parse_pattern
    >>> pattern = parse_pattern("(a:Account)-[*2..4]->(b) LIMIT 5")
    >>> pattern.nodes[0].types, pattern.edges[0].steps, pattern.returns.limit
    (('Account',), (2, 4), 5)
    """

    nodes: tuple[PatternNode, ...]
    edges: tuple[PatternEdge, ...]
    conditions: tuple[Condition, ...] = ()
    grouping: Projection | None = None
    returns: Projection | None = None

    @property
    def paths(self) -> dict[str, tuple[int, ...]]:
        """The positions in `edges` of each named path's edges."""
        names = dict.fromkeys(edge.path for edge in self.edges if edge.path is not None)
        return {name: tuple(at for at, edge in enumerate(self.edges) if edge.path == name) for name in names}


def children(expression: Expression) -> tuple[Expression, ...]:
    """The expressions directly inside this one."""
    match expression:
        case Comparison(left, _, right) | Arithmetic(left, _, right) | Quantifier(_, _, left, right):
            return left, right
        case And(operands) | Or(operands) | Call(_, operands):
            return operands
        case In(inner) | IsNull(inner) | Not(inner) | TimePart(inner):
            return (inner,)
        case Aggregate(operand=optional) | Neighbors(where=optional):
            return () if optional is None else (optional,)
    return ()


def own_variables(expression: Expression) -> frozenset[str]:
    """The variables that an expression brings in for its own WHERE, unseen outside it."""
    match expression:
        case Quantifier(variable=variable):
            return frozenset((variable,))
        case Neighbors(edge, other):
            names = (edge.variable, None if other is None else other.variable)
            return frozenset(name for name in names if name is not None)
    return frozenset()


def variables_of(expression: Expression) -> frozenset[str]:
    """The variables that an expression reads from outside itself."""
    match expression:
        case Variable(variable) | Property(variable) | HasType(variable):
            return frozenset((variable,))
        case HasEdge(source, target):
            return frozenset((source, target))
        case Quantifier(_, variable, collection, where):
            return variables_of(collection) | (variables_of(where) - {variable})
        case Neighbors(edge):
            named = frozenset(edge.ends).union(*map(variables_of, children(expression)))
            return named - own_variables(expression)
    return frozenset().union(*map(variables_of, children(expression)))
