"""Whether the answers are good: short trees, specific ties, planted connections."""

import networkx as nx
import pytest

import graphlode
from benchmarks.planted import planted_case, recovered
from benchmarks.steiner import backbone_length, optimal_length, small_case, tie_lengths
from tests.engine.modes.connect.cases import ids_of, network_from

HUB = [("hub", end) for end in ("a", "b", *(f"leaf{number}" for number in range(300)))]
SPECIFIC = [("a", "x"), ("x", "y"), ("y", "b")]


@pytest.mark.parametrize("entity_count", [3, 5, 7])
def test_the_backbone_is_close_to_the_optimal_steiner_tree(entity_count):
    ratios = []
    for seed in range(15):
        graph, entities = small_case(seed, entity_count)
        found = backbone_length(graphlode.load(graph).connect(entities, len(graph)))
        ratios.append(found / optimal_length(tie_lengths(graph), entities))
    assert min(ratios) > 1 - 1e-5 and max(ratios) < (1 + 1e-5 if entity_count == 3 else 1.1)
    assert sum(ratios) / len(ratios) < 1.01


def test_planted_nodes_are_recovered_more_often_than_by_the_rivals():
    shares = recovered([planted_case(seed, 2 + seed % 2, nodes=600) for seed in range(8)])
    ours = shares.pop("Connect")
    assert ours > 0.75 and all(ours > share + 0.15 for share in shares.values())


def test_a_specific_tie_beats_a_shorter_one_through_a_hub():
    connection = network_from(*HUB, *SPECIFIC).connect(["a", "b"])
    assert ids_of(connection) == {"a", "x", "y", "b"}
    assert [path.text for path in connection.paths] == ["a -- x -- y -- b"]


def test_the_hub_serves_when_the_budget_or_an_exclusion_leaves_nothing_else():
    network = network_from(*HUB, *SPECIFIC)
    tight = network.connect(["a", "b"], budget=3)
    assert ids_of(tight, "backbone") == {"hub"} and tight.stats["backbone_shortened"]
    assert ids_of(network.connect(["a", "b"], exclude=["x"])) == {"a", "hub", "b"}


def test_a_second_tie_is_kept_though_it_has_leaves_of_its_own():
    network = network_from(("a", "x"), ("x", "b"), ("a", "y"), ("y", "b"), ("y", "leaf"), ("y", "other"))
    connection = network.connect(["a", "b"])
    assert (ids_of(connection, "backbone"), ids_of(connection, "support")) == ({"x"}, {"y"})


def test_a_clique_is_thinned_to_its_edges_at_the_entities():
    connection = graphlode.load(nx.complete_graph(12)).connect(["0", "1"], 12)
    assert len(connection.edges) == 21 and connection.stats["edges_left_out"] == 45
    assert all({edge.source, edge.target} & {"0", "1"} for edge in connection.edges)


def test_a_path_is_listed_once_though_its_edges_run_both_ways():
    both_ways = [(*ends, 1.0, "route") for pair in ("ax", "xb") for ends in (pair, pair[::-1])]
    connection = network_from(*both_ways, ("a", "x", 1.0, "owns"), directed=True).connect(["a", "b"])
    assert sorted([edge.label for edge in path.edges] for path in connection.paths) == [
        ["owns", "route"],
        ["route", "route"],
    ]


def test_witnesses_decide_between_ties_of_the_same_shape():
    graph = nx.Graph()
    for middle, weight, reports in (("heavy", 9, 1), ("reported", 1, 9)):
        nx.add_path(graph, ["a", middle, "b"], weight=weight, reports=reports)
    network = graphlode.load(graph)
    assert ids_of(network.connect(["a", "b"], 3), "backbone") == {"heavy"}
    assert ids_of(network.connect(["a", "b"], 3, witnesses="reports"), "backbone") == {"reported"}


def test_weights_of_any_size_and_a_long_chain():
    chain = [(str(step), str(step + 1), 1e300 if step % 2 else 1e-300) for step in range(3000)]
    connection = network_from(*chain).connect(["0", "3000"], budget=5000)
    assert len(connection.nodes) == 3001 and len(connection.paths) == 1


@pytest.mark.parametrize(
    ("name", "ids", "expected"),
    [
        ("baseball", ["Babe Ruth", "Derek Jeter"], {"New York Yankees"}),
        ("baseball", ["Greg Maddux", "Tom Glavine", "John Smoltz"], {"Atlanta Braves", "Cy Young Award"}),
        ("attack", ["Emotet", "Ryuk"], {"Wizard Spider"}),
        (
            "attack",
            ["WannaCry", "NotPetya"],
            {"Exploitation of Remote Services", "Data Encrypted for Impact"},
        ),
    ],
)
def test_well_known_ties_are_found(name, ids, expected):
    assert expected <= {node.name for node in graphlode.load(name).connect(ids, 10).nodes}
