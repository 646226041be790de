"""Near matches against brute force."""

import math
from itertools import combinations
from random import Random

import pytest

from graphlode import parse_pattern
from tests.near_oracle import NearOracle
from tests.oracle import EdgeRow, NodeRow, Rows
from tests.random_cases import PatternMaker, network_of, random_ranking, random_rows


def rows_of(*edges):
    """Each edge is (source, target, weight, label). A node's type is its first letter in upper case."""
    ids = sorted({end for edge in edges for end in edge[:2]})
    return Rows([NodeRow(id, id[0].upper(), id) for id in ids], [EdgeRow(*edge) for edge in edges])


def checked(rows, text, k=10):
    result = network_of(rows).near(text, k, timeout=math.inf)
    NearOracle(rows, parse_pattern(text)).check(result, k)
    return result


@pytest.mark.parametrize("seed", range(90))
def test_random_cases_agree_with_brute_force(seed):
    random = Random(seed)
    rows = random_rows(random, 7)
    del rows.edges[max(3, len(rows.edges) // random.randint(1, 2)) :]
    pattern = PatternMaker(random, rows).pattern(4)
    ranking = random_ranking(random, rows, pattern)
    options = {name: ranking[name] for name in ("lowest", "measure")}
    k, similarity = random.choice([1, 3, 10, 60]), random.choice(["full", "low-rank"])
    network, oracle = network_of(rows), NearOracle(rows, pattern, **options)

    result = network.near(pattern, k, similarity=similarity, timeout=math.inf, **options)

    listed = oracle.check(result, k)
    exact = network.match(pattern, k, **options).matches
    assert [(one.nodes, one.edges, one.score) for one in result.matches if not one.gaps] == [
        (one.nodes, one.edges, one.score) for one in exact
    ]
    # On a network this small the guided search misses nothing either.
    fewest = min((choices[0].missing for choices in oracle.best.values()), default=None)
    assert (listed[0].missing if listed else None) == fewest


@pytest.mark.parametrize("size", [4, 5])
@pytest.mark.parametrize("shape", ["ring", "clique", "wheel"])
def test_symmetric_patterns_give_each_match_once(shape, size):
    random = Random(size)
    pairs = [pair for pair in combinations(range(7), 2) if random.random() < 0.55]
    rows = rows_of(*((f"a{one}", f"a{other}", random.randint(1, 9)) for one, other in pairs))
    rim = size - (shape == "wheel")
    drawn = [(node, (node + 1) % rim) for node in range(rim)] + [(node, rim) for node in range(rim)] * (
        rim < size
    )
    drawn = combinations(range(size), 2) if shape == "clique" else drawn
    assert checked(rows, ", ".join(f"(n{one})--(n{other})" for one, other in drawn), k=200).matches


def test_an_edge_that_is_there_is_never_called_missing():
    rows = rows_of(("a1", "a2", 9), ("a2", "a3", 9), ("a1", "a3", 9), ("a3", "a4", 1))
    matches = checked(rows, "(x)--(y)--(z)--(x)", k=3).matches
    assert [(match.score, len(match.gaps)) for match in matches] == [(27, 0), (10, 1), (10, 1)]


def test_an_edge_that_fails_its_condition_is_missing_and_is_its_own_bridge():
    rows = rows_of(("a", "b", 5), ("b", "c", 5), ("a", "c", 1, "knows"))
    best = checked(rows, "(x:A)--(y:B)--(z:C)-[e]-(x) WHERE e.weight > 3").matches[0]
    assert (best.score, best.missing, best.bridges) == (10, [("z", "x")], [["c", "a"]])
    assert best.summary == "2 of 3 edges; 1 joined by an edge that does not fit"
    assert best.gaps[0].summary == "joined by an edge (knows) that does not fit"


def test_of_two_edges_that_break_a_comparison_the_lighter_is_given_up():
    rows = rows_of(("a", "b", 7), ("b", "c", 2), ("a", "c", 1))
    result = checked(rows, "(x:A)-[e]-(y:B)-[f]-(z:C)--(x) WHERE e.weight < f.weight")
    assert [(match.score, match.missing) for match in result.matches] == [(8, [("y", "z")])]


def test_the_part_of_a_condition_that_is_about_nodes_outlives_a_missing_edge():
    rows = rows_of(("a", "b1", 9), ("b1", "c", 9), ("a", "b2", 1), ("b2", "c", 1))
    result = checked(rows, '(x:A)--(y:B)--(z:C)-[e]-(x) WHERE NOT (e.weight > 3 OR y.name = "b1")')
    assert {match.nodes["y"] for match in result.matches} == {"b2"}


def test_two_parallel_pattern_edges_cannot_share_one_network_edge():
    rows = rows_of(("a", "b", 4), ("a", "c", 1), ("c", "b", 1))
    (only,) = checked(rows, "(x:A)--(y:B), (x)--(y)").matches
    assert (only.score, only.bridges) == (4, [["a", "c", "b"]])


def test_a_match_in_two_pieces_beats_a_full_list_that_misses_more():
    clique = [(f"a{one}", f"a{other}", 1) for one, other in combinations(range(4), 2)]
    ring = [(f"a{4 + node}", f"a{4 + (node + 1) % 4}", 5) for node in range(4)]
    rows = rows_of(*clique, *ring, ("a4", "b", 5))
    text = "(p:A)--(q:A)--(r:A)--(s:A)--(p)--(r), (q)--(s), (p)--(t:B)"
    (best,) = checked(rows, text, k=1).matches
    assert (best.missing, best.summary) == ([("p", "t")], "6 of 7 edges; 1 with no path")
