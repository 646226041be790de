"""The route that paints the page, and the jobs behind it, without a browser."""

import json
import random
import re
import threading
from pathlib import Path

import polars as pl
import pytest

import graphlode
from graphlode_app.app import ASSETS, create_app
from graphlode_app.page.modes import MODES
from graphlode_app.page.modes.match import MatchMode
from graphlode_app.page.state import Inspect
from graphlode_app.server import jobs, networks
from graphlode_app.server.jobs import Job
from graphlode_app.server.networks import Networks
from graphlode_app.ui.palette import type_looks

CHAIN = "(a:A)--(b:A)--(c:A)--(d:B)"
PATIENCE = 120


@pytest.fixture(scope="module")
def client():
    graphlode.warm_up()
    return create_app(graphlode.load("paper-example")).server.test_client()


def ask(client, tab, rev=1, search=CHAIN, held=None, **state):
    body = {
        "tab": tab,
        "rev": rev,
        "search": search,
        "held": held,
        "state": {"network": "paper-example", **state},
    }
    response = client.post("/page/paint", json=body)
    assert response.status_code == 200
    return response.json


def painted(client, tab, **question):
    while (reply := ask(client, tab, **question))["answer"].get("again"):
        pass
    return reply


def text_of(reply, region):
    return json.dumps(reply["panels"][region]["children"], ensure_ascii=False)


@pytest.fixture
def endless(monkeypatch):
    """Makes every search for CHAIN run until it is told to stop. Each adds an event, set when it has."""
    ends, real = [], MatchMode.run

    def run(mode, network, call, control, timeout):
        if call.arguments == (CHAIN,):
            ends.append(ended := threading.Event())
            while not control.stopped:
                ended.wait(0.005)
            ended.set()
        return real(mode, network, call, control, timeout)

    monkeypatch.setattr(MatchMode, "run", run)
    return ends


def started(client, tab, endless, **question):
    count = len(endless)
    while len(endless) == count:
        assert ask(client, tab, **question)["answer"]["again"]
    return endless[-1]


def test_an_edit_stops_the_old_search_and_a_late_request_cannot_bring_it_back(client, endless):
    ended = started(client, "edit", endless)
    assert painted(client, "edit", rev=3, search="(a:A)--(b:B)")["answer"]["count"]
    assert ended.wait(PATIENCE)
    assert ask(client, "edit", rev=2) == {"answer": {"outdated": True}, "panels": {}}
    assert len(endless) == 1


def test_stop_and_leave_end_only_their_own_tab(client, endless):
    first, second = started(client, "one", endless), started(client, "two", endless)
    client.post("/page/stop", json={"tab": "one"})
    assert first.wait(PATIENCE) and not second.is_set()
    assert "Keep searching" in text_of(painted(client, "one"), "activity")
    client.post("/page/leave", json={"tab": "two"})
    assert second.wait(PATIENCE)


def test_a_search_that_nobody_asks_after_stops_and_starts_again_when_asked(client, endless, monkeypatch):
    ended = started(client, "sleeper", endless)
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "ABANDONED_SECONDS", 0.0)
        assert ended.wait(PATIENCE)
    assert not started(client, "sleeper", endless).is_set()
    client.post("/page/leave", json={"tab": "sleeper"})


def test_only_the_panels_that_differ_are_sent(client):
    held = {region: panel["digest"] for region, panel in painted(client, "held")["panels"].items()}
    stepped = painted(client, "held", held=held, inspect={"selected": 1})
    assert {"heading", "scene"} <= set(stepped["panels"]) and "cards" not in stepped["panels"]


def test_a_network_without_weights_is_offered_its_numeric_columns():
    routes = pl.DataFrame({"source": list("abc"), "target": list("bca"), "weight": 1, "km": [5, 7, 9]})
    routes = routes.insert_column(0, pl.Series("route_id", [11, 12, 13]))
    client = create_app(graphlode.load(routes)).server.test_client()
    question = {"network": "Your network", "search": "(a)--(b)"}
    offers = text_of(painted(client, "ties", **question), "notices")
    assert re.findall(r"Rank by (\w+)", offers) == ["km", "rarity"]
    ranked = painted(client, "ties", match={"measure": "km"}, **question)
    assert re.findall(r'"(\d+)", "className": "card-score"', text_of(ranked, "cards")) == ["9", "7", "5"]
    assert text_of(ranked, "notices") == "null"


def test_details_say_what_an_edge_with_an_importance_counts_as(client):
    details = text_of(painted(client, "counts", search="(a:A)-[{importance: 100}]-(b:B)"), "tab-panel")
    weight, counted = re.findall(r'"([\d.]+)", "className": "figure"', details)
    assert "Counts as" in details and float(counted) == pytest.approx(100 * float(weight))


def test_a_network_with_nothing_to_match_still_opens():
    loops = graphlode.load(pl.DataFrame({"source": ["a"], "target": ["a"], "weight": [2]}))
    client = create_app(loops).server.test_client()
    assert "does not occur" in text_of(
        painted(client, "t", network="Your network", search="(a)--(b)"), "cards"
    )


def test_a_fault_in_a_job_is_told_and_not_raised():
    job = Job(lambda _: 1 / 0)
    assert job.wait(PATIENCE) and "ZeroDivisionError" in job.error


@pytest.mark.parametrize("body", [[], {"tab": 1}, {"tab": "t"}, {"tab": "t" * 99, "rev": 1, "state": {}}])
def test_a_malformed_request_is_refused(client, body):
    assert client.post("/page/paint", json=body).status_code == 400


def test_no_address_however_damaged_causes_a_server_error(client, caplog):
    rng = random.Random(1)
    odd = [
        None,
        True,
        -1,
        2.5,
        1e300,
        10**30,
        "",
        "x",
        "1",
        "\ud800",
        [],
        [[]],
        [None, 3],
        ["1", "2"],
        [{}],
        {},
    ]
    odd += [
        {"kind": "node", "key": "nobody"},
        {"kind": "edge", "key": "99999"},
        {"a": [1, "x"]},
        {"a": [1e308, 0]},
    ]
    for turn in range(80):
        mode = MODES[turn % len(MODES)]
        settings = {"ids": ["2", "3", "4"], rng.choice(list(vars(mode.defaults))): rng.choice(odd)}
        inspect = {name: rng.choice(odd) for name in vars(Inspect()) if name != "race"}
        inspect["tab"] = rng.choice(mode.tabs).name
        state = {"mode": mode.name, mode.name: settings, "inspect": inspect, "positions": rng.choice(odd)}
        painted(client, "damaged", **state)
    assert [record.getMessage() for record in caplog.records if record.exc_info] == []


def test_settings_that_are_no_object_count_as_none_beside_a_dismissed_match(client):
    case = {"dismissed": ["0" * 12]}
    assert "case.starred" in text_of(painted(client, "no object", match="x", case=case), "verdicts")


@pytest.mark.parametrize("about", graphlode.bundled_networks(), ids=lambda about: about.name)
def test_every_mode_opens_on_an_answer_where_the_network_has_an_example(client, about):
    question = {"tab": about.name, "rev": 1, "state": {"network": about.name}, "drawn": False}
    while "network" not in (answer := client.post("/page/paint", json=question).json["answer"]):
        assert answer["again"]
    for mode in MODES:
        opener = answer["network"]["openers"][mode.name]
        if any(example.mode == mode.name for example in about.examples):
            for tab in mode.tabs:
                state = opener | {"network": about.name, "inspect": {"tab": tab.name}}
                reply = painted(client, about.name, search=opener["pattern"], **state)
                assert reply["answer"]["count"] and "failure" not in text_of(reply, "tab-panel")


def test_a_name_is_never_a_path(client, tmp_path):
    (tmp_path / "edges.csv").write_text("source,target\na,b\n")
    assert "no network named" in text_of(
        painted(client, "path", network=str(tmp_path / "edges.csv")), "cards"
    )


def test_the_networks_used_longest_ago_are_closed_past_the_bound(monkeypatch):
    monkeypatch.setattr(networks, "MOST_EDGES_KEPT", 10_005)
    held = Networks()
    paper = held.get("paper-example")
    assert held.get("paper-example") is paper
    generated = held.get("rmat-1000")
    assert held.get("rmat-1000") is generated and held.get("paper-example") is not paper


def test_types_differ_in_look_until_there_are_more_than_the_palette_holds():
    looks = list(type_looks(graphlode.rmat(500, types=26)).values())
    assert len({(look["color"], look["shape"]) for look in looks}) == 26
    assert len({look["color"] for look in looks[:7]}) == len({look["shape"] for look in looks[:7]}) == 7


@pytest.mark.parametrize("theme", [0, 1], ids=["light", "dark"])
def test_text_has_the_contrast_that_wcag_asks_for(theme):
    block = Path(ASSETS, "app", "theme.css").read_text().split("}")[theme]
    colours = dict(re.findall(r"--([\w-]+): #(\w{6});", block))

    def luminance(name):
        channels = [channel / 255 for channel in bytes.fromhex(colours[name])]
        red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05

    inks = ("text", "muted", "accent", "danger", "warning", "good")
    for pair in [*((ink, ground) for ink in inks for ground in ("paper", "ground")), ("accent", "on-accent")]:
        darker, lighter = sorted(map(luminance, pair))
        assert lighter / darker >= 4.5, pair
