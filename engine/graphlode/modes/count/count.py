"""One count: the matches and their groups, an estimate if time ran out, and random networks if asked."""

import math
from collections.abc import Callable, Iterator
from dataclasses import astuple

import polars as pl

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.modes.count import hubs
from graphlode.modes.count.chance import null_of, sample_counts
from graphlode.modes.count.estimate import estimate_matches
from graphlode.modes.count.groups import first_stage, group_matches, stage_inputs, table_of
from graphlode.modes.count.records import Block, whole_numbers
from graphlode.modes.count.table import Estimate, Table
from graphlode.modes.match.stream import Mappings, count_matches
from graphlode.network.graph import Graph
from graphlode.pattern.model import Aggregate, Property
from graphlode.pattern.tree import walk
from graphlode.query.model import Query
from graphlode.search.effort import Effort

LISTED_BEFORE_HUBS = 500_000
_SHARE_TO_ESTIMATE = 0.25
_MOST_SECONDS_TO_ESTIMATE = 0.5


def count(indexes: Indexes, query: Query, deadline: Deadline) -> Table:
    deadline.control.report("Counting")
    if not query.groups:
        table = Table(*count_matches(indexes, query, deadline))
    elif only_counts(query):
        matches, complete = count_matches(indexes, query, deadline)
        table = Table(matches, complete, counted_groups(indexes.graph, query, matches))
    else:
        table = _grouped(indexes, query, deadline)
    return with_notes(table, query)


class _TooMany(Exception):
    """There are enough matches for hubs to be worth counting apart."""


def _grouped(indexes: Indexes, query: Query, deadline: Deadline) -> Table:
    mappings = _mappings(indexes, query, deadline)
    variable = hubs.counted_node(query, repeats=mappings.repeats)
    blocks = _reported(mappings, deadline, math.inf if variable is None else LISTED_BEFORE_HUBS)
    try:
        grouped = group_matches(indexes.graph, query, blocks, repeats=mappings.repeats)
    except _TooMany:
        assert variable is not None
        return _hubs_apart(indexes, query, variable, deadline)
    return Table(grouped.matches, mappings.complete, grouped.table, warnings=grouped.warnings)


def _mappings(indexes: Indexes, query: Query, deadline: Deadline) -> Mappings:
    return Mappings(Effort(indexes, deadline), query, reading=stage_inputs(query, query.groups[0]).values())


def _reported(mappings: Mappings, deadline: Deadline, most: float = math.inf) -> Iterator[Block]:
    listed = 0
    for block in mappings:
        listed += len(block)
        if listed > most:
            raise _TooMany
        deadline.control.report(f"Grouping: {listed:,} so far")
        yield block


def _hubs_apart(indexes: Indexes, query: Query, variable: str, deadline: Deadline) -> Table:
    graph = indexes.graph
    deadline.control.report("Counting the matches of each hub")
    of_hubs, complete = hubs.count_hubs(indexes, query, variable, deadline)
    mappings = _mappings(indexes, hubs.without(graph, query, variable, of_hubs), deadline)
    others = first_stage(graph, query, _reported(mappings, deadline), repeats=mappings.repeats)
    groups = table_of(graph, query, hubs.with_hubs(graph, query, variable, of_hubs, others.table))
    complete &= mappings.complete
    if not _mappings(indexes, query, deadline).repeats:  # Each match is then in one group.
        return Table(others.matches + sum(of_hubs.values()), complete, groups)
    matches, exact = count_matches(indexes, query, deadline)
    return Table(max(matches, others.matches, *of_hubs.values()), complete and exact, groups)


def with_notes(table: Table, query: Query) -> Table:
    table.events, table.events_column = query.events, query.events_column
    table.warnings = [*query.warnings, *table.warnings]
    return table


def only_counts(query: Query) -> bool:
    """`RETURN count(*)` needs no match to be listed."""
    first = query.groups[0]
    return not first.keys and set(first.aggregates.values()) == {Aggregate("count")}


def counted_groups(graph: Graph, query: Query, matches: int) -> pl.DataFrame:
    value = whole_numbers([matches])
    return table_of(graph, query, pl.DataFrame(dict.fromkeys(query.groups[0].aggregates, value)))


def add_estimate(table: Table, indexes: Indexes, query: Query, timeout: float, deadline: Deadline) -> None:
    """For a count that ran out of time. It takes a quarter as long again, up to half a second."""
    if table.complete or deadline.control.stopped:
        return
    deadline.control.report("Estimating")
    more_time = Deadline(min(timeout * _SHARE_TO_ESTIMATE, _MOST_SECONDS_TO_ESTIMATE), deadline.control)
    estimate = estimate_matches(indexes, query, more_time)
    if estimate is not None and estimate.high >= table.count:
        table.estimate = Estimate(*(float(max(figure, table.count)) for figure in astuple(estimate)))


def add_null(
    table: Table,
    graph: Graph,
    query: Query,
    model: str,
    samples: int,
    seed: int,
    deadline: Deadline,
    sampler: Callable[..., list[int]] = sample_counts,
) -> None:
    counts = sampler(graph, query, model, samples, seed, deadline) if table.complete else []
    if counts:
        table.null = null_of(model, table.count, counts)
    if len(counts) < samples:
        table.warnings.append(f"The count was stopped after {len(counts):,} of {samples:,} random networks.")
    if model == "times" and not _reads_times(graph, query):
        table.warnings.append(
            "This count does not depend on when rows happened, so shuffling their times cannot change it. "
            "Add --in-order or --within, or use --null rewire."
        )


def _reads_times(graph: Graph, query: Query) -> bool:
    conditions = [*query.pattern.conditions, *query.row_filters.values()]
    read = {part.name for condition in conditions for part in walk(condition) if isinstance(part, Property)}
    return (
        query.in_order or query.within is not None or bool(read & {graph.time_column, graph.end_time_column})
    )
