"""The rows that a match's edges stand for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from graphlode import Edge
from graphlode_app.page.view import View
from graphlode_app.ui.times import Moment, as_moment

MOST_ROWS = 200
"""Of one edge."""


class Row(NamedTuple):
    source: str
    target: str
    weight: float
    time: Any
    """A `Moment`, or None."""
    end: Moment | None
    attributes: Mapping[str, Any]
    directed: bool


class Rows(NamedTuple):
    total: int
    listed: list[Row]
    """The first `MOST_ROWS`, by time."""


def rows_of_answer(view: View, answer: Any) -> list[Row]:
    """Those that have a time."""
    return [row for edge in answer.edges for row in rows_of(view, edge).listed if row.time is not None]


def rows_of(view: View, edge: Edge) -> Rows:
    """An event's one row, or the rows that were added up to make a total."""
    if edge.time is not None or (getattr(view.result, "events", False) and edge.rows == 1):
        return Rows(1, [_row(edge)])
    return all_rows_of(view, edge.number, edge.directed, edge.where)


def all_rows_of(view: View, number: int, directed: bool, where: str | None = None) -> Rows:
    """An edge's rows within the range, that meet a condition if there is one."""

    def read() -> Rows:
        found = view.network.edge_rows(number, where=where or None, limit=MOST_ROWS, **view.range)
        listed = [
            Row(
                row["source"],
                row["target"],
                row["weight"],
                None if row["time"] is None else as_moment(row["time"]),
                None if row["end_time"] is None else as_moment(row["end_time"]),
                row["attributes"],
                directed,
            )
            for row in found["rows"]
        ]
        return Rows(found["count"], listed)

    return view.kept(("rows", number, where), read)


def _row(edge: Edge) -> Row:
    return Row(
        edge.source, edge.target, edge.weight, edge.time, edge.end_time, edge.attributes or {}, edge.directed
    )
