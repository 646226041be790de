"""Which sorted list to take the next seeds from, and when no unused edge can matter any more."""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import float64s_at, inlined, kernel
from graphlode.query.scoring import combine, neutral, repeat
from graphlode.records import Address, Record
from graphlode.search.by_weight.top import Top, score_to_beat


class Orbit(Record):
    """Links that a symmetry exchanges, and that so share one sorted list."""

    scores: Address
    rows: int
    links: int
    batch: int = 8
    """How many seeds to take next."""
    cost: float = 1.0
    """The work of one seed, as last measured."""


FINISHED = -1


@inlined
def _bound(orbits: NDArray[np.void], pointers: NDArray[np.int64], mode: int, moved: int, row: int) -> float:
    """The best score of any match of unused rows, were one orbit's pointer at this row."""
    total = neutral(mode)
    for number in range(len(orbits)):
        score = float64s_at(orbits[number].scores)[row if number == moved else pointers[number]]
        total = combine(mode, total, repeat(mode, score, orbits[number].links))
    return total


@kernel
def choose_orbit(
    orbits: NDArray[np.void], pointers: NDArray[np.int64], top: Top, mode: int, tolerance: float, stops: bool
) -> tuple[int, float, float]:
    """The orbit that closes the gap between the global bound and the K-th score soonest, the gap, the work.

    Any choice would be exact. Using up one list ends the search, and so closes the whole gap: on a clique
    or among ties that is the cheapest way, while heavy-tailed weights reward a few seeds from every list.
    """
    worst = neutral(mode)
    for number in range(len(orbits)):
        orbit = orbits[number]
        if pointers[number] >= orbit.rows:
            return FINISHED, 0.0, 0.0
        worst = combine(mode, worst, repeat(mode, float64s_at(orbit.scores)[orbit.rows - 1], orbit.links))
    bound, to_beat = _bound(orbits, pointers, mode, np.int64(-1), np.int64(0)), score_to_beat(top, tolerance)
    if stops and bound <= to_beat:
        return FINISHED, 0.0, 0.0
    gap = bound - to_beat if stops and to_beat >= worst else np.inf
    whole = gap if gap < np.inf else 2 * (bound - worst) + 1e-300

    chosen, fastest = 0, -1.0
    for number in range(len(orbits)):
        orbit = orbits[number]
        left = orbit.rows - pointers[number]
        rate, seeds = 1.0 / left, orbit.batch
        while stops and seeds < left:
            drop = bound - _bound(orbits, pointers, mode, number, pointers[number] + seeds)
            rate = max(rate, min(drop / whole, 1.0) / seeds)
            seeds += seeds // 2 + 1
        if rate / orbit.cost > fastest:
            chosen, fastest = number, rate / orbit.cost
    return chosen, gap, 1 / fastest
