"""The types and relations that some tables will give, before any network is built of them."""

from typing import TypedDict

import polars as pl

from graphlode.network.tables import DEFAULT_TYPE, Tables
from graphlode.readers.tables.typed_ids import ENDS, with_text_columns

_SAMPLES = 3
_MOST_LISTED = 200


class OutlineType(TypedDict):
    name: str
    count: int
    samples: list[str]
    """The names of some of its best-connected nodes."""


class OutlineRelation(TypedDict):
    source: str
    target: str
    label: str | None
    directed: bool
    count: int
    """Its edges, with repeated rows counted once."""


class Outline(TypedDict):
    """The largest types and relations come first."""

    nodes: int
    edges: int
    rows: int
    complete: bool
    """False if the counts are those of a large file's start."""
    types: list[OutlineType]
    relations: list[OutlineRelation]


def outline_of(tables: Tables, *, complete: bool) -> Outline:
    edges = tables.edges if "directed" in tables.edges else tables.edges.with_columns(directed=True)
    edges = _lower_end_first(with_text_columns(edges, "label")).unique()
    degrees = pl.concat([edges.select(id=end) for end in ENDS]).group_by("id").len()
    listed = pl.DataFrame(schema={"id": pl.String}) if tables.nodes is None else tables.nodes
    nodes = (
        with_text_columns(listed, "type", "name")
        .unique("id", keep="first")
        .join(degrees, on="id", how="full", coalesce=True)
        .select("id", "len", type=pl.col("type").fill_null(DEFAULT_TYPE), name=pl.coalesce("name", "id"))
    )
    best = pl.col("name").top_k_by([pl.col("len").fill_null(0), "name"], 30 * _SAMPLES, reverse=[False, True])
    samples = best.unique(maintain_order=True).head(_SAMPLES)
    types = nodes.group_by("type").agg(count=pl.len(), samples=samples)
    types = types.sort("count", "type", descending=[True, False]).head(_MOST_LISTED)
    ends = edges.with_columns(
        pl.col("source", "target").replace_strict(nodes["id"], nodes["type"], return_dtype=pl.String)
    )
    relations = (
        _lower_end_first(ends)
        .group_by("source", "target", "label", "directed")
        .len("count")
        .sort(-pl.col("count").cast(pl.Int64), "source", "target", "label", "directed")
        .head(_MOST_LISTED)
    )
    return Outline(
        nodes=nodes.height,
        edges=edges.height,
        rows=tables.edges.height,
        complete=complete,
        types=[OutlineType(name=name, count=count, samples=names) for name, count, names in types.rows()],
        relations=[
            OutlineRelation(source=source, target=target, label=label, directed=directed, count=count)
            for source, target, label, directed, count in relations.rows()
        ],
    )


def _lower_end_first(edges: pl.DataFrame) -> pl.DataFrame:
    """So that an undirected edge is the same whichever way round it was written."""
    turned = ~pl.col("directed") & (pl.col("source") > pl.col("target"))
    return edges.select(
        "label",
        "directed",
        source=pl.when(turned).then("target").otherwise("source"),
        target=pl.when(turned).then("source").otherwise("target"),
    )
