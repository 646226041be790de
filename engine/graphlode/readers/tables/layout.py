"""Where a table starts among the rows of a text file or worksheet, and whether it has a header."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import permutations

import polars as pl

from graphlode.plurals import counted
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, shown
from graphlode.readers.tables import headers
from graphlode.readers.tables.declarations import apply_declarations, is_declaration
from graphlode.readers.tables.numerals import MISSING, looks_numeric
from graphlode.readers.tables.sides import pairing

Row = Sequence[str]
BLANKS = " \t\r\n\u00a0\u2007\u202f\u3000\u200b\ufeff"
_TITLE_ROWS = 30


@dataclass(frozen=True)
class Layout:
    titles: int
    """The number of rows above the table."""
    header: bool
    doubtful: bool = False
    """Nothing shows whether the first row is a header."""


def filled(row: Row) -> int:
    return sum(map(bool, row))


def extent(row: Row) -> int:
    """The row's length without empty cells at its end."""
    return next((position for position in range(len(row), 0, -1) if row[position - 1]), 0)


def find_layout(rows: Sequence[Row], options: ReadOptions) -> Layout:
    """`rows` are the first ones that are neither empty nor comments, with their cells trimmed."""
    titles = 0 if options.skip_rows is not None else _count_titles(rows, options)
    if options.header is not None:
        return Layout(titles, options.header)
    verdict = _is_header(rows[titles], rows[titles + 1 :], options)
    return Layout(titles, bool(verdict), verdict is None)


def _names_columns(row: Row, options: ReadOptions) -> bool:
    entities = [entity.rpartition("=")[0] or entity for entity in options.entities or ()]
    asked = [options.source, options.target, options.weight, options.node_id, *entities]
    keys = set(map(headers.key, row))
    if any(name and not name.isdecimal() and headers.key(name) in keys - {"none", ""} for name in asked):
        return True
    return any(map(is_declaration, row))


def _count_titles(rows: Sequence[Row], options: ReadOptions) -> int:
    if options.role == "adjacency":
        return 0
    body = rows[len(rows) // 2 :]
    width = Counter(map(len, body)).most_common(1)[0][0]
    for position, row in enumerate(rows[:_TITLE_ROWS]):
        known = _names_columns(row, options) or headers.named_ends(row) or "Vertex" in row[:1]
        known = (
            known
            or (position > 0 and _heads_nodes(row))
            or (not row[0] and heads_matrix(row, rows[position + 1 :]))
        )
        if (
            known
            and len(row) >= min(width, 2)
            and (position == 0 or _is_header(row, rows[position + 1 :], options))
        ):
            certain = len(headers.named(row, ("source", "target"))) == 2 or any(
                _stands_out(row, rows[position + 1 :], column) for column in range(min(len(row), 200))
            )
            if certain or all(
                filled(above) < filled(row) or len(above) != len(row) for above in rows[:position]
            ):
                return position
            break
    if max(map(filled, body)) < 2:
        return 0
    position = 0
    while position < min(len(rows) - 1, _TITLE_ROWS) and _is_title(
        rows[position], rows[position + 1 :], width
    ):
        position += 1
    return position


def _heads_nodes(row: Row) -> bool:
    return bool(
        headers.named(row, headers.NODE_IDS[:2])
        and headers.named(row, headers.NODE_TYPES + headers.NODE_NAMES)
    )


def _is_title(row: Row, below: Sequence[Row], width: int) -> bool:
    if filled(row) < 2:
        return not headers.named(row, headers.NODE_IDS)
    if len(row) == width or _recurs(row[:2], below) or all(map(looks_numeric, row[:2])):
        return False
    if len(row) == width - 1 and len(row) > 2:
        return False  # R leaves the column of row names out of the header.
    prose = row[0].endswith(":") or any(
        len(other) == width and _is_header(other, below[1:]) for other in below[:1]
    )
    numeric_body = all(looks_numeric(other[0]) for other in below[len(below) // 2 :])
    return prose or (numeric_body and not all(map(headers.is_column_word, row[:2])))


def _recurs(cells: Row, rows: Sequence[Row]) -> bool:
    wanted = set(cells) - {""}
    return any(not wanted.isdisjoint(row) for row in rows if row[: len(cells)] != cells)


def shared_names(rows: Iterable[str], columns: Iterable[str]) -> set[str]:
    return {name.casefold() for name in rows} & {name.casefold() for name in columns}


def heads_matrix(row: Row, below: Sequence[Row]) -> bool:
    """Whether the row names the same things as the first column does."""
    names = [other[0] for other in below]
    across = list(row[: extent(row)])
    if below and len(row) == len(below[0]):
        across = across[1:]
    if len(across) < 2 or not names or len(set(across)) < len(across) or len(set(names)) < len(names):
        return False
    if not row[0] and any(name and not looks_numeric(name) for name in names):
        return 2 * len(shared_names(names, across)) > min(len(names), len(across))
    corner_is_id = len(across) < extent(row) and looks_numeric(row[0]) and len(across) < 4
    complete = len(names) == len(across) or len(across) > len(names) >= 20
    numeric = all(
        not cell or cell in MISSING or looks_numeric(cell) for other in below[:5] for cell in other[1:]
    )
    return complete and numeric and not corner_is_id and set(names) <= set(across)


def _is_header(row: Row, below: Sequence[Row], options: ReadOptions | None = None) -> bool | None:
    if options and (_names_columns(row, options) or options.role == "matrix" and not looks_numeric(row[-1])):
        return True
    if heads_matrix(row, below) or (
        below and not row[0] and filled(row) == len(row) - 1 > 1 and _numbers(below)
    ):
        return True
    if options and options.role == "adjacency":
        return False
    ends = headers.named_ends(row)
    has_number = any(map(looks_numeric, row))
    recurs = _recurs(row[:3], below)
    if list(row) == [str(at) for at in range(len(row))] and below:  # How pandas heads unnamed columns.
        if not any(looks_numeric(other[0]) for other in below):
            return True
        return None if len(row) > 2 and any("." in other[-1] for other in below) else False
    if ends and any(_blends_in(row, below, row.index(end)) for end in ends):
        ends = None  # user1 and user2, above user3 and user4.
    if ends and not has_number and (not recurs or headers.key(ends[0]) in ("source", "from", "src")):
        return True
    if recurs:
        return bool(not has_number and filled(row) == sum(map(headers.is_column_word, row)) > 2)
    if any(_stands_out(row, below, column) for column in range(min(len(row), 200))):
        alike = sum(_blends_in(row, below, column) for column in range(min(len(row), 200)))
        if not alike or 2 * sum(map(headers.is_column_word, row)) >= filled(row) - alike:
            return True
        return True if 3 * alike < filled(row) else None
    if has_number:
        return False
    if 2 * sum(map(headers.is_column_word, row)) >= filled(row):
        return True
    if row[0].startswith(("#", "%")) and not any(other[0].startswith(row[0][0]) for other in below):
        return True
    paired = next((pair for pair in permutations(row[:30], 2) if pairing(*pair, row)), None)
    if paired and not any(headers.words(other[0])[:1] == headers.words(row[0])[:1] for other in below):
        return True if below and len(paired[0]) > 3 and paired[0] != paired[1] else None
    return None


def _numbers(rows: Sequence[Row]) -> bool:
    return all(not cell or looks_numeric(cell) for row in rows[:5] for cell in row[1:])


def _stands_out(row: Row, below: Sequence[Row], column: int) -> bool:
    """Whether a word heads a column of numbers, dates or other values that all have digits."""
    cell = row[column]
    if cell in MISSING or looks_numeric(cell):
        return False
    values = [other[column] for other in below[:100] if len(other) > column and other[column] not in MISSING]
    if values and sum(map(looks_numeric, values)) >= 0.8 * len(values):
        return True
    return (
        len(values) >= 4 and not re.search(r"\d", cell) and all(re.search(r"\d", value) for value in values)
    )


def _blends_in(row: Row, below: Sequence[Row], column: int) -> bool:
    """Whether a cell is a number over numbers, or differs only in its digits from a value under it."""
    cell, values = row[column], [other[column] for other in below[:100] if len(other) > column]
    if looks_numeric(cell):
        return any(map(looks_numeric, values))
    shape = re.sub(r"\d+", "0", cell)
    return "0" in shape and any(re.sub(r"\d+", "0", value) == shape for value in values)


def column_names(header: Row, width: int) -> list[str]:
    """Distinct names. A column without one is called by its number."""
    names: dict[str, None] = {}
    for position in range(width):
        name = (
            unicodedata.normalize("NFC", " ".join(header[position].split())) if position < len(header) else ""
        )
        name = name or f"column {position + 1}"
        if name.startswith("^") and name.endswith("$") or name == "*":
            name = f"({name})"  # polars would take it for a pattern.
        while name in names:
            name = f"{name} ({position + 1})"
        names[name] = None
    return list(names)


def settle(sheet: Sheet, rows: Sequence[Row], layout: Layout) -> None:
    """Report the layout, and clear the table of empty rows, empty columns and repeats of its header."""
    first = rows[layout.titles]
    sheet.guessed["header"] = sheet.named
    if layout.titles:
        title = shown(" ".join(filter(None, rows[0])))
        lines = counted(layout.titles, "line")
        message = f"{sheet.name}: {lines} above the table left out as a title, from {title}."
        sheet.report.count("title_rows", layout.titles, f"{message} --skip-rows sets where the table starts.")
    if layout.doubtful and not sheet.named:
        sheet.warn(
            f"the first row, {shown(', '.join(first))}, is read as data. If it is a header, say --header yes."
        )
    elif layout.header and not (headers.named_ends(first) or any(map(headers.is_column_word, first))):
        sheet.note(
            f"the first row, {shown(', '.join(first))}, is read as a header; --header no reads it as data."
        )
    frame = sheet.frame
    if all(column.has_nulls() for column in frame):
        empty = frame.select(pl.all_horizontal(pl.all().is_null())).to_series()
        if empty.any():
            sheet.note(f"empty rows are skipped ({empty.sum():,}).")
            sheet.keep(~empty)
    if layout.header and filled(first) > 1 and first[0] and (sheet.frame[:, 0] == first[0]).any():
        same = [column == cell for column, cell in zip(sheet.frame, first, strict=False) if cell]
        repeats = pl.select(pl.all_horizontal(same)).to_series()
        sheet.leave_out("repeated_headers", repeats, "for repeating the header")
    unused = [
        column.name
        for position, column in enumerate(sheet.frame, 1)
        if column.name == f"column {position}" and 0 < column.null_count() == len(column)
    ]
    if len(unused) < sheet.frame.width:
        sheet.frame = sheet.frame.drop(unused)
    if sheet.named:
        apply_declarations(sheet)


def trimmed(frame: pl.DataFrame) -> pl.DataFrame:
    """Cells without blanks around them, and null where that leaves nothing."""
    cell = pl.all().str.strip_chars(BLANKS)
    return frame.select(pl.when(cell != "").then(cell))
