"""Fails when a command or an option is missing from docs/command-line.md, or lacks its help."""

import re
from pathlib import Path

import click
import pytest

from graphlode_app.cli import COMMANDS, commands
from graphlode_app.cli.sources import ReadingOption

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")
SECTIONS = dict(part.partition("\n")[::2] for part in PAGE.split("\n## ")[1:])


def command_named(name):
    return commands.get_command(click.Context(commands), name)


def options_of(command):
    parts = [command, *getattr(command, "commands", {}).values()]
    return [option for part in parts for option in part.params if isinstance(option, click.Option)]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_and_its_options_are_documented(name):
    command, section = command_named(name), SECTIONS[f"graphlode {name}"]
    assert command.help
    for subcommand in getattr(command, "commands", ()):
        assert f"graphlode {name} {subcommand}" in section
    for option in options_of(command):
        assert option.help, option.opts
        text = SECTIONS["Reading options"] if isinstance(option, ReadingOption) else section
        for flag in option.opts + option.secondary_opts:
            assert re.search(f"`{flag}[` ]", text), f"{flag} of {name} is not in docs/command-line.md"


@pytest.mark.parametrize(
    "title", [title for title in SECTIONS if title.startswith(("graphlode ", "Reading"))]
)
def test_what_is_documented_exists(title):
    command = command_named(title.removeprefix("graphlode ") if title.startswith("graphlode ") else "info")
    flags = {flag for option in options_of(command) for flag in option.opts + option.secondary_opts}
    assert set(re.findall(r"^\| `(-[\w-]+)", SECTIONS[title], flags=re.MULTILINE)) <= flags
