"""Cases made for the bounds, the symmetry and the ties, where random ones seldom go."""

from dataclasses import replace
from itertools import combinations, permutations, product
from random import Random

import networkx as nx
import pytest

import graphlode
from graphlode import parse_pattern
from graphlode.search.strategies import HASTY
from tests.oracle import EdgeRow, NodeRow, Oracle, Rows
from tests.random_cases import WEIGHTS, network_of

# Each node has one type, so that the metapath index is read.
TYPED = [
    "(a:A)--(b:B)--(c:C)--(d:A)",
    "(a:A)--(b:B)--(c:C)--(d:A)--(e:B)",
    "(a:A)--(b:B)--(c:C), (b)--(d:A)--(e:C)",
    "(a:A)--(b:B)--(c:C)--(d:B)--(a)",
    "(a:A)--(b:B)-[{importance: 3}]-(c:C)-[{importance: 2}]-(d:A)",
    "(a:A)--(b:B)-[{target: 0.5}]-(c:C)--(d:A)",
]
NEARLY_TIED = [1 + step * 1e-9 for step in range(50)]


def typed_rows(random, weights, size=12):
    nodes = [NodeRow(f"n{number}", "ABC"[number % 3], "Ann") for number in range(size)]
    pairs = [pair for pair in combinations(nodes, 2) if random.random() < 0.6]
    return Rows(nodes, [EdgeRow(one.id, other.id, random.choice(weights)) for one, other in pairs])


@pytest.mark.parametrize(
    ("aggregate", "weights"),
    [
        *product(["sum", "min"], ["negative", "signed", "distinct"]),
        *product(["product"], ["tenths", "distinct"]),
    ],
)
def test_the_index_of_sums_cuts_off_no_other_ranking(aggregate, weights):
    for seed, lowest in product(range(2), (False, True)):
        rows = typed_rows(Random(f"{weights} {seed}"), WEIGHTS[weights])
        network, ranking = network_of(rows), {"aggregate": aggregate, "lowest": lowest}
        for text in TYPED if aggregate == "sum" else TYPED[:4]:
            oracle = Oracle(rows, parse_pattern(text), **ranking)
            for k, d in ((1, 2), (3, 3)):
                oracle.check(network.match(text, k, d, **ranking), k)


@pytest.mark.parametrize("strategy", ["rwm", HASTY])
def test_scores_that_differ_in_the_ninth_digit_are_no_tie(strategy):
    for seed, text in product(range(3), TYPED[:4]):
        network = network_of(typed_rows(Random(seed), NEARLY_TIED))
        every = sorted((match.score for match in network.match(text, 10_000, strategy="ram")), reverse=True)
        found = [match.score for match in network.match(text, 3, strategy=strategy)]
        assert found == pytest.approx(every[:3], rel=1e-13, abs=0)


def test_nodes_that_look_alike_but_are_no_mirror_images():
    """Round one hub, a triangle and a square: every node of the rim has the same surroundings."""
    rim = [(1, 2), (2, 3), (3, 1), (4, 5), (5, 6), (6, 7), (7, 4)]
    shape = nx.Graph([*rim, *((0, node) for node in range(1, 8))])
    text = ", ".join(f"(v{one})--(v{other})" for one, other in shape.edges)
    text += ", (v0)--(t:Tail)"  # The search starts here, where the two cannot yet be told apart.
    for seed in range(4):
        graph, random = shape.copy(), Random(seed)
        graph.add_edges_from(random.sample(list(nx.non_edges(shape)), 4))
        nx.set_edge_attributes(graph, {edge: random.randint(1, 999) for edge in graph.edges}, "weight")
        ways = nx.isomorphism.GraphMatcher(graph, shape).subgraph_monomorphisms_iter()
        places = ({role: node for node, role in way.items()} for way in ways)
        places = (at for at in places if at[0] == 0)
        found = {frozenset(frozenset((at[one], at[other])) for one, other in shape.edges) for at in places}
        expected = [sum(graph.edges[tuple(edge)]["weight"] for edge in edges) for edges in found]
        nx.set_node_attributes(graph, "Node", "type")
        graph.add_node(8, type="Tail")
        graph.add_edge(0, 8, weight=0)
        scores = [match.score for match in graphlode.load(graph).match(text, 10_000)]
        assert scores == sorted(expected, reverse=True)


def test_among_equals_a_longer_list_starts_as_a_shorter_one():
    network = network_of(typed_rows(Random(0), [1.0, 1.0, 1.0, 2.0]))
    for text in TYPED[:4]:
        lists = [[match.nodes for match in network.match(text, k, strategy="ram")] for k in (5, 20, 10_000)]
        assert lists[0] == lists[2][:5] and lists[1] == lists[2][:20]


@pytest.mark.parametrize(
    "text",
    [
        "(a)--(b)--(c) WHERE NOT (a)-->(c)",
        "(a)--(b)--(c)--(d) WHERE NOT (a)--(c)",
        "(h)--(a), (h)--(b), (h)--(c) WHERE NOT (a)--(b)",
        "(a)--(b)--(c)--(d)--(a) WHERE NOT (a)--(c)",
    ],
)
def test_a_forbidden_edge_breaks_a_symmetry(text):
    rows = typed_rows(Random(1), WEIGHTS["distinct"], size=7)
    rows = Rows(rows.nodes, [replace(edge, directed=True) for edge in rows.edges])
    Oracle(rows, parse_pattern(text)).check(network_of(rows).match(text, 1000), 1000)


@pytest.mark.parametrize("few_nodes", [0, 10**9], ids=["by each node's list", "by all rows"])
def test_narrowing_and_tree_bounds_on_trees_that_branch(monkeypatch, few_nodes):
    monkeypatch.setattr("graphlode.search.by_weight.narrowing._FEW_NODES", few_nodes)
    trees = [
        "(a:A)--(b:B)--(c:C), (b)--(d:A)--(e:C)",
        "(a:A)--(b:B)--(c:C)--(d:A), (c)--(e:B), (c)--(f:B)",
        "(a)--(b:B)--(c:A), (b)--(d:C)--(e), (d)--(f:A)",
    ]
    for seed, text in product(range(12), trees):
        network = network_of(typed_rows(Random(seed), WEIGHTS["distinct"], size=18))
        expected = [match.score for match in network.match(text, 4, strategy="ram")]
        assert [match.score for match in network.match(text, 4, strategy=HASTY, threads=1)] == expected


@pytest.mark.parametrize("text", ["(a)-[e]-(b)-[f]-(c)", "(b)-[e]-(a), (b)-[f]-(c), (b)--(d)"])
@pytest.mark.parametrize("operator", ["<", ">"])
def test_a_comparison_of_two_edges_breaks_their_symmetry(text, operator):
    rows, text = typed_rows(Random(0), WEIGHTS["distinct"], 8), f"{text} WHERE e.weight {operator} f.weight"
    Oracle(rows, parse_pattern(text)).check(network_of(rows).match(text, 50), 50)


def test_a_tie_that_is_added_up_in_another_order_is_not_walked_through():
    """(0.1 + 0.2) + 0.3 is one bit more than 0.1 + (0.2 + 0.3). The seeds come from the short, last list."""
    for weights in permutations([0.1, 0.2, 0.3]):
        nodes = [NodeRow(f"{kind}{number}", kind, "Ann") for kind in "ABCD" for number in range(12)]
        edges = [
            EdgeRow(f"{near}{one}", f"{far}{other}", weight)
            for (near, far), weight in zip(["AB", "BC", "CD"], weights, strict=True)
            for one, other in product(range(6 if near == "C" else 12), repeat=2)
        ]
        result = network_of(Rows(nodes, edges)).match("(a:A)--(b:B)--(c:C)--(d:D)", 3)
        assert result.stats["edges_visited"] == 1
