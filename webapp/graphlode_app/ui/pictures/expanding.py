"""Neighbours added around the nodes of a picture."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from graphlode import GraphlodeError, Network
from graphlode_app.ui.pictures.matches import context_edge
from graphlode_app.ui.pictures.model import Kind, Picture, PictureNode
from graphlode_app.ui.times import TimeRange

NEIGHBOURS_DRAWN = 6
MOST_EXPANDED = 12


class Expansion(NamedTuple):
    """A node, and which of its relations to follow. Each time that it is listed adds the next heaviest."""

    id: str
    label: str | None = None
    direction: str | None = None
    type: str | None = None


def expansions(listed: Sequence[object]) -> list[Expansion]:
    """From the state, where an id alone stands for all of a node's relations."""
    items = [[item] if isinstance(item, str) else item for item in listed]
    return [
        Expansion(*item)
        for item in items
        if isinstance(item, list) and 0 < len(item) <= 4 and all(isinstance(one, str | None) for one in item)
    ][-MOST_EXPANDED:]


def with_neighbourhoods(
    picture: Picture,
    network: Network,
    expanded: Sequence[Expansion],
    arrows: bool,
    span: TimeRange,
    added: Kind,
) -> Picture:
    """Adds the heaviest few edges of each expansion, so that a hub costs no more than any other node."""
    nodes, edges = {node.key: node for node in picture.nodes}, list(picture.edges)
    for id, label, direction, kind in expanded:
        if id not in nodes:
            continue
        drawn, most = {edge.number for edge in edges}, NEIGHBOURS_DRAWN + len(edges)
        try:
            around = network.neighbors(id, most, label=label, direction=direction, type=kind, **span)
        except GraphlodeError:  # An address may name a relation that is not there.
            continue
        for link in [link for link in around if link["edge"].number not in drawn][:NEIGHBOURS_DRAWN]:
            end = link["node"]
            nodes.setdefault(end["id"], PictureNode(end["id"], end["name"], end["type"], role="supporting"))
            edges.append(replace(context_edge(link["edge"], arrows, picture), kind=added))
    return replace(picture, nodes=list(nodes.values()), edges=edges)
