"""What the commands that search share: their options, and how matches are written."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime, time
from itertools import islice
from typing import Any, TypeVar

import click

from graphlode import Edge
from graphlode_app.cli.output import number, table, warn

Command = TypeVar("Command", bound=Callable[..., Any])

k_option = click.option(
    "-k", type=int, metavar="N", default=10, show_default=True, help="How many matches, up to 10,000."
)
timeout_option = click.option(
    "--timeout", type=float, metavar="S", help="Stop after S seconds, with the best so far."
)
_QUERY_OPTIONS = (
    click.option(
        "-d",
        type=int,
        metavar="N",
        default=2,
        show_default=True,
        help="The index's depth, 1 to 3. It never changes a score.",
    ),
    click.option("--lowest", is_flag=True, help="Rank the lowest scores first."),
    click.option(
        "--aggregate",
        default="sum",
        show_default=True,
        metavar="sum|mean|min|product",
        help="How edges make a score.",
    ),
    click.option(
        "--measure",
        default="weight",
        show_default=True,
        metavar="NAME",
        help="What to rank by: weight, percentile, rarity, surprise or a numeric edge column.",
    ),
    click.option("--events", is_flag=True, help="Let each edge take one row, and not the total of its rows."),
    click.option("--in-order", is_flag=True, help="Each edge must be later than the one written before it."),
    click.option("--allow-ties", is_flag=True, help="With --in-order, equal times are in order too."),
    click.option(
        "--within",
        metavar="SPAN",
        help="The longest time from a match's first row to its last: 90s, 15m, 2h, 7d or a number of steps.",
    ),
    click.option("--since", metavar="TIME", help="Keep only the rows from this time on."),
    click.option("--until", metavar="TIME", help="Keep only the rows before this time."),
    click.option(
        "--no-shortcuts", is_flag=True, help="Allow no edge between nodes that the pattern leaves apart."
    ),
    click.option("--induced", is_flag=True, help="Allow no edges among the nodes but the pattern's."),
    click.option("--all-mappings", is_flag=True, help="List each mapping of a symmetric pattern."),
    click.option("--all-edges", is_flag=True, help="Make a match of every fitting choice of edges or rows."),
)


def query_options(command: Command) -> Command:
    """The options that `match` and `count` share. Each is a keyword of the method of that name."""
    for option in reversed(_QUERY_OPTIONS):
        command = option(command)
    return command


def range_options(command: Command) -> Command:
    """For the commands that work on totals."""
    since = click.option("--since", metavar="TIME", help="Use only the rows at or after this time.")
    until = click.option("--until", metavar="TIME", help="Use only the rows before this time.")
    return since(until(command))


def edge_row(edge: Edge, names: Mapping[str, str]) -> list[str]:
    """The cells of one edge: its ends as `names` has them by id, its label and weight, and more if known."""
    link = f"-{'' if edge.label is None else f'[{edge.label}]'}-{'>' if edge.directed else ''}"
    measure = "" if edge.measure is None else f"(measure {number(edge.measure)})"
    ends = [names.get(end, end) for end in (edge.source, edge.target)]
    times = " to ".join(cell(moment) for moment in (edge.time, edge.end_time) if moment is not None)
    rows = f"in {edge.rows:,} rows" if edge.rows > 1 else ""
    return [ends[0], link, ends[1], number(edge.weight), measure, f"at {times}" if times else rows]


def cell(value: Any) -> str:
    """A value of a RETURN column or a time. Times are in UTC."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case float():
            return number(value)
        case datetime():
            return str(value.date() if value.time() == time() else value.replace(tzinfo=None))
        case list():
            return f"[{', '.join(map(cell, value))}]"
    return str(value)


def row_lines(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[str]:
    """A table under its columns' names, with numbers aligned right."""
    numeric = {at for row in rows for at, value in enumerate(row) if type(value) in (int, float)}
    return table([columns, *([cell(value) for value in row] for row in rows)], numeric)


def match_lines(
    matches: Sequence[Any], remarks: Callable[[Any], Sequence[str]] = lambda match: ()
) -> Iterator[str]:
    """For each match its rank and score, a line for each edge, and its `remarks`."""
    rows = []
    for match in matches:
        names = {node.id: node.name for node in match.inner}
        names |= {node: f"({variable}) {match.names[variable]}" for variable, node in match.nodes.items()}
        rows += [edge_row(edge, names) for edge in match.edges]
    lines = iter(table(rows, numeric={3}))
    for match in matches:
        yield f"#{match.rank}  score {number(match.score)}"
        alone = [] if match.edges else [f"({variable}) {name}" for variable, name in match.names.items()]
        for line in (*alone, *islice(lines, len(match.edges)), *remarks(match)):
            yield "    " + line


def warn_if_incomplete(complete: bool) -> None:
    if not complete:
        warn("The search was stopped. These are the best so far, and better ones may exist.")
