"""A tiny search that reaches every kernel of Like this."""

from dataclasses import replace

import polars as pl

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.modes.like.example import pick_example
from graphlode.modes.like.query import plan_arc, prepare_query
from graphlode.modes.like.rings import RingSearch
from graphlode.modes.like.search import LikeSearch
from graphlode.network.build import build_graph
from graphlode.network.generate import rmat_tables


def warm_up_like() -> None:
    tables = rmat_tables(100, types=1, skew=(0.25, 0.25, 0.25, 0.25))
    tables.node_attributes = pl.DataFrame({"tags": [[str(node % 3)] for node in range(100)]})
    triangle = [(one, other, 1.0, False) for one, other in ("01", "12", "02")]
    tables.edges = pl.concat([tables.edges, pl.DataFrame(triangle, tables.edges.schema, orient="row")])
    indexes = Indexes(build_graph(tables, merge="max"))
    query = prepare_query(indexes, pick_example(indexes.graph, ["0", "1", "2"]), compare="both")
    # A narrow beam reads node by node, and the wider ones after it read whole boxes.
    LikeSearch(query, 1, Deadline()).run(width=1)
    ring = [plan_arc(query, *edge) for edge in ((0, 0, 1), (2, 1, 2), (1, 2, 0))]
    for each in (query, replace(query, members=[])):
        RingSearch(LikeSearch(each, 1, Deadline()), ring).run()
