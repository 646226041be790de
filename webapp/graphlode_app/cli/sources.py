"""SOURCE and the reading options, which every command that opens a network shares."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import click

import graphlode
from graphlode import Control, Network, ReadOptions
from graphlode.dicts import Keywords
from graphlode_app.cli.output import warn
from graphlode_app.cli.watching import Outcome, watched


@dataclass
class Source:
    """A network that the user has named, with the options to read it by."""

    data: str | list[str] | None
    options: Keywords

    def load(self, control: Control) -> Network:
        return graphlode.load(self.data, control=control, **self.options)

    def ask(self, question: Callable[[Network, Control], Outcome]) -> Outcome:
        """Load the network and ask it. Warnings wait for the answer, so that an error stands alone."""

        def work(control: Control) -> tuple[Network, Outcome]:
            network = self.load(control)
            control.report("Working")
            return network, question(network, control)

        network, answer = watched(work)
        # A stored network's warnings were given when it was imported.
        if isinstance(self.data, list) or Path(str(self.data)).exists():
            warn_of_reading(network)
        return answer


def warn_of_reading(network: Network) -> None:
    warn(*network.info()["warnings"])


class ReadingOption(click.Option):
    """Listed apart in the help, where they would bury a command's own options."""


def _reading_options() -> list[ReadingOption]:
    options = [
        ReadingOption(["--nodes"], metavar="FILE", multiple=True, help="A node table. May be repeated."),
        ReadingOption(
            ["--merge"],
            metavar="RULE",
            help=f"What becomes of repeated rows: {', '.join(graphlode.MERGE_RULES)}. [default: sum]",
        ),
    ]
    for field in fields(ReadOptions):
        flag, about = "--" + field.name.replace("_", "-"), field.metadata
        if field.name == "undirected":
            options.append(ReadingOption([flag], is_flag=True, help=about["help"]))
        elif field.name != "display_name":
            choices = f" One of: {' '.join(about['choices'])}" if about["choices"] else ""
            options.append(ReadingOption([flag], metavar=about["metavar"], help=about["help"] + choices))
    return options


class NetworkCommand(click.Command):
    """Takes the reading options, and hands its first argument to the callback as a `Source`."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self._reading = _reading_options()
        self.params += self._reading

    def invoke(self, ctx: click.Context) -> Any:
        given = {str(option.name): ctx.params.pop(str(option.name)) for option in self._reading}
        options = {name: _listed(value) for name, value in given.items() if value}
        return ctx.invoke(self.callback, Source(_listed(ctx.params.pop("data")), options), **ctx.params)  # type: ignore[arg-type]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        own = [option for option in self.get_params(ctx) if type(option) is click.Option]
        for title, options in (("Options", own), ("Reading options (guessed unless given)", self._reading)):
            with formatter.section(title):
                formatter.write_dl([record for option in options if (record := option.get_help_record(ctx))])


def _listed(value: Any) -> Any:
    """To `load`, a tuple is a file with its own options."""
    if isinstance(value, tuple):
        return value[0] if len(value) == 1 else list(value)
    return value


source_argument = click.argument("data", metavar="SOURCE")
json_option = click.option("--json", "as_json", is_flag=True, help="Write JSON.")
