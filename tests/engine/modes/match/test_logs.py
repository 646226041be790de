"""What a user sees of events and paths: the rows shown, stopping, messages, and results that travel."""

import pickle
from datetime import timedelta
from itertools import pairwise
from random import Random

import networkx as nx
import polars as pl
import pytest

import graphlode
from graphlode import GraphlodeError
from graphlode.control import Deadline
from graphlode.modes.match import answer
from graphlode.search.effort import Effort
from tests.paces import STRATEGIES, resolved

RING = "(a)-->(b)-->(c)-->(a)"


def log(*rows, **options):
    columns = ["source", "target", "amount", "time"]
    return graphlode.load(pl.DataFrame(rows, columns, orient="row"), weight="amount", time="time", **options)


@pytest.fixture(scope="module")
def payments():
    """The heavy rows go round the ring in the wrong order, and the light ones in the right one."""
    day = "2024-03-01T{}:00Z".format
    return log(
        ("ana", "ben", 3000.0, day("15:00")),
        ("ben", "cho", 3000.0, day("12:00")),
        ("cho", "ana", 3000.0, day("08:00")),
        ("ana", "ben", 100.0, day("18:00")),
        ("ben", "cho", 95.0, day("18:30")),
        ("cho", "ana", 90.0, day("19:00")),
    )


@pytest.mark.parametrize("within", ["2h", "120m", 7200, timedelta(hours=2)])
def test_a_ring_in_time_shows_the_rows_that_make_it(payments, within):
    result = payments.match(RING, in_order=True, within=within)
    assert (result.events, [match.score for match in result]) == (True, [285])
    shown = [(edge["weight"], edge["time"], edge["rows"]) for edge in result.to_dict()["matches"][0]["edges"]]
    assert shown == [
        (100, "2024-03-01T18:00:00Z", 1),
        (95, "2024-03-01T18:30:00Z", 1),
        (90, "2024-03-01T19:00:00Z", 1),
    ]


def test_totals_unless_a_column_asks_for_events(payments):
    totals = payments.match(RING)
    assert (totals.events, totals[0].score, [edge.rows for edge in totals[0].edges]) == (False, 9285, [2] * 3)
    events = payments.match("(a)-[e]->(b)-[f]->(c) WHERE e.time < f.time", 1)
    assert (events.events, events.events_column, events[0].score) == (True, "time", 6000)


@pytest.mark.parametrize(
    ("network", "options", "message"),
    [
        ("paper-example", {"in_order": True}, "needs times"),
        ("paper-example", {"within": "2h"}, "needs times"),
        ("paper-example", {"since": "2024-01-01"}, "needs times"),
        ("steps", {"within": "2h"}, "steps"),
        ("steps", {"since": 5, "until": 2}, "before"),
        ("steps", {"within": "soon"}, "soon"),
        ("steps", {"within": -1}, "-1"),
    ],
)
def test_bad_times(network, options, message):
    network = log(("a", "b", 1.0, 1), ("b", "c", 1.0, 2)) if network == "steps" else graphlode.load(network)
    with pytest.raises(GraphlodeError, match=message):
        network.match("(a)--(b)--(c)", **options)


def random_rows(seed, nodes=25, rows=300):
    random = Random(seed)
    return [
        (*map(str, random.sample(range(nodes), 2)), round(random.uniform(-20, 100), 4), random.randrange(40))
        for _ in range(rows)
    ]


def ordered_rings(rows, most, ties, total):
    """The best score of each ring of three to `most` edges, by following the rows."""
    best, chains = {}, [[row] for row in rows]
    for _ in range(most - 1):
        chains = [
            [*chain, row]
            for chain in chains
            for row in rows
            if row[0] == chain[-1][1] != chain[0][0]
            and row[3] + ties > chain[-1][3]
            and all(row[1] != step[1] for step in chain)
        ]
        for chain in chains:
            if len(chain) > 2 and chain[-1][1] == chain[0][0]:
                edges = frozenset(step[:2] for step in chain)
                best[edges] = max(best.get(edges, -1e9), total([step[2] for step in chain]))
    return sorted(best.values(), reverse=True)


@pytest.mark.parametrize(("seed", "ties", "total"), [(0, False, sum), (1, True, sum), (2, False, min)])
def test_ordered_rings_with_no_span(seed, ties, total):
    rows = random_rows(seed, rows=200)
    expected, network = ordered_rings(rows, 5, ties, total), log(*rows)
    for k in (1, 7, 20, 10_000):
        options = {"in_order": True, "allow_ties": ties, "aggregate": total.__name__}
        indexes, query = resolved(network, "(a)-[*3..5]->(a)", options, k)
        found = answer.match(Effort(indexes, Deadline(), strategy=STRATEGIES["through time"]), query)
        assert [match.score for match in found] == pytest.approx(expected[:k])
    assert len(expected) > 20


@pytest.mark.parametrize("options", [{"within": 20}, {"in_order": True}, {}])
def test_the_list_is_the_same_on_any_number_of_threads(options):
    network = log(*((*row[:2], 1.0, row[3]) for row in random_rows(3, nodes=60, rows=1500)))
    lists = [network.match("(a)-[*3..4]->(a)", 500, threads=count, **options).matches for count in (1, 2, 5)]
    assert lists[0] == lists[1] == lists[2] and len(lists[0]) == 500


def test_an_unbounded_path_on_a_dense_network_gives_its_best_so_far():
    # The heaviest rows join twelve nodes, and a path of twenty can visit those in countless ways.
    rows = random_rows(4, nodes=60, rows=3000)
    network = log(*rows, *((str(a), str(b), 1000.0, 0) for a in range(12) for b in range(12) if a != b))
    result = network.match("(a)-[*]->(b)", timeout=1)
    assert not result.complete and len(result) == 10
    for match in result:
        assert all(one.target == other.source for one, other in pairwise(match.edges))
        assert match.score == pytest.approx(sum(edge.weight for edge in match.edges))


def test_the_cheapest_routes_are_those_of_networkx():
    rows = {row[:2]: abs(row[2]) for row in random_rows(5, nodes=40, rows=200)}
    graph = nx.DiGraph([(*ends, {"weight": weight}) for ends, weight in rows.items()])
    routes = [
        route
        for route, _ in zip(nx.shortest_simple_paths(graph, "0", "1", "weight"), range(10), strict=False)
    ]
    result = graphlode.load(graph).match('(a {id: "0"})-[*]->(b {id: "1"})', lowest=True)
    assert [["0", *(node.id for node in match.inner), "1"] for match in result] == routes


@pytest.mark.parametrize("seed", range(6))
def test_lengths_that_are_passed_over_hold_no_better_path(seed):
    network = log(*((*row[:2], row[2] + 15 * (seed % 2), row[3]) for row in random_rows(seed, 10, 30)))
    where = ["", "WHERE prev(e.weight) > 30", "WHERE e.weight < 20 * length(p)"][seed % 3]
    for text in ('(a {id: "0"})-[e*{}]->(b)', '(a)<-[e*{}]-(b {id: "1"})', '(a {id: "2"})-[e*{}]-(a)'):
        each = [
            network.match(f"p = {text.replace('{}', str(n))} {where}", 4, lowest=True) for n in range(2, 10)
        ]
        ranged = network.match(f"p = {text.replace('{}', '2..')} {where}", 4, lowest=True)
        expected = sorted(match.score for result in each for match in result)[:4]
        assert [match.score for match in ranged] == pytest.approx(expected)


def test_a_long_list_is_the_same_after_pickling():
    result = log(*random_rows(6)).match("(a)-[*2..3]->(b)", 300, in_order=True)
    again = pickle.loads(pickle.dumps(result))
    assert again.matches == result.matches and again.to_dict() == result.to_dict()
    assert len(again[-1].edges) == len(again[-1].inner) + 1


def test_sums_that_floats_cannot_rank_are_not_answered_wrongly():
    heavy = [("a", "b", 1e17, 1), ("b", "c", 4.0, 2), ("c", "d", -1e17, 3)]
    network = log(*heavy, ("w", "x", 1.0, 1), ("x", "y", 1.0, 2), ("y", "z", 1.0, 3))
    with pytest.raises(GraphlodeError, match="cannot be ranked exactly"):
        network.match("(a)-->(b)-->(c)-->(d)", 1, in_order=True)


def test_two_shortest_paths_are_refused():
    with pytest.raises(GraphlodeError, match="only one shortest path"):
        graphlode.load("paper-example").match("shortestPath((a)-[*]-(b)), shortestPath((b)-[*]-(c))")


def test_an_order_by_prunes_nothing_that_is_only_a_little_better():
    rows = [(*ends, weight / 100, time) for *ends, weight, time in random_rows(6, nodes=40, rows=1500)]
    best = {}
    for a, b, first, early in rows:
        for _, c, second, late in (row for row in rows if row[0] == b):
            if a != c and early < late:
                best[a, b, c] = max(best.get((a, b, c), -9), first + 2 * second + 5)
    text = "(a)-[e]->(b)-[f]->(c) ORDER BY e.weight + 2 * f.weight + 5 DESC"
    scores = [match.score for match in log(*rows).match(text, 30, in_order=True)]
    assert scores == pytest.approx(sorted(best.values(), reverse=True)[:30])
