"""Near matches by number, and the order that they are listed in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.modes.near.fits import MISSING, Fits
from graphlode.pattern.model import Pattern
from graphlode.search.by_weight.finding import Found
from graphlode.search.keys import firsts, scrambled


class Mappings(NamedTuple):
    """One row for each. Columns follow the pattern's order, and an edge may be MISSING."""

    nodes: NDArray[np.int32]
    edges: NDArray[np.int32]

    @staticmethod
    def blank(fits: Fits, count: int = 0) -> Mappings:
        widths = len(fits.pattern.nodes), len(fits.pattern.edges)
        return Mappings(*(np.full((count, width), MISSING, np.int32) for width in widths))

    @staticmethod
    def joined(parts: Sequence[Mappings]) -> Mappings:
        return Mappings(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))

    @property
    def size(self) -> int:
        return len(self.nodes)

    @property
    def missing(self) -> NDArray[np.int64]:
        return np.count_nonzero(self.edges == MISSING, axis=1)

    def take(self, rows: NDArray[np.integer] | NDArray[np.bool_] | slice) -> Mappings:
        return Mappings(self.nodes[rows], self.edges[rows])


def as_mappings(fits: Fits, part: Pattern, found: Found) -> Mappings:
    """The matches of a pattern made from this one's nodes and edges. Whatever else it has is left out."""
    mappings, place = Mappings.blank(fits, len(found.scores)), -1
    for column, node in enumerate(part.nodes):
        if node.variable in fits.node_at:
            mappings.nodes[:, fits.node_at[node.variable]] = found.nodes[:, column]
    for column, edge in enumerate(part.edges):
        # A part keeps the order of the edges, which tells equal ones apart.
        later = (at for at, own in enumerate(fits.pattern.edges) if at > place and own is edge)
        if (place := next(later, len(fits.pattern.edges))) < len(fits.pattern.edges):
            mappings.edges[:, place] = found.edges[:, column]
    return mappings


def identities(mappings: Mappings) -> NDArray[np.uint64]:
    """A hash of each row's set of edges, or of its nodes where it has no edge at all."""
    keys = scrambled(mappings.edges).sum(axis=1)
    bare = (mappings.edges == MISSING).all(axis=1)
    keys[bare] = scrambled(mappings.nodes[bare]).sum(axis=1)
    return keys


def ranked(fits: Fits, mappings: Mappings, limit: int | None = None) -> Mappings:
    """Fewest missing edges first, then by score, and each match once. Ties stay as they stand."""
    ordered = mappings.take(np.lexsort((-fits.scores(mappings.edges), mappings.missing)))
    return ordered.take(firsts(identities(ordered))[:limit])


def holds_together(fits: Fits, edges: NDArray[np.int32]) -> NDArray[np.bool_]:
    """For each row, whether the edges that are present connect all pattern nodes."""
    reached, everyone = np.ones(len(edges), np.int64), (1 << len(fits.pattern.nodes)) - 1
    ends = [
        np.where(edges[:, place] == MISSING, 0, 1 << tie.left | 1 << tie.right)
        for place, tie in enumerate(fits.ties)
    ]
    while True:
        before = reached
        for pair in ends:
            reached = np.where(reached & pair, reached | pair, reached)
        if (reached == before).all():
            return reached == everyone
