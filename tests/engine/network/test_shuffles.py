"""Random networks keep what they promise to keep, and reach every arrangement alike."""

from collections import Counter

import numpy as np
import polars as pl
import pytest

from graphlode import QueryError
from graphlode.network.build import build_graph
from graphlode.network.edge_table import all_rows, totals
from graphlode.network.ranges import between
from graphlode.network.shuffles import rewired, times_shuffled
from graphlode.network.tables import Tables
from tests.logs import edge_keys, log_graph, random_rows


def type_of(node):
    return int(node[1:]) % 2


def degrees(graph):
    found = Counter()
    for source, target, label, directed in edge_keys(graph):
        found[source, label, type_of(target), directed and "out"] += 1
        found[target, label, type_of(source), directed and "in"] += 1
    return found


@pytest.mark.parametrize("seed", range(5))
def test_rewiring_keeps_degrees_and_makes_no_loop_or_repeat(seed):
    graph = log_graph(random_rows(seed, count=900, nodes=40))
    random = rewired(graph, seed)
    before, after = edge_keys(graph), edge_keys(random)
    assert degrees(random) == degrees(graph)
    assert len(set(after)) == len(after) and len(set(after) & set(before)) < len(before) / 2
    assert {key for key in after if key[0] == key[1]} == {key for key in before if key[0] == key[1]}
    assert edge_keys(rewired(graph, seed)) == after != edge_keys(rewired(graph, seed + 1))


@pytest.mark.parametrize(("undirected", "arrangements"), [(False, 6), (True, 15)])
def test_every_arrangement_of_three_separate_edges_is_about_as_likely(undirected, arrangements):
    edges = pl.DataFrame({"source": list("ace"), "target": list("bdf"), "label": "x"})
    graph = build_graph(Tables(edges.with_columns(directed=not undirected)))
    seen = Counter(frozenset(edge_keys(rewired(graph, seed))) for seed in range(60 * arrangements))
    assert len(seen) == arrangements and 35 < min(seen.values()) <= max(seen.values()) < 90


@pytest.mark.parametrize(("count", "cut"), [(600, False), (600, True), (12, False)])
def test_shuffling_deals_times_within_each_relation(count, cut):
    rows = random_rows(3, count, nodes=8 if count > 12 else 4000)
    graph = between(log_graph(rows), 3, 28) if cut else log_graph(rows)
    random = times_shuffled(graph, 1)

    def times(graph):
        table = all_rows(graph)
        assert np.array_equal(table.time, table.column("step").to_numpy(), equal_nan=True)
        assert table.weight.tolist() == [rows[place].weight for place in table.column("place")]
        return dict(zip(table.column("place"), table.column("step"), strict=True))

    def by_relation(times):
        def relation(row):
            ends = type_of(row.source), type_of(row.target)
            return row.label, ends if row.directed else frozenset(ends)

        return Counter((relation(rows[place]), step) for place, step in times.items())

    before, after = times(graph), times(random)
    assert before != after and by_relation(before) == by_relation(after)
    assert all((before[place] is None) == (step is None) for place, step in after.items())
    table, edges = all_rows(random), totals(random)
    assert not ((np.diff(table.time) < 0) & (np.diff(table.edge) == 0)).any()
    assert edges.column("step").to_list() == [after[place] for place in totals(graph).column("place")]


def test_shuffling_needs_times():
    with pytest.raises(QueryError, match="--null times needs times"):
        times_shuffled(build_graph(Tables(pl.DataFrame({"source": ["a"], "target": ["b"]}))), 0)
