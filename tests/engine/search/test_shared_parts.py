"""What all plans share, each beside its definition: domains, symmetries, and the pass along a tree."""

from itertools import combinations, permutations, product
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphlode
from graphlode.control import Deadline
from graphlode.pattern.model import Property
from graphlode.query.query import resolve_query
from graphlode.search.by_weight.completions import hopeful_nodes
from graphlode.search.by_weight.links import link_problem
from graphlode.search.domains import excluding
from graphlode.search.effort import Effort
from graphlode.search.elements import OWN
from graphlode.search.problem import Objective, state_problem
from graphlode.search.symmetry import Symmetry
from graphlode.search.walk.bounds import Bounds, TreeCounts, walked_tree
from tests.oracle import EdgeRow, NodeRow, Rows
from tests.random_cases import network_of

seeded = settings(max_examples=60, derandomize=True, database=None, deadline=None)


def small_network(seed):
    random = Random(seed)
    nodes = [NodeRow(f"n{at}", "ABC"[at % 3], "", {"size": random.randint(0, 3)}) for at in range(7)]
    pairs = [pair for pair in combinations(nodes, 2) if random.random() < 0.5] + [nodes[:2]]
    weights = {(one.id, other.id): float(random.randint(-4, 9)) for one, other in pairs}
    edges = [EdgeRow(*ends, weight, None, False, {}) for ends, weight in weights.items()]
    return (
        nodes,
        weights | {ends[::-1]: weight for ends, weight in weights.items()},
        network_of(Rows(nodes, edges)),
    )


def problem_of(network, text):
    return state_problem(Effort(network._indexes, Deadline()), resolve_query(text, network._graph))


@seeded
@given(
    st.integers(0, 5),
    st.sampled_from(["A", "B", "AB", "AC", "ABC"]),
    st.integers(-1, 3),
    st.none() | st.integers(0, 6),
    st.sets(st.integers(0, 6), max_size=3),
)
def test_a_domain_holds_just_the_nodes_that_fit(seed, types, above, pin, barred):
    nodes, _, network = small_network(seed)
    ids, pinned = network._graph.ids.to_numpy(), "" if pin is None else f' {{id: "n{pin}"}}'
    problem = problem_of(network, f"(a:{'|'.join(types)}{pinned})--(b) WHERE a.size > {above} AND b.size = 1")
    domain = excluding(problem.effort, problem.domains[0], tuple(barred))
    fitting = {node.id for node in nodes if node.type in types and node.attributes["size"] > above}
    fitting = {id for id in fitting - set(ids[list(barred)]) if pin is None or id == f"n{pin}"}

    in_span, allowed = ids[slice(*domain.span)], ids[slice(*domain.allowed)]
    assert set(ids[domain.among_all()]) == fitting
    assert set(in_span if domain.mask is None else in_span[domain.mask]) == fitting
    assert set(allowed if domain.value is None else ids[domain.value > -np.inf]) == fitting
    assert domain.size == len(fitting)
    others = {node.id for node in nodes if node.attributes["size"] == 1}
    assert domain.meets(problem.domains[1]) == bool(fitting & others)


def test_nodes_share_a_domain_only_if_they_ask_the_same():
    network = small_network(0)[2]
    text = "(a:A|B)--(b:B|A)--(c:A|B)--(d:A|B) WHERE a.size > 0 AND a.size < 3 AND b.size < 3 AND b.size > 0"
    a, b, c, d = problem_of(
        network, text + " AND toString(c.size) = toString(1) AND toString(d.size) = toString(1.0)"
    ).domains
    assert a is b
    assert len({b, c, d}) == 3


def test_an_earlier_question_with_a_whole_number_does_not_answer_one_with_a_fraction():
    network = small_network(0)[2]
    text = "(a)-[e]-(b) WHERE toString(e.weight) + toString({}) ENDS WITH '1'"
    for constant, expected in (("1", network.count("(a)--(b)").count), ("1.0", 0), ("true", 0)):
        assert len(network.match(text.format(constant), 100)) == expected
        assert network.count(text.format(constant)).count == expected
    assert network.count("(a) RETURN max(toString(1)), max(toString(1.0))").rows == [["1", "1.0"]]


@seeded
@given(st.integers(3, 6), st.data())
def test_twins_are_those_of_the_permutations_that_keep_everything(size, data):
    pairs = st.sets(st.sampled_from(list(combinations(range(size), 2))))
    colours = data.draw(st.lists(st.sampled_from("xxxy"), min_size=size, max_size=size))
    edges = {ends: "edge" for pair in data.draw(pairs) for ends in (pair, pair[::-1])}
    apart = data.draw(st.just(set()) | pairs)
    forbidden = {ends: way for pair in apart for ends, way in ((pair, 1), (pair[::-1], -1))}
    kept = [
        image
        for image in permutations(range(size))
        if [colours[node] for node in image] == colours
        and all(
            ties.get((image[one], image[other])) == tie
            for ties in (edges, forbidden)
            for (one, other), tie in ties.items()
        )
    ]
    symmetry = Symmetry(colours, edges, forbidden, trivial=False)
    for node in range(size):
        images = {image[node] for image in kept if image[:node] == tuple(range(node))}
        assert set(symmetry.twins(range(node), node)) == images - {node}


def test_nodes_that_look_alike_from_nearby_are_not_taken_for_twins():
    """Two triangles beside a ring of six: every node has two neighbours."""
    rings = [(0, 1, 2), (3, 4, 5), (6, 7, 8, 9, 10, 11)]
    pairs = [(ring[at - 1], node) for ring in rings for at, node in enumerate(ring)]
    edges = {ends: "edge" for pair in pairs for ends in (pair, pair[::-1])}
    assert Symmetry("x" * 12, edges, {}, trivial=False).twins((), 0) == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", ["ab bc cd", "ab ac ad", "ab bc bd de"])
def test_the_pass_along_a_tree_gives_the_best_and_the_number_of_its_placings(seed, shape):
    nodes, weights, network = small_network(seed)
    problem = problem_of(
        network, ", ".join(f"({near})--({far})" for near, far in shape.split()) + " WHERE b.size > 0"
    )
    order, ids = list(range(len(problem.domains))), network._graph.ids.to_list()
    scores = {id: [] for id in ids}
    for placed in product(nodes, repeat=len(order)):
        pairs = [tuple(placed[ord(end) - ord("a")].id for end in ends) for ends in shape.split()]
        if placed[1].attributes["size"] > 0 and all(pair in weights for pair in pairs):
            scores[placed[0].id].append(sum(map(weights.get, pairs)))

    assert any(scores.values())
    assert Bounds(problem, order).at[0].tolist() == [max(scores[id], default=-np.inf) for id in ids]
    ways = TreeCounts(problem).gather(0, walked_tree(problem, order).leaving[0])
    assert ways.tolist() == [len(scores[id]) for id in ids]


def test_a_domain_kept_from_a_sum_does_not_score_in_a_minimum():
    network = graphlode.load("payments")
    text = f'(a)-->(b)-->(c) WHERE b.id <> "{network._graph.ids[5]}"'
    network.match(text, all_edges=True)
    walked, by_weight = (network.match(text, 5, aggregate="min", all_edges=flag) for flag in (True, False))
    assert [match.score for match in walked] == [match.score for match in by_weight]


def test_the_node_at_which_a_ring_closes_scores_once():
    graph = nx.cycle_graph(3)
    nx.set_node_attributes(graph, 10, "size")
    network, size = graphlode.load(graph), ((-1.0, Property(OWN, "size")),)
    query = resolve_query("(a)--(b)--(c)--(a)", network._graph)
    problem = state_problem(
        Effort(network._indexes, Deadline()), query, Objective(dict.fromkeys("abc", size), 0.0)
    )
    assert Bounds(problem, [0, 1, 2]).best == -30


@pytest.mark.parametrize("text", ["(a)--(b)--(c)--(a)", "(a)--(b)--(c)--(d)--(a)", "(a)--(b)--(c)--(a)--(d)"])
def test_narrowing_keeps_every_node_of_a_better_match(text):
    """Scores below zero, so that a link counted twice would make a bound too low."""
    graph = nx.complete_graph(6)
    nx.set_edge_attributes(graph, {ends: -10.0 - sum(ends) % 4 for ends in graph.edges}, "weight")
    network = graphlode.load(graph)
    best, problem = network.match(text, 1)[0], link_problem(problem_of(network, text))
    hopeful = hopeful_nodes(problem, problem.symmetry(), [None] * len(problem.domains), best.score - 0.5)
    for node, mask in zip(problem.pattern.nodes, hopeful, strict=True):
        assert mask[network._graph.find_id(best.nodes[node.variable])]
