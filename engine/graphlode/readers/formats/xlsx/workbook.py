"""Spreadsheets: xlsx, and the xls and ods that the same library reads."""

import zipfile
import zlib
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.errors import DataError, suggest
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.table.dialect import comment_pattern
from graphlode.readers.formats.xlsx.parts import Merged, survey_workbook
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, numbered
from graphlode.readers.tables import headers
from graphlode.readers.tables.layout import column_names, find_layout, settle, trimmed
from graphlode.readers.tables.roles import guess_role, has_paired_ends, has_plain_ends
from graphlode.readers.tables.zones import declared_zone

_SAMPLE_ROWS = 500


def read_workbook(file: File, options: ReadOptions) -> list[Sheet]:
    import fastexcel

    try:
        merged = survey_workbook(file)
        book = fastexcel.read_excel(file.path.read_bytes())
        titles = _titles(book.sheet_names, file, options)
        found = [(title, _read_sheet(book, title, merged.get(title, []), file, options)) for title in titles]
        sheets = {title: sheet for title, sheet in found if sheet}
        if not sheets:
            raise DataError(f"{file.name} has no rows.")
        if "Vertex 1" in next(iter(sheets.values())).frame.columns:
            _apply_nodexl(book, sheets)
    except (fastexcel.FastExcelError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise DataError(f"{file.name} cannot be read as a workbook: {str(error).splitlines()[0]}") from error
    used = _network_sheets(sheets, options)
    for title, sheet in used.items():
        sheet.title = title if len(book.sheet_names) > 1 else None
        sheet.guessed["sheet"], sheet.siblings = title, book.sheet_names
    if options.sheet is None and (passed := [title for title in sheets if title not in used]):
        listed = ", ".join(map(repr, passed))
        next(iter(used.values())).warn(
            f"other worksheets were not read: {listed}. --sheet names one to read."
        )
    return list(used.values())


def _titles(titles: list[str], file: File, options: ReadOptions) -> list[str]:
    wanted = options.sheet
    if wanted is None:
        nodexl = {"Edges", "Vertices", "Overall Metrics"} <= set(titles)
        return ["Edges", "Vertices"] if nodexl else titles
    if found := headers.find(titles, wanted):
        return [found]
    if wanted in map(str, range(1, len(titles) + 1)):
        return [titles[int(wanted) - 1]]
    raise DataError(f"{file.name} has no worksheet {wanted!r}. {suggest(wanted, titles)}")


def _cells(book: Any, title: str) -> pl.DataFrame:
    """Every cell as text, from the worksheet's first row."""
    text, numbers = (
        book.load_sheet(title, header_row=None, skip_rows=0, dtypes=kind).to_polars()
        for kind in ("string", "float")
    )
    columns = []
    for cells, exact in zip(text, numbers, strict=True):
        # As text the library rounds numbers to nine decimals, and gives a date the time of midnight.
        rounded = (cells.cast(pl.Float64, strict=False) != exact).fill_null(False)
        whole = exact.cast(pl.String).str.strip_suffix(".0").zip_with(rounded, cells).alias(cells.name)
        if whole.str.contains(r"^[0-9]{4}-[0-9-]{5} 00:00:00$").sum() >= max(whole.count() - 3, 1):
            whole = whole.str.strip_suffix(" 00:00:00")
        whole = whole.str.replace(r"^1899-12-3[01] ([0-9:.]+)$", "${1}")  # A time of day has the day 0.
        columns.append(whole)
    return trimmed(pl.DataFrame(columns)) if columns else text


def _read_sheet(
    book: Any, title: str, merged: list[Merged], file: File, options: ReadOptions
) -> Sheet | None:
    file.checkpoint()
    frame = _cells(book, title)
    if frame.is_empty():
        return None
    name = f"{file.name}[{title}]" if len(book.sheet_names) > 1 else file.name
    sheet = Sheet(name, frame, numbered(frame.height), unit="row")
    sheet.keep(frame.select(pl.any_horizontal(pl.all().is_not_null())).to_series())
    sheet.keep(sheet.positions > (options.skip_rows or 0))
    if comment := comment_pattern(options.comment, "\t"):
        sheet.leave_out("comment_rows", sheet.frame[:, 0].str.contains(comment), "as comments")
    rows = sheet.frame.head(_SAMPLE_ROWS).fill_null("").rows()
    if not rows:
        return None
    layout = find_layout(rows, options)
    start = layout.titles + layout.header
    sheet.frame, sheet.positions, sheet.named = sheet.frame[start:], sheet.positions[start:], layout.header
    _fill_merged(sheet, frame, merged)
    sheet.frame.columns = column_names(rows[layout.titles] if layout.header else [], frame.width)
    settle(sheet, rows, layout)
    sheet.time_zone = declared_zone("\n".join(" ".join(row) for row in rows[: layout.titles]))
    return sheet


def _fill_merged(sheet: Sheet, cells: pl.DataFrame, merged: list[Merged]) -> None:
    """A cell merged over several rows holds for each of them. Those in the header do not."""
    first_row = sheet.positions[0] - 1 if len(sheet.positions) else cells.height
    origins: dict[int, NDArray[np.int64]] = {}
    for column, top, end in merged:
        if 0 <= column < cells.width and first_row <= top < cells.height:
            if column not in origins:
                origins[column] = np.arange(cells.height)
            origins[column][top : end + 1] = top
    rows = sheet.positions.to_numpy() - 1
    for column, origin in origins.items():
        own = sheet.frame[:, column]
        sheet.frame = sheet.frame.with_columns(own.fill_null(cells[:, column].gather(origin[rows])))


def _network_sheets(sheets: dict[str, Sheet], options: ReadOptions) -> dict[str, Sheet]:
    """The worksheets that are plainly edges or nodes, with the first table if none is plainly edges."""
    edges, nodes = [], []
    for title, sheet in sheets.items():
        words = set(headers.words(title))
        linked = has_plain_ends(sheet, options) or has_paired_ends(sheet)
        if linked or words & {"edges", "links", "relationships", "connections"}:
            edges.append(title)
        elif words & {"nodes", "vertices", "elements"} or (
            sheet.frame.width > 1 and guess_role(sheet, ReadOptions(), beside_edges=True) == "nodes"
        ):
            nodes.append(title)
    if not edges:
        edges = [title for title, sheet in sheets.items() if title not in nodes and sheet.frame.width > 1][:1]
    for title in nodes if edges else ():
        sheets[title].role = "nodes"
    return {title: sheets[title] for title in edges + nodes or list(sheets)[:1]}


def _apply_nodexl(book: Any, sheets: dict[str, Sheet]) -> None:
    edges = next(iter(sheets.values()))
    for title in {"Misc", "Overall Metrics"} & set(book.sheet_names):
        for row in _cells(book, title).head(200).rows():
            for cell, following in zip(row, row[1:], strict=False):
                if cell in ("Graph Type", "Graph Directedness") and following in ("Directed", "Undirected"):
                    edges.directed = following == "Directed"
    if "Visibility" in edges.frame:
        skipped = (edges.frame["Visibility"] == "Skip").fill_null(False)
        edges.count(
            "skipped_by_nodexl", skipped, "marked Skip, which NodeXL hides, kept with that Visibility"
        )
