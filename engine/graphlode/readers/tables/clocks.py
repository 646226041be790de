"""Numbers that are times, and times of day that belong to a date."""

from collections.abc import Mapping

import polars as pl

from graphlode.network.clock import ticks_of
from graphlode.network.tables import ClockUnit
from graphlode.readers.sheet import spread_sample
from graphlode.readers.tables import headers

TIME_OF_DAY = r"(?i)^[0-9]{1,2}:[0-5][0-9](?::[0-5][0-9](?:[.,][0-9]+)?)? ?(?:[ap]\.?m\.?)? ?[\w/:+-]*$"
_PER_SECOND: dict[ClockUnit, int] = {"unix_s": 1, "unix_ms": 10**3, "unix_us": 10**6, "unix_ns": 10**9}
_DAY_WORDS = headers.vocabulary("date day datum fecha data dt dob birthday birthdate")
_CLOCK_WORDS = headers.vocabulary("time hour clock zeit uhrzeit hora heure ora tijd")
_EVENT_WORDS = headers.vocabulary(
    """created updated modified sent received opened closed posted issued signed seen start started end ended
    since until when epoch unix unixtime utc expires due joined"""
)


def clock_of(column: pl.Series, *, named_time: bool = False) -> ClockUnit | None:
    """What a column of numbers counts in, if they are times. Its name widens the years that are believed."""
    if not column.dtype.is_numeric():
        return None
    words = set(headers.words(column.name)) | ({"date"} if headers.is_compound_date(column.name) else set())
    timely = named_time or headers.is_time(column.name) or bool(words & _EVENT_WORDS)
    if not named_time and (headers.is_key(column.name) or headers.is_measure(column.name)):
        return None
    sample = spread_sample(column, 500).cast(pl.Float64)
    sample = sample.filter(sample > 0) if timely else sample  # Logs write 0 or -1 for never.
    if sample.is_empty():
        return None

    def within(least: float, most: float, share: float) -> bool:
        return sample.is_between(least, most).sum() >= share * len(sample)

    for unit, scale in _PER_SECOND.items():
        if within(1e8 * scale, 4.2e9 * scale, 0.75) if timely else within(7e8 * scale, 2.2e9 * scale, 1):
            return unit
    if words & _DAY_WORDS - {"data", "day"} and within(10_000, 73_000, 0.9):
        return "excel"
    # Steps may be in this range too, but then seldom only between the years 1990 and 2040.
    stamped = words & (_EVENT_WORDS - {"start", "end"} | {"datetime", "day", "timestamp"})
    fractional = timely and (sample != sample.floor()).any()
    return "excel" if (stamped or fractional) and within(32_874, 51_136, 1) else None


def as_datetime(column: pl.Series, unit: ClockUnit | None) -> pl.Series:
    """Dates, or numbers in a clock's unit, as times."""
    if unit is not None:
        column = pl.Series(column.name, ticks_of(column, unit)).cast(pl.Int64, strict=False)
    return column.cast(pl.Datetime("us"))


def holds_times_of_day(column: pl.Series) -> bool:
    if column.dtype != pl.String:
        return False
    sample = spread_sample(column, 50)
    return 2 * sample.str.contains(TIME_OF_DAY).sum() > len(sample)


def day_of(name: str, columns: Mapping[str, pl.Series], *, named: bool) -> str | None:
    """If a column holds times of day, the column that holds their dates."""
    words = set(headers.words(name))
    if (named and not words & _CLOCK_WORDS) or not holds_times_of_day(columns[name]):
        return None
    days = [other for other, column in columns.items() if _holds_days(column)]
    # start_date goes with start_time, and a lone date with any time but a length of time.
    twins = [day for day in days if set(headers.words(day)) - _DAY_WORDS == words - _CLOCK_WORDS]
    lasting = words & {"elapsed", "travel", "wait", "talk", "hold", "total", "duration", "run", "lap"}
    return twins[0] if twins else days[0] if len(days) == 1 and not lasting else None


def numbered_clock(day: str, columns: Mapping[str, pl.Series]) -> tuple[str, pl.Series] | None:
    """The column that holds a day's times as 1330, 133000 or a fraction of the day, and their seconds."""
    own = set(headers.words(day)) - _DAY_WORDS
    for name, column in columns.items():
        words = set(headers.words(name))
        if name == day or not words & _CLOCK_WORDS - {"hour"} or words - _CLOCK_WORDS != own:
            continue
        if holds_times_of_day(column):
            return name, since_midnight(column)
        numbers = (
            column.cast(pl.Float64, strict=False)
            if column.dtype.is_numeric() or column.dtype == pl.String
            else None
        )
        if numbers is None or numbers.count() < column.count() or (numbers < 0).any():
            continue
        if (numbers < 1).all():
            return name, (numbers * 86_400).round()
        digits = numbers * 100 if (numbers < 2400).all() else numbers
        hour, minute, second = digits // 10_000, digits // 100 % 100, digits % 100
        if (hour < 24).all() and (hour > 0).any() and (minute < 60).all() and (second < 60).all():
            return name, 3600 * hour + 60 * minute + second
    return None


def since_midnight(column: pl.Series) -> pl.Series:
    parts = (
        column.str.to_lowercase().str.extract_groups(r"^(\d+):(\d+)(?::([\d.]+))? ?([ap])?").struct.unnest()
    )
    hour, minute, second = (pl.nth(at).cast(pl.Float64, strict=False) for at in range(3))
    hour = pl.when(pl.nth(3).is_null()).then(hour).otherwise(hour % 12 + 12 * (pl.nth(3) == "p"))
    return parts.select(3600 * hour + 60 * minute + second.fill_null(0)).to_series()


def is_whole_days(column: pl.Series, unit: ClockUnit | None) -> bool:
    return bool((column == column.floor()).all()) if unit == "excel" else _holds_days(column)


def _holds_days(column: pl.Series) -> bool:
    if column.dtype == pl.Datetime:
        return bool((column.dt.truncate("1d") == column).all())
    return column.dtype == pl.Date
