"""Bad input, exclusions, and turning an answer into a pattern."""

import re

import pytest

from graphlode import BudgetError, Cancelled, Control, QueryError, pattern_text
from tests.engine.modes.connect.cases import build, ids_of, network_from
from tests.oracle import EdgeRow, NodeRow, Rows

TYPES = {"ann": "Person", "bob": "Person", "cy": "Person", "acme": "Firm", "club": "Club", "far": "Person"}


@pytest.fixture(scope="module")
def network():
    works = [(person, "acme", 2.0, "works_at") for person in ("ann", "bob")]
    plays = [(person, "club", 1.0, "plays_in") for person in ("ann", "bob", "cy")]
    return network_from(*works, *plays, ("far", "away", -1.0), types=TYPES, directed=True)


@pytest.mark.parametrize(
    ("ids", "options", "message"),
    [
        (["ann"], {}, "2 to 10 entities, not 1."),
        (["ann"] * 11, {}, "2 to 10 entities, not 11."),
        ("ann", {}, "Give a list of ids or names"),
        (None, {}, "Give a list of ids or names"),
        (["ann", "bobb"], {}, "No node has the id or name 'bobb'. Did you mean 'bob' (Person)?"),
        (["ann", "ANN"], {}, "'ann' (Person) is given twice."),
        (
            ["ann", "far"],
            {},
            "Nothing joins 'ann' (Person) to 'far' (Person): they lie in different components",
        ),
        (["ann", "far", "bob"], {}, "Nothing joins 'far' (Person) to 'ann' (Person) or 'bob' (Person):"),
        (["ann", "cy"], {"exclude": ["club"]}, "every path between them uses something that is excluded"),
        (["ann", "far"], {"exclude": ["club"]}, "different components"),
        (
            ["ann", "bob"],
            {"exclude": ["bob"]},
            "'bob' (Person) is to be connected, so it cannot be excluded.",
        ),
        (["ann", "bob"], {"exclude": ["nobody"]}, "No node has the id or name 'nobody'"),
        (["ann", "bob"], {"exclude_types": ["Frim"]}, "no type 'Frim'. Did you mean 'Firm'?"),
        (["ann", "bob"], {"exclude_labels": ["works"]}, "no label 'works'. Did you mean 'works_at'?"),
        (["ann", "bob"], {"exclude_labels": 3}, "The label must be text"),
        (["ann", "bob"], {"budget": 0}, "budget must be a positive whole number of nodes, not 0."),
        (["ann", "bob"], {"budget": 2.5}, "not 2.5."),
        (["ann", "bob"], {"budget": "9"}, "not '9'."),
        (["ann", "bob"], {"witnesses": "wieght"}, "no witness column 'wieght'. Did you mean 'weight'?"),
        (["ann", "bob"], {"witnesses": "weight"}, "it is -1 on the edge from 'far' to 'away'"),
    ],
)
def test_bad_input_names_its_cause(network, ids, options, message):
    with pytest.raises(QueryError, match=re.escape(message)):
        network.connect(ids, **options)


@pytest.mark.parametrize("budget", [1, 3])
def test_a_small_budget_is_told_the_smallest_that_works(network, budget):
    with pytest.raises(BudgetError, match="the smallest that works is 4") as raised:
        network.connect(["ann", "bob", "cy"], budget)
    assert raised.value.smallest == 4


def test_an_ambiguous_name_lists_its_nodes():
    nodes = [NodeRow("1", "Town", "Paris"), NodeRow("2", "Person", "Paris"), NodeRow("3", "Town", "Troy")]
    with pytest.raises(QueryError, match=r"2 nodes are called 'Paris': .*Person.*Town.*Give an id"):
        build(Rows(nodes, [EdgeRow("2", "3")])).connect(["Paris", "Troy"])


@pytest.mark.parametrize(
    "options",
    [
        {"exclude": ["acme"]},
        {"exclude": "Acme"},
        {"exclude_types": ["firm", "Person"]},
        {"exclude_labels": "works_at"},
    ],
)
def test_a_node_a_type_or_a_label_can_be_excluded(network, options):
    assert ids_of(network.connect(["ann", "bob"])) == {"ann", "bob", "acme", "club"}
    assert ids_of(network.connect(["ann", "bob"], **options)) == {"ann", "bob", "club"}


def test_a_stop_cancels(network):
    control = Control()
    control.stop()
    with pytest.raises(Cancelled):
        network.connect(["ann", "bob"], control=control)


def test_the_answer_as_text_json_and_networkx(network):
    connection = network.connect(["ann", "bob"])
    assert [path.text for path in connection.paths] == [
        "ann -[works_at]-> acme <-[works_at]- bob",
        "ann -[plays_in]-> club <-[plays_in]- bob",
    ]
    plain = connection.to_dict()
    assert [(node["id"], node["role"]) for node in plain["nodes"]][2:] == [
        ("acme", "backbone"),
        ("club", "support"),
    ]
    assert {
        (edge["source"], edge["target"], edge["label"], edge["weight"], edge["backbone"])
        for edge in plain["edges"]
    } == {
        (person, *rest)
        for person in ("ann", "bob")
        for rest in (("acme", "works_at", 2, True), ("club", "plays_in", 1, False))
    }
    assert dict(connection.to_networkx().nodes(data="type")) == {id: TYPES[id] for id in ids_of(connection)}


def test_the_answer_or_a_part_becomes_a_pattern_that_finds_it(network):
    connection = network.connect(["ann", "bob"])
    assert set(network.match(connection.to_pattern()).matches[0].nodes.values()) == ids_of(connection)
    part = connection.to_pattern(["ann", "acme", "bob"])
    assert pattern_text(part) == "(a:Person)-[:works_at]->(b:Firm)<-[:works_at]-(c:Person)"


@pytest.mark.parametrize(
    ("ids", "message"),
    [
        (["ann"], "2 to 20 nodes"),
        (["ann", "bob"], "not joined"),
        (["ann", "cy"], "'cy' is not the id of a node"),
    ],
)
def test_a_part_that_is_no_pattern_says_why(network, ids, message):
    with pytest.raises(QueryError, match=message):
        network.connect(["ann", "bob"]).to_pattern(ids)
