"""What holds for every answer, on seeded random networks, budgets and exclusions."""

import json
import math
from itertools import pairwise
from random import Random

import networkx as nx
import pytest

from graphlode import BudgetError, QueryError
from graphlode.modes.connect import expansion
from tests.engine.modes.connect.cases import build, default_counts, ids_of, sparse_rows, step_chances


def random_question(random, rows):
    ids = [node.id for node in random.sample(rows.nodes, random.choice([2, 2, 3, 4, 6, 10]))]
    others = [node.id for node in rows.nodes if node.id not in ids]
    labels = sorted({edge.label for edge in rows.edges} - {None})
    options = {
        "exclude": random.sample(others, min(len(others), random.choice([0, 0, 2]))),
        "exclude_types": [rows.nodes[2].type] * (random.random() < 0.15),
        "exclude_labels": labels[: random.random() < 0.25],
    }
    return ids, random.randint(2, 22), options


def allowed_graph(rows, ids, options):
    graph = nx.MultiGraph()
    for node in rows.nodes:
        if node.id in ids or not (node.id in options["exclude"] or node.type in options["exclude_types"]):
            graph.add_node(node.id)
    for edge in rows.links:
        if edge.source in graph and edge.target in graph and edge.label not in options["exclude_labels"]:
            graph.add_edge(edge.source, edge.target, row=edge)
    return graph


def check_answer(connection, ids, budget, allowed):
    nodes = [node.id for node in connection.nodes]
    assert nodes[: len(ids)] == ids and ids_of(connection, "query") == set(ids)
    assert len(set(nodes)) == len(nodes) <= budget
    real = {(*row.key, row.weight) for _, _, row in allowed.edges(data="row")}
    shown = [(edge.source, edge.target, edge.label, edge.directed, edge.weight) for edge in connection.edges]
    assert len(set(shown)) == len(shown) and set(shown) <= real
    assert len(shown) + connection.stats["edges_left_out"] == allowed.subgraph(nodes).number_of_edges()

    graph = nx.Graph(edge[:2] for edge in shown)
    assert set(graph) == set(nodes) and nx.is_connected(graph)
    # A node lies on a path between two entities when it shares a cycle with a node joined to all of them.
    graph.add_edges_from(("*", id) for id in ids)
    assert nx.is_biconnected(graph)

    tree = nx.MultiGraph((edge.source, edge.target) for edge in connection.backbone)
    assert nx.is_tree(tree) and set(tree) == set(nodes) - ids_of(connection, "support")
    assert {node for node, degree in tree.degree if degree == 1} <= set(ids)

    for path in connection.paths:
        assert [node for node in path.nodes if node in ids] == [path.nodes[0], path.nodes[-1]]
        assert [{edge.source, edge.target} for edge in path.edges] == list(map(set, pairwise(path.nodes)))
        assert path.strength == pytest.approx(math.prod(edge.score for edge in path.edges))
    strengths = [path.strength for path in connection.paths]
    assert strengths == sorted(strengths, reverse=True)
    told = nx.Graph((path.nodes[0], path.nodes[-1]) for path in connection.paths)
    assert set(told) == set(ids) and nx.is_connected(told)
    assert all(0 < node.score <= 1 for node in connection.nodes)
    json.dumps(connection.to_dict(), allow_nan=False)


@pytest.mark.parametrize("seed", range(75))
def test_an_answer_holds_the_entities_is_connected_and_fits(seed, monkeypatch):
    random = Random(seed)
    if seed % 3 == 0:
        monkeypatch.setattr(expansion, "MOST_NODES", 10)  # As on a network that dwarfs the expansion.
    rows = sparse_rows(random)
    network = build(rows, declared=seed % 2 == 0)
    ids, budget, options = random_question(random, rows)
    allowed = allowed_graph(rows, ids, options)
    if not set(ids) <= nx.node_connected_component(allowed, ids[0]):
        with pytest.raises(QueryError, match="Nothing joins"):
            network.connect(ids, budget, **options)
        return
    try:
        connection = network.connect(ids, budget, **options)
    except BudgetError as error:
        assert error.smallest > budget and f"smallest that works is {error.smallest}." in str(error)
        budget = error.smallest
        with pytest.raises(BudgetError):
            network.connect(ids, budget - 1, **options)
        if len(ids) == 2:
            assert budget == nx.shortest_path_length(allowed, *ids) + 1
        connection = network.connect(ids, budget, **options)
    check_answer(connection, ids, budget, allowed)
    again = network.connect(ids[::-1], budget, **options)
    assert {edge.number for edge in again.edges} == {edge.number for edge in connection.edges}


@pytest.mark.parametrize("seed", range(40))
def test_two_entities_get_the_strongest_path_of_the_whole_network(seed, monkeypatch):
    monkeypatch.setattr(expansion, "MOST_NODES", 4)
    random = Random(seed)
    rows, declared = sparse_rows(random), seed % 2 == 0
    chances = step_chances(rows, default_counts(rows), declared)
    graph = nx.MultiGraph()
    for edge in rows.links:
        strength = 0.85 * math.sqrt(chances[edge, edge.source] * chances[edge, edge.target])
        graph.add_edge(edge.source, edge.target, weight=-math.log(strength))
    ids = random.sample(sorted(max(nx.connected_components(graph), key=len)), 2)
    connection = build(rows, declared).connect(ids, 40)
    shortest = nx.shortest_path_length(graph, *ids, weight="weight")
    assert -sum(math.log(edge.score) for edge in connection.backbone) == pytest.approx(shortest, rel=1e-5)
    assert connection.paths[0].strength == pytest.approx(math.exp(-shortest), rel=1e-4)
