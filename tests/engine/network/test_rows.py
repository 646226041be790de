"""Totals, events and ranges of a log, against plain lists of its rows."""

import math
from datetime import date

import numpy as np
import polars as pl
import pytest

from graphlode import MERGE_RULES
from graphlode.measures import entry_values, measure_values
from graphlode.network.build import build_graph
from graphlode.network.edge_table import all_rows, events, totals, varies
from graphlode.network.ranges import between
from graphlode.network.rows import gathered
from graphlode.network.tables import Tables
from tests.logs import RULES, by_edge, edge_keys, log_graph, random_rows


def in_time(rows):
    return sorted(rows, key=lambda row: (math.inf if row.step is None else row.step, row.place))


def assert_holds(graph, rows, rule):
    """The graph's edges, rows and events are those of these rows."""
    edges, keys = by_edge(rows), edge_keys(graph)
    assert sorted(keys) == sorted(edges)
    every, table, single = all_rows(graph), totals(graph), events(graph)
    assert every.column("place").to_list() == [row.place for key in keys for row in in_time(edges[key])]
    assert every.line.tolist() == [place + 1 for place in every.column("place")]
    assert table.weight.tolist() == pytest.approx([RULES[rule]([r.weight for r in edges[k]]) for k in keys])
    assert table.rows.tolist() == [len(edges[key]) for key in keys]
    assert table.column("place").to_list() == [edges[key][-(rule == "last")].place for key in keys]
    for start, stop in graph.edge_lists.values():
        assert (np.diff(graph.weight[start:stop]) <= 0).all()

    expected = []
    for number, key in enumerate(keys):
        whole = key[2] == "owns"
        for part in [edges[key]] if whole else [[row] for row in in_time(edges[key])]:
            weight = pytest.approx(RULES[rule]([row.weight for row in part]))
            expected.append((number, weight, len(part), part[0].step, whole))
    times = [None if math.isnan(tick) else tick for tick in single.time]
    assert list(zip(single.edge, single.weight, single.rows, times, single.timeless, strict=True)) == expected
    assert np.array_equal(np.repeat(np.arange(len(keys)), np.diff(single.starts)), single.edge)
    assert np.array_equal(single.edges_of(np.arange(len(single))), single.edge)


@pytest.mark.parametrize("rule", MERGE_RULES)
def test_every_row_is_kept_in_time_order(rule):
    rows = random_rows(rule)
    graph = log_graph(rows, rule)
    assert_holds(graph, rows, rule)
    assert graph.report.counts["rows_without_time"] == sum(r.step is None and r.label != "owns" for r in rows)
    every = all_rows(graph)
    given = [rows[place] for place in every.column("place")]
    source, target = (graph.ids.gather(ends) for ends in every.ends(np.arange(len(every))))
    assert list(zip(source, target, strict=True)) == [row[:2] for row in given]
    assert every.column("amount").to_list() == [row.weight for row in given]


@pytest.mark.parametrize("rule", MERGE_RULES)
@pytest.mark.parametrize(("since", "until"), [(5, 20), (-math.inf, 3), (29, math.inf), (7, 7)])
def test_a_range_is_the_network_of_its_rows(rule, since, until):
    rows = random_rows(f"{rule}{since}")
    graph = log_graph(rows, rule)
    kept = [
        row for row in rows if row.label == "owns" or (row.step is not None and since <= row.step < until)
    ]
    for cut in (between(graph, since, until), between(between(graph, since - 2, until + 2), since, until)):
        assert_holds(cut, kept, rule)
        assert [edge_keys(graph)[number] for number in cut.origin[:20]] == edge_keys(cut)[:20]


@pytest.mark.parametrize("rule", MERGE_RULES)
def test_filtered_totals_and_column_measures_merge_as_weights_do(rule):
    rows = random_rows(rule)
    graph = log_graph(rows, rule)
    table = totals(graph, (all_rows(graph).column("place") % 3 > 0).to_numpy())
    fees, least_and_greatest = entry_values(graph, table, "fee"), table.extremes("fee")
    edges = by_edge(rows)
    for number, key in enumerate(edge_keys(graph)):
        own = edges[key]
        if rule in ("first", "last"):  # The row is chosen, and then tested.
            left, shown = own * (RULES[rule](own).place % 3 > 0), [RULES[rule](own)]
        else:
            left = shown = [row for row in own if row.place % 3]
        valued = [row.fee for row in shown if row.fee is not None and left]
        weight = RULES[rule]([row.weight for row in left]) if left else math.nan
        assert (table.weight[number], table.rows[number]) == (pytest.approx(weight, nan_ok=True), len(left))
        assert fees[number] == pytest.approx(RULES[rule](valued) if valued else math.nan, nan_ok=True)
        assert [side[number] for side in least_and_greatest] == [f(valued, default=None) for f in (min, max)]


def test_measures_of_events_read_the_row_or_its_edge():
    rows = [row for row in random_rows(1) if row.label == "pays" and row.source != row.target]
    rows = [row for row in rows if int(row.source[1:]) % 2 == int(row.target[1:]) % 2 == 0]
    graph = log_graph(rows)
    table, weights = events(graph), np.array([row.weight for row in rows])
    shares = [
        ((weights < weight).sum() + (weights == weight).sum() / 2) / len(rows) for weight in table.weight
    ]
    assert entry_values(graph, table, "percentile").tolist() == pytest.approx(shares)
    assert np.array_equal(entry_values(graph, table, "rarity"), measure_values(graph, "rarity")[table.edge])
    assert np.array_equal(entry_values(graph, table, "fee"), table.column("fee").to_numpy(), equal_nan=True)
    assert entry_values(graph, table, "Amount") is table.weight
    everything = totals(graph, np.ones(len(rows), bool))
    assert entry_values(graph, everything, "percentile") == pytest.approx(measure_values(graph, "percentile"))


def small(times, directed=True, **options):
    edges = pl.DataFrame({"source": list("abbc"), "target": list("bacb"), "directed": directed})
    attributes = pl.DataFrame({"at": times, "same": [1, 1, None, None]})
    return build_graph(Tables(edges, edge_attributes=attributes, time_column="at"), **options)


def test_rows_both_ways_are_mirrors_only_at_equal_times():
    assert small([1, 1, 2, 2], directed=False).weight.tolist() == [1, 1]
    assert small([1, 1, 2, 3], directed=False).weight.tolist() == [2, 2]


def test_a_column_varies_only_within_an_edge():
    graph = small([1, 1, 2, None], directed=False)
    assert (varies(graph, "at"), varies(graph, "same")) == (True, False)
    assert not varies(small([1, 1, 2, 3], directed=False, merge="last"), "at")
    assert not varies(small([1, 1, 2, 3]), "at")


def test_without_repeats_the_tables_share_the_graphs_arrays():
    graph = small([4, 3, 2, 1])
    assert not graph.repeats and graph.rows.attributes is graph.edge_attributes
    assert all(table(graph).weight is graph.weight for table in (totals, events, all_rows))
    assert between(graph, 2, 4).edge_attributes["at"].to_list() == [3, 2]


def test_a_log_of_several_blocks_keeps_its_columns(monkeypatch):
    monkeypatch.setattr("graphlode.network.rows.BLOCK", 50)
    rows = random_rows(2)
    assert_holds(log_graph(rows), rows, "sum")
    dated = pl.DataFrame({"at": pl.date_range(date(2024, 1, 1), date(2024, 4, 9), eager=True)})
    dated = dated.with_columns(zoned=pl.col("at").cast(pl.Datetime("ms")).dt.replace_time_zone("Asia/Tokyo"))
    assert gathered(dated, np.arange(100)[::-1]).equals(dated.reverse())


def test_filtered_events_lose_rows_and_total_what_is_left_of_an_untimed_edge():
    for rows in (random_rows(4), [row for row in random_rows(4) if row.label != "owns"]):
        graph = log_graph(rows)
        table = events(graph, (all_rows(graph).column("place") % 2 == 0).to_numpy())
        assert len(table.weight) == len(events(graph)) and table.rows.sum() == len(
            {r for r in rows if r.place % 2 == 0}
        )
        assert np.nansum(table.weight) == sum(row.weight for row in rows if row.place % 2 == 0)


def test_an_empty_weight_counts_as_1_and_is_missing_in_its_own_column():
    amounts = pl.Series([5.0, None, None, 2.0])
    edges = pl.DataFrame({"source": "a", "target": [*"bbcd"], "weight": amounts.fill_null(1.0)})
    tables = Tables(edges.with_columns(no_weight=amounts.is_null()), weight_column="amount")
    graph = build_graph(tables)
    assert graph.weight.tolist() == [6, 2, 1]
    assert totals(graph).column("amount").to_list() == [5, 2, None]
    assert all_rows(graph).column("amount").to_list() == [5, None, 2, None]
    assert all_rows(build_graph(tables, merge="count")).column("amount").to_list() == [5, None, None, 2]
