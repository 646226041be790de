"""Results as CSV, xlsx, JSON and GraphML. A user's text never becomes a formula, a link or markup."""

from __future__ import annotations

import csv
import io
import json
import re
from collections import defaultdict
from typing import Any

from graphlode_app.page.evidence import Evidence
from graphlode_app.page.exporting import tables
from graphlode_app.page.exporting.query import describe_query
from graphlode_app.page.view import View
from graphlode_app.ui.pictures.text import writable

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
LONGEST_CELL = 32_767
"""Excel's limit, in UTF-16 units."""
_CUT = " [cut]"
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def as_csv(view: View) -> bytes:
    _, table = tables.main_table(view)
    return csv_bytes(table, tables.columns_of(table) or ["rank", "score"])


def csv_bytes(table: tables.Table, columns: list[str]) -> bytes:
    text = io.StringIO()
    rows: list[list[Any]] = [columns, *([row.get(column) for column in columns] for row in table)]
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")  # Without the mark, Excel garbles accents.


def as_xlsx(view: View) -> bytes:
    told = describe_query(view) | ({"Cut": warning} if (warning := excel_warning(view, "xlsx")) else {})
    settings = [{"setting": name, "value": value} for name, value in told.items()]
    return xlsx_bytes(tables.all_tables(view) | {"Query": settings})


def xlsx_bytes(sheets: dict[str, tables.Table]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        for name, table in sheets.items():
            sheet, columns = workbook.add_worksheet(name), tables.columns_of(table)
            sheet.freeze_panes(1, 0)
            for place, column in enumerate(columns):
                longest = max(len(column) + 2, *(len(str(row.get(column) or "")) for row in table[:100]))
                sheet.set_column(place, place, min(longest + 2, 50))
                sheet.write_string(0, place, column, bold)
            for line, row in enumerate(table, 1):
                for place, value in enumerate(map(row.get, columns)):
                    if isinstance(value, str):
                        _write_text(sheet, line, place, value)
                    elif value is not None:
                        sheet.write(line, place, value)
            if columns:
                sheet.autofilter(0, 0, len(table), len(columns) - 1)
    return file.getvalue()


def excel_warning(view: View, extension: str) -> str:
    """Says so if a file of this kind has cells that are too long for Excel."""
    if extension not in ("csv", "xlsx"):
        return ""
    sheets = tables.all_tables(view).values() if extension == "xlsx" else [tables.main_table(view)[1]]
    count = sum(
        isinstance(cell, str) and _is_too_long(cell)
        for sheet in sheets
        for row in sheet
        for cell in row.values()
    )
    cells = f"{count:,} cell{'s are' if count > 1 else ' is'} longer than Excel's {LONGEST_CELL:,} characters"
    outcome = (
        f"Each ends in{_CUT}; CSV and JSON keep all."
        if extension == "xlsx"
        else "Excel will cut them, though the file is whole."
    )
    return f"{cells}. {outcome}" if count else ""


def as_json(view: View) -> bytes:
    """What the command line prints with --json, and the query."""
    query = {"network": view.network_name, "mode": view.mode.name} | vars(view.asked)
    content = {"query": query} | view.result.to_dict()
    if not Evidence(view).is_empty:
        content["evidence"] = {"nodes": tables.node_table(view), "edges": tables.edge_table(view)}
    text = json.dumps(content, ensure_ascii=False, indent=1)
    return text.encode(errors="replace")


def as_graphml(view: View) -> bytes:
    """All answers merged into one graph. `ranks` lists the matches that a node or an edge is in."""
    import networkx as nx

    edges = tables.edge_table(view, numbered=True)
    # Few tools read a mixed graph, so there each edge says by `directed` whether it has a direction.
    graph = nx.MultiDiGraph() if any(edge["directed"] for edge in edges) else nx.MultiGraph()
    for node in _merged(tables.node_table(view), "id", omitted=("variable",)):
        graph.add_nodes_from([(node.pop("id"), {"label": node["name"]} | node)])  # Gephi shows `label`.
    for edge in edges:  # Each row of an edge that is matched as an event is an edge of its own.
        edge["number"] = edge["number"], edge.get("time"), edge["weight"]
    for place, edge in enumerate(_merged(edges, "number", omitted=("source name", "target name", "number"))):
        graph.add_edges_from([(edge.pop("source"), edge.pop("target"), f"e{place}", edge)])
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue()


def _inert(value: Any) -> Any:
    """CSV cannot mark a cell as text, so what a spreadsheet would run gets the customary apostrophe."""
    runs = isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value)
    return f"'{value}" if runs else value


def _is_too_long(text: str) -> bool:
    return len(text) > LONGEST_CELL // 2 and len(text.encode("utf-16-le", "replace")) > 2 * LONGEST_CELL


def _write_text(sheet: Any, line: int, place: int, text: str) -> None:
    if _is_too_long(text):
        text = (
            text.encode("utf-16-le", "replace")[: 2 * (LONGEST_CELL - len(_CUT))].decode(
                "utf-16-le", "ignore"
            )
            + _CUT
        )
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup and would not escape it.
        sheet.write_rich_string(line, place, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(line, place, text)


def _merged(table: tables.Table, key: str, omitted: tuple[str, ...]) -> tables.Table:
    merged: dict[Any, tables.Row] = {}
    ranks = defaultdict(list)
    for row in table:
        if "rank" in row:
            ranks[row[key]].append(row["rank"])
        if row[key] not in merged:
            merged[row[key]] = {
                column: writable(value) if isinstance(value, str) else value
                for column, value in row.items()
                if value is not None and column not in ("rank", *omitted)
            }
    for identity, listed in ranks.items():
        merged[identity] |= {
            "best_rank": listed[0],
            "matches": len(listed),
            "ranks": " ".join(map(str, listed)),
        }
    return list(merged.values())
