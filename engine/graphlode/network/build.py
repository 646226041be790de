"""From tables to a Graph: number the nodes, merge the rows and sort the edge lists."""

from copy import deepcopy
from itertools import pairwise

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.compiled import spread
from graphlode.control import Control, checkpoint
from graphlode.errors import DataError
from graphlode.network.graph import NO_LABEL, Graph
from graphlode.network.merge import MERGE_RULES, Rows, check_merge_rule, merge_rows
from graphlode.network.numbering import number_texts
from graphlode.network.ordering import best_first
from graphlode.network.tables import DEFAULT_TYPE, Report, Tables

__all__ = ["MERGE_RULES", "build_graph"]

_BATCH_EDGES = 100_000


def build_graph(
    tables: Tables, *, undirected: bool = False, merge: str = "sum", control: Control | None = None
) -> Graph:
    check_merge_rule(merge)
    report = deepcopy(tables.report)
    edges = tables.edges

    checkpoint(control, "Numbering the nodes", 0.0)
    nodes, source, target = _number_nodes(tables, report)
    type_names, node_type = _encode(nodes["type"])
    by_type = np.argsort(node_type, kind="stable")
    renumbered = np.empty(nodes.height, dtype=np.int32)
    renumbered[by_type] = np.arange(nodes.height, dtype=np.int32)
    nodes, node_type = nodes[by_type].rechunk(), node_type[by_type]
    source, target = renumbered[source], renumbered[target]

    checkpoint(control, "Merging repeated rows", 0.4)
    label_names, label = (
        _encode(edges["label"]) if "label" in edges else ((), _filled(edges, NO_LABEL, np.int32))
    )
    _warn_of_lookalikes("types", type_names, report)
    _warn_of_lookalikes("labels", label_names, report)
    if "directed" in edges and not undirected:
        directed = edges["directed"].to_numpy()
    else:
        directed = _filled(edges, not undirected, np.bool_)
    weight = edges["weight"].to_numpy() if "weight" in edges else _filled(edges, 1.0, np.float64)
    self_loops = int(np.count_nonzero(source == target))
    verb = "row joins" if self_loops == 1 else "rows join"
    report.count(
        "self_loops", self_loops, f"{self_loops:,} {verb} a node to itself: kept, but never matched."
    )
    starts = (0, *edges["table_start"].arg_true()) if "table_start" in edges else (0,)
    standing, weight = merge_rows(Rows(source, target, label, directed, weight, starts), merge, report)
    _check_finite(weight, standing, edges)

    checkpoint(control, "Sorting the edge lists", 0.6)
    ranked, list_types, list_starts = _sort_edges(node_type, source, target, standing, weight)
    weight, order = weight[ranked], standing[ranked]
    source, target = spread(lambda ends: ends[order], [source, target])
    return Graph(
        ids=nodes["id"],
        names=nodes["name"],
        type_names=type_names,
        type_starts=np.searchsorted(node_type, np.arange(len(type_names) + 1)).astype(np.int64),
        node_attributes=_gather(tables.node_attributes, nodes["row"]),
        source=source,
        target=target,
        weight=weight,
        directed=directed[order],
        label=label[order] if label_names else label[: len(order)],
        label_names=label_names,
        edge_attributes=_gather(tables.edge_attributes, pl.Series(order)),
        list_types=list_types,
        list_starts=list_starts,
        direction_declared=tables.direction_declared and bool(directed.any()),
        weighted="weight" in edges,
        edge_rows=edges.height,
        self_loops=self_loops,
        report=report,
    )


def _filled(table: pl.DataFrame, value: float, dtype: type) -> NDArray:
    return np.full(table.height, value, dtype=dtype)


def _gather(attributes: pl.DataFrame, rows: pl.Series) -> pl.DataFrame:
    return attributes.select(pl.all().gather(rows)).rechunk() if attributes.width else pl.DataFrame()


def _encode(column: pl.Series) -> tuple[tuple[str, ...], NDArray[np.int32]]:
    """A column's distinct texts in order, and each value's position among them or NO_LABEL."""
    distinct, (numbers,) = number_texts([column.cast(pl.String)])
    names = distinct.filter(distinct != "").sort()
    codes = distinct.cast(pl.Enum(names), strict=False).to_physical().cast(pl.Int32)
    return tuple(names), codes.fill_null(NO_LABEL).to_numpy()[numbers]


def _warn_of_lookalikes(kind: str, names: tuple[str, ...], report: Report) -> None:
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
            f"{len(added):,} {'node' if len(added) == 1 else 'nodes'} named by edges, such as {added[0]!r}, "
            f"had no row in the node table: added with the type {DEFAULT_TYPE}."
        )
        report.count("missing_nodes", len(added), message)
    nodes = pl.concat([nodes, added.to_frame()], how="diagonal")
    nodes = nodes.with_columns(pl.col("type").fill_null(DEFAULT_TYPE), pl.col("name").fill_null(pl.col("id")))
    return nodes, source, target


def _check_finite(weight: NDArray[np.float64], standing: NDArray[np.int32], edges: pl.DataFrame) -> None:
    if not np.isfinite(weight).all():
        row = int(standing[~np.isfinite(weight)][0])
        raise DataError(
            f"The weight of the edge from {edges['source'][row]!r} to {edges['target'][row]!r} is not "
            "a finite number. If repeated rows add up past the largest one, choose another rule with --merge."
        )


def _sort_edges(
    node_type: NDArray[np.int32],
    source: NDArray[np.int32],
    target: NDArray[np.int32],
    standing: NDArray[np.int32],
    weight: NDArray[np.float64],
) -> tuple[NDArray[np.intp], NDArray[np.int32], NDArray[np.int64]]:
    """The edges by pair of types and then heaviest first, each list's types, and where it starts."""
    types = int(node_type.max(initial=0)) + 1
    # The narrowest type lets numpy sort by radix.
    narrow = node_type.astype(np.min_scalar_type(types * types))
    ends = narrow[source], narrow[target]
    pair = (np.minimum(*ends) * narrow.dtype.type(types) + np.maximum(*ends))[standing]
    order = np.argsort(pair, kind="stable")
    pair = pair[order]
    firsts = np.flatnonzero(np.concatenate([[len(pair) > 0], pair[1:] != pair[:-1]]))
    starts = np.append(firsts, len(pair)).astype(np.int64)

    def sort_lists(span: tuple[int, int]) -> None:
        edges, pairs = order[slice(*span)], pair[slice(*span)]
        ranked = best_first(weight[edges])
        edges[:] = edges[
            ranked if pairs[0] == pairs[-1] else ranked[np.argsort(pairs[ranked], kind="stable")]
        ]

    # Short lists are sorted in batches, since there may be millions of them.
    batches = np.unique(starts[np.searchsorted(starts, [*range(0, len(pair), _BATCH_EDGES), len(pair)])])
    spread(sort_lists, list(pairwise(batches.tolist())))
    return order, np.stack(np.divmod(pair[firsts].astype(np.int64), types), axis=1).astype(np.int32), starts
