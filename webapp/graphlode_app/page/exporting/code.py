"""What a tab asked, as Python and as a command line."""

import inspect
import json
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from graphlode import GraphlodeError, Library, Network
from graphlode.dicts import Keywords
from graphlode_app.page.exporting.quoting import command_line
from graphlode_app.page.view import View
from graphlode_app.server.networks import RMAT_SIZES, Origin

_PRINT_MATCHES = "for match in result.matches:\n    print(match.rank, match.score, match.names)"
_PRINT_PATHS = "for path in result.paths:\n    print(path.text)"


def as_python(view: View, source: Origin | None) -> str:
    """`source` is how the network was named at start, when it is that one."""
    data, options = _data_and_options(view, source)
    if source is None and data in RMAT_SIZES:
        opening = f"graphlode.rmat({RMAT_SIZES[data]:_})"
    else:
        opening = _python_call("graphlode.load", [data], options)
    asking = _python_call(f"network.{view.mode.name}", list(view.asked.arguments), changed_keywords(view))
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
    settings = changed_keywords(view) | options
    flags = [word for name, value in settings.items() for word in _flags(view.mode.name, name, value)]
    is_ambiguous = any(argument.startswith("-") for argument in arguments)
    commands.append(
        ["graphlode", view.mode.name, *(flags + ["--"] + arguments if is_ambiguous else arguments + flags)]
    )
    return " && ".join(map(command_line, commands))


def changed_keywords(view: View) -> Keywords:
    parameters = inspect.signature(getattr(Network, view.mode.name)).parameters
    return {
        name: value
        for name, value in view.asked.keywords.items()
        if name == "k" or (value != parameters[name].default and value not in ([], {}, ()))
    }


def literal(value: Any) -> str:
    if isinstance(value, str):
        # JSON's escapes are Python's too, and it quotes as most Python is written.
        return repr(value) if '"' in value else json.dumps(value, ensure_ascii=False)
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{literal(key)}: {literal(held)}" for key, held in value.items()) + "}"
    return repr(value)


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


def _python_call(function: str, arguments: list[Any], keywords: Keywords) -> str:
    parts = [*map(literal, arguments), *(f"{name}={literal(value)}" for name, value in keywords.items())]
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
