"""What every reader produces: node and edge tables, and an account of how they were read."""

from dataclasses import dataclass, field

import polars as pl

DEFAULT_TYPE = "Node"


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
    Where several files were joined, `table_start` (Boolean) marks the first row of each.
    `nodes` has `id` (String, no nulls) and may have `type` and `name` (String).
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
