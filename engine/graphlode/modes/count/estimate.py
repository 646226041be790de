"""Estimating a count that is out of reach, from random walks (after Li et al., Wander Join, SIGMOD 2016).

The ways to lay a spanning tree of the pattern on the network can be counted by sums, and drawn evenly.
The share of those draws that are matches, each divided among the mappings of its match, gives the estimate.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.modes.count.table import Estimate
from graphlode.modes.match.shortest import shortest_edge
from graphlode.modes.match.stream import shapes_overlap
from graphlode.query.model import Query
from graphlode.query.shapes import shapes
from graphlode.search.effort import Effort
from graphlode.search.search import Search
from graphlode.search.strands import Strand
from graphlode.search.trees import Arc
from graphlode.search.walk.bounds import TreeCounts, walked_tree
from graphlode.search.walk.lists import pair_lists
from graphlode.search.walk.walk import Walk

_DRAWS, _ROUND = 200_000, 10_000
_ENOUGH_HITS = 10_000
_MOST_LOOK_ALIKES = 120
_NORMAL_FROM, _Z = 200, 1.959964


class _Sample(NamedTuple):
    total: float
    """The number of ways that were drawn from."""
    worth: NDArray[np.float64]
    """How many matches each draw stands for."""


def estimate_matches(indexes: Indexes, query: Query, deadline: Deadline, seed: int = 0) -> Estimate | None:
    """None where one match can be found in ways that cannot be told apart, or time ran out."""
    if shapes_overlap(query) or shortest_edge(query) is not None:
        return None
    effort, random = Effort(indexes, deadline), np.random.default_rng(seed)
    samples = []
    for shape in shapes(query, effort.graph):
        if (sample := _sample(Search(effort, shape), random)) is None:
            return None
        samples += [sample] if sample.total else []
    return _interval(samples)


def _interval(samples: list[_Sample]) -> Estimate:
    mean = sum(total * worth.mean() for total, worth in samples)
    variance = sum(total**2 * worth.var() / len(worth) for total, worth in samples)
    thin = [each for each in samples if np.count_nonzero(each.worth) < _NORMAL_FROM]
    if not thin:
        return Estimate(mean, max(mean - _Z * math.sqrt(variance), 0.0), mean + _Z * math.sqrt(variance))
    # With few hits the sum is skewed, and one more hit must be allowed for (Fay and Feuer, 1997).
    from scipy.special import gammaincinv  # It would slow every command's start.

    heaviest = max(total * (worth.max() or 1.0) / len(worth) for total, worth in thin)

    def quantile(centre: float, spread: float, share: float) -> float:
        return (
            float(gammaincinv(centre**2 / spread, share)) * spread / centre if centre and spread else centre
        )

    return Estimate(
        mean, quantile(mean, variance, 0.025), quantile(mean + heaviest, variance + heaviest**2, 0.975)
    )


def _sample(search: Search, random: np.random.Generator) -> _Sample | None:
    own = search.walk
    if own.problem.hopeless:
        return _Sample(0.0, np.empty(0))
    look_alikes = own.mirrors.look_alikes(_MOST_LOOK_ALIKES) if own.mirrors.repeats else []
    if look_alikes is None:
        return None
    draws, checker = _Draws(own), Walk(search.problem, every_mapping=True, given=own.order)
    rounds: list[NDArray[np.float64]] = []
    while (
        draws.total and len(rounds) < _DRAWS // _ROUND and sum(map(np.count_nonzero, rounds)) < _ENOUGH_HITS
    ):
        nodes = draws.draw(random)
        worth = _worth(search, checker, nodes, look_alikes) / (1 if look_alikes else own.mirrors.count)
        if not search.effort.complete:
            return _Sample(draws.total, np.concatenate(rounds)) if rounds else None
        rounds.append(worth)
    return _Sample(draws.total, np.concatenate(rounds or [np.empty(0)]))


def _worth(
    search: Search, checker: Walk, nodes: NDArray[np.int32], look_alikes: list[list[int]]
) -> NDArray[np.float64]:
    """For each draw its matches, each divided by how often it is found over the same nodes."""

    def found(seeds: NDArray[np.int32]) -> tuple[NDArray[np.int32], NDArray[np.uint64]]:
        blocks = list(search.mappings(checker.from_seeds(search.sink, seeds[:, checker.order])))
        keys = [block.key if look_alikes else np.empty(0, np.uint64) for block, _ in blocks]
        return np.concatenate([np.empty(0, np.int32), *(rows.seeds for _, rows in blocks)]), np.concatenate(
            [np.empty(0, np.uint64), *keys]
        )

    draws, keys = found(nodes)
    if not (look_alikes and len(draws)):
        return np.bincount(draws, minlength=len(nodes)).astype(np.float64)
    hits = np.unique(draws)
    again, their_keys = found(nodes[hits][:, look_alikes].reshape(-1, nodes.shape[1]))
    ways, counts = np.unique(
        their_keys + hits[again // len(look_alikes)].astype(np.uint64), return_counts=True
    )
    shares = 1 / counts[ways.searchsorted(keys + draws.astype(np.uint64))]
    return np.bincount(draws, shares, len(nodes)).astype(np.float64)


class _Draws(TreeCounts):
    """Even draws from all the ways to lay a spanning tree, in which nodes need not differ."""

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk.problem)
        self._tree = walked_tree(walk.problem, walk.order)
        self._running: dict[int, NDArray[np.float64]] = {}
        self._roots = np.cumsum(self.gather(walk.order[0], self._tree.leaving[walk.order[0]]))
        self.total = float(self._roots[-1])

    def along(self, arc: Arc[Strand], onward: NDArray[np.float64]) -> NDArray[np.float64]:
        if arc.closes:
            return np.ones(len(onward))
        lists, sums = pair_lists(self.problem, arc.edge, arc.near), super().along(arc, onward)
        # Each list's shares add up to 1, so that a light node is not lost beside a heavy one.
        shares = onward[lists.neighbors] / np.repeat(np.maximum(sums, 1e-300), np.diff(lists.offsets))
        self._running[arc.number] = np.concatenate([[0.0], np.cumsum(shares)])
        return sums

    def draw(self, random: np.random.Generator) -> NDArray[np.int32]:
        order = self._tree.order
        nodes = np.empty((_ROUND, len(order)), np.int32)
        nodes[:, order[0]] = self._roots.searchsorted(random.random(_ROUND) * self.total, side="right")
        for arc in (arc for arc in self._tree.arcs if not arc.closes):
            lists, running = pair_lists(self.problem, arc.edge, arc.near), self._running[arc.number]
            start, stop = lists.offsets[nodes[:, arc.near]], lists.offsets[nodes[:, arc.near] + 1]
            point = running[start] + random.random(_ROUND) * (running[stop] - running[start])
            place = np.clip(running.searchsorted(point, side="right") - 1, start, stop - 1)
            nodes[:, arc.far] = lists.neighbors[place]
        return nodes
