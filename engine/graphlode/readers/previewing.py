"""A first look at files: their first rows, and how they would be read."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from typing import NamedTuple, TypedDict

import polars as pl

from graphlode.dicts import Keywords
from graphlode.errors import DataError
from graphlode.readers.bytes.files import Workspace
from graphlode.readers.options import ReadOptions, given_options
from graphlode.readers.outline import Outline, outline_of
from graphlode.readers.reading import Input, Opened, open_inputs
from graphlode.readers.sheet import NoNetwork, Offer, Sheet
from graphlode.readers.tables.combine import combine
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.interpreting import parts_of
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.proposals import propose, propose_entities

_ROWS = 8


class TablePreview(TypedDict):
    """How one file, archive member or worksheet would be read."""

    path: str | None
    name: str
    format: str | None
    role: str | None
    """One of the `role` option's choices, or "graph" for a file that holds both nodes and edges."""
    options: Keywords
    """The options that select this table from its path, with any that were given."""
    guessed: Keywords
    error: str | None
    stray: bool
    """It came with others and has nothing to do with them. In an archive, it is passed over."""
    columns: list[str]
    node_columns: list[str]
    rows: list[list[str | None]]
    sheets: list[str]
    notes: list[str]
    warnings: list[str]
    offers: list[Offer]


class Preview(TypedDict):
    tables: list[TablePreview]
    passed_over: list[str]
    """The files that hold no table at all, such as a README."""
    outline: Outline | None
    """What the readable tables would give together."""
    error: str | None
    """Why they do not fit together, if they do not."""


class _Found(NamedTuple):
    entry: TablePreview
    sheets: list[Sheet]
    options: ReadOptions


def preview_inputs(inputs: Sequence[Input]) -> Preview:
    with closing(Workspace(previewing=True)) as workspace:
        opened = list(open_inputs(inputs, workspace))
    found = [table for each in opened for table in _tables(each)]
    parts = parts_of([(sheet, options) for _, sheets, options in found for sheet in sheets])
    usable = [part for part in parts if isinstance(part, Part)]
    unread = {each.file.name for each in opened if each.file and isinstance(each.error, NoNetwork)}
    remaining = iter(parts)
    for entry, sheets, options in found:
        if sheets:
            _describe(entry, sheets, options, remaining, [part for part in usable if part.edges is None])
    for entry, _, _ in found if usable else ():
        entry["stray"] |= entry["name"] in unread
    preview = Preview(
        tables=[each.entry for each in found], passed_over=workspace.passed_over, outline=None, error=None
    )
    try:
        if usable:
            preview["outline"] = outline_of(combine(usable), complete=not workspace.cut_short)
    except DataError as error:
        preview["error"] = str(error)
    return preview


def _tables(opened: Opened) -> Iterator[_Found]:
    item, file, sheets = opened.item, opened.file, opened.sheets
    given = replace(item.options, member=file.member) if file else item.options
    if not sheets or "sheet" not in sheets[0].guessed:
        entry = _entry(item, file.name if file else sheets[0].name if sheets else item.name, given, sheets)
        entry["error"] = str(opened.error) if opened.error else None
        yield _Found(entry, sheets, opened.options)
        return
    for title in dict.fromkeys(sheet.guessed["sheet"] for sheet in sheets):
        own = [sheet for sheet in sheets if sheet.guessed["sheet"] == title]
        role = own[0].role if opened.options.format == "xlsx" else None
        selected = replace(given, sheet=title, role=given.role or role)
        yield _Found(_entry(item, own[0].name, selected, own), own, opened.options)


def _entry(item: Input, name: str, given: ReadOptions, sheets: list[Sheet]) -> TablePreview:
    start = pl.DataFrame([as_text(column) for column in sheets[0].frame.head(_ROWS)] if sheets else [])
    return TablePreview(
        path=str(item.path) if item.path else None,
        name=name,
        format=given.format,
        role=given.role,
        options=given_options(given),
        guessed={},
        error=None,
        stray=False,
        columns=start.columns,
        node_columns=sheets[-1].frame.columns if len(sheets) > 1 else [],
        rows=[list(row) for row in start.rows()],
        sheets=[],
        notes=[],
        warnings=[],
        offers=[],
    )


def _describe(
    entry: TablePreview,
    sheets: list[Sheet],
    options: ReadOptions,
    parts: Iterator[Part | DataError | None],
    node_tables: list[Part],
) -> None:
    first = sheets[0]
    entry["format"] = options.format
    entry["role"] = "graph" if "directed" in first.fixed or len(sheets) > 1 else first.role
    for sheet in sheets:
        part = next(parts)
        if part is None:
            entry["stray"] = len(sheets) == 1
            continue
        if isinstance(part, DataError):
            entry["error"] = entry["error"] or str(part)
            if sheet.role == "edges" and "source" not in sheet.guessed and not options.entities:
                with suppress(DataError):
                    propose_entities(sheet)
        else:
            propose(part, options, node_tables)
        entry["sheets"] = sheet.siblings
        entry["guessed"] |= sheet.guessed
        entry["notes"] += sheet.report.notes
        entry["warnings"] += sheet.report.warnings
        entry["offers"] += sheet.offers
    entry["guessed"] = entry["options"] | entry["guessed"] | {"format": options.format, "role": first.role}
