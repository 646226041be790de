"""Turning rows into edges: rows with the same ends, label and direction become one."""

from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.errors import DataError, suggest
from graphlode.network.tables import Report

_COMBINED = {
    "sum": pl.col("weight").sum(),
    "mean": pl.col("weight").mean(),
    "min": pl.col("weight").min(),
    "max": pl.col("weight").max(),
    "first": pl.col("weight").first(),
    "last": pl.col("weight").last(),
    "count": pl.len().cast(pl.Float64),
}
MERGE_RULES = tuple(_COMBINED)


class Rows(NamedTuple):
    source: NDArray[np.int32]
    target: NDArray[np.int32]
    label: NDArray[np.int32]
    directed: NDArray[np.bool_]
    weight: NDArray[np.float64]


def check_merge_rule(rule: str) -> None:
    if rule not in MERGE_RULES:
        raise DataError(f"merge: unknown rule {rule!r}. {suggest(str(rule), MERGE_RULES)}")


def merge_rows(rows: Rows, rule: str, report: Report) -> tuple[NDArray[np.bool_], NDArray[np.float64]]:
    """Which rows stand for an edge, and for those rows the edge's weight."""
    keep = np.ones(len(rows.weight), dtype=np.bool_)
    weight = np.ones_like(rows.weight) if rule == "count" else rows.weight
    keys = _edge_keys(rows)
    ordered = np.sort(keys)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(repeated):
        return keep, weight

    shared = np.flatnonzero(pl.Series(keys).is_in(pl.Series(repeated).implode()).to_numpy())
    groups = pl.DataFrame({"key": keys[shared], "row": shared, "weight": rows.weight[shared]})
    keep[shared] = False
    mirrors = _mirror_rows(rows, keys, len(shared))
    if mirrors is not None:
        groups = groups.filter(~mirrors[shared])
        count = int(mirrors.sum())
        message = f"Every undirected edge is listed both ways: {count:,} mirror rows were not added again."
        report.count("mirror_rows", count, message)

    representative = pl.col("row").last() if rule == "last" else pl.col("row").first()
    merged = groups.group_by("key").agg(representative, _COMBINED[rule].alias("weight"))
    keep[merged["row"].to_numpy()] = True
    weight = weight.copy()
    weight[merged["row"].to_numpy()] = merged["weight"].to_numpy()
    count = groups.height - merged.height
    message = (
        f"{count:,} {'row repeats' if count == 1 else 'rows repeat'} another's source, target and label: "
        f"merged by {rule}, with the attributes of the {'last' if rule == 'last' else 'first'} row."
    )
    report.count("merged_rows", count, message)
    return keep, weight


def _edge_keys(rows: Rows) -> NDArray[np.int64]:
    """One number for each row, equal where rows are the same edge."""
    swap = ~rows.directed & (rows.source > rows.target)
    nodes = int(max(rows.source.max(initial=0), rows.target.max(initial=0))) + 1
    keys = np.where(swap, rows.target, rows.source).astype(np.int64)
    keys *= nodes
    keys += np.where(swap, rows.source, rows.target)
    kinds = 2 * (int(rows.label.max(initial=0)) + 2)
    if nodes * nodes * kinds >= 2**63:
        keys = np.unique(keys, return_inverse=True)[1].astype(np.int64)
    keys *= kinds
    keys += 2 * (rows.label + 1) + rows.directed
    return keys


def _mirror_rows(rows: Rows, keys: NDArray[np.int64], shared_count: int) -> NDArray[np.bool_] | None:
    """The second listing of each undirected edge, if all are listed both ways with equal weights."""
    forward = ~rows.directed & (rows.source < rows.target)
    backward = ~rows.directed & (rows.source > rows.target)
    count = int(forward.sum())
    if count == 0 or count != backward.sum() or 2 * count > shared_count:
        return None
    one_way, other_way = (
        pl.DataFrame({"key": keys[side], "weight": rows.weight[side]}).sort("key", "weight")
        for side in (forward, backward)
    )
    return backward if one_way.equals(other_way) else None
