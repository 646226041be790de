"""Runs the examples in README.md and docs/. "Examples in the docs" in docs/development.md has the rules."""

import doctest
import importlib
import re
import shlex
from functools import cache
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import graphlode
from graphlode_app.cli import main

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES = [
    ".".join(path.relative_to(ROOT / folder).with_suffix("").parts).removesuffix(".__init__")
    for folder in ("engine", "webapp")
    for path in sorted((ROOT / folder).rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

bundled = cache(graphlode.load)


def run_page(text, place, capsys):
    namespace = {"__name__": "__main__"}
    for fence in MarkdownIt().parse(text):
        if fence.type != "fence":
            continue
        language, *words = fence.info.split() or [""]
        line = fence.map[0] + 1
        try:
            if files := [word.removeprefix("file=") for word in words if word.startswith("file=")]:
                Path(files[0]).write_text(fence.content, encoding="utf-8")
            elif language == "python":
                run_python(fence.content, namespace, place, line)
            elif language == "console":
                run_console(fence.content, capsys)
            elif language == "cypher":
                run_patterns(fence.content, *words)
        except Exception as error:
            error.add_note(f"In the example at {place}:{line}")
            raise


def run_python(code, namespace, place, line):
    if not code.startswith(">>>"):
        exec(compile("\n" * line + code, place, "exec"), namespace)
        return
    test = doctest.DocTestParser().get_doctest(code, namespace, place, place, line)
    run_doctest(test)
    namespace.update(test.globs)


def run_doctest(test):
    report = []
    outcome = doctest.DocTestRunner(verbose=False, optionflags=FLAGS).run(
        test, out=report.append, clear_globs=False
    )
    assert not outcome.failed, "".join(report)


def run_console(transcript, capsys):
    before, *entries = re.split(r"^\$ ", transcript.replace("\\\n", ""), flags=re.MULTILINE)
    assert entries and not before, "A console example starts with '$ '."
    for entry in entries:
        command, _, expected = entry.partition("\n")
        program, *arguments = shlex.split(command, comments=True)
        assert program == "graphlode", f"Only graphlode is run. Put {command!r} in an sh fence."
        assert arguments and arguments[0] != "serve", "The app would never end. Put it in an sh fence."
        capsys.readouterr()
        status = main(arguments)
        written = capsys.readouterr()
        refused = expected.startswith("Error:")
        assert status == (2 if refused else 0), f"{command}\n{written.err}"
        got = written.err[written.err.find("Error:") :] if refused else written.out
        agrees = doctest.OutputChecker().check_output(expected, got, FLAGS)
        assert agrees or not expected.strip(), f"{command}\nExpected:\n{expected}\nGot:\n{got}"


def run_patterns(text, network=None):
    for pattern in re.split(r"\n\s*\n", text.strip()):
        graphlode.parse_pattern(pattern)
        if network:
            assert bundled(network).match(pattern, k=1).matches, f"No match in {network} for {pattern}"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_examples_of_a_page_work(page, capsys):
    run_page(page.read_text(encoding="utf-8"), str(page), capsys)


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_in_docstrings_work(name):
    tests = [test for test in doctest.DocTestFinder().find(importlib.import_module(name)) if test.examples]
    assert tests
    for test in tests:
        run_doctest(test)


@pytest.mark.parametrize(
    "language, example",
    [
        ("python", "assert 1 == 2"),
        ("python", ">>> 1 + 1\n3"),
        ("console", "$ graphlode info nowhere.csv"),
        ("console", "$ graphlode info paper-example\npaper-example: 14 nodes..."),
        ("console", "$ graphlode info paper-example\nError: ..."),
        ("console", "graphlode info paper-example"),
        ("cypher", "(a)--"),
        ("cypher paper-example", "(a:B)--(b:B)"),
    ],
)
def test_a_wrong_example_is_noticed(language, example, capsys):
    with pytest.raises((AssertionError, graphlode.PatternError)):
        run_page(f"```{language}\n{example}\n```\n", "page.md", capsys)
