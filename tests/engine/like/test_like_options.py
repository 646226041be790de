"""Disjoint groups, the members' own values, rings, ranges and reasons."""

from itertools import pairwise, permutations
from random import Random

import numpy as np
import polars as pl
import pytest

import graphlode
from graphlode import Network, QueryError
from graphlode.control import Deadline
from graphlode.modes.like import rings, search
from graphlode.modes.like.example import pick_example
from graphlode.modes.like.narrowing import Bounds
from graphlode.modes.like.query import plan_walk, prepare_query
from tests import logs
from tests.like_cases import connected_ids
from tests.oracle import EdgeRow, NodeRow, Rows
from tests.random_cases import network_of


def people(random, count, edges, directions=(False,), types="A", ring=0):
    """Random people and ties. The first `ring` of them form a ring without chords."""
    nodes = [
        NodeRow(
            f"n{n}", random.choice(types), "", {"age": random.uniform(1, 90), "town": random.choice("xyz")}
        )
        for n in range(count)
    ]
    pairs = {tuple(sorted(random.sample(range(count), 2))) for _ in range(edges)}
    pairs = {pair for pair in pairs if pair[1] >= ring} | set(pairwise([*range(ring), 0]) if ring else ())
    return Rows(
        nodes,
        [
            EdgeRow(*random.sample([f"n{a}", f"n{b}"], 2), random.random(), None, random.choice(directions))
            for a, b in sorted(pairs)
        ],
    )


@pytest.mark.parametrize("seed", range(8))
def test_each_disjoint_group_is_the_best_that_is_left(seed, monkeypatch):
    monkeypatch.setattr(search.LikeSearch.run, "__defaults__", (1, 2))
    random = Random(seed)
    rows = people(random, 40, 110)
    network, ids = network_of(rows), connected_ids(random, rows, random.randint(2, 3))
    used, expected = set(), []
    for group in network.like(ids, 10_000, overlap=False):
        if used.isdisjoint(group.nodes.values()):
            used.update(group.nodes.values())
            expected.append(group.score)
    for k in (4, 50):
        found = network.like(ids, k, disjoint=True)
        members = [*ids, *(node for group in found for node in group.nodes.values())]
        assert found.complete and len(set(members)) == len(members)
        assert [group.score for group in found] == pytest.approx(expected[:k])


@pytest.mark.parametrize("seed", range(10))
def test_following_a_ring_finds_what_the_kernel_finds_among_all_edges(seed, monkeypatch):
    monkeypatch.setattr(rings, "_ROWS_A_BATCH", 500)
    random = Random(seed)
    size, directions = random.choice([4, 5]), random.choice([[True], [False], [True, False]])
    network = network_of(people(random, 120, 1800, directions, random.choice(["A", "AB"]), size))
    example = pick_example(network._graph, [f"n{n}" for n in range(size)])
    compare, disjoint = ("relationships", "both")[seed % 2], seed % 3 == 0
    query = prepare_query(network._indexes, example, overlap=not disjoint, compare=compare)
    by_ring, plain = (search.LikeSearch(query, 3, Deadline(), disjoint) for _ in range(2))
    plain.rank(query.every_row())
    assert rings.RingSearch(by_ring, rings.ring_of(query)).run()
    assert len(by_ring.best.scores) == 3 or (disjoint and len(by_ring.best.scores))
    assert by_ring.best.scores == pytest.approx(plain.best.scores[: len(by_ring.best.scores)])


@pytest.mark.parametrize("seed", range(5))
def test_own_values_are_ranked_as_by_trying_every_mapping(seed):
    random = Random(seed)
    rows = people(random, 14, 30)
    network, ids = network_of(rows), connected_ids(random, rows, 3)
    result = network.like(ids, 6, compare="values", weights={"town": 0})
    ages = np.array([node.attributes["age"] for node in rows.nodes])
    places = ((ages.argsort().argsort() + 1) / len(ages) + (ages - ages.min()) / np.ptp(ages)) / 2
    place = dict(zip((node.id for node in rows.nodes), places, strict=True))
    joined = {frozenset((edge.source, edge.target)) for edge in rows.edges}
    example, best = [pair for pair in joined if pair <= set(ids)], {}
    for image in permutations(place, 3):
        at = dict(zip(ids, image, strict=True))
        edges = frozenset(frozenset(map(at.get, pair)) for pair in example)
        if edges <= joined and set(image) != set(ids):
            score = sum(max(0, 1 - 4 * abs(place[id] - place[at[id]])) / 2 for pair in example for id in pair)
            best[edges] = max(best.get(edges, 0), score)
    assert [group.score for group in result] == pytest.approx(sorted(best.values(), reverse=True)[:6])
    assert all(group.score == pytest.approx(sum(edge.score for edge in group.edges)) for group in result)


@pytest.fixture(scope="module")
def machines():
    years = [2019, 2019, 2012, 2012, 2019, 2018, 2010, 2020]
    nodes = pl.DataFrame(
        {"id": list("abcdefgh"), "installed": years, "on_call": [True] * 2 + [False] * 5 + [True]}
    )
    return graphlode.load(pl.DataFrame({"source": list("aceg"), "target": list("bdfh")}), nodes=nodes)


def test_reasons_say_their_values(machines):
    result = machines.like(["a", "b"], weights={"installed": 0.6})
    assert result[0].reasons == ["both installed in 2012", "on call: no for both (example: yes)"]
    assert [each.text for each in result[-1].relationships[0]] == [
        "installed in 2010 and 2020",
        "on call: no for g, yes for h",
    ]
    assert result.to_polars()["reasons"][0].to_list() == result[0].reasons


def test_reasons_list_values_in_the_order_of_the_members():
    nodes = pl.DataFrame({"id": list("abcdef"), "age": [40, 44, 33, 30, 1, 90]})
    network = graphlode.load(pl.DataFrame({"source": list("ace"), "target": list("bdf")}), nodes=nodes)
    for ids in (["a", "b"], ["b", "a"]):
        group = network.like(ids, 1, compare="both", weights={"age": 1})[0]
        ages = [{"c": "33", "d": "30"}[id] for id in group.nodes.values()]
        assert " and ".join(ages) in group.reasons[0]


def test_what_marks_the_example_out_counts_for_own_values_too():
    baseball = graphlode.load("baseball")
    for ids in (["Greg Maddux", "Tom Glavine", "John Smoltz"], ["Babe Ruth", "Lou Gehrig"]):
        for group in baseball.like(ids, 3, disjoint=True, compare="both"):
            assert all(baseball.node(id)["attributes"]["hall_of_fame"] for id in group.nodes.values())
    assert set(baseball.like(ids, 1, compare="both", disjoint=True)[0].names.values()) == {
        "Hank Aaron",
        "Eddie Mathews",
    }


@pytest.mark.parametrize("compare", ["relationships", "values", "both"])
def test_fixing_the_weights_that_are_shown_changes_nothing(machines, compare):
    free = machines.like(["a", "b"], compare=compare)
    fixed = machines.like(["a", "b"], compare=compare, weights=free.feature_weights)
    assert [group.score for group in fixed] == pytest.approx([group.score for group in free])
    half = machines.like(["a", "b"], compare=compare, weights={"installed": 0.5})
    assert half.feature_weights == pytest.approx({"installed": 0.5, "on_call": 0.5})


def test_values_and_relationships_choose_different_groups(machines):
    by = {
        what: machines.like(["a", "b"], 1, compare=what, weights={"on_call": 0})[0]
        for what in ("relationships", "values")
    }
    assert (by["relationships"].nodes["a"], by["values"].nodes["a"]) == ("c", "e")
    assert by["values"].members["b"][0].text == "installed in 2018 (example: 2019)"
    with pytest.raises(QueryError, match="compare: unknown name 'value'"):
        machines.like(["a", "b"], compare="value")


def test_a_range_answers_as_a_file_of_only_its_rows_would():
    rows = [row for row in logs.random_rows(1, 400, nodes=14) if row.step is not None]
    whole, cut = (
        Network(logs.log_graph(rows)),
        Network(logs.log_graph([row for row in rows if 8 <= row.step < 15])),
    )
    example = cut.match("(a)-[:pays]->(b) WHERE NOT (b)-[:pays]->(a)")[0]
    ids, span = list(example.nodes.values()), {"since": 8, "until": 15}
    dropped = [edge.number for edge in whole.edges_among(ids, **span) if edge.label == "calls"]
    found, expected = (
        whole.like(ids, drop=dropped, **span),
        cut.like(ids, drop=[(*ids, "calls")] if dropped else []),
    )
    assert [group.score for group in found] == pytest.approx([group.score for group in expected]) != []
    assert [path.strength for path in whole.connect(ids, **span)] == pytest.approx(
        [path.strength for path in cut.connect(ids)]
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_limit_changes_no_bound_that_is_below_it(seed):
    network = network_of(people(Random(seed), 60, 200, ring=7))
    example = pick_example(network._graph, [f"n{node}" for node in range(6)])
    query = prepare_query(network._indexes, example, overlap=False, compare="both")
    walk = plan_walk(query)
    root = walk.tree[0].near
    unlimited = Bounds(query, walk, None, np.inf, Deadline()).at[root]
    limit = np.sort(unlimited)[3]
    limited = Bounds(query, walk, None, limit, Deadline()).at[root]
    assert limited[unlimited < limit] == pytest.approx(unlimited[unlimited < limit])
