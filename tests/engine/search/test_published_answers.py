"""The paper's worked values, and answers published with real networks."""

import csv
import json
from functools import cache

import pytest

import graphlode

PATH = "(a:A)--(b:A)--(c:A)--(d:B)"


@cache
def load(edges, nodes=None):
    return graphlode.load(edges, nodes=nodes)


@pytest.mark.parametrize("d", [1, 2, 3])
def test_the_papers_example(d):
    matches = load("paper-example").match(PATH, k=100, d=d).matches
    assert [match.score for match in matches] == pytest.approx([2.2, 2.2, 2.1, 2.0, 1.8, 1.8, 1.7, 1.6, 1.4])
    assert {"".join(match.nodes.values()) for match in matches[:2]} == {"3456", "4327"}


def test_the_papers_index_values():
    network = load("paper-example")
    graph, index = network._graph, network._indexes.metapaths("weight", 2)

    def cell(node_id, metapath):
        node = graph.find_id(node_id)
        own = int(graph.node_type[node])
        column = index.columns[own, *map(graph.type_names.index, metapath)]
        return column.ends[node - graph.type_starts[own]], column.weight[node - graph.type_starts[own]]

    assert cell("2", "BA") == (2, pytest.approx(1.2))
    assert cell("4", "AA")[1] == pytest.approx(1.7)
    assert cell("5", "AB")[1] == pytest.approx(0.9)


def test_the_papers_filter_removes_three_candidates():
    assert load("paper-example").match(PATH, k=2).stats["candidates"]["b"] == {"before": 7, "after": 4}


def test_scores_from_exhaustive_joins(shared_data):
    cases = json.loads((shared_data / "cases.json").read_text())
    assert len(cases) == 10
    for case in cases:
        network = load(shared_data / case["edges"], case["nodes"] and shared_data / case["nodes"])
        assert [match.score for match in network.match(case["pattern"]).matches] == pytest.approx(
            case["scores"]
        ), case["name"]


def test_published_numbers_of_mappings(shared_data):
    network = load(shared_data / "hprd/edges.csv.gz", shared_data / "hprd/nodes.csv.gz")
    with (shared_data / "hprd/queries.csv").open(newline="") as file:
        queries = list(csv.DictReader(file))
    counts = [len(network.match(query["pattern"], 10_000, all_mappings=True).matches) for query in queries]
    assert counts == [int(query["mappings"]) for query in queries]
    assert len(counts) == 200
