"""What a column's name and values say about whether it holds entities."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import polars as pl

from graphlode.readers.sheet import Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.clocks import clock_of, holds_times_of_day
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.dates import read_dates
from graphlode.readers.tables.numerals import MISSING, looks_numeric
from graphlode.readers.tables.times import is_time_or_step

_ROWS = 10_000
_FRACTION = r"^[-+]?(?:\d*[.,]\d*[1-9]\d*|\d[.,]\d+[eE][-+]\d+)$"
_ADDRESS = r"^(?:(?:\d{1,3}\.){3}\d{1,3}|[0-9a-fA-F]{0,4}::?[0-9a-fA-F:]{12,}|\S+@\S+|0x[0-9a-fA-F]{40})$"
_FLAGS = headers.vocabulary("0 1 0.0 1.0 true false yes no")
_KIND_WORDS = headers.vocabulary(
    """type kind label status state protocol proto category class currency role relation relationship method
    mode action gender sex format direction result outcome level channel"""
)
_TEXT_WORDS = headers.vocabulary(
    "text body description comment comments note notes remarks message memo subject"
)
_ROW_WORDS = headers.vocabulary(
    """transaction trans txn tx record event row line log entry order invoice message msg call trip ride edge
    link payment transfer request session flow review rating interaction hash uuid uid guid serial seq
    receipt claim ticket booking visit purchase sale shipment"""
)
_BARE_KEYS = headers.vocabulary("id key index idx no nr num number ref reference suid")
_ENTITY_WORDS = headers.vocabulary(
    """id user username account acct customer client merchant vendor supplier person people employee company
    organization author actor artist member patient provider doctor student player team host ip addr address
    device card wallet email station airport product item movie film gene protein drug disease"""
)


class Evidence(NamedTuple):
    points: float
    reason: str


class Profile:
    """One column, judged from some of its rows. Profiles of one sheet look at the same rows."""

    def __init__(self, sheet: Sheet, name: str) -> None:
        self.name, self._sheet = name, sheet
        self.words = headers.words(name) if sheet.named else []
        column = sheet.frame[name]
        self.cells = as_text(column.gather_every(len(column) // _ROWS + 1))
        self._filled = self.cells.filter(~self.cells.is_in(MISSING))

    @cached_property
    def values(self) -> set[str]:
        return set(self._filled.unique())

    @cached_property
    def numeric(self) -> bool:
        start = self._filled.head(50)
        return 2 * sum(map(looks_numeric, start)) > len(start)

    @cached_property
    def distinct(self) -> bool:
        return len(self.values) == len(self.cells)

    @cached_property
    def flag(self) -> bool:
        return len(self.values) <= 3 and {value.lower() for value in self.values} <= _FLAGS

    @cached_property
    def years(self) -> bool:
        return len(self._filled) > 0 and bool(self._filled.str.contains(r"^(?:1[89]|20)\d\d(?:\.0)?$").all())

    @cached_property
    def clock(self) -> bool:
        return self.numeric and clock_of(self._filled.cast(pl.Float64, strict=False)) is not None

    @cached_property
    def dates(self) -> bool:
        start = self._filled.head(40)
        if self.numeric:
            return False
        found = read_dates(start, None)
        return holds_times_of_day(start) or (found is not None and 2 * found.values.count() > len(start))

    @cached_property
    def fractions(self) -> bool:
        return self._mostly(_FRACTION)

    @cached_property
    def port(self) -> bool:
        return self.numeric and bool(
            re.search(r"(?<!air)(?<!ex)(?<!im)(?<!sup)port$|^[sd]pt?$|^id(orig|resp)p$", "".join(self.words))
        )

    @cached_property
    def entity(self) -> bool:
        """Its name says that it identifies something."""
        keyed = self._sheet.named and headers.is_key(self.name)
        return keyed or bool(_ENTITY_WORDS & set([word for word in self.words if word != "name"][-1:]))

    @cached_property
    def row_key(self) -> bool:
        if not self.distinct or self._sheet.frame.width < 3:
            return False
        about = [word for word in self.words if word not in _BARE_KEYS]
        return bool(self.words) and set(about[-1:]) <= _ROW_WORDS

    @cached_property
    def serial(self) -> bool:
        """Each row has its own value, which is a hash or holds a number that rises."""
        if not self.distinct or len(self.cells) < 3 or _ENTITY_WORDS - {"id"} & set(self.words):
            return False
        numbers = self.cells.str.extract(r"^[^0-9 ]{0,8}([0-9]{1,18})$").cast(pl.Int64)
        return (not numbers.has_nulls() and numbers.is_sorted()) or self._mostly(r"^[0-9a-fA-F-]{16,}$")

    @cached_property
    def addresses(self) -> bool:
        return self._mostly(_ADDRESS)

    @cached_property
    def kinds(self) -> bool:
        """Its name says that it sorts the rows into kinds, even if by numbers."""
        words = self.words[:-1] if self.words[-1:] == ["code"] else self.words
        return bool(set(words[-1:]) & _KIND_WORDS) or (
            bool(words) and headers.key(self.name) in headers.LABELS
        )

    def is_name_of(self, ids: "Profile") -> bool:
        """As `user_name` is of `user_id`."""
        return self.words[-1:] in (["name"], ["title"]) and ids.words in (
            self.words[:-1],
            [*self.words[:-1], "id"],
        )

    def _mostly(self, shape: str) -> bool:
        start = self._filled.head(200)
        return 2 * start.str.contains(shape).sum() > len(start)

    @cached_property
    def evidence(self) -> list[Evidence]:
        return list(self._evidence())

    @property
    def fitness(self) -> float:
        return sum(points for points, _ in self.evidence)

    @property
    def is_fit(self) -> bool:
        """A column that is not is taken for an end only for want of a better."""
        return self.fitness > -3

    def _evidence(self) -> Iterator[Evidence]:
        name = self.name if self._sheet.named else ""
        timely = is_time_or_step(name)
        period = not name or bool({"start", "end", "first", "last", "created", "seen"} & set(self.words))
        if len(self.cells) and not self.values:
            yield Evidence(-12, "is empty")
        elif self.dates or (timely and self.numeric) or (period and not self.entity and self.clock):
            yield Evidence(-12, "holds times")
        elif self.port:
            yield Evidence(-8, "holds ports")
        elif (
            self.fractions
            or headers.key(name) in headers.WEIGHTS
            or (self.numeric and headers.is_measure(name))
        ):
            yield Evidence(-8, "holds amounts")
        elif name and self.flag and len(self.cells) > 2 and not self.entity:
            yield Evidence(-7, "holds flags")
        elif self.row_key:
            yield Evidence(-5, "is the row's own key")
        elif self.kinds:
            yield Evidence(-5, "holds kinds")
        elif set(self.words[-1:]) & _TEXT_WORDS or self._mostly(r"^\{|^(?:\S+\s+){9}"):
            yield Evidence(-4, "holds prose")
        elif headers.is_time(name):
            yield Evidence(-3, "is named as a time")
        else:
            if self.addresses:
                yield Evidence(1.5, "holds addresses")
            elif self.entity:
                yield Evidence(1, "is named as an id")
            if len(self.cells) >= 50 and len(self.values) <= 5:
                yield Evidence(-2, "holds only a few values")

    def shared_with(self, other: "Profile") -> float:
        """The share of the smaller set of values that the other column has too."""
        return len(self.values & other.values) / max(min(len(self.values), len(other.values)), 1)
