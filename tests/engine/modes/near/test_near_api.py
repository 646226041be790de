"""Network.near: the guided search, bridges, time limits, results and bad input."""

import json
import math
from itertools import combinations, pairwise
from random import Random

import networkx as nx
import pytest

import graphlode
from graphlode import Control, QueryError
from graphlode.modes.near import allowance, search
from tests.oracle import EdgeRow, NodeRow, Rows
from tests.random_cases import network_of

TRIANGLE = "(a:A)--(b:B)--(c:B)--(a)"


def clique(size, node_type=""):
    return ", ".join(f"(n{a}{node_type})--(n{b}{node_type})" for a, b in combinations(range(size), 2))


def typed_network(pairs, weight=lambda pair: 1.0):
    ids = dict.fromkeys(end for pair in pairs for end in pair)
    return network_of(
        Rows([NodeRow(id, id[0], id) for id in ids], [EdgeRow(*pair, weight(pair)) for pair in pairs])
    )


@pytest.fixture(scope="module")
def paper():
    return graphlode.load("paper-example")


@pytest.fixture(scope="module")
def random_network():
    return graphlode.rmat(3000, types=1)


def test_the_papers_example_lists_its_nine_matches_and_then_a_near_one(paper):
    result = paper.near("(a:A)--(b:A)--(c:A)--(d:B)")
    assert [round(match.score, 1) for match in result.matches] == [
        2.2,
        2.2,
        2.1,
        2,
        1.8,
        1.8,
        1.7,
        1.6,
        1.4,
        1.7,
    ]
    assert [match.approximate for match in result.matches] == [False] * 9 + [True]
    assert result.complete and result.approximate and result.note.startswith("Approximate for 1 of these 10")


def test_a_result_as_json_and_as_a_graph(paper):
    result = paper.near(TRIANGLE, k=1)
    answer = json.loads(json.dumps(result.to_dict()))
    assert answer["complete"] and not answer["approximate"]
    (match,) = answer["matches"]
    assert match["nodes"] == {"a": "2", "b": "7", "c": "1"} and match["score"] == pytest.approx(0.9)
    assert (match["missing"], match["bridges"]) == ([["b", "c"]], [["7", "11", "1"]])
    assert match["summary"] == "2 of 3 edges; 1 bridged through 11" and len(match["edges"]) == 2
    graph = result.matches[0].to_networkx()
    assert dict(graph.nodes(data="variable")) == {"2": "a", "7": "b", "1": "c", "11": None}
    assert graph.number_of_edges() == 4


@pytest.mark.parametrize("similarity", ["full", "low-rank"])
@pytest.mark.parametrize("lacking", [3, 5])
def test_a_planted_near_clique_is_found_among_heavier_edges(lacking, similarity):
    random = Random(lacking)
    planted = [(one, other) for one, other in combinations(range(7), 2) if other > one + 1 or one >= lacking]
    noise = nx.gnm_random_graph(2000, 6000, seed=1).edges
    pairs = dict.fromkeys((f"A{one}", f"A{other}") for one, other in (*planted, *noise))
    network = typed_network(pairs, lambda pair: 1.0 if int(pair[1][1:]) < 7 else 1 + random.random())
    result = network.near(clique(7), k=3, similarity=similarity, timeout=math.inf)
    assert set(result.matches[0].nodes.values()) == {f"A{node}" for node in range(7)}
    assert len(result.matches[0].gaps) == lacking and result.approximate and result.complete


def test_conditions_and_pins_hold_in_the_guided_search():
    network = graphlode.load("baseball")
    pattern = (
        '(a:Player {id: "ruthba01"})--(b:Player)--(c:Player)--(s:School)--(t:Team)--(w:Award)--(m:Award) '
        'WHERE b.position = c.position AND b.position = "catcher" AND NOT (a)--(c) AND w.name < m.name'
    )
    result = network.near(pattern, k=2)
    assert len(result.matches) == 2 and result.approximate
    teammates = {link["node"]["id"] for link in network.neighbors("ruthba01", 1000)}
    for match in result.matches:
        assert match.missing == [("s", "t"), ("t", "w"), ("w", "m")]
        assert match.nodes["a"] == "ruthba01" and match.nodes["b"] in teammates
        assert match.nodes["c"] not in teammates and match.names["w"] < match.names["m"]
        assert {network.node(match.nodes[name])["attributes"]["position"] for name in "bc"} == {"catcher"}


def test_a_node_without_edges_is_the_nearest_that_fits():
    network = typed_network([("A1", "B1"), *pairwise(["B1", "X1", "C9", "X2", "C1", "X3", "C2"])])
    best = network.near("(a:A)--(b:B)--(c:C)").matches[0]
    assert best.bridges == [["B1", "X1", "C9"]]


def test_a_bridge_is_the_heaviest_shortest_path_and_leaves_the_match_if_it_can():
    weights = {("A", "B"): 9, ("B", "C"): 9, ("A", "X1"): 1, ("X1", "C"): 1, ("A", "X2"): 2, ("X2", "C"): 2}
    triangle = "(a:A)--(b:B)--(c:C)--(a)"
    assert typed_network(weights, weights.get).near(triangle).matches[0].bridges == [["C", "X2", "A"]]
    longer = [("A", "B"), ("B", "C"), *pairwise(["A", "X1", "X2", "C"])]
    assert typed_network(longer).near(triangle).matches[0].bridges == [["C", "B", "A"]]


def test_a_long_bridge_is_named_in_short():
    best = typed_network(list(pairwise(["A", "X1", "X2", "X3", "X4", "B"]))).near("(a:A)--(b:B)").matches[0]
    assert best.summary == "0 of 1 edge; 1 bridged through X1, X2 and 2 others"
    assert best.gaps[0].summary == "bridged through X1, X2, X3 and X4"


@pytest.mark.parametrize("pattern", ["(a:B)--(b:B)--(c:B)--(d:B)", '(a:A)--(b) WHERE a.name = "nobody"'])
def test_there_is_no_near_match_without_nodes_that_fit(paper, pattern):
    result = paper.near(pattern)
    assert result.matches == [] and result.complete and "No distinct nodes" in result.note


def test_out_of_time_the_guided_search_answers(random_network, monkeypatch):
    monkeypatch.setattr(allowance, "DEFAULT_SECONDS", 0.0)
    ring = ", ".join(f"(n{node})--(n{(node + 1) % 16})" for node in range(16))
    result = random_network.near(ring)
    assert not result.complete and result.approximate and result.note.startswith("Approximate")
    assert [len(match.gaps) for match in result.matches] == [0] * 10
    assert all(len(set(match.nodes.values())) == 16 for match in result.matches)


def test_a_time_limit_gives_whole_mappings_marked_incomplete(random_network):
    result = random_network.near(clique(14), timeout=1e-6)
    assert result.matches and not result.complete and result.approximate
    assert all(len(set(match.nodes.values())) == 14 for match in result.matches)


def test_stop_keeps_the_best_so_far(random_network):
    class StopsWhenGuided(Control):
        seen = None

        def report(self, message, fraction=None):
            if message.startswith("Growing"):
                self.seen = self.best_so_far()
                self.stop()

    control = StopsWhenGuided()
    result = random_network.near(clique(12), control=control, timeout=math.inf)
    assert not control.seen.complete and control.seen.approximate
    assert result.matches and not result.complete
    assert control.best_so_far().matches == result.matches


def test_the_answer_does_not_depend_on_when_the_guided_search_ran(paper, monkeypatch):
    patterns = [TRIANGLE, "(a:A)--(b:A)--(c:A)--(a)", clique(5)]
    monkeypatch.setattr(search, "_HEAD_START", math.inf)
    late = [paper.near(pattern, 4, timeout=math.inf) for pattern in patterns]
    monkeypatch.setattr(search, "_HEAD_START", 0.0)
    early = [paper.near(pattern, 4, timeout=math.inf) for pattern in patterns]
    assert [(one.matches, one.note) for one in early] == [(one.matches, one.note) for one in late]


@pytest.mark.parametrize(
    "options, message",
    [
        ({"k": 0}, "K must be"),
        ({"similarity": "lowrank"}, "Did you mean 'low-rank'"),
        ({"timeout": -1}, "timeout must be"),
        ({"measure": "wieght"}, "Did you mean 'weight'"),
    ],
)
def test_bad_options_are_named(paper, options, message):
    with pytest.raises(QueryError, match=message):
        paper.near(TRIANGLE, **options)
