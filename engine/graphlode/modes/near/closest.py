"""Ranking by missing edges, then by how short and strong their bridges are, then by score."""

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.modes.near.closeness import NO_BRIDGE, UNKNOWN, Closeness
from graphlode.modes.near.conditions import JointCondition
from graphlode.modes.near.dropping import droppable
from graphlode.modes.near.exact import MOST_MISSING
from graphlode.modes.near.fits import MISSING, Fits
from graphlode.modes.near.mappings import Mappings, identities
from graphlode.modes.near.pooling import Pool
from graphlode.search.keys import firsts

# How many candidates are pooled for each number of missing edges, and at least for each set of them.
_POOLED, _LEAST_FOR_A_SET = 16_000, 400
# Bridges are looked for up to each of these lengths in turn, since the first few mostly settle the list.
_REACHES = (2, 3, 4, 6, 8, 11, 16, NO_BRIDGE)
_MOST_READ = 30_000_000
_DIGITS = 9


def closest(
    fits: Fits, conditions: list[JointCondition], known: Mappings, k: int, deadline: Deadline
) -> tuple[Mappings, int]:
    """The K closest of the `known` mappings and of those pooled, in order.

    Also gives the most missing edges for which no mapping was overlooked, if the exact ones are all known.
    """
    listed, proven = by_bridges(fits, known, k)[0], 0
    for count in range(1, MOST_MISSING + 1):
        if np.count_nonzero(listed.missing < count) == k or deadline.passed:
            break
        sets = list(droppable(fits, count, in_pieces=True))
        size = max(_LEAST_FOR_A_SET, (_POOLED + 4 * k) // max(len(sets), 1))
        pool, pooled, whole = Pool(fits, conditions, size, deadline), [listed], True
        for dropped in sets:
            mappings, exhausted = (Mappings.blank(fits), False) if deadline.passed else pool.lacking(dropped)
            pooled.append(mappings)
            whole &= exhausted
        listed, measured = by_bridges(fits, Mappings.joined(pooled), k)
        if whole and measured and proven == count - 1:
            proven = count
    return listed, proven


def by_bridges(fits: Fits, mappings: Mappings, k: int) -> tuple[Mappings, bool]:
    """The K closest of these, and whether every bridge that could have changed them was measured."""
    if not (mappings.edges == MISSING).any():
        return mappings.take(firsts(identities(mappings))[:k]), True
    ranking, measured = _Ranking(fits, mappings), True
    sure = np.zeros(mappings.size, np.bool_)
    sure[ranking.distinct(np.argsort(mappings.missing, kind="stable"), k)] = True
    ranking.measure(sure, NO_BRIDGE, 2**62)
    for reach in _REACHES:
        best = ranking.best(k)
        hopeful = ranking.distances <= (ranking.distances[best[-1]] if len(best) == k else np.inf)
        measured = ranking.measure(hopeful, reach, _MOST_READ)
    return mappings.take(ranking.best(k)), measured


class _Ranking:
    """Mappings with what is known of their bridges. An unmeasured length is the least that it can be."""

    def __init__(self, fits: Fits, mappings: Mappings) -> None:
        self._mappings, self._closeness = mappings, Closeness(fits)
        self._scores, self._identities = fits.scores(mappings.edges), identities(mappings)
        self._unmeasured = mappings.edges == MISSING
        self._lengths = self._unmeasured.astype(np.int64)
        self._log_strengths = np.zeros(self._lengths.shape)

    @property
    def distances(self) -> NDArray[np.int64]:
        """One number that orders rows by missing edges, and then by the length of their bridges."""
        return (self._mappings.missing << 48) + self._lengths.sum(axis=1)

    def measure(self, rows: NDArray[np.bool_], reach: int, most_read: int) -> bool:
        """Look for these rows' bridges up to a length. False if the work ran out first."""
        due, finished = self._unmeasured & rows[:, None], True
        places = np.flatnonzero(due.any(axis=0)).tolist()
        for place in places:
            asked = np.flatnonzero(due[:, place])
            lengths, strengths = self._closeness.measure(
                self._mappings.take(asked), place, reach, most_read // len(places)
            )
            finished &= bool((lengths != UNKNOWN).all())
            self._lengths[asked, place] = np.maximum(self._lengths[asked, place], lengths)
            self._unmeasured[asked, place] = (lengths == UNKNOWN) | (reach < lengths) & (lengths < NO_BRIDGE)
            self._log_strengths[asked, place] = np.log(np.maximum(strengths, 1e-300))
        return finished

    def best(self, k: int) -> NDArray[np.int64]:
        """The closest rows among those that are wholly measured."""
        weakness = -self._log_strengths.sum(axis=1).round(_DIGITS)
        order = np.lexsort((-self._scores, weakness, self.distances))
        return self.distinct(order[~self._unmeasured.any(axis=1)[order]], k)

    def distinct(self, rows: NDArray[np.int64], k: int) -> NDArray[np.int64]:
        return rows[firsts(self._identities[rows])[:k]]
