"""The tables in a JSON document that is no graph, in the shapes that web services and pandas write."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from graphlode.dicts import JsonObject
from graphlode.readers.formats.common.nested import flat_record
from graphlode.readers.formats.common.records import typed_columns
from graphlode.readers.formats.json.graphs import objects
from graphlode.readers.sheet import NoNetwork, Sheet, numbered
from graphlode.readers.tables import headers
from graphlode.readers.tables.sides import has_pair
from graphlode.readers.tables.zones import find_zone

_NOT_ROWS = {"errors", "warnings", "links", "_links", "meta", "metadata", "schema", "fields", "columns"}


def table_sheets(document: Any, name: str) -> list[Sheet]:
    lists = _lists(document)
    if not lists:
        raise NoNetwork(
            f"{name} is JSON, but has no list of records, and no 'nodes' with 'links' or 'edges'."
        )
    sheets = []
    for key, items in lists.items():
        own_name = f"{name}[{key}]" if len(lists) > 1 else name
        rows = [flat_record(row) for row in objects(items, "record", own_name)]
        columns = typed_columns(rows, own_name, taken=())
        if not columns:
            raise NoNetwork(f"{own_name} holds no nodes and no edges.")
        sheet = Sheet(own_name, pl.DataFrame(columns), numbered(len(rows)), unit="record")
        sheet.kinds, sheet.time_zone = dict.fromkeys(sheet.frame.columns, "text"), document_zone(document)
        if len(lists) > 1:
            sheet.title, sheet.bundled = key.rpartition(".")[2], True
        sheets.append(sheet)
    return sheets


def document_zone(document: Any) -> str | None:
    """A `timezone` at the top of a document, or in what it says about itself."""
    if not isinstance(document, dict):
        return None
    for holder in (document, *map(document.get, ("meta", "metadata", "graph"))):
        if not isinstance(holder, dict):
            continue
        for key in headers.named(holder, ("timezone", "tz")):
            if isinstance(holder[key], str) and find_zone(holder[key]) is not None:
                return str(holder[key])
    return None


def _lists(document: Any) -> dict[str, list[Any]]:
    """The lists of records, by their paths."""
    if isinstance(document, list):
        # The pages of one answer may be saved one after another.
        first = document[0] if document else None
        if not (
            isinstance(first, dict)
            and not has_pair(list(first))
            and any(map(_has_ends, _lists(first).values()))
        ):
            return {"": document}
        joined: dict[str, list[Any]] = {}
        for path, records in (found for page in document for found in _wrapped(page, "")):
            joined.setdefault(path, []).extend(records)
        return joined
    if not isinstance(document, dict):
        return {}
    if rows := _by_column(document):
        return {"": rows}
    if has_pair(list(document)) and not _are_keyed_records(document):
        return {"": [document]}
    return dict(_wrapped(document, "")) or ({"": rows} if (rows := _neighbours(document)) else {})


def _are_keyed_records(holder: JsonObject) -> bool:
    """Whether each value is a record, under its own id."""
    items = list(holder.values())
    if not (_has_ends(items) and all(isinstance(item, dict) and item.keys() & items[0] for item in items)):
        return False
    return not any(isinstance(inner, list) and _has_ends(inner) for inner in items[0].values())


def _has_ends(records: list[Any]) -> bool:
    return bool(records) and isinstance(records[0], dict) and has_pair(list(records[0]))


def _wrapped(value: Any, path: str) -> Iterator[tuple[str, list[Any]]]:
    if not isinstance(value, dict):
        return
    if _are_keyed_records(value):
        records = list(value.values())
        yield path.removesuffix("."), (len(records) == 1 and _by_column(records[0])) or records
        return
    for key, inner in value.items():
        if key in _NOT_ROWS or not inner:
            continue
        if not isinstance(inner, list):
            yield from _wrapped(inner, f"{path}{key}.")
        elif isinstance(inner[0], dict):
            yield path + key, inner
        elif records := _headed(inner, value.get("columns", value.get("fields"))):
            yield path + key, records


def _headed(rows: list[Any], names: Any) -> list[JsonObject]:
    """Rows that are lists, under names that stand beside them or in the first."""
    if names is None and isinstance(rows[0], list) and has_pair(list(map(str, rows[0]))):
        names, rows = rows[0], rows[1:]
    if not isinstance(names, list) or not all(
        isinstance(row, list) and len(row) <= len(names) for row in rows
    ):
        return []
    names = [str(name.get("name", name.get("id")) if isinstance(name, dict) else name) for name in names]
    return [dict(zip(names, row, strict=False)) for row in rows]


def _by_column(document: JsonObject) -> list[JsonObject]:
    """pandas writes each column as an object by row number, and others write it as a list."""
    columns = list(document.values())
    if len(columns) < 2 or len({type(column) for column in columns}) > 1:
        return []
    if isinstance(columns[0], dict) and all(column.keys() == columns[0].keys() for column in columns):
        rows = [row for row in columns[0] if row.isdigit()]
        is_table = len(rows) == len(columns[0])
        return [{name: column[row] for name, column in document.items()} for row in rows] if is_table else []
    if isinstance(columns[0], list) and len(set(map(len, columns))) == 1 and has_pair(list(document)):
        return [dict(zip(document, row, strict=True)) for row in zip(*columns, strict=True)]
    return []


def _neighbours(document: JsonObject) -> list[JsonObject]:
    """Each key lists the keys that it links to."""
    if not all(isinstance(listed, list) for listed in document.values()):
        return []
    rows = [{"source": node, "target": other} for node, listed in document.items() for other in listed]
    return rows if any(str(row["target"]) in document for row in rows) else []
