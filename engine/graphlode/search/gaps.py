"""How far apart the times of two pattern edges can be, from the order, the span and the conditions.

A gap from a condition only narrows the window that is read. The condition itself is still tested.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from graphlode.network.clock import Clock, ticks_of
from graphlode.pattern.model import Arithmetic, Call, Comparison, Expression, Property
from graphlode.query.linear import linear
from graphlode.query.model import Query
from graphlode.records import Record, Records

# Ticks are rounded from a column's own unit, an Excel serial by as much as this.
_ROUNDING = 1000.0


class Gap(Record):
    """For edges i and j, what is known of j's time less i's."""

    least: float = -np.inf
    most: float = np.inf
    order: int = 0
    """1 if j must follow i's end, and -1 if i must follow j's."""


def time_gaps(
    query: Query, conditions: Sequence[Expression], timed: Sequence[bool], clock: Clock | None
) -> Records:
    """`timed` marks the edges whose entries all have a time."""
    size = len(timed)
    gaps = Gap.zeros((size, size))
    most = np.full((size, size), np.inf)
    if clock is not None and query.events and size:
        places = {edge.variable: place for place, edge in enumerate(query.pattern.edges)}
        for condition in conditions:
            for first, second, limit in _limits(condition, clock):
                if first in places and second in places:
                    most[places[first], places[second]] = min(most[places[first], places[second]], limit)
        later, both = np.triu(np.ones((size, size), np.bool_), 1), np.outer(timed, timed)
        if query.in_order:
            gaps["order"] = later.astype(np.int64) - later.T
            most = np.where(both & later.T, np.minimum(most, 0.0), most)
        if query.within is not None:
            most = np.where(both, np.minimum(most, query.within), most)
        for between in range(size):
            most = np.minimum(most, most[:, [between]] + most[[between], :])
    gaps["most"], gaps["least"] = most, -most.T
    return gaps


def _limits(condition: Expression, clock: Clock) -> Iterator[tuple[str, str, float]]:
    """Two edge variables, and the most that the second's time can be after the first's."""
    match condition:
        case Comparison(left, ">" | ">=", right):
            yield from _limits(Comparison(right, "<=", left), clock)
        case Comparison(Call("abs", (inner,)), "<" | "<=", right):
            yield from _limits(Comparison(inner, "<=", right), clock)
            yield from _limits(Comparison(Arithmetic(0, "-", inner), "<=", right), clock)
        case Comparison(left, "=", right):
            yield from _limits(Comparison(left, "<=", right), clock)
            yield from _limits(Comparison(right, "<=", left), clock)
        case Comparison(left, "<" | "<=", right):
            form = linear(Arithmetic(left, "-", right))
            parts = sorted(form.factors, key=form.factors.__getitem__)
            if [form.factors[part] for part in parts] != [-1.0, 1.0]:
                return
            match [_time_of(part, clock) for part in parts]:
                case [(first, unit), (second, same)] if unit == same:
                    limit = -form.constant * unit
                    slack = 1e-9 * abs(limit) + (_ROUNDING if unit != 1 else 0.0)
                    yield first, second, limit + (slack if limit else 0.0)


def _time_of(part: Expression, clock: Clock) -> tuple[str, float] | None:
    """The variable whose time this is, and the ticks in the unit that it is counted in."""
    match part:
        case Call("datetime", (Property(variable, clock.column),)):
            return variable, 1.0
        case Property(variable, clock.column) if part.own or clock.column not in ("weight", "label"):
            ticks = ticks_of(pl.Series([0.0, 1e6]), clock.unit)
            return variable, float(ticks[1] - ticks[0]) / 1e6
    return None
