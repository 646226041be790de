from pathlib import Path
from typing import Any

import click

import graphlode
from graphlode_app.cli.export import check_destination, file_argument, replace_option, write
from graphlode_app.cli.output import show
from graphlode_app.cli.watching import watched

PAPER_SIZES = {"G1": 10**3, "G2": 10**4, "G3": 10**5, "G4": 10**6}


def _node_count(context: click.Context, option: click.Parameter, size: str) -> int:
    try:
        return PAPER_SIZES.get(size.upper()) or int(size.replace(",", ""))
    except ValueError:
        raise click.BadParameter(f"{size!r} is neither a whole number nor one of G1 to G4.") from None


@click.command("generate")
@file_argument
@click.option(
    "--size",
    "nodes",
    default="G1",
    show_default=True,
    metavar="N",
    callback=_node_count,
    help="A number of nodes, or a size from the paper: G1, G2, G3 and G4 have 10^3 to 10^6.",
)
@click.option(
    "--edges-per-node", type=int, default=10, show_default=True, metavar="N", help="Edges for each node."
)
@click.option(
    "--types", type=int, default=5, show_default=True, metavar="N", help="Node types, named A, B, ..."
)
@click.option(
    "--skew",
    type=float,
    nargs=4,
    default=(0.45, 0.15, 0.15, 0.25),
    show_default=True,
    metavar="A B C D",
    help="The chance of each quarter of the adjacency matrix.",
)
@click.option(
    "--weights",
    default="uniform",
    show_default=True,
    metavar="KIND",
    help="uniform, equal, one-to-five or heavy-tailed.",
)
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="N", help="Gives the same network again."
)
@replace_option
def command(file: Path, replace: bool, nodes: int, **shape: Any) -> None:
    """Write a random, undirected power-law network (R-MAT) to FILE, which ends in .zip, .graphml or .csv."""
    check_destination(file, replace)
    show(watched(lambda control: write(graphlode.rmat(nodes, control=control, **shape), file, control)))
