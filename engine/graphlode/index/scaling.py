"""A sorted edge list with every score multiplied by one factor, as for an importance or for lowest-first.

Its order is kept or turned round, so its pointers and its pair table still serve.
"""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import frozen, kernel, wide
from graphlode.index.relation import ENTRY, OnDemand, Relation, Side


def scaled(listed: Relation, factor: float) -> Relation:
    rows, turned = len(listed), factor < 0
    left, right, score, edges = (
        frozen(column[::-1] if turned else column)
        for column in (listed.left, listed.right, listed.score * factor, listed.edges)
    )
    sides = {side: _scaled_side(side, float(factor), rows) for side in set(listed.sides)}
    table = listed.table
    if turned:
        table = OnDemand(lambda: listed.table.get().upside_down(rows))
    return Relation(left, right, score, edges, (sides[listed.sides[0]], sides[listed.sides[1]]), table)


def _scaled_side(side: Side, factor: float, rows: int) -> Side:
    offsets, entries, best = frozen(side.offsets), frozen(side.entries), np.empty(side.span.size)
    _best_scores(offsets, entries, factor, best)

    def lists() -> NDArray[np.void]:
        rewritten = np.empty(len(entries), ENTRY)
        _rewrite_lists(offsets, entries, factor, rows, rewritten)
        return frozen(rewritten)

    return Side(side.span, offsets, OnDemand(lists), frozen(best), side.count)


@kernel
def _best_scores(
    offsets: NDArray[np.uint32], entries: NDArray[np.void], factor: float, best: NDArray[np.float64]
) -> None:
    for node in range(len(best)):
        start, stop = wide(offsets[node]), wide(offsets[node + 1])
        best[node] = factor * entries[stop - 1 if factor < 0 else start]["score"] if stop > start else -np.inf


@kernel
def _rewrite_lists(
    offsets: NDArray[np.uint32], entries: NDArray[np.void], factor: float, rows: int, out: NDArray[np.void]
) -> None:
    for node in range(len(offsets) - 1):
        start, stop = wide(offsets[node]), wide(offsets[node + 1])
        for place in range(start, stop):
            old, new = entries[start + stop - 1 - place if factor < 0 else place], out[place]
            new["neighbor"], new["score"] = old["neighbor"], factor * old["score"]
            new["row"] = rows - 1 - old["row"] if factor < 0 else wide(old["row"])
