"""Candidates for ranking by bridges: every mapping that lacks given edges or, failing that, the likeliest."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.modes.near.conditions import JointCondition, all_hold
from graphlode.modes.near.dropping import Dropped, without
from graphlode.modes.near.fits import Fits
from graphlode.modes.near.mappings import Mappings
from graphlode.modes.near.parts import part_of, pieces, search_part
from graphlode.modes.near.settle import settle
from graphlode.pattern.model import MAX_NODES, Pattern, PatternEdge, PatternNode
from graphlode.query.model import MAX_K

# The bridges that are searched for, shortest first: their steps, and whether of the missing edge's own kind.
_BRIDGES = ((1, True), (2, True), (3, True), (4, True), (1, False), (2, False), (3, False))


class Pool:
    """Up to about `size` mappings for each set of missing edges."""

    def __init__(self, fits: Fits, conditions: list[JointCondition], size: int, deadline: Deadline) -> None:
        self._fits, self._conditions, self._size, self._deadline = fits, conditions, size, deadline
        self._searched: dict[Pattern, tuple[Mappings, bool]] = {}

    def lacking(self, dropped: Dropped) -> tuple[Mappings, bool]:
        """Mappings that have all other edges, and whether they are all that there are."""
        fits, rest = self._fits, without(self._fits, dropped)
        parts, whole = [], True
        for piece in sorted(pieces(rest), key=len):
            mappings, exhausted = self._piece(part_of(rest, piece))
            if not mappings.size and exhausted:
                return mappings, True
            parts.append(mappings)
            whole &= exhausted
        whole &= math.prod(part.size for part in parts) <= self._size
        found = [self._valid(self._combined(parts))]
        for stretched in () if whole else self._stretched(rest, dropped):
            found.append(self._valid(search_part(fits, stretched, self._size // 4, self._deadline)[0]))
            if sum(each.size for each in found[1:]) >= self._size // 16 or self._deadline.passed:
                break
        # Those known to have a short bridge come first, since measuring may not reach the others.
        return Mappings.joined([*found[1:], found[0]]), whole

    def _piece(self, piece: Pattern) -> tuple[Mappings, bool]:
        fits = self._fits
        if not piece.edges:
            node = fits.node_at[piece.nodes[0].variable]
            allowed = np.flatnonzero(fits.allowed[node])[: self._size + 1]
            mappings = Mappings.blank(fits, len(allowed))
            mappings.nodes[:, node] = allowed + fits.spans[node].start
            return mappings, len(allowed) <= self._size
        if piece not in self._searched:
            wanted = min(self._size, MAX_K)
            self._searched[piece] = search_part(fits, piece, wanted, self._deadline, all_mappings=True)
        return self._searched[piece]

    def _combined(self, parts: list[Mappings]) -> Mappings:
        """Each way to put one mapping of every piece together, from the best of each where there are many."""
        counts = [part.size for part in parts]
        while math.prod(counts) > self._size:
            counts[counts.index(max(counts))] = max(counts) * 3 // 4
        taken = [
            part.take(rows.ravel())
            for part, rows in zip(parts, np.indices(counts, dtype=np.int64), strict=True)
        ]
        return Mappings(*(np.max(columns, axis=0) for columns in zip(*taken, strict=True)))

    def _valid(self, mappings: Mappings) -> Mappings:
        valid: NDArray[np.bool_] = (np.diff(np.sort(mappings.nodes, axis=1), axis=1) != 0).all(axis=1)
        mappings = settle(self._fits, self._conditions, mappings.take(valid))
        return mappings.take(all_hold(self._conditions, *mappings))

    def _stretched(self, rest: Pattern, dropped: Dropped) -> Iterator[Pattern]:
        """The pattern with a bridge in the place of each missing edge, for longer and longer bridges."""
        fits = self._fits
        # A heavy bridge is a strong one only where the ranking is by the heaviest weights.
        importance = float(fits.ranking.measure == "weight" and not fits.ranking.lowest)
        for steps, own in _BRIDGES:
            nodes, edges = list(rest.nodes), list(rest.edges)
            for place in dropped:
                edge = fits.pattern.edges[place]
                ends = [fits.pattern.nodes[fits.node_at[end]].types for end in (edge.source, edge.target)]
                types = tuple(sorted({*ends[0], *ends[1]})) if own and all(ends) and not edge.labels else ()
                inner = [PatternNode(f"\0{place} {step}", types) for step in range(1, steps)]
                stops = [edge.source, *(node.variable for node in inner), edge.target]
                # Between two types an edge's own kind leads back as often as on.
                onward = own and edge.directed and ends[0] == ends[1] and steps > 1
                nodes += inner
                edges += [
                    PatternEdge(*pair, onward, edge.labels if own else (), importance=importance)
                    for pair in pairwise(stops)
                ]
            if len(nodes) <= MAX_NODES:
                yield replace(rest, nodes=tuple(nodes), edges=tuple(edges))
