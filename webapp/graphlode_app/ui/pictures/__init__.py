"""One picture model for every mode, drawn as SVG: small on cards, large on the page and in exports."""

from graphlode_app.ui.pictures.figure import figure
from graphlode_app.ui.pictures.matches import context_edge, edge_of, match_picture, weight_range
from graphlode_app.ui.pictures.model import Picture, PictureEdge, PictureNode
from graphlode_app.ui.pictures.routes import install
from graphlode_app.ui.pictures.svg import draw, sketch, thumbnail

__all__ = [
    "Picture",
    "PictureEdge",
    "PictureNode",
    "context_edge",
    "draw",
    "edge_of",
    "figure",
    "install",
    "match_picture",
    "sketch",
    "thumbnail",
    "weight_range",
]
