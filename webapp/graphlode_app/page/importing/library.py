"""The library, for the page: list, describe, rename, delete and export."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from flask import Blueprint, Response, jsonify

from graphlode import GraphlodeError, Network
from graphlode_app.page.importing.about import describe
from graphlode_app.page.importing.imports import free_name
from graphlode_app.server.networks import Networks
from graphlode_app.server.replies import download, field, refusing_routes

EXPORT_FORMATS = ("zip", "graphml")


def library_routes(networks: Networks) -> Blueprint:
    routes = refusing_routes("library")

    @routes.get("")
    def listed() -> Response:
        return jsonify(networks=networks.library.list())

    @routes.post("/about")
    def about() -> Response:
        return jsonify(describe(networks.awaited(field("name", str))))

    @routes.post("/rename")
    def rename() -> Response:
        name, new_name = field("name", str), free_name(networks, field("to", str), replace=True)
        networks.library.rename(name, new_name)
        networks.forget(name)
        networks.forget(new_name)
        return jsonify(name=new_name)

    @routes.post("/delete")
    def delete() -> tuple[str, int]:
        networks.library.delete(field("name", str))
        networks.forget(field("name", str))
        return "", 204

    @routes.post("/export")
    def export() -> Response:
        name, extension = field("name", str), field("format", str)
        if extension not in EXPORT_FORMATS:
            raise GraphlodeError(f"A network is exported as {' or '.join(EXPORT_FORMATS)}.")
        pieces = _exported(networks.get(name), extension)
        next(pieces)  # Writes the file now, while a failure can still be answered with its message.
        return download(pieces, name, extension)

    return routes


def _exported(network: Network, extension: str) -> Iterator[bytes]:
    with tempfile.TemporaryDirectory(prefix="graphlode-export-") as folder:
        path = Path(folder, f"network.{extension}")
        network.export(path)
        yield b""
        with path.open("rb") as file:
            while piece := file.read(2**20):
                yield piece
