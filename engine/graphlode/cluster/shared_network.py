"""A stored network whose long searches are shared out among workers, by seeds.

This process also searches by itself, and whichever side ends first gives the answer. Most questions end
within the head start, and some have shortcuts that no share of the seeds can take.
"""

from __future__ import annotations

import secrets
import shutil
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from graphlode.api import Network
from graphlode.cluster import folders, stored
from graphlode.cluster.attached import Attached, options_for
from graphlode.cluster.workers import Task, Workers
from graphlode.control import Cancelled, Control, Deadline, on_thread
from graphlode.dicts import Keywords, Stats
from graphlode.index.indexes import Indexes
from graphlode.modes.count import count as counting
from graphlode.modes.count.chance import check_null
from graphlode.modes.count.table import Table
from graphlode.modes.match.describing import describe
from graphlode.modes.match.leaders import Leaders, Standing
from graphlode.modes.match.stream import Mappings
from graphlode.modes.match.top import TopSearch
from graphlode.network.graph import Graph
from graphlode.notebook.progress import with_progress
from graphlode.pattern.model import Pattern
from graphlode.query.model import Query
from graphlode.query.query import resolve_query
from graphlode.results import Result
from graphlode.search.blocks import Block
from graphlode.search.effort import Effort
from graphlode.search.strategies import strategy_named
from graphlode.search.work import Work

Outcome = TypeVar("Outcome")

HEAD_START_SECONDS = 1.0
_SHARES_PER_SLOT = 8


class _Alone(Generic[Outcome]):
    """The search in this process, on a thread. `until_done` passes at its end, or at the caller's limit."""

    def __init__(self, work: Callable[[Deadline], Outcome], deadline: Deadline) -> None:
        self._own = Control()
        self._outcome = on_thread(partial(self._run, work), "graphlode-search")
        self.until_done = Deadline(None, _Watching(lambda: self._outcome.done() or deadline.passed))
        head_start = Deadline(HEAD_START_SECONDS)
        while not (self.until_done.passed or head_start.passed):
            wait([self._outcome], 0.02)

    def _run(self, work: Callable[[Deadline], Outcome]) -> Outcome:
        return work(Deadline(None, self._own))

    def __enter__(self) -> _Alone[Outcome]:
        return self

    def __exit__(self, *_: object) -> None:
        self._own.stop()

    def outcome(self) -> Outcome:
        """What it has found, once it is stopped."""
        self._own.stop()
        return self._outcome.result()


class _Watching(Control):
    def __init__(self, has_ended: Callable[[], bool]) -> None:
        super().__init__()
        self._has_ended = has_ended

    @property
    def stopped(self) -> bool:
        return self._has_ended()


class SharedNetwork(Attached):
    def __init__(self, workers: Workers, network: Network, library: Path | None) -> None:
        vars(self).update(vars(network))
        self._workers = workers
        self._place = stored.Place(library, network.name, stored.fingerprint(network._graph))
        if library is not None:
            remedy = "Set GRAPHLODE_HOME to a folder that all machines share, and import the network there."
            folders.check_seen(workers, [library], remedy)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the network without its cluster."""
        return object.__new__, (Network,), self.__getstate__()

    def _resolved(
        self, pattern: str | Pattern, method: str, given: Keywords
    ) -> tuple[Indexes, Query, stored.Place]:
        since, until = given.get("since"), given.get("until")
        options, indexes = options_for(method, given), self._within(since, until)
        query = resolve_query(pattern, indexes.graph, options)
        return indexes, query, replace(self._place, since=since, until=until)

    def _shares(self) -> list[stored.Share]:
        count = _SHARES_PER_SLOT * self._workers.slots
        return [(number, count) for number in range(count)]

    @with_progress
    def match(
        self,
        pattern: str | Pattern,
        k: int | None = None,
        d: int = 2,
        *,
        timeout: float | None = None,
        control: Control | None = None,
        **given: Any,
    ) -> Result:
        if given.get("disjoint"):
            result = super().match(pattern, k, d, timeout=timeout, control=control, **given)
            result.warnings.append("--disjoint cannot be shared out, so it ran on this machine alone.")
            return result
        indexes, query, place = self._resolved(pattern, "match", given | {"k": k, "d": d})
        deadline = Deadline(timeout, control)
        so_far: list[Callable[[], Standing]] = [lambda: Standing([], [])]

        def search_alone(own: Deadline) -> tuple[Standing, bool, Stats]:
            effort = Effort(
                indexes,
                own,
                given.get("threads"),
                depth=d,
                strategy=strategy_named(given.get("strategy", "rwm")),
            )
            search = TopSearch(effort, query, on_progress=so_far.append)
            try:
                return search.run(), effort.complete, effort.work.to_dict()
            except Cancelled:
                return so_far[-1](), False, effort.work.to_dict()

        pooled = _Pooled(indexes.graph, query)
        shares, finished, work = list[stored.Share](), 0, Work()
        deadline.publish(lambda: describe(query, pooled.standing if shares else so_far[-1](), False, {}))
        with _Alone(search_alone, deadline) as alone:
            if not alone.until_done.passed:
                pooled.add(so_far[-1]().blocks)
                shares = self._shares()
                tasks = (partial(stored.search_share, place, query, pooled.floor, share) for share in shares)
                for found, complete, theirs in self._workers.in_order(tasks, alone.until_done):
                    pooled.add([Block(indexes.graph, *numbers) for numbers in found])
                    finished += complete
                    work.add(theirs)
                    deadline.control.report("Searching on the cluster", finished / len(shares))
            standing, complete, stats = alone.outcome()
        if complete or not shares:
            return describe(query, standing, complete, stats)
        if finished < len(shares):
            pooled.add(standing.blocks)
        stats |= work.totals() | Stats(shares=len(shares))
        return describe(query, pooled.standing, finished == len(shares), stats)

    @with_progress
    def count(
        self,
        pattern: str | Pattern,
        *,
        timeout: float | None = None,
        control: Control | None = None,
        **given: Any,
    ) -> Table:
        indexes, query, place = self._resolved(pattern, "count", given)
        deadline = Deadline(timeout, control)
        null, samples, seed = given.get("null"), given.get("samples", 100), given.get("seed", 0)
        if null is not None:
            check_null(indexes.graph, null, samples, seed)
        with _Alone(partial(counting.count, indexes, query), deadline) as alone:
            table = None if alone.until_done.passed else self._count(indexes, query, place, deadline, alone)
            if table is None or not table.complete:
                own = alone.outcome()
                table = own if table is None or own.complete or own.count >= table.count else table
        if given.get("estimate", True) and timeout is not None:
            counting.add_estimate(table, indexes, query, timeout, deadline)
        if null is not None:
            sampler = partial(self._sample_counts, place)
            counting.add_null(table, indexes.graph, query, null, samples, seed, deadline, sampler)
        return table

    def _count(
        self, indexes: Indexes, query: Query, place: stored.Place, deadline: Deadline, alone: _Alone[Table]
    ) -> Table | None:
        workers, shares = self._workers, self._shares()
        is_grouped = bool(query.groups) and not counting.only_counts(query)
        folder, work = None, partial(stored.count_share, place, query)
        if is_grouped or Mappings(Effort(indexes, deadline), query).repeats:
            top = workers.one(partial(_scratch, folders.chosen_root()), None)
            folders.check_shared(workers, top)
            folder = top / secrets.token_hex(8)
            work = partial(stored.list_share, folder, is_grouped, place, query)
        try:
            count, finished, groups, warnings = 0, 0, None, list[str]()
            for more, complete in workers.in_order(
                (partial(work, share) for share in shares), alone.until_done, 4
            ):
                count, finished = count + more, finished + complete
                deadline.control.report("Counting on the cluster", finished / len(shares))
            if folder is not None:
                merging: Task[Any] = partial(stored.merge_shares, folder, is_grouped, place, query)
                merged = (
                    list(workers.in_order([merging], alone.until_done)) if finished == len(shares) else []
                )
                if not merged:
                    return None
                count, groups, warnings = merged[0] if is_grouped else (merged[0], None, [])
        finally:
            if folder is not None:
                workers.tidy(partial(shutil.rmtree, folder, ignore_errors=True))
        if query.groups and not is_grouped:
            groups = counting.counted_groups(indexes.graph, query, count)
        return counting.with_notes(Table(count, finished == len(shares), groups, warnings=warnings), query)

    def _sample_counts(
        self,
        place: stored.Place,
        _: Graph,
        query: Query,
        model: str,
        samples: int,
        seed: int,
        deadline: Deadline,
    ) -> list[int]:
        counts: list[int] = []
        tasks = (partial(stored.count_random, place, query, model, seed, number) for number in range(samples))
        for count in self._workers.in_order(tasks, deadline, ahead=4):
            if count is not None:
                counts.append(count)
                deadline.control.report("Counting in random networks on the cluster", len(counts) / samples)
        return counts


def _scratch(root: str | None, _: Control) -> Path:
    return folders.folder_for(root, "shares", None)


class _Pooled:
    """The best K of all the shares so far."""

    def __init__(self, graph: Graph, query: Query) -> None:
        # Room to spare, since a better choice of rows can merge two entries.
        self._query, self._leaders = query, Leaders(graph, 2 * query.k, query.order)

    def add(self, blocks: list[Block]) -> None:
        for block in blocks:
            self._leaders.add(block, self._query.ranking.searched(block.score, 1.0, None), settled=False)

    @property
    def floor(self) -> float | None:
        scores = [block.score for block in self.standing.blocks]
        if self._query.order or sum(map(len, scores)) < self._query.k:
            return None
        return float((np.max if self._query.ranking.lowest else np.min)(np.concatenate(scores)))

    @property
    def standing(self) -> Standing:
        return self._leaders.standing(self._query.k)
