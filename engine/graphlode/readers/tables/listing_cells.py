"""Cells that stand for several rows: lists of recipients, and weights that change over time."""

import polars as pl

from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, first_true, numbered, shown, spread_sample
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.layout import BLANKS, column_names

_ADDRESS = r"""[^\s<>,;|"'()\[\]:]+(?:'[^\s<>,;|"'()\[\]:]+)*@[^\s<>,;|"'()\[\]]+"""
_ADDRESSES = rf"{_ADDRESS}(?:[>'\")]*\s*[,;][^@]*@|[\s|]+{_ADDRESS})"
_BARE_LIST = r"""^(?:\[[^\[\]'"]*\]|\{[^{}:'"]*\})$"""
_QUOTED_LIST = r"""^\[\s*(?:(?:'[^']*'|"[^"]*")\s*,?\s*)*\]$"""
_OVER_TIME = r"^<\s*[\[(].*[\])]\s*>$"


def as_lists(columns: list[pl.Series], split: str | None) -> list[pl.Series]:
    """Columns of ids as text, or as lists of ids where a cell may hold several."""
    columns = [column if column.dtype == pl.List(pl.String) else as_text(column) for column in columns]
    texts = [column for column in columns if column.dtype == pl.String]
    mail = not split and any(map(_lists_addresses, texts))
    # Where both ends are in brackets, they are rather the coordinates of a node.
    bare = [text.name for text in texts if _is_bare_list(text)]
    if len(bare) == 1 and not split:
        columns = [
            _parted(each.str.slice(1).str.head(-1), ",", mail) if each.name in bare else each
            for each in columns
        ]
    return [_parted(column, split, mail) if column.dtype == pl.String else column for column in columns]


def _is_bare_list(text: pl.Series) -> bool:
    """As JSON writes a list of numbers, and PostgreSQL any list."""
    sample = spread_sample(text, 200)
    return bool(
        sample.str.contains(",").any()
        and sample.str.contains(_BARE_LIST).all()
        and text.str.contains(_BARE_LIST).all()
    )


def _lists_addresses(text: pl.Series) -> bool:
    return bool(
        spread_sample(text, 200).str.contains("@", literal=True).any() and text.str.contains(_ADDRESSES).any()
    )


def _parted(text: pl.Series, split: str | None, mail: bool) -> pl.Series:
    item = pl.element().str.strip_chars(BLANKS)
    sample = spread_sample(text, 50)
    if len(sample) and sample.str.contains(_QUOTED_LIST).all() and text.str.contains(_QUOTED_LIST).all():
        # How pandas writes a column of lists.
        item = pl.element().str.slice(1).str.head(-1)
        return text.str.extract_all(r"""'[^']*'|"[^"]*\"""").list.eval(item.filter(item != ""))
    if split:
        return text.str.split(split).list.eval(item.filter(item != ""))
    if mail:
        found = text.str.replace_all(r'"[^"]*"\s*<', "<").str.extract_all(_ADDRESS)
        either = pl.when(found.list.len() > 0).then(found).when(text.is_not_null()).then(pl.concat_list(text))
        return pl.select(either.alias(text.name)).to_series()
    return text


def one_end_a_row(sheet: Sheet, ends: tuple[str, str], options: ReadOptions) -> None:
    """Make both ends text, and repeat a row for each of the ids that its cells list."""
    columns = as_lists([sheet.frame[end] for end in ends], options.split)
    sheet.frame = sheet.frame.with_columns(columns)
    for column in columns:
        if column.dtype == pl.String:
            _offer_split(sheet, column, pl.concat([c.head(5000) for c in columns if c.dtype == pl.String]))
            continue
        several = sheet.frame[column.name].list.len() > 1
        if several.any():
            place = f"{sheet.unit} {sheet.positions[first_true(several)]}"
            sheet.note(f"a cell of {column.name!r} that lists several, as in {place}, gives a row for each.")
        _explode(sheet, column.name)


def _explode(sheet: Sheet, column: str) -> None:
    cells = sheet.frame[column]
    rows = pl.DataFrame(
        {
            "row": numbered(len(cells), 0),
            "item": cells.zip_with(cells.list.len() > 0, cells.clear(len(cells))),
        }
    )
    rows = rows.explode("item")
    sheet.repeat(rows["row"])
    sheet.frame = sheet.frame.with_columns(rows["item"].alias(column))


def _offer_split(sheet: Sheet, column: pl.Series, ids: pl.Series) -> None:
    """A list is told from a name such as `Lee, A` by its items, which also stand alone."""
    start = column.head(5000)
    for mark in ";|,":
        listing = start.filter(start.str.contains(mark, literal=True))
        if listing.is_empty():
            continue
        known = listing.str.split(mark).list.eval(pl.element().str.strip_chars().is_in(ids.implode()))
        if 2 * known.list.any().sum() > len(listing) and (mark != "," or known.list.all().any()):
            sheet.offer(
                f"{shown(listing[0])} in {column.name!r} is read as one node. "
                f"If it lists several, say --split {mark!r}.",
                {f"Part the cells at “{mark}”": {"split": mark}},
                proposed=True,
            )
            return


def one_weight_a_row(sheet: Sheet, weight: str) -> None:
    """Gephi writes `<[2019, 4.0]; [2020, 7.0]>`, or with a start and an end before each value."""
    cells = sheet.frame[weight]
    if cells.dtype != pl.String or not spread_sample(cells, 50).str.contains(_OVER_TIME).any():
        return
    listed = pl.when(cells.str.contains(_OVER_TIME)).then(cells.str.extract_all(r"[\[(][^\[\]()]*[\])]"))
    items = listed.when(cells.is_not_null() & (cells != "<empty>")).then(pl.concat_list(cells))
    sheet.frame = sheet.frame.with_columns(items.alias(weight))
    _explode(sheet, weight)
    fields = sheet.frame[weight].str.extract_groups(
        r"^[\[(]\s*([^,]*?)\s*,(?:\s*([^,]*?)\s*,)?\s*([^,]*?)\s*[\])]$"
    )
    start, end, value = fields.struct.unnest().select(pl.all().replace(["Infinity", "-Infinity"], None))
    *_, start_name, end_name = column_names([*sheet.frame.columns, "time", "end"], sheet.frame.width + 2)
    sheet.frame = sheet.frame.with_columns(
        value.fill_null(sheet.frame[weight]).alias(weight), start.alias(start_name), end.alias(end_name)
    )
    sheet.fixed.setdefault("time", start_name)
    report_changing_weights(sheet)


def report_changing_weights(sheet: Sheet) -> None:
    sheet.offer(
        "a weight that changes over time gives a row for each value, and an edge adds them up. "
        "--merge last takes its last value instead.",
        {"Take the last value": {"merge": "last"}, "Take the mean": {"merge": "mean"}},
    )
