"""From what the user gave to sheets, and from sheets to a network's tables."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from graphlode.control import Control, checkpoint
from graphlode.errors import DataError
from graphlode.network.tables import Tables
from graphlode.readers.columns import guess_role, has_plain_ends
from graphlode.readers.combine import combine
from graphlode.readers.edge_table import edge_part
from graphlode.readers.files import File, Workspace, plain_files
from graphlode.readers.formats import detect_format, read_file
from graphlode.readers.frames import library_of, read_object
from graphlode.readers.matrix import matrix_part
from graphlode.readers.node_table import node_part
from graphlode.readers.options import ReadOptions, overridden
from graphlode.readers.part import Part
from graphlode.readers.sheet import Sheet
from graphlode.readers.wide import wide_part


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
        return self.options.display_name or (self.path.name if self.path else "")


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
    with _naming(item.name):
        return plain_files(item.path, item.name, item.options.member, workspace)


def sheets_of(file: File, options: ReadOptions) -> tuple[list[Sheet], ReadOptions]:
    """The file's sheets, and its options with what its name and content add to them."""
    with _naming(file.name):
        format_name = options.format or detect_format(file)
        options = replace(options, format=format_name)
        if file.suffix == ".adjlist" and options.role is None:
            options = replace(options, role="adjacency")
        return read_file(file, format_name, options), options


def assign_roles(sheets: Sequence[tuple[Sheet, ReadOptions]]) -> None:
    plain = [sheet.role == "edges" or has_plain_ends(sheet, options) for sheet, options in sheets]
    for (sheet, options), is_edges in zip(sheets, plain, strict=True):
        beside_edges = (
            len(sheets) > 1
            and not is_edges
            and (any(plain) or any(o.role != "nodes" for s, o in sheets if s is not sheet))
        )
        sheet.role = guess_role(sheet, options, beside_edges=beside_edges)


def part_of(sheet: Sheet, options: ReadOptions) -> Part:
    if sheet.role == "nodes":
        return node_part(sheet, options)
    if sheet.role == "matrix":
        return matrix_part(sheet, options)
    return wide_part(sheet, options) if options.entities else edge_part(sheet, options)


def read_tables(inputs: Sequence[Input], control: Control | None = None) -> Tables:
    sheets: list[tuple[Sheet, ReadOptions]] = []
    with closing(Workspace(control)) as workspace:
        for item in inputs:
            if item.path is None:
                sheets += [(sheet, item.options) for sheet in read_object(item.value, item.name)]
                continue
            for file in files_of(item, workspace):
                found, options = sheets_of(file, item.options)
                sheets += [(sheet, options) for sheet in found]
    assign_roles(sheets)
    parts = []
    for sheet, options in sheets:
        checkpoint(control, f"Checking the columns of {sheet.name}")
        parts.append(part_of(sheet, options))
    return combine(parts, workspace.notes)
