"""Like this with each of the paper's parts on or off. The signatures live only here: they do not pay."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graphlode.modes.like.arcs import Arc
from graphlode.modes.like.narrowing import Bounds
from graphlode.modes.like.query import Query, Wanted
from graphlode.modes.like.search import LikeSearch
from graphlode.modes.like.similarity import box_losses
from graphlode.modes.like.vectors import BOX_ROWS, VectorIndex

_RESTART = 1 / 3
_STEPS = 12
_SEED_BOXES = 32
_SHORTLIST = 8


def _signatures(ends: NDArray[np.integer], vectors: NDArray[np.floating], nodes: int) -> NDArray[np.float64]:
    """Equation 9 for a walk from each node: the mean vector of the edges that it crosses, in the limit."""
    near, far, rows = np.concatenate(ends), np.concatenate(ends[::-1]), np.tile(np.arange(ends.shape[1]), 2)
    chance = 1 / np.bincount(near, minlength=nodes)[near]
    step = sparse.csr_array((chance, (near, far)), (nodes, nodes))
    crossed = sparse.csr_array((chance, (near, rows)), (nodes, ends.shape[1])) @ np.maximum(vectors, 0).T
    signatures = crossed
    for _ in range(_STEPS):
        signatures = _RESTART * crossed + (1 - _RESTART) * (step @ signatures)
    return signatures


@cache
def network_signatures(index: VectorIndex) -> NDArray[np.float64]:
    """For a kind of edge within one type of node."""
    return _signatures(index.rows.ends, index.rows.vectors, len(index.by_end[0].starts) - 1)


def _distances(query: Query, edge: Wanted, node: int) -> NDArray[np.float64]:
    """The weighted L1 distance from one of the example's signatures to that of each network node."""
    ends = np.array([(edge.source, edge.target) for edge in query.edges]).T
    vectors = edge.index.rows.vectors[:, [edge.row for edge in query.edges]]
    wanted = _signatures(ends, vectors, len(query.example.nodes))[node]
    return np.abs(network_signatures(edge.index) - wanted) @ edge.goal.shares


def _rows_of(index: VectorIndex, boxes: NDArray[np.int64]) -> NDArray[np.int32]:
    rows = (boxes[:, None] * BOX_ROWS + np.arange(BOX_ROWS)).ravel()
    return rows[rows < len(index.rows.edge)].astype(np.int32)


def score_every_match(search: LikeSearch) -> None:
    search.rank(search.query.every_row(), strategy="ram")


def plain_kernel(search: LikeSearch) -> None:
    search.rank(search.query.every_row())


def boxes_alone(search: LikeSearch) -> None:
    """Seed from each edge's best boxes, then rank the boxes that the K-th score leaves."""
    edges = [(edge.index, box_losses(edge.index, edge.goal)) for edge in search.query.edges]
    search.rank([_rows_of(index, np.argsort(losses)[:_SEED_BOXES]) for index, losses in edges])
    search.rank([_rows_of(index, np.flatnonzero(losses < search.limit)) for index, losses in edges])


def signatures_alone(search: LikeSearch) -> None:
    """Seed from the edges with the nearest signatures, then rank everything above the K-th score."""
    seeds, count = [], _SEED_BOXES * BOX_ROWS
    for edge in search.query.edges:
        distances = _distances(search.query, edge, edge.source)[edge.index.rows.ends[0]]
        seeds.append(np.argpartition(distances, min(count, len(distances) - 1))[:count].astype(np.int32))
    search.rank(seeds)
    plain_kernel(search)


class _WithoutBoxes(Bounds):
    def _box_losses(self, arc: Arc) -> NDArray[np.float64]:
        return np.zeros(arc.index.box_low.shape[1])


def beam_alone(search: LikeSearch) -> None:
    search.bounds_class = _WithoutBoxes
    search.run(boxes=None)


class _WithSignatures(Bounds):
    """Until K groups are known, the beam starts from those promising nodes whose signatures are nearest."""

    def roots(self, width: int, limit: float) -> tuple[NDArray[np.int64], float]:
        nodes, left_out = super().roots(width * _SHORTLIST if limit == np.inf else width, limit)
        if len(nodes) <= width:
            return nodes, left_out
        first = self._walk.tree[0]
        nodes = nodes[
            np.argsort(_distances(self._query, self._query.edges[first.position], first.near)[nodes])
        ]
        return nodes[:width], float(self._below[first.near][nodes[width:]].min())


def with_signatures(search: LikeSearch) -> None:
    search.bounds_class = _WithSignatures
    search.run()


PARTS: dict[str, Callable[[LikeSearch], None]] = {
    "plain kernel": plain_kernel,
    "signatures": signatures_alone,
    "boxes": boxes_alone,
    "beam": beam_alone,
    "boxes and beam (in use)": LikeSearch.run,
    "boxes, beam and signatures": with_signatures,
}
