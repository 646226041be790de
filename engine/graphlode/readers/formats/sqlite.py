"""SQLite databases, opened read-only. Foreign keys say which tables are nodes and which are edges."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from graphlode.errors import DataError, suggest
from graphlode.network.tables import Report
from graphlode.readers import limits
from graphlode.readers.bytes.files import PREVIEW_ROWS, File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import typed_column
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import NoNetwork, Sheet, numbered
from graphlode.readers.tables import headers
from graphlode.readers.tables.ends import plainly_named_ends
from graphlode.readers.tables.layout import column_names
from graphlode.readers.tables.sides import side_of

_TABLES = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND name NOT GLOB 'sqlite_*'"
"""Views and virtual tables run code of the file's choosing, so only stored tables are read."""


class _Key(NamedTuple):
    """A foreign key of one column."""

    column: str
    table: str
    other_column: str


def read_sqlite(file: File, options: ReadOptions) -> list[Sheet]:
    try:
        with closing(_connect(file)) as database:
            titles = [title for (title,) in database.execute(_TABLES)]
            if len(titles) > limits.ARCHIVE_MEMBERS:
                raise DataError(
                    f"{file.name} holds more than {limits.ARCHIVE_MEMBERS:,} tables, which is the limit."
                )
            keys = {title: _foreign_keys(database, title, titles) for title in titles}
            tables = {
                title: _table(database, title, file, len(titles)) for title in _chosen(titles, file, options)
            }
    except (sqlite3.Error, UnicodeError) as error:
        raise DataError(f"{file.name} cannot be read as a SQLite database: {error}.") from error
    sheets = []
    for title, sheet in tables.items():
        sheet.guessed["sheet"], sheet.siblings = title, titles
        sheet.bundled = len(titles) > 1
        if sheet.frame.height:
            told = options.role or options.source or options.target or options.entities
            sheets += [sheet] if told else _by_keys(sheet, title, keys)
    if not sheets:
        raise NoNetwork(f"{file.name} has no table with rows.")
    return sheets


def _connect(file: File) -> sqlite3.Connection:
    path, mode = file.path.absolute(), "immutable=1"
    log = path.with_name(path.name + "-wal")
    if log.is_file():  # Its latest rows are in the log, and reading that writes beside it. So read a copy.
        path, mode = file.workspace.new_path(), "mode=ro"
        shutil.copyfile(file.path, path)
        shutil.copyfile(log, path.with_name(path.name + "-wal"))
    database = sqlite3.connect(f"{path.as_uri()}?{mode}", uri=True)
    database.text_factory = lambda text: text.decode(errors="backslashreplace")
    database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.LINE_BYTES)
    for setting in ("trusted_schema = OFF", "cell_size_check = ON", "query_only = ON"):
        database.execute(f"PRAGMA {setting}")
    return database


def _chosen(titles: list[str], file: File, options: ReadOptions) -> list[str]:
    wanted = options.sheet
    if wanted is None:
        return titles
    if found := headers.find(titles, wanted):
        return [found]
    raise DataError(f"{file.name} has no table {wanted!r}. {suggest(wanted, titles)}")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _table(database: sqlite3.Connection, title: str, file: File, table_count: int) -> Sheet:
    name = f"{file.name}[{title}]" if table_count > 1 else file.name
    # Generated columns are not listed here, so none of the file's own expressions is ever run.
    columns = [column for (column,) in database.execute("SELECT name FROM pragma_table_info(?)", [title])]
    cursor = database.execute(f"SELECT {', '.join(map(_quoted, columns))} FROM {_quoted(title)}")
    rows: list[tuple[object, ...]] = []
    while batch := cursor.fetchmany(PREVIEW_ROWS):
        file.checkpoint()
        rows += batch
        if len(rows) * len(columns) > limits.SHEET_CELLS:
            raise DataError(f"{name} holds more than {limits.SHEET_CELLS:,} cells, which is the limit.")
        if file.workspace.previewing and len(rows) == PREVIEW_ROWS:
            file.workspace.cut_short = True
            break
    names = column_names(columns, len(columns))
    frame = pl.DataFrame([typed_column(column, [row[at] for row in rows]) for at, column in enumerate(names)])
    return Sheet(name, frame, numbered(len(rows)), unit="row", title=title)


def _foreign_keys(database: sqlite3.Connection, title: str, titles: list[str]) -> list[_Key]:
    spellings = {name.lower(): name for name in titles}
    query = """SELECT "from", "table",
        coalesce("to", (SELECT name FROM pragma_table_info(reference."table") WHERE pk = 1))
        FROM pragma_foreign_key_list(?) AS reference GROUP BY id HAVING count(*) = 1 ORDER BY id DESC"""
    return [
        _Key(column, spellings[table.lower()], other)
        for column, table, other in database.execute(query, [title])
        if table.lower() in spellings and other
    ]


def _by_keys(sheet: Sheet, title: str, keys: dict[str, list[_Key]]) -> list[Sheet]:
    """A table that others refer to is nodes, with an edge for each reference of its own.

    One that only refers to others is the edges between the first two of those.
    """

    def column(name: str) -> str | None:
        return headers.find(sheet.frame.columns, name)

    own = {name: key.table for key in keys[title] if (name := column(key.column))}
    referred = [column(key.other_column) for others in keys.values() for key in others if key.table == title]
    if not any(referred) and len(own) > 1:
        ends = plainly_named_ends(sheet, list(own)) or sorted(list(own)[:2], key=side_of)
        sheet.id_spaces, sheet.role = own, "edges"
        sheet.fixed = dict(zip(("source", "target"), ends, strict=True))
        return [sheet]
    id_column = next(filter(None, referred), None) or (own and column("id"))
    if not id_column:
        sheet.id_spaces = own
        return [sheet]
    sheet.role, sheet.fixed, sheet.id_spaces = "nodes", {"node_id": id_column}, {id_column: title}
    sheets = []
    for name, other in own.items():
        label = "_".join(word for word in headers.words(name) if word != "id") or other
        ends_frame = sheet.frame.select(source=id_column, target=name, label=pl.lit(label))
        edges = replace(
            sheet, frame=ends_frame, role="edges", report=Report(), offers=[], guessed=sheet.guessed.copy()
        )
        edges.fixed = {"source": "source", "target": "target"}
        edges.id_spaces = {"source": title, "target": other}
        edges.keep(ends_frame["target"].is_not_null())
        sheets += [edges] if edges.frame.height else []
    return [*sheets, sheet]


FORMAT = Format("SQLite", read_sqlite, magic=(b"SQLite format 3\0",), parsed_in_python=False)
