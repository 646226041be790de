"""Every match as a row of a table, which is kept on disk and never held whole."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path

import polars as pl

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.modes.count.records import MATCH, RANK, NoMatches, records
from graphlode.modes.count.table import Table
from graphlode.modes.match.stream import Mappings
from graphlode.pattern.model import Column, Expression, Pattern, Projection, Property, Variable
from graphlode.pattern.tree import transform, unused_name, variables_in
from graphlode.query.model import SCORE, Query
from graphlode.query.shown import in_utc, without_repeats
from graphlode.search.effort import Effort
from graphlode.search.spilling import OnceEach


def with_all_columns(pattern: Pattern, *, timed: bool) -> Pattern:
    """A pattern that returns its score, its nodes and their names, and its edges' weights and times."""
    edges, columns = (
        list(pattern.edges),
        [] if "score" in variables_in(pattern) else [Column(Variable("score"))],
    )
    for node in pattern.nodes:
        columns += [Column(Variable(node.variable)), Column(Property(node.variable, "name"))]
    for position, edge in enumerate(edges):
        taken = variables_in(replace(pattern, edges=tuple(edges)))
        name = edge.variable or unused_name("e", taken)
        path = edge.path or (unused_name("path", taken) if edge.steps else None)
        edges[position] = replace(edge, variable=name, path=path)
        if path and Column(Variable(path)) not in columns:
            columns.append(Column(Variable(path)))
        columns += [Column(Property(name, fact)) for fact in ("weight", "time")[: 1 + timed]]
    returns = replace(pattern.returns or Projection(), columns=tuple(columns))
    return replace(pattern, edges=tuple(edges), returns=returns)


@contextmanager
def all_matches(indexes: Indexes, query: Query, deadline: Deadline) -> Iterator[tuple[pl.LazyFrame, Table]]:
    """The query's columns for every match, and how many there are. The frame lasts until the block ends.

    With ORDER BY or LIMIT the best come first. Otherwise they are in no order.
    """
    nothing = NoMatches(indexes.graph, query)
    keys = {f"#order{place}": key.expression for place, key in enumerate(query.order)}
    shown = {f"#column{place}": column.expression for place, column in enumerate(query.columns)}
    ranks, descending = [*keys, RANK], [key.descending for key in query.order] + [False]
    if query.order and nothing.evaluate(query.order[0].expression).dtype.is_numeric():
        shown = {name: _with_score(column, query.order[0].expression) for name, column in shown.items()}
    mappings = Mappings(Effort(indexes, deadline), query, reading=keys.values())
    with tempfile.TemporaryDirectory(prefix="graphlode-") as folder:
        frames = (records(query, block, keys | shown).select(MATCH, *ranks, *shown) for block in mappings)
        files: list[Path] = []
        total = 0
        with OnceEach(
            [MATCH], descending=[name for name, down in zip(ranks, descending, strict=True) if down]
        ) as once:
            if mappings.repeats:
                for frame in frames:
                    once.add(frame)
            empty = records(query, nothing, keys | shown).select(MATCH, *ranks, *shown)
            for frame in chain([empty], once.frames() if mappings.repeats else frames):
                files.append(Path(folder, f"{len(files)}.arrow"))
                zoned = pl.DataFrame([in_utc(column) for column in frame.cast(empty.schema)])
                zoned.write_ipc(files[-1], compression="lz4")
                total += len(frame)
                deadline.control.report(f"Listing matches: {total:,}")
        table = pl.scan_ipc(files, glob=False)
        if query.order or query.limit or (query.asked.returns and query.asked.returns.order):
            table = table.sort([*ranks, MATCH], descending=[*descending, False], nulls_last=True)
        table = table if query.limit is None else table.head(query.limit)
        names = {name: column.name or "" for name, column in zip(shown, query.columns, strict=True)}
        cells = (without_repeats(column, pl.col(name)) for name, column in shown.items())
        yield table.select(*cells).rename(names), Table(total, mappings.complete)


def _with_score(column: Expression, score: Expression) -> Expression:
    return transform(column, lambda part: score if part == Variable(SCORE) else None)
