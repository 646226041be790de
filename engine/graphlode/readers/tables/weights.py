"""Choosing the column of weights."""

from graphlode.readers.sheet import Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import numeric_share
from graphlode.readers.tables.profiles import Profile
from graphlode.readers.tables.times import is_time_or_step

_AMOUNTS = headers.vocabulary(
    "amount amt sum betrag summe montant importe monto valor importo bedrag belopp kwota сумма 金额 金額"
)
_BESIDE_THE_AMOUNT = headers.vocabulary(
    """fee fees tax taxes vat commission charge charges surcharge tip tips toll tolls discount balance limit
    gas rate gebühr gebühren steuer saldo frais solde comisión tarifa taxa commissione kosten
    комиссия 手续费"""
)
_PLACES = headers.vocabulary("lat latitude lon lng longitude")
_DEGREES = headers.vocabulary("level result outcome")
_PERIODS = headers.vocabulary("since until start end from to")
_FLAG_WORDS = headers.vocabulary("is has was flag flagged")


def guess_weight(sheet: Sheet, free: list[str]) -> str | None:
    """A column named as a weight, or else one whose name or loneliness among the numbers marks it."""
    for column in headers.named(free, headers.WEIGHTS):
        is_called_weight = headers.key(column) in headers.WEIGHTS[:3]
        if not is_called_weight and numeric_share(sheet, column) < 0.5:
            continue
        if not sheet.frame[column].count():
            sheet.count(
                "empty_weights", sheet.frame[column].is_null(), "with an empty weight given the weight 1"
            )
            return None
        return column if is_called_weight else _unless_an_amount(sheet, column, free)
    measures = _candidates(sheet, free)
    if chosen := _marked(sheet, measures, free):
        return chosen
    if measures:
        names = [profile.name for profile in measures]
        sheet.offer(
            "no column is named as a weight, so every row weighs 1; "
            f"--weight can name {' or '.join(map(repr, names[:8]))}.",
            {f"Weigh by {name}": {"weight": name} for name in names[:3]},
            warn=False,
        )
    return None


def _unless_an_amount(sheet: Sheet, named: str, free: list[str]) -> str:
    """A `score` of 0 or 1 or a `value` of years gives way to an amount. Any other only offers it."""
    amounts = [
        column
        for column in headers.named(free, ["amount"])
        if column != named and numeric_share(sheet, column) >= 0.5
    ]
    if not amounts:
        return named
    profile = Profile(sheet, named)
    if (profile.flag and len(profile.values) > 1) or profile.years:
        return amounts[0]
    message = f"{amounts[0]!r} could also be the weight; --weight can name it."
    sheet.offer(message, {f"Weigh by {amounts[0]}": {"weight": amounts[0]}}, warn=False)
    return named


def _candidates(sheet: Sheet, free: list[str]) -> list[Profile]:
    """The columns of numbers that measure something, the likeliest weight first."""
    profiles = [Profile(sheet, column) for column in free[:100] if numeric_share(sheet, column) >= 0.5]
    return sorted((each for each in profiles if _measures(sheet, each)), key=lambda each: -_score(each))


def _measures(sheet: Sheet, column: Profile) -> bool:
    name, words = column.name, set(column.words)
    if "weight" in words:
        return True
    if sheet.named:
        keyed = (
            headers.is_key(name) or column.port or (column.kinds and not words & _DEGREES) or words & _PLACES
        )
        timely = is_time_or_step(name) or _PERIODS & set(column.words[-1:])
        flag = column.flag and (len(column.values) > 1 or words & _FLAG_WORDS or "0" in column.values)
        if (
            keyed
            or (column.row_key and column.serial and not headers.is_measure(name))
            or timely
            or (flag and not words & set(headers.WEIGHTS))
        ):
            return False
    years = column.years and sheet.named and len(column.cells) > 2 and not headers.is_measure(name)
    if years or column.clock:
        sheet.offer(
            f"{name!r} looks like {'years' if years else 'Unix times'}, so it is not the weight unless "
            "--weight names it.",
            {f"Weigh by {name}": {"weight": name}},
        )
        return False
    return True


def _score(column: Profile) -> int:
    words = set(column.words)
    if "weight" in words:
        return 4
    if words & _BESIDE_THE_AMOUNT:
        return -1
    if words & _AMOUNTS:
        return 3
    return 2 if words & set(headers.WEIGHTS) else int(headers.is_measure(column.name))


def _marked(sheet: Sheet, measures: list[Profile], free: list[str]) -> str | None:
    if not measures:
        return None
    best, score = measures[0], _score(measures[0])
    if score == 4:
        return best.name
    if "source" in sheet.fixed or "weight" in sheet.fixed:  # A graph file would have called it the weight.
        return None
    if not sheet.named:
        return best.name if best.name in free[:2] else None
    # An amount paid and an amount received are one amount, if they agree in most rows.
    rivals = [
        other
        for other in measures[1:]
        if _score(other) >= min(score, 2) and (other.cells == best.cells).sum() < 0.9 * len(best.cells)
    ]
    if score >= 2 and not rivals and (score == 3 or len(measures) <= 3):
        return best.name
    beside_fees = len(measures) > 1 and score >= 0 > _score(measures[1])
    return best.name if beside_fees or (len(measures) == 1 and len(free) <= 3) else None
