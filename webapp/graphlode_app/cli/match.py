from typing import Any

import click

from graphlode import Control, Network, Result, parse_pattern
from graphlode_app.cli.answers import k_option, match_lines, timeout_option, warn_if_incomplete
from graphlode_app.cli.output import show, show_json
from graphlode_app.cli.sources import NetworkCommand, Source, json_option, source_argument


@click.command("match", cls=NetworkCommand)
@source_argument
@click.argument("pattern")
@k_option
@click.option(
    "-d",
    type=int,
    metavar="N",
    default=2,
    show_default=True,
    help="The index's depth, 1 to 3. It never changes a score.",
)
@click.option("--lowest", is_flag=True, help="Rank the lowest scores first.")
@click.option(
    "--aggregate", default="sum", show_default=True, metavar="sum|min|product", help="How edges make a score."
)
@click.option("--induced", is_flag=True, help="Allow no edges among the nodes but the pattern's.")
@click.option("--all-mappings", is_flag=True, help="List each mapping of a symmetric pattern.")
@click.option("--disjoint", is_flag=True, help="Let no two matches share an unpinned node.")
@click.option(
    "--measure",
    default="weight",
    show_default=True,
    metavar="NAME",
    help="What to rank by: weight, percentile, rarity, surprise or a numeric edge column.",
)
@timeout_option
@json_option
def command(
    source: Source, pattern: str, k: int, d: int, timeout: float | None, as_json: bool, **ranking: Any
) -> None:
    """Find the K strongest places where PATTERN occurs in SOURCE, exactly.

    \b
    graphlode match paper-example "(a:A)--(b:A)--(c:A)--(d:B)" -k 2
    """
    parse_pattern(pattern)  # A slip of the hand should not wait for a large file to load.

    def search(network: Network, control: Control) -> tuple[Result, str]:
        control.report("Searching")
        result = network.match(pattern, k, d, timeout=timeout, control=control, **ranking)
        if as_json or result.matches or not result.complete:
            return result, ""
        cause = network.explain_empty(pattern, **ranking)
        return result, cause["message"] if cause else ""

    result, cause = source.ask(search)
    if as_json:
        show_json(result.to_dict())
    elif result.matches:
        show(match_lines(result.matches))
    else:
        show([f"No match. {cause}".strip() if result.complete else "No match so far."])
    warn_if_incomplete(result.complete)
