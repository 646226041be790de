"""Informativeness, IRank and the two class probabilities against independent computations."""

from collections import Counter
from random import Random

import networkx as nx
import numpy as np
import pytest

from graphlode import Cancelled, Control
from graphlode.modes.connect import expansion
from graphlode.modes.connect.candidate import candidate_subgraph
from graphlode.modes.connect.classify import class_probabilities
from graphlode.modes.connect.informativeness import network_walk, witness_source
from tests.engine.modes.connect.cases import (
    build,
    default_counts,
    network_from,
    sparse_rows,
    step_chances,
    step_graph,
)
from tests.oracle import EdgeRow, NodeRow, Rows


def engine_chances(network, witnesses=None):
    graph = network._graph
    share = network_walk(network._indexes, witness_source(graph, witnesses)).share
    labels, chances = (*graph.label_names, None), {}
    for edge, (source, target) in enumerate(zip(graph.source.tolist(), graph.target.tolist(), strict=True)):
        key = graph.ids[source], graph.ids[target], labels[graph.label[edge]], bool(graph.directed[edge])
        if source != target:
            chances[key, graph.ids[min(source, target)]], chances[key, graph.ids[max(source, target)]] = (
                share[edge]
            )
    return chances


def test_informativeness_differs_by_direction_as_in_the_paper():
    facts = [("Einstein", "Physicist", 90.0), ("Einstein", "Philosopher", 10.0), ("Bob", "Physicist", 1.0)]
    chances = engine_chances(network_from(*((*fact, "is") for fact in facts), directed=True))
    einstein, bob = ((name, "Physicist", "is", True) for name in ("Einstein", "Bob"))
    assert chances[einstein, "Einstein"] == pytest.approx(0.9)
    assert chances[einstein, "Physicist"] == pytest.approx(90 / 91)
    assert (chances[bob, "Bob"], chances[bob, "Physicist"]) == pytest.approx((1, 1 / 91))


@pytest.mark.parametrize("seed", range(20))
def test_informativeness_from_a_column_from_weights_or_from_neither(seed):
    rows, declared = sparse_rows(Random(seed)), seed % 2 == 0
    network = build(rows, declared)
    for witnesses, counts in {
        None: default_counts(rows),
        "equal": dict.fromkeys(rows.edges, 1),
        "COST": {edge: edge.attributes["cost"] for edge in rows.edges},
    }.items():
        expected = {
            (edge.key, end): chance for (edge, end), chance in step_chances(rows, counts, declared).items()
        }
        assert engine_chances(network, witnesses) == pytest.approx(expected, rel=1e-5)


def test_a_missing_count_is_half_of_the_smallest():
    edges = [
        EdgeRow("a", end, attributes={"cost": cost}) for end, cost in (("b", 2.0), ("c", None), ("d", 5.0))
    ]
    network = build(Rows([NodeRow(id, "Node", id) for id in "abcd"], edges))
    assert engine_chances(network, "cost")[("a", "c", None, False), "a"] == pytest.approx(1 / 8)


@pytest.mark.parametrize("seed", range(15))
def test_irank_is_personalized_pagerank_on_the_same_weights(seed):
    rows, declared = sparse_rows(Random(seed)), seed % 2 == 0
    counts, prior = default_counts(rows), Counter()
    for edge in rows.links:
        prior.update({edge.source: counts[edge], edge.target: counts[edge]})
    graph = step_graph(rows, step_chances(rows, counts, declared))
    expected = nx.pagerank(graph, alpha=0.85, personalization=prior, tol=1e-13, max_iter=1000)
    network = build(rows, declared)
    found = {node.id: network.importance(node.id) for node in rows.nodes}
    assert {id: values["irank"] for id, values in found.items()} == pytest.approx(expected, abs=1e-6)
    top = next(node for node in rows.nodes if expected[node.id] == max(expected.values()))
    alike = sum(node.type == top.type for node in rows.nodes)
    assert [found[top.id][key] for key in ("rank", "of", "type_rank", "type_of")] == [1, len(found), 1, alike]


def test_equal_nodes_share_a_rank_and_a_stop_is_heeded():
    network = network_from(*(("hub", leaf) for leaf in "abc"), types={"alone": "Node"})
    control = Control()
    control.stop()
    with pytest.raises(Cancelled):
        network.importance("a", control=control)
    assert [network.importance(id)["rank"] for id in ("hub", "a", "c", "alone")] == [1, 2, 2, 5]


def test_the_class_probabilities_follow_equation_3_3_and_algorithm_2():
    graph = nx.Graph(map(tuple, ["ab", "ac", "cb", "cd", "de", "eb", "df", "dg", "ah"]))
    network = network_from(*graph.edges)
    ids = network._graph.ids.to_list()
    candidate = candidate_subgraph(network_walk(network._indexes, "equal"), np.arange(len(ids)))
    informative, uninformative = class_probabilities(candidate, [ids.index("a"), ids.index("b")])

    def arriving(labelled):
        return nx.pagerank(graph, personalization=dict.fromkeys(labelled, 1), tol=1e-13, max_iter=1000)

    to_backbone = {"a": 1 / 2, "b": 1 / 2, "c": 1 / 3, "e": 1 / 4, "d": (1 / 3 + 1 / 4) / 4}
    to_rim = {"f": 1 / 3, "g": 1 / 3, "h": 1 / 3, "d": 1 / 6, "c": 1 / 18, "e": 1 / 12}
    for found, labelled, returning in ((informative, "ab", to_backbone), (uninformative, "fgh", to_rim)):
        assert found == pytest.approx([arriving(labelled)[id] * returning.get(id, 0) for id in ids], abs=1e-5)


def expanded(network, *ids):
    graph = network._graph
    walk = network_walk(network._indexes, "equal")
    return set(graph.ids.gather(expansion.balanced_expansion(walk, [graph.find_id(id) for id in ids])))


def test_the_expansion_is_balanced_and_a_hub_does_not_swallow_it(monkeypatch):
    monkeypatch.setattr(expansion, "MOST_NODES", 10)
    chains = [(f"{side}{step}", f"{side}{step + 1}") for side in "ab" for step in range(20)]
    network = network_from(*chains, ("a0", "hub"), *(("hub", f"leaf{number}") for number in range(500)))
    assert expanded(network, "a0", "b0") == {f"{side}{step}" for side in "ab" for step in range(5)}


def test_the_expansion_stops_once_the_regions_overlap_enough(monkeypatch):
    monkeypatch.setattr(expansion, "ENOUGH_OVERLAP", 1)
    network = network_from(*((str(step), str(step + 1)) for step in range(100)))
    assert expanded(network, "0", "4") <= set(map(str, range(8)))
    assert expanded(network, "0", "4") >= set(map(str, range(5)))
