"""Groups and files of all matches, against a brute force over every mapping of symmetric patterns."""

import csv
import statistics
from collections import defaultdict
from itertools import permutations
from random import Random

import polars as pl
import pytest

import graphlode
from graphlode import DataError, QueryError
from graphlode.modes.count import grouping
from graphlode.search import spilling
from tests.expressions import payments

# Each edge is its ends, whether it has an arrow, and its importance. The first is called e.
PATTERNS = [
    [("a", "b", False, 1)],
    [("a", "b", False, 1), ("b", "c", False, 1), ("c", "a", False, 1)],
    [("a", "b", True, 2), ("b", "c", True, 1), ("c", "a", True, 1)],
    [("a", "b", False, 3), ("b", "c", False, 1)],
    [("a", "b", True, 2), ("b", "a", True, 1)],
    [("b", "a", True, 2), ("b", "c", True, 1), ("b", "d", True, 1)],
    [("a", "b", False, 2), ("b", "c", False, 1), ("c", "d", False, 1), ("d", "a", False, 1)],
]


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(spilling, "ROWS_IN_MEMORY", 40)
    monkeypatch.setattr(spilling, "_PARTS", 3)
    monkeypatch.setattr(grouping, "_PARTS_BEFORE_MERGING", 3)


def random_network(seed):
    """No two sums of weights are equal, so mappings tie only where they score each edge alike."""
    random = Random(seed)
    teams = {f"n{n}": random.choice(["x", "y", None]) for n in range(6)}
    pairs = random.sample(list(permutations(teams, 2)), 15)
    weights = {pair: random.uniform(-5, 9) for pair in pairs}
    edges = pl.DataFrame(
        [(*pair, weights[pair]) for pair in pairs], ["source", "target", "weight"], orient="row"
    )
    nodes = pl.DataFrame({"id": list(teams), "team": list(teams.values())}, {"id": str, "team": str})
    return graphlode.load(edges, nodes), weights, teams


def text_of(edges):
    return ", ".join(
        f"({a})-[{'e' * (not place)} {{importance: {times}}}]-{'>' * arrow}({b})"
        for place, (a, b, arrow, times) in enumerate(edges)
    )


def mappings_of(edges, weights, nodes):
    """For each match, the score, the nodes and e's weight of each of its mappings."""
    variables, matches = sorted({name for edge in edges for name in edge[:2]}), defaultdict(list)
    for chosen in permutations(nodes, len(variables)):
        at = dict(zip(variables, chosen, strict=True))
        ways = [[(at[a], at[b]), (at[b], at[a])][: 2 - arrow] for a, b, arrow, _ in edges]
        taken = [max(weights.keys() & set(way), key=weights.get, default=None) for way in ways]
        if None not in taken:
            score = sum(edge[3] * weights[pair] for edge, pair in zip(edges, taken, strict=True))
            matches[frozenset(taken)].append((score, at, weights[taken[0]]))
    return list(matches.values())


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("edges", PATTERNS, ids=text_of)
def test_groups_agree_with_brute_force(edges, seed, request):
    if seed:
        request.getfixturevalue("little_memory")
    network, weights, teams = random_network(seed)
    matches = mappings_of(edges, weights, teams)
    summed = "score" if {edge[3] for edge in edges} == {1} else "e.weight"
    for key, key_of in [("a", lambda at: at["a"]), ("b.team", lambda at: teams[at["b"]]), ("0", lambda _: 0)]:
        best, every = defaultdict(list), defaultdict(list)
        for mappings in matches:
            for group in {key_of(at) for _, at, _ in mappings}:
                fitting = [mapping for mapping in mappings if key_of(mapping[1]) == group]
                score, _, weight = max(fitting, key=lambda mapping: mapping[0])
                best[group].append(score if summed == "score" else weight)
                every[group] += fitting
        table = network.count(
            f"{text_of(edges)} RETURN {key}, count(*), sum({summed}), avg({summed}), min(e.weight), "
            f"max(score), count(DISTINCT b), collect(DISTINCT a.team), collect({summed})"
        )
        assert (table.count, table.complete, len(table)) == (len(matches), True, len(best))
        for group, *numbers, found_teams, values in table:
            scores, nodes, of_e = zip(*every[group], strict=True)
            expected = [
                len(best[group]),
                sum(best[group]),
                statistics.fmean(best[group]),
                min(of_e),
                max(scores),
            ]
            assert numbers == pytest.approx([*expected, len({at["b"] for at in nodes})])
            assert found_teams == sorted({teams[at["a"]] for at in nodes} - {None})
            assert values == pytest.approx(sorted(best[group]))


@pytest.mark.parametrize("edges", PATTERNS[1:4], ids=text_of)
@pytest.mark.usefixtures("little_memory")
def test_a_file_has_each_match_once_by_its_best_mapping(edges, tmp_path):
    network, weights, teams = random_network(0)
    matches = mappings_of(edges, weights, teams)
    assert network.write_matches(text_of(edges), tmp_path / "all.parquet").count == len(matches)
    written = pl.read_parquet(tmp_path / "all.parquet")
    assert written.columns[:3] == ["score", "a", "a.name"]
    assert sorted(written["score"]) == pytest.approx(sorted(max(m[0] for m in each) for each in matches))
    network.write_matches(
        f"{text_of(edges)} RETURN score ORDER BY e.weight DESC LIMIT 20000", tmp_path / "all.csv"
    )
    heaviest = sorted((max(m[2] for m in each) for each in matches), reverse=True)
    assert pl.read_csv(tmp_path / "all.csv")["score"].to_list() == pytest.approx(heaviest)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("(a)-[e]->(b) RETURN b, sum(e.amount), count(*)", [["ann", 7, 1], ["bo", 247, 4], ["cy", 150, 1]]),
        (
            "(a)-[e]->(b) WHERE e.amount < 100 RETURN b, sum(rows(e)) AS n ORDER BY n DESC LIMIT 1",
            [["bo", 3]],
        ),
        (
            "(a)-[e]->(b) WITH a, min(e.time) AS t WHERE t.hour > 1 RETURN a.name, t.hour",
            [["Bo", 3], ["Çy & Co", 4]],
        ),
        ("(a)-->(b) WITH a, count(*) AS n RETURN n, count(*) AS payers", [[1, 2], [2, 1]]),
        ("(a)-->(b) WITH b, count(*) AS n ORDER BY n DESC, b DESC LIMIT 2 RETURN b", [["bo"], ["cy"]]),
        ("(a)-->(b) WITH a.size * 2 AS twice, b WHERE twice > 0 RETURN b, max(twice)", [["cy", 4]]),
        ("(a)-[e]->(b) WITH e, count(*) AS n WHERE e.weight > 200 RETURN e.bank, n", [["x", 1]]),
        (
            "(a)-->(b) RETURN DISTINCT labels(a) AS kinds ORDER BY size(kinds) DESC LIMIT 1",
            [[["Person", "Officer", "Node"]]],
        ),
        ("p = (a)-[*]->(b) RETURN length(p) AS steps, count(p)", [[1, 4], [2, 3]]),
        ("(a) RETURN count(a.size), count(*) * 2", [[2, 6]]),
        ("(a)-->(b) RETURN count(*) + 1", [[5]]),
        ("(a)-->(b) RETURN a, count(b) AS b ORDER BY -count(b) LIMIT 1", [["cy", 2]]),
        ("(a:Firm)-[e]->(b) RETURN collect(e)", [[["(cy)-[:pays]->(ann)", "(cy)-[:pays]->(bo)"]]]),
        ("(a)-[e*0..1]->(b {id: 'cy'}) RETURN DISTINCT e.weight", [[[]], [[150.0]]]),
        ("(a) RETURN a.tags, count(*) ORDER BY a.tags DESC", [[["x", "y"], 1], [[], 1], [None, 1]]),
        (
            "(a) WHERE a.size > 9 RETURN count(*), sum(a.size), avg(a.size), min(a.name), collect(a)",
            [[0, 0, None, None, []]],
        ),
        ("p = (a)-[*]->(b) WHERE a.size > 9 RETURN length(p), count(*)", []),
    ],
)
def test_clauses(text, rows):
    assert payments().count(text).rows == rows


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("(a)-[e]->(b) RETURN b, sum(e.amount)", {}, None),
        ("(a)-->(b)-->(c) RETURN sum(score)", {}, None),
        ("(a)-[e]->(b)-->(c) RETURN a, c, sum(e.weight)", {}, None),
        ("(a)-[e]->(b) RETURN b, sum(e.weight)", {"events": True}, "passes over others"),
        ("(a)-[e]->(b) RETURN a, sum(e.weight)", {}, "one line of the file"),
    ],
)
def test_what_a_sum_warns_of(text, options, warning):
    warnings = payments().count(text, **options).warnings
    assert [warning in each for each in warnings] == [True] if warning else not warnings


def test_a_sum_warns_of_a_repeated_or_a_parallel_edge():
    network = random_network(0)[0]
    assert "more than once" in network.count("(a)-[e]->(b)-->(c) RETURN sum(e.weight)").warnings[0]
    assert "passes over" in network.count("(a)-[e]-(b) RETURN sum(e.weight)").warnings[0]
    assert not network.count("(a)-[e]-(b) RETURN sum(e.weight)", all_edges=True).warnings


def test_a_sum_warns_of_rows_that_share_their_value():
    rows = pl.DataFrame({"source": "a", "target": "b", "amount": [5, 5], "fee": [1, 1]})
    network, text = graphlode.load(rows, weight="amount"), "(a)-[e]->(b) RETURN sum(e.fee), sum(e.amount)"
    table = network.count(text)
    assert table.rows == [[1, 10]]
    assert [warning.partition(",")[0] for warning in table.warnings] == [
        "sum(e.fee) adds once for each edge e"
    ]
    table = network.count(text, events=True, all_edges=True)
    assert (table.rows, table.warnings) == ([[2, 10]], [])


def test_a_file_shows_what_differs_among_rows_as_its_least_and_greatest(tmp_path):
    payments().write_matches("(a {id: 'ann'})-[e*0..2]->(b) RETURN b, e.fee ORDER BY b", tmp_path / "all.csv")
    assert (tmp_path / "all.csv").read_text().splitlines()[1:] == [
        '"ann",""',
        '"bo","1.0 to 2.0"',
        '"cy","1.0 to 2.0; 4.0"',
    ]


def test_groups_and_collected_values_have_limits(monkeypatch):
    network = random_network(0)[0]
    monkeypatch.setattr(grouping, "MAX_GROUPS", 5)
    monkeypatch.setattr(grouping, "MAX_COLLECTED", 14)
    with pytest.raises(QueryError, match="more than 5 groups"):
        network.count("(a)-->(b) RETURN a, b, count(*) LIMIT 1")
    with pytest.raises(QueryError, match="more than 14 values"):
        network.count("(a)-->(b) RETURN collect(a)")


def test_text_in_a_file_stays_text(tmp_path):
    network = graphlode.load(pl.DataFrame({"source": ["=1+1", "007"], "target": ["007", "c"]}))
    network.write_matches("(a)-[*2]->(b)", tmp_path / "all.csv")
    (row,) = csv.DictReader((tmp_path / "all.csv").read_text().splitlines())
    assert (row["a"], row["path1"], row["e1.weight"]) == ("'=1+1", "'=1+1; 007; c", "1.0; 1.0")
    network.write_matches("(a)-[*3]->(b)", tmp_path / "all.csv")
    assert (tmp_path / "all.csv").read_text().count("\n") == 1
    for name, message in [("all.txt", "as .csv or .parquet"), ("none/all.csv", "there is no folder")]:
        with pytest.raises(DataError, match=message):
            network.write_matches("(a)", tmp_path / name)
