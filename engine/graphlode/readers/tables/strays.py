"""The tables of an archive, folder or database that are no part of its network."""

from collections.abc import Sequence

import polars as pl

from graphlode.errors import DataError
from graphlode.readers.sheet import NoNetwork, Sheet, spread_sample
from graphlode.readers.tables import headers
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.part import Part


def describes_columns(sheet: Sheet, others: Sequence[Sheet]) -> bool:
    """Whether a table is a data dictionary: it lists the names of other tables' columns."""
    names = {headers.key(name) for other in others if other is not sheet for name in other.frame.columns}
    if not 0 < sheet.frame.height <= 2000 or sheet.role or headers.named_ends(sheet.frame.columns):
        return False
    for column in sheet.frame.get_columns()[:3]:
        cells = {headers.key(cell) for cell in as_text(column).drop_nulls()}
        if (
            len(cells & names) >= 2
            and 2 * len(cells & names) > len(cells)
            and not all(map(str.isdigit, cells))
        ):
            return True
    return False


def unrelated(sheets: Sequence[Sheet], parts: Sequence[Part | DataError]) -> list[bool]:
    """For each table, whether it shows no link of its own and names no node of the tables that do."""
    read = [part for part in parts if isinstance(part, Part)]
    linking = [part for part in read if part.edges is not None]
    if len(parts) < 2 or not any(sheet.bundled for sheet in sheets):
        return [False] * len(parts)

    def meets_others(part: Part) -> bool:
        ends = pl.concat([spread_sample(ids).alias("id") for ids in _ids(part)]).implode()
        return any(ids.is_in(ends).any() for other in read if other is not part for ids in _ids(other))

    held = [part for part in linking if not part.sheet.ends_by_place or meets_others(part)]

    def is_stray(part: Part | DataError) -> bool:
        if isinstance(part, DataError):
            return bool(linking) and isinstance(part, NoNetwork)
        return bool(held) and part in linking and part not in held

    return [sheet.bundled and is_stray(part) for sheet, part in zip(sheets, parts, strict=True)]


def _ids(part: Part) -> list[pl.Series]:
    listed = [] if part.nodes is None else [part.nodes["id"]]
    return listed + ([] if part.edges is None else [part.edges["source"], part.edges["target"]])
