from collections.abc import Iterator
from dataclasses import astuple
from typing import Any

import click

from graphlode import Control, Network, Table, parse_pattern
from graphlode.plurals import counted
from graphlode_app.cli.answers import query_options, row_lines
from graphlode_app.cli.cluster import cluster_option
from graphlode_app.cli.output import show, show_json, tell, warn
from graphlode_app.cli.sources import NetworkCommand, Source, json_option, source_argument


@click.command("count", cls=NetworkCommand)
@source_argument
@click.argument("pattern")
@query_options
@click.option(
    "--null",
    metavar="rewire|times",
    help="Also count in random networks, made by rewiring the edges or by shuffling the times.",
)
@click.option(
    "--samples", type=int, default=100, show_default=True, metavar="N", help="How many random networks."
)
@click.option(
    "--seed",
    type=int,
    default=0,
    show_default=True,
    metavar="N",
    help="The same seed gives the same random networks.",
)
@click.option(
    "-o", "--output", metavar="FILE", help="Write every match, or the groups, to a .csv or .parquet file."
)
@click.option(
    "--timeout", type=float, metavar="S", help="Stop after S seconds, with a lower bound and an estimate."
)
@json_option
@cluster_option
def command(
    source: Source,
    pattern: str,
    null: Any,
    samples: int,
    seed: int,
    output: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Count the matches of PATTERN in SOURCE, and group them as its RETURN says.

    \b
    graphlode count paper-example "(a:A)--(b:A)--(c:A)--(d:B)"
    graphlode count payments "(a)-->(b) RETURN b, count(*) AS n ORDER BY n DESC LIMIT 5"
    """
    parse_pattern(pattern)  # A slip of the hand should not wait for a large file to load.
    if output is not None and null is not None:
        raise click.UsageError("--output and --null cannot be given together", click.get_current_context())

    def ask(network: Network, control: Control) -> tuple[Table, str]:
        if output is None:
            table = network.count(pattern, null=null, samples=samples, seed=seed, control=control, **options)
        else:
            table = network.write_matches(pattern, output, control=control, **options)
        if table.count or not table.complete:
            return table, ""
        cause = network.explain_empty(pattern, **options | {"timeout": None})
        return table, f" {cause['message']}" if cause else ""

    table, why_empty = source.ask(ask)
    warn(*table.warnings)
    if as_json:
        if why_empty:
            tell(f"No match.{why_empty}")
        show_json(table.to_dict())
    else:
        if table.events_column:
            tell(f"Counting single events, since {table.events_column} differs among the rows of an edge.")
        show(_summary(table, why_empty))
        if table.grouped and table.rows and output is None:
            show(["", *row_lines(table.columns, table.rows)])
    if not table.complete:
        advice = " For an estimate of the whole, give --timeout." * (
            options["timeout"] is None and not output
        )
        warn(f"The count was stopped. It is a lower bound, from the matches found so far.{advice}")


def _summary(table: Table, why_empty: str) -> Iterator[str]:
    matches = counted(table.count, "match", "matches")
    yield f"At least {matches}" if not table.complete else f"{matches}.{why_empty}" if why_empty else matches
    if estimate := table.estimate:
        mean, low, high = (f"{float(f'{n:.3g}'):,.0f}" if n < 1e15 else f"{n:.3g}" for n in astuple(estimate))
        yield f"Estimate: about {mean} (95% interval {low} to {high})"
    if null := table.null:
        z = "" if null.z is None else f"z = {null.z:,.1f}, "
        spread = f"mean {null.mean:,.1f}, standard deviation {null.std:,.1f}"
        yield f"In {null.samples:,} random networks: {spread}"
        yield f"{z}p = {null.p:.2g}"
        yield null.kept
