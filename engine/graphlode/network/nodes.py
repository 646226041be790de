"""From tables to a Graph's nodes: each id once, numbered type by type."""

from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.compiled import spread
from graphlode.network.graph import NO_LABEL
from graphlode.network.numbering import number_texts
from graphlode.network.rows import blocks
from graphlode.network.tables import DEFAULT_TYPE, Report, Tables
from graphlode.plurals import counted


class Nodes(NamedTuple):
    table: pl.DataFrame
    """`id`, `name`, and the `row` of the node table that describes the node, if any."""
    type_names: tuple[str, ...]
    type: NDArray[np.int32]


def build_nodes(tables: Tables, report: Report) -> tuple[Nodes, NDArray[np.int32], NDArray[np.int32]]:
    """The nodes, and the numbers of each row's source and target."""
    nodes, source, target = _number_nodes(tables, report)
    type_names, node_type = encode_names(nodes["type"])
    warn_of_lookalikes("types", type_names, report)
    if len(type_names) > 1:
        by_type = np.argsort(node_type, kind="stable")
        renumbered = np.empty(nodes.height, dtype=np.int32)
        renumbered[by_type] = np.arange(nodes.height, dtype=np.int32)
        nodes, node_type = nodes[by_type], node_type[by_type]

        def renumber(block: slice) -> None:
            source[block], target[block] = renumbered.take(source[block]), renumbered.take(target[block])

        spread(renumber, blocks(len(source)))
    return Nodes(nodes.drop("type").rechunk(), type_names, node_type), source, target


def listed_labels(tables: Tables, nodes: Nodes) -> pl.Series | None:
    """Each node's labels beside its type, or None where no node has any."""
    if tables.nodes is None or "labels" not in tables.nodes or not tables.nodes["labels"].list.len().sum():
        return None
    return tables.nodes["labels"].gather(nodes.table["row"]).fill_null([]).rechunk()


def numbered_aliases(tables: Tables, nodes: Nodes) -> pl.DataFrame | None:
    """The aliases that are nobody's id and name only one node, each with that node."""
    if tables.aliases is None:
        return None
    numbers = nodes.table.select("id", node=pl.int_range(pl.len(), dtype=pl.Int32))
    aliases = (
        tables.aliases.drop_nulls()
        .join(numbers, on="id", maintain_order="left")
        .join(numbers, left_on="alias", right_on="id", how="anti", maintain_order="left")
        .unique(maintain_order=True)
        .unique("alias", keep="none", maintain_order=True)
    )
    return aliases.select("alias", "node").rechunk() if aliases.height else None


def encode_names(column: pl.Series) -> tuple[tuple[str, ...], NDArray[np.int32]]:
    """A column's distinct texts in order, and each value's position among them or NO_LABEL."""
    distinct, (numbers,) = number_texts([column.cast(pl.String)])
    names = distinct.filter(distinct != "").sort()
    codes = distinct.cast(pl.Enum(names), strict=False).to_physical().cast(pl.Int32)
    return tuple(names), codes.fill_null(NO_LABEL).to_numpy()[numbers]


def warn_of_lookalikes(kind: str, names: tuple[str, ...], report: Report) -> None:
    seen: dict[str, str] = {}
    for name in names:
        if (twin := seen.setdefault(name.casefold().strip(" ."), name)) != name:
            report.warnings.append(
                f"{twin!r} and {name!r} are two {kind}, since they are spelled differently."
            )
            return


def _listed_nodes(table: pl.DataFrame | None, report: Report) -> pl.DataFrame:
    """The node table's id, type, name and row, with each id once."""
    if table is None:
        table = pl.DataFrame(schema={"id": pl.String})
    optional = [
        (pl.col(name).cast(pl.String).replace("", None) if name in table else pl.lit(None, pl.String)).alias(
            name
        )
        for name in ("type", "name")
    ]
    nodes = table.select("id", *optional).with_row_index("row")
    repeated = nodes.height - len(number_texts([nodes["id"]])[0])
    if not repeated:
        return nodes
    example = nodes["id"].filter(nodes["id"].is_duplicated())[0]
    message = f"Node rows that repeat an id ({repeated:,}, such as {example!r}) give way to the first."
    report.count("repeated_nodes", repeated, message)
    merged = nodes.group_by("id", maintain_order=True).agg(
        pl.col("row").first(),
        pl.col("type", "name").drop_nulls().first(),
        types=pl.col("type").drop_nulls().n_unique(),
    )
    clashes = merged["id"].filter(merged["types"] > 1)
    if len(clashes):
        message = (
            f"{len(clashes):,} ids are given more than one type, such as {clashes[0]!r}: the first is used. "
            "If they are different nodes, name each end's type with --source-type and --target-type."
        )
        report.count("nodes_with_several_types", len(clashes), message)
    return merged.select(nodes.columns)


def _number_nodes(
    tables: Tables, report: Report
) -> tuple[pl.DataFrame, NDArray[np.int32], NDArray[np.int32]]:
    """Every node, listed or only named by an edge, and each row's ends as positions among them."""
    nodes = _listed_nodes(tables.nodes, report)
    ids, (_, source, target) = number_texts([nodes["id"], tables.edges["source"], tables.edges["target"]])
    added = ids[nodes.height :].alias("id")
    if len(added) and tables.nodes is not None:
        message = (
            f"{counted(len(added), 'node')} named by edges, such as {added[0]!r}, "
            f"had no row in the node table: added with the type {DEFAULT_TYPE}."
        )
        report.count("missing_nodes", len(added), message)
    nodes = pl.concat([nodes, added.to_frame()], how="diagonal")
    nodes = nodes.with_columns(pl.col("type").fill_null(DEFAULT_TYPE), pl.col("name").fill_null(pl.col("id")))
    return nodes, source, target
