import json

import pytest

from graphlode_app.cli import main

EDGES = """source,target,label,weight,reports
ann,acme,works_at,2,1
bob,acme,works_at,2,1
ann,club,plays_in,1,1
bob,club,plays_in,1,1
cy,club,plays_in,1,1
far,away,knows,1,1
"""


@pytest.fixture
def connect(tmp_path, capsys):
    path = tmp_path / "edges.csv"
    path.write_text(EDGES)

    def run(*arguments):
        status = main(["connect", str(path), *arguments])
        return status, *capsys.readouterr()

    return run


def test_json_has_the_nodes_and_edges(connect):
    status, out, _ = connect("ann", "bob", "--budget", "3", "--json")
    answer = json.loads(out)
    assert status == 0 and [node["id"] for node in answer["nodes"]] == ["ann", "bob", "acme"]
    assert all(0 < node["score"] <= 1 for node in answer["nodes"])
    assert {(edge["source"], edge["target"], edge["label"], edge["weight"]) for edge in answer["edges"]} == {
        ("ann", "acme", "works_at", 2),
        ("bob", "acme", "works_at", 2),
    }


def test_text_starts_with_the_strongest_path(connect):
    _, out, _ = connect("ann", "bob")
    lines = out.splitlines()
    assert lines[1].replace(">", "").replace("<", "").split() == [
        "ann",
        "-[works_at]-",
        "acme",
        "-[works_at]-",
        "bob",
    ]
    assert [line for line in lines if line[0] != " "] == [
        "Strongest paths",
        "Nodes",
        "Backbone",
        "Other edges",
    ]


@pytest.mark.parametrize("option", [("--exclude", "acme"), ("--exclude-label", "works_at")])
def test_exclusions(connect, option):
    _, out, _ = connect("ann", "bob", *option, "--witnesses", "reports", "--json")
    assert [node["id"] for node in json.loads(out)["nodes"]] == ["ann", "bob", "club"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ann"], "2 to 10 entities"),
        (["ann", "far"], "different components"),
        (["ann", "bob", "cy", "--budget", "3"], "the smallest that works is 4"),
        (["ann", "bobb"], "Did you mean 'bob'"),
        (["ann", "ann"], "given twice"),
        (["ann", "bob", "--exclude-type", "Node"], "excluded"),
    ],
)
def test_bad_input_exits_with_one_message(connect, arguments, message):
    status, out, err = connect(*arguments)
    assert (status, out) == (2, "") and message in err.splitlines()[-1]
