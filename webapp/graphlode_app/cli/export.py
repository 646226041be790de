import warnings
from pathlib import Path

import click

from graphlode import Control, DataError, Network
from graphlode_app.cli.info import size_line
from graphlode_app.cli.output import show, warn
from graphlode_app.cli.sources import NetworkCommand, Source, source_argument

file_argument = click.argument("file", type=click.Path(path_type=Path, dir_okay=False))
replace_option = click.option("--replace", is_flag=True, help="Overwrite files that exist.")


@click.command("export", cls=NetworkCommand)
@source_argument
@file_argument
@replace_option
def command(source: Source, file: Path, replace: bool) -> None:
    """Write the whole of SOURCE to FILE, which ends in .zip, .graphml or .csv.

    A .zip holds two Parquet tables and loads back exactly. NAME.csv holds the rows, and the nodes go beside
    it in NAME.nodes.csv.
    """
    check_destination(file, replace)
    show(source.ask(lambda network, control: write(network, file, control)))


def check_destination(file: Path, replace: bool) -> None:
    for path in _written_files(file):
        if path.exists() and not replace:
            raise DataError(f"{path} exists. Give another name, or --replace to overwrite it.")


def write(network: Network, file: Path, control: Control) -> list[str]:
    """Export a network, and return the lines that say so."""
    control.report(f"Writing {file.name}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        network.export(file)
    warn(*(str(warning.message) for warning in caught))
    return [size_line(network), "Wrote " + " and ".join(map(str, _written_files(file)))]


def _written_files(file: Path) -> list[Path]:
    return [file, file.with_suffix(".nodes.csv")] if file.suffix.lower() == ".csv" else [file]
