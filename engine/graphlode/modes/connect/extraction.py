"""Phase II: fill the budget with the best side paths, and choose the edges to show.

The paper removes the lowest-scoring nodes until the rest fit, which can leave pieces apart or dangling.
Adding whole paths between two nodes of the answer aims at the same sum of scores, and keeps every
node on some path between two entities.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Control, checkpoint
from graphlode.modes.connect.candidate import Candidate
from graphlode.modes.connect.steiner import Tree, nodes_of

# A side path may be this many times weaker than the best path between the entities that it serves...
_LONGEST_DETOUR = math.log(20_000)
# ...but only a few times weaker if it passes a node that is more likely uninformative than informative.
_UNINFORMATIVE_TOLL = _LONGEST_DETOUR - math.log(5)
_LEAST_POOL, _POOL_PER_NODE = 400, 5
EDGES_PER_NODE = 2


def add_side_paths(
    candidate: Candidate,
    entities: list[int],
    tree: Tree,
    probabilities: tuple[NDArray[np.float64], NDArray[np.float64]],
    budget: int,
    control: Control | None = None,
) -> tuple[list[int], list[int]]:
    """The answer's nodes, and the edges of the tree and the side paths."""
    nodes, edges = sorted(nodes_of(tree)), [step.edge for step in tree]
    if len(nodes) < budget:
        finder = _SidePaths(candidate, entities, nodes, probabilities, budget)
        while len(nodes) < budget and (path := finder.best(nodes, budget - len(nodes))):
            checkpoint(control, "Choosing the supporting nodes", len(nodes) / budget)
            nodes += path[1:-1]
            edges += finder.edges_along(path)
    return nodes, edges


def add_cross_edges(
    candidate: Candidate, entities: Sequence[int], nodes: Sequence[int], edges: list[int]
) -> tuple[list[int], int]:
    """These edges and others among the nodes while the picture stays readable, and how many do not fit.

    Edges at the entities come first, and then the strongest.
    """
    among = np.flatnonzero(np.isin(candidate.low, nodes) & np.isin(candidate.high, nodes))
    others = among[~np.isin(among, edges)]
    at_entities = np.isin([candidate.low[others], candidate.high[others]], entities).sum(axis=0)
    ranked = others[np.lexsort((candidate.length[others], -at_entities))]
    shown = edges + ranked[: max(EDGES_PER_NODE * len(nodes) - len(edges), 0)].tolist()
    return shown, len(among) - len(shown)


class _SidePaths:
    """Paths that leave the answer at one node and come back at another, through well-scoring nodes."""

    def __init__(
        self,
        candidate: Candidate,
        entities: list[int],
        backbone: list[int],
        probabilities: tuple[NDArray[np.float64], NDArray[np.float64]],
        budget: int,
    ) -> None:
        self._score, against = probabilities
        pool = np.zeros(len(self._score), np.bool_)
        pool[np.argsort(-self._score, kind="stable")[: _LEAST_POOL + _POOL_PER_NODE * budget]] = True
        pool &= self._score > 0
        pool[backbone] = True
        self._ties = candidate.ties[
            pool[candidate.low[candidate.ties]] & pool[candidate.high[candidate.ties]]
        ]
        self._low, self._high = candidate.low[self._ties], candidate.high[self._ties]
        self._toll = np.where(against > self._score, _UNINFORMATIVE_TOLL, 0.0)
        self._length = candidate.length[self._ties]
        # Entering a node pays its toll.
        entering = (self._length + self._toll[end] for end in (self._high, self._low))
        self._lengths = candidate.both_ways(self._ties, *entering)
        self._from_entity = candidate.distances(entities)
        self._apart = self._from_entity[:, entities].copy()
        np.fill_diagonal(self._apart, -np.inf)

    def best(self, answer: list[int], room: int) -> list[int]:
        """The path with at most `room` new nodes whose mean score, times its relative strength, is highest."""
        from scipy.sparse.csgraph import dijkstra

        distance, before, origin = dijkstra(
            self._lengths, indices=answer, min_only=True, return_predecessors=True
        )
        # Each node hangs from its nearest node of the answer; an edge between two such trees closes a path.
        closing = np.flatnonzero(origin[self._low] != origin[self._high])
        low, high = self._low[closing], self._high[closing]
        new_nodes, gain = self._totals_along(before)
        count = new_nodes[low] + new_nodes[high]
        detour = distance[low] + self._length[closing] + distance[high]
        detour += self._saving(answer, origin[low], origin[high])
        allowed = np.flatnonzero((count > 0) & (count <= room) & (detour <= _LONGEST_DETOUR))
        if not len(allowed):
            return []
        value = np.log((gain[low] + gain[high])[allowed] / count[allowed]) - detour[allowed]
        chosen = allowed[np.argmax(value)]
        halves = [int(low[chosen])], [int(high[chosen])]
        for half in halves:
            while before[half[-1]] >= 0:
                half.append(int(before[half[-1]]))
        return halves[0][::-1] + halves[1]

    def edges_along(self, path: list[int]) -> list[int]:
        pairs = map(sorted, zip(path, path[1:], strict=False))
        return [int(self._ties[(self._low == low) & (self._high == high)][0]) for low, high in pairs]

    def _totals_along(self, before: NDArray[np.int32]) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """The number of new nodes and the sum of their scores, on the way from the answer to each node."""
        outside = before >= 0
        count, gain = outside.astype(np.int64), self._score * outside
        ancestor = np.where(outside, before, np.arange(len(before)))
        while outside[ancestor].any():
            count, gain, ancestor = count + count[ancestor], gain + gain[ancestor], ancestor[ancestor]
        return count, gain

    def _saving(
        self, answer: list[int], starts: NDArray[np.int32], ends: NDArray[np.int32]
    ) -> NDArray[np.float64]:
        """What turns a path's length into its detour, for the pair of entities that it serves best."""
        to_entity = self._from_entity[:, answer]
        leaving = (to_entity[:, None, :] - self._apart[:, :, None]).min(axis=0)
        saving = (leaving[:, :, None] + to_entity[:, None, :]).min(axis=0)
        place = np.zeros(len(self._score), np.int64)
        place[answer] = np.arange(len(answer))
        return saving[place[starts], place[ends]]
