"""Numbers as people write them: decimal commas, thousands separators, currency signs and percentages."""

import re
from dataclasses import dataclass

import polars as pl

from graphlode.readers.sheet import SAMPLE_ROWS, Sheet, first_true, shown

MISSING = ("", "NA", "N/A", "n/a", "#N/A", "<NA>", "null", "NULL", "None", "\\N", "-", "–", "—")
"""What tools write for an empty cell. Among numbers, dates and booleans it is read as one; never in text."""

CURRENCY_CODES = (
    "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RUB|TRY|BRL|MXN|ZAR|NGN|KES|AED|SAR|HKD|"
    "SGD|KRW|BTC|ETH|USDT|USDC"
)
CURRENCY = rf"[$€£¥₹]|\b(?:{CURRENCY_CODES})\b"
_DIGITS = r"(?:[0-9]{1,3}(?:[.,'’\s][0-9]{2,3})*[.,'’\s][0-9]{3}|[0-9]+)(?:[.,][0-9]*)?|[.,][0-9]+"
_NUMBER_LIKE = re.compile(
    rf"[-+−(]?\s?(?:{CURRENCY})?\s?[-+−]?(?:{_DIGITS})(?:[eE][-+−]?[0-9]+)?\s?(?:{CURRENCY}|%)?[-)]?"
)
_IP_ADDRESS = re.compile(r"(?:(?:25[0-5]|2[0-4][0-9]|1?[1-9]?[0-9]|10[0-9])(?:\.|$)){4}")


def looks_numeric(text: str | None) -> bool:
    return bool(text and len(text) < 400 and _NUMBER_LIKE.fullmatch(text) and not _IP_ADDRESS.fullmatch(text))


def as_floats(column: pl.Series) -> pl.Series:
    """Numbers as Float64, with null for NaN. By way of text, a 32-bit 0.1 stays 0.1."""
    return (column.cast(pl.String) if column.dtype == pl.Float32 else column).cast(pl.Float64).fill_nan(None)


@dataclass(frozen=True)
class Numbers:
    values: pl.Series
    """Float64, null where the text is no number."""
    doubt: str | None = None
    """Set if the column reads two ways and nothing settles it."""
    doubt_row: int = 0


def read_numbers(sheet: Sheet, text: pl.Series, decimal: str | None) -> Numbers:
    plain = text.cast(pl.Float64, strict=False)
    if decimal != "," and plain.null_count() == text.null_count():
        settled = decimal or _evidence(*_readings(text.head(SAMPLE_ROWS)))
        if settled or not text.str.contains(".", literal=True).any():
            return Numbers(plain)
    by_point, by_comma = _readings(text)
    mark = decimal or _evidence(by_point, by_comma)
    differing = (by_point != by_comma).fill_null(False)
    if mark is None and differing.any():
        row = first_true(differing)
        # Where the format has numbers of its own, or commas part the fields, a bare point is a decimal point.
        if (sheet.unit != "line" or _comma_separated(sheet)) and plain.null_count() == text.null_count():
            return Numbers(plain)
        mark = _evidence_of_other_columns(sheet)
        readings = (
            f"{shown(text[row])} is {by_point[row]:g} with a decimal point "
            f"and {by_comma[row]:g} with a decimal comma"
        )
        if mark is None and (
            sheet.usual_decimal is None or ("," in text[row] and not _comma_separated(sheet))
        ):
            return Numbers(by_point, f"{readings}. Say which with --decimal . or --decimal ,", row)
        if mark is None and ("," in text[row] or by_point.filter(~differing).is_not_null().any()):
            sheet.warn(f"in {text.name!r}, {readings}. The point was taken; --decimal changes that.")
    if mark == ",":
        sheet.guessed.setdefault("decimal", mark)
    if text.head(SAMPLE_ROWS).str.ends_with("%").any():
        sheet.note(f"percentages in {text.name!r} are read as fractions: 50% is 0.5.")
    return Numbers(by_comma if mark == "," else by_point)


def _comma_separated(sheet: Sheet) -> bool:
    return sheet.guessed.get("delimiter") == ","


def _readings(text: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The values with a decimal point, and with a decimal comma."""
    bare = (
        text.str.replace_all(CURRENCY, "")
        .str.replace_all("−", "-", literal=True)
        .str.replace_all(r"[\s'’]", " ")
        .str.strip_chars()
        .str.replace(r"^\((.*)\)$|^(.*\d) ?-$", "-${1}${2}")
        .str.replace(r"^([-+]) ", "${1}")
    )
    percent = bare.str.ends_with("%")
    bare = bare.str.strip_suffix("%").str.strip_chars()

    def reading(mark: str, group: str) -> pl.Series:
        lakhs = rf"[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}}"
        whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} ][0-9]{{3}})+|{lakhs}"
        fits = bare.str.contains(rf"^[-+]?(?:{whole})(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?$")
        values = bare.str.replace_all(f"[{group} ]", "").str.replace(",", ".").cast(pl.Float64, strict=False)
        scaled = pl.when(percent).then(values / 100).otherwise(values)
        return pl.select(pl.when(fits).then(scaled).alias(text.name)).to_series()

    return reading(".", ","), reading(",", ".")


def _evidence(by_point: pl.Series, by_comma: pl.Series) -> str | None:
    """The mark under which more of the values are numbers."""
    only_point = int((by_point.is_not_null() & by_comma.is_null()).sum())
    only_comma = int((by_comma.is_not_null() & by_point.is_null()).sum())
    if not only_point and not only_comma:
        return None
    return "." if only_point >= only_comma else ","


def _evidence_of_other_columns(sheet: Sheet) -> str | None:
    marks = set()
    for column in sheet.frame.head(SAMPLE_ROWS).select(pl.col(pl.String)).get_columns()[:100]:
        readings = _readings(column)
        if any(reading.null_count() == column.null_count() for reading in readings):
            marks.add(_evidence(*readings))
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None
