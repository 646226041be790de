"""The search against brute force, on seeded random networks, patterns and rankings."""

import os
from collections import Counter
from random import Random

import pytest

from graphlode import pattern_text
from graphlode.search.strategies import HASTY, STRATEGIES
from tests.oracle import Oracle
from tests.random_cases import PatternMaker, network_of, random_ranking, random_rows

# Raise it for a long hunt.
ROUNDS = int(os.environ.get("GRAPHLODE_TEST_ROUNDS", "25"))


def cases(name, **features):
    for number in range(ROUNDS):
        random = Random(f"{name} {number}")
        rows = random_rows(random)
        network, maker = network_of(rows), PatternMaker(random, rows)
        parallel = len(rows.edges) / len({frozenset((edge.source, edge.target)) for edge in rows.edges})
        for _ in range(6):
            pattern = maker.pattern(**features)
            if parallel ** len(pattern.edges) < 30:  # The oracle tries every choice among parallel edges.
                yield random, rows, network, pattern


def check(oracle, network, k, listing, **options):
    result = network.match(pattern_text(oracle.pattern), k, **listing, **options)
    try:
        oracle.check(result, k, **listing)
    except AssertionError as error:
        error.add_note(f"{pattern_text(oracle.pattern)}, k={k}, {listing}, {options}")
        raise
    return result


def random_listing(random):
    return random.choice([{}, {}, {"all_mappings": True}, {"disjoint": True}])


def test_plain_patterns_at_each_depth():
    found = 0
    for random, rows, network, pattern in cases("plain", conditions=False, scoring=False):
        oracle, k = Oracle(rows, pattern), random.choice([1, 2, 5, 1000])
        for d in (1, 2, 3):
            found += len(check(oracle, network, k, {}, d=d).matches)
        check(oracle, network, k, {"all_mappings": True})
    assert found > 20 * ROUNDS


def test_conditions_and_rankings_together():
    found = 0
    for random, rows, network, pattern in cases("combined"):
        ranking = random_ranking(random, rows, pattern)
        oracle, k = Oracle(rows, pattern, **ranking), random.choice([1, 3, 10, 1000])
        found += len(
            check(oracle, network, k, random_listing(random), d=random.randint(1, 3), **ranking).matches
        )
    assert found > 5 * ROUNDS


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_each_strategy(strategy):
    for number, (random, rows, network, pattern) in enumerate(cases(strategy, conditions=False)):
        if number % 5 == 0:
            check(Oracle(rows, pattern), network, random.choice([1, 4]), {}, strategy=strategy)


@pytest.mark.parametrize("row_cost", [0, 10**9])
def test_the_ways_of_a_long_search(row_cost):
    """Lanes, abandoned batches, cycle passes and, where rows cost nothing, tightening."""
    strategy = HASTY._replace(pace=HASTY.pace._replace(steps_per_tightened_row=row_cost))
    used = Counter()
    for random, rows, network, pattern in cases(f"long {row_cost}"):
        ranking = random_ranking(random, rows, pattern)
        oracle, k = Oracle(rows, pattern, **ranking), random.choice([1, 3, 10])
        stats = check(
            oracle, network, k, random_listing(random), threads=1, strategy=strategy, **ranking
        ).stats
        used.update({name: stats[name] for name in ("tightenings", "cycle_passes")})
    assert used["cycle_passes" if row_cost else "tightenings"] > ROUNDS / 2
