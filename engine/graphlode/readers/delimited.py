"""CSV, TSV and space-separated tables.

A sample settles the delimiter and the header. polars then reads the file where it lies, unless the file
has something that polars would refuse or guess at, such as a stray quote. Python's parser reads those.
"""

import ast
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import polars as pl

from graphlode.errors import DataError
from graphlode.network.tables import Report
from graphlode.readers import headers, limits
from graphlode.readers.decoding import Text, decoded
from graphlode.readers.dialect import (
    MARKERS,
    SPACE,
    QuoteError,
    Records,
    comment_pattern,
    guess_delimiter,
    split_spaced,
)
from graphlode.readers.files import File
from graphlode.readers.layout import BLANKS, column_names, extent, find_layout, settle, trimmed
from graphlode.readers.numerals import looks_numeric
from graphlode.readers.options import ReadOptions
from graphlode.readers.records import typed_columns
from graphlode.readers.sheet import Sheet, numbered, shown

_SAMPLE_ROWS = 500
_SAMPLE_CHARACTERS = 2**20
_BATCH_ROWS = 50_000


@dataclass
class _Body:
    """The rows below the header."""

    file: File
    text: Text
    delimiter: str
    comment: str | None
    first_line: int
    names: list[str]

    def records(self) -> Records:
        lines = islice(self.text.lines(), self.first_line - 1, None)
        return Records(lines, self.delimiter, self.comment, self.file.name, self.first_line)


def read_delimited(file: File, options: ReadOptions) -> list[Sheet]:
    report = Report()
    text = decoded(file, options.encoding, report, only_start=file.workspace.previewing)
    skipped = options.skip_rows or 0
    lines = list(_sample_lines(text, skipped))
    declared = re.fullmatch(r'"?sep=(.)"?[,;\t]*\s*', lines[0]) if lines else None
    if declared:
        skipped, lines = skipped + 1, lines[1:]
    delimiter = options.delimiter or (declared[1] if declared else guess_delimiter(lines))
    body = _Body(file, text, delimiter, comment_pattern(options.comment, delimiter), skipped + 1, [])
    if not options.comment and delimiter == SPACE and not _has_hashtags(lines):
        body.comment = r"^(?:#|%|//)"
    starts, rows, comments = _sample_rows(body, len(lines), tight_comments=not options.comment)
    if not rows:
        raise DataError(f"{file.name} has no rows." if lines else f"{file.name} is empty.")

    layout = find_layout(rows, options)
    table = rows[layout.titles :]
    preamble = [comment for line, comment in comments if line < starts[layout.titles]]
    header = table[0] if layout.header else _commented_header(preamble, table, delimiter, options)
    first = layout.titles + layout.header
    body.first_line = starts[first] if first < len(rows) else starts[-1] + 1 + "".join(rows[-1]).count("\n")
    body.names = _names(file, header, rows[first:], options)

    direct = _read_directly(body) if options.role != "adjacency" else None
    sheet = direct or _read_by_line(body, open_ended=options.role == "adjacency")
    sheet.report.warnings[:0] = report.warnings
    sheet.named = bool(header)
    sheet.usual_decimal = None if delimiter == ";" else "."
    sheet.guessed |= {
        "encoding": text.encoding,
        "delimiter": {"\t": "tab", SPACE: "space"}.get(delimiter, delimiter),
    }
    _drop_comments(sheet, body, options, unfiltered=direct is not None)
    settle(sheet, rows, layout)
    if not header:
        _expand_dictionaries(sheet)
    _apply_preamble(sheet, preamble)
    return [sheet]


def _sample_lines(text: Text, skipped: int) -> Iterator[str]:
    size = rows = 0
    for line in islice(text.lines(), skipped, skipped + 100 * _SAMPLE_ROWS):
        yield line[: limits.LINE_BYTES]
        size += len(line)
        rows += bool(line.strip()) and not line.startswith(("# ", "% "))
        if rows >= _SAMPLE_ROWS or (size > _SAMPLE_CHARACTERS and rows > 25):
            return


def _has_hashtags(lines: list[str]) -> bool:
    marked = [line for line in lines if re.match(r"[#%]\w", line)]
    later = any(re.match(r"[^#%\s]\S*\s+[#%]\w", line) for line in lines)
    return later or 2 * len(marked) > len(lines) + 1 or any(re.match(r"\S+\s+#\w", line) for line in marked)


def _sample_rows(
    body: _Body, count: int, *, tight_comments: bool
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
        width = Counter(map(len, plain)).most_common(1)[0][0]
        odd = {
            line
            for line, row in found
            if row[0].startswith(MARKERS) and (len(row) != width or extent(row) < 2)
        }
        comments = sorted(comments + [(line, " ".join(row)) for line, row in found if line in odd])
        found = [(line, row) for line, row in found if line not in odd]
    return [line for line, _ in found], [row for _, row in found], comments


def _commented_header(
    preamble: list[str], table: list[list[str]], delimiter: str, options: ReadOptions
) -> list[str]:
    """SNAP and numpy write the header as the last comment."""
    if not preamble or options.header is False:
        return []
    line = preamble[-1].lstrip("#%/ \t")
    for cells in (line.split(delimiter), split_spaced(line)):
        cells = [cell.strip(BLANKS + '"') for cell in cells]
        known = headers.named_ends(cells) or all(map(headers.is_column_word, cells))
        if known and len(cells) == extent(table[0]):
            return cells
    return []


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


def _read_directly(body: _Body) -> Sheet | None:
    text, delimiter = body.text, body.delimiter
    if not (text.whole and delimiter.isascii()):
        return None
    quoted = '"' in text.present
    try:
        if quoted and (delimiter == SPACE or not _quotes_are_regular(body)):
            return None
        frame = None if delimiter == SPACE and "\t" in text.present else _read_csv(body, quoted)
        if delimiter == SPACE and (frame is None or any(column.has_nulls() for column in frame)):
            frame = _read_spaced(body)
    except pl.exceptions.PolarsError:
        return None
    if frame is None:
        return None
    if not text.ascii or text.present - {delimiter} - ({"\t"} if delimiter == SPACE else set()):
        frame = trimmed(frame)
    return Sheet(body.file.name, frame, numbered(frame.height, body.first_line))


def _read_csv(body: _Body, quoted: bool) -> pl.DataFrame | None:
    try:
        return pl.read_csv(
            body.text.path,
            has_header=False,
            schema=dict.fromkeys(body.names, pl.String),
            separator=body.delimiter,
            quote_char='"' if quoted else None,
            skip_lines=body.first_line - 1,
            glob=False,
        )
    except pl.exceptions.PolarsError:
        return None


def _scan_lines(body: _Body) -> pl.LazyFrame:
    return pl.scan_lines(body.text.path, glob=False).slice(body.first_line - 1)


def _quotes_are_regular(body: _Body) -> bool:
    """Whether each line is one row, with quotes only around whole fields that do not look like comments."""
    delimiter = f"\\x{ord(body.delimiter):02x}"
    field = f'(?:"(?:[^"]|"")*"|[^"{delimiter}]*)'
    line = pl.col("line")
    regular = line.str.contains(f"^\ufeff?{field}(?:{delimiter}{field})*$") & ~line.str.contains(
        r'^"(?:[#%]+|//) '
    )
    return bool(_scan_lines(body).select(regular.all()).collect(engine="streaming").item())


def _read_spaced(body: _Body) -> pl.DataFrame | None:
    width = len(body.names)
    line = pl.col("line").str.strip_chars(BLANKS).str.replace_all(r"[ \t]+", " ")
    fields = line.str.splitn(" ", width + 1).struct.unnest()
    frame = _scan_lines(body).select(fields).collect(engine="streaming")
    beyond = frame[:, width].is_not_null()
    if body.comment:
        beyond &= ~frame[:, 0].str.contains(body.comment)
    if beyond.any():
        return None
    frame = frame[:, :width].with_columns(pl.first().replace("", None))
    return frame.rename(dict(zip(frame.columns, body.names, strict=True)))


def _read_by_line(body: _Body, *, open_ended: bool) -> Sheet:
    width, records = len(body.names), body.records()
    schema = dict.fromkeys(body.names, pl.String)
    batches, rows, lines = [], [], []
    try:
        for line, row in records:
            if open_ended:
                pairs = [[row[0], other] for other in row[1:] if other] or [row[:1]]
            elif len(row) > width and any(row[width:]):
                pairs = [[" ".join(row)]] if row[0].startswith(MARKERS) else _too_long(body, line, row)
            else:
                pairs = [row[:width]]
            for pair in pairs:
                rows.append(pair + [""] * (width - len(pair)))
                lines.append(line)
            if len(rows) >= _BATCH_ROWS:
                body.file.checkpoint()
                batches.append(pl.DataFrame(rows, schema, orient="row"))
                rows = []
    except QuoteError:
        if body.text.whole:
            raise
    frame = trimmed(pl.concat([*batches, pl.DataFrame(rows, schema, orient="row")]))
    sheet = Sheet(body.file.name, frame, pl.Series(lines, dtype=pl.UInt32))
    if records.comments:
        count, (line, _) = len(records.comments), records.comments[0]
        message = f"{sheet.name}: comment lines among the rows are left out ({count:,}, from line {line})."
        sheet.report.count("comment_rows", count, message)
    return sheet


def _too_long(body: _Body, line: int, row: list[str]) -> list[list[str]]:
    width = len(body.names)
    if body.delimiter == SPACE and row[width].startswith("#"):
        return [row[:width]]
    raise DataError(
        f"{body.file.name}, line {line}: {shown(body.delimiter.join(row))} has {extent(row)} fields, "
        f"but the table has {width}. Put quotes around a value that holds {body.delimiter!r}, "
        "or name another --delimiter."
    )


def _drop_comments(sheet: Sheet, body: _Body, options: ReadOptions, *, unfiltered: bool) -> None:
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


def _expand_dictionaries(sheet: Sheet) -> None:
    """NetworkX writes an edge's attributes as `a b {'weight': 2}`."""
    if sheet.frame.width != 3 or not sheet.frame[:, 2].head(1).str.contains(r"^\{.*\}$").any():
        return
    values = []
    for row, text in enumerate(sheet.frame[:, 2]):
        try:
            value = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text or "{}"))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            value = None
        if not isinstance(value, dict):
            raise sheet.error(row, f"{shown(text)} is not a dictionary of attributes.")
        values.append(value)
    ends = sheet.frame[:, :2]
    columns = typed_columns(values, sheet.name, taken=ends.columns)
    sheet.frame, sheet.named = ends.hstack(columns), True
    sheet.fixed |= dict(zip(("source", "target"), ends.columns, strict=True))


def _apply_preamble(sheet: Sheet, preamble: list[str]) -> None:
    """Take up what SNAP's and KONECT's opening comments declare."""
    konect = re.match(r"%\s*(sym|asym|bip)\s+\w+\s*$", preamble[0]) if preamble else None
    snap = re.search(r"^#\s*(un)?directed (graph|network)", "\n".join(preamble), re.IGNORECASE | re.MULTILINE)
    if konect:
        sheet.directed = konect[1] == "asym"
        if konect[1] == "bip":
            sheet.id_spaces = dict(zip(sheet.frame.columns, ("Left", "Right"), strict=False))
    elif snap:
        sheet.directed = not snap[1]
        # SNAP writes this on directed and undirected networks alike, so the rows must decide.
        sheet.undirected_if_mirrored = any("each unordered pair" in line for line in preamble)
