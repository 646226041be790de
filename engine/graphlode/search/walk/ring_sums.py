"""The weighted number of ways round a ring, in which nodes need not differ, by meeting in the middle.

From each root, half of the ring is followed one way and half the other. Walks that reach the same node are
added up there, so the work grows with the nodes reached and not with the walks.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import (
    address,
    float64s_at,
    frozen,
    inlined,
    int32s_at,
    int64s_at,
    kernel,
    spread,
    wide,
)
from graphlode.records import Address, Record, Records
from graphlode.search.effort import Effort
from graphlode.search.problem import Problem
from graphlode.search.strands import Strand
from graphlode.search.walk.lists import pair_lists

Weights = NDArray[np.float64]
_LANES = 4
_STEPS_PER_SLICE = 4_000_000


class Hop(Record):
    """One edge of the ring, as it is followed."""

    offsets: Address
    neighbors: Address
    weight: Address
    """Of each network node at the hop's far end."""


class Tally(NamedTuple):
    """Three rows of sums over nodes, and of the nodes whose sum is not 0. Row 2 keeps the way back."""

    sums: NDArray[np.float64]
    reached: NDArray[np.int32]
    next_root: NDArray[np.int64]


def is_ring(problem: Problem) -> bool:
    return len(problem.domains) > 2 and all(len(at) == 2 for at in problem.strands_at)


def ring_sums(ring: Problem, weights: Sequence[Weights]) -> Weights:
    """For each root, the sum over its rings of the product of their nodes' weights."""
    effort, size = ring.effort, len(ring.domains)
    root = min(range(size), key=lambda node: ring.domains[node].size)
    back = _way_round(ring, root, ring.strands_at[root][0], size // 2)
    forth = _way_round(ring, root, ring.strands_at[root][1], size - size // 2)
    lists = [pair_lists(ring, strand, near) for strand, near in back + forth]
    hops = Hop.table(
        Hop(
            offsets=address(each.offsets),
            neighbors=address(each.neighbors),
            weight=address(weights[strand.other(near)]),
        )
        for each, (strand, near) in zip(lists, back + forth, strict=True)
    )
    roots = frozen(np.flatnonzero(weights[root]), np.int32)
    return _run(effort, hops, len(back), roots) * weights[root][roots]


def _way_round(ring: Problem, node: int, edge: int, steps: int) -> list[tuple[Strand, int]]:
    way = []
    for _ in range(steps):
        way.append((ring.strands[edge], node))
        node = ring.strands[edge].other(node)
        edge = sum(ring.strands_at[node]) - edge
    return way


def _run(effort: Effort, hops: Records, back: int, roots: NDArray[np.int32]) -> Weights:
    totals, shape = np.zeros(len(roots)), (3, effort.graph.node_count + 1)
    busy = [Tally(np.zeros(shape), np.empty(shape, np.int32), np.array([lane])) for lane in range(_LANES)]
    threads = effort.threads if effort.graph.edge_count > _STEPS_PER_SLICE // 100 else 1
    while busy and not effort.must_stop():
        effort.work.steps += sum(
            spread(lambda tally: _add_up(hops, back, roots, tally, totals), busy, threads)
        )
        busy = [tally for tally in busy if tally.next_root[0] < len(roots)]
    return totals


@inlined
def _follow(hop: Hop, tally: Tally, source: int, size: int, target: int) -> tuple[int, int]:
    """Move one row's sums along a hop to another row. Gives the nodes reached, and the steps taken."""
    offsets, neighbors = int64s_at(hop.offsets), int32s_at(hop.neighbors)
    sums, reached, count, steps = tally.sums[target], tally.reached[target], wide(0), wide(0)
    for place in range(size):
        near = np.uint32(tally.reached[source, place])
        walks, tally.sums[source, near] = tally.sums[source, near], 0.0
        if walks:
            steps += offsets[near + 1] - offsets[near]
            for slot in range(offsets[near], offsets[near + 1]):
                far = np.uint32(neighbors[slot])
                reached[np.uint64(count)] = far
                count += sums[far] == 0
                sums[far] += walks
    for place in range(count):
        far = np.uint32(reached[place])
        sums[far] *= float64s_at(hop.weight)[far]
    return count, steps


@inlined
def _go(hops: Records, first: int, stop: int, root: int, tally: Tally) -> tuple[int, int]:
    """Follow these hops from the root, in rows 0 and 1 by turns. The way back ends in row 2."""
    row, size, steps = wide(0), wide(1), wide(0)
    tally.sums[row, root], tally.reached[row, 0] = 1.0, root
    for number in range(first, stop):
        onward = 2 if first == 0 and number == stop - 1 else 1 - row
        size, taken = _follow(hops[number], tally, row, size, onward)
        row, steps = onward, steps + taken
    return size, steps


@kernel
def _add_up(hops: Records, back: int, roots: NDArray[np.int32], tally: Tally, totals: Weights) -> int:
    """Fill in the totals of the lane's next roots, for a slice. The first `back` hops are the way back."""
    last, work, met = len(hops) - 1, wide(0), tally.sums[2]
    offsets, neighbors = int64s_at(hops[last].offsets), int32s_at(hops[last].neighbors)
    row = (last - back) % 2
    while work < _STEPS_PER_SLICE and tally.next_root[0] < len(roots):
        root, total = wide(roots[tally.next_root[0]]), 0.0
        behind, steps = _go(hops, wide(0), back, root, tally)
        work += steps + 1
        if behind:
            ahead, steps = _go(hops, back, last, root, tally)
            for place in range(ahead):
                near, closing = np.uint32(tally.reached[row, place]), 0.0
                for slot in range(offsets[near], offsets[near + 1]):
                    closing += met[np.uint32(neighbors[slot])]
                total, tally.sums[row, near] = total + closing * tally.sums[row, near], 0.0
                steps += offsets[near + 1] - offsets[near]
            work += steps
        for place in range(behind):
            met[tally.reached[2, place]] = 0.0
        totals[tally.next_root[0]] = total
        tally.next_root[0] += _LANES
    return work
