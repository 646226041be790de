"""Phase II: for each candidate node, the chances that it is informative and that it is not."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled
from graphlode.modes.connect.candidate import Candidate
from graphlode.modes.connect.informativeness import DAMPING, Walk

# The share of the walkers that may be left uncounted.
_TOLERANCE = 1e-4


def class_probabilities(
    candidate: Candidate, backbone: Collection[int]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The chance of a walk from the backbone back to it through each node, and the same for the rim.

    The rim is the nodes with one neighbour, which lie on no path between entities.
    """
    walk, count = candidate.walk, len(candidate.nodes)
    near = np.repeat(np.arange(count), np.diff(walk.starts))
    chance = walk.share.ravel()[2 * walk.edge + (near > walk.neighbor)]
    informative = np.zeros(count, np.bool_)
    informative[list(backbone)] = True
    lowest, highest = (
        extreme.reduceat(walk.neighbor, walk.starts[:-1]) for extreme in (np.minimum, np.maximum)
    )
    rim = (lowest == highest) & ~informative
    unlabelled = ~(informative | rim)

    def through(labelled: NDArray[np.bool_]) -> NDArray[np.float64]:
        evenly = labelled / max(int(labelled.sum()), 1)
        arriving = _arriving(walk, chance, (1 - DAMPING) * evenly)
        return arriving * _returning(near, walk.neighbor, chance, evenly, unlabelled)

    return through(informative), through(rim)


@compiled
def _arriving(walk: Walk, chance: NDArray[np.float32], moving: NDArray[np.float64]) -> NDArray[np.float64]:
    """A walk with restarts (Equation 3.3), which ends on leaving the candidate. It uses up `moving`."""
    visits, is_moving = np.zeros(len(moving)), True
    # Crowds move on first: one that is small for the number of its edges waits for others to join it.
    least_per_edge = _TOLERANCE * (1 - DAMPING) / len(chance)
    while is_moving:
        is_moving = False
        for node in range(len(moving)):
            walkers = moving[node]
            if walkers > least_per_edge * (walk.starts[node + 1] - walk.starts[node]):
                visits[node] += walkers
                moving[node], is_moving = 0, True
                for slot in range(walk.starts[node], walk.starts[node + 1]):
                    moving[walk.neighbor[slot]] += DAMPING * walkers * chance[slot]
    for node in range(len(moving)):
        visits[node] += moving[node]
    return visits


def _returning(
    near: NDArray[np.int64],
    far: NDArray[np.int32],
    chance: NDArray[np.float32],
    ring: NDArray[np.float64],
    unlabelled: NDArray[np.bool_],
) -> NDArray[np.float64]:
    """The chance of going straight to a labelled node, worked out ring by ring (Algorithm 2)."""
    returning, waiting = ring.copy(), unlabelled.copy()
    while ring.any() and waiting.any():
        ring = np.bincount(near, chance * ring.take(far), len(ring)).astype(np.float64) * waiting
        waiting &= ring == 0
        returning += ring
    return returning
