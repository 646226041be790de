"""A beam search: many partial mappings grow side by side, and the most valuable go on."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.modes.near.conditions import JointCondition
from graphlode.modes.near.fits import MISSING, Fits
from graphlode.modes.near.goodness import best_places
from graphlode.modes.near.mappings import Mappings, identities
from graphlode.modes.near.outlook import Outlook, score_scale
from graphlode.modes.near.proposals import Proposals, along_edges, near_by
from graphlode.modes.near.similarity import Vector
from graphlode.search.keys import firsts, scrambled

_CHILDREN = 5
_CHILDREN_UNDER_CONDITIONS = 30
_MOST_CHILDREN = 1000
_NEAR_BY = 2
_FAR = 10
"""The detour charged for a node that was chosen wherever it lies."""


class Beam(NamedTuple):
    mappings: Mappings
    values: Vector
    detours: NDArray[np.int64]
    """How far apart each row's pieces lie. Among equal values, nearer is better."""

    def take(self, rows: NDArray[np.integer] | NDArray[np.bool_] | slice) -> Beam:
        return Beam(self.mappings.take(rows), self.values[rows], self.detours[rows])

    @staticmethod
    def joined(parts: list[Beam]) -> Beam:
        mappings, values, detours = zip(*parts, strict=True)
        return Beam(Mappings.joined(mappings), np.concatenate(values), np.concatenate(detours))


class BeamSearch:
    """Every row that it keeps has distinct nodes and meets the conditions on what is placed."""

    def __init__(self, fits: Fits, conditions: list[JointCondition], width: int) -> None:
        self._fits, self._conditions, self._width = fits, conditions, width
        self._scale = score_scale(fits)

    def grow(self, outlook: Outlook, deadline: Deadline) -> Beam:
        """Whole mappings. Past the deadline it hurries to the end with a few."""
        fits, (root, *rest) = self._fits, outlook.order
        seeds = best_places(outlook.appeal[root], self._width)
        beam = Beam(
            Mappings.blank(fits, len(seeds)), outlook.appeal[root][seeds], np.zeros(len(seeds), np.int64)
        )
        beam.mappings.nodes[:, root] = seeds + fits.spans[root].start
        placed = {root}
        for node in rest:
            beam = beam.take(slice(_CHILDREN)) if deadline.passed else beam
            places = self._edges_back(node, placed)
            for place in places:
                anchor = fits.ties[place].other(node)
                promised = outlook.promised[place][beam.mappings.nodes[:, anchor] - fits.spans[anchor].start]
                beam = beam._replace(values=beam.values - promised)
            placed.add(node)
            beam = self._step(beam, node, placed, outlook.appeal[node], outlook.scale)
        return self._valued(beam)

    def polish(self, beam: Beam, deadline: Deadline) -> Beam:
        """Try each node somewhere else while the others stay, now that all its edges can be weighed."""
        fits = self._fits
        everyone = range(len(fits.spans))
        beam = self._best(beam, everyone)
        for node in everyone:
            if deadline.passed:
                break
            places, appeal = self._edges_back(node, everyone), np.where(fits.allowed[node], 0.0, -np.inf)
            rest = self._lifted(beam, node, places)
            rest = rest.take(firsts(identities(rest.mappings)))
            keep = self._children(rest, node, everyone)
            proposals = along_edges(fits, rest.mappings.nodes, node, places, appeal, self._scale, keep)
            moved = self._placed(rest, proposals, node, everyone, appeal, self._scale)
            beam = self._best(Beam.joined([beam, moved]), everyone)
        return beam

    def gather(self, beam: Beam) -> Beam:
        """Move each node that has no edge at all as near to its place in the pattern as is allowed."""
        fits = self._fits
        everyone = range(len(fits.spans))
        # A row without any edge is known by its nodes alone, so a move would make it another row's twin.
        anchored = beam.mappings.missing < len(fits.ties)
        for node in everyone:
            places = self._edges_back(node, everyone)
            loose = anchored & (beam.mappings.edges[:, places] == MISSING).all(axis=1)
            if loose.any():
                rest = self._lifted(beam.take(loose), node, places)
                anchor, appeal = fits.ties[places[0]].other(node), np.zeros(fits.spans[node].size)
                proposals = near_by(
                    fits, rest.mappings.nodes, node, anchor, fits.allowed[node], 2 * len(everyone)
                )
                # The row's own number rides along as the detour, to find each row's nearest that is valid.
                rest = rest._replace(detours=np.flatnonzero(loose))
                proposals = proposals._replace(detours=np.zeros_like(proposals.detours))
                moved = self._placed(rest, proposals, node, everyone, appeal, self._scale)
                moved = moved.take(firsts(moved.detours))
                moved = moved.take(moved.values >= beam.values[moved.detours] - 1e-9)
                beam.mappings.nodes[moved.detours], beam.mappings.edges[moved.detours] = moved.mappings
        return self._valued(beam)

    def _step(self, beam: Beam, node: int, placed: set[int], appeal: Vector, scale: float) -> Beam:
        fits, places = self._fits, self._edges_back(node, placed)
        keep = self._children(beam, node, placed)
        proposals = along_edges(fits, beam.mappings.nodes, node, places, appeal, scale, keep)
        grown = self._best(self._placed(beam, proposals, node, placed, appeal, scale), placed)

        highest = appeal.max()
        least = grown.values[-1] if len(grown.values) == self._width else -np.inf
        stuck = beam.take(beam.values - len(places) + highest > least + 1e-12)
        if not stuck.mappings.size or not set(places).isdisjoint(fits.required):
            return grown
        anchor, wanted = fits.ties[places[0]].other(node), np.rint(appeal) == np.rint(highest)
        near = near_by(fits, stuck.mappings.nodes, node, anchor, wanted, _NEAR_BY)
        # With a few more than a row has taken, each row finds one that is free.
        best = best_places(appeal, self._children(stuck, node, placed) + len(placed)) + fits.spans[node].start
        rows = np.repeat(np.arange(stuck.mappings.size), len(best))
        far = Proposals(rows, np.tile(best.astype(np.int32), stuck.mappings.size), np.full(len(rows), _FAR))
        jumped = [self._placed(stuck, jumps, node, placed, appeal, scale) for jumps in (near, far)]
        return self._best(Beam.joined([grown, *jumped]), placed)

    def _edges_back(self, node: int, placed: Collection[int]) -> list[int]:
        return [place for place, other in self._fits.around[node].items() if other in placed]

    def _due(self, node: int, placed: Collection[int]) -> list[JointCondition]:
        return [joint for joint in self._conditions if node in joint.nodes and joint.nodes.issubset(placed)]

    def _children(self, beam: Beam, node: int, placed: Collection[int]) -> int:
        """How many nodes to try for each row: more when there are few rows, or conditions will thin them."""
        each = _CHILDREN_UNDER_CONDITIONS if self._due(node, placed) else _CHILDREN
        return min(max(_MOST_CHILDREN, self._width), each * self._width // max(1, beam.mappings.size))

    def _placed(
        self,
        beam: Beam,
        proposals: Proposals,
        node: int,
        placed: Collection[int],
        appeal: Vector,
        scale: float,
    ) -> Beam:
        """The valid rows that the proposals make."""
        fits, places = self._fits, self._edges_back(node, placed)
        (nodes, edges), values, detours = beam.take(proposals.rows)
        valid = (nodes != proposals.nodes[:, None]).all(axis=1)
        nodes[:, node] = proposals.nodes
        for place in places:
            best = fits.ties[place].best_edges(nodes)
            taken = (edges == best[:, None]).any(axis=1) if place in fits.tangled else False
            edges[:, place] = np.where(taken, MISSING, best)
            valid &= (edges[:, place] != MISSING) | (place not in fits.required)
        values += appeal[proposals.nodes - fits.spans[node].start] + self._gains(edges, places, scale)
        for condition in self._due(node, placed):
            # Giving up an edge waives its tests, and cannot break a condition that held.
            optional = (place for place in condition.edges if place not in fits.required)
            for place in sorted(optional, key=lambda place: place not in places):
                failed = ~condition.holds(nodes, edges) & (edges[:, place] != MISSING)
                values[failed] -= 1 + scale * fits.edge_scores(place, edges[failed, place])
                edges[failed, place] = MISSING
            valid &= condition.holds(nodes, edges)
        return Beam(Mappings(nodes, edges), values, detours + proposals.detours).take(valid)

    def _lifted(self, beam: Beam, node: int, places: list[int]) -> Beam:
        nodes, edges = beam.mappings.nodes.copy(), beam.mappings.edges.copy()
        values = beam.values - self._gains(edges, places, self._scale)
        nodes[:, node], edges[:, places] = MISSING, MISSING
        return Beam(Mappings(nodes, edges), values, beam.detours)

    def _gains(self, edges: NDArray[np.int32], places: Collection[int], scale: float) -> Vector:
        total = np.zeros(len(edges))
        for place in places:
            total += scale * self._fits.edge_scores(place, edges[:, place]) - (edges[:, place] == MISSING)
        return total

    def _valued(self, beam: Beam) -> Beam:
        return beam._replace(
            values=self._gains(beam.mappings.edges, range(len(self._fits.ties)), self._scale)
        )

    def _best(self, beam: Beam, placed: Collection[int]) -> Beam:
        """The most valuable rows. Of those with the same edges and the same future, one is enough."""
        beam = beam.take(np.lexsort((beam.detours, -beam.values.round(12))))
        keys = identities(beam.mappings)
        for node in placed:
            ahead = [(place, far) for place, far in self._fits.around[node].items() if far not in placed]
            awaited = any(
                node in joint.nodes and not joint.nodes.issubset(placed) for joint in self._conditions
            )
            if ahead or awaited:
                sides = sorted((far, id(self._fits.ties[place].side(node))) for place, far in ahead)
                future = hash((node if awaited else -1, *sides)) % 2**31
                keys += scrambled(beam.mappings.nodes[:, node].astype(np.int64) + (future + 1 << 31))
        return beam.take(firsts(keys)[: self._width])
