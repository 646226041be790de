"""Putting the attributes of several tables under one another, and their times in one column."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from graphlode.readers.tables.clocks import as_datetime
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.values import Attributes


class Described(NamedTuple):
    """A table with its attributes."""

    table: pl.DataFrame
    attributes: Attributes


def stacked(tables: Sequence[Described]) -> Described:
    if len(tables) == 1:
        return tables[0]
    joined = Attributes()
    for name in dict.fromkeys(name for _, attributes in tables for name in attributes.values):
        having = [attributes for _, attributes in tables if name in attributes.values]
        dtype = _common_type({each.values[name].dtype for each in having})
        joined.values[name] = _column(tables, name, dtype)
        if dtype != pl.String and any(name in each.written for each in having):
            joined.written[name] = _column(tables, name, pl.String())
        units = {each.clocks.get(name) for each in having}
        if len(units) == 1 and (unit := units.pop()):
            joined.clocks[name] = unit
    return Described(pl.concat([table for table, _ in tables], how="diagonal"), joined)


def _common_type(dtypes: set[pl.DataType]) -> pl.DataType:
    if len(dtypes) == 1:
        return dtypes.pop()
    if all(dtype.is_numeric() for dtype in dtypes):
        return pl.Float64()
    return pl.Datetime("us") if all(dtype.is_temporal() for dtype in dtypes) else pl.String()


def _column(tables: Sequence[Described], name: str, dtype: pl.DataType) -> pl.Series:
    def piece(table: pl.DataFrame, own: Attributes) -> pl.Series:
        if name not in own.values:
            return pl.repeat(None, table.height, dtype=dtype, eager=True)
        if dtype == pl.String:
            return own.written[name] if name in own.written else as_text(own.values[name])
        return own.values[name].cast(dtype)

    return pl.concat([piece(*each) for each in tables])


def share_times(parts: Sequence[Part]) -> tuple[str | None, str | None]:
    """The network's columns of times and of end times. If the tables differ in theirs, each gets a copy."""
    timed = [(part, part.time_column) for part in parts if part.time_column]
    stepped = [part for part, name in timed if part.edge_attributes.holds_steps(name)]
    dated = len(stepped) < len(timed)
    for part in stepped if dated else ():
        part.sheet.warn(f"{part.time_column!r} holds no dates as other tables do, so its rows have no time.")
        part.time_column = part.end_time_column = None
    return (
        _shared(parts, [part.time_column for part in parts], "time", dated),
        _shared(parts, [part.end_time_column for part in parts], "end time", dated),
    )


def _shared(parts: Sequence[Part], columns: list[str | None], new_name: str, dated: bool) -> str | None:
    tables = [part.edge_attributes for part in parts]
    own = [(table, name) for table, name in zip(tables, columns, strict=True) if name]
    if not own:
        return None
    first = own[0][1]
    alike = len({(name, table.clocks.get(name)) for table, name in own}) == 1
    if alike and sum(first in table.values for table in tables) == len(own):
        return first
    while any(new_name in table.values for table in tables):
        new_name = f"row {new_name}"
    for table, name in own:
        column = table.values[name]
        table.add(new_name, as_datetime(column, table.clocks.get(name)) if dated else column)
    return new_name
