"""Near match on logs: ranges, conditions that pick rows, and what it cannot take."""

import math
from collections import defaultdict
from itertools import permutations

import pytest

from graphlode import Network, PatternError, QueryError
from tests.logs import log_graph, random_rows

RING = "(a)-[e:pays]->(b)-[f:pays]->(c)-[g:pays]->(a)"


def payments(rows, keeps=lambda row: True):
    totals = defaultdict(list)
    for row in rows:
        if row.label == "pays" and row.step is not None and 5 <= row.step < 25 and keeps(row):
            totals[row.source, row.target].append(row.weight)
    return totals


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "joint",
    ["", "e.weight + 1 < f.weight", "coalesce(e.weight + 1, f.weight) < f.weight"],
    ids=["none", "compiled", "late"],
)
def test_each_edge_adds_up_the_rows_that_its_conditions_and_the_range_leave(seed, joint):
    rows = random_rows(seed, count=130, nodes=6)
    with_fee = payments(rows, lambda row: row.fee is not None and row.fee > 1)
    tables = [
        {pair: held for pair, held in with_fee.items() if sum(held) >= 0},
        payments(rows),
        payments(rows),
    ]
    expected = {}
    for a, b, c in permutations({row.source for row in rows}, 3):
        pairs = (a, b), (b, c), (c, a)
        taken = {
            at: sum(table[pair])
            for at, (table, pair) in enumerate(zip(tables, pairs, strict=True))
            if pair in table
        }
        clashes = joint and {0, 1} <= taken.keys() and not taken[0] + 1 < taken[1]
        for left_out in (0, 1) if clashes else (None,):
            kept = {at: total for at, total in taken.items() if at != left_out}
            expected[a, b, c] = min(expected.get((a, b, c), (9,)), (3 - len(kept), -sum(kept.values())))

    text = f"{RING} WHERE e.fee > 1 AND e.weight >= 0" + (joint and f" AND {joint}")
    result = Network(log_graph(rows)).near(text, 8, since=5, until=25, timeout=math.inf)

    places = [(len(match.gaps), -match.score) for match in result]
    assert places == [expected[tuple(match.nodes.values())] for match in result]
    assert places[0] == min(expected.values())
    for edge in (edge for match in result for edge in match.edges):
        held = tables[edge.position][edge.source, edge.target]
        assert (edge.weight, edge.rows) == (sum(held), len(held))


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        (f"{RING} WHERE e.step < f.step", QueryError, "needs events: 'step' differs"),
        ("(a)-[*2..3]->(b)", PatternError, "cannot take the path"),
        ("(a)-->(b) RETURN b, count(*)", PatternError, "cannot take RETURN"),
        ("(a)-[e]->(b) ORDER BY e.weight", PatternError, "ORDER BY"),
        ("(a)", PatternError, "2 to 20 nodes"),
    ],
)
def test_what_it_cannot_take_is_named(text, error, words):
    with pytest.raises(error, match=words):
        Network(log_graph(random_rows(0))).near(text)


def test_a_result_is_a_short_sequence_with_a_table():
    result = Network(log_graph(random_rows(0, count=12))).near(f"{RING} WHERE e.weight > 99 LIMIT 3")
    assert len(result) == 3 and result[0].gaps and len(repr(result)) < 80
    assert result.to_polars()["missing"].to_list() == [len(match.gaps) for match in result]


@pytest.mark.parametrize("seed", range(3))
def test_match_compares_a_filtered_total_with_another_as_near_match_does(seed):
    rows = random_rows(seed, count=300, nodes=6)
    with_fee, plain = payments(rows, lambda row: row.fee is not None and row.fee > 1), payments(rows)
    expected = [
        sum(with_fee[a, b]) + sum(plain[b, c])
        for a, b, c in permutations({row.source for row in rows}, 3)
        if (a, b) in with_fee and (b, c) in plain and sum(with_fee[a, b]) + 1 < sum(plain[b, c])
    ]
    text = "(a)-[e:pays]->(b)-[f:pays]->(c) WHERE e.fee > 1 AND e.weight + 1 < f.weight"
    network = Network(log_graph(rows))

    assert len(expected) > 8
    for ask in (network.match, network.near):
        scores = [match.score for match in ask(text, 8, since=5, until=25)]
        assert scores == pytest.approx(sorted(expected, reverse=True)[:8])
