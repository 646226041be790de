"""Smaller relations, for a search that has ruled out most of their rows."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled, frozen
from graphlode.index.relation import Relation
from graphlode.network.rows import runs
from graphlode.search.by_weight.links import Linked
from graphlode.search.domains import Mask

# With fewer than one node in so many left, their own lists are quicker to read than all rows.
_FEW_NODES = 200


def narrow(
    problem: Linked, orbits: list[list[int]], masks: list[Mask], pointers: list[int], least_gain: float = 1.0
) -> Linked:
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


def with_rows(problem: Linked, orbits: list[list[int]], rows: dict[int, NDArray[np.intp]]) -> Linked:
    """The problem with only these rows of some orbits."""
    links = list(problem.links)
    for orbit, kept in rows.items():
        relation = links[orbits[orbit][0]].relation.take(kept)
        for number in orbits[orbit]:
            links[number] = links[number]._replace(relation=relation)
    return replace(problem, links=links)


def without_nodes(problem: Linked, nodes: NDArray[np.int32]) -> Linked:
    """The problem without the rows of some nodes that no variable can take. Links go on sharing relations."""
    free = np.ones(max(domain.span.stop for domain in problem.domains), np.bool_)
    free[nodes] = False
    smaller = {
        relation: relation.take(np.flatnonzero(free[relation.left] & free[relation.right]))
        for relation in {link.relation for link in problem.links}
    }
    return replace(problem, links=[link._replace(relation=smaller[link.relation]) for link in problem.links])


def _usable_rows(relation: Relation, left: Mask, right: Mask, pointer: int) -> NDArray[np.int64]:
    spans = [side.span for side in relation.sides]
    for side, mask, far_span, far_mask in zip(
        relation.sides, (left, right), spans[::-1], (right, left), strict=True
    ):
        if mask is not None and side.lists.built and np.count_nonzero(mask) * _FEW_NODES < len(mask):
            nodes = np.flatnonzero(mask)
            starts = side.offsets[nodes].astype(np.int64)
            entries = side.entries[runs(starts, side.offsets[nodes + 1] - starts)]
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
