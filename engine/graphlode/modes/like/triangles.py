"""How many triangles each edge lies in. A match's edge lies in at least as many as the example's does.

The index of triangles only tells whether an edge lies in one. That leaves a clique several times slower.
"""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import kernel
from graphlode.control import Control, checkpoint
from graphlode.network.directory import degrees
from graphlode.network.graph import Graph

_MOST = 255
_SLICES = 64


def triangle_counts(graph: Graph, control: Control | None = None) -> NDArray[np.uint8]:
    """For each edge, the nodes that are next to both of its ends, up to 255."""
    # Pairs point from their less connected end, which keeps the lists of hubs short.
    rank = np.empty(graph.node_count, np.int64)
    rank[np.argsort(degrees(graph), kind="stable")] = np.arange(graph.node_count)
    source, target = rank[graph.source], rank[graph.target]
    keys = np.minimum(source, target) << 32 | np.maximum(source, target)
    pairs, pair_of_edge = np.unique(keys, return_inverse=True)
    starts, higher = np.searchsorted(pairs >> 32, np.arange(graph.node_count + 1)), pairs.astype(np.int32)
    counts, marks = np.zeros(len(pairs), np.int32), np.full(graph.node_count, -1, np.int32)
    slices = _SLICES if len(pairs) > 100_000 else 1
    for part in range(slices):
        checkpoint(control, "Counting triangles", part / slices)
        _count(
            starts,
            higher,
            graph.node_count * part // slices,
            graph.node_count * (part + 1) // slices,
            marks,
            counts,
        )
    return np.minimum(counts, _MOST).astype(np.uint8)[pair_of_edge]


@kernel
def _count(
    starts: NDArray[np.int64],
    higher: NDArray[np.int32],
    first_node: int,
    stop_node: int,
    marks: NDArray[np.int32],
    counts: NDArray[np.int32],
) -> None:
    """`marks` holds the last pair that led to each node. Pairs ascend, so older marks need no clearing."""
    for node in range(first_node, stop_node):
        for pair in range(starts[node], starts[node + 1]):
            marks[higher[pair]] = pair
        for pair in range(starts[node], starts[node + 1]):
            middle = higher[pair]
            for onward in range(starts[middle], starts[middle + 1]):
                closing = marks[higher[onward]]
                if closing >= starts[node] and middle != node and higher[onward] != middle:
                    counts[pair] += 1
                    counts[onward] += 1
                    counts[closing] += 1
