"""The search against brute force, on seeded random networks, patterns and rankings."""

import os
from random import Random

import pytest

from graphlode import pattern_text
from graphlode.search import driver
from graphlode.search.strategies import STRATEGIES
from tests.oracle import Oracle
from tests.random_cases import PatternMaker, network_of, random_ranking, random_rows

# Raise it for a long hunt.
ROUNDS = int(os.environ.get("GRAPHLODE_TEST_ROUNDS", "12"))


def cases(name, **features):
    for number in range(ROUNDS):
        random = Random(f"{name} {number}")
        rows = random_rows(random)
        network, maker = network_of(rows), PatternMaker(random, rows)
        for _ in range(5):
            yield random, rows, network, maker.pattern(**features)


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


@pytest.mark.parametrize("tightens", [False, True])
def test_the_ways_of_a_long_search(monkeypatch, tightens):
    """Small networks never run long, so lanes, abandoned batches and tightening are forced on them."""
    for name, value in {"_SLICE": 7, "_SMALLEST_BATCH": 3, "_WORTH_SHARING": 2, "_PATIENCE": 10}.items():
        monkeypatch.setattr(driver, name, value)
    monkeypatch.setattr(driver, "_STEPS_PER_TIGHTENED_ROW", 0 if tightens else 10**9)
    tightenings = 0
    for random, rows, network, pattern in cases(f"long {tightens}"):
        ranking = random_ranking(random, rows, pattern)
        oracle, k = Oracle(rows, pattern, **ranking), random.choice([1, 3, 10])
        tightenings += check(oracle, network, k, random_listing(random), threads=1, **ranking).stats[
            "tightenings"
        ]
    assert (tightenings > ROUNDS) == tightens
