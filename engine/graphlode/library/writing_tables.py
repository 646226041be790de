"""Writing a table that may be larger than memory to CSV or Parquet."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import polars as pl

from graphlode.errors import DataError

UTC_TIME = "%Y-%m-%dT%H:%M:%S%.fZ"
_FORMULA = r"(?s)^\s*(?:=|[-+@].*[^\w.\s-])"
"""What a spreadsheet could run. `-5` and `@alice` cannot call anything, and are common ids."""


def table_path(path: str | os.PathLike[str]) -> Path:
    """The place to write to, checked before any work is done for it."""
    place = Path(path).expanduser()
    if place.suffix.lower() not in (".csv", ".parquet"):
        raise DataError(f"Matches are written as .csv or .parquet, not as {place.name!r}.")
    if not place.parent.is_dir():
        raise DataError(f"{place} cannot be written: there is no folder {place.parent}.")
    return place


def write_table(table: pl.LazyFrame, path: Path) -> None:
    schema = table.collect_schema()
    with reporting_failure(path), replacing(path) as stream:
        if path.suffix.lower() == ".parquet":
            table.cast({name: _zoned(dtype) for name, dtype in schema.items()}).sink_parquet(stream)
        else:
            table.select(csv_cells(schema)).sink_csv(stream, quote_style="non_numeric")


def _zoned(dtype: pl.DataType) -> pl.DataType:
    """The engine's times are in UTC, and a file must say so."""
    if isinstance(dtype, pl.List) and isinstance(dtype.inner, pl.DataType):
        return pl.List(_zoned(dtype.inner))
    return pl.Datetime(dtype.time_unit, "UTC") if isinstance(dtype, pl.Datetime) else dtype


def csv_cells(schema: pl.Schema) -> Iterator[pl.Expr]:
    """Each column as CSV holds it. Neither its text nor its name ever becomes a formula."""
    for name, dtype in schema.items():
        cell = _plain(pl.selectors.by_name(name).as_expr(), dtype)
        if dtype in (pl.String, pl.List):
            cell = cell.str.replace(_FORMULA, "'${0}")
        yield cell.alias(re.sub(_FORMULA, r"'\g<0>", name))


def _plain(cell: pl.Expr, dtype: object, separator: str = "; ") -> pl.Expr:
    """A list is joined, a duration is in seconds, and a time says that it is in UTC."""
    if isinstance(dtype, pl.List):
        # An inner list has the least and the greatest value at a step of a path.
        item = _plain(pl.element(), dtype.inner, " to ")
        return cell.list.eval(item.cast(pl.String).fill_null("")).list.join(separator)
    if dtype == pl.Duration:
        return cell.dt.total_microseconds() / 1e6
    return cell.dt.to_string(UTC_TIME) if dtype == pl.Datetime else cell


@contextmanager
def reporting_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, pl.exceptions.PolarsError) as error:
        raise DataError(f"{path} cannot be written: {getattr(error, 'strerror', None) or error}.") from error


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A failed write leaves any earlier file as it was."""
    draft = path.with_name(f".graphlode-{secrets.token_hex(8)}")
    try:
        with draft.open("wb") as stream:
            yield stream
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
