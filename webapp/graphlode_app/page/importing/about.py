"""What the page says of a network: how it was read, its schema, and questions to start from."""

from typing import TypedDict

import graphlode
from graphlode import Example
from graphlode.dicts import JsonObject, Keywords
from graphlode.guidance.schema import RelationSchema, TypeSchema
from graphlode_app.page.importing.words import in_dialog_words
from graphlode_app.server.networks import Opened
from graphlode_app.ui.palette import type_looks
from graphlode_app.ui.pictures import Picture, PictureEdge, PictureNode, thumbnail
from graphlode_app.ui.pictures.figure import picture_to_dict
from graphlode_app.ui.pictures.schema import schema_picture

ROWS_LISTED = 200
_STARTERS = 6


class Starter(TypedDict):
    title: str
    pattern: str
    options: Keywords
    thumbnail: str


class Description(TypedDict):
    name: str
    title: str
    description: str
    weights: str
    credit: str
    nodes: int
    edges: int
    edge_rows: int
    self_loops: int
    warnings: list[str]
    notes: list[str]
    said: dict[str, str]
    """Each warning and note in the dialog's words."""
    typeCount: int
    relationCount: int
    types: list[TypeSchema]
    """Only the largest, like `relations`."""
    relations: list[RelationSchema]
    icons: list[tuple[str, str]]
    picture: JsonObject
    starters: list[Starter]


def describe(opened: Opened) -> Description:
    about, info, schema = opened.network.about, opened.info, opened.network.schema()
    description, weights, credit = (about.description, about.weights, about.credit) if about else ("", "", "")
    types = sorted(schema["types"], key=lambda kind: -kind["count"])[:ROWS_LISTED]
    relations, looks = schema["relations"][:ROWS_LISTED], type_looks(opened.network)
    named = {kind["name"] for kind in types}
    named |= {relation[end] for relation in relations for end in ("source", "target")}
    examples = [example for example in opened.examples if example.mode == "match"][:_STARTERS]
    return {
        "name": opened.name,
        "title": opened.title,
        "description": description,
        "weights": weights,
        "credit": credit,
        "nodes": info["nodes"],
        "edges": info["edges"],
        "edge_rows": info["edge_rows"],
        "self_loops": info["self_loops"],
        "warnings": info["warnings"],
        "notes": [note for note in info["notes"] if note not in (description, weights, credit)],
        "said": {text: in_dialog_words(text) for text in (*info["warnings"], *info["notes"])},
        "typeCount": len(schema["types"]),
        "relationCount": len(schema["relations"]),
        "types": types,
        "relations": relations,
        "icons": [(name, looks[name]["icon"]) for name in sorted(named)],
        "picture": picture_to_dict(schema_picture(schema, looks, info["directed"])),
        "starters": [_starter(opened, example) for example in examples],
    }


def _starter(opened: Opened, example: Example) -> Starter:
    pattern = graphlode.parse_pattern(example.pattern)
    nodes = [PictureNode(node.variable, "", "|".join(node.types)) for node in pattern.nodes]
    edges = [PictureEdge(edge.source, edge.target, directed=edge.directed) for edge in pattern.edges]
    return {
        "title": example.title,
        "pattern": example.pattern,
        "options": dict(example.options),
        "thumbnail": thumbnail(Picture(nodes, edges, type_looks(opened.network)), 84, 56),
    }
