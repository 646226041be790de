"""Seeded small logs beside a brute force over their rows: the top K, the count, and the stream."""

import os
from collections import defaultdict

import pytest

from graphlode.control import Deadline
from graphlode.modes.match.answer import match
from graphlode.modes.match.stream import count_with
from graphlode.search.effort import Effort
from tests import log_oracle
from tests.log_cases import network_of, random_case
from tests.paces import STRATEGIES, resolved

# A wider range, such as GRAPHLODE_SEEDS=100-2000, is worth running after a change to the walk.
SEEDS = range(*map(int, os.environ.get("GRAPHLODE_SEEDS", "0-40").split("-")))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["events", "totals", "paths", "shortest"])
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
