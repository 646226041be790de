"""Phase II: for each candidate node, the chances that it is informative and that it is not."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from graphlode.modes.connect.candidate import Candidate
from graphlode.modes.connect.informativeness import DAMPING

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_TOLERANCE = 1e-6


def class_probabilities(
    candidate: Candidate, backbone: Collection[int]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The chance of a walk from the backbone back to it through each node, and the same for the rim.

    The rim is the nodes with one neighbour, which lie on no path between entities.
    """
    steps = candidate.both_ways(np.arange(len(candidate.edges)), *candidate.walk.share.T)
    informative = np.zeros(len(candidate.nodes), np.bool_)
    informative[list(backbone)] = True
    rim = (np.diff(steps.indptr) == 1) & ~informative
    unlabelled = ~(informative | rim)
    through_backbone, through_rim = (
        _arriving(steps, labelled) * _returning(steps, labelled, unlabelled)
        for labelled in (informative, rim)
    )
    return through_backbone, through_rim


def _evenly_over(labelled: NDArray[np.bool_]) -> NDArray[np.float64]:
    return labelled / max(np.count_nonzero(labelled), 1)


def _arriving(steps: csr_array, labelled: NDArray[np.bool_]) -> NDArray[np.float64]:
    """A walk with restarts at the labelled nodes (Equation 3.3). Leaving the candidate ends it."""
    backward = steps.T
    moving = (1 - DAMPING) * _evenly_over(labelled)
    visits = moving.copy()
    while moving.sum() > _TOLERANCE:
        moving = DAMPING * (backward @ moving)
        visits += moving
    return visits


def _returning(
    steps: csr_array, labelled: NDArray[np.bool_], unlabelled: NDArray[np.bool_]
) -> NDArray[np.float64]:
    """The chance of going straight to a labelled node, worked out ring by ring (Algorithm 2)."""
    ring = _evenly_over(labelled)
    chance, waiting = ring.copy(), unlabelled.copy()
    while ring.any():
        ring = (steps @ ring) * waiting
        waiting &= ring == 0
        chance += ring
    return chance
