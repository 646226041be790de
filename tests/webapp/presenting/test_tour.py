"""What the tour's notes claim must stay true of the bundled networks."""

from pathlib import Path

import polars as pl
import pytest

import graphlode
from graphlode_app.page.modes import MODES
from graphlode_app.page.presenting.routes import tour


@pytest.fixture(scope="module")
def networks():
    return {name: graphlode.load(name) for name in {view.state["network"] for view in tour()}}


def state_of(start):
    return next(view.state for view in tour() if view.name.startswith(start))


def test_the_tour_shows_every_mode_with_settings_that_it_has():
    defaults = {mode.name: vars(mode.defaults) for mode in MODES}
    assert {view.state["mode"] for view in tour()} == set(defaults)
    for view in tour():
        mode = view.state["mode"]
        assert view.state[mode].keys() <= defaults[mode].keys()


def test_five_attacks_stand_out_and_the_busiest_links_are_in_none(networks):
    shape, busiest = (
        networks["intrusion"].match(state["pattern"], **state["match"]).matches
        for state in map(state_of, ("Attack localization: the shape", "Attack localization: the busiest"))
    )
    assert shape[4].score > 10 * shape[5].score
    attacks = {edge.number for match in shape[:5] for edge in match.edges}
    assert attacks.isdisjoint(match.edges[0].number for match in busiest)


def test_the_near_match_has_no_exact_one(networks):
    state = state_of("Near match")
    assert networks["baseball"].match(state["pattern"]).matches == []
    assert len(networks["baseball"].near(state["pattern"], **state["near"]).matches[0].missing) == 1


def test_the_tour_opens_on_the_planted_rings_which_totals_miss(networks):
    planted = pl.read_csv(Path(__file__).parents[3] / "datasets" / "payments" / "planted.csv")
    rings = {frozenset(accounts.split()) for accounts in planted.filter(scheme="ring")["accounts"]}
    timed, totals = (
        [
            frozenset(match.nodes.values()) in rings
            for match in networks["payments"].match(state["pattern"], **state["match"])
        ]
        for state in (view.state for view in tour()[:2])
    )
    assert timed[:6] == [True] * 6 and not any(timed[6:]) and totals and not any(totals)
