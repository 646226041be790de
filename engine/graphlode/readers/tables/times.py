"""Choosing the column that holds each row's time."""

from typing import NamedTuple

import polars as pl

from graphlode.errors import DataError
from graphlode.readers.options import ReadOptions, flag
from graphlode.readers.sheet import Sheet, first_true, shown, spread_sample
from graphlode.readers.tables import headers
from graphlode.readers.tables.clocks import (
    as_datetime,
    holds_times_of_day,
    is_whole_days,
    numbered_clock,
    since_midnight,
)
from graphlode.readers.tables.columns import chosen_column
from graphlode.readers.tables.values import Attributes, read_attributes

_STEP_NAMES = (
    *("time", "timestamp", "ts", "step", "timestep", "t", "tick", "date", "datetime", "zeit", "epoch"),
    *("day", "week", "period", "timeperiod", "round", "wave", "year", "season", "jahr"),
)
"""Names under which plain numbers order the rows, the surest first."""
_WORD_SCORES = {
    **dict.fromkeys(("timestamp", "ts", "datetime", "time", "date"), 2.0),
    **dict.fromkeys(("start", "started", "begin", "sent", "created", "first", "departure", "pickup"), 1.0),
    **dict.fromkeys(("end", "ended", "stop", "until", "to", "last", "arrival", "dropoff", "closed"), -2.0),
    **dict.fromkeys(("updated", "modified", "edited", "ingested", "loaded", "exported", "received"), -1.5),
    **dict.fromkeys(("birth", "born", "dob", "birthday", "birthdate", "expires", "expiry", "due"), -20.0),
}


class Timed(NamedTuple):
    """A table's attributes, and which of them are its rows' times."""

    attributes: Attributes
    time: str | None
    end_time: str | None


def is_time_or_step(name: str) -> bool:
    return headers.is_time(name) or headers.key(name) in _STEP_NAMES


def named_times(sheet: Sheet, options: ReadOptions) -> tuple[str | None, str | None]:
    return chosen_column(sheet, options, "time"), chosen_column(sheet, options, "end_time")


def timed_attributes(sheet: Sheet, columns: list[str], options: ReadOptions) -> Timed:
    time, end = named_times(sheet, options)
    columns = columns + [name for name in dict.fromkeys((time, end)) if name and name not in columns]
    found = read_attributes(sheet, columns, options, (time, end))
    ranked = _ranked(found, end)
    if options.time is None and time is None:
        time = ranked[0] if ranked else _from_year_month_day(found)
        time = _from_year_month_day(found) or time if found.holds_steps(time) else time
    sheet.guessed |= {"time": time if time in sheet.frame.columns else None, "end_time": end}
    time, end = (_usable(sheet, found, name, option) for name, option in ((time, "time"), (end, "end_time")))
    if time and not end:
        time = _with_clock(sheet, found, time)
    elif not time and options.time is None:
        _warn_of_unread_times(sheet, found)
    if end and not time:
        raise DataError(f"{sheet.name}: --end-time needs a column of times beside it. Name one with --time.")
    if time and end and found.holds_steps(time) != found.holds_steps(end):
        raise DataError(
            f"{sheet.name}: of {time!r} and {end!r}, one holds dates and the other plain numbers."
        )
    if time:
        kind = " as plain steps" if found.holds_steps(time) else ""
        others = [name for name in ranked if name not in (sheet.guessed["time"], end)][:3]
        choice = f"; --time can name {' or '.join(map(repr, others))}" if others and not options.time else ""
        sheet.note(f"times come from {time!r}{kind}{choice}.")
    return Timed(found, time, end)


def _with_clock(sheet: Sheet, found: Attributes, time: str) -> str:
    """A column of days joined with one of times of day, where those must stay as they are written."""
    day = sheet.guessed["time"]
    if not day or not is_whole_days(found.values[time], found.clocks.get(time)):
        return time
    if not (clock := numbered_clock(day, found.values)):
        return time
    name, seconds = clock
    since_day_began = (seconds * 1e6).cast(pl.Int64).cast(pl.Duration("us"))
    moments = as_datetime(found.values[time], found.clocks.get(time)) + since_day_began
    return found.add(f"{day}+{name}", moments)


def _warn_of_unread_times(sheet: Sheet, found: Attributes) -> None:
    for name, column in found.values.items():
        if column.dtype != pl.String or any(repr(name) in text for text in sheet.report.warnings):
            continue
        sample = spread_sample(column, 20)
        if (
            sample.str.contains(
                r"^.{5,40}[0-9]:[0-5][0-9]:[0-5][0-9](?:[.,][0-9]+)?(?: ?[A-Za-z]{2,5})?$"
            ).all()
            and not sample.str.contains(r"^[0-9a-fA-F:]+$").any()
        ):
            sheet.warn(
                f"{name!r} is kept as text, since {shown(sample[0])} cannot be read as a time. "
                "A time needs a year, and --time-zone says which zone an abbreviation means."
            )


def _ranked(found: Attributes, end: str | None) -> list[str]:
    """The columns that may be the time, the likeliest first."""
    scores = {}
    for name, column in found.values.items():
        if column.dtype.is_temporal() or name in found.clocks:
            words = {_WORD_SCORES.get(word, 0.0) for word in headers.words(name)}
            scores[name] = 5 + sum(words) + (column.dtype != pl.Date) + 4 * column.count() / len(column)
            if column.count() > 2 and column.min() == column.max():  # The date of the export orders nothing.
                scores[name] = min(scores[name], 0.1)
        elif (headers.is_time(name) or headers.key(name) == "when") and _from_digits(column) is not None:
            scores[name] = 4 * (column.n_unique() > 1 or len(column) < 3)
        elif headers.key(name) in _STEP_NAMES and (column.dtype.is_numeric() or holds_times_of_day(column)):
            scores[name] = 2 - _STEP_NAMES.index(headers.key(name)) / len(_STEP_NAMES)
    return sorted(
        (name for name in scores if scores[name] > 0 and name != end), key=lambda name: -scores[name]
    )


def _usable(sheet: Sheet, found: Attributes, name: str | None, option: str) -> str | None:
    """The column itself, or one made from it if its values do not subtract as they are written."""
    if name is None or (name not in found.values and (option in sheet.fixed or sheet.frame.is_empty())):
        return None
    if name not in found.values:
        raise DataError(f"{sheet.name}: the column {name!r} for {flag(option)} is empty.")
    column = found.values[name]
    if name not in found.clocks and (dates := _from_digits(column)) is not None:
        return found.add(f"{name} (date)", dates)
    if column.dtype.is_temporal() or column.dtype.is_numeric():
        return name
    if holds_times_of_day(column):
        return found.add(f"{name} (seconds)", since_midnight(column))
    row = first_true(column.is_not_null())
    raise sheet.error(
        row,
        f"{shown(column[row])} in {name!r} is neither a date, a time nor a number. "
        f"Name another column with {flag(option)}.",
    )


def _from_digits(column: pl.Series) -> pl.Series | None:
    """20240131 and 20240131235959, which stay numbers in their own column."""
    if not (column.dtype.is_integer() or column.dtype == pl.String):
        return None
    sample = spread_sample(column, 50).cast(pl.String)
    day = r"^(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01])"
    if sample.str.contains(day + "$").all():
        return column.cast(pl.String).str.to_date("%Y%m%d", strict=False)
    if sample.str.contains(day + "[0-9]{6}$").all():
        return column.cast(pl.String).str.to_datetime("%Y%m%d%H%M%S", time_unit="us", strict=False)
    return None


def _from_year_month_day(found: Attributes) -> str | None:
    names = headers.named(found.values, ("year", "month", "day", "dayofmonth"))[:3]
    if len(names) < 3 or not all(found.values[name].dtype.is_integer() for name in names):
        return None
    clock = [name for name in headers.named(found.values, ("hour", "minute")) if found.holds_steps(name)]
    parts = [found.values[name] for name in names + clock] + [pl.lit(0)] * (2 - len(clock))
    text = pl.select(pl.concat_str(parts, separator="-")).to_series()
    moments = text.str.to_datetime("%Y-%m-%d-%H-%M", time_unit="us", strict=False)
    if 2 * moments.count() <= len(moments):
        return None
    return found.add("-".join(names), moments if clock else moments.cast(pl.Date))
