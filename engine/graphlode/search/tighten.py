"""Passes over whole relations, which pay when the indexes bound a search badly.

They drop nodes and rows that no good match can use, and give each arc the exact best score of the tree
beyond it, as in any-k ranked enumeration. Distinctness of nodes is ignored, so each is an upper bound.
"""

from collections.abc import Hashable
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled, frozen
from graphlode.index.relation import Relation, Side, expand_ranges
from graphlode.index.scoring import combine, fold
from graphlode.search.plan import Arc, Bound, subtree
from graphlode.search.problem import Link, Mask, Problem
from graphlode.search.symmetry import Symmetry

Scores = NDArray[np.float64]
# With fewer than one node in so many left, their own lists are quicker to read than all rows.
_FEW_NODES = 200


def narrow(
    problem: Problem, orbits: list[list[int]], masks: list[Mask], pointers: list[int], least_gain: float = 1.0
) -> Problem:
    """The problem without used rows and rows whose ends are ruled out.

    An orbit's links go on sharing one relation. One that would keep more than `least_gain` of its rows stays.
    """
    links = list(problem.links)
    narrowed: dict[Hashable, Relation] = {}
    for orbit, pointer in zip(orbits, pointers, strict=True):
        link = links[orbit[0]]
        left, right = masks[link.left], masks[link.right]
        if left is None and right is None and not pointer:
            continue
        key = link.relation, id(left), id(right), pointer
        if key not in narrowed:
            rows = _usable_rows(link.relation, left, right, pointer)
            worthwhile = len(rows) < least_gain * len(link.relation)
            narrowed[key] = link.relation.take(rows) if worthwhile else link.relation
        for number in orbit:
            links[number] = links[number]._replace(relation=narrowed[key])
    return replace(problem, links=links)


def _usable_rows(relation: Relation, left: Mask, right: Mask, pointer: int) -> NDArray[np.int64]:
    spans = [side.span for side in relation.sides]
    for side, mask, far_span, far_mask in zip(
        relation.sides, (left, right), spans[::-1], (right, left), strict=True
    ):
        if mask is not None and side.lists.built and np.count_nonzero(mask) * _FEW_NODES < len(mask):
            nodes = np.flatnonzero(mask)
            starts = side.offsets[nodes].astype(np.int64)
            entries = side.entries[expand_ranges(starts, side.offsets[nodes + 1] - starts)]
            rows = (
                entries["row"]
                if far_mask is None
                else entries["row"][far_mask[entries["neighbor"] - far_span.start]]
            )
            return np.unique(rows[rows >= pointer]).astype(np.int64)
    masks = [
        frozen(np.ones(span.size, np.bool_) if mask is None else mask)
        for span, mask in zip(spans, (left, right), strict=True)
    ]
    return _rows_between(
        relation.left, relation.right, *masks, spans[0].start, spans[1].start, relation.symmetric, pointer
    )


@compiled
def _rows_between(
    left: NDArray[np.int32],
    right: NDArray[np.int32],
    left_mask: NDArray[np.bool_],
    right_mask: NDArray[np.bool_],
    left_start: int,
    right_start: int,
    symmetric: bool,
    first_row: int,
) -> NDArray[np.int64]:
    rows, count = np.empty(len(left), np.int64), 0
    for row in range(first_row, len(left)):
        one, other = left[row] - left_start, right[row] - right_start
        rows[count] = row
        usable = left_mask[one] & right_mask[other]
        count += usable | (left_mask[other] & right_mask[one]) if symmetric else usable
    return rows[:count]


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
            own[link.right] = np.where(link.side(link.right).count > 0, own[link.right], -np.inf)
            own[link.left] = _join(
                mode,
                own[link.left],
                _reach(link, link.left, _start(problem, link.right, masks[link.right]), mode),
            )

    def gathered(node: int, but: int | None) -> Scores:
        total = own[node]
        for neighbor, number in links_at[node].items():
            if number in tree and neighbor != but:
                total = _join(mode, total, message(node, neighbor))
        return total

    @cache
    def message(node: int, neighbor: int) -> Scores:
        return _reach(problem.links[links_at[node][neighbor]], node, gathered(neighbor, node), mode)

    hopeful: list[Mask] = [None] * len(masks)
    for node in range(len(masks)):
        if hopeful[node] is None:
            # Mirror-image nodes must keep the same candidates, and what rules out one rules out all.
            twins = [node, *symmetry.twins((), node)]
            mask = np.logical_and.reduce([gathered(twin, None) > to_beat for twin in twins])
            for twin in twins:
                hopeful[twin] = mask
    message.cache_clear()
    return hopeful


class TreeBounds:
    """For each arc, the best that it and all arcs beyond it can score from each near node."""

    def __init__(self, problem: Problem, masks: list[Mask]) -> None:
        self._problem, self._masks = problem, masks
        self._columns: dict[Hashable, Scores] = {}

    def __call__(self, arc: Arc) -> Bound:
        numbers = subtree(arc)
        key = arc.near, *numbers
        if key not in self._columns:
            mode = self._problem.ranking.mode
            onward = _start(self._problem, arc.far, self._masks[arc.far])
            for beyond in arc.beyond:
                self(beyond)
                onward = _join(mode, onward, self._columns[beyond.near, *subtree(beyond)])
            self._columns[key] = _reach(arc.link, arc.near, onward, mode)
        return self._columns[key], numbers


def _start(problem: Problem, node: int, mask: Mask) -> Scores:
    nothing = fold(problem.ranking.mode, ())
    return (
        np.full(problem.domains[node].span.size, nothing)
        if mask is None
        else np.where(mask, nothing, -np.inf)
    )


def _reach(link: Link, near: int, onward: Scores, mode: int) -> Scores:
    side: Side = link.side(near)
    return _best_onward(side.offsets, side.entries, onward, link.side(link.other(near)).span.start, mode)


@compiled
def _best_onward(
    offsets: NDArray[np.uint32], entries: NDArray[np.void], onward: Scores, far_start: int, mode: int
) -> Scores:
    best = np.empty(len(offsets) - 1)
    for node in range(len(best)):
        highest = -np.inf
        for entry in entries[offsets[node] : offsets[node + 1]]:
            highest = max(highest, combine(mode, entry["score"], onward[entry["neighbor"] - far_start]))
        best[node] = highest
    return best


@compiled
def _join(mode: int, first: Scores, second: Scores) -> Scores:
    joined = np.empty(len(first))
    for node in range(len(first)):
        joined[node] = combine(mode, first[node], second[node])
    return joined
