"""Opening a network."""

from pathlib import Path
from typing import Any

import polars as pl

from graphlode.network.tables import Tables


def read_tables(data: Any, /, nodes: Any = None, **options: Any) -> Tables:
    def frame(item: Any) -> pl.DataFrame:
        return item if isinstance(item, pl.DataFrame) else pl.read_csv(item, infer_schema=False)

    edges = frame(data).with_columns(pl.col("source", "target").cast(pl.String))
    if "weight" in edges.columns:
        edges = edges.with_columns(pl.col("weight").cast(pl.Float64))
    edges = edges.select(name for name in ("source", "target", "label", "weight") if name in edges.columns)
    return Tables(edges, None if nodes is None else frame(nodes).cast(pl.String))


def load(data: Any, /, nodes: Any = None, *, merge: str = "sum", control: Any = None, **options: Any) -> Any:
    from graphlode.api import Network
    from graphlode.network.build import build_graph

    graph = build_graph(read_tables(data, nodes), undirected=bool(options.get("undirected")), merge=merge)
    return Network(graph, name=Path(data).name if isinstance(data, str | Path) else "")
