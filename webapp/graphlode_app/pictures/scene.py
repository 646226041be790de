"""Lays a large picture out in the least room, from the size asked for, in which its labels fit."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphlode_app.pictures.curves import edge_curves
from graphlode_app.pictures.labels import Board, Label, edge_wordings, node_wordings
from graphlode_app.pictures.layout import Points, arrange, edge_ends, fit
from graphlode_app.pictures.marks import node_radius
from graphlode_app.pictures.model import Picture

_GROWTH, _TRIES = 1.14, 9
_ROOM_PER_NODE, _ROOM_PER_EDGE = 5200, 900
# Past these counts an edge's words, then its number, are left to its tooltip when there is no room.
_WORDED_EDGES, _NUMBERED_EDGES = 10, 40


class Scene(NamedTuple):
    size: complex
    radius: float
    points: Points
    curves: list[Points]
    node_labels: list[Label | None]
    edge_labels: list[Label | None]
    complete: bool


def compose(picture: Picture, size: complex) -> Scene:
    if picture.common_label():
        picture = replace(picture, edges=[replace(edge, label=None) for edge in picture.edges])
    points = arrange(picture, tall=size.imag > size.real)
    needed = _ROOM_PER_NODE * len(picture.nodes) + _ROOM_PER_EDGE * min(len(picture.edges), _NUMBERED_EDGES)
    size *= max(1, math.sqrt(needed / (size.real * size.imag)))
    for attempt in range(_TRIES if len(picture.nodes) <= 30 else 3 if len(picture.nodes) <= 100 else 1):
        scene = _scene(picture, points, size * _GROWTH**attempt, attempt)
        if scene.complete:
            break
    return scene


def _scene(picture: Picture, points: Points, size: complex, attempt: int) -> Scene:
    terse = len(picture.edges) > _WORDED_EDGES and attempt > 1
    radius = 19 if len(points) <= 10 else 14
    radii = np.array([node_radius(node.role, radius) for node in picture.nodes])
    ends = edge_ends(picture)
    margin = complex(min(0.14 * size.real, 84), min(0.17 * size.imag, 66))
    if len(points) > 10:
        margin = 0.7 * margin
    if any(source == target for source, target in ends):
        margin = complex(min(0.25 * size.real, 140), min(0.28 * size.imag, 120))
    points = fit(
        picture,
        points,
        margin,
        size - 2 * margin,
        gap=(4.2 + 0.7 * attempt) * radius,
        reach=340 * _GROWTH**attempt,
    )
    worded = any(edge.label or edge.note for edge in picture.edges)
    curves = edge_curves(points, radii + 1, ends, 84 + 46j if worded else 50 + 34j)
    board = Board(size, points, radii, curves)
    width = min(max(size.real / 3.2, 130), 190)
    names = [board.beside_node(place, node_wordings(node, width)) for place, node in enumerate(picture.nodes)]
    complete = None not in names

    numbers: list[Label | None] = [None] * len(ends)
    # The short edges have the least choice of place; in a crowd, the strong ones matter most.
    crowded = len(ends) > _NUMBERED_EDGES
    urgency = [
        -(edge.shown_strength or 0) if crowded else abs(curve[-1] - curve[0])
        for edge, curve in zip(picture.edges, curves, strict=True)
    ]
    for place in np.argsort(urgency, kind="stable")[: 2 * _NUMBERED_EDGES]:
        edge = picture.edges[place]
        wordings = edge_wordings(edge, 130)
        if edge.weight is not None and (terse or crowded):
            number_alone = edge_wordings(replace(edge, label=None, note=""), 130)[:1]
            wordings = number_alone if crowded else wordings + number_alone
        if wordings[0]:
            numbers[place] = board.on_edge(place, wordings)
            complete &= crowded or numbers[place] is not None
    return Scene(size, radius, points, curves, names, numbers, complete)
