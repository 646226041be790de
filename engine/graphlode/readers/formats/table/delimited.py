"""CSV, TSV and space-separated tables. A sample of lines settles the delimiter and the header."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import polars as pl

from graphlode.errors import DataError
from graphlode.network.tables import Report
from graphlode.readers import limits
from graphlode.readers.bytes.decoding import Text, decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.table import conventions
from graphlode.readers.formats.table.body import Body, read_by_line, read_directly
from graphlode.readers.formats.table.dialect import (
    MARKERS,
    SPACE,
    QuoteError,
    comment_pattern,
    guess_delimiter,
)
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import NoNetwork, Sheet
from graphlode.readers.tables.declarations import is_declaration
from graphlode.readers.tables.layout import Layout, column_names, extent, find_layout, settle
from graphlode.readers.tables.numerals import looks_numeric
from graphlode.readers.tables.zones import declared_zone

_SAMPLE_ROWS = 500
_SAMPLE_CHARACTERS = 2**20
_SAMPLE_LINE = 2**16


def read_delimited(file: File, options: ReadOptions) -> list[Sheet]:
    report = Report()
    text = decoded(file, options.encoding, report, only_start=file.workspace.previewing)
    skipped = options.skip_rows or 0
    lines = list(_sample_lines(text, skipped, file.name))
    if options.delimiter is None and conventions.has_double_colons(lines):
        return read_delimited(conventions.with_tabs(file), replace(options, delimiter="tab"))
    declared = re.fullmatch(r'"?sep=(.)"?[,;\t]*\s*', lines[0]) if lines else None
    if declared:
        skipped, lines = skipped + 1, lines[1:]
    delimiter = options.delimiter or (declared[1] if declared else _delimiter(file, lines, options))
    body = Body(file, text, delimiter, comment_pattern(options.comment, delimiter), skipped + 1, [])
    if not options.comment and delimiter == SPACE and not _has_hashtags(lines):
        body.comment = r"^(?:#|%|//)"
    try:
        return _read(replace(body), lines, options, report)
    except QuoteError as error:
        if any('\\"' in line for line in text.lines()):  # As Spark and MySQL write them.
            with suppress(QuoteError):
                return _read(replace(body, quotes="backslashed"), lines, options, report)
        if delimiter != "\t":
            raise
        # Most programs that write tabs quote nothing, so a value may start with a quote.
        report.warnings.append(
            f"{file.name}: quotes are read as text, since line {error.line} leaves one open."
        )
        return _read(replace(body, quotes="text"), lines, options, report)


def _delimiter(file: File, lines: list[str], options: ReadOptions) -> str:
    rows = [line.strip() for line in lines if line.strip() and not line.startswith(MARKERS)]
    if options.role == "adjacency":  # Its rows have no common width, and its names may hold spaces.
        return next((mark for mark in "\t;," if any(mark in row for row in rows)), SPACE)
    if file.workspace.loose_header and rows:
        header, mark = file.workspace.loose_header
        if rows[0].count(mark) >= len(header) - 1 > 0:
            return mark
    return guess_delimiter(lines, options.role == "nodes")


def _read(body: Body, lines: list[str], options: ReadOptions, report: Report) -> list[Sheet]:
    file, text, delimiter = body.file, body.text, body.delimiter
    starts, rows, comments = _sample_rows(body, len(lines), tight_comments=not options.comment)
    if not rows:
        raise NoNetwork(f"{file.name} has no rows." if lines else f"{file.name} is empty.")

    layout, (loose, _) = find_layout(rows, options), file.workspace.loose_header or ([], "")
    if len(loose) != len(rows[0]) or any(map(is_declaration, rows[0])):
        loose = []
    elif options.header is None:
        layout = Layout(0, header=False)
    table = rows[layout.titles :]
    preamble = [comment for line, comment in comments if line < starts[layout.titles]]
    header = (
        table[0]
        if layout.header
        else loose or conventions.commented_header(preamble, table, delimiter, options)
    )
    first = layout.titles + layout.header
    body.first_line = starts[first] if first < len(rows) else starts[-1] + 1 + "".join(rows[-1]).count("\n")
    body.names = _names(file, header, rows[first:], options)

    direct = read_directly(body) if options.role != "adjacency" else None
    sheet = direct or read_by_line(body, open_ended=options.role == "adjacency")
    sheet.report.warnings[:0] = report.warnings
    sheet.named, sheet.plain_ascii = bool(header), text.ascii
    sheet.usual_decimal = None if delimiter == ";" else "."
    sheet.guessed |= {
        "encoding": text.encoding,
        "delimiter": {"\t": "tab", SPACE: "space"}.get(delimiter, delimiter),
    }
    _drop_comments(sheet, body, options, unfiltered=direct is not None)
    settle(sheet, rows, layout)
    if not header:
        conventions.expand_dictionaries(sheet)
        if options.delimiter is None:
            _warn_of_rival_delimiter(sheet, table, delimiter)
    conventions.apply_preamble(sheet, preamble)
    conventions.strip_single_quotes(sheet)
    above = [*preamble, *(" ".join(row) for row in rows[: layout.titles])]
    sheet.time_zone = declared_zone("\n".join(above))
    conventions.split_edge_names(sheet)
    # Neo4j's importer may have a header in a file of its own, before the files with the rows.
    if layout.header:
        file.workspace.loose_header = (header, delimiter) if sheet.fixed and sheet.frame.is_empty() else None
    return conventions.split_nodes_from_edges(sheet)


def _warn_of_rival_delimiter(sheet: Sheet, rows: list[list[str]], delimiter: str) -> None:
    """Without a header, only the user can tell which of two marks that are in every row parts the fields."""
    for mark in ",;| ":
        rival = mark != delimiter and (mark != " " or all("://" in row[0] for row in rows))
        if rival and all(mark in "".join(row[:2]) for row in rows):
            sheet.warn(
                f"{delimiter!r} parts the fields, though each row has {mark!r} too; --delimiter changes that."
            )
            return


def _sample_lines(text: Text, skipped: int, name: str) -> Iterator[str]:
    size = rows = 0
    for number, line in enumerate(islice(text.lines(), skipped, skipped + 100 * _SAMPLE_ROWS), skipped + 1):
        limits.check_line(line, name, number)
        yield line[:_SAMPLE_LINE]
        size += len(line)
        rows += bool(line.strip()) and not line.startswith(("# ", "% "))
        if rows >= _SAMPLE_ROWS or (size > _SAMPLE_CHARACTERS and rows > 25):
            return


def _has_hashtags(lines: list[str]) -> bool:
    marked = [line for line in lines if re.match(r"[#%]\w", line)]
    later = any(re.match(r"[^#%\s]\S*\s+[#%]\w", line) for line in lines)
    return later or 2 * len(marked) > len(lines) + 1 or any(re.match(r"\S+\s+#\w", line) for line in marked)


def _sample_rows(
    body: Body, count: int, *, tight_comments: bool
) -> tuple[list[int], list[list[str]], list[tuple[int, str]]]:
    """The line of each of the first rows, those rows, and the comments among them."""
    records, found = body.records(), []
    try:
        for line, row in records:
            if any(row):
                limits.check_columns(len(row), f"{body.file.name}, line {line},")
                found.append((line, row))
            if line >= body.first_line + count:
                break
    except QuoteError:
        if body.text.whole or len(found) < 2:
            raise
    comments = records.comments
    if tight_comments and found:
        plain = [row for _, row in found if not row[0].startswith(MARKERS)] or [row for _, row in found]
        width = Counter(
            map(len, [row for row in plain if len(row) > 1] or [row for _, row in found])
        ).most_common(1)[0][0]
        odd = {
            line
            for line, row in found
            if row[0].startswith(MARKERS) and (len(row) != width or extent(row) < 2)
        }
        comments = sorted(comments + [(line, " ".join(row)) for line, row in found if line in odd])
        found = [(line, row) for line, row in found if line not in odd]
    return [line for line, _ in found], [row for _, row in found], comments


def _names(file: File, header: list[str], rows: list[list[str]], options: ReadOptions) -> list[str]:
    if options.role == "adjacency":
        return column_names([], 2)
    if header:
        if rows and all(extent(row) == len(header) + 1 for row in rows) and _are_row_names(rows, header):
            header = ["", *header]
        padded = Counter(len(row) for row in rows if extent(row) <= len(header)).most_common(1)
        return column_names(header, max(len(header), padded[0][0] if padded else 0))
    widths = Counter(map(extent, rows))
    width = widths.most_common(1)[0][0]
    longer = [row for row in rows if extent(row) > width]
    if len({len(row) for row in rows} - {1}) > 2:
        raise DataError(
            f"{file.name} has no header, and its rows have from {min(widths)} to {max(widths)} fields. "
            "If each row lists a node and its neighbours, say --role adjacency. Otherwise check --delimiter."
        )
    if len({len(row) for row in rows}) == 1 or all(looks_numeric(row[width]) for row in longer):
        width = max(map(len, rows))
    return column_names([], width)


def _are_row_names(rows: list[list[str]], header: list[str]) -> bool:
    """R writes row names, which are row numbers or a matrix's node names, with no header above them."""
    firsts = [row[0] for row in rows]
    return firsts == [str(number + 1) for number in range(len(rows))] or set(firsts) <= set(header)


def _drop_comments(sheet: Sheet, body: Body, options: ReadOptions, *, unfiltered: bool) -> None:
    """`unfiltered`: polars read the rows, so even plain comment lines are still among them."""
    first = sheet.frame[:, 0]
    markers = [options.comment] if options.comment else MARKERS
    if body.comment is None or not any(first.str.starts_with(marker).any() for marker in markers):
        return
    marked = pl.select(pl.any_horizontal(first.str.starts_with(marker) for marker in markers)).to_series()
    comments = marked & (sheet.frame[:, 1].is_null() if sheet.frame.width > 1 else False)
    if unfiltered:
        comments |= first.str.contains(body.comment)
    kept = (marked & ~comments).fill_null(False)
    if 10 * kept.sum() <= len(kept) or kept.sum() == 1:
        sheet.count("rows_like_comments", kept, "with a leading # or % read as data; --comment drops them")
    sheet.leave_out("comment_rows", comments, "as comments; --comment none keeps them")
