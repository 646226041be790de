from typing import Any

import click

from graphlode import Control, Network, Result, parse_pattern
from graphlode_app.cli.answers import (
    match_lines,
    query_options,
    row_lines,
    timeout_option,
    warn_if_incomplete,
)
from graphlode_app.cli.cluster import cluster_option
from graphlode_app.cli.output import show, show_json, tell, warn
from graphlode_app.cli.sources import NetworkCommand, Source, json_option, source_argument


@click.command("match", cls=NetworkCommand)
@source_argument
@click.argument("pattern")
@click.option(
    "-k", type=int, metavar="N", help="How many matches, up to 10,000. Without it, LIMIT or else 10."
)
@query_options
@click.option("--disjoint", is_flag=True, help="Let no two matches share an unpinned node.")
@timeout_option
@json_option
@cluster_option
def command(
    source: Source, pattern: str, k: int | None, d: int, timeout: float | None, as_json: bool, **options: Any
) -> None:
    """Find the K strongest places where PATTERN occurs in SOURCE, exactly.

    \b
    graphlode match paper-example "(a:A)--(b:A)--(c:A)--(d:B)" -k 2
    graphlode match payments "(a)-->(b)-->(c)-->(a)" --in-order --within 2h
    """
    parse_pattern(pattern)  # A slip of the hand should not wait for a large file to load.

    def search(network: Network, control: Control) -> tuple[Result, list[str], bool]:
        control.report("Searching")
        result = network.match(pattern, k, d, timeout=timeout, control=control, **options)
        is_log = network.info()["time"] is not None
        if result.matches or not result.complete:
            return result, [], is_log
        cause = network.explain_empty(pattern, **options)
        remedies = [each.message for each in network.loosen(pattern, **options)]
        return result, [f"No match. {cause['message']}" if cause else "No match.", *remedies], is_log

    result, why_empty, is_log = source.ask(search)
    warn(*result.warnings)
    if as_json:
        show_json(result.to_dict())
        for line in why_empty:
            tell(line)
    else:
        if is_log or result.events:
            tell(_what_is_ranked(result))
        if not result.matches:
            show(why_empty or ["No match so far."])
        else:
            show(row_lines(result.columns, result.rows) if result.columns else match_lines(result.matches))
    warn_if_incomplete(result.complete)


def _what_is_ranked(result: Result) -> str:
    if not result.events:
        return "Ranking totals: the rows between two nodes are added up. For single rows, give --events."
    because = (
        f", since {result.events_column} differs among the rows of an edge" if result.events_column else ""
    )
    return f"Ranking single events{because}."
