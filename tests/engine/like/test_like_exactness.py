"""Like this against brute force, on seeded random networks with attributes of every kind."""

from dataclasses import replace
from random import Random

import pytest

from graphlode.control import Deadline
from graphlode.modes.like import vectors
from graphlode.modes.like.example import pick_example
from graphlode.modes.like.query import prepare_query
from graphlode.modes.like.search import LikeSearch
from tests.like_cases import BruteForce, connected_ids
from tests.oracle import EdgeRow, NodeRow, Rows
from tests.random_cases import network_of, random_rows


def key(edge):
    return edge.source, edge.target, edge.label, edge.directed


@pytest.mark.parametrize("direction", ["directed", "undirected", "mixed"])
def test_the_top_k_is_that_of_brute_force(direction):
    compared = 0
    for seed in range(70):
        random = Random(f"{direction} {seed}")
        rows = random_rows(random, 8)
        if direction != "mixed":
            edges = [replace(edge, directed=direction == "directed") for edge in rows.edges]
            ends = tuple if direction == "directed" else frozenset
            rows.edges = list(
                {(ends((edge.source, edge.target)), edge.label): edge for edge in edges}.values()
            )
        network, ids = network_of(rows), connected_ids(random, rows, random.randint(2, 4))
        among = network.edges_among(ids)
        first_of_pair = {frozenset((edge.source, edge.target)): edge for edge in among}.values()
        drop = [edge.number for edge in among if edge not in first_of_pair and random.random() < 0.7]
        k, overlap = random.choice([1, 3, 10, 500]), random.random() < 0.8
        result = network.like(ids, k, drop=drop, overlap=overlap)

        by_key = {edge.key: edge for edge in rows.edges}
        example = [by_key[key(edge)] for edge in among if edge.number not in drop]
        expected, ambiguous = BruteForce(rows, result.feature_weights).groups(ids, example, overlap)
        found = {frozenset(map(key, match.edges)): match.score for match in result.matches}
        assert result.complete and len(found) == len(result.matches), seed
        assert found.keys() <= expected.keys(), seed
        for match in result.matches:
            assert match.score == pytest.approx(sum(edge.score for edge in match.edges)), seed
        shown = 1 if ambiguous else k
        best = sorted(expected.values(), reverse=True)[:shown]
        assert list(found.values())[:shown] == pytest.approx(best, abs=1e-5), seed
        if not ambiguous:
            assert found == pytest.approx({edges: expected[edges] for edges in found}, abs=1e-5), seed
            compared += len(found)
    assert compared > 90


def medium_rows(random):
    """Enough edges for many boxes. Few distinct values in some networks, so that most groups tie."""
    values = random.choice([2, 1000])
    nodes = [
        NodeRow(
            f"n{number}",
            random.choice("AAAB"),
            "",
            {"size": random.randrange(values), "country": random.choice(["US", "CA", "MX", None])},
        )
        for number in range(250)
    ]
    directions = random.choice([[True], [False], [True, False]])
    pairs = {tuple(sorted(random.sample(range(random.choice([40, 250])), 2))) for _ in range(2500)}
    edges = [
        EdgeRow(
            *random.sample([f"n{one}", f"n{other}"], 2),
            random.randrange(values),
            None,
            random.choice(directions),
        )
        for one, other in sorted(pairs)
    ]
    return Rows(nodes, edges)


@pytest.mark.parametrize("seed", range(8))
def test_narrow_beams_and_few_boxes_lose_nothing(seed):
    random = Random(seed)
    rows = medium_rows(random)
    network = network_of(rows)
    for size in (2, 3, 4, 5):
        example = pick_example(network._graph, connected_ids(random, rows, size))
        query = prepare_query(network._indexes, example, overlap=random.random() < 0.5)
        k = random.choice([1, 5, 40])
        narrow, plain = LikeSearch(query, k, Deadline()), LikeSearch(query, k, Deadline())
        narrow.run(boxes=1, width=1)
        plain.rank(query.every_row())
        assert narrow.complete
        assert narrow.best.scores == pytest.approx(plain.best.scores, abs=1e-9)
    assert max(len(edge.index.rows.edge) for edge in query.edges) > 2 * vectors.BOX_ROWS


def test_the_same_nodes_are_never_an_answer_even_with_other_edges():
    nodes = [NodeRow(name, "A", name) for name in "abcde"]
    clique = [EdgeRow(one, other, 5.0) for one in "abcd" for other in "abcd" if one < other]
    network = network_of(Rows(nodes, [*clique, EdgeRow("d", "e", 1.0)]))
    result = network.like(list("abcd"), 3, drop=[("a", "c"), ("a", "d"), ("b", "d")])
    assert [match.score for match in result.matches] == pytest.approx([2.2] * 3)
    assert all("e" in match.nodes.values() for match in result.matches)
