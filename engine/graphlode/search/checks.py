"""The compiled form of conditions about several pattern elements: chains of tests that a kernel follows.

Whatever reads one element is worked out beforehand for the whole network by `evaluate`, which is the one
meaning of an expression. What is left for a kernel is logic, arithmetic, comparison and looking for an edge.
"""

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.compiled import address, bytes_at, float64s_at, frozen, inlined
from graphlode.index.links import EdgeFit, LinkKind, label_codes
from graphlode.index.pairs import Pairs, find_row
from graphlode.network.edge_table import EdgeTable
from graphlode.network.graph import Graph
from graphlode.pattern.model import (
    And,
    Arithmetic,
    Call,
    Comparison,
    Expression,
    HasEdge,
    Not,
    Or,
    Pattern,
    children,
    variables_of,
)
from graphlode.pattern.tree import rename
from graphlode.query.evaluate import Entries, Nodes, evaluate, holds, kind_of
from graphlode.query.operators import alike, floats
from graphlode.records import Address, Records
from graphlode.search.domains import Domain
from graphlode.search.effort import Effort
from graphlode.search.elements import OWN

Columns = dict[str, Nodes | Entries]

IS_MARKED, IS_JOINED, EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST = range(8)
READ, CONSTANT, ABSOLUTE, ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER = range(8, 16)
ACCEPT, REJECT = -1, -2
_COMPARISONS = {"=": EQUAL, "<>": UNEQUAL, "<": LESS, "<=": AT_MOST, ">": GREATER, ">=": AT_LEAST}
_OPPOSITE = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_SIGNS = {"+": ADD, "-": SUBTRACT, "*": MULTIPLY, "/": DIVIDE, "%": REMAINDER}
_STACK = 4
_EXACT_IN_FLOAT = 2**53


class Test(Pairs):
    """A test, or a step of arithmetic on a stack of four numbers, which always goes on to `if_true`."""

    operation: int
    if_true: int
    if_false: int = REJECT
    first: int = 0
    second: int = 0
    """The places of its elements among those taken."""
    values: Address = 0
    """A mark or a number for each network node or entry."""
    constant: float = 0.0


class Check(NamedTuple):
    first_test: int
    nodes: frozenset[int]
    edges: frozenset[int]
    """The pattern's nodes and edges that must be bound before it can be decided."""

    @property
    def about_edges(self) -> bool:
        return bool(self.edges)


def whole_columns(pattern: Pattern, tables: Sequence[EdgeTable]) -> Columns:
    """Each variable bound to all that it could take."""
    edges = {
        edge.variable: Entries(table)
        for edge, table in zip(pattern.edges, tables, strict=True)
        if edge.variable
    }
    return {node.variable: Nodes() for node in pattern.nodes} | edges


def can_compile(condition: Expression, graph: Graph, columns: Columns) -> bool:
    def kind(part: Expression) -> str:
        return kind_of(part, graph, {name: columns[name] for name in variables_of(part)})

    def depth(part: Expression) -> float:
        """The stack that a value needs."""
        if len(variables_of(part)) < 2:
            return 1
        if isinstance(part, Arithmetic) and kind(part) != "text":
            return max(depth(part.left), 1 + depth(part.right))
        return depth(part.arguments[0]) if isinstance(part, Call) and part.function == "abs" else np.inf

    match condition:
        case _ if len(variables_of(condition)) < 2:
            return True
        case Not() | And() | Or():
            return all(can_compile(operand, graph, columns) for operand in children(condition))
        case Comparison(left, operator, right) if operator in _COMPARISONS:
            return kind(left) != "list" and max(depth(left), 1 + depth(right)) <= _STACK
    return isinstance(condition, HasEdge)


class Checks:
    """Negations are pushed down to the tests, so that a missing value fails a test and its opposite alike.

    `domains` are those of the pattern's nodes, and `tables` those of its edges.
    """

    def __init__(
        self,
        effort: Effort,
        pattern: Pattern,
        conditions: Sequence[Expression],
        domains: Sequence[Domain],
        tables: Sequence[EdgeTable],
    ) -> None:
        self._effort, self._pattern, self._domains = effort, pattern, domains
        self._columns = whole_columns(pattern, tables)
        self._tests: list[Test] = []
        self._in_use: list[object] = []
        variables = [node.variable for node in pattern.nodes] + [
            edge.variable or "" for edge in pattern.edges
        ]
        self._place = {variable: place for place, variable in enumerate(variables)}
        self.checks = [self._check(condition) for condition in conditions]
        self.tests = Test.table(self._tests)

    def _check(self, condition: Expression) -> Check:
        size, places = len(self._pattern.nodes), {self._place[name] for name in variables_of(condition)}
        edges = frozenset(place - size for place in places if place >= size)
        ends = {self._place[end] for edge in edges for end in self._pattern.edges[edge].ends}
        nodes = frozenset(place for place in places | ends if place < size)
        return Check(self._chain(condition, False, ACCEPT, REJECT), nodes, edges)

    def _chain(self, condition: Expression, negated: bool, if_true: int, if_false: int) -> int:
        """Add the tests for a condition, and give the first one's number."""
        if len(variables := variables_of(condition)) < 2:
            marks = self._column(Not(condition) if negated else condition, holds)
            if not variables:
                return if_true if marks[0] else if_false
            place, values = self._place[min(variables)], self._address(marks)
            return self._add(
                Test(operation=IS_MARKED, first=place, values=values, if_true=if_true, if_false=if_false)
            )
        if isinstance(condition, Not):
            return self._chain(condition.operand, not negated, if_true, if_false)
        if isinstance(condition, And | Or):
            needs_all = isinstance(condition, And) != negated
            following = if_true if needs_all else if_false
            for operand in reversed(condition.operands):
                exits = (following, if_false) if needs_all else (if_true, following)
                following = self._chain(operand, negated, *exits)
            return following
        if isinstance(condition, HasEdge):
            return self._joined(condition, *((if_false, if_true) if negated else (if_true, if_false)))
        assert isinstance(condition, Comparison)
        operation = _COMPARISONS[_OPPOSITE[condition.operator] if negated else condition.operator]
        return self._compared(
            condition, self._add(Test(operation=operation, if_true=if_true, if_false=if_false))
        )

    def _add(self, test: Test) -> int:
        self._tests.append(test)
        return len(self._tests) - 1

    def _address(self, values: NDArray[Any]) -> int:
        self._in_use.append(kept := frozen(values))
        return address(kept)

    def _column(self, part: Expression, read: Callable[..., Any]) -> Any:
        """What a part with at most one variable gives for each node or entry of the network."""
        names = variables_of(part)
        bound = {OWN: self._columns[min(names)]} if names else {}
        keep = element.table.keep if isinstance(element := bound.get(OWN), Entries) else None
        own = rename(part, dict.fromkeys(names, OWN))
        # The rows that are kept stay alive beside the column, so that their id is not used again.
        key: Any = read, repr(own), type(element), id(keep)
        return self._effort.once(key, lambda: (read(own, self._effort.graph, bound), keep))[0]

    def _compared(self, comparison: Comparison, then: int) -> int:
        sides = comparison.left, comparison.right
        if all(len(variables_of(side)) == 1 for side in sides):
            left, right = alike(*(self._column(side, evaluate) for side in sides))
            if _needs_ranks(left) or _needs_ranks(right):
                ranks = floats(pl.concat([left, right]).rank("dense"))
                return self._read(
                    sides[0], ranks[: len(left)], self._read(sides[1], ranks[len(left) :], then)
                )
        return self._value(comparison.left, self._value(comparison.right, then))

    def _value(self, part: Expression, then: int) -> int:
        """Add the steps that put a number on the stack, and give the first."""
        if len(variables := variables_of(part)) == 1:
            return self._read(part, self._column(part, _numbers), then)
        if not variables:
            value = (
                part / timedelta(microseconds=1)
                if isinstance(part, timedelta)
                else self._column(part, _numbers)[0]
            )
            return self._add(Test(operation=CONSTANT, constant=value, if_true=then))
        then = self._add(
            Test(operation=_SIGNS[part.sign] if isinstance(part, Arithmetic) else ABSOLUTE, if_true=then)
        )
        for operand in reversed(children(part)):
            then = self._value(operand, then)
        return then

    def _read(self, part: Expression, values: NDArray[np.float64], then: int) -> int:
        place = self._place[min(variables_of(part))]
        return self._add(Test(operation=READ, first=place, values=self._address(values), if_true=then))

    def _joined(self, edge: HasEdge, if_true: int, if_false: int) -> int:
        places, direction = [self._place[edge.source], self._place[edge.target]], int(edge.directed)
        types = [self._domains[place].types for place in places]
        if types[0] > types[1]:
            places, types, direction = places[::-1], types[::-1], -direction
        fit = EdgeFit(direction, label_codes(self._effort.graph, edge.labels))
        kind = LinkKind(types[0], types[1], (fit,))
        relation = self._effort.indexes.relations([kind])[kind]
        self._in_use.append(relation)
        first, second = places
        return self._add(
            Test(
                operation=IS_JOINED,
                first=first,
                second=second,
                if_true=if_true,
                if_false=if_false,
                **relation.pairs,
            )
        )


def _numbers(part: Expression, graph: Graph, columns: Columns) -> NDArray[np.float64]:
    return floats(evaluate(part, graph, columns))


def _needs_ranks(column: pl.Series) -> bool:
    if column.dtype.is_integer():
        return not column.cast(pl.Int64).is_between(-_EXACT_IN_FLOAT, _EXACT_IN_FLOAT).all()
    return column.dtype == pl.String


@inlined
def _calculate(operation: int, left: float, right: float) -> float:
    """What is not finite is missing, as a division by zero is."""
    if operation <= SUBTRACT:
        value = left + right if operation == ADD else left - right
    elif operation == REMAINDER:
        value = np.fmod(left, right)
    else:
        value = left * right if operation == MULTIPLY else left / right
    return value if abs(value) < np.inf else np.nan


@inlined
def _holds(test: Test, taken: NDArray[np.int32], left: float, right: float) -> bool:
    operation = test.operation
    if operation == IS_MARKED:
        return bytes_at(test.values)[taken[test.first]] != 0
    if operation == IS_JOINED:
        return find_row(test, np.int64(taken[test.first]), np.int64(taken[test.second])) >= 0
    if left < right:
        return UNEQUAL <= operation <= AT_MOST
    if left > right:
        return operation == UNEQUAL or operation >= GREATER
    return left == right and operation in (EQUAL, AT_MOST, AT_LEAST)


@inlined
def passes(
    tests: Records, checks: NDArray[np.int64], first: int, stop: int, taken: NDArray[np.int32]
) -> bool:
    """Whether the conditions that start at the tests `checks[first:stop]` all hold."""
    top = second = third = fourth = 0.0
    for check in range(first, stop):
        number = checks[check]
        while number >= 0:
            test = tests[number]
            number = test.if_true
            if test.operation < READ:
                number = number if _holds(test, taken, second, top) else test.if_false
            elif test.operation <= CONSTANT:
                value = (
                    float64s_at(test.values)[taken[test.first]] if test.operation == READ else test.constant
                )
                top, second, third, fourth = value, top, second, third
            elif test.operation == ABSOLUTE:
                top = abs(top)
            else:
                top, second, third = _calculate(test.operation, second, top), third, fourth
        if number == REJECT:
            return False
    return True
