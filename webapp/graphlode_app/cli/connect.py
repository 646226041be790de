from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from graphlode import Connection
from graphlode_app.cli.answers import edge_row, range_options
from graphlode_app.cli.output import show, show_json, table, warn
from graphlode_app.cli.sources import NetworkCommand, Source, json_option, source_argument


@click.command("connect", cls=NetworkCommand)
@source_argument
@click.argument("ids", metavar="ID ID...", nargs=-1, required=True)
@click.option("--budget", type=int, default=15, show_default=True, help="The most nodes in the answer.")
@click.option(
    "--smallest", is_flag=True, help="Show only the strongest tree and a few paths nearly as strong."
)
@click.option(
    "--in-order",
    is_flag=True,
    help="Keep to paths that follow their rows forward in time, from the first ID to the last.",
)
@click.option("--allow-ties", is_flag=True, help="With --in-order, let a row follow one with the same time.")
@click.option(
    "--witnesses",
    metavar="COLUMN",
    help="What counts the evidence for an edge: a numeric edge column, weight or equal. "
    "[default: weight, or equal if one is negative]",
)
@click.option("--exclude", multiple=True, metavar="ID", help="Leave out a node. Repeatable.")
@click.option(
    "--exclude-type", "exclude_types", multiple=True, metavar="NAME", help="Leave out a type. Repeatable."
)
@click.option(
    "--exclude-label", "exclude_labels", multiple=True, metavar="NAME", help="Leave out a label. Repeatable."
)
@range_options
@json_option
def command(source: Source, ids: tuple[str, ...], budget: int, as_json: bool, **options: Any) -> None:
    """Find the small subgraph of SOURCE that best explains how 2 to 10 entities are related.

    An ID may also be a name that only one node has.

    \b
    graphlode connect baseball "Babe Ruth" "Derek Jeter" --budget 8
    """
    connection = source.ask(lambda network, control: network.connect(ids, budget, control=control, **options))
    if as_json:
        show_json(connection.to_dict())
    else:
        show(_lines(connection))
    if connection.stats["backbone_shortened"]:
        warn("The strongest ties need a larger budget, so weaker, shorter ones are shown.")


def _lines(connection: Connection) -> Iterator[str]:
    namesakes = Counter(node.name for node in connection.nodes)
    names = {
        node.id: node.name if namesakes[node.name] == 1 else f"{node.name} ({node.id})"
        for node in connection.nodes
    }
    nodes = [
        [node.role, node.name, node.type, "" if node.id == node.name else node.id]
        for node in connection.nodes
    ]
    edges = table([edge_row(edge, names) for edge in connection.edges], numeric={3})
    sections = {
        "Strongest paths": [path.text for path in connection.paths],
        "Nodes": table(nodes),
        "Backbone": edges[: len(connection.backbone)],
        "Other edges": edges[len(connection.backbone) :],
    }
    for title, lines in sections.items():
        if lines:
            yield title
            yield from ("    " + line for line in lines)
