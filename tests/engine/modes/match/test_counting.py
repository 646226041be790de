"""Counts by sums beside NetworkX, counts past 2^63, and how often an estimate's interval holds the truth."""

import math
from itertools import combinations
from random import Random

import networkx as nx
import polars as pl
import pytest

import graphlode
from graphlode.control import Deadline
from graphlode.modes.count.estimate import estimate_matches
from graphlode.modes.match.stream import count_with
from graphlode.query.model import Options
from graphlode.query.query import resolve_query
from graphlode.query.scoring import Ranking
from graphlode.search.effort import Effort
from graphlode.search.strategies import Pace, Strategy

SHAPES = ["ab bc ca", "ab bc cd da", "ab bc cd de ea", "ab bc cd de ef fa", "ab bc ca cd de", "ab bc cd de"]
SHAPES += ["ab ac ad ae", "ab bc cd da ae", "ab bc ca cd de ec ef", "ab bc cd da ac de"]


def random_network(seed, directed, size=11, share=0.4):
    graph = nx.gnp_random_graph(size, share, seed, directed)
    nx.set_node_attributes(graph, {node: "PPQ"[node % 3] for node in graph}, "type")
    return graph, graphlode.load(graph)


def resolved(network, text, **ranking):
    return resolve_query(text, network._graph, Options(Ranking(**ranking), None))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("shape", SHAPES)
def test_sums_and_walks_count_as_networkx_does(shape, seed):
    random, directed = Random(f"{shape} {seed}"), seed % 2 == 1
    graph, network = random_network(seed, directed)
    drawn = type(graph)([random.choice([pair, pair[::-1]]) for pair in map(tuple, shape.split())])
    types = {node: random.choice(["", "", "P", "Q"]) if seed > 1 else "" for node in drawn}
    nx.set_node_attributes(drawn, types, "type")
    matcher = nx.isomorphism.DiGraphMatcher if directed else nx.isomorphism.GraphMatcher
    found = matcher(graph, drawn, lambda own, asked: asked["type"] in ("", own["type"]))
    mappings = [{name: node for node, name in each.items()} for each in found.subgraph_monomorphisms_iter()]
    edge = tuple if directed else frozenset
    matches = {frozenset(edge((each[one], each[other])) for one, other in drawn.edges) for each in mappings}

    named = {node: f"({node}{':' * bool(kind)}{kind})" for node, kind in types.items()}
    text = ", ".join(f"{named[one]}--{'>' * directed}{named[other]}" for one, other in drawn.edges)
    for pace in (Pace(), Pace(first_slice=1, steps_per_sum=0)):
        counts = [
            count_with(
                Effort(network._indexes, Deadline(), strategy=Strategy(pace=pace)),
                resolved(network, text, **options),
            )
            for options in ({}, {"all_mappings": True})
        ]
        assert counts == [len(matches), len(mappings)], text


def test_a_count_past_64_bits_is_exact():
    star = graphlode.load(nx.star_graph(3000))
    assert star.count(", ".join(["(hub)--()"] * 9)).count == math.comb(3000, 9) > 2**80


def test_rings_in_a_complete_graph():
    pairs = list(combinations(map(str, range(150)), 2))
    network = graphlode.load(pl.DataFrame(pairs, ["source", "target"], orient="row"))
    assert network.count("(a)--()--()--()--()--(a)").count == math.perm(150, 5) // 10


@pytest.mark.parametrize(
    "text", ["(a)-->(b)-->(c)-->(d)-->(a)", "(a:P)--(b)--(c)--(a)", "(a)-[*2..3]->(b) WHERE a.id < b.id"]
)
def test_intervals_hold_the_truth_as_often_as_they_claim(text, monkeypatch):
    monkeypatch.setattr("graphlode.modes.count.estimate._DRAWS", 600)
    monkeypatch.setattr("graphlode.modes.count.estimate._ROUND", 600)
    network = random_network(1, True, size=60, share=0.08)[1]
    truth, query = network.count(text).count, resolved(network, text)
    estimates = [estimate_matches(network._indexes, query, Deadline(), seed) for seed in range(100)]
    # Of 100 honest intervals, fewer than 88 hold the truth about once in 700 times.
    assert sum(each.low <= truth <= each.high for each in estimates) >= 88
    assert sum(each.mean for each in estimates) / 100 == pytest.approx(truth, rel=0.08)
    assert max(each.high - each.low for each in estimates) < 2 * truth


def test_a_count_whose_parts_no_float_holds_is_never_rounded():
    """A triangle, one corner of which has 101 leaves of each of nine types."""
    graph, kinds = nx.cycle_graph("abc"), "DEFGHIJKL"
    graph.add_edges_from(("a", f"{kind}{leaf}") for kind in kinds for leaf in range(101))
    nx.set_node_attributes(graph, {node: node[0].upper() for node in graph}, "type")
    text = "(a:A)--(b:B)--(c:C)--(a), " + ", ".join(f"(a)--(:{kind})" for kind in kinds)
    table = graphlode.load(graph).count(text, timeout=0.3)
    assert table.count == 101**9 if table.complete else table.count < 101**9
