"""The kinds of column that a network stores, and any value as text."""

import json

import polars as pl

from graphlode.network.edge_table import tidy
from graphlode.readers.sheet import Kind
from graphlode.readers.tables.numerals import as_floats

TRUTHS = {"true": True, "1": True, "false": False, "0": False}
"""What a value that is declared to be true or false may be, in lower case."""
_DECLARED: dict[Kind, tuple[str, ...]] = {
    "text": ("string", "char", "anyuri"),
    "integer": ("int", "integer", "long", "short", "byte", "biginteger"),
    "number": ("float", "double", "decimal", "bigdecimal", "real"),
    "boolean": ("boolean", "bool"),
    "date": ("date", "datetime", "localdatetime"),
}


def declared_kind(type_name: str) -> Kind | None:
    """The kind for a type as GraphML, GEXF, Neo4j and Neptune name them."""
    name = type_name.strip().lower()
    if name.endswith("[]") or name.startswith("list"):
        return "list"
    return next((kind for kind, names in _DECLARED.items() if name in names), None)


def as_text(column: pl.Series) -> pl.Series:
    """Any column as ids or names. Whole numbers that a frame holds as floats lose their '.0'."""
    if column.dtype == pl.String:
        return column
    if column.dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if column.dtype == pl.List(pl.String):
        return column.list.join(";")
    if column.dtype == pl.Duration:
        return column.dt.to_string("iso")
    if column.dtype.is_nested() or column.dtype in (pl.Object, pl.Binary):
        return pl.Series(column.name, [value_text(value) for value in column.to_list()], pl.String)
    return column.cast(pl.String)


def value_text(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False, default=str, skipkeys=True)
    if isinstance(value, float):
        return None if value != value else str(value).removesuffix(".0")
    return str(value)


def narrowed(column: pl.Series) -> pl.Series:
    """A typed column as one of the kinds that a network stores."""
    dtype = column.dtype
    if dtype.is_integer():
        whole = column.cast(pl.Int64, strict=False)
        return whole if whole.null_count() == column.null_count() else as_text(column)
    if dtype.is_numeric():
        return as_floats(column)
    if isinstance(dtype, pl.Datetime):
        return tidy(column).cast(pl.Datetime("us"))
    if isinstance(dtype, pl.List | pl.Array) and not dtype.inner.is_nested():
        return column.cast(pl.List(pl.String), strict=False)
    return column if dtype in (pl.Boolean, pl.Date) else as_text(column)
