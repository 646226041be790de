"""The one meaning of a resolved expression, over whole columns, in three-valued logic: null is "unknown"."""

import operator
from functools import reduce

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.network.edge_table import all_rows
from graphlode.network.graph import Graph
from graphlode.network.properties import nodes_labelled
from graphlode.network.rows import runs
from graphlode.pattern.model import (
    And,
    Arithmetic,
    Call,
    Comparison,
    Count,
    Exists,
    Expression,
    HasEdge,
    HasType,
    In,
    IsNull,
    Not,
    Or,
    PatternEdge,
    Property,
    Quantifier,
    TimePart,
    Value,
    Variable,
    variables_of,
)
from graphlode.query.bindings import (
    Bindings,
    Entries,
    Nodes,
    at,
    edge_property,
    length_of,
    node_property,
    numbers_in,
    taken,
    written_text,
)
from graphlode.query.functions import FUNCTIONS, TIME_PARTS, end_node, start_node
from graphlode.query.kinds import Kind, kind_of_dtype
from graphlode.query.neighbors import count_neighbors
from graphlode.query.operators import INSTANT, alike, calculate, column_of, compare, floats, is_among, spread

__all__ = ["Bindings", "Entries", "Nodes", "evaluate", "holds", "kind_of", "numbers_of"]


def evaluate(expression: Expression, graph: Graph, bindings: Bindings) -> pl.Series:
    """The expression's value at each place of the bindings. A node's value is its id."""
    return _Evaluation(graph, bindings).column(expression)


def holds(condition: Expression, graph: Graph, bindings: Bindings) -> NDArray[np.bool_]:
    """Where a condition is true, and neither false nor unknown."""
    truth = evaluate(condition, graph, bindings)
    return (truth.fill_null(False) if truth.has_nulls() else truth).to_numpy(writable=True)


def numbers_of(expression: Expression, graph: Graph, bindings: Bindings) -> NDArray[np.float64]:
    """Numbers, or times and durations in ticks. NaN is missing. The array may be read-only."""
    return floats(evaluate(expression, graph, bindings))


def kind_of(expression: Expression, graph: Graph, bindings: Bindings) -> Kind:
    """What an expression gives. Only the sort of each binding matters, so nothing is read."""
    nothing = taken(graph, bindings, np.empty(0, np.int64))
    return kind_of_dtype(evaluate(expression, graph, nothing).dtype)


class _Evaluation:
    def __init__(self, graph: Graph, bindings: Bindings) -> None:
        self.graph, self.bindings = graph, bindings
        self.length = next((length_of(graph, binding) for binding in bindings.values()), 1)
        self.properties: dict[Property, pl.Series] = {}

    def column(self, expression: Expression) -> pl.Series:
        return spread(self.value(expression), self.length)

    def value(self, expression: Expression) -> pl.Series:
        """A constant stays one value long."""
        match expression:
            case Property():
                if expression not in self.properties:
                    self.properties[expression] = self.property(expression)
                return self.properties[expression]
            case Comparison(Property(one, "id", False), "=" | "<>" as test, Property(other, "id", False)) if (
                isinstance(self.bindings[one], Nodes) and isinstance(self.bindings[other], Nodes)
            ):
                return compare(pl.Series(self.numbers(one)), test, pl.Series(self.numbers(other)))
            case Comparison(left, test, right):
                return compare(self.value(left), test, self.value(right))
            case Arithmetic(left, sign, right):
                return calculate(self.value(left), sign, self.value(right))
            case Not(operand):
                return ~self.value(operand)
            case And(operands):
                return reduce(operator.and_, map(self.value, operands))
            case Or(operands):
                return reduce(operator.or_, map(self.value, operands))
            case IsNull(left):
                return self.value(left).is_null()
            case In(left, values):
                return is_among(self.value(left), values)
            case TimePart(operand, part):
                return TIME_PARTS[part](self.value(operand).cast(INSTANT)).cast(pl.Int64)
            case Variable(name):
                return self.variable(name)
            case HasType(variable, types):
                return pl.Series(nodes_labelled(self.graph, types)[self.numbers(variable)])
            case HasEdge(source, target, directed, labels):
                return self.value(Exists(PatternEdge(source, target, directed, labels)))
            case Exists() | Count():
                counts = count_neighbors(expression, self.graph, self.bindings, holds)
                return pl.Series(counts > 0) if isinstance(expression, Exists) else pl.Series(counts)
            case Quantifier():
                return self.quantifier(expression)
            case Call():
                return self.call(expression)
        assert isinstance(expression, Value), f"{expression} has no value for a single match."
        return column_of(expression)

    def element(self, variable: str) -> Nodes | Entries:
        binding = self.bindings[variable]
        assert isinstance(binding, Nodes | Entries)
        return binding

    def numbers(self, variable: str) -> NDArray[np.integer]:
        return numbers_in(self.graph, self.element(variable))

    def property(self, read: Property) -> pl.Series:
        binding = self.element(read.variable)
        if isinstance(binding, Nodes):
            return node_property(self.graph, binding, read.name, read.own)
        return edge_property(self.graph, binding, read.name, read.own)

    def variable(self, name: str) -> pl.Series:
        binding, graph = self.bindings[name], self.graph
        if isinstance(binding, pl.Series):
            return binding
        if isinstance(binding, Nodes):
            return node_property(graph, binding, "id")
        label = ("[:" + edge_property(graph, binding, "label") + "]").fill_null("")
        directed = at(graph.directed, binding.table.edges_of(self.numbers(name)))
        head = pl.Series(["-(", "->("]).gather(directed.astype(np.uint32))
        return "(" + start_node(graph, binding) + ")-" + label + head + end_node(graph, binding) + ")"

    def call(self, call: Call) -> pl.Series:
        """Besides the user's functions, there are those that resolving puts in."""
        match call.function, call.arguments:
            case "list", items:
                return self.listed([self.column(item) for item in items])
            case "number", (Variable(name),):
                return pl.Series(self.numbers(name), dtype=pl.Int64)
            case "timeless", (Variable(name),):
                entries = self.element(name)
                marks = entries.table.timeless if isinstance(entries, Entries) else None
                return pl.Series(
                    np.zeros(self.length, np.bool_) if marks is None else marks[self.numbers(name)]
                )
            case "extremes", (shown,):
                return self.listed(self.extremes(shown))
            case "row_value", (shown,):
                return self.extremes(shown)[0]
            case "toString", (Property(variable, name),):
                if (written := written_text(self.graph, self.bindings[variable], name)) is not None:
                    return written
        function = FUNCTIONS[call.function.lower()]
        match function.takes[0], call.arguments:
            case ("node",) | ("edge",), (Variable(name),):
                return function.apply(self.graph, self.bindings[name])
        return function.apply(*map(self.column, call.arguments))

    def listed(self, items: list[pl.Series]) -> pl.Series:
        if not items:
            return pl.Series([[]], dtype=pl.List(pl.String))
        if items[0].dtype == pl.List:  # Each would be spliced in, and not stay an item.
            items = [pl.select(pl.lit(item).repeat_by(1)).to_series() for item in items]
        return pl.select(pl.concat_list(alike(*items))).to_series()

    def extremes(self, shown: Expression) -> list[pl.Series]:
        """The least and the greatest value over the rows behind one edge variable's totals."""
        (variable,) = (name for name in variables_of(shown) if isinstance(self.bindings[name], Entries))
        entries = self.bindings[variable]
        assert isinstance(entries, Entries)
        starts, edges = all_rows(self.graph).starts, entries.table.edges_of(self.numbers(variable))
        lengths = starts[edges + 1] - starts[edges]
        rows, places = runs(starts[edges], lengths), np.repeat(np.arange(self.length), lengths)
        of_rows = taken(self.graph, self.bindings, places) | {variable: Entries(all_rows(self.graph), rows)}
        frame = pl.DataFrame({"place": places, "value": evaluate(shown, self.graph, of_rows)})
        if entries.table.keep is not None:
            frame = frame.with_columns(pl.when(pl.Series(entries.table.keep[rows])).then("value"))
        value = pl.col("value")
        both = frame.group_by("place", maintain_order=True).agg(least=value.min(), greatest=value.max())
        return [both["least"], both["greatest"]]

    def quantifier(self, test: Quantifier) -> pl.Series:
        lists = self.column(test.collection)
        lengths = lists.list.len().fill_null(0).to_numpy()
        places = np.repeat(np.arange(self.length), lengths)
        items = lists.filter(pl.Series(lengths > 0)).explode()
        inner = taken(self.graph, self.bindings, places) | {test.variable: items}
        truth = evaluate(Not(test.where) if test.kind == "all" else test.where, self.graph, inner)
        found, unknown = (
            np.bincount(places[flags.to_numpy()], minlength=self.length) > 0
            for flags in (truth.fill_null(False), truth.is_null())
        )
        answer = pl.Series(found if test.kind == "any" else ~found)
        return answer.scatter(np.flatnonzero((unknown & ~found) | lists.is_null().to_numpy()), None)
