"""The questions that the editor's scripts ask. Plain routes answer sooner than Dash callbacks do."""

from collections.abc import Callable
from inspect import signature
from typing import Any

from flask import Flask, abort, request

from graphlode import GraphlodeError, Network, parse_pattern, pattern_from_dict
from graphlode_app.editor.drawings import Plain, describe, value_text
from graphlode_app.palette import type_looks

_NODES_OFFERED = 12
_RELATION_FIELDS = ("source", "target", "label", "directed", "count", "attributes")


def add_routes(server: Flask, network_of: Callable[[str], Network]) -> None:
    questions: dict[str, Callable[..., Any]] = {
        "schema": _schema,
        "describe": _describe,
        "nodes": _nodes,
        "node": _node,
        "values": _values,
    }

    @server.post("/editor/<name>")
    def answer_editor(name: str) -> Plain:
        question = questions.get(name) or abort(404)
        given = request.get_json()
        try:
            signature(question).bind(**given)
        except TypeError as error:
            abort(400, str(error))
        try:
            return {"answer": question(**given | {"network": network_of(str(given["network"]))})}
        except GraphlodeError as error:
            # Half-typed text is routine, and an error status would fill the browser's console.
            return {"error": str(error)}


def _schema(network: Network) -> Plain:
    schema, looks = network.schema(), type_looks(network)
    return {
        "types": [kind | looks[kind["name"]] for kind in schema["types"]],
        "relations": [
            {field: relation[field] for field in _RELATION_FIELDS} for relation in schema["relations"]
        ],
        "directed": network.info()["directed"],
    }


def _describe(network: Network, text: str = "", drawing: Plain | None = None, count: bool = False) -> Plain:
    return describe(
        network, parse_pattern(text) if drawing is None else pattern_from_dict(drawing), count=count
    )


def _nodes(network: Network, text: str, types: list[str] | None = None) -> list[Plain]:
    looks = type_looks(network)
    return [
        node | {"look": looks[node["type"]]} for node in network.find_nodes(text, types or (), _NODES_OFFERED)
    ]


def _node(network: Network, id: str) -> Plain:
    node = network.node(id)
    return {field: node[field] for field in ("id", "name", "type")}


def _values(network: Network, name: str, edge: bool, types: list[str], text: str, limit: int) -> list[Plain]:
    found = network.attribute_values(name, edge=edge, types=types, text=text, limit=limit)
    return [one | {"value": value_text(one["value"])} for one in found]
