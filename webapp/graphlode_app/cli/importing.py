import click

from graphlode import Library
from graphlode_app.cli.info import describe
from graphlode_app.cli.sources import NetworkCommand, Source, json_option


@click.command("import", cls=NetworkCommand)
@click.argument("data", metavar="FILE...", nargs=-1, required=True)
@click.option("--name", required=True, metavar="NAME", help="What to call the network.")
@click.option("--replace", is_flag=True, help="Replace a stored network of that name.")
@json_option
def command(source: Source, name: str, replace: bool, as_json: bool) -> None:
    """Read the files as one network, and store it with its indexes in the library.

    The library is in your data folder, or in GRAPHLODE_HOME. An import that fails leaves it as it was.
    """
    library = Library()
    library.check_name(name, replace=replace)
    stored = source.ask(lambda network, control: library.add(network, name, replace=replace, control=control))
    describe(stored, as_json)
