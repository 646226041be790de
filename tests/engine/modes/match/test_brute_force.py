"""Seeded small logs beside a brute force over their rows: the top K, the count, and the stream."""

import os
from collections import defaultdict
from itertools import product

import pytest

import graphlode
from graphlode.control import Deadline
from graphlode.modes.match.answer import match
from graphlode.modes.match.stream import count_with
from graphlode.search.effort import Effort
from tests import log_oracle
from tests.log_cases import network_of, random_case
from tests.paces import STRATEGIES, resolved

# A wider range, such as GRAPHLODE_SEEDS=100-2000, is worth running after a change to the walk.
# A few of those differ by design: where an ORDER BY ties two parallel edges, or a count chooses by the score.
SEEDS = range(*map(int, os.environ.get("GRAPHLODE_SEEDS", "0-40").split("-")))


# In these an edge without a label takes the total of an untimed relation's rows that meet its condition.
RARE = [("events", 299), ("events", 519), ("paths", 131), ("paths", 697)]


@pytest.mark.parametrize(
    ("kind", "seed"), [*product(["events", "totals", "paths", "shortest"], SEEDS), *RARE]
)
def test_scores_and_counts(kind, seed):
    nodes, rows, question, text, events = random_case(seed, kind)
    network, options = network_of(nodes, rows), question.options
    expected = [choice.score for choice in log_oracle.matches(nodes, rows, question, events)]
    k = (1, 3, 10, 1000)[seed % 4]

    result = network.match(text, k, **options)
    assert (result.complete, result.events) == (True, events)
    assert [found.score for found in result] == pytest.approx(expected[:k]), (text, options)
    indexes, query = resolved(network, text, options, k)
    for name, strategy in STRATEGIES.items():
        found = match(Effort(indexes, Deadline(), strategy=strategy), query)
        assert [each.score for each in found] == pytest.approx(expected[:k]), (name, text, options)
        if not options.get("disjoint"):
            counted = count_with(Effort(indexes, Deadline(), strategy=strategy), query)
            assert counted == len(expected), (name, text, options)


@pytest.mark.parametrize("seed", SEEDS[:15])
@pytest.mark.parametrize("kind", ["events", "paths"])
def test_the_rows_shown_are_a_choice_that_the_brute_force_allows(kind, seed):
    nodes, rows, question, text, events = random_case(seed, kind)
    scores = defaultdict(list)
    for own in log_oracle.choices(nodes, rows, question, events).values():
        for choice in own:
            scores[steps_of(choice.picked)].append(choice.score)
    for found in network_of(nodes, rows).match(text, 200, **question.options):
        assert pytest.approx(found.score) in scores[steps_of(found.edges)], text


def steps_of(edges):
    return tuple((frozenset((edge.source, edge.target)), edge.label) for edge in edges)


@pytest.mark.parametrize("kind", ["events", "paths", "shortest"])
def test_disjoint_matches_that_take_several_searches(kind, monkeypatch):
    """Each search lists only a few, so that later ones must keep away from the nodes of earlier ones."""
    monkeypatch.setattr("graphlode.modes.match.top._DISJOINT_BATCH", 1)
    network, steps = graphlode.load("payments"), "(a)-[*1..2]->(b)"
    text = {"events": "(a)-->(b)-->(c)", "paths": steps, "shortest": f"shortestPath({steps})"}[kind]
    options = {"events": kind == "events", "until": network.info()["time"]["first"][:8] + "03"}
    used, expected = set(), []
    for found in network.match(text, 10_000, **options):
        nodes = {*found.nodes.values(), *(node.id for node in found.inner)}
        if used.isdisjoint(nodes):
            used |= nodes
            expected.append(found.score)

    assert len(expected) > 6
    assert [
        found.score for found in network.match(text, 6, disjoint=True, timeout=20, **options)
    ] == expected[:6]
