"""Keeping ids apart where each type has its own: user 2 and artist 2 are two nodes."""

from typing import Final

import polars as pl

from graphlode.errors import DataError
from graphlode.network.tables import Report
from graphlode.plurals import counted
from graphlode.readers.sheet import shown

ENDS: Final = ("source", "target")


def with_typed_ids(
    edges: pl.DataFrame, nodes: pl.DataFrame | None, report: Report, listed: bool
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Give typed ends their node rows. If two types share an id, every id gets its type in front.

    `listed`: there is a node table, so an end without a row in it is worth reporting.
    The nodes keep their ids as they were in `given_id`.
    """
    nodes = pl.DataFrame(schema={"id": pl.String}) if nodes is None else nodes
    nodes = with_text_columns(nodes, "type", "name", "space")
    edges = with_text_columns(edges, "source_type", "target_type")
    ends = pl.concat(
        [edges.select(id=end, space=f"{end}_type").unique(maintain_order=True) for end in ENDS]
    ).unique(maintain_order=True)
    spaces = pl.concat([ends["space"], nodes["space"]]).drop_nulls().unique().implode()
    nodes = nodes.with_columns(space=pl.coalesce("space", pl.when(pl.col("type").is_in(spaces)).then("type")))
    typed = pl.concat([ends, nodes.select("id", "space")]).drop_nulls().unique(maintain_order=True)
    shared = typed["id"].filter(typed["id"].is_duplicated())

    def with_space(table: pl.DataFrame, column: str, space: str) -> pl.DataFrame:
        """Fill in the type of an id that was given without one."""
        if not table[space].has_nulls():
            return table
        unsure = table[column].filter(table[space].is_null() & table[column].is_in(shared.implode()))
        if len(unsure):
            rivals = " and ".join(typed.filter(pl.col("id") == unsure[0])["space"])
            option = "--type-name" if column == "id" else f"--{column}-type"
            raise DataError(
                f"The id {shown(unsure[0])} belongs to both {rivals}, and a table uses it without a type. "
                f"Say which it means with {option}."
            )
        sole = typed.unique("id")
        found = pl.col(column).replace_strict(sole["id"], sole["space"], default=None, return_dtype=pl.String)
        return table.with_columns(pl.coalesce(space, found).alias(space))

    nodes = with_space(nodes, "id", "space")
    absent = typed.join(nodes, on=["id", "space"], how="anti", maintain_order="left")
    if listed and absent.height:
        message = f"{counted(absent.height, 'node')} named by edges, such as {shown(absent['id'][0])}"
        report.count("missing_typed_nodes", absent.height, f"{message}, had no row in a node table: added.")
    if not listed:
        untyped = ends.filter(pl.col("space").is_null()).join(
            typed, on="id", how="anti", maintain_order="left"
        )
        absent = pl.concat([absent, untyped.join(nodes, on="id", how="anti", maintain_order="left")])
    nodes = pl.concat([nodes, absent], how="diagonal")
    nodes = nodes.with_columns(type=pl.coalesce("type", "space"), given_id="id")
    if len(shared):
        first = typed.filter(pl.col("id") == shared[0])["space"]
        report.notes.append(
            f"{first[0]} and {first[1]} both use the id {shown(shared[0])}, so every id has its type in "
            f"front, as in {shown(f'{first[0]}:{shared[0]}')}. Names stay as they were."
        )
        nodes = nodes.with_columns(_prefixed("id", "space"))
        for end in ENDS:
            edges = with_space(edges, end, f"{end}_type").with_columns(_prefixed(end, f"{end}_type"))
    return edges.drop("source_type", "target_type"), nodes.drop("space")


def with_text_columns(table: pl.DataFrame, *names: str) -> pl.DataFrame:
    """The table with an empty column for each of these that it lacks."""
    return table.with_columns(
        pl.repeat(None, pl.len(), dtype=pl.String).alias(name) for name in names if name not in table
    )


def _prefixed(column: str, space: str) -> pl.Expr:
    return pl.concat_str(space, column, separator=":", ignore_nulls=True).alias(column)
