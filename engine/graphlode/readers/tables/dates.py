"""Dates and times in their usual spellings. Times with a zone become UTC."""

from dataclasses import dataclass

import polars as pl

from graphlode.readers.sheet import first_true, shown, spread_sample
from graphlode.readers.tables.months import OTHER_MONTH, in_english
from graphlode.readers.tables.zones import find_zone, from_local

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_MONTH_END = r"(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
_STAMP = (
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?<day>[0-9a-z]{1,9}[-/., ]+[0-9a-z]{1,9}[-/., ]+[0-9]{1,4})"
    r"(?:(?:t|,? +(?:at )?)(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])"
    r"(?::(?<second>[0-5][0-9](?:[.,][0-9]+)?))?"
    r"\s*(?<half>[ap]m)?\s*(?<utc>z|utc|gmt)?"
    r"(?:(?<sign>[-+])(?<hours>[0-9]{2}):?(?<minutes>[0-9]{2})?)?)?$"
)
_MOST_ZONES = 600
_YEAR_LAST = r"^[0-9]{1,2}-[0-9]{1,2}-[0-9]{4}$"
_SHORT = r"^[0-9]{1,2}-[0-9]{1,2}-[0-9]{2}$"
_PLAIN_SPELLINGS = (
    (r"^[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}$", "%Y-%m-%d"),
    (r"^[0-9]{4}-[a-z]{3}-[0-9]{1,2}$", "%Y-%b-%d"),
    (r"^[0-9]{1,2}-[a-z]{3}-[0-9]{4}$", "%d-%b-%Y"),
    (r"^[0-9]{1,2}-[a-z]{3}-[0-9]{2}$", "%d-%b-%y"),
    (r"^[a-z]{3}-[0-9]{1,2}-[0-9]{4}$", "%b-%d-%Y"),
)
_ORDERED_SPELLINGS = {
    "dmy": ((_YEAR_LAST, "%d-%m-%Y"), (_SHORT, "%d-%m-%y")),
    "mdy": ((_YEAR_LAST, "%m-%d-%Y"), (_SHORT, "%m-%d-%y")),
    "ymd": ((_SHORT, "%y-%m-%d"),),
}
_STANDARD = [
    f"%Y{mark}%m{mark}%d{middle}{clock}"
    for mark, middle in ("-T", "- ", "/ ")
    for clock in ("%H:%M:%S%.f", "%H:%M:%S%.fZ", "%H:%M:%S%.f%#z", "%H:%M")
]
_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?"
_RESPELLINGS = (
    (r"[\u00a0\u202f]", " "),
    (r"^([a-z]{3}),([0-9])", "${1}, ${2}"),
    (r"^([0-9]{1,2})([a-z]{3})([0-9]{4}|[0-9]{2})(?::| |$)", "${1}-${2}-${3} "),  # SAS and Stata: 15MAR2024
    (r"^([0-9]{4})[年년] ?([0-9]{1,2})[月월] ?([0-9]{1,2})[日일] ?", "${1}-${2}-${3} "),
    (r"^([0-9]{4}\. ?[0-9]{1,2}\. ?[0-9]{1,2})\.", "${1}"),
    (r" (?:de|del) ([0-9a-z]+)(?: del? )?", " ${1} "),
    (r"([0-9]) +(?:-|à|um|às|a las) ([0-9]{1,2}[:h])", "${1} ${2}"),
    (r" ([0-9]{1,2})h([0-9]{2})$", " ${1}:${2}"),
    (r"([0-9]:[0-9]{2}:[0-9]{2}):([0-9]{3})$", "${1}.${2}"),
    (r" \+utc$", " utc"),
    (r"(?: uhr| +)$", ""),
    (r"^\[(.*)\]$", "${1}"),  # Web servers: [10/Oct/2000:13:55:36 -0700]
    (r"^([0-9]{1,2}/[a-z]{3}/[0-9]{4}):", "${1} "),
    (r"([-+][0-9:]{4,5}|gmt|utc|z) ?\([^()]*\)$", "${1}"),  # Mail and JavaScript: -0700 (PDT)
    (r" \(([a-z]{2,4})\)$", " ${1}"),
    (
        rf"^((?:[a-z]{{3}} )?[a-z]{{3}} +[0-9]{{1,2}}) ({_CLOCK}(?: \S+)?) ([0-9]{{4}})$",
        "${1} ${3} ${2}",
    ),  # C
    (
        r"^([0-9]{4})([0-9]{2})([0-9]{2})[t -]([0-9]{2}):?([0-9]{2}):?([0-9]{2})",
        "${1}-${2}-${3} ${4}:${5}:${6}",
    ),
    (r"^([0-9]{4}-[0-9]{2}-[0-9]{2})[-_]([0-9]{2})[-.:]([0-9]{2})[-.:]", "${1} ${2}:${3}:"),
    (r" ([0-9]{1,2})\.([0-9]{2})\.([0-9]{2}(?:\.[0-9]+)?(?: [ap]m)?)$", " ${1}:${2}:${3}"),  # Oracle
    (r" @ ", " "),  # Kibana
    (r" ?([ap])\. ?m\.", " ${1}m"),
    (r"([-+][0-9:]{4,5}) [a-z]{3,4}$", "${1}"),  # Go: +0100 CET
    (r"(gmt|utc)([-+])([0-9])(:[0-9]{2})?$", "${2}0${3}${4}"),
)
_NAMED_ZONE = r"(?:\[([a-z][\w/+-]*)\]| ([a-z]+/[\w/+-]+)|[0-9m] ([a-z]{2,4}))$"


@dataclass(frozen=True)
class Dates:
    values: pl.Series
    """Null where the text is no date."""
    doubt: str | None = None
    """Set if the column reads two ways and nothing settles it."""
    respelled: bool = False
    """Some are in a spelling that only a certain program writes."""


def read_dates(text: pl.Series, order: str | None, zone: str | None = None) -> Dates | None:
    """The column as dates, or None unless many of its values are. `zone` is for times that name none."""
    sample = spread_sample(text, 40)
    if 3 * sample.str.contains(r"^.{0,40}[0-9]{2}.{0,80}$").sum() < max(len(sample), 1):
        return None
    if sample.str.starts_with("/Date(").all():  # How .NET writes a time in JSON.
        return Dates(
            text.str.extract(r"\((-?[0-9]{1,14})[-+)]")
            .cast(pl.Int64)
            .cast(pl.Datetime("ms"))
            .cast(pl.Datetime("us")),
            respelled=True,
        )
    if zone is None and (standard := _standard(text, sample)) is not None:
        return Dates(standard)
    if 3 * _parts(sample)[0]["day"].count() < len(sample):
        return None
    parts, respelled = _parts(text)
    dotted = parts["day"].str.contains(r"^[0-9]+\. ?[0-9]+\.").any()
    if order is None and parts["day"].str.contains(r"^(?:[0-9]\.[0-9]+|[0-9]+\.[0-9])\.[0-9]{1,2}$").any():
        return None  # 1.2.10 is a version number.
    # No country puts the month first with dots.
    orders = [order] if order else ["dmy"] if dotted else ["dmy", "mdy"]
    readings = [_days(parts["day"], each) for each in orders]
    readings = [reading for reading in readings if reading.count() == max(map(pl.Series.count, readings))]
    if not readings[0].count():
        return None
    if (differing := (readings[0] != readings[-1]).fill_null(False)).any():
        row = first_true(differing)
        doubt = f"{shown(text[row])} may be {readings[0][row]} or {readings[-1][row]}"
        return Dates(text, f"{doubt}. Say which with --date-order dmy or --date-order mdy")
    return Dates(_with_times(readings[0], parts, zone).alias(text.name), respelled=respelled)


def _standard(text: pl.Series, sample: pl.Series) -> pl.Series | None:
    """The year first, in one spelling throughout, which is the common case and quick."""
    if not (sample.str.contains(r"^[0-9]{4}[-/]").all() and text.str.contains(r"^[0-9]{4}[-/]").all()):
        return None
    if text.str.len_bytes().max() == len("2000-01-01"):
        values = text.str.to_date("%Y-%m-%d", strict=False)
        return values if values.null_count() == text.null_count() else None
    for spelling in _STANDARD:
        if not sample.str.to_datetime(spelling, time_unit="us", strict=False).has_nulls():
            values = text.str.to_datetime(spelling, time_unit="us", strict=False).dt.replace_time_zone(None)
            return values if values.null_count() == text.null_count() else None
    return None


def _parts(text: pl.Series) -> tuple[pl.DataFrame, bool]:
    """The groups of `_STAMP` with any zone's name, and whether some values had to be respelled."""
    lower = text.str.to_lowercase()
    odd = ~lower.str.contains(_STAMP) | lower.str.contains(OTHER_MONTH)
    if not odd.any():
        parts = lower.str.extract_groups(_STAMP).struct.unnest()
        return parts.with_columns(zone=pl.lit(None, pl.String)), False
    lower = in_english(lower)
    for shape, spelling in _RESPELLINGS:
        if lower.str.contains(shape).any():
            lower = lower.str.replace(shape, spelling)
    zone = pl.select(pl.coalesce(lower.str.extract_groups(_NAMED_ZONE).struct.unnest())).to_series()
    zone = zone.replace(["am", "pm"], None)
    bare = lower.str.strip_suffix("]").str.strip_suffix(zone.fill_null("")).str.strip_chars_end("[ ")
    return bare.str.extract_groups(_STAMP).struct.unnest().with_columns(zone=zone), True


def _days(written: pl.Series, order: str) -> pl.Series:
    distinct = written.drop_nulls().unique()
    day = (
        distinct.str.replace(r"([0-9])(?:st|nd|rd|th)\b", "${1}")
        .str.replace(f"({_MONTH}){_MONTH_END}\\b", "${1}")
        .str.replace_all(r"[-/., ]+", "-")
    )
    readings = [
        pl.when(day.str.contains(shape)).then(day.str.to_date(spelling, strict=False))
        for shape, spelling in (*_PLAIN_SPELLINGS, *_ORDERED_SPELLINGS[order])
    ]
    return written.replace_strict(
        distinct, pl.select(pl.coalesce(readings)).to_series(), return_dtype=pl.Date
    )


def _with_times(days: pl.Series, parts: pl.DataFrame, usual_zone: str | None) -> pl.Series:
    if parts["hour"].is_null().all():
        return days

    def number(name: str) -> pl.Expr:
        return pl.col(name).str.replace(",", ".").cast(pl.Float64).fill_null(0)

    afternoon = (pl.col("half") == "pm").cast(pl.Int8)
    hour = (
        pl.when(pl.col("half").is_null()).then(number("hour")).otherwise(number("hour") % 12 + 12 * afternoon)
    )
    zone = (number("hours") * 60 + number("minutes")) * pl.when(pl.col("sign") == "-").then(-1).otherwise(1)
    seconds = (hour * 60 + number("minute") - zone) * 60 + number("second")
    since_midnight = pl.duration(microseconds=(seconds * 1e6).round().cast(pl.Int64))
    moment = pl.lit(days.cast(pl.Datetime("us"))) + since_midnight
    moments = parts.select(pl.when(number("hour") < 24).then(moment)).to_series()
    unplaced = pl.col("sign").is_null() & pl.col("utc").is_null()
    zones = parts.select(
        pl.when(unplaced).then(pl.coalesce("zone", pl.lit(usual_zone, pl.String)))
    ).to_series()
    for number_of_zone, name in enumerate(zones.drop_nulls().unique(maintain_order=True)):
        if number_of_zone == _MOST_ZONES:
            return moments.clear(len(moments))
        rows = (zones == name).arg_true()
        # An abbreviation that several countries use is taken for the zone that was given.
        known = find_zone(name) if find_zone(name) is not None else find_zone(usual_zone or "")
        moments = moments.scatter(rows, from_local(moments.gather(rows), known))
    return moments
