"""Writes a picture as SVG that needs no style sheet, script or font file."""

from __future__ import annotations

import base64
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from graphlode_app.ui.pictures import marks
from graphlode_app.ui.pictures.curves import edge_curves
from graphlode_app.ui.pictures.labels import LEADING, Label
from graphlode_app.ui.pictures.layout import Points, arrange, edge_ends, fit
from graphlode_app.ui.pictures.legend import legend
from graphlode_app.ui.pictures.marks import THEMES, Theme
from graphlode_app.ui.pictures.model import Look, Picture, PictureEdge, PictureNode, PlainLook, Role
from graphlode_app.ui.pictures.scene import Scene, compose
from graphlode_app.ui.pictures.text import FONT, escape, number_text, text_element, text_width, wrap

_TITLE_SIZE, _TITLE_HEIGHT = 16, 34
# Inside an image this follows the colour scheme of the page that shows it.
_BOTH_THEMES = (
    "<style>.dark{display:none}"
    "@media(prefers-color-scheme:dark){.dark{display:inline}.light{display:none}}</style>"
)


def thumbnail(picture: Picture, width: int = 132, height: int = 84) -> str:
    """A data URI of the picture's shapes and lines, which follows the page's theme."""
    themed = (f'<g class="{theme}">{sketch(picture, theme, width, height)}</g>' for theme in THEMES)
    document = _document(complex(width, height), _BOTH_THEMES + "".join(themed))
    return "data:image/svg+xml;base64," + base64.b64encode(document.encode()).decode()


def sketch(picture: Picture, theme: str, width: int = 132, height: int = 84) -> str:
    """SVG of the picture's shapes and lines. It holds none of the user's text, so a page may inline it."""
    looks = frozenset((node.type, picture.look(node.type)) for node in picture.nodes)
    return _sketch(tuple(picture.nodes), tuple(picture.edges), looks, picture.scale(), theme, width, height)


@lru_cache(256)  # Each step through the cards, and each report of progress, paints all of them again.
def _sketch(
    nodes: tuple[PictureNode, ...],
    edges: tuple[PictureEdge, ...],
    looks: frozenset[tuple[str, Look]],
    scale: tuple[float, float] | None,
    theme: str,
    width: int,
    height: int,
) -> str:
    plain = {name: PlainLook(color=look.color, shape=look.shape) for name, look in looks}
    picture, colors = Picture(nodes, edges, plain), THEMES[theme]
    places = tuple((node.position, node.role) for node in nodes)
    radius, points, curves = _small_layout(places, tuple(edge_ends(picture)), width, height)
    parts = []
    for edge, curve in zip(picture.edges, curves, strict=True):
        share = marks.strength_share(edge.shown_strength, scale)
        parts.append(marks.edge_mark(curve, edge.kind, edge.directed, share, radius / 14, colors))
    for node, at in zip(picture.nodes, points.tolist(), strict=True):
        parts.append(marks.node_mark(picture.look(node.type), node.role, at, radius, colors))
    return _document(complex(width, height), "".join(parts))


@lru_cache(256)  # The cards of one pattern mostly share one.
def _small_layout(
    places: tuple[tuple[tuple[float, float] | None, Role], ...],
    ends: tuple[tuple[int, int], ...],
    width: int,
    height: int,
) -> tuple[float, Points, list[Points]]:
    nodes = [PictureNode(str(number), "", "", *place) for number, place in enumerate(places)]
    picture = Picture(nodes, [PictureEdge(str(source), str(target)) for source, target in ends], {})
    radius = min(width, height) / (11 if len(nodes) <= 6 else 15 if len(nodes) <= 12 else 22)
    radii = np.array([marks.node_radius(node.role, radius) for node in nodes])
    margin = 1.8 * radius * (1 + 1j)
    box = complex(width, height) - 2 * margin
    points = fit(picture, arrange(picture), margin, box, gap=2.6 * radius, reach=0.7 * width)
    return radius, points, edge_curves(points, radii, list(ends), 1.4 * radius * (1 + 1j))


def draw(picture: Picture, width: int = 720, height: int = 520, theme: str = "light") -> str:
    """The picture with its labels and legend. It is larger than asked when they need the room."""
    return drawing(picture, width, height, theme).svg


class Drawing(NamedTuple):
    svg: str
    scene: Scene
    size: complex
    top: float
    """How far down the scene starts."""


def drawing(picture: Picture, width: int, height: int, theme: str) -> Drawing:
    colors = THEMES[theme]
    key, key_height = legend(picture, width, colors)
    top = _TITLE_HEIGHT if picture.title else 0
    scene = compose(picture, complex(width, max(height - key_height - top, 120)))
    # The title and the legend grow with the picture, so on a screen they keep their size.
    growth = scene.size.real / width
    size = scene.size + 1j * (top + key_height) * growth
    title = "".join(
        text_element(line, complex(width / 2, 20), _TITLE_SIZE, colors.ink, 'font-weight="bold"')
        for line in wrap(picture.title, width - 20, _TITLE_SIZE, bold=True)
    )
    key_place = f"translate(0 {size.imag - key_height * growth:.1f}) scale({growth:.3f})"
    svg = _document(
        size,
        f'<rect class="paper" width="100%" height="100%" fill="{colors.paper}"/>'
        f'<g text-anchor="middle" transform="scale({growth:.3f})">{title}</g>'
        f'<g text-anchor="middle" transform="translate(0 {top * growth:.1f})">'
        f'<g class="graph">{_graph(picture, scene, colors)}</g></g>'
        f'<g class="legend" transform="{key_place}">{key}</g>',
    )
    return Drawing(svg, scene, size, top * growth)


def _document(size: complex, body: str) -> str:
    width, height = round(size.real), round(size.imag)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{FONT}" stroke-linejoin="round">{body}</svg>'
    )


def _graph(picture: Picture, scene: Scene, theme: Theme) -> str:
    names = {node.key: node.name for node in picture.nodes}
    scale = picture.scale()
    lines: list[str] = []
    nodes: list[str] = []
    numbers = []
    for edge, curve, label in zip(picture.edges, scene.curves, scene.edge_labels, strict=True):
        share = marks.strength_share(edge.shown_strength, scale)
        mark = marks.edge_mark(curve, edge.kind, edge.directed, share, scene.edge_zoom, theme)
        reach = marks.stroke(curve, theme.ink, 16, 'class="reach" stroke-opacity="0"')
        key, tip = escape(edge.key), f"<title>{escape(_edge_tip(edge, names))}</title>"
        place, kinds = f"e{len(lines)}", edge.kind + " loop" * (edge.source == edge.target)
        lines.append(f'<g data-edge="{key}" class="{kinds}" data-mark-of="{place}">{tip}{reach}{mark}</g>')
        ink = theme.missing if edge.kind == "missing" else theme.ink
        if label:
            text = _label(label, ink, theme, on_line=True)
            numbers.append(f'<g data-edge-label="{key}" data-label-of="{place}">{tip}{text}</g>')
    for node, at, label in zip(picture.nodes, scene.points.tolist(), scene.node_labels, strict=True):
        look = picture.look(node.type)
        mark = marks.node_mark(look, node.role, at, scene.radius, theme)
        if 0 < len(node.tag) <= 3 and node.role != "bridge":
            size = round(scene.radius * (0.74 if len(node.tag) < 3 else 0.55))
            mark += text_element(node.tag, at, size, marks.letter_color(look.color), 'font-weight="bold"')
        tip = f"<title>{escape(_node_tip(node))}</title>"
        key, place = escape(node.key), f"n{len(nodes)}"
        nodes.append(f'<g data-node="{key}" class="{node.role}" data-mark-of="{place}">{tip}{mark}</g>')
        name = _label(label, theme.ink, theme) if label else ""
        numbers.append(f'<g data-node-label="{key}" data-label-of="{place}">{tip}{name}</g>')
    return "".join(lines + numbers + nodes)


def _label(label: Label, ink: str, theme: Theme, on_line: bool = False) -> str:
    """Each row has a patch of paper as wide as itself. On a line, uneven patches would leave it notched."""
    patches, texts = [], []
    top = label.centre.imag - label.size.imag / 2 + 2
    for line in label.lines:
        width = label.size.real - 2 if on_line else text_width(line.text, line.size, line.bold) + 6
        height = line.size * LEADING
        x = label.centre.real - label.side * (label.size.real - width) / 2
        box = f'x="{x - width / 2:.1f}" y="{top - 1:.1f}" width="{width:.1f}" height="{height + 2:.1f}"'
        patches.append(f'<rect class="paper" {box} rx="4" fill="{theme.paper}"/>')
        if line.marked:
            own = text_width(line.text, line.size, line.bold) + 6
            box = f'x="{x - own / 2:.1f}" y="{top:.1f}" width="{own:.1f}" height="{height:.1f}"'
            texts.append(f'<rect class="met" {box} rx="4" fill="{theme.highlight}"/>')
        color, weight = theme.faint if line.faint else ink, 'font-weight="bold"' * line.bold
        texts.append(text_element(line.text, complex(x, top + height / 2), line.size, color, weight))
        top += height
    return "".join(patches + texts)


def _fact_tips(part: PictureNode | PictureEdge) -> list[str]:
    return [f"{fact.name}: {fact.text}" for fact in part.facts]


def _node_tip(node: PictureNode) -> str:
    return ", ".join(dict.fromkeys(filter(None, (node.name, node.type, node.note, *_fact_tips(node)))))


def _edge_tip(edge: PictureEdge, names: dict[str, str]) -> str:
    weight = "" if edge.weight is None else number_text(edge.weight)
    kind = "" if edge.kind in ("plain", "unlit") else edge.kind
    facts = ", ".join(filter(None, (edge.label, weight, edge.note, edge.time, *_fact_tips(edge), kind)))
    ends = f"{names[edge.source]} {'→' if edge.directed else '–'} {names[edge.target]}"
    return f"{ends}: {facts}" if facts else ends
