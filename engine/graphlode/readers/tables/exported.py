"""The tables of `Network.export`'s archive, which say exactly what each of their columns is.

A table has the network's own columns, then the attributes, and from version 2 the attributes' original text.
Version 1 has one line for each edge, and version 2 one for each row.
"""

import json
from typing import get_args

import polars as pl

from graphlode.errors import DataError
from graphlode.network.merge import MERGE_RULES
from graphlode.network.tables import ClockUnit
from graphlode.readers.options import ReadOptions, given_options
from graphlode.readers.sheet import ExportFacts, Sheet
from graphlode.readers.tables.conversions import narrowed
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.values import Attributes

EXPORT_KEY = "graphlode"
EXPORT_VERSION = 2
_TEXTS = pl.List(pl.String)
_OWN: dict[str, dict[str, pl.DataType | type[pl.DataType]]] = {
    "nodes": {"id": pl.String, "type": pl.String, "name": pl.String, "labels": _TEXTS, "aliases": _TEXTS},
    "edges": {
        "source": pl.String,
        "target": pl.String,
        "label": pl.String,
        "weight": pl.Float64,
        "no_weight": pl.Boolean,
        "directed": pl.Boolean,
        "line": pl.Int64,
    },
}
_MAY_BE_EMPTY = {"label", "aliases", "no_weight"}
_NOT_ABOUT_COLUMNS = {"format", "role", "member", "display_name", "undirected"}


def mark_export(sheet: Sheet, metadata: str) -> None:
    """A table that was changed after its export keeps the metadata, and is then read as any other."""
    try:
        about: ExportFacts = json.loads(metadata)
        if about["version"] > EXPORT_VERSION:
            raise DataError(f"{sheet.name} was exported by a newer Graphlode. Upgrade Graphlode to read it.")
        if _is_intact(about, *_split(sheet.frame, about)):
            sheet.role, sheet.directed = about["role"], about["direction_declared"] or None
            sheet.export = about
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, pl.exceptions.PolarsError):
        return


def rows_lost(sheet: Sheet) -> bool:
    """Whether a table holds exported edges that may once have been several rows."""
    about = sheet.export
    return (
        about is not None and about["role"] == "edges" and bool(about.get("rows_lost", about["version"] == 1))
    )


def exported_part(sheet: Sheet, options: ReadOptions) -> Part | None:
    """None unless the table is an export that is read as it was written."""
    about = sheet.export
    if about is None or given_options(options).keys() - _NOT_ABOUT_COLUMNS:
        return None
    own, values, written = _split(sheet.frame, about)
    attributes = Attributes({column.name: narrowed(column) for column in values}, written.to_dict())
    if about["role"] == "nodes":
        sheet.guessed |= {"node_id": "id", "node_type": "type", "node_name": "name"}
        attributes.clocks = about.get("node_clocks", {})
        part = Part(sheet, nodes=own.drop("aliases", strict=False), node_attributes=attributes)
        part.node_synonyms = about.get("node_synonyms", {})
        if "aliases" in own:
            part.aliases = own.select(alias="aliases", id="id").explode("alias").drop_nulls()
        return part
    weight, label = (name if name in own else None for name in ("weight", "label"))
    time, end_time = about.get("time_column"), about.get("end_time_column")
    sheet.guessed |= {"source": "source", "target": "target", "weight": weight, "label": label}
    sheet.guessed |= {"time": time, "end_time": end_time}
    attributes.clocks = about.get("edge_clocks", {})
    return Part(
        sheet,
        edges=own.with_columns(directed=False) if options.undirected else own,
        edge_attributes=attributes,
        direction_declared=bool(sheet.directed),
        weight_column=about.get("weight_column"),
        time_column=time,
        end_time_column=end_time,
        edge_synonyms=about.get("edge_synonyms", {}),
        merge=about.get("merge"),
        rows_lost=rows_lost(sheet),
    )


def _split(frame: pl.DataFrame, about: ExportFacts) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The own columns, the attributes and their original text, under their true names."""
    columns, names, texts = frame.get_columns(), about["attributes"], about.get("written", [])
    count = len(columns) - len(names) - len(texts)
    renamed = [column.alias(name) for column, name in zip(columns[count:], names + texts, strict=True)]
    return (
        pl.DataFrame(columns[:count]),
        pl.DataFrame(renamed[: len(names)]),
        pl.DataFrame(renamed[len(names) :]),
    )


def _is_intact(
    about: ExportFacts, own: pl.DataFrame, attributes: pl.DataFrame, written: pl.DataFrame
) -> bool:
    kinds = _OWN[about["role"]]
    clocks = about.get("edge_clocks", {}) | about.get("node_clocks", {})
    synonyms = about.get("edge_synonyms", {}) | about.get("node_synonyms", {})
    time_columns = about.get("time_column"), about.get("end_time_column")
    times = [attributes[name].dtype for name in time_columns if name is not None]
    return (
        ({"id"} if about["role"] == "nodes" else {"source", "target"}) <= set(own.columns)
        and all(
            one.dtype == kinds[one.name] and (one.name in _MAY_BE_EMPTY or not one.has_nulls()) for one in own
        )
        and all(one.dtype == pl.String and one.name in attributes for one in written)
        and all(dtype.is_numeric() or dtype in (pl.Date, pl.Datetime) for dtype in times)
        and all(
            attributes[name].dtype.is_numeric() and unit in get_args(ClockUnit)
            for name, unit in clocks.items()
        )
        and all(role in kinds for role in synonyms.values())
        and about.get("merge", "sum") in MERGE_RULES
        and isinstance(about.get("weight_column") or "", str)
    )
