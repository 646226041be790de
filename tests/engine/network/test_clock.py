"""Times and spans as users write them."""

from datetime import UTC, date, datetime, timedelta, timezone

import numpy as np
import polars as pl
import pytest

from graphlode import Network, QueryError, load
from graphlode.network.clock import Clock, ticks_of
from tests.logs import log_graph, random_rows

DATES, UNIX, STEPS = Clock("at", "dates"), Clock("at", "dates", "unix_s"), Clock("at", "steps")
MARCH = datetime(2024, 3, 1, tzinfo=UTC)


@pytest.mark.parametrize("clock", [DATES, UNIX])
@pytest.mark.parametrize(
    "value",
    [
        *("2024-03-01", "2024-03", "2024/03/01 00:00", "2024-03-01T01:00+01:00", "2024-03-01 00:00 UTC"),
        *(
            date(2024, 3, 1),
            MARCH,
            MARCH.replace(tzinfo=None),
            MARCH.astimezone(timezone(timedelta(hours=5))),
        ),
        *(np.datetime64("2024-03-01"), 1709251200, "1709251200"),
    ],
)
def test_one_moment_can_be_written_in_many_ways(clock, value):
    assert clock.show(clock.moment(value)) == MARCH
    assert clock.plain(clock.moment(value)) == "2024-03-01T00:00:00Z"


@pytest.mark.parametrize(
    ("values", "unit"),
    [
        ([MARCH], None),
        ([date(2024, 3, 1)], None),
        ([1709251200.0], "unix_s"),
        ([1709251200_000], "unix_ms"),
        ([1709251200_000_000_999], "unix_ns"),
        ([45352], "excel"),
    ],
)
def test_every_kind_of_column_gives_the_same_ticks(values, unit):
    first, missing = ticks_of(pl.Series([*values, None]), unit)
    assert first == 1709251200e6 and np.isnan(missing)


@pytest.mark.parametrize(
    "value",
    [
        "90m",
        "1.5h",
        "1h 30m",
        "90 minutes",
        "PT1H30M",
        5400,
        "5400",
        timedelta(hours=1.5),
        np.timedelta64(90, "m"),
    ],
)
def test_one_span_can_be_written_in_many_ways(value):
    assert DATES.span(value) == 5400e6


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: STEPS.span("2h"), "--within must be a number of steps, not '2h': the time column 'at'"),
        (lambda: STEPS.moment("2024-03-01"), "--since must be a number"),
        (lambda: DATES.span("2 fortnights"), "such as 90s, 15m"),
        (lambda: DATES.span("-2h"), "cannot be negative"),
        (lambda: DATES.span(float("nan")), "must be a span"),
        (lambda: DATES.moment("2024-13-01", "--until"), "--until must be a date or a time"),
        (lambda: DATES.moment(7), "must be a date or a time"),
        (
            lambda: Network(log_graph(random_rows(0)))._within(9, 3),
            r"its end is 3 \(--until\), and its start 9",
        ),
        (lambda: load("paper-example")._within(until=3), "--until needs times, and this network has none"),
    ],
)
def test_bad_times_get_one_clear_message(call, message):
    with pytest.raises(QueryError, match=message):
        call()


def test_info_gives_the_time_column_and_its_extent():
    time = Network(log_graph(random_rows(0))).info()["time"]
    assert time == {
        "column": "step",
        "first": 0,
        "last": 29,
        "end_column": None,
        "kind": "steps",
        "coarse": True,
    }
    assert load("paper-example").info()["time"] is None
