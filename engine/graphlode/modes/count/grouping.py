"""Adding up rows into groups, in memory that grows with the groups and not with the rows."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack

import polars as pl

from graphlode.errors import QueryError
from graphlode.modes.count.records import MATCH, RANK
from graphlode.pattern.model import Aggregate
from graphlode.query.aggregates import AGGREGATIONS
from graphlode.search.spilling import OnceEach, distinct

MAX_GROUPS = 5_000_000
MAX_COLLECTED = 20_000_000
_PARTS_BEFORE_MERGING = 500_000
_ALL = "#all"  # The one key of a query that has none.


class Grouping(ExitStack):
    """Takes frames with a column for each key, and one for each aggregate's operand under its name.

    With `repeats`, the frames are `records` in which a match may come several times. It then belongs once
    to each group for which one of its rows has the key, and that group's sums read the best such row.
    """

    def __init__(
        self,
        keys: Sequence[str],
        aggregates: Mapping[str, Aggregate],
        *,
        repeats: bool = False,
        watch: Callable[[pl.DataFrame], None] = lambda frame: None,
    ) -> None:
        """`watch` sees the rows that the sums read."""
        super().__init__()
        self.keys, self.aggregates, self.watch = list(keys) or [_ALL], aggregates, watch
        self.matches = 0
        """Known when `finish` has been called."""
        self._distinct = {
            name: self.enter_context(OnceEach([*self.keys, name]))
            for name, aggregate in aggregates.items()
            if aggregate.distinct
        }
        plain = {name: AGGREGATIONS[each.function] for name, each in aggregates.items() if not each.distinct}
        self._of_every = [name for name, kind in plain.items() if kind.every_mapping and repeats]
        self._of_best = [name for name in plain if name not in self._of_every]
        same = [MATCH, *keys] if self._of_best else [MATCH]
        self._best = self.enter_context(OnceEach(same, together=[MATCH])) if repeats else None
        self._parts: list[pl.DataFrame] = []
        self._merged = self._unmerged = 0

    def add(self, frame: pl.DataFrame) -> None:
        frame = frame.with_columns(pl.lit(True).alias(_ALL)) if self.keys == [_ALL] else frame
        for name, once in self._distinct.items():
            once.add(distinct(frame.select(*self.keys, name).drop_nulls(name)))
        if self._best is None:
            self.matches += len(frame)
            self._add_best(frame)
            return
        self._add_parts(frame, self._of_every)
        unread = [*self._distinct, *self._of_every]
        self._best.add(frame.drop(unread) if self._of_best else frame.select(MATCH))

    def finish(self) -> pl.DataFrame:
        """A row for each group. At least one frame must have been added, if only an empty one."""
        for frame in self._best.frames() if self._best else ():
            self.matches += frame[MATCH].n_unique()
            if self._of_best:
                self._add_best(frame.drop(RANK))
        for name, once in self._distinct.items():
            for frame in once.frames():
                self._add_parts(frame, [name])
        merged = self._merge()
        if self.keys == [_ALL] and merged.is_empty():
            merged = merged.select(pl.lit(True).alias(_ALL), *self._merging(merged, whole=True))
        values = {
            name: AGGREGATIONS[aggregate.function].finish(*map(pl.col, self._part_names(name)))
            for name, aggregate in self.aggregates.items()
        }
        return merged.select(*self.keys, **values)

    def _add_best(self, frame: pl.DataFrame) -> None:
        self.watch(frame)
        self._add_parts(frame, self._of_best)

    def _part_names(self, name: str) -> list[str]:
        return [f"{name}/{place}" for place in range(len(AGGREGATIONS[self.aggregates[name].function].parts))]

    def _add_parts(self, frame: pl.DataFrame, names: Sequence[str]) -> None:
        parts: dict[str, pl.Expr] = {}
        for name in names:
            aggregate = self.aggregates[name]
            values = pl.col(name)
            kinds = AGGREGATIONS[aggregate.function].parts
            parts |= {
                column: part.of_values(values)
                for column, part in zip(self._part_names(name), kinds, strict=True)
            }
        self._parts.append(frame.group_by(self.keys).agg(**parts))
        self._unmerged += len(self._parts[-1]) + _collected(self._parts[-1])
        if self._unmerged > max(_PARTS_BEFORE_MERGING, self._merged // 2) or len(self._parts) > 256:
            self._parts = [self._merge()]
            self._merged, self._unmerged = len(self._parts[0]) + _collected(self._parts[0]), 0

    def _merging(self, parts: pl.DataFrame, *, whole: bool = False) -> list[pl.Expr]:
        merging = []
        for name, aggregate in self.aggregates.items():
            for column, part in zip(
                self._part_names(name), AGGREGATIONS[aggregate.function].parts, strict=True
            ):
                if column in parts:
                    merged = part.of_parts(pl.col(column))
                    merging.append(merged.implode() if whole and parts[column].dtype == pl.List else merged)
        return merging

    def _merge(self) -> pl.DataFrame:
        parts = pl.concat(self._parts, how="diagonal_relaxed")
        merged = parts.group_by(self.keys).agg(self._merging(parts))
        if len(merged) > MAX_GROUPS:
            raise QueryError(
                f"This query makes more than {MAX_GROUPS:,} groups, which is the limit. Group by fewer "
                "columns, add a condition, or write all matches to a file."
            )
        if _collected(merged) > MAX_COLLECTED:
            raise QueryError(
                f"collect() gathers more than {MAX_COLLECTED:,} values, which is the limit. "
                "Use collect(DISTINCT ...) or count(), or add a condition."
            )
        return merged


def _collected(parts: pl.DataFrame) -> int:
    lists = [column for column in parts if column.dtype == pl.List and column.name.startswith("#aggregate")]
    return sum(int(column.list.len().sum()) for column in lists)
