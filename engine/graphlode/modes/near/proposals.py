"""Network nodes to try next for each partial mapping: along real edges, or near by where those fail."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address, compiled, float64s_at, frozen, inlined
from graphlode.index.pairs import Pairs, find_row
from graphlode.modes.near.fits import MISSING, Fits, Tie
from graphlode.modes.near.similarity import Vector
from graphlode.network.adjacency import Adjacency, adjacency
from graphlode.records import Address
from graphlode.search.by_weight.bounds import entries_of, entry_neighbor, entry_score

# What one call may look at, shared among the mappings.
_MOST_LOOKUPS = 300_000
_MOST_EDGES_WALKED = 300_000
_LEAST_FOR_EACH = 64
# A node that none of this many edges leads to would lack too many to matter.
_MOST_LEADING = 4


class _Link(Pairs):
    """A pattern edge from a placed node to the one that is looked for."""

    anchor: int
    """The placed node."""
    anchor_is_left: bool
    offsets: Address
    entries: Address
    """The partners of each network node in the anchor's place, best first."""
    scores: Address


class Proposals(NamedTuple):
    rows: NDArray[np.int64]
    nodes: NDArray[np.int32]
    detours: NDArray[np.int64]
    """The length of the path to a node that no fitting edge leads to; else 0."""


def along_edges(
    fits: Fits,
    mapped: NDArray[np.int32],
    node: int,
    places: list[int],
    appeal: Vector,
    scale: float,
    keep: int,
) -> Proposals:
    """For each mapping, the `keep` most valuable nodes that one of these pattern edges leads to."""
    ties = [fits.ties[place] for place in places if len(fits.ties[place].relation)]
    links = _Link.table(_link_to(node, tie) for tie in ties)
    scan = max(
        _LEAST_FOR_EACH,
        keep,
        _MOST_LOOKUPS // max(1, len(mapped) * len(ties) * min(len(ties), _MOST_LEADING)),
    )
    chosen = np.full((len(mapped), keep), MISSING, np.int32)
    _most_valuable(links, frozen(mapped), frozen(appeal), fits.spans[node].start, scale, scan, chosen)
    rows, columns = np.nonzero(chosen != MISSING)
    return Proposals(rows, chosen[rows, columns], np.zeros(len(rows), np.int64))


def _link_to(node: int, tie: Tie) -> _Link:
    return _Link(
        anchor=tie.other(node),
        anchor_is_left=node != tie.left,
        scores=address(tie.relation.score),
        **tie.side(tie.other(node)).lists_at,
        **tie.relation.pairs,
    )


def near_by(
    fits: Fits, mapped: NDArray[np.int32], node: int, anchor: int, wanted: NDArray[np.bool_], keep: int
) -> Proposals:
    """For each mapping, up to `keep` wanted nodes that are fewest steps from its node at `anchor`."""
    starts, inverse = np.unique(mapped[:, anchor], return_inverse=True)
    budget = max(_LEAST_FOR_EACH, _MOST_EDGES_WALKED // max(1, len(starts)))
    found = np.full((2, len(starts), keep), MISSING, np.int32)
    _nearest(adjacency(fits.graph), starts, frozen(wanted), fits.spans[node].start, budget, found)
    nodes, steps = found[:, inverse]
    rows, columns = np.nonzero(nodes != MISSING)
    return Proposals(rows, nodes[rows, columns], steps[rows, columns].astype(np.int64))


@inlined
def _value_of(
    links: NDArray[np.void], mapping: NDArray[np.int32], leading: int, entry: int, scale: float
) -> float:
    """What the links give for the node at an entry of the leading link's list."""
    node = entry_neighbor(links[leading], entry)
    for taken in mapping:
        if taken == node:
            return -np.inf
    value = 0.0
    for number, link in enumerate(links):
        if number == leading:
            value += scale * entry_score(link, entry)
        else:
            anchor = np.int64(mapping[link.anchor])
            left, right = (anchor, node) if link.anchor_is_left else (node, anchor)
            row = find_row(link, left, right)
            value += scale * float64s_at(link.scores)[row] if row >= 0 else -1.0
    return value


@compiled
def _most_valuable(
    links: NDArray[np.void],
    mapped: NDArray[np.int32],
    appeal: Vector,
    first_node: int,
    scale: float,
    scan: int,
    chosen: NDArray[np.int32],
) -> None:
    """Fill each row of `chosen`, best first, from the first `scan` entries of the leading links' lists."""
    values, last, most = np.empty(chosen.shape[1]), chosen.shape[1] - 1, 0.0
    for link in links:
        most += scale * float64s_at(link.scores)[0]
    for row in range(len(mapped)):
        count, mapping = 0, mapped[row]
        for leading in range(min(len(links), _MOST_LEADING)):
            link = links[leading]
            start, stop = entries_of(link, np.int64(mapping[link.anchor]))
            for entry in range(start, min(stop, start + scan)):
                node, least = entry_neighbor(link, entry), values[last] if count > last else -np.inf
                if appeal[node - first_node] + most <= least:
                    continue
                value = appeal[node - first_node] + _value_of(links, mapping, leading, entry, scale)
                if value <= least:
                    continue
                place = count
                while place and values[place - 1] < value:
                    place -= 1
                # A node that two lists share has the same value both times.
                earlier = place - 1 if len(links) > 1 else -1
                while earlier >= 0 and values[earlier] == value and chosen[row, earlier] != node:
                    earlier -= 1
                if earlier < 0 or chosen[row, earlier] != node:
                    for later in range(min(count, last), place, -1):
                        values[later], chosen[row, later] = values[later - 1], chosen[row, later - 1]
                    values[place], chosen[row, place] = value, node
                    count = min(count + 1, last + 1)


@compiled
def _nearest(
    around: Adjacency,
    starts: NDArray[np.int32],
    wanted: NDArray[np.bool_],
    first_node: int,
    budget: int,
    found: NDArray[np.int32],
) -> None:
    """Breadth first from each start, along `budget` edges at most. Writes the nodes and their distances."""
    seen = np.zeros(len(around.starts), np.int32)
    queue, depth = np.empty(budget + 1, np.int32), np.empty(budget + 1, np.int32)
    for row in range(len(starts)):
        queue[0], depth[0], seen[starts[row]] = starts[row], 0, row + 1
        head, tail, count, walked = 0, 1, 0, 0
        while head < tail and count < found.shape[2] and walked < budget:
            first = around.starts[queue[head]]
            stop = min(around.starts[queue[head] + 1], first + budget - walked)
            walked += stop - first
            for slot in range(first, stop):
                node = around.neighbor[slot]
                if seen[node] != row + 1:
                    queue[tail], depth[tail], seen[node] = node, depth[head] + 1, row + 1
                    tail += 1
                    if 0 <= node - first_node < len(wanted) and wanted[node - first_node]:
                        found[0, row, count], found[1, row, count] = node, depth[head] + 1
                        count += 1
                        if count == found.shape[2]:
                            break
            head += 1
