"""Whether a pattern edge takes an edge's total or a single row, and which rows a total adds up."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from graphlode.network.edge_table import events
from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph
from graphlode.network.relations import relation_keys
from graphlode.network.times import timeless_edges
from graphlode.pattern.check import error_in
from graphlode.pattern.model import (
    Call,
    Column,
    Expression,
    Or,
    Pattern,
    PatternEdge,
    Property,
    Quantifier,
    Variable,
    variables_of,
)
from graphlode.pattern.tree import (
    all_of,
    conjuncts,
    expressions_of,
    rename,
    transform,
    unused_name,
    variables_in,
    walk,
)
from graphlode.query.model import Given, Query
from graphlode.query.rows import LINE, filters_rows, has_totals, is_weight_column, reads_total, varying_column


def choose_totals_or_events(query: Query, given: Given) -> Query:
    graph = given.graph
    asked = bool(given.options.events) or query.in_order or query.within is not None
    if not has_totals(graph):
        return replace(query, events=asked)
    if grouped_by := _first_varying(query, list(group_inputs(query)), graph):
        ranking = replace(query.ranking, all_edges=True)
        return _on_events(replace(query, ranking=ranking), None if asked else grouped_by, graph)
    if asked:
        return _on_events(query, None, graph)
    pattern = _steps_named(query.pattern, graph)
    edges = {edge.variable for edge in pattern.edges if edge.variable}
    filters, others = _row_filters(pattern, edges, graph)
    totalled = replace(query, pattern=pattern)
    if column := _first_varying(totalled, [*others, *(key.expression for key in query.order)], graph):
        return _on_events(query, column, graph)
    return replace(
        query,
        pattern=replace(pattern, conditions=tuple(_by_row_value(other, edges, graph) for other in others)),
        row_filters=filters,
        columns=tuple(_shown_on_totals(column, edges, graph) for column in query.columns),
    )


def _row_filters(
    pattern: Pattern, edges: set[str], graph: Graph
) -> tuple[dict[str, Expression], list[Expression]]:
    """What picks the rows of each of these edge variables, and the other conditions."""
    filters: dict[str, list[Expression]] = {}
    others = []
    for condition in pattern.conditions:
        variable = min(variables_of(condition))
        if variable in edges and filters_rows(condition, variable, graph):
            filters.setdefault(variable, []).append(condition)
        else:
            others.append(condition)
    return {variable: all_of(conditions) for variable, conditions in filters.items()}, others


def _on_events(query: Query, column: str | None, graph: Graph) -> Query:
    """The edges of a relation without times stay totals, so conditions still pick their rows."""
    query, pattern = replace(query, events=True, events_column=column), query.pattern
    if not pattern.conditions or len(events(graph)) == len(graph.rows):
        return query
    has_times = {edge.variable: _has_times(pattern, edge, graph) for edge in pattern.edges if edge.variable}
    filters, others = _row_filters(pattern, {name for name, own in has_times.items() if False in own}, graph)
    # Where a variable may also take a single row, that row must meet the condition itself.
    others += [
        Or((Call("timeless", (Variable(name),)), keep))
        for name, keep in filters.items()
        if True in has_times[name]
    ]
    return replace(query, pattern=replace(pattern, conditions=tuple(others)), row_filters=filters)


def _has_times(pattern: Pattern, edge: PatternEdge, graph: Graph) -> set[bool]:
    """For each relation that fits the edge's labels and the types of its ends, whether it has times."""
    types = {node.variable: node.types for node in pattern.nodes if not edge.steps}
    sources, targets = (types.get(end) or graph.type_names for end in (edge.source, edge.target))
    found = set()
    for one, other, label, directed, timed in _relations(graph):
        along, against = one in sources and other in targets, other in sources and one in targets
        if (along or (against and not (directed and edge.directed))) and label in (edge.labels or [label]):
            found.add(timed)
    return found


@per_graph
def _relations(graph: Graph) -> list[tuple[str, str, str | None, bool, bool]]:
    timeless, labels = timeless_edges(graph), (*graph.label_names, None)
    assert timeless is not None
    examples = np.unique(relation_keys(graph), return_index=True)[1]
    names = [
        [graph.type_names[kind] for kind in graph.node_type[ends[examples]]]
        for ends in (graph.source, graph.target)
    ]
    kinds = [labels[label] for label in graph.label[examples]], graph.directed[examples].tolist()
    return list(zip(*names, *kinds, (~timeless[examples]).tolist(), strict=True))


def group_inputs(query: Query) -> Iterator[Expression]:
    """What the groups read from each match."""
    for stage in query.groups[:1]:
        yield from (stage.keys or {}).values()
        yield from stage.aggregates.values()
        # The columns of an edge that is a key can still be read after grouping.
        for later in query.groups:
            yield from expressions_of(later.shown)


def edge_variables(pattern: Pattern, expression: Expression) -> set[str]:
    """The names under which an expression can read the match's own edges."""
    edges = {edge.variable for edge in pattern.edges if edge.variable}
    for part in walk(expression):
        match part:
            case Quantifier(_, variable, Call("relationships")):
                edges.add(variable)
    return edges


def _first_varying(query: Query, expressions: list[Expression], graph: Graph) -> str | None:
    found = (varying_column(each, edge_variables(query.pattern, each), graph) for each in expressions)
    column = next(filter(None, found), None)
    return "line" if column == LINE else column


def _steps_named(pattern: Pattern, graph: Graph) -> Pattern:
    """`all(r IN relationships(p) WHERE r.amount > 5)` picks rows, as the same condition on each edge does."""
    edges = list(pattern.edges)
    conditions: list[Expression] = []
    for condition in pattern.conditions:
        match condition:
            case Quantifier("all", step, Call("relationships", (Variable(path),)), where) if all(
                variables_of(part) == {step} for part in conjuncts([where])
            ) and any(filters_rows(part, step, graph) for part in conjuncts([where])):
                for position in pattern.paths[path]:
                    taken = variables_in(replace(pattern, edges=tuple(edges)))
                    name = edges[position].variable or unused_name("e", taken)
                    edges[position] = replace(edges[position], variable=name)
                    conditions += conjuncts([rename(where, {step: name})])
            case _:
                conditions.append(condition)
    return replace(pattern, edges=tuple(edges), conditions=tuple(conditions))


def _by_row_value(condition: Expression, edges: set[str], graph: Graph) -> Expression:
    """All rows of an edge weigh the same here. A condition on their column means that, not their total."""

    def change(part: Expression) -> Expression | None:
        if isinstance(part, Property) and part.variable in edges and is_weight_column(graph, part):
            return Call("row_value", (part,))
        return None

    return transform(condition, change)


def _shown_on_totals(column: Column, edges: set[str], graph: Graph) -> Column:
    """A value that differs among an edge's rows shows as its least and its greatest."""
    shown = column.expression
    of_steps = isinstance(shown, Call) and shown.function == "steps"
    value = shown.arguments[0] if isinstance(shown, Call) and of_steps else shown
    totalled = transform(
        value, lambda p: 0 if isinstance(p, Property) and is_weight_column(graph, p) else None
    )
    differing = varying_column(totalled, edges, graph)
    if differing is None:
        return column
    if len(variables_of(value) & edges) > 1 or reads_total(value):
        raise error_in(value, f"{differing} differs among the rows of an edge, so this needs --events.")
    extremes = Call("extremes", (value,))
    return replace(column, expression=Call("steps", (extremes,)) if of_steps else extremes)
