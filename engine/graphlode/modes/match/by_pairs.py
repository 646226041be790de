"""Handing a query of fixed shape to the search over pairs of nodes, which ranks totals fastest."""

from dataclasses import replace

from graphlode.index.links import OwnValues
from graphlode.network.edge_table import totals
from graphlode.network.graph import Graph
from graphlode.pattern.model import Pattern, PatternEdge, variables_of
from graphlode.query.conditions import entry_table
from graphlode.query.model import Query
from graphlode.search.checks import can_compile, whole_columns
from graphlode.search.effort import Effort
from graphlode.search.walk.fits import FitKind, fitting_values
from graphlode.search.walk.problem import fit_kinds, split_conditions


def suits_pairs(graph: Graph, query: Query) -> bool:
    pattern = query.pattern
    if query.events or query.order or query.ranking.all_edges or not pattern.edges:
        return False
    joint = [condition for condition in pattern.conditions if len(variables_of(condition)) > 1]
    columns = whole_columns(pattern, [totals(graph)] * len(pattern.edges)) if joint else {}
    return all(
        variables_of(condition).isdisjoint(query.row_filters) and can_compile(condition, graph, columns)
        for condition in joint
    )


def filtered_totals(effort: Effort, query: Query) -> tuple[Pattern, list[OwnValues | None]]:
    """The pattern without the conditions on edges whose rows are filtered, and those edges' own values."""
    pattern, filtered = query.pattern, query.row_filters.keys()
    if not filtered:
        return pattern, []

    def own_values(edge: PatternEdge, kind: FitKind) -> OwnValues | None:
        if kind.row_filter is None:
            return None
        kind, table = kind._replace(most_parallel=None), entry_table(effort.graph, query, edge.variable)
        return OwnValues(kind, effort.recent(("values", kind), lambda: fitting_values(effort, kind, table)))

    values = list(map(own_values, pattern.edges, fit_kinds(query, split_conditions(query)[0])))
    conditions = (
        each
        for each in pattern.conditions
        if len(variables_of(each)) > 1 or not variables_of(each) <= filtered
    )
    return replace(pattern, conditions=tuple(conditions)), values
