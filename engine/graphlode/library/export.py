"""Writing a whole network to a file: an exact archive, GraphML, or CSV."""

import json
import os
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Literal

import polars as pl

from graphlode.errors import DataError
from graphlode.library.flat import Flat, flat_nodes, flat_rows, for_other_tools, joined
from graphlode.library.graphml import write_graphml
from graphlode.library.writing_tables import csv_cells, replacing, reporting_failure
from graphlode.network.facts import edge_facts, node_facts
from graphlode.network.graph import Graph
from graphlode.plurals import counted
from graphlode.readers.sheet import ExportFacts
from graphlode.readers.tables.exported import EXPORT_KEY, EXPORT_VERSION

_EXCEL_CELL_CHARACTERS, _EXCEL_ROWS = 32_767, 1_048_576


def export(graph: Graph, path: str | os.PathLike[str]) -> list[str]:
    """Returns warnings about what another tool will not read as it is written."""
    path = Path(path).expanduser()
    writers = {".zip": _write_archive, ".graphml": _write_graphml, ".csv": _write_csv}
    if path.suffix.lower() not in writers:
        raise DataError(f"A network is exported as .zip, .graphml or .csv, not as {path.name!r}.")
    with reporting_failure(path):
        return writers[path.suffix.lower()](graph, path)


def _write_archive(graph: Graph, path: Path) -> list[str]:
    def write(role: Literal["nodes", "edges"], table: Flat) -> None:
        about = ExportFacts(
            version=EXPORT_VERSION,
            role=role,
            attributes=table.attributes.columns,
            written=table.written.columns,
            direction_declared=graph.direction_declared,
        )
        facts = node_facts(graph) if role == "nodes" else edge_facts(graph)
        with archive.open(f"{role}.parquet", "w", force_zip64=True) as member:
            joined(*table).write_parquet(member, metadata={EXPORT_KEY: json.dumps({**about, **facts})})

    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        write("nodes", _with_aliases(flat_nodes(graph), graph))
        write("edges", flat_rows(graph))
    return []


def _with_aliases(nodes: Flat, graph: Graph) -> Flat:
    if graph.aliases is None:
        return nodes
    listed = graph.aliases.group_by("node").agg(aliases="alias")
    own = nodes.own.with_columns(node=pl.int_range(pl.len(), dtype=pl.Int32))
    return nodes._replace(own=own.join(listed, on="node", how="left", maintain_order="left").drop("node"))


def _write_graphml(graph: Graph, path: Path) -> list[str]:
    nodes, rows = for_other_tools(graph)
    # NetworkX refuses an edge whose direction differs from the graph's, so a mixture is told by a data key.
    is_mixed = graph.directed.any() and not graph.directed.all()
    if not is_mixed and (graph.direction_declared or not graph.directed.all()):
        rows = rows.drop("directed")
    with replacing(path) as stream:
        write_graphml(nodes, rows, bool(graph.directed.any()), stream)
    return _merge_warnings(graph)


def _write_csv(graph: Graph, path: Path) -> list[str]:
    tables = dict(zip((path.with_suffix(".nodes.csv"), path), for_other_tools(graph), strict=True))
    warnings = _merge_warnings(graph)
    with ExitStack() as files:
        for place, table in tables.items():
            table = table.select(csv_cells(table.schema))
            table.write_csv(files.enter_context(replacing(place)), quote_style="non_numeric")
            warnings += _excel_warnings(table, place.name)
    return warnings


def _merge_warnings(graph: Graph) -> list[str]:
    if not graph.repeats or graph.merge in ("sum", "count"):
        return []
    return [
        f"The file holds every row, but not the rule that merges them. Read it with --merge {graph.merge}."
    ]


def _excel_warnings(table: pl.DataFrame, file: str) -> Iterator[str]:
    if table.height >= _EXCEL_ROWS:
        yield f"{file} has {table.height:,} rows. Excel shows only the first {_EXCEL_ROWS - 1:,}."
    for column in table.select(pl.col(pl.String)):
        long = column.filter(column.str.len_bytes() > _EXCEL_CELL_CHARACTERS)
        # Excel counts a character outside the basic plane, such as an emoji, as two.
        lengths = long.str.len_chars() + long.str.count_matches(r"[\U00010000-\U0010FFFF]")
        if count := int((lengths > _EXCEL_CELL_CHARACTERS).sum()):
            yield (
                f"{file} has {counted(count, 'cell')} in {column.name!r} with more than "
                f"{_EXCEL_CELL_CHARACTERS:,} characters. The file is whole, but Excel cuts such a cell."
            )
