"""Giving mappings their best edges, so that an edge is only called missing if no choice could supply it."""

import numpy as np
from numpy.typing import NDArray

from graphlode.modes.near.conditions import JointCondition, all_hold
from graphlode.modes.near.fits import MISSING, Fits
from graphlode.modes.near.mappings import Mappings, holds_together
from graphlode.network.rows import runs
from graphlode.search.keys import scrambled

# Only dozens of parallel edges at each of several compared pattern edges come near this.
_MOST_CHOICES = 2_000_000


def settle(fits: Fits, conditions: list[JointCondition], given: Mappings) -> Mappings:
    """For each valid row, the choice of edges that misses fewest, then holds together, then scores best."""
    edges = np.column_stack([tie.best_edges(given.nodes) for tie in fits.ties])
    if not fits.tangled or not given.size:
        return Mappings(given.nodes, edges)
    owners, spare = np.arange(given.size), (given.edges[:, fits.tangled] == MISSING).sum(axis=1)
    edges[:, fits.tangled] = MISSING
    for done, place in enumerate(fits.tangled, 1):
        room = max(1, _MOST_CHOICES // len(owners))
        rows, choice = _choices(fits, place, given.nodes[owners], room)
        owners, edges = owners[rows], edges[rows]
        usable = (choice == MISSING) | (edges != choice[:, None]).all(axis=1)
        usable &= (choice != MISSING) | (place not in fits.required)
        edges[:, place] = choice
        usable &= (edges[:, fits.tangled[:done]] == MISSING).sum(axis=1) <= spare[owners]
        for condition in conditions:
            if place in condition.edges:
                usable &= condition.holds(given.nodes[owners], edges)
        kept = np.flatnonzero(usable)[:_MOST_CHOICES]
        owners, edges = owners[kept], edges[kept]
        if not len(owners):
            return given
    # A row as it was given stands in where there is no valid choice, and is then no more valid than before.
    failing = np.append(np.zeros(len(owners), np.bool_), ~all_hold(conditions, *given))
    owners, edges = np.concatenate([owners, np.arange(given.size)]), np.concatenate([edges, given.edges])
    # The hash settles ties in the same way for mirror images.
    merits = scrambled(edges).sum(axis=1), -fits.scores(edges), ~holds_together(fits, edges)
    order = np.lexsort((*merits, (edges == MISSING).sum(axis=1), fits.lacks_required(edges), failing, owners))
    return Mappings(given.nodes, edges[order[np.unique(owners[order], return_index=True)[1]]])


def _choices(
    fits: Fits, place: int, nodes: NDArray[np.int32], room: int
) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """Each row once for each of up to `room` edges that fit it at this place, and once without an edge."""
    tie = fits.ties[place]
    choices, pairs = tie.relation.choices, tie.rows(nodes)
    rows = np.flatnonzero(pairs != MISSING)
    if choices is None:  # No pair of nodes has more than one.
        edges = tie.relation.edges[pairs[rows], 0]
    else:
        starts = choices.starts[pairs[rows]]
        counts = np.minimum(choices.starts[pairs[rows] + 1] - starts, room)
        rows, edges = np.repeat(rows, counts), choices.edges[runs(starts, counts), 0]
    return np.append(rows, np.arange(len(nodes))), np.append(edges, np.full(len(nodes), MISSING, np.int32))
