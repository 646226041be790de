"""From sheets to their parts of a network: which holds what, and which has nothing to do with the rest."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from graphlode.control import Control, checkpoint
from graphlode.dicts import Keywords
from graphlode.errors import DataError
from graphlode.readers.options import NONE, ReadOptions
from graphlode.readers.sheet import SAMPLE_ROWS, Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.edge_table import edge_part
from graphlode.readers.tables.exported import exported_part, rows_lost
from graphlode.readers.tables.kinds_of_ends import warn_of_two_kinds
from graphlode.readers.tables.matrix import matrix_part
from graphlode.readers.tables.node_table import node_part
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.roles import describes_nodes, guess_role, has_plain_ends, surely_links
from graphlode.readers.tables.strays import describes_columns, unrelated
from graphlode.readers.tables.titles import apply_titles
from graphlode.readers.tables.wide import wide_part

Table = tuple[Sheet, ReadOptions]


def parts_of(tables: Sequence[Table], control: Control | None = None) -> list[Part | DataError | None]:
    """Each table's share of the network, or why it has none, or None if it is about something else."""
    sheets = [sheet for sheet, _ in tables]
    used = [table for table in tables if table[1].role or not describes_columns(table[0], sheets)] or tables
    parts = _parts(used, control)
    strays = unrelated([sheet for sheet, _ in used], parts)
    kept = [(table, part) for table, part, stray in zip(used, parts, strays, strict=True) if not stray]
    read = [(part, options) for (_, options), part in kept if isinstance(part, Part)]
    apply_titles(read)
    for part, _ in read:
        warn_of_two_kinds(part)
    by_sheet = {id(sheet): part for (sheet, _), part in kept}
    return [by_sheet.get(id(sheet)) for sheet in sheets]


def _parts(tables: Sequence[Table], control: Control | None) -> list[Part | DataError]:
    """Edges come first, as they explain the nodes."""
    _assign_roles(tables)
    parts: dict[int, Part | DataError] = {}
    ends = pl.Series(dtype=pl.String)

    def turn(position: int) -> tuple[bool, bool]:
        sheet, options = tables[position]
        plain = len(tables) == 1 or has_plain_ends(sheet, options) or surely_links(sheet)
        return sheet.role == "nodes", not plain

    for position in sorted(range(len(tables)), key=turn):
        sheet, options = tables[position]
        checkpoint(control, f"Checking the columns of {sheet.name}")
        if (
            len(ends)
            and turn(position) == (False, True)
            and not options.role
            and describes_nodes(sheet, ends)
        ):
            sheet.role = "nodes"
            sheet.note("read as a node table, since it lists the nodes once each; --role edges changes that.")
        try:
            part = parts[position] = _part_of(sheet, _own_options(sheet, options, tables), ends)
        except DataError as error:
            parts[position] = error
            continue
        if part.edges is not None and len(tables) > 1:
            some = part.edges.gather_every(part.edges.height // SAMPLE_ROWS + 1)
            ends = pl.concat([ends, some["source"], some["target"]]).unique()
    return [parts[position] for position in range(len(tables))]


def _assign_roles(tables: Sequence[Table]) -> None:
    maybe_edges = [sheet for sheet, options in tables if (sheet.role or options.role) != "nodes"]
    for sheet, options in tables:
        beside = any(other is not sheet for other in maybe_edges)
        sheet.role = guess_role(sheet, options, beside_edges=beside)


def _own_options(sheet: Sheet, options: ReadOptions, tables: Sequence[Table]) -> ReadOptions:
    """One option may serve several tables, of which only some have the columns that it names."""

    def has(table: Sheet, entity: str) -> bool:
        return bool(headers.find(table.frame.columns, entity.partition("=")[0]))

    entities = options.entities or ()
    linking = [other for other, _ in tables if other.role != "nodes"]
    own = [e for e in entities if has(sheet, e) or not any(has(other, e) for other, _ in tables)]
    changes: Keywords = {"entities": own} if entities else {}
    for option in ("time", "end_time", "weight", "label", "only"):
        wanted = getattr(options, option)
        if wanted and not has(sheet, wanted) and any(has(other, wanted) for other in linking):
            changes[option] = None if option in ("only", "label") else NONE
    return replace(options, **changes)


def _part_of(sheet: Sheet, options: ReadOptions, ends: pl.Series) -> Part:
    if exported := exported_part(sheet, options):
        return exported
    if sheet.role == "nodes":
        return node_part(sheet, options, ends)
    if sheet.role == "matrix":
        return matrix_part(sheet, options)
    part = wide_part(sheet, options) if options.entities else edge_part(sheet, options)
    part.rows_lost = rows_lost(sheet)
    return part
