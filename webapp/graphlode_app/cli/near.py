from functools import partial
from typing import Any

import click

from graphlode import Control, NearMatch, NearResult, Network, parse_pattern
from graphlode_app.cli.answers import k_option, match_lines, range_options
from graphlode_app.cli.output import show, show_json, tell, warn
from graphlode_app.cli.sources import NetworkCommand, Source, json_option, source_argument


def _refuse_events(_context: click.Context, option: click.Parameter, given: object) -> None:
    if given:
        raise click.UsageError(
            f"Near match works on totals, and {option.opts[0]} needs events. Use match: where it finds "
            "nothing, it says how little a threshold or the span has to be loosened."
        )


_event_option = partial(click.option, hidden=True, expose_value=False, callback=_refuse_events)


@click.command("near", cls=NetworkCommand)
@source_argument
@click.argument("pattern")
@k_option
@click.option(
    "--closest", is_flag=True, help="After missing edges, rank by how short and strong their bridges are."
)
@click.option(
    "--require", multiple=True, metavar="VARIABLE", help="Name an edge that may not be missing. Repeatable."
)
@click.option("--lowest", is_flag=True, help="Among equally close matches, rank the lowest scores first.")
@click.option(
    "--measure", default="weight", show_default=True, metavar="NAME", help="What to score by, as for match."
)
@click.option(
    "--similarity",
    default="full",
    show_default=True,
    metavar="full|low-rank",
    help="What guides the approximate search.",
)
@click.option(
    "--timeout",
    type=float,
    metavar="S",
    help="Give the exact search S seconds instead of about 2; inf for no limit.",
)
@range_options
@_event_option("--events", is_flag=True)
@_event_option("--in-order", is_flag=True)
@_event_option("--within")
@json_option
def command(source: Source, pattern: str, k: int, as_json: bool, **options: Any) -> None:
    """Find the K closest things to PATTERN in SOURCE: those that miss the fewest edges come first.

    \b
    graphlode near paper-example "(a:A)--(b:B)--(c:B)--(a)" -k 1
    """
    parse_pattern(pattern)  # A slip of the hand should not wait for a large file to load.

    def search(network: Network, control: Control) -> tuple[NearResult, list[str]]:
        control.report("Searching")
        result = network.near(pattern, k, control=control, **options)
        if as_json or not result.complete or any(not match.gaps for match in result.matches):
            return result, []
        kept = {name: options[name] for name in ("measure", "since", "until") if options[name] is not None}
        return result, [offer.message for offer in network.loosen(pattern, control=control, **kept)]

    result, offers = source.ask(search)
    if as_json:
        show_json(result.to_dict())
    elif result.matches:
        show(match_lines(result.matches, _remarks))
    else:
        show([f"No near match. {result.note}" if result.complete else "No near match so far."])
    warn(*result.warnings)
    for offer in offers:
        tell(f"Exact matches: {offer}.")
    if result.approximate:
        tell(result.note if result.complete else f"Warning: {result.note} A longer --timeout may settle it.")


def _remarks(match: NearMatch) -> list[str]:
    lines = []
    for gap in match.gaps:
        source, target = (f"({variable}) {match.names[variable]}" for variable in (gap.source, gap.target))
        lines.append(f"missing: {source} to {target}, {gap.summary}")
    return [*lines, match.summary + (" (approximate)" if match.approximate else "")]
