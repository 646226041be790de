"""Phase I (Algorithm 1): grow a region around each entity, all at the same pace."""

from collections.abc import Sequence
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled
from graphlode.modes.connect.informativeness import Walk, is_open, tie_strength

# The regions hold a quarter of the network, within these bounds.
LEAST_NODES, MOST_NODES = 500, 2000
MOST_EDGES_READ = 300_000
ENOUGH_OVERLAP = 200
# Most ties barely change a pull, and queuing a node again for each would take most of the time.
_WORTH_REQUEUING = 1.5


def balanced_expansion(walk: Walk, entities: Sequence[int]) -> NDArray[np.int64]:
    """The nodes of all regions, once enough are in every region or a limit on size is reached.

    Always growing the smallest region means taking turns, and no region's choice depends on another's.
    So each is grown alone, and all are then cut at the turn where the overlap became enough.
    """
    count, size = len(entities), min(max(len(walk.closed_node) // 4, LEAST_NODES), MOST_NODES)
    regions = [_grow(walk, entity, size // count, MOST_EDGES_READ // count) for entity in entities]
    turn = np.concatenate([np.arange(len(region)) for region in regions])
    nodes, which, holders = np.unique(np.concatenate(regions), return_inverse=True, return_counts=True)
    first_turn, last_turn = np.full(len(nodes), MOST_NODES), np.zeros(len(nodes), np.int64)
    np.minimum.at(first_turn, which, turn)
    np.maximum.at(last_turn, which, turn)
    shared_at = np.sort(last_turn[holders == count])
    return nodes if len(shared_at) < ENOUGH_OVERLAP else nodes[first_turn <= shared_at[ENOUGH_OVERLAP - 1]]


@compiled
def _grow(walk: Walk, entity: int, most_nodes: int, most_edges: int) -> NDArray[np.int64]:
    """Nodes in the order of expansion: next is the one best tied to those already expanded.

    Each tie counts in proportion to how well its expanded end is tied itself. Without that, the
    neighbours of a hub, which have no other tie and so a very strong one, would fill the region.
    """
    pull = np.zeros((len(walk.starts) - 1, 2), np.float32)  # Now, or -1 once expanded; and when last queued.
    region = np.empty(most_nodes, np.int64)
    pending = [(-1.0, np.int64(entity))]
    size = edges_read = 0
    while pending and size < most_nodes:
        node = heappop(pending)[1]
        if pull[node, 0] < 0:
            continue
        own_pull = 1.0 if node == entity else np.float64(pull[node, 0])
        pull[node, 0] = -1
        region[size] = node
        size += 1
        degree = walk.starts[node + 1] - walk.starts[node]
        if node != entity:
            if edges_read + degree > most_edges:
                continue
            edges_read += degree
        for slot in range(walk.starts[node], walk.starts[node + 1]):
            far = walk.neighbor[slot]
            if pull[far, 0] >= 0 and is_open(walk, slot):
                pull[far, 0] += own_pull * tie_strength(walk, walk.edge[slot])
                if pull[far, 0] >= _WORTH_REQUEUING * pull[far, 1]:
                    pull[far, 1] = pull[far, 0]
                    heappush(pending, (-np.float64(pull[far, 0]), np.int64(far)))
    return region[:size]
