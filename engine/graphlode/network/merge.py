"""Turning rows into edges: rows with the same ends, label and direction become one."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.errors import DataError, suggest
from graphlode.network.numbering import number_keys
from graphlode.network.rows import BLOCK
from graphlode.network.tables import Report
from graphlode.plurals import counted

MERGE_RULES = ("sum", "mean", "min", "max", "first", "last", "count")


class FileRows(NamedTuple):
    """Rows in the order of the file."""

    source: NDArray[np.int32]
    target: NDArray[np.int32]
    label: NDArray[np.int32]
    directed: NDArray[np.bool_]
    weight: NDArray[np.float64]
    times: Sequence[NDArray[np.float64]] = ()
    """The ticks of the time column and of the end time's, where there are any."""
    table_starts: Sequence[int] = (0,)
    """Where the rows of each file start."""


class Merged(NamedTuple):
    """Edges, numbered by their first rows."""

    standing: NDArray[np.int32]
    """The row whose columns each edge shows."""
    weight: NDArray[np.float64]
    edge: NDArray[np.int32] | None
    """Each row's edge, or -1 for a mirror row. None where row i is edge i."""


def check_merge_rule(rule: str) -> None:
    if rule not in MERGE_RULES:
        raise DataError(f"merge: unknown rule {rule!r}. {suggest(str(rule), MERGE_RULES)}")


def merge_rows(rows: FileRows, rule: str, report: Report, drop_mirrors: bool) -> Merged:
    count = len(rows.weight)
    if not _has_repeats(rows):
        return Merged(np.arange(count, dtype=np.int32), rows.weight, None)
    every_edge, standing = number_keys(_edge_keys(rows), expected=count // 4 if rows.times else count)

    edge, weight, row = every_edge, rows.weight, np.arange(len(every_edge), dtype=np.int32)
    if drop_mirrors and not rows.directed.all() and (mirrors := _mirror_rows(rows, edge, report)).any():
        edge, weight, row = edge[~mirrors], weight[~mirrors], row[~mirrors]
        every_edge[mirrors] = -1
        standing[edge] = row
        np.minimum.at(standing, edge, row)
    if count := len(row) - len(standing):
        report.counts["merged_rows"] = count
        # Repeats are what a log is made of. In any other file they may be a mistake.
        (report.notes if rows.times else report.warnings).append(
            f"{counted(count, 'row repeats', 'rows repeat')} another's source, target and label: "
            f"every row is kept, and an edge's weight is theirs merged by {rule}."
        )
    if rule == "last":
        np.maximum.at(standing, edge, row)
    merged = rows.weight[standing]
    if rule in ("min", "max"):
        (np.minimum if rule == "min" else np.maximum).at(merged, edge, weight)
    elif rule not in ("first", "last"):
        merged = np.bincount(edge, weight).astype(np.float64, copy=False)
        if rule == "mean":
            merged /= np.bincount(edge)
    return Merged(standing, merged, every_edge)


def _has_repeats(rows: FileRows) -> bool:
    """Sorting tells this in a third of the time of numbering, and in a log the first rows tell it at once."""
    head = slice(BLOCK)
    first_rows = FileRows(
        rows.source[head], rows.target[head], rows.label[head], rows.directed[head], rows.weight[head]
    )
    for part in (first_rows, rows)[: 1 + (len(rows.weight) > BLOCK)]:
        keys = _edge_keys(part)
        keys.sort()
        if (keys[1:] == keys[:-1]).any():
            return True
    return False


def _edge_keys(rows: FileRows) -> NDArray[np.uint64]:
    """One number for each row, equal where rows are the same edge."""
    first, second = rows.source, rows.target
    all_directed, none_directed = rows.directed.all(), not rows.directed.any()
    if none_directed:
        first, second = np.minimum(first, second), np.maximum(first, second)
    elif not all_directed:
        swap = ~rows.directed & (first > second)
        first, second = np.where(swap, second, first), np.where(swap, first, second)
    nodes = int(max(first.max(initial=0), second.max(initial=0))) + 1
    keys = np.multiply(first, nodes, dtype=np.int64)
    keys += second
    if (all_directed or none_directed) and rows.label.max(initial=-1) < 0:
        return keys.view(np.uint64)
    kinds = 2 * (int(rows.label.max(initial=0)) + 2)
    if nodes * nodes * kinds >= 2**63:
        keys = number_keys(keys.view(np.uint64))[0].astype(np.int64)
    keys *= kinds
    keys += 2 * (rows.label + 1) + rows.directed
    return keys.view(np.uint64)


def _mirror_rows(rows: FileRows, edge: NDArray[np.int32], report: Report) -> NDArray[np.bool_]:
    """The second listings, in files that give every undirected row both ways, equal in weight and time."""
    forward = ~rows.directed & (rows.source < rows.target)
    backward = ~rows.directed & (rows.source > rows.target)
    mirrors = np.zeros(len(edge), np.bool_)

    def fingerprint(span: slice, side: NDArray[np.bool_]) -> int:
        """Equal for the same edges, weights and times in any order."""
        values = [column[span][side[span]] + 0.0 for column in (rows.weight, *rows.times)]
        chosen = pl.DataFrame(
            {str(at): column for at, column in enumerate([edge[span][side[span]], *values])}
        )
        return int(chosen.hash_rows().to_numpy().sum())

    # One listing may also be spread over several files.
    for start, stop in dict.fromkeys([(0, len(edge)), *pairwise([*rows.table_starts, len(edge)])]):
        span = slice(start, stop)
        balanced = 0 < forward[span].sum() == backward[span].sum()
        if balanced and fingerprint(span, forward) == fingerprint(span, backward):
            mirrors[span] = backward[span]
    count = int(mirrors.sum())
    message = f"Undirected edges are listed both ways: the mirror rows ({count:,}) are not added again."
    report.count("mirror_rows", count, message)
    return mirrors
