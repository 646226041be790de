"""One table's share of a network."""

from dataclasses import dataclass, field

import polars as pl

from graphlode.readers.sheet import Sheet
from graphlode.readers.tables.values import Attributes


@dataclass(eq=False)
class Part:
    """As `Tables`, but ids are not yet unique across types.

    Edges may have `source_type` and `target_type`, and nodes a `space`, within which ids are unique.
    Edges may also have `source_name` and `target_name`, the display names of their ends.
    """

    sheet: Sheet
    edges: pl.DataFrame | None = None
    nodes: pl.DataFrame | None = None
    edge_attributes: Attributes = field(default_factory=Attributes)
    node_attributes: Attributes = field(default_factory=Attributes)
    direction_declared: bool = False
    weight_column: str | None = None
    time_column: str | None = None
    end_time_column: str | None = None
    edge_synonyms: dict[str, str] = field(default_factory=dict)
    node_synonyms: dict[str, str] = field(default_factory=dict)
    aliases: pl.DataFrame | None = None
    merge: str | None = None
    rows_lost: bool = False
    given_target_type: str | None = None
    """What --target-type said."""
