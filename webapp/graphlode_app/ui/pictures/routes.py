"""The route that draws a picture, which the browser sends back with its size and theme."""

import json
import math
import re
from functools import lru_cache
from typing import Any, get_args

from dash import Dash
from flask import Response, request

from graphlode import GraphlodeError
from graphlode.dicts import JsonObject
from graphlode_app.server.replies import body, refusing_routes
from graphlode_app.ui.pictures.canvas import elements
from graphlode_app.ui.pictures.marks import THEMES
from graphlode_app.ui.pictures.model import Fact, Kind, Picture, PictureEdge, PictureNode, Role
from graphlode_app.ui.pictures.svg import drawing

MAX_NODES, MAX_EDGES = 400, 2000
_SMALLEST, _LARGEST = 200, 4000
_LONGEST_KEPT = 20_000


def install(app: Dash) -> None:
    routes = refusing_routes("pictures")
    routes.post("")(_draw_requested)
    app.server.register_blueprint(routes)


def _draw_requested() -> Response:
    width, height = (
        min(max(request.args.get(side, 600, type=int), _SMALLEST), _LARGEST) for side in ("width", "height")
    )
    theme, is_live = "dark" if request.args.get("theme") == "dark" else "light", "live" in request.args
    text = json.dumps(body())
    drawn = (_drawn if len(text) < _LONGEST_KEPT else _drawn.__wrapped__)(text, width, height, theme, is_live)
    return Response(drawn, mimetype="application/json" if is_live else "image/svg+xml")


@lru_cache(256)  # Many edits leave the best match as it was, and an undo brings one back.
def _drawn(text: str, width: int, height: int, theme: str, is_live: bool) -> str:
    try:
        picture = picture_from_dict(json.loads(text))
    except ValueError as error:
        raise GraphlodeError(str(error)) from error
    drawn = drawing(picture, width, height, theme)
    if not is_live:
        return drawn.svg
    size = {"width": round(drawn.size.real), "height": round(drawn.size.imag), "top": drawn.top}
    return json.dumps({"svg": drawn.svg, "elements": elements(picture, drawn.scene, THEMES[theme]), **size})


def picture_from_dict(plain: Any) -> Picture:
    """Raises ValueError unless every field is one that can be drawn."""
    try:
        picture = Picture(
            **plain
            | {
                "nodes": [PictureNode(**_with_facts(node)) for node in plain["nodes"]],
                "edges": [PictureEdge(**_with_facts(edge)) for edge in plain["edges"]],
            }
        )
        sound = _is_sound(picture)
    except (TypeError, KeyError, AttributeError, OverflowError):
        sound = False
    if not sound:
        raise ValueError("This is not a picture.")
    if len(picture.nodes) > MAX_NODES or len(picture.edges) > MAX_EDGES:
        raise ValueError(f"A picture holds up to {MAX_NODES} nodes and {MAX_EDGES:,} edges.")
    return picture


def _with_facts(part: JsonObject) -> JsonObject:
    return part | {"facts": tuple(Fact(*fact) for fact in part.get("facts", ()))}


def _is_sound(picture: Picture) -> bool:
    nodes, edges, looks = picture.nodes, picture.edges, [picture.look(node.type) for node in picture.nodes]
    texts = [picture.title, picture.weight_title, *(look.shape for look in looks)]
    texts += [text for node in nodes for text in (node.key, node.name, node.type, node.tag, node.note)]
    texts += [text for edge in edges for text in (edge.key, edge.note, edge.time, edge.label or "")]
    texts += [text for fact in picture.facts() for text in fact[:2]]
    places = [node.position for node in nodes if node.position]
    numbers = [number for edge in edges for number in (edge.weight, edge.strength) if number is not None]
    return (
        all(isinstance(text, str) for text in texts)
        and all(len(place) == 2 and abs(complex(*place)) < 1e12 for place in places)
        and all(map(math.isfinite, [*numbers, *(picture.weight_range or ())]))
        and all(re.fullmatch("#[0-9a-fA-F]{6}", look.color) for look in looks)
        and {node.role for node in nodes} <= set(get_args(Role))
        and {edge.kind for edge in edges} <= set(get_args(Kind))
        and {end for edge in edges for end in (edge.source, edge.target)} <= {node.key for node in nodes}
    )
