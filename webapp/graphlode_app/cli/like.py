from collections.abc import Iterator
from typing import Any

import click

from graphlode import LikeMatch, LikeResult, Relationship
from graphlode_app.cli.answers import edge_row, k_option, range_options, timeout_option, warn_if_incomplete
from graphlode_app.cli.output import number, show, show_json, table, tell
from graphlode_app.cli.sources import NetworkCommand, Source, json_option, source_argument

_MOST_PHRASES = 3


def _shares(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, float]:
    shares = {}
    for text in given:
        name, _, share = text.rpartition("=")
        try:
            shares[name] = float(share)
        except ValueError:
            raise click.BadParameter(f"write NAME=SHARE, such as country=0.5, not {text!r}.") from None
    return shares


@click.command("like", cls=NetworkCommand)
@source_argument
@click.argument("ids", metavar="ID ID...", nargs=-1, required=True)
@k_option
@click.option(
    "--drop", nargs=2, multiple=True, metavar="ID ID", help="Leave out the edges between two nodes."
)
@click.option(
    "--drop-edge",
    nargs=3,
    multiple=True,
    metavar="SOURCE TARGET LABEL",
    help='Leave out one edge. Write "" for no label.',
)
@click.option(
    "--feature",
    "weights",
    multiple=True,
    metavar="NAME=SHARE",
    callback=_shares,
    help="Fix a feature's share, from 0 to 1. 0 switches it off.",
)
@click.option("--no-overlap", is_flag=True, help="Let no group use a node of the example.")
@click.option(
    "--disjoint", is_flag=True, help="Let no group share a node with the example or with another group."
)
@click.option(
    "--compare",
    default="relationships",
    show_default=True,
    metavar="relationships|values|both",
    help="What must be alike: how the members are related, their own values, or both.",
)
@timeout_option
@range_options
@json_option
def command(
    source: Source,
    ids: tuple[str, ...],
    k: int,
    drop: tuple[tuple[str, str], ...],
    drop_edge: tuple[tuple[str, str, str], ...],
    no_overlap: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Find the K groups in SOURCE that are related to each other as these nodes are. Give ids or names.

    \b
    graphlode like paper-example 3 4 5 -k 2
    """
    result = source.ask(
        lambda network, control: network.like(
            ids, k, drop=drop + drop_edge, overlap=not no_overlap, control=control, **options
        )
    )
    for note in result.notes:
        tell(f"Note: {note}")
    if as_json:
        show_json(result.to_dict())
    else:
        show(_lines(result))
    warn_if_incomplete(result.complete)


def _lines(result: LikeResult) -> Iterator[str]:
    if result.feature_weights:
        shares = sorted(result.feature_weights.items(), key=lambda pair: -pair[1])
        yield "Feature weights: " + ", ".join(f"{name} {share:.1%}" for name, share in shares)
    yield "Example"
    yield from _edge_lines(result.example)
    for match in result.matches:
        yield f"#{match.rank}  score {number(match.score)} of {len(match.edges)}"
        if match.reasons:
            yield "    Why: " + "; ".join(match.reasons)
        yield from _edge_lines(match)
    if not result.matches and result.complete:
        yield "No other group has the same shape, types and labels. Leave out a node, or an edge with --drop."
    elif not result.matches:
        yield "No group so far."


def _edge_lines(match: LikeMatch) -> list[str]:
    names = {node: match.names[variable] for variable, node in match.nodes.items()}
    rows = []
    for edge, relationships in zip(match.edges, match.relationships, strict=True):
        # The example's weights are its own, which goes without saying.
        told = [each for each in relationships if match.rank or len(each.values) > 1]
        rows.append([*edge_row(edge, names), _phrases(told)])
    members = [
        [match.names[variable], _phrases(values)] for variable, values in match.members.items() if match.rank
    ]
    return ["    " + line for line in (*table(rows, numeric={3}), *(table(members) if members else ()))]


def _phrases(relationships: list[Relationship]) -> str:
    weightiest = relationships[:_MOST_PHRASES]
    agreeing = "; ".join(each.text for each in weightiest if each.agrees)
    differing = ", ".join(each.feature for each in weightiest if not each.agrees)
    return (agreeing + (f" (unlike the example in {differing})" if differing else "")).strip()
