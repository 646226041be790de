"""Counts and groups over a log's slices, in which a match that several slices hold counts once."""

import secrets
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.cluster.folders import write_whole
from graphlode.cluster.log import Rows
from graphlode.cluster.question import LogQuestion, pins_of
from graphlode.cluster.slices import Slice, open_range, rows_for
from graphlode.cluster.workers import Workers
from graphlode.control import Control, Deadline
from graphlode.modes.count.count import counted_groups, only_counts
from graphlode.modes.count.grouping import Grouping
from graphlode.modes.count.groups import stage_inputs, table_of
from graphlode.modes.count.records import MATCH, RANK, NoMatches, number_of, records
from graphlode.modes.count.sums import SumWatch
from graphlode.modes.count.table import Table
from graphlode.modes.match.stream import Mappings, count_with
from graphlode.network.graph import Graph
from graphlode.pattern.model import Expression, Property
from graphlode.query.model import Query
from graphlode.search.blocks import Block
from graphlode.search.effort import Effort
from graphlode.search.spilling import OnceEach

_MAPPING, _TIE = "#mapping", "#tie"
_RECORDS_PER_FILE = 1_000_000


class Counted(NamedTuple):
    matches: int
    complete: bool
    pins: list[str]
    """Those that the slice has."""
    warnings: tuple[str, ...] = ()


def count_log(workers: Workers, question: LogQuestion, deadline: Deadline) -> Table:
    query, log = question.query, question.log
    is_grouped = bool(query.groups) and not only_counts(query)
    is_a_sum = query.ranking.all_edges and not is_grouped
    folder = log.rows.folder / f"count-{secrets.token_hex(8)}"
    work = count_slice if is_a_sum else partial(list_slice, folder)
    tasks = (partial(work, rows_for(log, part), part, query, question.range) for part in question.slices)
    parts: list[Counted] = []
    try:
        deadline.control.report("Counting in the slices", 0.0)
        for part in workers.in_order(tasks, deadline, ahead=4):
            parts.append(part)
            deadline.control.report("Counting in the slices", len(parts) / len(question.slices))
        count, groups = sum(part.matches for part in parts), None
        if not is_a_sum:
            deadline.control.report("Merging the slices' matches")
            count, groups = workers.one(partial(merge, folder, log.rows, query, is_grouped), None)
    finally:
        if not is_a_sum:
            workers.tidy(partial(shutil.rmtree, folder, ignore_errors=True))
    if query.groups and not is_grouped:
        groups = counted_groups(log.rows.graph(log.rows.nothing()), query, count)
    complete = len(parts) == len(question.slices) and all(part.complete for part in parts)
    warnings = list(dict.fromkeys(warning for part in parts for warning in part.warnings))
    if complete:
        warnings += question.missing_pins({pin for part in parts for pin in part.pins})
    return Table(count, complete, groups, warnings=warnings)


def _pins_in(graph: Graph, query: Query) -> tuple[list[str], bool]:
    pins = pins_of(query)
    present = [pin for pin in pins if graph.find_id(pin) is not None]
    return present, present == pins


def count_slice(
    rows: Rows, part: Slice, query: Query, within: tuple[float, float], control: Control
) -> Counted:
    """Where each set of rows is a match, those that start in the slice are all but those of its margin."""
    whole = open_range(rows, part, *within, control)
    pins, has_all = _pins_in(whole.graph, query)
    if not has_all:
        return Counted(0, True, pins)
    margin = open_range(rows, part, max(part.stop, within[0]), within[1], control)
    of_margin, of_whole = (Effort(one, Deadline(None, control), threads=1) for one in (margin, whole))
    later = count_with(of_margin, query)
    count = count_with(of_whole, query) if of_margin.complete else 0
    return Counted(max(count - later, 0), of_margin.complete and of_whole.complete, pins)


def _columns(query: Query) -> dict[str, Expression]:
    """What the groups read, with a node's id in place of its number, which is the slice's own."""
    columns = stage_inputs(query, query.groups[0]) if query.groups else {}
    ids = {number_of(node.variable): Property(node.variable, "id") for node in query.pattern.nodes}
    return {name: ids.get(expression, expression) for name, expression in columns.items()}


def list_slice(
    folder: Path, rows: Rows, part: Slice, query: Query, within: tuple[float, float], control: Control
) -> Counted:
    """Write a record of each mapping that the slice owns or shares."""
    indexes = open_range(rows, part, *within, control)
    graph, (pins, has_all) = indexes.graph, _pins_in(indexes.graph, query)
    if not has_all:
        return Counted(0, True, pins)
    mappings = Mappings(Effort(indexes, Deadline(None, control), threads=1), query, every_mapping=True)
    sums, keys = SumWatch(graph, query) if query.groups else None, _Keys(graph)

    def frames() -> Iterator[pl.DataFrame]:
        for block in mappings:
            if query.ranking.all_edges:
                block = block.filter(_of_entries(block, "time").min(axis=1) < part.stop)
            frame = records(query, block, _columns(query) | (sums.columns if sums else {}))
            if sums and sums.columns:
                sums.look_for_parallels(block)
                sums.see(frame.unique([MATCH, *(query.groups[0].keys or ())]))
            yield frame.drop(sums.columns if sums else ()).with_columns(keys.of(block, part))

    folder.mkdir(exist_ok=True)
    for number, frame in enumerate(_batched(frames())):
        write_whole(folder / f"{part.start!r}-{number}.arrow", partial(frame.write_ipc, compression="lz4"))
    has_seen = sums is not None and keys.blocks > 0
    return Counted(0, mappings.complete, pins, tuple(sums.warnings()) if sums and has_seen else ())


def _batched(frames: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    held, rows = [], 0
    for frame in frames:
        held.append(frame)
        if (rows := rows + frame.height) > _RECORDS_PER_FILE:
            yield pl.concat(held, how="vertical_relaxed")
            held, rows = [], 0
    if held:
        yield pl.concat(held, how="vertical_relaxed")


def _of_entries(block: Block, fact: str) -> NDArray[np.generic]:
    columns = zip(block.tables, block.entries.T, strict=True)
    return np.column_stack([getattr(table, fact)[entries] for table, entries in columns])


def _mixed(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return pl.Series(values.ravel()).hash().to_numpy().reshape(values.shape)


class _Keys:
    """Hashes of mappings and matches that are made from ids, and so are the same in every slice."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self.blocks = graph, 0
        self._nodes = graph.ids.hash().to_numpy()
        self._labels = pl.Series([*graph.label_names, None], dtype=pl.String).hash().to_numpy()

    def of(self, block: Block, part: Slice) -> list[pl.Series]:
        self.blocks += 1
        graph, ranking = self._graph, block.shape.query.ranking
        places = np.arange(block.nodes.shape[1], dtype=np.uint64) + np.uint64(
            hash(block.shape.lengths) % 2**63
        )
        mapping = _mixed(self._nodes[block.nodes] + places).sum(axis=1)
        if ranking.all_edges:  # Only this slice lists the match, so its own key need only be set apart.
            match = _mixed(block.key + np.float64(part.start).view(np.uint64))
        elif ranking.all_mappings:
            match = mapping
        else:
            edges = block.edges
            source, target = self._nodes[graph.source[edges]], self._nodes[graph.target[edges]]
            ends = np.where(graph.directed[edges], _mixed(source) + target, source + target)
            match = _mixed(_mixed(ends) + self._labels[graph.label[edges]]).sum(axis=1)
        tie = _of_entries(block, "line").sum(axis=1)
        return [pl.Series(MATCH, match), pl.Series(_MAPPING, mapping), pl.Series(_TIE, tie)]


def merge(
    folder: Path, rows: Rows, query: Query, is_grouped: bool, _: Control
) -> tuple[int, pl.DataFrame | None]:
    """The number of matches and their groups. A mapping stands once, with the best rows of any slice."""
    stage, columns = query.groups[0] if is_grouped else None, _columns(query) if is_grouped else {}
    empty = records(query, NoMatches(rows.graph(rows.nothing()), query), columns)
    keys, aggregates = (list(stage.keys or ()), stage.aggregates) if stage else ([], {})
    with OnceEach([_MAPPING]) as best, Grouping(keys, aggregates, repeats=True) as grouping:
        grouping.add(empty)
        for path in sorted(folder.glob("*.arrow")):
            frame = pl.read_ipc(path.read_bytes())
            if query.ranking.all_edges:
                grouping.add(frame.select(empty.columns))
            else:
                best.add(frame.select(_MAPPING, RANK, _TIE, MATCH, *columns))
        for frame in best.frames():
            grouping.add(frame.select(empty.columns))
        groups = grouping.finish()
    if stage is None:
        return grouping.matches, None
    nodes = [node.variable for node in query.pattern.nodes if node.variable in keys]
    ids = pl.concat([pl.Series(dtype=pl.String), *(groups[name] for name in nodes)]).unique()
    graph = rows.graph(rows.nodes(ids))
    numbers = pl.col(nodes).replace_strict(graph.ids, np.arange(graph.node_count), return_dtype=pl.Int64)
    return grouping.matches, table_of(graph, query, groups.with_columns(numbers))
