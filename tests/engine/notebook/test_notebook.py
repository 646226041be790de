"""Pictures, progress and the app, as a notebook or a terminal meets them."""

import pickle
import subprocess
import sys
import threading
import time
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.parse import parse_qs, urlsplit
from urllib.request import ProxyHandler, Request, build_opener
from xml.etree import ElementTree

import nbformat
import polars as pl
import pytest
from nbclient import NotebookClient

import graphlode
from graphlode import Control, PatternError, QueryError
from graphlode.notebook import progress

EXAMPLE = Path(__file__).resolve().parents[3] / "docs" / "example.ipynb"
SLOW_CALL = """
import time
from graphlode.notebook.progress import with_progress
with_progress(lambda control: (control.report("Sorting", 0.5), time.sleep(1.5))[1])()
"""


def texts_in(html):
    """The markup must be well formed for this to work."""
    return [text for text in ElementTree.fromstring(html.replace("<br>", "<br/>")).itertext() if text]


def test_the_example_notebook_runs_in_a_kernel_and_draws():
    notebook, sent = nbformat.read(EXAMPLE, 4), []
    notebook.cells += [nbformat.v4.new_code_cell(code) for code in (SLOW_CALL, "app.stop()\napp.running")]

    class Recording(NotebookClient):
        def process_message(self, message, *rest):
            sent.append(message["content"].get("data", {}).get("text/html", ""))
            return super().process_message(message, *rest)

    Recording(notebook, timeout=600).execute()
    shown = {
        cell.source.splitlines()[-1]: [output["data"] for output in cell.outputs if "data" in output][-1]
        for cell in notebook.cells
        if cell.cell_type == "code"
    }
    assert [shown[line]["text/html"].count("<svg") for line in ("network", "result", "result[0]")] == [
        1,
        3,
        1,
    ]
    assert (
        '<iframe title="Graphlode" src="http://127.0.0.1:' in shown["app = network.show(ring)"]["text/html"]
    )
    assert shown["app.running"]["text/plain"] == "False"
    assert any('<progress value="0.500">' in html and "Sorting" in html for html in sent)
    assert shown[SLOW_CALL.splitlines()[-1]]["text/html"] == ""


def test_users_text_stays_text_in_pictures_and_tables():
    hostile = '<b onclick="x">&'
    nodes = pl.DataFrame({"id": ["a", "b"], "type": hostile, "name": [hostile, "$1 and $2\x00"]})
    network = graphlode.load(pl.DataFrame({"source": ["a"], "target": "b", "label": hostile}), nodes)
    result = network.match("(a)-->(b)")
    for value in (network, result, result[0]):
        assert hostile in texts_in(value._repr_html_()) and "$" not in value._repr_html_()


def test_what_is_shown_stays_small_however_much_was_found():
    network = graphlode.load("baseball")
    result = network.match("(a)--(b)--(c)--(d)", k=10_000)
    assert max(len(repr(value)) for value in (network, result)) < 100
    assert max(len(value._repr_html_()) for value in (network, result)) < 30_000
    assert "The first 10 of 10,000 rows." in texts_in(result._repr_html_())
    assert texts_in(network.match("(a:School)-->(b:School)")._repr_html_()) == ["Result: 0 matches"]


@pytest.mark.parametrize(
    ("method", "question"),
    [
        ("match", "(a:A)--(b)"),
        ("match", "(a:B)--(b:B)"),
        ("near", "(a:A)--(b:B)--(c:B)--(a)"),
        ("like", ["3", "4"]),
        ("connect", ["3", "5"]),
        ("count", "(a)--(b) RETURN a, count(*)"),
    ],
)
def test_every_answer_is_a_true_sequence_that_prints_short_and_becomes_a_frame(method, question):
    answer = getattr(graphlode.load("paper-example"), method)(question)
    assert answer and len(repr(answer)) < 80 and texts_in(answer._repr_html_())[0] in repr(answer)
    assert list(answer) == [answer[place] for place in range(len(answer))] == list(answer[:])
    assert (len(answer) == 0) == (question == "(a:B)--(b:B)")
    table, frame = answer.to_polars(), answer.to_pandas()
    assert (table.height, table.columns) == (len(answer), list(frame.columns)) and len(frame) == len(answer)
    assert list(pickle.loads(pickle.dumps(answer))) == list(answer)


def test_a_picture_shows_what_a_near_match_lacks_and_the_zone_of_its_times():
    near = graphlode.load("paper-example").near("(a:A)--(b:B)--(c:B)--(a)")[0]
    assert texts_in(near._repr_html_()).count("missing") == len(near.missing) == 1
    log = graphlode.load(pl.DataFrame({"source": ["a"], "target": "b", "time": "2024-03-01T10:30+01:00"}))
    texts = texts_in(log.match("(a)-->(b)", events=True)[0]._repr_html_())
    assert {"#1, score 1 (times in UTC)", "2024-03-01 09:30"} <= set(texts)


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.0)
    monkeypatch.setattr(progress, "_POLL_SECONDS", 0.01)
    return lambda: monkeypatch.setattr(sys.stderr, "isatty", lambda: True)


@progress.with_progress
def sort(*, control=None):
    if control is not None:
        control.report("Sorting", 0.5)
    time.sleep(0.2)
    return "sorted"


def test_progress_is_shown_only_to_someone_who_is_watching(terminal, capsys, monkeypatch):
    assert (sort(), capsys.readouterr().err) == ("sorted", "")
    terminal()
    assert (sort(control=Control()), capsys.readouterr().err) == ("sorted", "")
    assert sort() == "sorted"
    *shown, last = capsys.readouterr().err.strip("\r").split("\r")
    assert "[0 s] Sorting 50%" in shown and last.isspace()
    with pytest.raises(PatternError):
        graphlode.load("paper-example").match("(a:Nothing)")
    monkeypatch.setenv("GRAPHLODE_PROGRESS", "0")
    capsys.readouterr()
    assert (sort(), capsys.readouterr().err) == ("sorted", "")


def test_an_interrupt_stops_the_work(terminal, monkeypatch):
    ended = threading.Event()

    @progress.with_progress
    def endless(*, control):
        while not control.stopped:
            time.sleep(0.01)
        ended.set()

    def interrupt(*_):
        raise KeyboardInterrupt

    terminal()
    monkeypatch.setattr(progress.TerminalLine, "show", interrupt)
    with pytest.raises(KeyboardInterrupt):
        endless()
    assert ended.wait(10)


def test_show_serves_the_network_behind_the_guard_until_it_is_stopped(monkeypatch):
    opened, fetch = threading.Event(), build_opener(ProxyHandler({})).open
    monkeypatch.setattr("webbrowser.open", lambda _url: opened.set())
    network = graphlode.load(pl.DataFrame({"source": ["a"], "target": ["b"]}))
    with network.show('(a {id: "a"})-->(b) WHERE a.name <> "#&+"') as app:
        assert opened.wait(10) and b"Graphlode" in fetch(app.url).read()
        assert parse_qs(urlsplit(app.url).fragment)["pattern"] == [
            '(a {id: "a"})-->(b) WHERE a.name <> "#&+"'
        ]
        with pytest.raises(HTTPError):
            fetch(Request(app.url, headers={"Host": "elsewhere.example"}))
    with pytest.raises(URLError):
        fetch(app.url)


@pytest.mark.parametrize(
    ("options", "error"),
    [({"pattern": "(a"}, PatternError), ({"where": "inline"}, QueryError), ({"port": -1}, QueryError)],
)
def test_show_refuses_bad_input_before_it_serves(options, error):
    with pytest.raises(error):
        graphlode.load("paper-example").show(**options)


def test_importing_graphlode_imports_neither_dash_nor_ipython():
    program = "import sys, graphlode; sys.exit(bool({'dash', 'IPython', 'graphlode_app'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
