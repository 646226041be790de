"""The case file, the evidence, cards and pictures of paths, and what exports make of them."""

import csv
import io
import json
import re
from datetime import UTC, datetime

import fastexcel
import networkx as nx
import polars as pl
import pytest

import graphlode
from graphlode_app.app import create_app
from graphlode_app.page.cards.differences import difference
from graphlode_app.page.case import answer_key
from graphlode_app.page.exporting.quoting import for_command_prompt
from graphlode_app.page.settings import MatchSettings
from graphlode_app.ui.pictures import draw, match_picture

ROWS = [
    ("a", "b", 100, "2024-01-02 09:00", "EUR"),
    ("a", "b", 7, "2024-01-03 09:00", "USD"),
    ("a", "b", 5, "2024-01-04 09:00", "EUR"),
    ("b", "c", 90, "2024-01-02 10:00", "EUR"),
    ("c", "d", 80, "2024-01-02 11:00", "EUR"),
    ("a", "e", 3, "2024-01-05 09:00", "USD"),
    ("e", "d", 2, "2024-01-06 09:00", "USD"),
]
RISK = {"a": 1, "b": 2, "c": 30, "d": 4, "e": 50}


@pytest.fixture(scope="module")
def log():
    edges = pl.DataFrame(ROWS, ["source", "target", "amount", "sent", "currency"], orient="row")
    nodes = pl.DataFrame({"id": list(RISK), "risk": list(RISK.values()), "story": ["😀" * 20_000, *"wxyz"]})
    return graphlode.load(edges, nodes=nodes, weight="amount", time="sent")


class Tab:
    def __init__(self, client, pattern, **state):
        self.client, self.state = client, {"network": "Your network", "pattern": pattern, **state}
        question = {"tab": "t", "rev": 1, "state": self.state, "search": pattern}
        while (reply := client.post("/page/paint", json=question).json)["answer"]["again"]:
            pass
        self.panels = {
            name: json.dumps(one["children"], ensure_ascii=False) for name, one in reply["panels"].items()
        }

    def export(self, kind):
        return self.client.post(f"/exports/{kind}", json={"tab": "t", "state": self.state})

    def rows(self):
        return list(csv.DictReader(io.StringIO(self.export("csv").data.decode("utf-8-sig"))))

    def scores(self):
        return [float(row["score"]) for row in self.rows()]


@pytest.fixture(scope="module")
def show(log):
    client = create_app(log).server.test_client()
    return lambda pattern, **state: Tab(client, pattern, **state)


def test_the_next_best_take_the_places_of_the_dismissed(log, show):
    best, second = (answer_key(match, MatchSettings()) for match in log.match("(x)-->(y)", k=2))
    tab = show("(x)-->(y)", match={"k": 2}, case={"dismissed": [best, second, "gone"]})
    assert [(row["rank"], row["score"]) for row in tab.rows()] == [("1", "80.0"), ("2", "3.0")]


def test_an_excluded_entity_is_kept_from_the_inside_of_a_path_but_not_from_a_pin(show):
    path = '(x {id: "a"})-[*2..3]->(y {id: "d"})'
    assert show(path).scores() == [282, 5]
    assert show(path, case={"excluded": ["c", "a"]}).scores() == [5]


def test_a_path_s_inner_nodes_lie_along_its_edge_and_are_exported(log, show):
    result = log.match('(y {id: "d"})<-[*3]-(x)')
    picture = match_picture(result.pattern, result[0], {}, {"x": (0, 0), "y": (300, 0)})
    assert [node.key for node in sorted(picture.nodes, key=lambda node: node.position)] == list("abcd")
    assert {(edge.source, edge.target) for edge in picture.edges} == {("a", "b"), ("b", "c"), ("c", "d")}
    assert draw(picture).count("data-node=") == 4
    (row,) = show("(x)-[*3]->(y)", evidence={"shown": ["node:risk"]}).rows()
    assert (row["x → y via"], row["x → y via.risk"], row["x → y weight"]) == ("b, c", "2; 30", "282.0")


def test_two_entities_with_no_edge_are_offered_a_way_between_them(show):
    ends = '(x {id: "a"})-->(y {id: "d"})'
    assert "up to four steps" in show(ends).panels["cards"] and "..4]" in show(ends).panels["cards"]
    assert "up to four steps" not in show('(x {id: "d"})-->(y)').panels["cards"]


def test_ranking_by_an_attribute_adds_it_up_over_the_nodes(show):
    expected = sorted((RISK[one] + RISK[other] for one, other in {row[:2] for row in ROWS}), reverse=True)
    assert show("(x)-->(y)", match={"measure": "node:risk"}).scores() == expected
    assert show("(x)", match={"measure": "node:risk", "lowest": True}).scores() == sorted(RISK.values())
    assert show("(x)", match={"measure": "node-edges"}).scores() == [2] * 5


def test_a_filtered_total_lists_only_the_rows_that_it_adds(show):
    tab = show('(x)-[e]->(y) WHERE e.currency = "EUR"', inspect={"picked": {"kind": "edge", "key": "0"}})
    assert tab.scores()[0] == 105
    assert re.findall(r"2024-\d\d-\d\d", tab.panels["tab-panel"]) == ["2024-01-02", "2024-01-04"]


def test_exports_have_returned_columns_evidence_and_times_with_their_zone(show):
    tab = show("(x)-[e]->(y)-->(z) WHERE y.risk > 10 RETURN x, e.time AS paid", match={"in_order": True})
    assert tab.rows()[0] == {
        "rank": "1",
        "score": "170.0",
        "x": "b",
        "paid": "2024-01-02T10:00:00Z",
        "y.risk": "30",
    }
    graph = nx.read_graphml(io.BytesIO(tab.export("graphml").data))
    assert datetime.fromisoformat(graph.edges["b", "c"]["time"]) == datetime(2024, 1, 2, 10, tzinfo=UTC)
    assert (graph.nodes["c"]["label"], graph.nodes["c"]["risk"]) == ("c", 30)
    assert {"id": "c", "risk": 30}.items() <= json.loads(tab.export("json").data)["evidence"]["nodes"][
        1
    ].items()
    assert "--in-order" in tab.export("command").json["text"]


def test_two_rows_of_one_edge_stay_apart_in_graphml(show):
    tab = show("(x)-->(y), (x)-->(y)", match={"in_order": True})
    graph = nx.read_graphml(io.BytesIO(tab.export("graphml").data))
    assert sorted(weight for *_, weight in graph.edges(data="weight")) == [7, 100]


def test_graphml_with_mixed_directions_is_read_by_networkx():
    edges = pl.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "type": ["Directed", "Undirected"]})
    tab = Tab(create_app(graphlode.load(edges)).server.test_client(), "(x)--(y)--(z)")
    graph = nx.read_graphml(io.BytesIO(tab.export("graphml").data))
    assert sorted(graph.edges(data="directed")) == [("a", "b", True), ("b", "c", False)]


def test_a_cell_too_long_for_excel_is_cut_visibly_and_told(show):
    tab = show('(x {id: "a"})', evidence={"shown": ["node:story"]})
    workbook = tab.export("xlsx")
    (story,) = fastexcel.read_excel(workbook.data).load_sheet("Nodes").to_polars()["story"]
    assert story.endswith("😀 [cut]") and len(story.encode("utf-16-le")) <= 2 * 32_767
    assert "32,767" in workbook.headers["Graphlode-Warning"]
    assert tab.rows()[0]["x.story"] == "😀" * 20_000


def test_the_case_report_finds_its_stars_again_and_owns_up_to_a_lost_one(show):
    def star(tab):
        return json.loads(json.loads(tab.panels["verdicts"])[0]["props"]["data-actions"])[0]["item"]

    chain = star(show("(x)-->(y)-->(z)", match={"in_order": True, "within": "2h"}, inspect={"selected": 1}))
    lost = chain | {"key": "gone", "names": "p · q"}
    case = {"title": "T", "starred": [chain, lost, 3], "notes": {chain["key"]: "<i>why</i>"}}
    report = show("(x)", case=case).export("case").text
    for text in (
        "No. 2, score 170",
        "&lt;i&gt;why",
        "all within 2h",
        "2 rows over 1 h",
        "no longer finds it",
    ):
        assert text in report


def test_a_large_match_s_card_names_what_differs():
    hub = pl.DataFrame({"source": "hub", "target": list("abcdef"), "weight": [32, 16, 8, 4, 2, 1]})
    matches = graphlode.load(hub).match("(h)-->(p), (h)-->(q), (h)-->(r), (h)-->(s)").matches
    assert difference(matches, 0) is None
    assert difference(matches, 1) == ({"e": "e"}, "in place of d; the rest as in no. 1")


def as_windows_reads(line):
    """The one argument that is left after cmd.exe and the C runtime have read it, by their rules."""
    passed, quoted, letters = "", False, iter(line)
    for letter in letters:
        quoted ^= letter == '"'
        assert quoted or letter not in "<>|&()", "cmd.exe would act on it"
        assert letter != "%", "cmd.exe might expand a variable"
        passed += next(letters) if letter == "^" and not quoted else letter
    word, quoted = "", False
    tokens = re.findall(r'\\+"|.', passed)
    while tokens:
        token = tokens.pop(0)
        slashes = len(token) - 1
        if not token.endswith('"'):
            assert quoted or token != " ", "the word would be split"
            word += token
        elif slashes % 2 or (quoted and tokens[:1] == ['"'] and tokens.pop(0)):
            word += "\\" * (slashes // 2) + '"'
        else:
            word, quoted = word + "\\" * (slashes // 2), not quoted
    return word


@pytest.mark.parametrize(
    "word",
    ["(a)-->(b)", '(a {id: "x & y"})<--(b)', "%PATH% % 2", "C:\\my files\\", 'a\\"%b', "a^b|c", "", "-k"],
)
def test_a_copied_command_survives_the_windows_command_prompt(word):
    assert as_windows_reads(for_command_prompt(word)) == word
