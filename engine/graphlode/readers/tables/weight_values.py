"""Reading the column of weights, and warning where its sums or its order would mislead."""

import re

import polars as pl

from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, first_true, shown, spread_sample
from graphlode.readers.tables import headers
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.numerals import (
    CURRENCY,
    CURRENCY_CODES,
    MISSING,
    as_floats,
    looks_numeric,
    read_numbers,
)

_UNIT_WORDS = headers.vocabulary(
    """currency currencies currencycode ccy curr cur unit units uom token asset
    währung waehrung einheit devise unité moneda unidad moeda valuta валюта 币种"""
)
_UNITS = rf"(?:{CURRENCY_CODES}|(?i:[mk]?g|lbs?|oz|tons?|tonnes?|[ckm]m|mi|miles|[kmg]b|[kmg]wh|ml|gal))"
_CONVERTED = headers.vocabulary("usd eur gbp chf jpy dollars euros base converted normalized normalised")
_LOWER_IS_STRONGER = headers.vocabulary(
    """distance dist cost latency rtt rank ranking pvalue pval padj fdr qvalue qval evalue dissimilarity
    kd ki ic50 hops traveltime entfernung distanz kosten coût distancia costo coste distanza afstand"""
)


def weight_columns(sheet: Sheet, column: str, options: ReadOptions) -> pl.DataFrame:
    """The column `weight`, and `no_weight` if some cells are empty."""
    sheet.note(f"weights come from {column!r}.")
    values = read_weights(sheet, sheet.frame[column], options.decimal or sheet.guessed.get("decimal"))
    _warn_of_weights(sheet, column)
    if not values.has_nulls():
        return values.to_frame("weight")
    sheet.count("empty_weights", values.is_null(), "with an empty weight given the weight 1")
    return pl.DataFrame({"weight": values.fill_null(1.0), "no_weight": values.is_null()})


def read_weights(sheet: Sheet, values: pl.Series, decimal: str | None) -> pl.Series:
    """Finite numbers, with null for an empty cell or NaN. Anything else is an error."""
    if values.dtype == pl.String:
        numbers = read_numbers(sheet, values, decimal)
        if numbers.doubt:
            raise sheet.error(numbers.doubt_row, f"the weight {numbers.doubt}")
        weights = numbers.values.fill_nan(None)
        wrong = ~weights.is_finite().fill_null(True)
        if weights.null_count() > values.null_count():
            empty = values.str.strip_chars().is_in([*MISSING, "NaN", "nan"]).fill_null(True)
            wrong |= weights.is_null() & ~empty
    elif values.dtype.is_numeric() or values.dtype in (pl.Boolean, pl.Null):
        weights = as_floats(values)
        wrong = weights.is_infinite().fill_null(False)
    else:
        weights, wrong = values, values.is_not_null()
    if wrong.any():
        row = first_true(wrong)
        value = str(values[row])
        infinite = value.lower().lstrip("+-") in ("inf", "infinity", "nan") or weights[row] is not None
        advice = "Correct it, or name another column with --weight."
        if not infinite and looks_numeric(value) and re.search("[.,]", value):
            advice = "Use one decimal mark throughout, and name it with --decimal."
        raise sheet.error(
            row,
            f"the weight {shown(value)} in column {values.name!r} is not a "
            f"{'finite ' if infinite else ''}number. {advice}",
        )
    return weights.cast(pl.Float64, strict=False)


def _warn_of_weights(sheet: Sheet, weight: str) -> None:
    _warn_of_mixed_units(sheet, weight)
    if _is_lower_stronger(weight):
        sheet.offer(
            f"a lower {weight!r} may mean a closer tie, but the highest scores come first. "
            "--lowest turns that round.",
            {"Rank the lowest first": {"lowest": True}},
        )


def _is_lower_stronger(weight: str) -> bool:
    words = headers.words(weight)
    pairs = map("".join, zip(words, words[1:], strict=False))
    names = {headers.key(weight), *words, *pairs}
    return bool(names & _LOWER_IS_STRONGER) and not names & {"log", "neg", "inverse", "inv", "page"}


def _holds_units(column: pl.Series) -> bool:
    """Whatever its name. A few airports and players also have three capitals, so every cell must fit."""
    start = column.head(2000).drop_nulls()
    return column.dtype == pl.String and len(start) > 0 and bool(start.str.contains(f"^{_UNITS}$").all())


def _warn_of_mixed_units(sheet: Sheet, weight: str) -> None:
    cells, unweighted = sheet.frame[weight], {"Count rows instead": {"weight": "none"}}
    if cells.dtype == pl.String and spread_sample(cells).str.contains(CURRENCY).any():
        signs = cells.str.extract(CURRENCY, 0).drop_nulls().unique(maintain_order=True)
        if len(signs) > 1:
            sheet.offer(
                f"the weights in {weight!r} are in more than one currency ({', '.join(signs)}), and are "
                "added as they stand. Convert them to one, or count rows with --weight none.",
                unweighted,
            )
    own = set(headers.words(weight))
    others = [
        column
        for column in sheet.frame.get_columns()[:200]
        if column.name not in (weight, sheet.guessed.get("source"), sheet.guessed.get("target"))
    ]
    units = [
        column.name
        for column in others
        if _UNIT_WORDS & set(headers.words(column.name)) or _holds_units(column)
    ]
    if own & _CONVERTED:
        return
    # Of Receiving Currency and Payment Currency, the first goes with Amount Received.
    stems = {word[:3] for word in own}
    for name in sorted(units, key=lambda name: not stems & {word[:3] for word in headers.words(name)}):
        values = as_text(sheet.frame[name]).drop_nulls()
        # Numbers under such a name are prices or counts of units, unless they are the codes of currencies.
        numeric = spread_sample(values, 50).str.contains(r"^[-+]?[0-9.,]+$").all()
        if numeric and headers.key(name) not in ("currency", "currencycode", "currencyid"):
            continue
        counts = values.alias("unit").value_counts().sort("count", "unit", descending=[True, False])["unit"]
        if 1 < len(counts) <= 500:
            listed = ", ".join(counts[:6]) + (" and others" if len(counts) > 6 else "")
            sheet.offer(
                f"the weights in {weight!r} are added as they stand, though {name!r} says that their "
                f"currency or unit differs ({listed}). --only {f'{name}={counts[0]}'!r} keeps to one.",
                {f"Only {unit}": {"only": f"{name}={unit}"} for unit in counts[:3]} | unweighted,
            )
        return
