"""What every format is first read into: a table, with whatever the file says about its columns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NotRequired, TypedDict

import polars as pl

from graphlode.dicts import Keywords
from graphlode.errors import DataError
from graphlode.network.facts import EdgeFacts, NodeFacts
from graphlode.network.tables import Report
from graphlode.plurals import counted

Kind = Literal["text", "integer", "number", "boolean", "date", "list"]
SAMPLE_ROWS = 2000


class NoNetwork(DataError):
    """A file or table is not broken, but holds something else. Beside others, it is passed over."""


class Remedy(TypedDict):
    """Another reading, as the options that give it."""

    title: str
    options: Keywords


class Offer(TypedDict):
    """Something about a reading that the user may want changed, and the ways to change it."""

    message: str
    """One of the table's warnings or notes."""
    remedies: list[Remedy]
    proposed: bool
    """The first remedy is most likely what the user wants."""


class ExportFacts(NodeFacts, EdgeFacts):
    """The metadata of a table in `Network.export`'s archive. It has only the facts of its own role."""

    version: int
    role: Literal["nodes", "edges"]
    attributes: list[str]
    """The true names of the columns that follow the network's own."""
    written: NotRequired[list[str]]
    """The same for the last columns, which hold some attributes' original text. From version 2."""
    direction_declared: bool


class Guessed(TypedDict, total=False):
    """Reading options as they were worked out, which a preview shows. None says that there is no column."""

    sheet: str
    encoding: str
    delimiter: str
    decimal: str
    header: bool
    source: str | None
    target: str | None
    weight: str | None
    label: str | None
    time: str | None
    end_time: str | None
    node_id: str
    node_type: str | None
    node_name: str | None
    type_name: str
    entities: list[str]
    """Only proposed, for a table in which no two ends were found."""
    # These two are no options.
    entity_types: dict[str, str]
    """The type of each column that `entities` names."""
    label_name: str
    """The label that every edge took from the table's title."""


@dataclass
class Sheet:
    name: str
    frame: pl.DataFrame
    positions: pl.Series
    """Where each row stands in the file, in `unit`s."""
    unit: str = "line"
    named: bool = True
    """The columns have names of their own. Otherwise they are 'column 1' and so on."""
    role: str | None = None
    fixed: dict[str, str] = field(default_factory=dict)
    """Columns whose meaning the format lays down, by the option that would name them. "" is none."""
    kinds: dict[str, Kind] = field(default_factory=dict)
    """Declared kinds of text columns. The others are inferred from their values."""
    id_spaces: dict[str, str] = field(default_factory=dict)
    """By id column, the group within which its ids are unique."""
    time_zone: str | None = None
    """The zone that the file declares for times that name none."""
    zones: dict[str, str] = field(default_factory=dict)
    """The same for single columns."""
    title: str | None = None
    """What its file, worksheet or database table is called, which may be its type or its label."""
    bundled: bool = False
    """It came with others in an archive, a folder or a database, and nothing was said about it."""
    directed: bool | None = None
    undirected_if_mirrored: bool = False
    shares_lines: bool = False
    """Rows with the same position come from one line."""
    ends_by_place: bool = False
    """Nothing but their place shows that the two columns taken as ends are linked."""
    may_span_lines: bool = False
    plain_ascii: bool = False
    usual_decimal: str | None = "."
    """The decimal mark that this kind of file has, if it has a usual one."""
    export: ExportFacts | None = None
    """What Graphlode's own export says about this table."""
    siblings: list[str] = field(default_factory=list)
    """The titles of all the worksheets or tables in its file."""
    guessed: Guessed = field(default_factory=lambda: Guessed())
    report: Report = field(default_factory=Report)
    offers: list[Offer] = field(default_factory=list)

    def place(self, row: int) -> str:
        return f"{self.name}, {self.unit} {self.positions[row]}"

    def error(self, row: int, message: str) -> DataError:
        return DataError(f"{self.place(row)}: {message}")

    def note(self, message: str) -> None:
        self.report.notes.append(f"{self.name}: {message}")

    def warn(self, message: str) -> None:
        self.report.warnings.append(f"{self.name}: {message}")

    def offer(
        self, message: str, remedies: dict[str, Keywords], *, warn: bool = True, proposed: bool = False
    ) -> None:
        """Warn or note, and keep the options that would change it, by their titles."""
        (self.warn if warn else self.note)(message)
        listed = [Remedy(title=title, options=options) for title, options in remedies.items()]
        self.offers.append(Offer(message=f"{self.name}: {message}", remedies=listed, proposed=proposed))

    def count(self, name: str, rows: pl.Series, rule: str) -> None:
        """Report the rows that a rule applied to, and where the first is."""
        if number := int(rows.sum()):
            first = f"{'first ' if number > 1 else ''}at {self.unit} {self.positions[first_true(rows)]}"
            self.report.count(name, number, f"{self.name}: {counted(number, 'row')} {rule} ({first}).")

    def keep(self, rows: pl.Series) -> None:
        if not rows.all():
            self.frame, self.positions = self.frame.filter(rows), self.positions.filter(rows)

    def repeat(self, rows: pl.Series) -> None:
        """Replace the rows by those with these numbers, which hold each at least once and in order."""
        if len(rows) > self.frame.height:
            self.frame, self.positions = self.frame[rows], self.positions.gather(rows)
            self.shares_lines = True

    def leave_out(self, name: str, rows: pl.Series, reason: str) -> None:
        rows = rows.fill_null(False)
        self.count(name, rows, f"left out {reason}")
        self.keep(~rows)


def numbered(count: int, first: int = 1) -> pl.Series:
    return pl.int_range(first, first + count, dtype=pl.UInt32, eager=True)


def spread_sample(column: pl.Series, size: int = SAMPLE_ROWS) -> pl.Series:
    """Some of a column's filled cells, from all over it."""
    filled = column.drop_nulls() if column.has_nulls() else column
    return filled.gather_every(len(filled) // size + 1)


def first_true(rows: pl.Series) -> int:
    return int(rows.arg_true()[0])


def shown(value: object) -> str:
    """A value as a message quotes it."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")
