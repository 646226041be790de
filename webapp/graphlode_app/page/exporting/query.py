"""What a tab asked: in words, as Python and as a command line."""

from __future__ import annotations

import inspect
import json
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from graphlode import GraphlodeError, Library, Network, parse_pattern
from graphlode.dicts import Keywords
from graphlode_app.page.exporting.quoting import command_line
from graphlode_app.page.modes.match import nodes
from graphlode_app.page.parts import name_and_id
from graphlode_app.page.view import View
from graphlode_app.server.networks import RMAT_SIZES, Origin

_WORDS = {
    "k": "the best {}",
    "d": "index depth {}",
    "lowest": "lowest first",
    "disjoint": "no two share an entity",
    "induced": "no edges but those drawn",
    "events": "single events",
    "in_order": "each edge later than the one before it",
    "allow_ties": "equal times allowed",
    "within": "all within {}",
    "since": "from {}",
    "until": "before {}",
}
_AGGREGATES = {"min": "least"}
_PRINT_MATCHES = "for match in result.matches:\n    print(match.rank, match.score, match.names)"
_PRINT_PATHS = "for path in result.paths:\n    print(path.text)"


def describe_query(view: View) -> dict[str, str]:
    about, subject = view.network.about, view.asked.arguments[0]
    facts = {"Network": view.opened.title, "Mode": view.mode.title}
    if view.mode.uses_pattern:
        facts["Pattern"] = subject
    else:
        facts["Entities"] = ", ".join(name_and_id(view.network, str(id)) for id in subject)
    settings = [f"{name} = {_literal(value)}" for name, value in _changed_keywords(view).items()]
    facts["Settings"] = ", ".join(settings)
    facts["Score"] = _score_in_words(view) if view.mode.uses_pattern else ""
    if (view.repeats or view.time) and view.result is not None:
        is_events = getattr(view.result, "events", False)
        facts["Ranked"] = (
            "single events: each edge is one row"
            if is_events
            else "totals: each edge stands for all its rows"
        )
    facts["Complete"] = (
        "yes" if view.complete else "no: the search had not ended, so better answers may exist"
    )
    notes = [note for name in ("notes", "warnings") for note in getattr(view.result, name, ())]
    facts["Note"] = " ".join([getattr(view.result, "note", ""), *notes]).strip()
    facts |= {"Weights": about.weights, "Credit": about.credit} if about else {}
    return {name: text for name, text in facts.items() if text}


def settings_in_words(view: View) -> str:
    """All but those that make the score, which `describe_query` puts in words of their own."""
    words, keywords = [], _changed_keywords(view)
    if "within" in keywords and str(keywords["within"]).replace(".", "").isdecimal():
        keywords["within"] = f"{keywords['within']} {'steps' if view.counts_steps else 'seconds'}"
    for name, value in keywords.items():
        if view.mode.uses_pattern and name in ("measure", "aggregate"):
            continue
        plain = name.replace("_", " ") + ("" if value is True else f": {_literal(value)}")
        words.append(_WORDS[name].format(value) if name in _WORDS and value is not False else plain)
    return "; ".join(words)


def _score_in_words(view: View) -> str:
    measure, aggregate = view.settings.measure, view.settings.aggregate
    if nodes.is_node_measure(measure):
        return nodes.describe(measure)
    returns = parse_pattern(view.drawn or "").returns
    if returns and returns.order:
        return "the pattern's ORDER BY decides the ranking"
    column = view.opened.info.get("weight_column")
    weights = f"weights ({column})" if column and column != "weight" else "weights"
    ranked = weights if measure == "weight" else measure.replace("surprise:", "surprise by ")
    return f"the {_AGGREGATES.get(aggregate, aggregate)} of the edges' {ranked.removeprefix('column:')}"


def as_python(view: View, source: Origin | None) -> str:
    """`source` is how the network was named at start, when it is that one."""
    data, options = _data_and_options(view, source)
    if source is None and data in RMAT_SIZES:
        opening = f"graphlode.rmat({RMAT_SIZES[data]:_})"
    else:
        opening = _python_call("graphlode.load", [data], options)
    asking = _python_call(f"network.{view.mode.name}", list(view.asked.arguments), _changed_keywords(view))
    printing = _PRINT_MATCHES if hasattr(view.result, "matches") else _PRINT_PATHS
    return f"import graphlode\n\nnetwork = {opening}\nresult = {asking}\n{printing}\n"


def as_command(view: View, source: Origin | None) -> str:
    data, options = _data_and_options(view, source)
    commands = []
    if source is None and data in RMAT_SIZES:
        commands.append(
            ["graphlode", "generate", f"{data}.zip", "--size", str(RMAT_SIZES[data]), "--replace"]
        )
        data += ".zip"
    subject = view.asked.arguments[0]
    arguments = [data, *([subject] if isinstance(subject, str) else map(str, subject))]
    settings = _changed_keywords(view) | options
    flags = [word for name, value in settings.items() for word in _flags(view.mode.name, name, value)]
    is_ambiguous = any(argument.startswith("-") for argument in arguments)
    commands.append(
        ["graphlode", view.mode.name, *(flags + ["--"] + arguments if is_ambiguous else arguments + flags)]
    )
    return " && ".join(map(command_line, commands))


def _changed_keywords(view: View) -> Keywords:
    parameters = inspect.signature(getattr(Network, view.mode.name)).parameters
    return {
        name: value
        for name, value in view.asked.keywords.items()
        if name == "k" or (value != parameters[name].default and value not in ([], {}, ()))
    }


def _data_and_options(view: View, source: Origin | None) -> tuple[str, Keywords]:
    if source is None:
        name = view.opened.hidden_name
        if name and name not in RMAT_SIZES and name in Library():
            raise GraphlodeError(
                f"Outside the app, {name!r} names your imported network. Rename that one, and copy again."
            )
        return name or view.network_name, {}

    def whole(name: Any) -> Any:
        """So that what is copied runs in any folder."""
        if isinstance(name, list):
            return list(map(whole, name))
        return str(Path(name).absolute()) if Path(name).is_file() else name

    return whole(source.data), {
        name: whole(value) if name == "nodes" else value for name, value in source.options.items()
    }


def _literal(value: Any) -> str:
    if isinstance(value, str):
        # JSON's escapes are Python's too, and it quotes as most Python is written.
        return repr(value) if '"' in value else json.dumps(value, ensure_ascii=False)
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_literal, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(key)}: {_literal(held)}" for key, held in value.items()) + "}"
    return repr(value)


def _python_call(function: str, arguments: list[Any], keywords: Keywords) -> str:
    parts = [*map(_literal, arguments), *(f"{name}={_literal(value)}" for name, value in keywords.items())]
    if sum(map(len, parts)) < 60:
        return f"{function}({', '.join(parts)})"
    return f"{function}(\n" + "".join(f"    {part},\n" for part in parts) + ")"


def _flags(mode: str, name: str, value: Any) -> Iterator[str]:
    """The command's words for one keyword of its method."""
    parameters = import_module(f"graphlode_app.cli.{mode}").command.params
    flags = {parameter.name: parameter.opts[0] for parameter in parameters}
    match value:
        case bool():
            yield flags[name if value else f"no_{name}"]
        case dict():
            yield from (word for key, share in value.items() for word in (flags[name], f"{key}={share}"))
        case list() | tuple():
            for item in value:
                words = [*map(str, item if isinstance(item, list | tuple) else [item])]
                yield from ("--drop-edge" if name == "drop" and len(words) == 3 else flags[name], *words)
        case _:
            yield from (flags[name], str(value))
