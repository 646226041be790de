"""Phase II: fill the budget with the best side paths, and choose the edges to show.

The paper removes the lowest-scoring nodes until the rest fit, which can leave pieces apart or dangling.
Adding whole paths from entity to entity aims at the same sum of scores, and cannot.
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Control, checkpoint
from graphlode.modes.connect.candidate import Candidate
from graphlode.modes.connect.steiner import Tree, nodes_of

# A side path may be this many times weaker than the best path between its entities...
_LONGEST_DETOUR = math.log(20_000)
# ...but only a few times weaker if it passes a node that is more likely uninformative than informative.
_UNINFORMATIVE_TOLL = _LONGEST_DETOUR - math.log(5)
_LEAST_POOL, _POOL_PER_NODE = 400, 5
_TRIED_PER_POOL_NODE = 8
# How many edges a picture can take. Those at an entity explain the most, and may crowd it more.
_FEW_EDGES, _EDGES_PER_NODE, _MOST_EDGES_PER_NODE = 16, 1.5, 2


def add_side_paths(
    candidate: Candidate,
    entities: list[int],
    tree: Tree,
    probabilities: tuple[NDArray[np.float64], NDArray[np.float64]],
    budget: int,
    control: Control | None = None,
) -> tuple[list[int], list[int]]:
    """The answer's nodes, and the edges of the tree followed by those of the side paths."""
    score, against = probabilities
    chosen = np.zeros(len(score), np.bool_)
    chosen[list(nodes_of(tree))] = True
    pool = chosen.copy()
    pool[np.argsort(-score, kind="stable")[: _LEAST_POOL + _POOL_PER_NODE * budget]] = True
    toll = np.where(against > score, _UNINFORMATIVE_TOLL, 0.0)
    room = budget - len(tree) - 1
    offered = _side_paths(candidate, entities, pool & (score > 0), toll) if room else {}

    paths, detour = list(offered), np.array(list(offered.values()))
    members = np.array([node for path in paths for node in path], np.int64)
    owner = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    edges = {frozenset((step.near, step.far)): step.edge for step in tree}
    while room and paths:
        checkpoint(control, "Choosing the supporting nodes", 1 - room / budget)
        new = ~chosen[members]
        count, gain = np.bincount(owner, new), np.bincount(owner, new * score[members])
        fitting = np.flatnonzero((count > 0) & (count <= room))
        if not len(fitting):
            break
        # A score alone is high for a node tied to just one entity. It is the chance of a round trip,
        # so the detour, which needs ties at both ends, counts there and back too.
        best = fitting[np.argmax(np.log(gain[fitting] / count[fitting]) - 2 * detour[fitting])]
        chosen[list(paths[best])] = True
        room -= int(count[best])
        for pair in pairwise(paths[best]):
            edges.setdefault(frozenset(pair), candidate.tie(*pair))
    return np.flatnonzero(chosen).tolist(), list(edges.values())


def _side_paths(
    candidate: Candidate, entities: list[int], pool: NDArray[np.bool_], toll: NDArray[np.float64]
) -> dict[tuple[int, ...], float]:
    """Paths within the pool, each with how much longer it is than the shortest between its two entities.

    Each takes the shortest way from an entity to one end of an edge, and from its other end to another.
    """
    from scipy.sparse.csgraph import dijkstra

    ties = candidate.ties[pool[candidate.low[candidate.ties]] & pool[candidate.high[candidate.ties]]]
    low, high, length = candidate.low[ties], candidate.high[ties], candidate.length[ties]
    entering = toll.copy()
    entering[entities] = np.inf
    lengths = candidate.both_ways(ties, length + entering[high], length + entering[low])
    distance, before = dijkstra(lengths, indices=entities, return_predecessors=True)
    apart = candidate.distances(entities)[:, entities]

    near, far, length = np.concatenate([low, high]), np.concatenate([high, low]), np.tile(length, 2)
    pairs = list(combinations(range(len(entities)), 2))
    to_near, to_far = distance[:, near] + length, distance[:, far]
    detours = np.concatenate([to_near[first] + to_far[last] - apart[first, last] for first, last in pairs])
    allowed = np.flatnonzero(detours <= _LONGEST_DETOUR)
    most = _TRIED_PER_POOL_NODE * np.count_nonzero(pool)
    if len(allowed) > most:
        allowed = np.sort(allowed[np.argpartition(detours[allowed], most)[:most]])

    @cache
    def way_back(entity: int, node: int) -> tuple[int, ...]:
        way = [node]
        while way[-1] != entities[entity]:
            way.append(int(before[entity, way[-1]]))
        return tuple(way)

    paths = {}
    which, edge = np.divmod(allowed, len(near))
    for pair, start, end, detour in zip(
        which.tolist(), near[edge].tolist(), far[edge].tolist(), detours[allowed].tolist(), strict=True
    ):
        path = way_back(pairs[pair][0], start)[::-1] + way_back(pairs[pair][1], end)
        if len(set(path)) == len(path):
            paths[path] = detour
    return paths


def add_cross_edges(
    candidate: Candidate, entities: Sequence[int], nodes: Sequence[int], edges: list[int]
) -> tuple[list[int], int]:
    """These edges and others among the nodes while the picture stays readable, and how many do not fit.

    Edges at the entities come first, and then the strongest.
    """
    among = np.flatnonzero(np.isin(candidate.low, nodes) & np.isin(candidate.high, nodes))
    others = among[~np.isin(among, edges)]
    at_entities = np.isin([candidate.low[others], candidate.high[others]], entities).sum(axis=0)
    order = np.lexsort((candidate.length[others], -at_entities))
    per_node = np.where(at_entities[order] > 0, _MOST_EDGES_PER_NODE, _EDGES_PER_NODE)
    fits = len(edges) + np.arange(len(order)) < np.maximum(per_node * len(nodes), _FEW_EDGES)
    shown = edges + others[order[fits]].tolist()
    return shown, len(among) - len(shown)
