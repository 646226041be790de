"""What every format is first read into: a table, with whatever the file says about its columns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

import polars as pl

from graphlode.errors import DataError
from graphlode.network.tables import Report

Kind = Literal["text", "integer", "number", "boolean", "date", "list"]
SAMPLE_ROWS = 2000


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
    """Columns whose meaning the format lays down, by the option that would name them."""
    kinds: dict[str, Kind] = field(default_factory=dict)
    """Declared kinds of text columns. The others are inferred from their values."""
    id_spaces: dict[str, str] = field(default_factory=dict)
    """By id column, the group within which its ids are unique."""
    directed: bool | None = None
    undirected_if_mirrored: bool = False
    may_span_lines: bool = False
    plain_ascii: bool = False
    usual_decimal: str | None = "."
    """The decimal mark that this kind of file has, if it has a usual one."""
    exported_attributes: list[str] | None = None
    """In Graphlode's own export, the names of the last columns, which are the attributes."""
    guessed: dict[str, Any] = field(default_factory=dict)
    """Reading options as they were worked out."""
    report: Report = field(default_factory=Report)

    def place(self, row: int) -> str:
        return f"{self.name}, {self.unit} {self.positions[row]}"

    def error(self, row: int, message: str) -> DataError:
        return DataError(f"{self.place(row)}: {message}")

    def note(self, message: str) -> None:
        self.report.notes.append(f"{self.name}: {message}")

    def warn(self, message: str) -> None:
        self.report.warnings.append(f"{self.name}: {message}")

    def count(self, name: str, rows: pl.Series, rule: str) -> None:
        """Report the rows that a rule applied to, and where the first is."""
        if number := int(rows.sum()):
            first = f"{'first ' if number > 1 else ''}at {self.unit} {self.positions[first_true(rows)]}"
            self.report.count(name, number, f"{self.name}: {counted(number, 'row')} {rule} ({first}).")

    def keep(self, rows: pl.Series) -> None:
        if not rows.all():
            self.frame, self.positions = self.frame.filter(rows), self.positions.filter(rows)

    def leave_out(self, name: str, rows: pl.Series, reason: str) -> None:
        rows = rows.fill_null(False)
        self.count(name, rows, f"left out {reason}")
        self.keep(~rows)


def numbered(count: int, first: int = 1) -> pl.Series:
    return pl.int_range(first, first + count, dtype=pl.UInt32, eager=True)


def first_true(rows: pl.Series) -> int:
    return int(rows.arg_true()[0])


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shown(value: object) -> str:
    """A value as a message quotes it."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")
