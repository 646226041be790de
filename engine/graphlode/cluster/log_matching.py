"""The K best matches of a log, from its slices.

A slice answers with the rows of its best matches. The client runs the same query on the rows that it has
been sent. That merges a match found in two slices, and ranks and describes exactly as one process would.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.cluster.divisible import may_take_parallel_edges, promise
from graphlode.cluster.log import Rows
from graphlode.cluster.portions import TICK, Portion
from graphlode.cluster.question import LogQuestion, pins_of
from graphlode.cluster.slices import Slice, open_range, rows_for
from graphlode.cluster.workers import Task, Workers
from graphlode.control import Control, Deadline
from graphlode.dicts import Stats
from graphlode.index.indexes import Indexes
from graphlode.modes.match.answer import match
from graphlode.modes.match.top import TopSearch
from graphlode.query.model import Query
from graphlode.results import Result
from graphlode.search.blocks import Block
from graphlode.search.effort import Effort
from graphlode.search.work import Work

_MAPPINGS_PER_MATCH = 8


class Evidence(NamedTuple):
    portion: Portion | None
    complete: bool
    work: Work
    pins: list[str]
    """Those that the slice has."""


def search_slice(
    rows: Rows, part: Slice, query: Query, within: tuple[float, float], floor: float | None, control: Control
) -> Evidence:
    indexes, pins = open_range(rows, part, *within, control), pins_of(query)
    present = [pin for pin in pins if indexes.graph.find_id(pin) is not None]
    if present != pins:
        return Evidence(None, True, Work(), present)
    effort = Effort(indexes, Deadline(None, control), threads=1)
    blocks = TopSearch(effort, query, floor).run().blocks
    lines, ticks = _taken(blocks, "line"), _taken(blocks, "time")
    portion = rows.read(pl.col(TICK).is_in(ticks.tolist()), lines.tolist()) if len(lines) else None
    return Evidence(portion, effort.complete, effort.work, present)


def _taken(blocks: list[Block], fact: str) -> NDArray[np.generic]:
    """The distinct lines, or times, of the matches' rows."""
    columns = [
        getattr(table, fact)[entries]
        for block in blocks
        for table, entries in zip(block.tables, block.entries.T, strict=True)
    ]
    return np.unique(np.concatenate(columns)) if columns else np.empty(0, np.int64)


class LogSearch:
    def __init__(self, workers: Workers, question: LogQuestion, deadline: Deadline) -> None:
        self._workers, self._question, self._deadline = workers, question, deadline
        self._work, self._pins_seen = Work(), set[str]()
        self._searched = self._skipped = 0
        self._held, self._leading = question.log.rows.nothing(), list[Block]()
        self._hold(self._held, question.query)

    def run(self) -> Result:
        question, query, started = self._question, self._question.query, time.perf_counter()
        self._deadline.publish(lambda: self._so_far())
        if may_take_parallel_edges(query, question.log):
            complete = self._rank_mappings()
        else:
            complete = self._go_through_slices(query)
        best = self._so_far()
        seconds, slices = time.perf_counter() - started, len(question.slices)
        stats = (
            best.stats
            | self._work.totals()
            | Stats(seconds=seconds, slices=slices, slices_searched=self._searched)
        )
        warnings = best.warnings + (question.missing_pins(self._pins_seen) if complete else [])
        return replace(best, complete=complete, stats=stats, warnings=warnings)

    def _rank_mappings(self) -> bool:
        """A better choice in another slice can move a mapping to another match, and so end the first one.

        A mapping's own score is simply its best in any slice. So the best mappings are found first, until
        they make up K matches.
        """
        query = self._question.query
        wanted, ranking = _MAPPINGS_PER_MATCH * query.k, replace(query.ranking, all_mappings=True)
        while self._go_through_slices(replace(query, k=wanted, ranking=ranking)):
            matches = {row.tobytes() for block in self._leading for row in np.sort(block.edges, axis=1)}
            if len(matches) >= query.k or sum(map(len, self._leading)) < wanted:
                return True
            wanted *= 2 * math.ceil(query.k / len(matches))
        return False

    def _go_through_slices(self, query: Query) -> bool:
        """Whether every slice was searched to its end, or ruled out."""
        total, complete = len(self._question.slices), True
        self._searched = self._skipped = 0
        self._deadline.control.report("Searching the slices", 0.0)
        for evidence in self._workers.in_order(self._tasks(query), self._deadline):
            self._searched, complete = self._searched + 1, complete and evidence.complete
            self._work.add(evidence.work)
            self._pins_seen.update(evidence.pins)
            if (sent := evidence.portion) is not None:
                # A line is whole in every portion that has it.
                new = sent.rows.filter(~pl.col("line").is_in(self._held.rows["line"].implode()))
                self._hold(Portion.joined([self._held, Portion(new, sent.nodes)]), query)
            self._deadline.control.report("Searching the slices", (self._searched + self._skipped) / total)
        return complete and self._searched + self._skipped == total

    def _tasks(self, query: Query) -> Iterator[Task[Evidence]]:
        """The most promising slices come first, so that the K-th score soon rules out others."""
        question, sign = self._question, -1 if query.ranking.lowest else 1
        for part in sorted(question.slices, key=lambda part: -promise(query, part)):
            is_full = sum(map(len, self._leading)) >= query.k and not query.order
            bar = min(float((sign * block.score).min()) for block in self._leading) if is_full else None
            if bar is not None and promise(query, part) <= bar:
                self._skipped += 1
            else:
                floor = None if bar is None else sign * bar
                yield partial(search_slice, rows_for(question.log, part), part, query, question.range, floor)

    def _hold(self, portion: Portion, query: Query) -> None:
        """Keep the rows of the best matches among these, and let the others go."""
        asked = self._question.query
        indexes = Indexes(self._question.graph_of(portion))
        self._leading = TopSearch(Effort(indexes, Deadline(), threads=1), query).run().blocks
        lines = _taken(self._leading, "line").tolist()
        self._held = portion.with_rows(portion.rows.filter(pl.col("line").is_in(lines)))
        self._so_far = cache(
            lambda: replace(match(Effort(indexes, Deadline(), threads=1), asked), complete=False)
        )
