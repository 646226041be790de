"""What the page says of a network: how it was read, its schema, and questions to start from."""

import graphlode
from graphlode import Example
from graphlode.dicts import JsonObject
from graphlode_app.page.importing.words import in_dialog_words
from graphlode_app.server.networks import Opened
from graphlode_app.ui.palette import type_looks
from graphlode_app.ui.pictures import Picture, PictureEdge, PictureNode, thumbnail
from graphlode_app.ui.pictures.figure import picture_to_dict
from graphlode_app.ui.pictures.schema import schema_picture

ROWS_LISTED = 200


def describe(opened: Opened) -> JsonObject:
    about, info, schema = opened.network.about, opened.info, opened.network.schema()
    prose = {key: getattr(about, key, "") for key in ("description", "weights", "credit")}
    types = sorted(schema["types"], key=lambda kind: -kind["count"])
    relations = schema["relations"][:ROWS_LISTED]
    named = {kind["name"] for kind in types[:ROWS_LISTED]}
    named |= {relation[end] for relation in relations for end in ("source", "target")}
    return prose | {
        "name": opened.name,
        "title": about.title if about else opened.name,
        **{key: info[key] for key in ("nodes", "edges", "edge_rows", "self_loops", "warnings")},
        "notes": [note for note in info["notes"] if note not in prose.values()],
        "said": {text: in_dialog_words(text) for text in (*info["warnings"], *info["notes"])},
        "typeCount": len(types),
        "relationCount": len(schema["relations"]),
        "types": types[:ROWS_LISTED],
        "relations": relations,
        "icons": [(name, type_looks(opened.network)[name]["icon"]) for name in sorted(named)],
        "picture": picture_to_dict(schema_picture(schema, type_looks(opened.network), info["directed"])),
        "starters": [_starter(opened, example) for example in _plain_examples(opened)],
    }


def _plain_examples(opened: Opened) -> list[Example]:
    return [example for example in opened.examples if example.mode == "match"][:6]


def _starter(opened: Opened, example: Example) -> JsonObject:
    pattern = graphlode.parse_pattern(example.pattern)
    nodes = [PictureNode(node.variable, "", "|".join(node.types)) for node in pattern.nodes]
    edges = [PictureEdge(edge.source, edge.target, directed=edge.directed) for edge in pattern.edges]
    return {
        "title": example.title,
        "pattern": example.pattern,
        "options": dict(example.options),
        "thumbnail": thumbnail(Picture(nodes, edges, type_looks(opened.network)), 84, 56),
    }
