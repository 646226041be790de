"""The rows that --only and --missing leave out, and the warning about ids that may stand for no one."""

import polars as pl

from graphlode.errors import DataError, suggest
from graphlode.plurals import counted
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, spread_sample
from graphlode.readers.tables.columns import find_column
from graphlode.readers.tables.conversions import as_text

_PLACEHOLDER = (
    r"(?i)^(?:[-–—?.*_]+|x{3,}|-1|\\N|0\.0\.0\.0|0x0{40}|0{8}-0{4}-0{4}-0{4}-0{12}|#[a-z/0]{3,6}[!?]|"
    r"[(\[<#]?(?:n/?a|n\.[ad]\.|k\. ?a\.|n\.v\.t\.|nan|null|nil|unk|empty|blank|missing|other|tbd|"
    r"(?:unknown|anonymous|deleted|undisclosed|none)(?:[ _-]\w+)?(?::;)?|removed|private|restricted|"
    r"undefined|unspecified|unassigned|unavailable|unidentified|withheld|redacted|"
    r"not[ _](?:set|available|applicable|known|specified|provided|found|listed|recorded)|"
    r"no[ _-](?:data|name|value|user|email|id|caller id)|"
    r"unbekannt|inconnu|desconocido|desconhecido|sconosciuto|onbekend|неизвестно|未知)[)\]>]?)$"
)


def keep_only(sheet: Sheet, options: ReadOptions) -> None:
    if options.only is None:
        return
    wanted, _, value = options.only.partition("=")
    column = find_column(sheet, wanted.strip(), "only")
    cells = as_text(sheet.frame[column])
    fits = (cells == value.strip()).fill_null(False)
    if not fits.any():
        known = spread_sample(cells).unique(maintain_order=True)
        raise DataError(f"{sheet.name}: no row has {value!r} in {column!r}. {suggest(value, known)}")
    sheet.leave_out("other_rows", ~fits, f"by --only, since {column!r} is not {value!r}")


def stands_for_no_one(ids: pl.Series, options: ReadOptions) -> pl.Series:
    return ids.str.to_lowercase().is_in([text.lower() for text in options.missing or ()]).fill_null(False)


def warn_of_placeholders(sheet: Sheet, ends: list[pl.Series], options: ReadOptions) -> None:
    """Only one that recurs can become a hub, so a sample finds those that matter."""
    ids = pl.concat([spread_sample(end, 20_000).alias("id") for end in ends]).unique(maintain_order=True)
    found = ids.filter(ids.str.contains(_PLACEHOLDER))
    # Among codes in capitals of its own length, NA is Namibia and NAN is Nadi.
    codes = ids.filter(ids.str.contains(r"^[A-Z]{2,3}$")).str.len_chars()
    is_code = [
        text.isalpha() and text.isupper() and 2 * (codes == len(text)).sum() > len(ids) for text in found
    ]
    found = found.filter(~pl.Series(is_code, dtype=pl.Boolean)).head(8)
    if found.is_empty():
        return
    rows = sum(int(end.is_in(found.implode()).sum()) for end in ends)
    if rows < min(max(2, sheet.frame.height / 100), 10):  # A film may really be called Unknown.
        return
    missing = [*(options.missing or ()), *found]
    sheet.offer(
        f"{' and '.join(map(repr, found))} may stand for a missing value. Read as a node, that joins "
        f"{counted(rows, 'row')} that are unrelated. --missing {','.join(missing)!r} leaves them out.",
        {"Leave these rows out": {"missing": missing}},
    )
