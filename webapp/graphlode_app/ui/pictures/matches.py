"""From the engine's edges and matches to a picture."""

import cmath
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from graphlode import Edge, Match, Pattern
from graphlode_app.ui.pictures.model import RANKED, WEIGHT, Looks, Picture, PictureEdge, PictureNode, span
from graphlode_app.ui.pictures.text import number_text
from graphlode_app.ui.times import period_text

Positions = Mapping[str, tuple[float, float]]
"""Where each variable is drawn."""
_BOW = 0.22
"""How far a path stands off the straight line between its ends, as a share of that line."""


def edge_of(edge: Edge, arrows: bool = True, **changes: Any) -> PictureEdge:
    """`arrows` says whether the file declared directions. A plain table's rows have one, but by accident."""
    directed = edge.directed and arrows
    shown = PictureEdge(edge.source, edge.target, edge.weight, edge.label, directed, key=str(edge.number))
    if edge.measure is not None:  # The bold numbers are the ones that make the score.
        shown = replace(shown, weight=edge.measure, note=f"weight {number_text(edge.weight)}")
    if edge.time is not None:
        shown = replace(shown, time=period_text(edge.time, edge.end_time))
    elif edge.rows > 1:
        shown = replace(shown, time=f"{edge.rows:,} rows")
    return replace(shown, **changes)


def context_edge(edge: Edge, arrows: bool, picture: Picture) -> PictureEdge:
    """An edge added around an answer. Its weight stays off a scale that measures something else."""
    shown, scale = edge_of(edge, arrows, kind="supporting", time=""), picture.scale()
    if picture.weight_title == RANKED:
        return replace(shown, weight=None, note=f"weight {number_text(edge.weight)}")
    return shown if picture.weight_title == WEIGHT or not scale else replace(shown, strength=scale[0])


def weight_range(edges: Iterable[Edge]) -> tuple[float, float] | None:
    return span([edge.weight if edge.measure is None else edge.measure for edge in edges])


def by_key(edges: Iterable[Edge]) -> dict[str, Edge]:
    """Edges under their keys in a picture. Two rows of one edge are "7" and "7.2"."""
    seen: Counter[int] = Counter()
    keyed = {}
    for edge in edges:
        seen[edge.number] += 1
        keyed[f"{edge.number}.{seen[edge.number]}" if seen[edge.number] > 1 else str(edge.number)] = edge
    return keyed


def steps_of(pattern: Pattern, match: Match) -> list[list[Edge]]:
    """The match's edges for each edge of the pattern: one, or a path's steps, or none in a near match."""
    if any(asked.steps for asked in pattern.edges):
        return [[edge for edge in match.edges if edge.position == at] for at in range(len(pattern.edges))]
    if len(match.edges) == len(pattern.edges):
        return [[edge] for edge in match.edges]
    present = dict(zip(getattr(match, "positions", ()), match.edges, strict=True))
    return [[present[at]] if at in present else [] for at in range(len(pattern.edges))]


def edge_titles(pattern: Pattern, names: Mapping[str, str] | None = None) -> list[str]:
    """A name for each of the pattern's edges, numbered where two would be the same."""
    names = names or {node.variable: node.variable for node in pattern.nodes}
    titles = [
        f"{names[edge.source]} {'→' if edge.directed else '–'} {names[edge.target]}" for edge in pattern.edges
    ]
    return [
        f"{title} ({titles[: place + 1].count(title)})" if titles.count(title) > 1 else title
        for place, title in enumerate(titles)
    ]


def names_of(match: Match) -> dict[str, str]:
    """The name of each of a match's nodes by its id, with those of a path in the path's order."""
    names = {id: match.names[variable] for variable, id in match.nodes.items()}
    order = list(names)
    for position, path in groupby(match.inner, key=lambda node: node.position):
        inner = {node.id: node.name for node in path}
        first = next(edge for edge in match.edges if edge.position == position)
        place = order.index(first.target if first.source in inner else first.source) + 1
        order[place:place] = inner
        names |= inner
    return {id: names[id] for id in order}


def match_picture(
    pattern: Pattern,
    match: Match,
    looks: Looks,
    positions: Positions | None = None,
    weight_range: tuple[float, float] | None = None,
    arrows: bool = True,
) -> Picture:
    """A match in the shape of its pattern."""
    nodes: dict[str, PictureNode] = {}
    for name, id in match.nodes.items():  # A path of no steps makes two variables one node.
        at = (positions or {}).get(name)
        nodes.setdefault(id, PictureNode(id, match.names[name], match.types[name], at, tag=name))
    if match.inner and len(nodes) == 2:  # Two nodes have no shape to keep, and a route reads best across.
        start = match.nodes[pattern.edges[0].source]
        nodes = {id: replace(node, position=(300.0 * (id != start), 0.0)) for id, node in nodes.items()}
    drawn = [complex(*node.position) for node in nodes.values() if node.position]
    keys, edges = iter(by_key(match.edges)), []
    between: Counter[frozenset[str]] = Counter()
    for place, (asked, steps) in enumerate(zip(pattern.edges, steps_of(pattern, match), strict=True)):
        first, last = (nodes[match.nodes[variable]] for variable in asked.ends)
        inner = [node for node in match.inner if node.position == place]
        if inner:
            ends = frozenset((first.key, last.key))
            spots = _along(first, last, len(inner), drawn, between[ends])
            between[ends] += 1
            for node, spot in zip(inner, spots, strict=True):
                nodes[node.id] = PictureNode(node.id, node.name, node.type, spot)
        chain = [first.key, *(node.id for node in inner), last.key]
        for found, start, end in zip(steps, chain, chain[1:], strict=False):
            edge = edge_of(found, arrows, key=next(keys))
            if asked.directed:  # Even an edge with no direction of its own then points that way.
                source, target = (end, start) if asked.backward else (start, end)
                edge = replace(edge, source=source, target=target, directed=True)
            edges.append(edge)
    by_measure = any(edge.measure is not None for edge in match.edges)
    if by_measure and all(edge.weight == 1 for edge in match.edges):  # As in data without weights.
        edges = [replace(edge, note="") for edge in edges]
    return Picture(list(nodes.values()), edges, looks, weight_range, RANKED if by_measure else WEIGHT)


def pattern_picture(pattern: Pattern, looks: Looks, positions: Positions, numbered: bool) -> Picture:
    """The question itself, as it was drawn."""
    nodes = [
        PictureNode(
            node.variable,
            " or ".join(node.types) or "any type",
            node.types[0] if len(node.types) == 1 else " or ".join(node.types) or "any type",
            positions.get(node.variable),
            tag=node.variable,
            note=f"id {node.pin}" if node.pin else "",
        )
        for node in pattern.nodes
    ]
    edges = []
    for number, edge in enumerate(pattern.edges, 1):
        least, most = edge.steps or (1, 1)
        steps = f"{least} or more" if most is None else f"{least} to {most}" if least < most else str(least)
        words = [
            f"no. {number}" * (numbered and len(pattern.edges) > 1),
            edge.variable,
            "shortest" if edge.shortest else "",
            f"{steps} steps" if edge.steps else "",
        ]
        label, note = " or ".join(edge.labels) or None, ", ".join(filter(None, words))
        edges.append(PictureEdge(edge.source, edge.target, None, label, edge.directed, note=note))
    return Picture(nodes, edges, looks)


def _along(
    first: PictureNode, last: PictureNode, count: int, drawn: Sequence[complex], turn: int
) -> list[tuple[float, float] | None]:
    """Places for a path's inner nodes: on an arc between its ends, or on a circle if it is a ring.

    `turn` counts the paths that already join these ends, so that each gets an arc of its own.
    """
    if first.position is None or last.position is None:
        return [None] * count
    start, end, middle = complex(*first.position), complex(*last.position), sum(drawn) / len(drawn)
    shares = [(step + 1) / (count + 1) for step in range(count)]
    if start == end:
        centre = start + ((start - middle) or 100) * 1j**turn
        spots = [centre + (start - centre) * cmath.exp(2j * cmath.pi * share) for share in shares]
    else:
        low, high = sorted((start, end), key=lambda point: (point.real, point.imag))
        aside = -1j * (high - low)
        aside *= -1 if (((start + end) / 2 - middle) / aside).real < -1e-6 else 1  # Outwards first.
        bow = _BOW * (turn // 2 + 1) * (-1) ** turn
        spots = [start + (end - start) * share + aside * bow * 4 * share * (1 - share) for share in shares]
    return [(spot.real, spot.imag) for spot in spots]
