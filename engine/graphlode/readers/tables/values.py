"""Giving attribute columns their kind. A few cells that do not fit it are missing, and are reported."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from graphlode.errors import DataError
from graphlode.network.tables import ClockUnit
from graphlode.plurals import counted
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Kind, Sheet, first_true, shown, spread_sample
from graphlode.readers.tables import headers
from graphlode.readers.tables.clocks import clock_of, day_of
from graphlode.readers.tables.conversions import TRUTHS, narrowed
from graphlode.readers.tables.dates import read_dates
from graphlode.readers.tables.numerals import MISSING, looks_numeric, read_numbers
from graphlode.readers.tables.zones import find_zone, zone_in_header

_CODE = r"^[-+]?0[0-9x]|^\+[0-9 ]{7,}$|^-?[0-9]{19,}$|^[0-9]+[eE][0-9]+$"
"""Digits that a number would not give back: 007, a telephone number, a long key, a well such as 1E5."""
_SPREADSHEET_ERROR = r"^#(?:VALUE!|DIV/0!|REF!|NAME\?|NUM!|NULL!|SPILL!|ERROR!|WERT!|#+)$"
_ENDS_WITH_ITS_CLOCK = r"(?i)[t ][0-9]{1,2}:[0-9:.]+(?: ?[ap]m)?$"
_NEVER = ("0000-00-00", "0000-00-00 00:00:00")
_MOST_BAD = 0.05


@dataclass
class Attributes:
    """Columns with their kinds, as `Tables` takes them."""

    values: dict[str, pl.Series] = field(default_factory=dict)
    written: dict[str, pl.Series] = field(default_factory=dict)
    """The text of columns that a condition may also treat as text."""
    clocks: dict[str, ClockUnit] = field(default_factory=dict)

    def add(self, name: str, column: pl.Series) -> str:
        """Add a column that was made from others, and give the free name that it got."""
        while name in self.values:
            name += "+"
        self.values[name] = column.alias(name)
        return name

    def holds_steps(self, name: str | None) -> bool:
        """Whether a column holds numbers that are no clock's."""
        return name is not None and self.values[name].dtype.is_numeric() and name not in self.clocks

    def take(self, rows: pl.Series) -> "Attributes":
        values, written = (
            {name: column.gather(rows) for name, column in columns.items()}
            for columns in (self.values, self.written)
        )
        return Attributes(values, written, self.clocks)

    def only(self, names: set[str | None]) -> "Attributes":
        return Attributes(
            {name: column for name, column in self.values.items() if name in names},
            {name: column for name, column in self.written.items() if name in names},
            {name: unit for name, unit in self.clocks.items() if name in names},
        )


def read_attributes(
    sheet: Sheet, columns: Iterable[str], options: ReadOptions, times: Iterable[str | None] = ()
) -> Attributes:
    """`times` were named as times, so they are read as such however many of their cells are not."""
    if options.time_zone and find_zone(options.time_zone) is None:
        raise DataError(f"--time-zone must be like Europe/Oslo, EST or +02:00, not {options.time_zone!r}.")
    found = Attributes()
    for name in columns:
        column = sheet.frame[name]
        if column.null_count() == len(column):
            continue
        if column.dtype != pl.String:
            found.values[name] = narrowed(column)
        else:
            found.values[name], also_text = _typed(sheet, column, options, is_time=name in times)
            if also_text:
                found.written[name] = column
        if unit := clock_of(found.values[name], named_time=name in times):
            found.clocks[name] = unit
    _apply_zones_of_rows(sheet, found, options)
    _join_days_and_times(sheet, found, options)
    return found


def _zone(sheet: Sheet, column: str, options: ReadOptions) -> str | None:
    return options.time_zone or sheet.zones.get(column) or zone_in_header(column) or sheet.time_zone


def _typed(sheet: Sheet, column: pl.Series, options: ReadOptions, *, is_time: bool) -> tuple[pl.Series, bool]:
    """The values, and whether their text is to be kept beside them."""
    kind = sheet.kinds.get(column.name)
    if kind == "list":
        return column.str.split(";").list.eval(pl.element().str.strip_chars()), False
    whole = column.cast(pl.Int64, strict=False) if kind is None else None
    if (
        whole is not None
        and whole.null_count() == column.null_count()
        and whole.cast(pl.String).equals(column)
    ):
        return whole, False
    text = pl.select(
        pl.when(~column.is_in([*MISSING, "NaN", "nan", "NaT", *_NEVER])).then(column)
    ).to_series()
    text = text.alias(column.name)
    values, noun, respelled = None, "date", False
    if kind != "text" or is_time:
        values = _booleans(text, kind)
        noun = "number" if values is None else "truth value"
        values = (
            _numbers(sheet, text, "number" if is_time and kind else kind, options)
            if values is None
            else values
        )
    if values is None and (dates := read_dates(text, options.date_order, _zone(sheet, text.name, options))):
        if dates.doubt:
            _report_order_in_doubt(sheet, column.name, dates.doubt, is_time)
            return column, False
        values, noun, respelled = dates.values, "date", dates.respelled
    if values is not None and _accept_bad_cells(
        sheet, text, values, noun, is_time or kind not in (None, "text")
    ):
        return values.alias(column.name), kind == "text" or respelled or values.count() < text.count()
    if kind not in (None, "text") and text.count():
        sheet.warn(f"{column.name!r} is declared as {kind} but holds other values, so it is kept as text.")
    return column, False


def _report_order_in_doubt(sheet: Sheet, column: str, doubt: str, is_time: bool) -> None:
    if is_time:
        raise DataError(f"{sheet.name}: in the time column {column!r}, {doubt}.")
    orders = {"The day comes first": {"date_order": "dmy"}, "The month comes first": {"date_order": "mdy"}}
    sheet.offer(f"{column!r} is kept as text, since {doubt}.", orders)


def _accept_bad_cells(sheet: Sheet, text: pl.Series, values: pl.Series, noun: str, declared: bool) -> bool:
    """Whether the cells that could not be read are few enough to be slips. If so, they are reported."""
    good = values.count()
    if good == text.count() or not good:
        return bool(good)
    bad = values.is_null() & text.is_not_null()
    slips = int((~text.filter(bad).str.contains(_SPREADSHEET_ERROR)).sum())
    # Among house numbers or codes, 12A is no slip.
    is_code = noun == "number" and headers.is_key(text.name)
    row, count = first_true(bad), int(bad.sum())
    few = 2 if good >= 10 else 1 if good >= 3 or (good == 2 and any(map(str.isdigit, text[row]))) else 0
    allowed = 0 if is_code else max(few, good / 3 if noun == "date" else _MOST_BAD * good)
    if slips > allowed and not (declared and (noun == "date" or slips <= good)):
        if not is_code and slips <= good / 3:
            sheet.warn(
                f"{text.name!r} is kept as text, since {count:,} of its cells are no {noun}s, "
                f"such as {shown(text[row])} at {sheet.unit} {sheet.positions[row]}."
            )
        return False
    others = (
        f" So {'is' if count == 2 else 'are'} {counted(count - 1, 'other cell')} in it." if count > 1 else ""
    )
    message = f"{sheet.place(row)}: {shown(text[row])} in {text.name!r} is no {noun}, and is read as empty."
    sheet.report.count("bad_cells", count, message + others)
    return True


def _booleans(text: pl.Series, kind: Kind | None) -> pl.Series | None:
    truths = TRUTHS if kind == "boolean" else {"true": True, "false": False}
    sample = spread_sample(text, 50).str.to_lowercase()
    if 2 * sample.is_in(list(truths)).sum() <= len(sample):
        return None
    return text.str.to_lowercase().replace_strict(truths, default=None, return_dtype=pl.Boolean)


def _numbers(sheet: Sheet, text: pl.Series, kind: Kind | None, options: ReadOptions) -> pl.Series | None:
    sample = spread_sample(text, 50)
    sample = sample.filter(~sample.str.contains(_SPREADSHEET_ERROR))
    if 2 * sum(map(looks_numeric, sample)) <= len(sample):
        return None
    if kind not in ("integer", "number") and text.str.contains(_CODE).any():
        return None
    whole = text.cast(pl.Int64, strict=False)
    if whole.null_count() == text.null_count():
        return whole.cast(pl.Float64) if kind == "number" else whole
    numbers = read_numbers(sheet, text, options.decimal)
    if numbers.doubt:
        marks = {"1,5 is one and a half": {"decimal": ","}, "1.5 is one and a half": {"decimal": "."}}
        sheet.offer(f"{text.name!r} is kept as text, since {numbers.doubt}", marks)
        return None
    return _whole_if_grouped(text, numbers.values)


def _whole_if_grouped(text: pl.Series, values: pl.Series) -> pl.Series:
    """1,234 is an integer as 1234 is, but 1.0 stays a float."""
    whole = values.cast(pl.Int64, strict=False)
    if whole.null_count() > values.null_count() or (whole != values).any():
        return values
    return values if text.str.contains(r"[.,][0-9]{1,2}\b|[0-9][eE]").any() else whole


def _apply_zones_of_rows(sheet: Sheet, found: Attributes, options: ReadOptions) -> None:
    """A column of zones places the times beside it that name none."""
    for zones in [found.values[name] for name in headers.named(found.values, ("timezone", "tz"))[:1]]:
        if zones.dtype != pl.String or any(find_zone(zone) is None for zone in spread_sample(zones, 50)):
            return
        for name, column in found.values.items():
            text = sheet.frame[name]
            if column.dtype != pl.Datetime or text.dtype != pl.String or _zone(sheet, name, options):
                continue
            if "utc" in headers.words(name) or not text.str.contains(_ENDS_WITH_ITS_CLOCK).all():
                continue
            placed = pl.select(pl.coalesce(text + " " + zones, text)).to_series()
            dates = read_dates(placed, options.date_order)
            if dates and not dates.doubt and dates.values.count() == column.count():
                found.values[name], found.written[name] = dates.values.alias(name), text
                sheet.note(f"the times in {name!r} are read in the zones that {zones.name!r} gives.")


def _join_days_and_times(sheet: Sheet, found: Attributes, options: ReadOptions) -> None:
    """A column of times of day takes on its day's date, so that it orders rows across midnight."""
    zones = headers.named(found.values, ("timezone", "tz", "zone"))
    for name, clock in found.values.items():
        if not (day := day_of(name, found.values, named=sheet.named)):
            continue
        parts = [found.values[day].cast(pl.Date).cast(pl.String), clock]
        parts += [found.values[zone] for zone in zones[:1] if found.values[zone].dtype == pl.String]
        for count in dict.fromkeys((len(parts), 2)):
            text = pl.select(pl.concat_str(parts[:count], separator=" ")).to_series().alias(name)
            dates = read_dates(text, None, _zone(sheet, name, options))
            if dates and _accept_bad_cells(sheet, text, dates.values, "time", declared=False):
                found.values[name], found.written[name] = dates.values, clock
                sheet.note(f"the times in {name!r} are read with their dates from {day!r}.")
                break
