"""The pass along a tree over sorted lists, as in any-k ranked enumeration.

Of the rule that nodes are distinct, it keeps that a path does not step straight back and that two branches
do not start alike. Without that, one heavy edge would be counted again and again. It stays an upper bound.
"""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import kernel
from graphlode.query.scoring import combine, fold
from graphlode.records import Record
from graphlode.search.by_weight.links import Link, Linked
from graphlode.search.by_weight.plan import Arc, Bound
from graphlode.search.domains import Mask
from graphlode.search.symmetry import Symmetry
from graphlode.search.trees import TreePass, subtree

Completions = NDArray[np.void]


class Completion(Record):
    """A bound at one node."""

    best: float
    second: float
    """The best that does not go to the neighbour `via`."""
    via: int


class TreeBounds(TreePass[Link, Completions]):
    """Bounds among the nodes of the masks, and the rows from each link's floor on."""

    keeps_nodes = False

    def __init__(self, problem: Linked, masks: list[Mask], floors: list[int] | None = None) -> None:
        super().__init__()
        self._problem, self._masks, self._floors = problem, masks, floors or [0] * len(problem.links)

    def __call__(self, arc: Arc) -> Bound:
        return self.reach(arc), subtree(arc)

    def start(self, node: int) -> Completions:
        mask, nothing = self._masks[node], fold(self._problem.mode, ())
        start = np.empty(self._problem.domains[node].span.size, Completion.dtype)
        start["best"] = start["second"] = nothing if mask is None else np.where(mask, nothing, -np.inf)
        start["via"] = -1
        return start

    def along(self, arc: Arc, onward: Completions) -> Completions:
        side, far = arc.edge.side(arc.near), arc.edge.side(arc.far)
        reached, firsts = np.empty(side.span.size, Completion.dtype), (side.span.start, far.span.start)
        _extend(
            side.offsets,
            side.entries,
            onward,
            (*firsts, self._floors[arc.number]),
            self._problem.mode,
            reached,
        )
        return reached

    def join(self, arc: Arc, total: Completions, branch: Completions) -> Completions:
        _join(self._problem.mode, total, branch)
        return total


def hopeful_nodes(problem: Linked, symmetry: Symmetry, masks: list[Mask], to_beat: float) -> list[Mask]:
    """The nodes whose best completion along one spanning tree, rooted at each in turn, beats the K-th."""
    links, links_at, masks = problem.links, problem.links_at, list(masks)
    reached, closing = [0], set(range(len(links)))
    for node in reached:
        for neighbor, number in links_at[node].items():
            if neighbor not in reached:
                reached.append(neighbor)
                closing.remove(number)
    for link in (links[number] for number in closing):
        # A link that closes a cycle counts once, at its left end, but both ends need one.
        mask, has_one = masks[link.right], link.side(link.right).count > 0
        masks[link.right] = has_one if mask is None else mask & has_one

    def branches(near: int, but: int | None) -> list[Arc]:
        around = [(number, links[number], near, far) for far, number in links_at[near].items() if far != but]
        closers = [Arc(*arc, [], closes=True) for arc in around if arc[0] in closing and arc[1].left == near]
        return closers + [Arc(*arc, branches(arc[3], near)) for arc in around if arc[0] not in closing]

    bounds = TreeBounds(problem, masks)
    hopeful: list[Mask] = [None] * len(masks)
    for node in range(len(masks)):
        if hopeful[node] is None:
            # Mirror-image nodes must keep the same candidates, and what rules out one rules out all.
            twins = [node, *symmetry.twins((), node)]
            mask = np.logical_and.reduce(
                [bounds.gather(at, branches(at, None))["best"] > to_beat for at in twins]
            )
            for twin in twins:
                hopeful[twin] = mask
    return hopeful


@kernel
def _extend(
    offsets: NDArray[np.uint32],
    entries: NDArray[np.void],
    onward: Completions,
    firsts: tuple[int, int, int],
    mode: int,
    reached: Completions,
) -> None:
    """`firsts` are the first near node, the first far node and the first row to use."""
    for position in range(len(reached)):
        best, second, via = -np.inf, -np.inf, -1
        for place in range(offsets[position], offsets[position + 1]):
            entry = entries[place]
            beyond = onward[entry.neighbor - firsts[1]]
            rest = beyond.second if beyond.via == position + firsts[0] else beyond.best
            score = combine(mode, entry.score, rest) if entry.row >= firsts[2] else -np.inf
            via = entry.neighbor if score > best else via
            best, second = max(best, score), max(second, min(best, score))
        own = reached[position]
        own.best, own.second, own.via = best, second, via


@kernel
def _join(mode: int, total: Completions, branch: Completions) -> None:
    """Add a branch at each node. Of two different nodes to avoid, the one that matters more is kept."""
    for position in range(len(total)):
        one, other = total[position], branch[position]
        without_one = combine(mode, one.second, other.best)
        without_other = combine(mode, one.best, other.second)
        if one.via == other.via:
            one.best = max(without_one, without_other)
            one.second = combine(mode, one.second, other.second)
        else:
            one.best, one.second = (
                combine(mode, one.best, other.best),
                min(without_one, without_other),
            )
            one.via = one.via if without_one < without_other else other.via
