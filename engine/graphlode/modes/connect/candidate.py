"""The candidate subgraph: the few thousand nodes on which Phase II works."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled
from graphlode.modes.connect.informativeness import Walk, is_open, open_walk, tie_strengths
from graphlode.network.adjacency import Adjacency


@dataclass
class Candidate:
    """Nodes and edges are numbered afresh; `nodes` and `edges` give their numbers in the network."""

    nodes: NDArray[np.int64]
    edges: NDArray[np.int64]
    low: NDArray[np.int64]
    high: NDArray[np.int64]
    walk: Walk
    """With the network's own chances, so that a hub stays a hub though most of its edges are left out."""

    @cached_property
    def length(self) -> NDArray[np.float64]:
        return -np.log(tie_strengths(self.walk.share))


def candidate_subgraph(walk: Walk, nodes: NDArray[np.int64]) -> Candidate:
    """The subgraph on these nodes, which are in ascending order, with every open edge between them."""
    low, high, edges = _edges_among(walk, nodes)
    near, far = np.concatenate([low, high]), np.concatenate([high, low])
    order = np.argsort(near.astype(np.min_scalar_type(len(nodes))), kind="stable")
    starts = np.concatenate([[0], np.cumsum(np.bincount(near, minlength=len(nodes)))])
    links = Adjacency(starts, far[order].astype(np.int32), (order % len(edges)).astype(np.int32))
    return Candidate(nodes, edges, low, high, open_walk(links, walk.share[edges], walk.label[edges]))


@compiled
def _edges_among(walk: Walk, nodes: NDArray[np.int64]) -> NDArray[np.int64]:
    """Three rows: the positions in `nodes` of each edge's lower and higher end, and its number."""
    position = np.zeros(len(walk.starts) - 1, np.int32)  # Counted from 1, so that 0 is outside.
    most = 0
    for place in range(len(nodes)):
        position[nodes[place]] = place + 1
        most += walk.starts[nodes[place] + 1] - walk.starts[nodes[place]]
    found, count = np.empty((3, most), np.int64), 0
    for place in range(len(nodes)):
        for slot in range(walk.starts[nodes[place]], walk.starts[nodes[place] + 1]):
            far = position[walk.neighbor[slot]] - 1
            if far > place and is_open(walk, slot):
                found[0, count], found[1, count], found[2, count] = place, far, walk.edge[slot]
                count += 1
    return found[:, :count]
