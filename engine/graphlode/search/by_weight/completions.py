"""The best that a tree of links can score from each node, as in any-k ranked enumeration.

Of the rule that nodes are distinct, it keeps that a path does not step straight back and that two branches
do not start alike. Without that, one heavy edge would be counted again and again. It stays an upper bound.
"""

from collections.abc import Hashable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import kernel
from graphlode.query.scoring import combine, fold
from graphlode.records import Record
from graphlode.search.by_weight.plan import Arc, Bound, subtree
from graphlode.search.by_weight.problem import Link, Mask, Problem
from graphlode.search.symmetry import Symmetry

Completions = NDArray[np.void]


class Completion(Record):
    """A bound at one node."""

    best: float
    second: float
    """The best that does not go to the neighbour `via`."""
    via: int


class TreeBounds:
    """For each arc, a bound on it and all arcs beyond it, among the rows from each link's floor on."""

    def __init__(self, problem: Problem, masks: list[Mask], floors: list[int]) -> None:
        self._problem, self._masks, self._floors = problem, masks, floors
        self._columns: dict[Hashable, Completions] = {}

    def __call__(self, arc: Arc) -> Bound:
        numbers = subtree(arc)
        key = arc.near, *numbers
        if key not in self._columns:
            mode = self._problem.ranking.mode
            onward = _start(self._problem, arc.far, self._masks[arc.far])
            for beyond in arc.beyond:
                _join(mode, onward, self(beyond)[0])
            self._columns[key] = _reach(arc.link, arc.near, onward, mode, self._floors[arc.number])
        return self._columns[key], numbers


def hopeful_nodes(problem: Problem, symmetry: Symmetry, masks: list[Mask], to_beat: float) -> list[Mask]:
    """The nodes whose best completion along a spanning tree can still beat the K-th score."""
    mode, links_at = problem.ranking.mode, problem.links_at
    own = [_start(problem, node, mask) for node, mask in enumerate(masks)]
    reached, tree = [0], set()
    for node in reached:
        for neighbor, number in links_at[node].items():
            if neighbor not in reached:
                reached.append(neighbor)
                tree.add(number)
    for number, link in enumerate(problem.links):
        if number not in tree:
            # A link that closes a cycle counts once, at its left end, but both ends need one.
            for field in ("best", "second"):
                own[link.right][field][link.side(link.right).count == 0] = -np.inf
            closing = _reach(link, link.left, _start(problem, link.right, masks[link.right]), mode)
            _join(mode, own[link.left], closing)

    def gathered(node: int, but: int | None) -> Completions:
        total = own[node].copy()
        for neighbor, number in links_at[node].items():
            if number in tree and neighbor != but:
                _join(mode, total, message(node, neighbor))
        return total

    @cache
    def message(node: int, neighbor: int) -> Completions:
        return _reach(problem.links[links_at[node][neighbor]], node, gathered(neighbor, node), mode)

    hopeful: list[Mask] = [None] * len(masks)
    for node in range(len(masks)):
        if hopeful[node] is None:
            # Mirror-image nodes must keep the same candidates, and what rules out one rules out all.
            twins = [node, *symmetry.twins((), node)]
            mask = np.logical_and.reduce([gathered(twin, None)["best"] > to_beat for twin in twins])
            for twin in twins:
                hopeful[twin] = mask
    message.cache_clear()
    return hopeful


def _start(problem: Problem, node: int, mask: Mask) -> Completions:
    nothing, start = (
        fold(problem.ranking.mode, ()),
        np.empty(problem.domains[node].span.size, Completion.dtype),
    )
    start["best"] = start["second"] = nothing if mask is None else np.where(mask, nothing, -np.inf)
    start["via"] = -1
    return start


def _reach(link: Link, near: int, onward: Completions, mode: int, floor: int = 0) -> Completions:
    side, far = link.side(near), link.side(link.other(near))
    reached = np.empty(side.span.size, Completion.dtype)
    _extend(side.offsets, side.entries, onward, (side.span.start, far.span.start, floor), mode, reached)
    return reached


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
