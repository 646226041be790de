"""What the commands that search share: their options, and how matches are written."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import click

from graphlode import Edge
from graphlode_app.cli.output import number, table, tell

k_option = click.option(
    "-k", type=int, metavar="N", default=10, show_default=True, help="How many matches, up to 10,000."
)
timeout_option = click.option(
    "--timeout", type=float, metavar="S", help="Stop after S seconds, with the best so far."
)


def edge_row(edge: Edge, names: Mapping[str, str]) -> list[str]:
    """The cells of one edge: its ends as `names` has them by id, its label, its weight and any measure."""
    link = f"-{'' if edge.label is None else f'[{edge.label}]'}-{'>' if edge.directed else ''}"
    measure = "" if edge.measure is None else f"(measure {number(edge.measure)})"
    ends = [names.get(end, end) for end in (edge.source, edge.target)]
    return [ends[0], link, ends[1], number(edge.weight), measure]


def match_lines(
    matches: Sequence[Any], remarks: Callable[[Any], Sequence[str]] = lambda match: ()
) -> Iterator[str]:
    """For each match its rank and score, a line for each edge, and its `remarks`."""
    rows = []
    for match in matches:
        names = {node: f"({variable}) {match.names[variable]}" for variable, node in match.nodes.items()}
        rows += [edge_row(edge, names) for edge in match.edges]
    lines = iter(table(rows, numeric={3}))
    for match in matches:
        yield f"#{match.rank}  score {number(match.score)}"
        for line in (*islice(lines, len(match.edges)), *remarks(match)):
            yield "    " + line


def warn_if_incomplete(complete: bool) -> None:
    if not complete:
        tell("Warning: The search was stopped. These are the best so far, and better ones may exist.")
