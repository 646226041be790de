"""From what the user gave to sheets, and from sheets to a network's tables."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from graphlode.control import Control, checkpoint
from graphlode.dicts import Keywords
from graphlode.errors import DataError
from graphlode.network.tables import Report, Tables
from graphlode.readers.bytes.decoding import compose_accents
from graphlode.readers.bytes.files import File, Workspace, plain_files
from graphlode.readers.bytes.members import is_prose, may_be_data
from graphlode.readers.detecting import detect_format, read_file
from graphlode.readers.formats.common.frames import library_of, read_object
from graphlode.readers.options import NONE, ReadOptions, overridden
from graphlode.readers.sheet import SAMPLE_ROWS, NoNetwork, Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.combine import combine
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


@dataclass(frozen=True)
class Input:
    """A path, a frame or a graph, with the options for it."""

    value: Any
    options: ReadOptions

    @property
    def path(self) -> Path | None:
        return None if library_of(self.value) else Path(os.path.expanduser(os.fsdecode(self.value)))  # noqa: PTH111

    @property
    def name(self) -> str:
        return self.options.display_name or (self.path.name or self.path.resolve().name if self.path else "")


def list_inputs(data: Any, nodes: Any, options: ReadOptions) -> list[Input]:
    inputs = [*_inputs(data, options), *_inputs(nodes, replace(options, role="nodes"))]
    if not inputs:
        raise DataError("No file was given.")
    return inputs


def _inputs(given: Any, options: ReadOptions) -> Iterator[Input]:
    if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], Mapping | ReadOptions):
        yield from _inputs(given[0], overridden(options, ReadOptions.of(given[1])))
    elif isinstance(given, list | tuple):
        for item in given:
            yield from _inputs(item, options)
    elif isinstance(given, str | os.PathLike) or library_of(given):
        yield Input(given, options)
    elif given is not None:
        raise DataError(
            f"A network cannot be read from {type(given).__name__}. "
            "Give a path, a name, a data frame, a NetworkX graph, or a list of those."
        )


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DataError(f"{name} cannot be read: {error.strerror or error}.") from error


def files_of(item: Input, workspace: Workspace) -> list[File]:
    assert item.path
    if not os.fsdecode(item.value):
        raise DataError("No file was given.")
    with _naming(item.name):
        return plain_files(item.path, item.name, item.options.member, workspace)


def sheets_of(file: File, options: ReadOptions) -> tuple[list[Sheet], ReadOptions]:
    """The file's sheets, and its options with what its name and content add to them."""
    with _naming(file.name):
        format_name = options.format or detect_format(file)
        options = replace(options, format=format_name)
        if file.suffix == ".adjlist" and options.role is None:
            options = replace(options, role="adjacency")
        sheets = read_file(file, format_name, options)
    for sheet in sheets:
        if sheet.export is None:
            compose_accents(sheet)
        if len(sheets) == 1 and "directed" not in sheet.fixed and sheet.export is None:
            sheet.title = sheet.title or file.title
        sheet.bundled |= file.member is not None
        sheet.bundled &= not (options.role or options.source or options.target)
    return sheets, options


def stray_files(files: Sequence[File]) -> list[File]:
    """Those of several files that say something about the data, and hold none."""
    strays = [
        file
        for file in files
        if not may_be_data(file.name) or (file.suffix in ("", ".txt") and is_prose(file.head(4096)))
    ]
    return strays if len(strays) < len(files) else []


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
        sheet.role = guess_role(sheet, options, alone=not beside, beside_edges=beside)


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


@dataclass
class Opened:
    """One file, frame or graph of an input, with its sheets or the reason why it has none."""

    item: Input
    file: File | None
    sheets: list[Sheet]
    options: ReadOptions
    error: DataError | None = None


def open_inputs(inputs: Sequence[Input], workspace: Workspace) -> Iterator[Opened]:
    """The files that are not data are left out, and listed in the workspace."""
    found: list[Opened] = []
    for item in inputs:
        try:
            if item.path is None:
                found.append(Opened(item, None, read_object(item.value, item.name), item.options))
            else:
                found += [Opened(item, file, [], item.options) for file in files_of(item, workspace)]
        except DataError as error:
            found.append(Opened(item, None, [], item.options, error))
    files = [each.file for each in found if each.file and not (each.options.role or each.options.member)]
    strays = stray_files(files)
    workspace.passed_over += [file.name for file in strays]
    others: list[Opened] = []
    for each in found:
        if each.file in strays:
            continue
        try:
            if each.file:
                each.sheets, each.options = sheets_of(each.file, each.options)
        except DataError as error:
            each.error = error
        if isinstance(each.error, NoNetwork) and each.file and each.file.member and not each.options.member:
            others.append(each)
        else:
            yield each
    if any(each.sheets for each in found):
        workspace.passed_over += [each.file.name for each in others if each.file]
    else:
        yield from others


def passing_report(files: Sequence[str], tables: Sequence[str]) -> Report:
    report = Report()
    if files:
        report.notes.append(f"Not read, since they are not nodes or edges: {', '.join(files)}.")
    if tables:
        report.warnings.append(
            f"Not read, since nothing links them to the other tables: {', '.join(tables)}. "
            "To read one, give it by itself or say what it holds with --role."
        )
    return report


def read_tables(inputs: Sequence[Input], control: Control | None = None) -> Tables:
    tables: list[Table] = []
    with closing(Workspace(control)) as workspace:
        for opened in open_inputs(inputs, workspace):
            if opened.error:
                raise opened.error
            tables += [(sheet, opened.options) for sheet in opened.sheets]
    parts = parts_of(tables, control)
    if error := next((part for part in parts if isinstance(part, DataError)), None):
        raise error
    unused = [sheet.name for (sheet, _), part in zip(tables, parts, strict=True) if part is None]
    return combine(
        [part for part in parts if isinstance(part, Part)], passing_report(workspace.passed_over, unused)
    )
