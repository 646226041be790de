"""What a count returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, asdict, dataclass, field
from functools import cached_property
from typing import Any

import polars as pl

from graphlode.dicts import TableDict
from graphlode.listing import Listing, json_value, notes
from graphlode.modes.count.records import whole_numbers
from graphlode.plurals import counted


@dataclass(frozen=True)
class Estimate:
    """About how many matches there are, where the exact count was stopped.

    Attributes
    ----------
    mean : float
    low, high : float
        An interval that holds the true count 95 times in 100.

    Examples
    --------
    >>> Estimate(1.2e9, 1.1e9, 1.3e9).mean
    1200000000.0
    """

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Null:
    """The same count in random networks.

    Attributes
    ----------
    model : str
        "rewire" or "times".
    mean, std : float
        Of the random networks' counts.
    z : float or None
        How many standard deviations the real count lies above the mean. None if all random counts are equal.
    p : float
        One more than the random networks with at least as many matches, over one more than their number.
    samples : int
        How many random networks were counted.
    counts : list of int
    kept : str
        A sentence that says what the random networks share with the real one.

    Examples
    --------
    >>> import graphlode
    >>> null = graphlode.load("paper-example").count("(a)--(b)", null="rewire", samples=9).null
    >>> null.std, null.z, null.p
    (0.0, None, 1.0)
    """

    model: str
    mean: float
    std: float
    z: float | None
    p: float
    samples: int
    counts: list[int] = field(repr=False)
    kept: str = field(repr=False)


@dataclass(repr=False, eq=False)
class Table(Listing[list[Any]]):
    """The number of matches, and their groups. It can be indexed and iterated as its `rows`.

    Attributes
    ----------
    count : int
        The number of matches, whatever LIMIT and WITH say. A lower bound unless `complete`.
    complete : bool
        False when the count was stopped. The groups then hold only the matches found.
    columns : list of str
    rows : list of list
        One for each group. A pattern without groups has the one column `count`.
    grouped : bool
        Whether the pattern has groups.
    events : bool
        Whether single rows were matched, and not the totals of edges.
    events_column : str or None
        The column that asked for events, if no option did.
    warnings : list of str
    estimate : Estimate or None
        Given only where the count is not complete.
    null : Null or None

    Examples
    --------
    >>> import graphlode
    >>> table = graphlode.load("paper-example").count("(a:A)--(b) RETURN b.type, count(*) AS n")
    >>> table.columns, table.complete
    (['b.type', 'n'], True)
    >>> table.count == sum(n for _, n in table)
    True
    """

    count: int
    complete: bool
    _groups: pl.DataFrame | None = None
    _: KW_ONLY
    events: bool = False
    events_column: str | None = None
    warnings: list[str] = field(default_factory=list)
    estimate: Estimate | None = None
    null: Null | None = None

    @property
    def grouped(self) -> bool:
        return self._groups is not None

    @property
    def columns(self) -> list[str]:
        return ["count"] if self._groups is None else self._groups.columns

    @cached_property
    def rows(self) -> list[list[Any]]:
        if self._groups is None:
            return [[self.count]]
        rows = list(map(list, self._groups.iter_rows()))
        if self.count >= 2**63 and len(rows) == 1:  # A column holds such a count only as a float.
            return [[self.count if value == float(self.count) else value for value in rows[0]]]
        return rows

    def _items(self) -> Sequence[list[Any]]:
        return self.rows

    def __len__(self) -> int:
        return 1 if self._groups is None else len(self._groups)

    def __repr__(self) -> str:
        matches = counted(self.count, "match", "matches")
        groups = "" if self._groups is None else f", {len(self):,} {'group' if len(self) == 1 else 'groups'}"
        return f"<Table: {'' if self.complete else 'at least '}{matches}{groups}>"

    def to_polars(self) -> pl.DataFrame:
        """The columns and rows as a data frame.

        Returns
        -------
        polars.DataFrame

        Examples
        --------
        >>> import graphlode
        >>> graphlode.load("paper-example").count("(a) RETURN DISTINCT a.type").to_polars().shape
        (3, 1)
        """
        if self._groups is not None:
            return self._groups.clone()
        return pl.DataFrame({"count": whole_numbers([self.count])})

    def to_dict(self) -> TableDict:
        """The table as the command line's JSON has it.

        Returns
        -------
        dict
            `complete`, `count`, `columns`, `rows` and `events`; and `events_column`, `warnings`, `estimate`
            and `null` where there are any.

        Examples
        --------
        >>> import graphlode
        >>> graphlode.load("paper-example").count("(a)").to_dict()
        {'complete': True, 'count': 13, 'columns': ['count'], 'rows': [[13]], 'events': False}
        """
        fields: TableDict = {
            "complete": self.complete,
            "count": self.count,
            "columns": self.columns,
            "rows": json_value(self.rows),
            "events": self.events,
            **notes(self.events_column, self.warnings),
        }
        if self.estimate:
            fields["estimate"] = json_value(asdict(self.estimate))
        return fields | {"null": json_value(asdict(self.null))} if self.null else fields
