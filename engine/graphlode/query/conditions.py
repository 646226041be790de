"""Conditions on one edge, and the table that its entries come from."""

import numpy as np
from numpy.typing import NDArray

from graphlode.network.edge_table import EdgeTable, all_rows, events, totals
from graphlode.network.graph import Graph
from graphlode.pattern.model import Condition, variables_of
from graphlode.pattern.tree import rename
from graphlode.query.bindings import Entries
from graphlode.query.evaluate import holds
from graphlode.query.model import Query
from graphlode.query.neighbors import remembered


def edge_mask(graph: Graph, condition: Condition, start: int, stop: int) -> NDArray[np.bool_]:
    """Where a condition on one edge holds, for the edges from `start` up to `stop`."""
    edges = Entries(totals(graph), slice(int(start), int(stop)))
    return holds(condition, graph, dict.fromkeys(variables_of(condition), edges))


def entry_table(graph: Graph, query: Query, variable: str | None) -> EdgeTable:
    """The table that an edge variable takes its entries from."""
    make = events if query.events else totals
    if variable is None or variable not in query.row_filters:
        return make(graph)
    condition = rename(query.row_filters[variable], {variable: "e"})

    def filtered() -> EdgeTable:
        rows = all_rows(graph)
        keep = holds(condition, graph, {"e": Entries(rows)})
        if query.events and rows.timeless is not None:
            keep |= ~rows.timeless  # Only relations without times are filtered, and times must stay in order.
        return make(graph, keep)

    return remembered(graph, (make, condition), filtered)
