"""Joining the parts of several tables into one network's tables."""

from collections.abc import Sequence
from itertools import accumulate

import polars as pl

from graphlode.errors import DataError
from graphlode.network.tables import DEFAULT_TYPE, Report, Tables
from graphlode.plurals import counted
from graphlode.readers.sheet import numbered
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.stacking import Described, share_times, stacked
from graphlode.readers.tables.typed_ids import ENDS, with_typed_ids
from graphlode.readers.tables.values import Attributes


def combine(parts: Sequence[Part], passed_over: Report | None = None) -> Tables:
    linking = [part for part in parts if part.edges is not None]
    time_column, end_time_column = share_times(linking)
    report = _joined([passed_over or Report(), *(part.sheet.report for part in parts)])
    _warn_of_one_type_for_two_columns(parts, report)
    edges, edge_attributes = _edges(linking, report)
    node_tables = [Described(part.nodes, part.node_attributes) for part in parts if part.nodes is not None]
    nodes, node_attributes = stacked(node_tables) if node_tables else (None, Attributes())
    if edges.is_empty() and (nodes is None or nodes.is_empty()):
        raise DataError(f"{parts[0].sheet.name} has no rows below its header.")
    if any(f"{end}_type" in edges for end in ENDS) or (nodes is not None and "space" in nodes):
        edges, nodes = with_typed_ids(edges, nodes, report, listed=len(linking) < len(parts))
    edges, nodes = _with_names(edges, nodes)

    weight_columns = [part.weight_column for part in linking if part.weight_column]
    edge_synonyms = dict.fromkeys(weight_columns[1:], "weight")
    edge_synonyms |= {name: role for part in parts for name, role in part.edge_synonyms.items()}
    node_count = 0 if nodes is None else nodes.height
    return Tables(
        edges,
        None if nodes is None else nodes.drop("given_id", strict=False),
        edge_attributes=pl.DataFrame(edge_attributes.values),
        node_attributes=_padded(node_attributes.values, node_count),
        direction_declared=any(part.direction_declared for part in parts),
        report=report,
        weight_column=next(iter(weight_columns), None),
        time_column=time_column,
        end_time_column=end_time_column,
        edge_clocks=edge_attributes.clocks,
        node_clocks=node_attributes.clocks,
        edge_written=pl.DataFrame(edge_attributes.written),
        node_written=_padded(node_attributes.written, node_count),
        edge_synonyms=edge_synonyms,
        node_synonyms={name: role for part in parts for name, role in part.node_synonyms.items()},
        aliases=_aliases(parts, nodes),
        merge=next((part.merge for part in parts if part.merge), None),
        rows_lost=any(part.rows_lost for part in parts),
    )


def _joined(reports: Sequence[Report]) -> Report:
    joined = Report(
        list(dict.fromkeys(note for report in reports for note in report.notes)),
        list(dict.fromkeys(warning for report in reports for warning in report.warnings)),
    )
    for report in reports:
        for name, number in report.counts.items():
            joined.counts[name] = joined.counts.get(name, 0) + number
    return joined


def _warn_of_one_type_for_two_columns(parts: Sequence[Part], report: Report) -> None:
    """One --target-type for user_artists and user_friends would turn friends into artists."""
    columns: dict[str, str] = {}
    for part in parts:
        name, column = part.given_target_type, part.sheet.guessed.get("target")
        if name and column and columns.setdefault(name, column) != column:
            report.warnings.append(
                f"Both {columns[name]!r} and {column!r} are read as {name}. If they differ, give each column "
                "its type with --entities COLUMN=TYPE,..."
            )


def _edges(parts: Sequence[Part], report: Report) -> Described:
    tables = [Described(part.edges, part.edge_attributes) for part in parts if part.edges is not None]
    if not tables:
        report.warnings.append("Only nodes were read. Give an edge table with them.")
        return Described(pl.DataFrame(schema=dict.fromkeys(ENDS, pl.String)), Attributes())
    if len(tables) == 1:
        return tables[0]
    found = stacked(_with_distinct_lines(tables) if any("line" in each.table for each in tables) else tables)
    starts = list(accumulate(each.table.height for each in tables))
    edges = found.table.with_columns(table_start=pl.int_range(pl.len()).is_in(starts))
    if "weight" in edges and (unweighted := edges["weight"].null_count()):
        message = f"{counted(unweighted, 'row')} from tables without weights given the weight 1."
        report.count("unweighted_rows", unweighted, message)
        empty = pl.col("no_weight").fill_null(False) if "no_weight" in edges else False
        edges = edges.with_columns(
            pl.col("weight").fill_null(1.0), no_weight=pl.col("weight").is_null() | empty
        )
    if "directed" in edges:
        edges = edges.with_columns(pl.col("directed").fill_null(True))
    return found._replace(table=edges)


def _with_distinct_lines(tables: Sequence[Described]) -> list[Described]:
    """Each table's lines are numbered on from the last of the table before."""
    renumbered, last = [], 0
    for each in tables:
        own = each.table["line"] if "line" in each.table else numbered(each.table.height)
        lines = own.cast(pl.Int64) + last
        renumbered.append(each._replace(table=each.table.with_columns(line=lines)))
        last = lines.sort()[-1] if len(lines) else last
    return renumbered


def _with_names(edges: pl.DataFrame, nodes: pl.DataFrame | None) -> tuple[pl.DataFrame, pl.DataFrame | None]:
    """A node's name is that in its own row, or else the first beside its id in an edge, or else its id."""
    beside = [edges.select(id=end, beside=f"{end}_name") for end in ENDS if f"{end}_name" in edges]
    if beside:
        if nodes is None:
            nodes = pl.concat([edges.select(id=end) for end in ENDS]).unique(maintain_order=True)
        names = pl.concat(beside).drop_nulls().unique("id", keep="first")
        nodes = nodes.join(names, on="id", how="left", maintain_order="left")
        edges = edges.drop("source_name", "target_name", strict=False)
    if nodes is not None and (sources := [name for name in ("name", "beside", "given_id") if name in nodes]):
        nodes = nodes.with_columns(name=pl.coalesce(sources)).drop("beside", strict=False)
    return edges, nodes


def _aliases(parts: Sequence[Part], nodes: pl.DataFrame | None) -> pl.DataFrame | None:
    """Nodes that only a file's name gave a type also answer to their bare ids, if unambiguous."""
    found = [part.aliases for part in parts if part.aliases is not None]
    if nodes is not None and {"given_id", "labels"} <= set(nodes.columns):
        pairs = nodes.unique("id", keep="first", maintain_order=True).filter(
            pl.col("given_id").is_unique(),
            pl.col("given_id") != pl.col("id"),
            pl.col("labels").list.contains(DEFAULT_TYPE),
        )
        found += [pairs.select(alias="given_id", id="id")] if pairs.height else []
    return pl.concat(found) if found else None


def _padded(columns: dict[str, pl.Series], height: int) -> pl.DataFrame:
    """The nodes that only edges name come last, and have no values."""
    attributes = pl.DataFrame(columns)
    if not attributes.width or attributes.height == height:
        return attributes
    return attributes.select(pl.all().extend_constant(None, height - attributes.height))
