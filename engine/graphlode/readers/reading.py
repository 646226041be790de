"""From what the user gave to files and their sheets. `read_tables` goes on to a network's tables."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from graphlode.control import Control
from graphlode.errors import DataError
from graphlode.network.tables import Report, Tables
from graphlode.readers.bytes.decoding import compose_accents
from graphlode.readers.bytes.files import File, Workspace, plain_files
from graphlode.readers.bytes.members import is_prose, may_be_data
from graphlode.readers.detecting import detect_format, read_file
from graphlode.readers.formats.common.frames import library_of, read_object
from graphlode.readers.options import ReadOptions, overridden
from graphlode.readers.sheet import NoNetwork, Sheet
from graphlode.readers.tables.combine import combine
from graphlode.readers.tables.interpreting import parts_of
from graphlode.readers.tables.part import Part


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


def _files_of(item: Input, workspace: Workspace) -> list[File]:
    assert item.path
    if not os.fsdecode(item.value):
        raise DataError("No file was given.")
    with _naming(item.name):
        return plain_files(item.path, item.name, item.options.member, workspace)


def _sheets_of(file: File, options: ReadOptions) -> tuple[list[Sheet], ReadOptions]:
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


def _stray_files(files: Sequence[File]) -> list[File]:
    """Those of several files that say something about the data, and hold none."""
    strays = [
        file
        for file in files
        if not may_be_data(file.name) or (file.suffix in ("", ".txt") and is_prose(file.head(4096)))
    ]
    return strays if len(strays) < len(files) else []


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
                found += [Opened(item, file, [], item.options) for file in _files_of(item, workspace)]
        except DataError as error:
            found.append(Opened(item, None, [], item.options, error))
    files = [each.file for each in found if each.file and not (each.options.role or each.options.member)]
    strays = _stray_files(files)
    workspace.passed_over += [file.name for file in strays]
    others: list[Opened] = []
    for each in found:
        if each.file in strays:
            continue
        try:
            if each.file:
                each.sheets, each.options = _sheets_of(each.file, each.options)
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


def _passing_report(files: Sequence[str], tables: Sequence[str]) -> Report:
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
    tables: list[tuple[Sheet, ReadOptions]] = []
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
        [part for part in parts if isinstance(part, Part)], _passing_report(workspace.passed_over, unused)
    )
