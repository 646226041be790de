"""What every reader produces: node and edge tables, and an account of how they were read."""

from dataclasses import dataclass, field
from typing import Literal, TypedDict

import polars as pl

DEFAULT_TYPE = "Node"

ClockUnit = Literal["unix_s", "unix_ms", "unix_us", "unix_ns", "excel"]
"""What a numeric column that holds times counts in."""


class ReportFields(TypedDict):
    """A Report as JSON holds it."""

    notes: list[str]
    warnings: list[str]
    counts: dict[str, int]


@dataclass
class Report:
    """How a network was read."""

    notes: list[str] = field(default_factory=list)
    """Choices made, such as which column is the weight."""
    warnings: list[str] = field(default_factory=list)
    """Rows that a rule changed or left out."""
    counts: dict[str, int] = field(default_factory=dict)
    """The figures behind the warnings, by snake_case name."""

    def count(self, name: str, number: int, warning: str) -> None:
        """Record that a rule applied to `number` rows, if it applied to any."""
        if number:
            self.counts[name] = self.counts.get(name, 0) + int(number)
            self.warnings.append(warning)


@dataclass
class Tables:
    """Rows before merging.

    `edges` has `source` and `target` (String, no nulls) and may have `label` (String), `weight`
    (Float64, finite, no nulls) and `directed` (Boolean, no nulls; rows are directed without it).
    `no_weight` (Boolean, null for false) marks the rows that weigh 1 because their cell was empty.
    Where several files were joined, `table_start` (Boolean) marks the first row of each. Where one
    line can make several rows, `line` (integers, no nulls) is equal for the rows of one line, and differs
    between files. Without it, the rows are lines 1, 2, 3 and so on.
    `nodes` has `id` (String, no nulls) and may have `type` and `name` (String), and `labels`
    (List(String)): a node's labels beside its type.
    An attribute frame is as tall as its table, or has no columns. Its columns are Int64, Float64,
    Boolean, String, Date, Datetime or List(String).
    """

    edges: pl.DataFrame
    nodes: pl.DataFrame | None = None
    edge_attributes: pl.DataFrame = field(default_factory=pl.DataFrame)
    node_attributes: pl.DataFrame = field(default_factory=pl.DataFrame)
    direction_declared: bool = False
    """The file itself says that its rows have a direction, so pictures show arrowheads."""
    report: Report = field(default_factory=Report)
    weight_column: str | None = None
    """The name that the weights had in the file. They are in `edges["weight"]`, and in no attribute."""
    time_column: str | None = None
    """The edge attribute that holds each row's time: Date, Datetime, a column in `edge_clocks`, or any
    other numbers, which are then plain steps."""
    end_time_column: str | None = None
    """The edge attribute that holds the time at which each row ends."""
    edge_clocks: dict[str, ClockUnit] = field(default_factory=dict)
    """The numeric edge attributes that hold times, which compare with dates and with numbers alike."""
    node_clocks: dict[str, ClockUnit] = field(default_factory=dict)
    edge_written: pl.DataFrame = field(default_factory=pl.DataFrame)
    """The original text of edge attributes that an earlier release kept as text, under the same names."""
    node_written: pl.DataFrame = field(default_factory=pl.DataFrame)
    aliases: pl.DataFrame | None = None
    """Other ids that nodes answer to, as `alias` and `id` (String). A node's real id wins over an alias."""
    edge_synonyms: dict[str, str] = field(default_factory=dict)
    """The file's own names for the columns that became `source`, `target`, `label` or `weight`."""
    node_synonyms: dict[str, str] = field(default_factory=dict)
    """The file's own names for the columns that became `id`, `type` or `name`."""
    merge: str | None = None
    """The rule that an export's rows were merged by. It holds unless another than `sum` is asked for."""
    rows_lost: bool = False
    """These are the edges of an export of version 1, each of which may once have been several rows."""
