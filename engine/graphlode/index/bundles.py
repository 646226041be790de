"""Several pattern edges between the same two nodes, each of which needs a network edge of its own."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from graphlode.errors import PatternError
from graphlode.index.pairs import find_rows, index_pairs
from graphlode.index.relation import Options, sorted_options
from graphlode.network.rows import runs
from graphlode.query.scoring import MIN, SUM

_MAX_OPTIONS = 50_000_000


def assignments(
    per_edge: Sequence[Options], twins: Sequence[bool], mode: int, keep_all: bool
) -> tuple[Options, bool]:
    """Ways to give each pattern edge one of its options, no edge twice; and whether each pair has only one.

    `twins` marks the pattern edges that are just like the one before. Without `keep_all`, ways that cannot
    be a pair's best are left out.
    """
    # The other pattern edges can take at most all but one of an edge's few favourites.
    favourites = None if keep_all else len(per_edge)
    first = per_edge[0]
    left, right, scores, edges = first.left, first.right, [first.score], [first.edges[:, 0]]
    for options, is_twin in zip(map(sorted_options, per_edge[1:]), twins[1:], strict=True):
        ways, picked = _Groups(options, favourites).between(left, right)
        edge = options.edges[picked, 0]
        usable = np.logical_and.reduce([edge != earlier[ways] for earlier in edges])
        if is_twin and not keep_all:
            usable &= edge > edges[-1][ways]
        ways, picked = ways[usable], picked[usable]
        left, right = left[ways], right[ways]
        scores = [*(column[ways] for column in scores), options.score[picked]]
        edges = [*(column[ways] for column in edges), edge[usable]]
    joined = Options(left, right, _total(scores, mode), np.stack(edges, axis=1))
    if index_pairs(left, right)[2] == len(left):
        return joined, True
    # Equal scores are settled by the set of edges, so that mirror-image mappings take the same set.
    return joined.take(np.lexsort((*joined.edges.T[::-1], *np.sort(joined.edges, axis=1).T[::-1]))), False


@np.errstate(over="ignore", invalid="ignore")
def _total(scores: list[NDArray[np.float64]], mode: int) -> NDArray[np.float64]:
    if mode != SUM:
        return (np.minimum if mode == MIN else np.maximum).reduce(scores)
    # In sorted order, a sum does not depend on which pattern edge took which score.
    return scores[0] + scores[1] if len(scores) == 2 else np.sort(scores, axis=0).sum(axis=0)


class _Groups:
    """Sorted options by pair of nodes, at most `limit` for each."""

    def __init__(self, options: Options, limit: int | None) -> None:
        self._table, pairs, count = index_pairs(options.left, options.right)
        self._ends, self._single = (options.left, options.right), count == len(pairs)
        if not self._single:
            self._order, sizes = np.argsort(pairs, kind="stable"), np.bincount(pairs)
            self._starts, self._sizes = np.cumsum(sizes) - sizes, np.minimum(sizes, limit or len(pairs))
            self._ends = options.left[self._order[self._starts]], options.right[self._order[self._starts]]

    def between(
        self, left: NDArray[np.int32], right: NDArray[np.int32]
    ) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Each position in `left` and `right` beside each option between those two nodes."""
        pairs = find_rows(self._table.fields(*self._ends, False), left, right)
        found = np.flatnonzero(pairs >= 0)
        if self._single:
            return found, pairs[found].astype(np.int64)
        starts, sizes = self._starts[pairs[found]], self._sizes[pairs[found]]
        if sizes.sum() > _MAX_OPTIONS:
            raise PatternError(
                f"The parallel edges of this pattern can be matched in more than {_MAX_OPTIONS:,} ways. "
                "Give them labels, or draw fewer edges between the same two nodes."
            )
        return np.repeat(found, sizes), self._order[runs(starts, sizes)]
