"""Times in words. A time is a datetime in UTC, or a number where the data counts in plain steps."""

from datetime import UTC, datetime, time, timedelta
from typing import TypedDict

Moment = datetime | float


class TimeRange(TypedDict, total=False):
    """Keywords for any search. An end that is not set is left out."""

    since: str | float
    until: str | float


def as_moment(value: datetime | str | float) -> Moment:
    """From any of the forms in which the engine gives a time."""
    if isinstance(value, str):
        value = datetime.fromisoformat(value)
    return value.replace(tzinfo=value.tzinfo or UTC) if isinstance(value, datetime) else value


def as_number(moment: Moment) -> float:
    """Seconds since 1970, or the step."""
    return moment.timestamp() if isinstance(moment, datetime) else float(moment)


def typed_text(moment: Moment) -> str:
    """As short as it can be while `since` and `until` still read it exactly.

    >>> [typed_text(one) for one in (datetime(2001, 1, 5), datetime(2001, 1, 5, 14, 30), 12.0)]
    ['2001-01-05', '2001-01-05 14:30', '12']
    """
    if not isinstance(moment, datetime):
        return f"{moment:.15g}"
    if moment.time() == time():
        return moment.date().isoformat()
    precision = "auto" if moment.second or moment.microsecond else "minutes"
    return moment.replace(tzinfo=None).isoformat(" ", precision)


def time_text(moment: Moment) -> str:
    return typed_text(moment) if isinstance(moment, datetime) else f"step {typed_text(moment)}"


def period_text(start: Moment, end: Moment | None) -> str:
    """
    >>> period_text(datetime(2001, 1, 5, 14, 30), datetime(2001, 1, 5, 16, 5)), period_text(3, 5)
    ('2001-01-05 14:30–16:05', 'step 3 to 5')
    """
    if end is None or end == start:
        return time_text(start)
    if isinstance(start, datetime) and isinstance(end, datetime) and start < end < start + timedelta(1):
        return f"{start:%Y-%m-%d %H:%M}–{end:%H:%M}"
    return f"{time_text(start)} to {typed_text(end)}"


def span_text(length: float, in_steps: bool) -> str:
    """A length of time, in its two largest units.

    >>> [span_text(seconds, False) for seconds in (0, 45, 5400, 90000)], span_text(1, True)
    (['0 s', '45 s', '1 h 30 min', '1 d 1 h'], '1 step')
    """
    if in_steps:
        return f"{length:,.6g} step{'s' * (length != 1)}"
    if length < 60:
        return f"{length:.3g} s"
    minutes, seconds = divmod(round(length), 60)
    hours, minutes = divmod(minutes, 60)
    counts = [*divmod(hours, 24), minutes, seconds]
    first = next(place for place, count in enumerate(counts) if count)
    units = list(zip(counts, ("d", "h", "min", "s"), strict=True))[first : first + 2]
    return " ".join(f"{count:,} {unit}" for count, unit in units if count)
