"""Adjacency matrices: each cell that is neither empty nor zero is an edge from its row to its column."""

import re
from dataclasses import replace

import polars as pl

from graphlode.errors import DataError
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, numbered, shown
from graphlode.readers.tables.columns import numeric_share
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.edge_table import is_mirrored
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.weight_values import read_weights

_TOTAL = r"(?i)^(?:grand )?total$"


def matrix_part(sheet: Sheet, options: ReadOptions) -> Part:
    rows, columns, cells = _axes(sheet)
    spellings = {name.casefold(): name for name in rows}
    if len(spellings) == len(rows):  # A header may have its own letter case.
        columns = pl.Series([spellings.get(name.casefold(), name) for name in columns], dtype=pl.String)
    if not cells.width or not cells.height:
        raise DataError(f"{sheet.name} has no cells under its row and column names, so it is no matrix.")
    if not all(dtype.is_numeric() for dtype in cells.dtypes):
        cells = pl.DataFrame([as_text(column) for column in cells])
    # All cells as one column, so that they settle the decimal mark together.
    values = pl.concat([column if column.dtype == pl.String else column.cast(pl.Float64) for column in cells])
    at = numbered(len(values), 0)
    if values.dtype == pl.String:
        at = (values != "0").arg_true()
    stacked = replace(sheet, positions=sheet.positions.gather(at % cells.height))
    weights = read_weights(stacked, values.gather(at).alias("the matrix"), options.decimal)
    edges = pl.DataFrame(
        {
            "source": rows.gather(at % cells.height),
            "target": columns.gather(at // cells.height),
            "weight": weights,
        }
    ).filter(pl.col("weight") != 0)

    one_mode = _is_one_mode(sheet, rows, columns)
    types = (options.source_type, options.target_type)
    if not one_mode:
        types = (options.source_type or "Row", options.target_type or "Column")
    directed = one_mode and not options.undirected and not is_mirrored(edges, with_weights=True)
    sheet.note(f"read as {'a directed' if directed else 'an undirected'} adjacency matrix.")
    edges = edges.with_columns(directed=pl.lit(directed))
    nodes = []
    for end, ids, name in zip(("source", "target"), (rows, columns), types, strict=True):
        nodes.append(ids.to_frame("id").with_columns(space=pl.lit(name, pl.String)))
        if name:
            edges = edges.with_columns(pl.lit(name).alias(f"{end}_type"))
    listed = pl.concat(nodes).unique(maintain_order=True)
    return Part(sheet, edges=edges, nodes=listed, direction_declared=directed)


def _is_one_mode(sheet: Sheet, rows: pl.Series, columns: pl.Series) -> bool:
    """Whether rows and columns are the same kind of thing. Numbers may be shared by chance, but names not."""
    down, across = set(rows), set(columns)
    if down == across:
        return True
    if all(map(str.isdigit, down)) or 2 * len(down & across) <= min(len(down), len(across)):
        return False
    sheet.warn(f"{shown(min(down ^ across))} is not among both the rows and the columns of the matrix.")
    return True


def _axes(sheet: Sheet) -> tuple[pl.Series, pl.Series, pl.DataFrame]:
    """The names of the rows, those of the columns, and the cells."""
    frame = sheet.frame
    has_row_names = sheet.named and (
        frame.columns[0] == "column 1" or not numeric_share(sheet, frame.columns[0])
    )
    if frame.width == frame.height and not has_row_names:
        ids = pl.Series(frame.columns) if sheet.named else numbered(frame.width).cast(pl.String)
        return ids, ids, frame
    sheet.leave_out("rows_without_an_end", as_text(frame[:, 0]).is_null(), "for lack of a name")
    sheet.leave_out("total_rows", as_text(sheet.frame[:, 0]).str.contains(_TOTAL), "as totals")
    totals = [name for name in frame.columns[1:] if re.search(_TOTAL, name)]
    if totals:
        sheet.warn(f"the column {totals[0]!r} is left out as totals.")
    rows, cells = as_text(sheet.frame[:, 0]), sheet.frame.drop(frame.columns[0], *totals)
    if sheet.named:
        return rows, pl.Series(cells.columns, dtype=pl.String), cells
    return rows, rows if cells.width == len(rows) else numbered(cells.width).cast(pl.String), cells
