"""Building a graph, against a dictionary that merges the same rows."""

import random
from collections import defaultdict
from statistics import fmean

import numpy as np
import polars as pl
import pytest

from graphlode import MERGE_RULES, DataError
from graphlode.network.build import build_graph
from graphlode.network.numbering import number_keys, number_texts
from graphlode.network.ordering import best_first
from graphlode.network.tables import Tables

RULES = {"sum": sum, "mean": fmean, "min": min, "max": max, "count": len}
RULES |= {"first": lambda weights: weights[0], "last": lambda weights: weights[-1]}


def built(rows, nodes=None, undirected=False, **options):
    edges = pl.DataFrame(rows, ["source", "target", "weight"], orient="row")
    return build_graph(Tables(edges.with_columns(directed=False) if undirected else edges, nodes), **options)


def weights(graph):
    ends = zip(graph.ids.gather(graph.source), graph.ids.gather(graph.target), strict=True)
    return dict(zip(map("".join, map(sorted, ends)), graph.weight, strict=True))


@pytest.mark.parametrize("rule", MERGE_RULES)
@pytest.mark.parametrize("types", [1, 3, 20])
def test_rows_merge_and_sort_as_a_dictionary_does(rule, types, monkeypatch):
    monkeypatch.setattr("graphlode.network.edge_lists._BATCH_EDGES", 97)
    monkeypatch.setattr("graphlode.network.edge_lists._MOST_DENSE_TYPES", 5)
    monkeypatch.setattr("graphlode.network.rows.BLOCK", 700)
    rng = random.Random(f"{rule}{types}")
    ids = [f"n{number}" for number in range(25)]
    rows = [
        (*rng.choices(ids, k=2), rng.choice(["x", "y", None]), rng.random() < 0.5, rng.randint(-8, 8) / 4)
        for _ in range(3000)
    ]
    expected = defaultdict(list)
    for position, (source, target, label, directed, weight) in enumerate(rows):
        ends = (source, target) if directed else tuple(sorted((source, target)))
        expected[*ends, label, directed].append((weight, position))

    nodes = pl.DataFrame({"id": ids, "type": [f"T{rng.randrange(types)}" for _ in ids]})
    edges = pl.DataFrame(rows, ["source", "target", "label", "directed", "weight"], orient="row")
    graph = build_graph(Tables(edges, nodes, pl.DataFrame({"row": range(len(rows))})), merge=rule)

    assert graph.edge_count == len(expected)
    assert graph.self_loops == sum(row[0] == row[1] for row in rows)
    assert graph.report.counts["merged_rows"] == len(rows) - len(expected)
    for edge, row in enumerate(graph.edge_attributes["row"]):
        ends = graph.ids[int(graph.source[edge])], graph.ids[int(graph.target[edge])]
        label, directed = (*graph.label_names, None)[graph.label[edge]], graph.directed[edge]
        merged = expected.pop((*(ends if directed else sorted(ends)), label, directed))
        assert graph.weight[edge] == pytest.approx(RULES[rule]([weight for weight, _ in merged]))
        assert row == merged[-1 if rule == "last" else 0][1]
    assert dict(zip(graph.ids, (graph.type_names[t] for t in graph.node_type), strict=True)) == dict(
        nodes.rows()
    )
    assert list(graph.edge_lists) == sorted(graph.edge_lists)
    for pair, (start, stop) in graph.edge_lists.items():
        ends = graph.node_type[[graph.source[start:stop], graph.target[start:stop]]]
        assert set(zip(ends.min(axis=0), ends.max(axis=0), strict=True)) == {pair}
        assert (np.diff(graph.weight[start:stop]) <= 0).all()


BOTH_WAYS = [("a", "b", 2.0), ("c", "b", 3.0), ("b", "a", 2.0), ("b", "c", 3.0), ("c", "c", 5.0)]


@pytest.mark.parametrize(
    ("rows", "expected", "mirrors"),
    [
        (BOTH_WAYS, {"ab": 2, "bc": 3, "cc": 5}, 2),
        ([*BOTH_WAYS, ("a", "b", 1.0), ("b", "a", 1.0)], {"ab": 3, "bc": 3, "cc": 5}, 3),
        ([*BOTH_WAYS, ("a", "c", 1.0)], {"ab": 4, "bc": 6, "cc": 5, "ac": 1}, 0),
        ([("a", "b", 2.0), ("b", "a", 3.0)], {"ab": 5}, 0),
        ([("a", "b", 1.0), ("a", "b", 4.0), ("b", "a", 2.0), ("b", "a", 2.0)], {"ab": 9}, 0),
    ],
)
def test_only_a_file_that_lists_every_edge_both_ways_is_not_doubled(rows, expected, mirrors):
    graph = built(rows, undirected=True)
    assert weights(graph) == expected
    assert graph.report.counts.get("mirror_rows", 0) == mirrors
    assert graph.edge_rows == len(rows)


def test_opposite_directed_rows_stay_two_edges():
    assert built(BOTH_WAYS).edge_count == 5


def test_missing_and_repeated_nodes_are_counted():
    nodes = pl.DataFrame({"id": ["a", "a", "z"], "type": ["A", "B", "A"]})
    graph = built(BOTH_WAYS, nodes)
    assert graph.ids.to_list() == ["a", "z", "c", "b"]
    assert graph.type_names == ("A", "Node")
    counts = {"repeated_nodes": 1, "nodes_with_several_types": 1, "missing_nodes": 2, "self_loops": 1}
    assert graph.report.counts == counts


def test_a_sum_that_overflows_is_refused():
    with pytest.raises(DataError, match="from 'a' to 'b' is not a finite"):
        built([("x", "y", 1.0), ("x", "y", 1.0), ("a", "b", 1e308), ("a", "b", 1e308)])


@pytest.mark.parametrize("size", [0, 50, 20_000])
def test_best_first_is_a_stable_descending_sort(size):
    rng = np.random.default_rng(size)
    odd = rng.choice([0.0, -0.0, 1e-310, -1e308, np.inf, -np.inf, 1.0], size)
    close = rng.choice([-1e300, 1.0, 1e300], size) * (1 + rng.integers(0, 50, size) * 2.0**-52)
    for values in (close, rng.normal(size=size), rng.integers(1, 6, size) * 1.0, np.ones(size), odd):
        assert best_first(values).tolist() == sorted(range(size), key=lambda at: -values[at])


def test_keys_are_numbered_by_first_appearance():
    keys = np.random.default_rng(1).integers(0, 9000, 20_000).astype(np.uint64) << np.uint64(50)
    seen = {}
    expected = [seen.setdefault(key, len(seen)) for key in keys.tolist()]
    numbers, firsts = number_keys(keys)
    assert numbers.tolist() == expected
    assert keys[firsts].tolist() == list(seen)


def test_texts_with_one_hash_stay_apart(monkeypatch):
    true_hash = pl.Series.hash
    monkeypatch.setattr(pl.Series, "hash", lambda texts, seed: true_hash(texts, seed) * min(seed, 1))
    distinct, numbers = number_texts([pl.Series(["7", "007"]), pl.Series(["007", None])])
    assert distinct.to_list() == ["7", "007", None]
    assert [each.tolist() for each in numbers] == [[0, 1], [1, 2]]


@pytest.mark.parametrize(
    "odd", ["5", "007", "+7", "-0", "1e3", " 7", "7.0", "", "4000000000", "9" * 19, "9" * 25]
)
def test_ids_that_look_like_numbers_stay_as_typed(odd, monkeypatch):
    monkeypatch.setattr("graphlode.network.rows.BLOCK", 64)
    columns = [[str(number) for number in random.Random(seed).choices(range(1100), k=400)] for seed in (1, 2)]
    columns[1] += ["7", "0", "1000", odd]
    seen = {}
    expected = [[seen.setdefault(text, len(seen)) for text in column] for column in columns]
    distinct, numbers = number_texts([pl.Series(column) for column in columns])
    assert (distinct.to_list(), [each.tolist() for each in numbers]) == (list(seen), expected)


def test_whole_weights_past_two_to_the_53_are_reported():
    assert not built([("a", "b", 2.0**53 - 1)]).report.warnings
    report = built([("x", "y", 1.0), ("a", "b", -(2.0**52)), ("a", "b", -(2.0**52) - 1)]).report
    assert report.counts["rounded_weights"] == 1 and "from 'a' to 'b'" in report.warnings[-1]


def test_a_repeat_far_from_the_first_rows_is_found(monkeypatch):
    monkeypatch.setattr("graphlode.network.merge.BLOCK", 2)
    assert weights(built([("a", "b", 1.0), ("b", "c", 1.0), ("a", "c", 1.0), ("a", "b", 2.0)]))["ab"] == 3
