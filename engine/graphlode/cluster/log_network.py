"""A log on a cluster, with the methods of a Network."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from copy import deepcopy
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from graphlode.api import Network
from graphlode.api.contents import Info
from graphlode.cluster.attached import Attached, options_for
from graphlode.cluster.cutting import SKETCH
from graphlode.cluster.divisible import needs_one_machine
from graphlode.cluster.log import Log
from graphlode.cluster.log_counting import count_log
from graphlode.cluster.log_matching import LogSearch
from graphlode.cluster.question import LogQuestion
from graphlode.cluster.workers import Workers
from graphlode.control import Control, Deadline
from graphlode.dicts import Keywords
from graphlode.errors import QueryError
from graphlode.guidance.schema import Schema
from graphlode.modes.count.count import with_notes
from graphlode.modes.count.table import Table
from graphlode.network.activity import Activity, activity
from graphlode.network.clock import SECOND, Moment
from graphlode.network.ranges import time_range
from graphlode.network.times import clock_for
from graphlode.notebook.progress import with_progress
from graphlode.pattern.model import Pattern
from graphlode.results import Result

_ESTIMATES = (
    "This log is cut into slices of time on a cluster, and no process holds all of it. So the numbers of "
    "nodes and edges and the activity over time are estimates, and the spread of weights is that of a "
    "sample. Match and counts within a span run on the cluster. Everything else needs one machine."
)
_FROM_THE_SAMPLE = ("measures", "attribute_values", "completions", "show")
_FEATURES = {
    "near": "Looking for near matches",
    "like": "Like this",
    "connect": "Connect",
    "export": "Exporting the network",
    "write_matches": "Writing every match",
}
_STARTERS = {
    "The heaviest chains in time": "(a)-->(b)-->(c)",
    "The heaviest rings in time": "(a)-->(b)-->(c)-->(a)",
}
_ROUND_SPANS = {"7d": 604_800, "1d": 86_400, "1h": 3_600, "1m": 60}
_ROWS_IN_A_STARTER = 20_000


class LogNetwork(Attached):
    """Its own graph is only a sample, so every method that would read it as the whole log refuses."""

    def __init__(self, workers: Workers, log: Log, name: str) -> None:
        super().__init__(log.rows.graph(log.sample), name=name)
        self._workers, self._log = workers, log

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self.info()['edge_rows']:,} rows on a cluster>"

    def _repr_html_(self) -> None:  # type: ignore[override]
        """A notebook then shows the plain text."""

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
        deadline = Deadline(timeout, control)
        return LogSearch(
            self._workers, self._question(pattern, "match", given | {"k": k, "d": d}), deadline
        ).run()

    @with_progress
    def count(
        self,
        pattern: str | Pattern,
        *,
        timeout: float | None = None,
        control: Control | None = None,
        **given: Any,
    ) -> Table:
        if given.get("null") is not None:
            raise needs_one_machine("--null")
        deadline, question = Deadline(timeout, control), self._question(pattern, "count", given)
        return with_notes(count_log(self._workers, question, deadline), question.query)

    def _question(self, pattern: str | Pattern, method: str, given: Keywords) -> LogQuestion:
        options, moments = options_for(method, given), (given.get("since"), given.get("until"))
        return LogQuestion(self._log, self._graph, pattern, options, moments, self._workers.memory_per_slot)

    @cached_property
    def _distinct(self) -> dict[str | None, int]:
        """The nodes of each type, and the edges under None."""
        least = self._log.sketch.group_by("type").agg(pl.len(), pl.col("hash").max()).sort("type").rows()
        return {
            name: held if held < SKETCH else round((held - 1) * 2**64 / last) for name, held, last in least
        }

    def info(self) -> Info:
        info, log, clock = super().info(), self._log, clock_for(self._graph, "--cluster")
        types = {name: count for name, count in self._distinct.items() if name is not None}
        labels = log.relations.drop_nulls("label").group_by("label").agg(pl.col("rows").sum()).sort("label")
        assert info["time"] is not None
        info["time"]["first"], info["time"]["last"] = map(clock.plain, log.extent)
        return info | {
            "nodes": sum(types.values()),
            "edges": self._distinct[None],
            "edge_rows": int(log.relations["rows"].sum()),
            "self_loops": log.self_loops,
            "types": types,
            "labels": dict(labels.rows()),
            "notes": [*log.report.notes, _ESTIMATES],
            "warnings": list(log.report.warnings),
            "counts": dict(log.report.counts),
        }

    def schema(self) -> Schema:
        rows = {relation[:4]: relation[4] for relation in self._log.relations.rows()}
        schema = deepcopy(super().schema())
        for kind in schema["types"]:
            kind["count"] = self._distinct.get(kind["name"], 0)
        for one in schema["relations"]:
            ends = [(one["source"], one["target"]), (one["target"], one["source"])][
                : 1 if one["directed"] else 2
            ]
            one["count"] = sum(rows.get((*pair, one["label"], one["directed"]), 0) for pair in set(ends))
        schema["relations"] = sorted(
            (one for one in schema["relations"] if one["count"]), key=lambda one: -one["count"]
        )
        return schema

    def starter_patterns(self, limit: int = 4) -> list[Any]:
        first, last = self._log.extent
        ticks = (last - first) * min(0.01, _ROWS_IN_A_STARTER / int(self._log.bins["rows"].sum()))
        within: str | int = max(1, round(ticks))
        if clock_for(self._graph, "--cluster").kind == "dates":
            within = next((name for name, seconds in _ROUND_SPANS.items() if seconds * SECOND <= ticks), "1s")
        options = {"in_order": True, "within": within}
        starters = list(_STARTERS.items())[:limit]
        return [{"title": title, "pattern": text, "options": options} for title, text in starters]

    def activity(
        self,
        bins: int = 60,
        *,
        since: Moment | None = None,
        until: Moment | None = None,
        id: str | None = None,
    ) -> Activity:
        """Estimated from the summary, as if each of its runs of rows were spread evenly."""
        if id is not None:
            raise needs_one_machine("A node's activity")
        clock, (first, last) = clock_for(self._graph, "--cluster"), self._log.extent
        low, high = time_range(self._graph, since, until)
        ends = (first if since is None else low), (math.nextafter(last, math.inf) if until is None else high)
        super().activity(bins)  # For its check of the argument.
        shown = activity(self._graph, bins, *ends)
        ticks = np.clip([clock.moment(edge) for edge in shown["edges"] if edge is not None], *ends)
        rows, weight = self._log.before(ticks)
        return shown | {
            "counts": np.diff(rows.round()).astype(int).tolist(),
            "weights": np.diff(weight).tolist(),
        }

    def explain_empty(self, pattern: str | Pattern, **options: Any) -> None:
        """Looking for a cause would take many passes over the log."""

    def loosen(self, pattern: str | Pattern, **options: Any) -> list[Any]:
        return []

    def __getstate__(self) -> Any:
        raise QueryError("A log on a cluster cannot be pickled. Load it again in the other process.")


def _refusing(name: str) -> Callable[..., Any]:
    def refuse(*_: Any, **__: Any) -> Any:
        raise needs_one_machine(_FEATURES.get(name, f"Looking things up in the whole log ({name})"))

    return refuse


for _name, _ in inspect.getmembers(Network, inspect.isfunction):
    if not (_name.startswith("_") or _name in vars(LogNetwork) or _name in _FROM_THE_SAMPLE):
        setattr(LogNetwork, _name, _refusing(_name))
