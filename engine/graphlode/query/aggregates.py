"""The aggregates of groups. To add one, list it here under its name in lower case.

Matches arrive in blocks. Each block is boiled down to a few parts a group, parts are merged as they pile
up, and the last merge gives the value.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import polars as pl

from graphlode.pattern.model import Aggregate, Call, Expression
from graphlode.query.kinds import ORDERED, Kind

Step = Callable[[pl.Expr], pl.Expr]


@dataclass(frozen=True)
class Part:
    of_values: Step
    """From one block's values of a group."""
    of_parts: Step
    """From several such parts to one."""


@dataclass(frozen=True)
class Aggregation:
    takes: tuple[Kind, ...]
    gives: Kind | Literal["same"]
    parts: tuple[Part, ...]
    finish: Callable[..., pl.Expr] = lambda part: part
    """From a group's merged parts to its value."""
    every_mapping: bool = False
    """It reads all of a match's mappings, and not only the best. A repeat then changes nothing."""


_COUNT = Part(lambda values: values.count().cast(pl.Int64), pl.Expr.sum)
_SUM = Part(pl.Expr.sum, pl.Expr.sum)
_ITEMS = Part(pl.Expr.drop_nulls, lambda lists: lists.explode().drop_nulls())
_ANY: tuple[Kind, ...] = (*ORDERED, "node", "edge")

AGGREGATIONS = {
    "count": Aggregation((*_ANY, "list"), "number", (_COUNT,)),
    "sum": Aggregation(("number", "duration"), "same", (_SUM,)),
    "avg": Aggregation(
        ("number", "duration"), "same", (_SUM, _COUNT), lambda total, n: pl.when(n > 0).then(total / n)
    ),
    "min": Aggregation(ORDERED, "same", (Part(pl.Expr.min, pl.Expr.min),), every_mapping=True),
    "max": Aggregation(ORDERED, "same", (Part(pl.Expr.max, pl.Expr.max),), every_mapping=True),
    "collect": Aggregation(ORDERED, "list", (_ITEMS,), lambda items: items.list.sort()),
}


def is_aggregate(expression: Expression) -> bool:
    """Also before resolving, when `sum(x)` is still a call."""
    called = isinstance(expression, Call) and expression.function.lower() in AGGREGATIONS
    return called or isinstance(expression, Aggregate)
